//! A spreadsheet as rows of text, and how delimited text such as CSV becomes that.

use serde::Serialize;
use utoipa::ToSchema;

use super::headings::heading;

const MAX_ROWS: usize = 100_000;
pub const MAX_COLUMNS: usize = 200;
/// The header must be within this many rows from the top.
pub const HEADER_ROWS: usize = 20;

#[derive(Debug)]
pub struct Sheet {
    /// Unset for delimited text.
    pub name: Option<String>,
    pub rows: Vec<TableRow>,
}

/// A row that is not empty.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct TableRow {
    /// From 1, as the spreadsheet shows it.
    pub number: usize,
    /// Trimmed, and without empty cells at the end.
    pub cells: Vec<String>,
}

impl TableRow {
    pub(super) fn new<'a>(number: usize, cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut cells: Vec<String> = cells.take(MAX_COLUMNS).map(clean).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { number, cells })
    }

    pub(super) fn shortened(&self) -> Self {
        Self {
            number: self.number,
            cells: self.cells.iter().map(|it| format!("{it:.100}")).collect(),
        }
    }

    pub(super) fn count_headings(&self) -> usize {
        self.cells.iter().filter_map(|it| heading(it)).count()
    }

    /// Whether this is the line that opens one of the ICPC's TSV files: a label and a version.
    pub(super) fn is_label(&self) -> bool {
        let [label, version] = &self.cells[..] else {
            return false;
        };
        let labels = ["teams", "groups", "accounts", "file_version"];
        labels.contains(&label.to_lowercase().as_str()) && matches!(version.as_str(), "1" | "2")
    }

    /// The line under the header of a table in Markdown.
    fn is_rule(&self) -> bool {
        let is_line = |cell: &String| cell.chars().all(|c| "-:=+".contains(c));
        self.cells.iter().all(is_line) && self.cells.iter().any(|it| it.len() > 2)
    }

    pub(super) fn cell(&self, column: usize) -> Option<&str> {
        self.cells
            .get(column)
            .map(String::as_str)
            .filter(|it| !it.is_empty())
    }
}

/// Trims a cell, and unwraps the form `="007"`, which people use so that a spreadsheet keeps
/// leading zeros.
fn clean(cell: &str) -> String {
    let cell = cell.trim_matches(|c: char| {
        c.is_whitespace() || "\u{feff}\u{200b}\u{200e}\u{200f}".contains(c)
    });
    let inner = cell.strip_prefix("=\"").and_then(|it| it.strip_suffix('"'));
    inner
        .filter(|it| it.bytes().all(|byte| byte.is_ascii_digit()))
        .unwrap_or(cell)
        .to_owned()
}

/// A word of some length that mixes letters and digits, as few names do.
pub fn looks_like_password(word: &str) -> bool {
    word.len() >= 6
        && word.chars().all(|c| c.is_ascii_graphic())
        && word.contains(|c: char| c.is_ascii_digit())
        && word.contains(|c: char| c.is_ascii_alphabetic())
}

/// The separator that gives the most known headings in one row, and their number. Among equals a
/// tab wins, so that a single column of names may hold commas.
pub fn best_separator(text: &str) -> (u8, usize) {
    let strengths = [b'|', b';', b',', b'\t'].map(|separator| {
        let rows = split(text, separator).take(HEADER_ROWS);
        let counts = rows.map(|row| row.count_headings() + 2 * usize::from(row.is_label()));
        (separator, counts.max().unwrap_or(0))
    });
    strengths
        .into_iter()
        .max_by_key(|it| it.1)
        .unwrap_or_default()
}

/// With no heading to go by: the separator that most lines have, unless it is the comma in
/// `Lee, Sam`.
fn commonest_separator(text: &str) -> u8 {
    let lines = Vec::from_iter(text.lines().filter(|it| !it.trim().is_empty()));
    let is_inverted_name = |line: &str| {
        let is_in_name = |c: char| !c.is_ascii() || c.is_alphabetic() || " .'-\"".contains(c);
        line.split_once(", ").is_some_and(|(family, given)| {
            family.chars().chain(given.chars()).all(is_in_name)
                && !given.starts_with(char::is_lowercase)
        })
    };
    let is_common = |&separator: &u8| {
        let split = lines.iter().filter(|it| it.contains(char::from(separator)));
        split.filter(|it| !is_inverted_name(it)).count() * 2 >= lines.len()
    };
    [b'\t', b'|', b';', b',']
        .into_iter()
        .find(is_common)
        .unwrap_or(b'\t')
}

pub fn of_text(text: &str) -> Result<Vec<TableRow>, String> {
    // Chinese, Japanese and Arabic keyboards have commas and semicolons of their own.
    let plain = text
        .replace(['，', '、', '،'], ",")
        .replace(['；', '؛'], ";");
    let text = match best_separator(&plain).1 > best_separator(text).1 {
        true => &plain,
        false => text,
    };
    let separator = match best_separator(text) {
        (_, 0) => commonest_separator(text),
        (b'\t', _) if !text.contains('\t') => commonest_separator(text),
        (separator, _) => separator,
    };
    let rows = split(text, separator).filter(|it| !it.is_rule());
    let rows: Vec<TableRow> = rows.take(MAX_ROWS).collect();
    // An unclosed quote makes one cell of the rest of the file, line ends included.
    match rows.last().filter(|row| {
        text.matches('"').count() % 2 == 1 && row.cells.last().is_some_and(|it| it.contains('\n'))
    }) {
        Some(row) => Err(format!(
            "row {} opens a quote and does not close it",
            row.number
        )),
        None => Ok(rows),
    }
}

fn split(text: &str, separator: u8) -> impl Iterator<Item = TableRow> {
    // Plain TSV has no quoting, so the quotes in a cell such as `"Quoted" words` are part of the
    // text.
    let is_literal = |cell: &str| {
        cell.starts_with('"') && !cell.ends_with('"') && cell.matches('"').count() == 2
    };
    let is_plain = separator == b'\t' && text.split(['\t', '\n']).any(is_literal);
    let mut builder = csv::ReaderBuilder::new();
    builder.quoting(!is_plain);
    let reader = builder
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let mut number = 0;
    reader.into_records().flatten().filter_map(move |record| {
        // The CSV reader skips empty lines, which a spreadsheet counts as rows.
        let start = record.position().map_or(0, |it| it.byte() as usize);
        number += 1 + text
            .bytes()
            .skip(start)
            .take_while(|&byte| byte == b'\n')
            .count();
        TableRow::new(number, record.iter())
    })
}
