//! Rendering on a host with no converters. The runner's tests cover pandoc.

use podium_formats::statement::{self, Converted, Drawing, RenderInput, Rendered, TooLong, Tools};
use podium_problem_core::Markup;
use proptest::prelude::proptest;
use proptest::sample::select;

const PNG: &[u8] = b"\x89PNG picture";

struct NoConverters;

impl Tools for NoConverters {
    fn latex_to_html(&self, _: &str) -> Result<Converted, String> {
        Err("pandoc is not installed".to_owned())
    }

    fn drawing_to_png(&self, _: Drawing, _: &[u8]) -> Result<Vec<u8>, String> {
        Err("no converter is installed".to_owned())
    }
}

fn statement_files(path: &str) -> Option<Vec<u8>> {
    match path {
        "a b.png" | "../img/map.png" => Some(PNG.to_vec()),
        "1.ans" => Some(b"42".to_vec()),
        "part.tex" => Some(b"Included.".to_vec()),
        "loop.tex" => Some(b"\\input{loop}".to_vec()),
        _ => None,
    }
}

fn input(markup: Markup, source: &str) -> RenderInput<'_> {
    RenderInput {
        markup,
        source,
        language: "en",
        title: "Sums",
    }
}

fn render(markup: Markup, source: &str) -> Rendered {
    statement::render(input(markup, source), &statement_files, &NoConverters).unwrap()
}

