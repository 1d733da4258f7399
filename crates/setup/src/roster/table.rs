//! Reads a spreadsheet as rows of text, from a workbook or from delimited text such as CSV.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Sheets};

const MAX_ROWS: usize = 100_000;
const MAX_COLUMNS: usize = 200;
const MAX_UNPACKED_BYTES: u64 = 128 << 20;
/// The header must be within this many rows from the top.
pub const HEADER_ROWS: usize = 20;

/// A row that is not empty.
#[derive(Debug)]
pub struct TableRow {
    /// From 1, as the spreadsheet shows it.
    pub number: usize,
    /// Trimmed, and without empty cells at the end.
    pub cells: Vec<String>,
}

impl TableRow {
    fn new<'a>(number: usize, cells: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut cells: Vec<String> = cells.take(MAX_COLUMNS).map(clean).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some(Self { number, cells })
    }

    pub fn cell(&self, column: usize) -> Option<&str> {
        self.cells
            .get(column)
            .map(String::as_str)
            .filter(|it| !it.is_empty())
    }
}

/// Trims a cell, and unwraps the form `="007"`, which people use so that a spreadsheet keeps
/// leading zeros.
fn clean(cell: &str) -> String {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}');
    let inner = cell.strip_prefix("=\"").and_then(|it| it.strip_suffix('"'));
    inner
        .filter(|it| it.bytes().all(|byte| byte.is_ascii_digit()))
        .unwrap_or(cell)
        .to_owned()
}

/// Chooses the separator that gives the most known headings in one row. If no row has a known
/// heading, splits only at tabs, so that a list of names may hold commas.
pub fn of_text(
    text: &str,
    count_headings: fn(&TableRow) -> usize,
) -> Result<Vec<TableRow>, String> {
    let strength = |separator: &u8| {
        let rows = split(text, *separator).take(HEADER_ROWS);
        rows.map(|row| count_headings(&row)).max()
    };
    let separator = [b'|', b';', b',', b'\t']
        .into_iter()
        .max_by_key(strength)
        .unwrap_or(b'\t');
    let rows: Vec<TableRow> = split(text, separator).take(MAX_ROWS).collect();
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

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// The first sheet that is not empty.
pub fn of_workbook(bytes: &[u8]) -> Result<Vec<TableRow>, String> {
    let unreadable = |error: &dyn std::fmt::Display| {
        format!("it cannot be read as a spreadsheet ({error}); save it as xlsx or CSV")
    };
    check_unpacked_size(bytes)?;
    let Sheets::Xlsx(mut workbook) =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|it| unreadable(&it))?
    else {
        return Err(unreadable(&"only xlsx is supported"));
    };
    for sheet in workbook.sheet_names() {
        // Read cell by cell, since one stray cell far away would make the sheet's whole range
        // enormous.
        let mut reader = workbook
            .worksheet_cells_reader(&sheet)
            .map_err(|it| unreadable(&it))?;
        let mut grid: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        while let Some(cell) = reader.next_cell().map_err(|it| unreadable(&it))? {
            let (row, column) = (
                cell.get_position().0 as usize,
                cell.get_position().1 as usize,
            );
            let text = Data::from(cell.get_value().clone()).to_string();
            if column < MAX_COLUMNS && grid.len() < MAX_ROWS && !text.is_empty() {
                let cells = grid.entry(row + 1).or_default();
                cells.resize(cells.len().max(column + 1), String::new());
                cells[column] = text;
            }
        }
        let rows = grid
            .iter()
            .filter_map(|(&number, cells)| TableRow::new(number, cells.iter().map(String::as_str)));
        let rows: Vec<TableRow> = rows.collect();
        if !rows.is_empty() {
            return Ok(rows);
        }
    }
    Ok(Vec::new())
}

fn check_unpacked_size(bytes: &[u8]) -> Result<(), String> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else {
        return Ok(());
    };
    let mut left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let size = archive.by_index(index).map_or(0, |it| {
            io::copy(&mut it.take(left + 1), &mut io::sink()).unwrap_or(0)
        });
        left = left
            .checked_sub(size)
            .ok_or("unpacked, it is over the limit of 128 MiB")?;
    }
    Ok(())
}
