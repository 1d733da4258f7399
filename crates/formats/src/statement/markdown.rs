//! Markdown and plain text, as HTML that is yet to be sanitized.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag};

use super::markup::escape;
use super::math;

/// Brackets a formula's number while Markdown is parsed, so that `_`, `*` and `|` in it stay TeX.
const MARK: char = '\u{f8fe}';

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_HEADING_ATTRIBUTES);

pub(super) fn to_html(source: &str) -> String {
    let source = source.replace(MARK, "");
    let mut masked = String::new();
    let mut formulas = Vec::new();
    let mut done = 0;
    for code in code_ranges(&source) {
        let prose = &source[done..code.start.max(done)];
        let mut copied = 0;
        for formula in math::in_prose(prose) {
            masked += &prose[copied..formula.place.start];
            masked += &format!("{MARK}{}{MARK}", formulas.len());
            copied = formula.place.end;
            formulas.push(formula);
        }
        masked += &prose[copied..];
        masked += &source[code.start.max(done)..code.end.max(done)];
        done = code.end.max(done);
    }
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, Parser::new_ext(&masked, OPTIONS));

    let mut restored = String::new();
    let mut is_in_tag = false;
    for (index, piece) in html.split(MARK).enumerate() {
        let number = piece.parse::<usize>().ok().filter(|_| index % 2 == 1);
        match number.and_then(|number| formulas.get(number)) {
            Some(formula) if is_in_tag => restored += &escape(formula.tex),
            Some(formula) => restored += &math::span(formula.tex, formula.is_display),
            None => {
                let last_bracket = piece.rmatches(['<', '>']).next();
                is_in_tag = last_bracket.map_or(is_in_tag, |bracket| bracket == "<");
                restored += piece;
            }
        }
    }
    restored
}

/// Where dollars are only dollars, in order, ending with an empty range at the end of the source.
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
