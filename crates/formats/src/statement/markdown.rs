//! Converts Markdown and plain text to HTML, which must still be sanitized.

use std::collections::HashSet;
use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag};

use super::html::{self, HtmlToken, escape};
use super::math::{self, Formula};
use super::{TooLong, check_tag_count};

/// While Markdown is parsed, each formula is replaced by a placeholder: its number between two of
/// these characters. That keeps `_`, `*` and `|` in a formula from being read as Markdown.
const MARK: char = '\u{f8fe}';

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_HEADING_ATTRIBUTES);

pub(super) fn to_html(source: &str) -> Result<String, TooLong> {
    let source = source.replace(MARK, "");
    let mut masked = String::new();
    let mut formulas = Vec::new();
    let mut done = 0;
    for code in code_ranges(&source) {
        let prose = &source[done..code.start.max(done)];
        let mut copied = 0;
        for formula in math::in_prose(prose) {
            masked += &prose[copied..formula.range.start];
            masked += &format!("{MARK}{}{MARK}", formulas.len());
            copied = formula.range.end;
            formulas.push(formula);
        }
        masked += &prose[copied..];
        masked += &source[code.start.max(done)..code.end.max(done)];
        done = code.end.max(done);
    }
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, Parser::new_ext(&masked, OPTIONS));
    Ok(restore_formulas(check_tag_count(&html)?, &formulas))
}

/// Replaces each placeholder with its formula: a span where an element can stand, and bare TeX
/// elsewhere, as in an attribute.
fn restore_formulas(masked_html: &str, formulas: &[Formula<'_>]) -> String {
    let in_text = placeholders_in_text(masked_html);
    let mut restored = String::new();
    for (index, piece) in masked_html.split(MARK).enumerate() {
        let number = piece.parse::<usize>().ok().filter(|_| index % 2 == 1);
        match number.and_then(|number| formulas.get(number)) {
            Some(formula) if in_text.contains(piece) => {
                restored += &math::span(formula.tex, formula.is_display);
            }
            Some(formula) => restored += &escape(formula.tex),
            None => restored += piece,
        }
    }
    restored
}

fn placeholders_in_text(masked_html: &str) -> HashSet<String> {
    let mut numbers = HashSet::new();
    let mut is_raw_text = false;
    for token in html::tokens(masked_html) {
        if let Some(text) = token.text().filter(|_| !is_raw_text) {
            numbers.extend(text.split(MARK).skip(1).step_by(2).map(str::to_owned));
        }
        is_raw_text = matches!(token, HtmlToken::Start(tag) if tag.opens_raw_text());
    }
    numbers
}

/// The ranges of code, where `$` starts no formula, in order. The last is an empty range at the end
/// of the source.
fn code_ranges(source: &str) -> Vec<Range<usize>> {
    let is_code = |(event, range): &(Event<'_>, Range<usize>)| match event {
        Event::Code(_) | Event::Start(Tag::CodeBlock(_)) => true,
        Event::Start(Tag::HtmlBlock) => source[range.clone()].trim_start().starts_with("<pre"),
        _ => false,
    };
    let events = Parser::new_ext(source, OPTIONS).into_offset_iter();
    let ranges = events.filter(is_code).map(|(_, range)| range);
    ranges.chain(Some(source.len()..source.len())).collect()
}

/// Keeps the author's line breaks, and the columns of any paragraph that is laid out with blanks.
pub(super) fn plain_text_to_html(source: &str) -> String {
    let lines: Vec<&str> = source.lines().map(str::trim_end).collect();
    let paragraphs = lines.split(|line| line.is_empty());
    let to_html = |lines: &[&str]| {
        let text = escape(&lines.join("\n"));
        let has_columns = |line: &&str| line.contains("   ") || line.contains('\t');
        if lines.len() > 1 && lines[1..].iter().any(has_columns) {
            format!("<pre>{text}</pre>\n")
        } else {
            format!("<p>{}</p>\n", text.replace('\n', "<br>\n"))
        }
    };
    let paragraphs = paragraphs.filter(|lines| !lines.is_empty());
    paragraphs.map(to_html).collect()
}
