//! Gathers a workbook's cells, within limits.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::table::{MAX_COLUMNS, Sheet, TableRow};

const MAX_SHEETS: usize = 200;
pub const MAX_CELLS: usize = 2_000_000;
const MAX_TEXT_BYTES: usize = 32 << 20;

pub fn unreadable(error: impl Display) -> String {
    format!(
        "it cannot be read as a spreadsheet ({error}); save it as xlsx, ods or CSV, with no password"
    )
}

/// A workbook's text, gathered cell by cell, since one stray cell far away would make a sheet's
/// whole range enormous.
#[derive(Default)]
pub struct Workbook {
    sheets: Vec<(String, BTreeMap<usize, Vec<String>>)>,
    hidden: Vec<String>,
    cells: usize,
    text_bytes: usize,
}

impl Workbook {
    /// Returns whether the sheet's cells are wanted.
    pub fn begin_sheet(&mut self, name: &str, is_visible: bool) -> Result<bool, String> {
        let name = format!("{name:.100}");
        match is_visible {
            true => self.sheets.push((name, BTreeMap::new())),
            false => self.hidden.push(name),
        }
        match self.sheets.len() + self.hidden.len() > MAX_SHEETS {
            true => Err(format!("it has more than {MAX_SHEETS} sheets")),
            false => Ok(is_visible),
        }
    }

    /// Rows and columns count from 0.
    pub fn put(&mut self, row: usize, column: usize, text: &str) -> Result<(), String> {
        let is_wanted = column < MAX_COLUMNS && !text.is_empty();
        let Some((_, rows)) = self.sheets.last_mut().filter(|_| is_wanted) else {
            return Ok(());
        };
        let cells = rows.entry(row.saturating_add(1)).or_default();
        self.cells += (column + 1).saturating_sub(cells.len()).max(1);
        self.text_bytes += text.len();
        if self.cells > MAX_CELLS || self.text_bytes > MAX_TEXT_BYTES {
            return Err(format!(
                "it has more than {MAX_CELLS} cells, or 32 MiB of text"
            ));
        }
        cells.resize(cells.len().max(column + 1), String::new());
        text.clone_into(&mut cells[column]);
        Ok(())
    }

    pub fn into_sheets(self, warnings: &mut Vec<String>) -> Vec<Sheet> {
        if !self.hidden.is_empty() {
            let names = self.hidden.join(", ");
            warnings.push(format!("These sheets are hidden, and left out: {names}."));
        }
        let sheets = self.sheets.into_iter().map(|(name, rows)| {
            let rows = rows.iter().filter_map(|(&number, cells)| {
                TableRow::new(number, cells.iter().map(String::as_str))
            });
            Sheet {
                name: Some(name),
                rows: rows.collect(),
            }
        });
        sheets.filter(|it| !it.rows.is_empty()).collect()
    }
}
