//! Finds TeX formulas in running text, and writes them as the spans that the browser typesets.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::html::escape;
use crate::pattern::pattern;

/// Bounds the search for a closing delimiter, so that stray openings cost little.
const MAX_FORMULA_BYTES: usize = 4000;

/// The opening and closing delimiters, and whether the formula stands on its own line. Polygon
/// writes `$$$` for `$`.
const DELIMITERS: [(&str, &str, bool); 6] = [
    ("$$$$$$", "$$$$$$", true),
    ("$$$", "$$$", false),
    ("$$", "$$", true),
    ("$", "$", false),
    ("\\(", "\\)", false),
    ("\\[", "\\]", true),
];

pub(super) struct Formula<'a> {
    /// The formula's position in the text, including its delimiters.
    pub range: Range<usize>,
    pub tex: &'a str,
    pub is_display: bool,
}

/// The formula that begins at `start`, by TeX's own rules.
pub(super) fn at(text: &str, start: usize) -> Option<Formula<'_>> {
    let rest = &text[start..];
    let mut openings = DELIMITERS
        .iter()
        .filter(|(open, ..)| rest.starts_with(open));
    openings.find_map(|&(open, close, is_display)| {
        let body = &rest[open.len()..rest.floor_char_boundary(MAX_FORMULA_BYTES)];
        let (end, _) = body
            .match_indices(close)
            .find(|&(end, _)| !is_escaped(body, end))?;
        let tex = &body[..end];
        (!tex.trim().is_empty() && (is_display || !tex.contains("\n\n"))).then(|| Formula {
            range: start..start + open.len() + end + close.len(),
            tex,
            is_display,
        })
    })
}

/// The formulas in prose, where `$` may also be a currency sign.
pub(super) fn in_prose(text: &str) -> Vec<Formula<'_>> {
    let mut formulas: Vec<Formula<'_>> = Vec::new();
    for (start, _) in text.match_indices(['$', '\\']) {
        let is_inside = formulas.last().is_some_and(|last| start < last.range.end);
        let opens = text[start..].starts_with('$') || text[start + 1..].starts_with(['(', '[']);
        if opens && !is_inside && !is_escaped(text, start) {
            formulas
                .extend(at(text, start).filter(|formula| is_intended_as_formula(text, formula)));
        }
    }
    formulas
}

fn is_escaped(text: &str, position: usize) -> bool {
    let before = text[..position].bytes().rev();
    before.take_while(|&byte| byte == b'\\').count() % 2 == 1
}

fn is_intended_as_formula(text: &str, formula: &Formula<'_>) -> bool {
    let tex = formula.tex;
    let looks_like_tex = tex.contains(['\\', '^', '_', '=']);
    match &text.as_bytes()[formula.range.start..][..2] {
        b"$$" | b"\\(" => true,
        b"\\[" => looks_like_tex,
        _ => {
            let is_price = text[formula.range.end..].starts_with(|c: char| c.is_ascii_digit());
            let is_tight = tex.trim().len() == tex.len();
            let has_no_words = !tex.split_whitespace().any(is_word);
            !is_price && (is_tight || looks_like_tex || has_no_words)
        }
    }
}

fn is_word(token: &str) -> bool {
    token.chars().filter(|c| c.is_alphabetic()).count() >= 2
}

/// Text, with the formulas in it, as HTML.
pub(super) fn prose_to_html(text: &str) -> String {
    let mut html = String::new();
    let mut done = 0;
    for formula in in_prose(text) {
        html += &escape(&text[done..formula.range.start].replace("\\$", "$"));
        html += &span(&for_katex(formula.tex), formula.is_display);
        done = formula.range.end;
    }
    html + &escape(&text[done..].replace("\\$", "$"))
}

pub(super) fn span(tex: &str, is_display: bool) -> String {
    let class = if is_display { "display" } else { "inline" };
    format!(r#"<span class="math {class}">{}</span>"#, escape(tex))
}

/// Rewrites the few common commands that KaTeX lacks.
pub(super) fn for_katex(tex: &str) -> String {
    static BOXES: LazyLock<Regex> = LazyLock::new(|| pattern(r"\\(mbox|textsc|textsl)\b"));
    static NO_OPS: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"\\label\{[^}]*\}|\\(ensuremath|xspace|protect)\b"));
    static ARRAYS: LazyLock<Regex> = LazyLock::new(|| pattern(r"\{(eqnarray\*?|multline\*?)\}"));
    let tex = BOXES.replace_all(tex, r"\text");
    let tex = NO_OPS.replace_all(&tex, "");
    let tex = ARRAYS.replace_all(&tex, "{aligned}");
    let trimmed = tex.trim();
    // A formula may end with `\ `, whose blank is part of the command.
    let blank = if is_escaped(trimmed, trimmed.len()) {
        " "
    } else {
        ""
    };
    format!("{trimmed}{blank}")
}
