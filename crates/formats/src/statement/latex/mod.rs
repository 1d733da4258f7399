//! Converts LaTeX to HTML. The commands of problem-setting classes are expanded here, and pandoc
//! does the rest.

mod basic;
mod cursor;
mod expand;
mod macros;

use std::collections::BTreeSet;
use std::sync::LazyLock;

use cursor::{LatexCursor, LatexToken};
use regex::Regex;

use super::{Files, Tools};
use crate::pattern::pattern;
use crate::text;

const MAX_INCLUDED_FILES: usize = 50;

pub(super) fn to_html(
    source: &str,
    language: &str,
    tools: &dyn Tools,
    warnings: &mut Vec<String>,
) -> String {
    let mut unknown = BTreeSet::new();
    let mut plain = expand::to_plain_latex(source, language, &unknown);
    let mut converted = tools.latex_to_html(&plain.latex);
    // Pandoc drops an unknown command with its arguments, and a lost word may change the problem.
    if let Ok(first) = &converted {
        unknown = skipped_commands(&first.log);
    }
    if !unknown.is_empty() {
        plain = expand::to_plain_latex(source, language, &unknown);
        converted = tools.latex_to_html(&plain.latex).or(converted);
        let names = Vec::from_iter(unknown).join(", \\");
        warnings.push(format!("only the text inside \\{names} is shown"));
    }
    if plain.has_drawing {
        warnings.push("a drawing made in LaTeX is left out; include it as a picture".to_owned());
    }
    converted.map(|done| done.html).unwrap_or_else(|reason| {
        warnings.push(format!("it is shown in a simpler layout, since {reason}"));
        basic::to_html(&plain.latex)
    })
}

fn skipped_commands(log: &str) -> BTreeSet<String> {
    static SKIPPED: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"Skipped '\\([A-Za-z]+)[^'{]*\{[^}]"));
    let names = SKIPPED.captures_iter(log).map(|found| found[1].to_owned());
    let is_structure = |name: &String| {
        let words = ["begin", "end", "def", "let", "label", "rule"];
        words.contains(&name.as_str()) || name.starts_with("new") || name.starts_with("renew")
    };
    names.filter(|name| !is_structure(name)).collect()
}

/// The source with each `\input` replaced by the file's text, so that the result is self-contained.
pub(super) fn with_inputs(source: &str, files: &dyn Files, warnings: &mut Vec<String>) -> String {
    let mut whole = String::new();
    let mut waiting = source.to_owned();
    for _ in 0..=MAX_INCLUDED_FILES {
        let mut cursor = LatexCursor { rest: &waiting };
        let is_verbatim = loop {
            match cursor.next() {
                Some((LatexToken::Command("input" | "include"), _)) => break false,
                Some((LatexToken::Command("verbatiminput" | "lstinputlisting"), _)) => break true,
                Some((_, written)) => whole += written,
                None => return whole,
            }
        };
        cursor.option();
        let name = cursor.group().trim();
        let bytes = files
            .read(&format!("{name}.tex"))
            .or_else(|| files.read(name));
        let bytes =
            bytes.filter(|bytes| whole.len() + waiting.len() + bytes.len() < super::MAX_BYTES);
        let inserted = match bytes.map(|bytes| text::decode(&bytes)) {
            Some(text) if is_verbatim => format!("\\begin{{verbatim}}\n{text}\\end{{verbatim}}"),
            Some(text) => text + "\n",
            None => {
                warnings.push(format!(
                    "the file {name} that it inputs is missing or too long"
                ));
                String::new()
            }
        };
        waiting = inserted + cursor.rest;
    }
    warnings.push(format!("it inputs more than {MAX_INCLUDED_FILES} files"));
    whole + &waiting
}

/// Finds the earliest use of any of `commands`, and returns its first argument as plain text.
pub(crate) fn argument_of(source: &str, commands: &[&str]) -> Option<String> {
    let mut cursor = LatexCursor { rest: source };
    while let Some((token, _)) = cursor.next() {
        if matches!(token, LatexToken::Command(name) if commands.contains(&name)) {
            return Some(basic::to_text(cursor.group())).filter(|text| !text.is_empty());
        }
    }
    None
}