/// The rendered HTML with brackets in place of the formulas' spans, to keep expected values short.
fn shown(markup: Markup, source: &str) -> String {
    let html = render(markup, source).html.replace('\n', "");
    html.replace(r#"<span class="math inline">"#, "⟨")
        .replace(r#"<span class="math display">"#, "⟪")
        .replace("</span>", "⟩")
}

#[test]
fn formulas_are_found_and_prices_are_not() {
    for (source, expected) in [
        ("$a_1 * b_2 * c < d$", "⟨a_1 * b_2 * c &lt; d⟩"),
        (r"$ n \le 5 $ and \(m\)", r"⟨n \le 5⟩ and ⟨m⟩"),
        (r"$$\mbox{x}$$ $$$y$$$", r"⟪\text{x}⟩ ⟨y⟩"),
        ("from $5 to $10", "from $5 to $10"),
        (r"\$a\$", "$a$"),
    ] {
        for markup in [Markup::Markdown, Markup::Text] {
            assert_eq!(shown(markup, source), format!("<p>{expected}</p>"));
        }
    }
    assert_eq!(
        shown(Markup::Markdown, "`$a$` $b$"),
        "<p><code>$a$</code> ⟨b⟩</p>"
    );
    assert_eq!(
        shown(Markup::Html, "<tt>$a$</tt> $b&lt;c$"),
        "<code>$a$</code> ⟨b&lt;c⟩"
    );
}

#[test]
fn comments_raw_text_and_unclosed_tags_render_as_a_browser_reads_them() {
    for (source, expected) in [
        ("<!-- <h1>No</h1> $a$ -->$b<!-- > -->c$", "⟨bc⟩"),
        ("<script>'<p>$a$'</script><style>p>b{}</style>c", "c"),
        ("<textarea><b>a</b></textarea>", "&lt;b&gt;a&lt;/b&gt;"),
        (
            "<p><b>$a$<p>b<img alt='c",
            "<p><b>⟨a⟩</b></p><p><b>b</b></p>",
        ),
        ("<span class='math'>a&le;b", "⟨a≤b⟩"),
    ] {
        assert_eq!(shown(Markup::Html, source), expected);
    }
}

#[test]
fn a_formula_in_an_attribute_stays_text_and_one_after_a_stray_bracket_is_typeset() {
    assert_eq!(
        shown(Markup::Markdown, r#"<img src="a b.png" alt="x > $y$">"#),
        r#"<img src="assets/a%20b.png" alt="x &gt; y">"#
    );
    assert_eq!(
        shown(Markup::Markdown, "<div>1 < $n$</div>"),
        "<div>1 &lt; ⟨n⟩</div>"
    );
    assert_eq!(shown(Markup::Markdown, "<textarea>$n$</textarea>"), "n");
}

#[test]
fn the_title_is_left_out_and_sections_are_not() {
    for (source, expected) in [
        ("# Other\n## Input", "<h2>Input</h2>"),
        ("# Sums\n# Input", "<h2>Input</h2>"),
        (
            "# Story\n# Input\n## More",
            "<h2>Story</h2><h2>Input</h2><h3>More</h3>",
        ),
        ("&nbsp;\n# Input", "<p>&nbsp;</p><h2>Input</h2>"),
        ("Hi\n# Input", "<p>Hi</p><h2>Input</h2>"),
    ] {
        assert_eq!(shown(Markup::Markdown, source), expected);
    }
    let title = statement::title(
        Markup::Latex,
        "% \\title{No}\n\\problemname{A \\& \\emph{B}}",
    );
    assert_eq!(title.unwrap(), "A & B");
}

#[test]
fn pictures_become_assets_and_render_again_from_those_alone() {
    let source = r#"<img src="a%20b.png" style="width: 50%"><img src="../img/map">"#;
    let first = render(Markup::Html, source);
    let expected =
        r#"<img src="assets/a%20b.png" alt="" width="360"><img src="assets/img-map.png" alt="">"#;
    assert_eq!(first.html, expected);
    let assets = |name: &str| first.assets.get(name).cloned();
    let again = statement::render(input(Markup::Html, source), &assets, &NoConverters).unwrap();
    assert_eq!((again.html, &again.assets), (first.html, &first.assets));
}

#[test]
fn only_local_pictures_are_shown() {
    for (name, reason) in [
        ("1.ans", "save it as PNG"),
        ("https://example.org/a.png", "on the internet"),
        ("absent.png", "no such file"),
    ] {
        let rendered = render(Markup::Markdown, &format!("![]({name})"));
        assert!(rendered.assets.is_empty() && !rendered.html.contains("<img"));
        assert!(
            rendered.warnings[0].contains(reason),
            "{:?}",
            rendered.warnings
        );
    }
}

#[test]
fn latex_is_readable_without_pandoc() {
    let source = "\\problemname{Sums}\nAdd \\textbf{two} $n$--bit % hidden\nnumbers. \\input{part}\
        \\begin{Input}\\begin{itemize}\\item 5\\% \\mystery{kept}\\end{itemize}\\end{Input}";
    let html = shown(Markup::Latex, source);
    assert!(
        html.starts_with("<p>Add <strong>two</strong> ⟨n⟩–bit numbers. Included."),
        "{html}"
    );
    assert!(
        html.contains("<h2>Input</h2>") && html.contains("5% kept</li>"),
        "{html}"
    );
    assert!(render(Markup::Latex, source).warnings[0].contains("pandoc is not installed"));
}

#[test]
fn endless_inputs_and_deep_nesting_are_cut_short() {
    assert!(render(Markup::Latex, "\\input{loop}").warnings[0].contains("more than 50 files"));
    let nested = "<div>".repeat(30_000);
    let rendered = statement::render(
        input(Markup::Html, &nested),
        &statement_files,
        &NoConverters,
    );
    assert!(matches!(rendered, Err(TooLong)));
}

#[test]
fn a_link_to_the_web_stays_and_one_to_a_file_is_named() {
    let source = "[Rules](https://example.org/?a=1&b=2), [the tool](tool.py), [up](#top), \
        <a href='javascript:go()'>go</a>";
    let rendered = render(Markup::Markdown, source);
    assert_eq!(
        rendered.html,
        r#"<p><a href="https://example.org/?a=1&amp;b=2">Rules</a>, the tool, up, go</p>"#
    );
    assert_eq!(
        rendered.warnings,
        ["the link to tool.py is plain text; teams get a file only as an attachment"]
    );
}

const FRAGMENTS: &[&str] = &[
    "<script>",
    "</script>",
    "<img src=",
    "<img src='a b.png'",
    "<a href=",
    "<p ",
    "<svg>",
    "<h1>",
    "<span class='math'>",
    "</span>",
    "style=color:red ",
    "onerror=x ",
    "//example.org",
    "https:",
    "javascript:",
    ">",
    "<",
    "\"",
    "$",
    "$$",
    "\\(",
    "\\",
    "{",
    "}",
    "[",
    "]",
    "![](",
    ")",
    "`",
    "%",
    "é",
    "\n\n",
    "&",
    "\\verb",
    "\\begin{tabular}",
    "\\illustration",
    "\\includegraphics{",
    "\\ref{",
    "\\'",
    "#1",
];

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_source_renders_without_scripts_styles_or_local_links(
        fragments in proptest::collection::vec(select(FRAGMENTS), 0..30),
    ) {
        for markup in [Markup::Markdown, Markup::Html, Markup::Text, Markup::Latex] {
            let html = render(markup, &fragments.concat()).html;
            for tag in html.split('<').skip(1) {
                let tag = tag.split('>').next().unwrap();
                let bare: String = tag.split('"').step_by(2).collect();
                let is_active = ["script", "svg", "style", "onerror"].map(|word| bare.contains(word));
                assert_eq!(is_active, [false; 4], "{html}");
                assert!(!bare.contains("href") || tag.starts_with("a href=\"https://"), "{html}");
                assert!(!bare.contains("src") || tag.starts_with("img src=\"assets/"), "{html}");
            }
        }
    }
}
