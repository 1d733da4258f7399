//! The built-in comparisons of an output with an answer.

use std::io::{self, Read};

use podium_problem_core::{Blanks, Comparison, TokenRules};
use podium_runner::compare::{Compared, compare};
use proptest::collection::vec;
use proptest::prelude::proptest;
use proptest::sample::select;

fn compared(comparison: Comparison, output: &str, answer: &str) -> Compared {
    compare(comparison, &mut output.as_bytes(), &mut answer.as_bytes()).unwrap()
}

fn code(comparison: Comparison, output: &str, answer: &str) -> String {
    match compared(comparison, output, answer) {
        Compared::Same => "AC".into(),
        Compared::Different(_) => "WA".into(),
        Compared::SpacedDifferently(_) => "PE".into(),
        Compared::Scored(score) => score.to_string(),
    }
}

fn within(absolute_tolerance: Option<f64>, relative_tolerance: Option<f64>) -> Comparison {
    Comparison::Tokens(TokenRules {
        absolute_tolerance,
        relative_tolerance,
        ..TokenRules::default()
    })
}

const SPACED: Comparison = Comparison::Tokens(TokenRules {
    case_sensitive: false,
    space_sensitive: true,
    absolute_tolerance: None,
    relative_tolerance: None,
});
const CMS: Comparison = Comparison::Lines {
    blanks: Blanks::Cms,
};

#[test]
fn each_comparison_follows_the_rules_of_the_system_that_it_comes_from() {
    let (plain, numeric, numbers) = (
        Comparison::default(),
        Comparison::numeric(1e-6),
        Comparison::Numbers { tolerance: 0.1 },
    );
    let sio2 = Comparison::Lines {
        blanks: Blanks::Sio2,
    };
    let [unicode, caseless] =
        [false, true].map(|ignores_case| Comparison::UnicodeTokens { ignores_case });
    for (comparison, output, answer, expected) in [
        (plain, "\x0bYes\r\n1 ", "yes 1", "AC"),
        (plain, "É", "é", "WA"),
        (plain, "1.0", "1", "WA"),
        (plain, "1 2", "1", "WA"),
        (plain, "", " \n", "AC"),
        (plain, "1\0", "1", "WA"),
        (Comparison::tokens(), "Yes", "yes", "WA"),
        (SPACED, "Yes\n", "yes\n", "AC"),
        (SPACED, "yes", "yes\n", "WA"),
        (numeric, "+1.0000005 5. .5 1E2 INF", "1 5 0.5 100 inf", "AC"),
        (numeric, "1.000002", "1", "WA"),
        (numeric, "nan", "1", "WA"),
        (numeric, "0x10", "16", "WA"),
        (within(Some(0.0), None), "1e-4000", "0e5", "WA"),
        (numeric, "1e-4000", "0", "AC"),
        (numeric, "1x", "1", "WA"),
        (numeric, "1e999", "2e999", "WA"),
        (within(Some(0.5), None), "1000.5", "1000", "AC"),
        (within(Some(0.5), None), "1001", "1000", "WA"),
        (within(None, Some(0.5)), "1", "2", "AC"),
        (within(None, Some(0.5)), "2", "1", "WA"),
        (Comparison::Exact, "1\n", "1\n", "AC"),
        (Comparison::Exact, "1", "1\n", "PE"),
        (Comparison::Exact, " 1 2", "1 3", "WA"),
        (CMS, " 1\x0c 2 \r\n3\n\n\n", "1 2\n3", "AC"),
        (CMS, "1\n2", "1 2", "WA"),
        (CMS, "\n1", "1", "WA"),
        (sio2, "1\0", "1", "AC"),
        (sio2, "1\x0c", "1", "WA"),
        (unicode, "a\u{a0}b\x1cc", "a b c", "AC"),
        (unicode, "É", "é", "WA"),
        (caseless, "ÉΣ\u{212a}", "éςk", "AC"),
        (caseless, "ıß", "iss", "WA"),
        (numbers, "YES 1.14", "NO: 1", "AC"),
        (numbers, "1.2", "1", "WA"),
        (numbers, "109", "100", "AC"),
        (numbers, "1e-5", "1 -5", "AC"),
        (numbers, "-", "1.2.3", "AC"),
        (numbers, "-", "1", "WA"),
        (Comparison::Literal, " 0.25 more", "", "0.25"),
        (Comparison::Literal, "0.001", "", "0.001"),
        (Comparison::Literal, "0.5001", "", "0.5"),
        (Comparison::Literal, "4.8e-05", "", "0"),
        (Comparison::Literal, "0.9999", "", "1"),
        (Comparison::Literal, "7", "", "1"),
        (Comparison::Literal, "nan", "", "0"),
    ] {
        assert_eq!(
            code(comparison, output, answer),
            expected,
            "{comparison:?} {output:?} {answer:?}"
        );
    }
}

