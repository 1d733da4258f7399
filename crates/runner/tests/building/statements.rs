//! Statements that need pandoc, Poppler or Ghostscript.

use podium_problem_core::{BlobStore, Markup, Statement, StatementSource};
use podium_runner::build::{BuildError, render_statement};

use crate::slot;

fn latex(blobs: &BlobStore, source: &str) -> Statement {
    Statement {
        language: "en".to_owned(),
        source: Some(StatementSource {
            markup: Markup::Latex,
            blob: blobs.put_bytes(source.as_bytes()).unwrap(),
        }),
        ..Statement::default()
    }
}

fn html(blobs: &BlobStore, statement: &Statement) -> String {
    String::from_utf8(blobs.read(statement.html.unwrap()).unwrap()).unwrap()
}

#[test]
fn pandoc_renders_tables_and_formulas_and_keeps_the_text_of_unknown_commands() {
    let blobs = BlobStore::temporary().unwrap();
    let source = r"\problemname{Sums} Add $a_1 < b$ \shout{twice}.
        \begin{Input} \begin{tabular}{lr} x & 1 \\ \end{tabular} \end{Input}";
    let mut statement = latex(&blobs, source);
    let warnings = render_statement(&slot(), &blobs, &mut statement).unwrap();
    assert_eq!(
        warnings,
        [r"In the statement (en), only the text inside \shout is shown."]
    );
    let html = html(&blobs, &statement);
    for part in [
        r#"<span class="math inline">a_1 &lt; b</span>"#,
        "twice",
        "<h2>Input</h2>",
        r#"<td align="right">1</td>"#,
    ] {
        assert!(html.contains(part), "{part} is not in {html}");
    }
}

#[test]
fn latex_that_pandoc_rejects_is_still_shown() {
    let blobs = BlobStore::temporary().unwrap();
    let mut statement = latex(&blobs, r"\begin{itemize} \item Add $n$ numbers. }");
    let warnings = render_statement(&slot(), &blobs, &mut statement).unwrap();
    assert!(warnings[0].contains("pandoc exited"), "{warnings:?}");
    assert!(html(&blobs, &statement).contains("numbers."));
}

#[test]
fn drawings_become_pictures_that_survive_an_edit() {
    let (blobs, slot) = (BlobStore::temporary().unwrap(), slot());
    let mut statement = latex(&blobs, r"\includegraphics{a} \includegraphics{b.pdf}");
    for (name, bytes) in [
        ("a.eps", &include_bytes!("files/square.eps")[..]),
        ("b.pdf", include_bytes!("files/square.pdf")),
    ] {
        statement
            .assets
            .insert(name.to_owned(), blobs.put_bytes(bytes).unwrap());
    }
    let warnings = render_statement(&slot, &blobs, &mut statement).unwrap();
    assert_eq!(warnings, [""; 0]);
    for (name, width) in [("a.eps.png", 40_u32), ("b.pdf.png", 60)] {
        let png = blobs.read(statement.assets[name]).unwrap();
        assert_eq!(png[16..20], width.to_be_bytes(), "{name}");
    }
    let first = statement.clone();
    render_statement(&slot, &blobs, &mut statement).unwrap();
    assert_eq!(statement, first);
}

#[test]
fn a_cancelled_conversion_is_not_taken_for_a_failed_one() {
    let (blobs, slot) = (BlobStore::temporary().unwrap(), slot());
    let mut statement = latex(&blobs, "Text.");
    slot.canceller().cancel();
    let error = render_statement(&slot, &blobs, &mut statement).unwrap_err();
    assert!(matches!(error, BuildError::Read(_)), "{error}");
    assert_eq!(statement.html, None);
}
