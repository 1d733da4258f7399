//! Reads the sheets of an xlsx, xls or ods file.

use std::io::{self, BufReader, Cursor, Read};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};
use zip::ZipArchive;

use super::cells::{MAX_CELLS, Workbook, unreadable};
use super::ods;
use super::table::Sheet;

const MAX_UNPACKED_BYTES: u64 = 128 << 20;
const ZIP_MARK: &[u8] = b"PK\x03\x04";
const XLS_MARK: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_MARK) || bytes.starts_with(XLS_MARK)
}

/// The visible sheets that are not empty.
pub fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Vec<Sheet>, String> {
    let mut workbook = Workbook::default();
    if bytes.starts_with(XLS_MARK) {
        read_xls(bytes, &mut workbook)?;
    } else {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        check_unpacked_size(&mut archive)?;
        match archive.by_name("content.xml") {
            Ok(content) => ods::read(BufReader::new(content), &mut workbook)?,
            Err(_) => read_xlsx(bytes, &mut workbook)?,
        }
    }
    Ok(workbook.into_sheets(warnings))
}

/// The sheets that hold cells, each with whether it is visible.
fn worksheets(sheets: &[calamine::Sheet]) -> Vec<(String, bool)> {
    let worksheets = sheets.iter().filter(|it| it.typ == SheetType::WorkSheet);
    worksheets
        .map(|it| (it.name.clone(), it.visible == SheetVisible::Visible))
        .collect()
}

fn read_xlsx(bytes: &[u8], workbook: &mut Workbook) -> Result<(), String> {
    let mut file = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    for (name, is_visible) in worksheets(file.sheets_metadata()) {
        if !workbook.begin_sheet(&name, is_visible)? {
            continue;
        }
        let mut cells = file.worksheet_cells_reader(&name).map_err(unreadable)?;
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let (row, column) = cell.get_position();
            let text = Data::from(cell.get_value().clone()).to_string();
            workbook.put(row as usize, column as usize, &text)?;
        }
    }
    Ok(())
}

fn read_xls(bytes: &[u8], workbook: &mut Workbook) -> Result<(), String> {
    let mut options = XlsOptions::default();
    options.max_cells = MAX_CELLS;
    let mut file = Xls::new_with_options(Cursor::new(bytes), options).map_err(unreadable)?;
    for (name, is_visible) in worksheets(file.sheets_metadata()) {
        if !workbook.begin_sheet(&name, is_visible)? {
            continue;
        }
        let range = file.worksheet_range(&name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            workbook.put(
                top as usize + row,
                left as usize + column,
                &value.to_string(),
            )?;
        }
    }
    Ok(())
}

fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<(), String> {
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