#[test]
fn a_difference_far_into_a_file_is_reported_with_its_line() {
    let start = "12345\n".repeat(100_000);
    let message = "Line 100001: expected \"8\", found \"7\".".to_owned();
    assert_eq!(
        compared(
            Comparison::default(),
            &format!("{start}7"),
            &format!("{start}8")
        ),
        Compared::Different(message)
    );
}

#[test]
fn tokens_and_gaps_longer_than_the_window_stream_through() {
    let long = |byte: u8, end: &'static [u8]| io::repeat(byte).take(1 << 20).chain(end);
    let is_same = |comparison, mut output: io::Chain<_, _>, mut answer: io::Chain<_, _>| {
        compare(comparison, &mut output, &mut answer).unwrap() == Compared::Same
    };
    assert!(is_same(
        Comparison::default(),
        long(b'a', b"b"),
        long(b'A', b"B")
    ));
    assert!(!is_same(
        Comparison::tokens(),
        long(b'a', b""),
        long(b'A', b"")
    ));
    assert!(!is_same(
        Comparison::numeric(0.5),
        long(b'1', b"1"),
        long(b'1', b"")
    ));
    assert!(is_same(
        Comparison::default(),
        long(b' ', b"1"),
        long(b'\n', b"1")
    ));
    assert!(!is_same(SPACED, long(b' ', b" 1"), long(b' ', b"1")));
}

/// The rules, written for whole texts in memory.
fn reference_code(comparison: Comparison, output: &str, answer: &str) -> &'static str {
    let tokens = |text: &str| Vec::from_iter(text.split_ascii_whitespace().map(str::to_owned));
    let lines = |text: &str| Vec::from_iter(text.trim_ascii_end().split('\n').map(tokens));
    let unicode = |text: &str| Vec::from_iter(text.split_whitespace().map(str::to_lowercase));
    let is_same = match comparison {
        Comparison::Exact if output != answer && tokens(output) == tokens(answer) => return "PE",
        Comparison::Exact => output == answer,
        Comparison::Lines { .. } => lines(output) == lines(answer),
        Comparison::UnicodeTokens { .. } => unicode(output) == unicode(answer),
        SPACED => output.eq_ignore_ascii_case(answer),
        _ => {
            let agree = |(found, expected): (&String, &String)| match (
                found.parse::<f64>(),
                expected.parse::<f64>(),
            ) {
                (Ok(found), Ok(expected)) => (found - expected).abs() <= 0.25,
                _ => found.eq_ignore_ascii_case(expected),
            };
            let (output, answer) = (tokens(output), tokens(answer));
            output.len() == answer.len() && output.iter().zip(&answer).all(agree)
        }
    };
    if is_same { "AC" } else { "WA" }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn streaming_agrees_with_the_plain_rules_wherever_a_block_ends(
        comparison in select(vec![Comparison::Exact, CMS, SPACED, within(Some(0.25), None), Comparison::UnicodeTokens { ignores_case: true }]),
        pieces in vec((select(&[
            ["1", "1.1"], ["a", "A"], ["é", "É"], [" ", "  "], [" ", "\n"], ["\n", " \r\n"], ["\u{2003}", " "], ["7", "8"], ["\n", ""],
        ][..]), 0..4), 0..12),
        start in select(&[0, 0, (32 << 10) - 8, (112 << 10) - 8, (128 << 10) - 8][..]),
    ) {
        let start = format!("{}\n", "x".repeat(1023)).repeat(128)[..start].to_owned();
        let answer = start.clone() + &String::from_iter(pieces.iter().map(|(pair, _)| pair[0]));
        let output = start + &String::from_iter(pieces.iter().map(|(pair, choice)| pair[usize::from(*choice == 0)]));
        assert_eq!(code(comparison, &output, &answer), reference_code(comparison, &output, &answer));
    }
}
