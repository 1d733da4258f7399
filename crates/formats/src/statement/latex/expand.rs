//! Rewrites a statement in the plain LaTeX that a converter knows.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use regex::Regex;

use super::cursor::{LatexCursor, LatexToken};
use super::macros;
use crate::pattern::pattern;

const MAX_DEPTH: usize = 16;
/// Stands on both sides of a referenced label until the numbers of all captions are known.
const MARK: char = '\u{f8fe}';

pub(super) struct PlainLatex {
    pub latex: String,
    pub has_drawing: bool,
}

struct Expander<'a> {
    language: &'a str,
    unwrapped: &'a BTreeSet<String>,
    /// The commands that the author defines. These are not expanded here.
    defined: BTreeSet<&'a str>,
    is_polygon: bool,
    numbers_captions: bool,
    captions: usize,
    labels: BTreeMap<String, usize>,
    plain: PlainLatex,
}

/// Commands in `unwrapped` are dropped, and leave their arguments as text.
pub(super) fn to_plain_latex(
    source: &str,
    language: &str,
    unwrapped: &BTreeSet<String>,
) -> PlainLatex {
    static DEFINITION: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"\\(?:(?:re)?newcommand\*?|def)\s*\{?\\([A-Za-z]+)"));
    let source = source.replace(MARK, "");
    let names = DEFINITION
        .captures_iter(&source)
        .filter_map(|found| found.get(1));
    let mut expander = Expander {
        language,
        unwrapped,
        defined: names.map(|name| name.as_str()).collect(),
        is_polygon: source.contains("\\begin{problem}"),
        numbers_captions: source.contains("ref{"),
        captions: 0,
        labels: BTreeMap::new(),
        plain: PlainLatex {
            latex: String::new(),
            has_drawing: false,
        },
    };
    expander.expand(&without_comments(&source), 0);
    let pieces = expander.plain.latex.split(MARK).enumerate();
    let numbered = pieces.map(|(index, piece)| match expander.labels.get(piece) {
        _ if index % 2 == 0 => piece.to_owned(),
        Some(number) => number.to_string(),
        None => format!("\\ref{{{piece}}}"),
    });
    PlainLatex {
        latex: numbered.collect(),
        ..expander.plain
    }
}

/// Removes comments. A percent sign in a URL does not start a comment.
fn without_comments(source: &str) -> String {
    let mut kept = String::new();
    let mut cursor = LatexCursor { rest: source };
    while let Some((token, written)) = cursor.next() {
        match token {
            LatexToken::Comment if cursor.rest.starts_with('\n') => kept.push('\n'),
            LatexToken::Comment => {
                // Without its comment and line end, `\item%` would run into the next word.
                let last_word = kept.trim_end_matches(|c: char| c.is_ascii_alphabetic());
                kept += if last_word.ends_with('\\') { " " } else { "" };
                cursor.rest = cursor.rest.trim_start_matches([' ', '\t']);
            }
            LatexToken::Command("href") => _ = cursor.group(),
            LatexToken::Command("url") => kept += &format!("\\verb|{}|", cursor.group()),
            _ => kept += written,
        }
    }
    kept
}

impl Expander<'_> {
    fn expand(&mut self, source: &str, depth: usize) {
        let mut cursor = LatexCursor { rest: source };
        while let Some((token, written)) = cursor.next() {
            let replacement = match token {
                LatexToken::Command(name) if depth < MAX_DEPTH && !self.defined.contains(name) => {
                    self.replacement(name, &mut cursor)
                }
                LatexToken::Character(bracket @ ('<' | '>'))
                    if self.is_polygon && cursor.rest.starts_with(bracket) =>
                {
                    cursor.next();
                    Some(if bracket == '<' { "«" } else { "»" }.to_owned())
                }
                _ => None,
            };
            match replacement {
                Some(replacement) => self.expand(&replacement, depth + 1),
                None => self.plain.latex += written,
            }
        }
    }

    fn replacement(&mut self, name: &str, cursor: &mut LatexCursor<'_>) -> Option<String> {
        if let Some((arguments, replacement)) = macros::find(name) {
            cursor.skip_star();
            return Some(fill(replacement, arguments, cursor));
        }
        if let Some(heading) = macros::section(name, self.language) {
            return Some(format!("\\section*{{{heading}}}\n"));
        }
        Some(match name {
            "caption" | "captionof" => {
                cursor.skip_star();
                if name == "captionof" {
                    cursor.group();
                }
                cursor.option();
                self.captions += 1;
                let number = format!("\\textbf{{{}.}} ", self.captions);
                let number = if self.numbers_captions { &number } else { "" };
                format!("\n\n{number}{}\n\n", cursor.group())
            }
            "label" => {
                let label = cursor.group().to_owned();
                self.labels
                    .extend((self.captions > 0).then_some((label, self.captions)));
                String::new()
            }
            "ref" | "autoref" | "cref" | "Cref" => format!("{MARK}{}{MARK}", cursor.group()),
            "texttt" => {
                // In typewriter text, quotes and dashes must be printed literally.
                let text = cursor.group();
                let is_literal = !text.contains(['\\', '$', '{', '|', '~', '\n']);
                let is_literal = is_literal && text.contains(['-', '\'', '`', '<', '>']);
                if is_literal {
                    format!("\\verb|{text}|")
                } else {
                    self.plain.latex += "\\texttt";
                    format!("{{{text}}}")
                }
            }
            "begin{tikzpicture}" | "begin{picture}" | "begin{asy}" => {
                self.plain.has_drawing = true;
                cursor.until(&name.replacen("begin", "\\end", 1));
                String::new()
            }
            "begin{example}" | "begin{examplewide}" if self.is_polygon => {
                cursor.until(&name.replacen("begin", "\\end", 1));
                String::new()
            }
            _ if self.unwrapped.contains(name) => {
                cursor.skip_star();
                cursor.option();
                String::new()
            }
            _ => return None,
        })
    }
}

fn fill(replacement: &str, arguments: &str, cursor: &mut LatexCursor<'_>) -> String {
    let read = |kind| match kind {
        'o' => cursor.option(),
        _ => cursor.group(),
    };
    let values: Vec<&str> = arguments.chars().map(read).collect();
    let mut parts = replacement.split('#');
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        filled += values[usize::from(part.as_bytes()[0] - b'1')];
        filled += &part[1..];
    }
    filled
}
