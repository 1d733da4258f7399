//! A small converter for hosts without pandoc, and for sources that pandoc refuses. It never fails,
//! and keeps the text inside any command that it does not know.

use super::cursor::{LatexCursor, LatexToken};
use crate::statement::html::{self, HtmlToken, escape};
use crate::statement::math;

const MAX_DEPTH: usize = 32;

/// Commands that take one argument, each with the HTML element that it becomes.
const ELEMENTS: [(&str, &str); 11] = [
    ("section", "h2"),
    ("subsection", "h3"),
    ("subsubsection", "h4"),
    ("paragraph", "h5"),
    ("textbf", "strong"),
    ("emph", "em"),
    ("textit", "em"),
    ("texttt", "code"),
    ("underline", "u"),
    ("footnote", "small"),
    ("textsuperscript", "sup"),
];

/// Commands without arguments, and the HTML that they become.
const SIMPLE_COMMANDS: &[(&str, &str)] = &[
    ("begin{itemize}", "<ul>"),
    ("end{itemize}", "</ul><p>"),
    ("begin{description}", "<ul>"),
    ("end{description}", "</ul><p>"),
    ("end{enumerate}", "</ol><p>"),
    ("begin{quote}", "<blockquote>"),
    ("end{quote}", "</blockquote><p>"),
    ("begin{center}", "<div class=center>"),
    ("end{center}", "</div><p>"),
    ("begin{illustration}", "<div class=illustration>"),
    ("end{illustration}", "</div><p>"),
    ("par", "<p>"),
    ("newline", "<br>"),
    ("dots", "…"),
    ("ldots", "…"),
    ("textbackslash", "\\"),
    ("textasciitilde", "~"),
    ("LaTeX", "LaTeX"),
    ("l", "ł"),
    ("o", "ø"),
    ("aa", "å"),
    ("ss", "ß"),
    ("i", "i"),
    (",", " "),
    (";", " "),
    ("-", ""),
];

const ACCENTS: [(&str, char); 9] = [
    ("`", '\u{300}'),
    ("'", '\u{301}'),
    ("^", '\u{302}'),
    ("~", '\u{303}'),
    (".", '\u{307}'),
    ("\"", '\u{308}'),
    ("v", '\u{30c}'),
    ("c", '\u{327}'),
    ("k", '\u{328}'),
];

const LIGATURES: [(&str, &str); 5] = [
    ("---", "—"),
    ("--", "–"),
    ("``", "“"),
    ("''", "”"),
    ("\n\n", "<p>"),
];

const DISPLAYED: [&str; 5] = ["equation", "align", "eqnarray", "gather", "displaymath"];

pub(super) fn to_html(latex: &str) -> String {
    let body = latex.split_once("\\begin{document}");
    let body = body.map_or(latex, |(_, body)| body);
    let lines: Vec<&str> = body.lines().map(str::trim_end).collect();
    format!("<p>{}", convert(&lines.join("\n"), 0))
}

