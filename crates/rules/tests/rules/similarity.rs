//! Tokens, similar pairs and shared passages.

use podium_rules::similarity::{Source, Syntax, Token, passages, similar_pairs, tokens};
use proptest::sample::select;
use proptest::{prop_assert, proptest};

fn kinds(source: &str, syntax: Syntax) -> Vec<u8> {
    tokens(source, syntax).iter().map(|it| it.kind).collect()
}

/// A hundred pseudo-random tokens. Different seeds share no run of tokens.
fn code(seed: u64) -> Vec<Token> {
    let mut state = seed << 32;
    let token = |line| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        Token {
            kind: (state >> 56) as u8,
            line,
        }
    };
    (1..=100).map(token).collect()
}

fn pairs(programs: &[Vec<Token>]) -> Vec<(usize, usize)> {
    let sources = programs
        .iter()
        .enumerate()
        .map(|(team, it)| Source::new(team, it));
    let found = similar_pairs(&Vec::from_iter(sources), 0.6);
    found.iter().map(|it| (it.first, it.second)).collect()
}

#[test]
fn names_literals_comments_and_layout_make_no_difference_and_logic_does() {
    for (syntax, original, disguised) in [
        (
            Syntax::C,
            "if(a<1)b=\"x\";",
            "/* \" */ if (año < 0x2f) { // it's\n c = \"\\\"//\"; }",
        ),
        (Syntax::C, "long long n; std::cin>>n;", "ll m; cin >> m;"),
        (Syntax::C, "if(c=='a')f::<'a>(1)", "if(d=='\\'')g::<'b>(2)"),
        (
            Syntax::Python,
            "for i in x: y = i // 2",
            "'''a\n'''\nfor k in z: # \"\n\tw = k//3",
        ),
        (
            Syntax::Pascal,
            "while a>0 do b:='\\';",
            "WHILE x > 9 DO BEGIN { c } (* d *) y := 'z' END",
        ),
    ] {
        assert_eq!(
            kinds(original, syntax),
            kinds(disguised, syntax),
            "{disguised}"
        );
    }
    assert_ne!(
        kinds("if(a<1)b", Syntax::C),
        kinds("while(a<1)b", Syntax::C)
    );
    assert_ne!(kinds("a+b", Syntax::C), kinds("a-b", Syntax::C));
}

#[test]
fn a_template_that_all_use_counts_for_little_and_a_copy_stands_out() {
    let template = [code(1001), code(1002), code(1003)].concat();
    let mut programs = Vec::from_iter((0..30).map(|team| [template.clone(), code(team)].concat()));
    assert_eq!(pairs(&programs), []);
    programs[20] = [code(4), template, code(2000)].concat();
    assert_eq!(pairs(&programs), [(4, 20)]);
}

#[test]
fn every_member_of_a_large_ring_is_named_without_comparing_all_pairs() {
    let programs = Vec::from_iter((0..200).map(|team| code(team % 2 * team)));
    let found = pairs(&programs);
    let is_named = |team: usize| found.iter().any(|it| it.0 == team || it.1 == team);
    assert!((0..200).all(|team| is_named(team) == (team % 2 == 0)));
    assert!(found.len() <= 600);
}

#[test]
fn passages_follow_code_that_was_moved() {
    let numbered = |parts: &[u64]| {
        let tokens = parts.iter().flat_map(|&seed| code(seed)).zip(1..);
        Vec::from_iter(tokens.map(|(token, line)| Token { line, ..token }))
    };
    let found = passages(&numbered(&[1, 2]), &numbered(&[2, 3, 1]));
    let lines = found
        .iter()
        .map(|it| [it.first.from, it.first.to, it.second.from, it.second.to]);
    assert_eq!(
        Vec::from_iter(lines),
        [[1, 100, 201, 300], [101, 200, 1, 100]]
    );
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_text_gives_tokens_and_passages_within_its_lines(
        text in "[a1é \n\"'`\\\\/*#{}():]{0,200}",
        syntax in select(&[Syntax::C, Syntax::Python, Syntax::Pascal]),
    ) {
        let (tokens, lines) = (tokens(&text, syntax), text.lines().count() as u32);
        prop_assert!(tokens.iter().all(|it| (1..=lines).contains(&it.line)));
        prop_assert!(passages(&tokens, &tokens).iter().all(|it| it.first == it.second));
    }
}