pub(super) fn to_text(latex: &str) -> String {
    let tokens = html::tokens(&convert(latex, 0));
    let text: String = tokens.iter().filter_map(HtmlToken::text).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn convert(latex: &str, depth: usize) -> String {
    if depth > MAX_DEPTH {
        return escape(latex);
    }
    let mut html = String::new();
    let mut cursor = LatexCursor { rest: latex };
    loop {
        let mut ligatures = LIGATURES.iter();
        if let Some((written, replacement)) =
            ligatures.find(|(start, _)| cursor.rest.starts_with(start))
        {
            cursor.rest = &cursor.rest[written.len()..];
            html += replacement;
            continue;
        }
        let Some((token, written)) = cursor.next() else {
            return html;
        };
        html += &match token {
            LatexToken::Command(name) => command(name, &mut cursor, depth + 1),
            LatexToken::Formula(formula) => math::span(formula.tex, formula.is_display),
            LatexToken::Verbatim { text, is_block } if is_block => {
                format!("<pre>{}</pre><p>", escape(text))
            }
            LatexToken::Verbatim { text, .. } => format!("<code>{}</code>", escape(text)),
            LatexToken::Comment | LatexToken::Character('{' | '}') => continue,
            LatexToken::Character('~') => "\u{a0}".to_owned(),
            LatexToken::Character(_) => escape(written),
        };
    }
}

fn command(name: &str, cursor: &mut LatexCursor<'_>, depth: usize) -> String {
    if let Some((_, element)) = ELEMENTS.iter().find(|(known, _)| *known == name) {
        cursor.skip_star();
        let after = if element.starts_with('h') { "<p>" } else { "" };
        let inside = convert(cursor.group(), depth);
        return format!("<{element}>{inside}</{element}>{after}");
    }
    if let Some((_, html)) = SIMPLE_COMMANDS.iter().find(|(known, _)| *known == name) {
        return (*html).to_owned();
    }
    if let Some((_, accent)) = ACCENTS.iter().find(|(known, _)| *known == name) {
        cursor.rest = cursor.rest.trim_start();
        let letter = if cursor.rest.starts_with('{') {
            cursor.group()
        } else {
            cursor.next().map_or("", |(_, written)| written)
        };
        return format!("{}{accent}", convert(letter, depth));
    }
    let environment = name.strip_prefix("begin{").unwrap_or_default();
    let environment = environment.trim_end_matches(['*', '}']);
    let end = name.replacen("begin", "\\end", 1);
    match name {
        _ if DISPLAYED.contains(&environment) => {
            let rows = cursor.until(&end);
            math::span(&format!("\\begin{{aligned}}{rows}\\end{{aligned}}"), true)
        }
        _ if environment.starts_with("tabular") => {
            if environment == "tabularx" {
                cursor.group();
            }
            cursor.option();
            cursor.group();
            table(cursor.until(&end), depth)
        }
        "begin{enumerate}" => {
            cursor.option();
            "<ol>".to_owned()
        }
        "item" => format!("<li>{} ", convert(cursor.option(), depth)),
        "\\" => {
            cursor.option();
            "<br>".to_owned()
        }
        "includegraphics" => picture(cursor),
        "newcommand" | "renewcommand" | "multicolumn" | "begin{minipage}" => {
            cursor.option();
            cursor.group();
            cursor.option();
            cursor.group();
            String::new()
        }
        _ if name.starts_with(char::is_alphabetic) => String::new(),
        symbol => escape(symbol),
    }
}

fn picture(cursor: &mut LatexCursor<'_>) -> String {
    let options = cursor.option();
    let width = options.split_once("width=").map_or("", |(_, width)| width);
    let width = width.split(',').next().unwrap_or_default();
    let share = width
        .split_once('\\')
        .and_then(|(share, _)| share.parse::<f64>().ok());
    let width = share.map_or(escape(width), |share| format!("{}%", share * 100.0));
    format!(r#"<img src="{}" width="{width}">"#, escape(cursor.group()))
}

fn table(body: &str, depth: usize) -> String {
    let mut rows = vec![vec![String::new()]];
    let mut cursor = LatexCursor { rest: body };
    while let (Some((token, written)), Some(row)) = (cursor.next(), rows.last_mut()) {
        match token {
            LatexToken::Command("\\") => rows.push(vec![String::new()]),
            LatexToken::Character('&') => row.push(String::new()),
            _ => row.last_mut().into_iter().for_each(|cell| *cell += written),
        }
    }
    let mut html = "<table>".to_owned();
    for row in rows {
        let cells: Vec<String> = row.iter().map(|cell| convert(cell.trim(), depth)).collect();
        if cells.iter().any(|cell| !cell.trim().is_empty()) {
            html += &format!("<tr><td>{}", cells.join("<td>"));
        }
    }
    html + "</table><p>"
}
