//! Reads the `content.xml` of a LibreOffice spreadsheet.
//!
//! calamine would give a cell's value and not its text (`7` for `007`), and would first write out
//! every repeated row, of which a file of a few bytes can have a million.

use std::collections::HashSet;
use std::io::BufRead;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::cells::{Workbook, unreadable};
use super::table::MAX_COLUMNS;

#[derive(Default)]
struct Position {
    row: usize,
    column: usize,
    row_repeats: usize,
    column_repeats: usize,
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.try_get_attribute(name).ok()??;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn count(element: &BytesStart, name: &str) -> usize {
    let count = attribute(element, name).and_then(|it| it.parse().ok());
    count.unwrap_or(1)
}

pub fn read(content: impl BufRead, workbook: &mut Workbook) -> Result<(), String> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut skipped) = (Vec::new(), Vec::new());
    let (mut style, mut hidden_styles) = (None, HashSet::new());
    let mut at = Position::default();
    let mut cell: Option<String> = None;
    let mut is_in_paragraph = false;
    let mut row: Vec<(usize, String)> = Vec::new();
    loop {
        buffer.clear();
        let mut add = |text: &str| cell.iter_mut().for_each(|it| *it += text);
        match reader.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Start(element) => {
                let mut is_wanted = true;
                match element.name().as_ref() {
                    "style:style" => style = attribute(&element, "style:name"),
                    "style:table-properties" => {
                        let display = attribute(&element, "table:display");
                        let is_hidden = display.is_some_and(|it| it == "false");
                        hidden_styles.extend(style.clone().filter(|_| is_hidden));
                    }
                    "table:table" => {
                        let name = attribute(&element, "table:name").unwrap_or_default();
                        let style = attribute(&element, "table:style-name").unwrap_or_default();
                        is_wanted = workbook.begin_sheet(&name, !hidden_styles.contains(&style))?;
                        at = Position::default();
                    }
                    "table:table-row" => {
                        at.column = 0;
                        at.row_repeats = count(&element, "table:number-rows-repeated");
                    }
                    "table:table-cell" | "table:covered-table-cell" => {
                        at.column_repeats = count(&element, "table:number-columns-repeated");
                        cell = Some(String::new());
                    }
                    "text:p" => is_in_paragraph = true,
                    "text:s" | "text:tab" | "text:line-break" => add(" "),
                    "office:annotation" | "draw:frame" => is_wanted = false,
                    _ => {}
                }
                if !is_wanted {
                    let end = reader.read_to_end_into(element.name(), &mut skipped);
                    end.map_err(unreadable)?;
                }
            }
            Event::Text(text) if is_in_paragraph => add(&text.xml10_content()),
            Event::GeneralRef(name) if is_in_paragraph => {
                let reference = format!("&{};", name.xml10_content());
                add(&quick_xml::escape::unescape(&reference).map_err(unreadable)?);
            }
            Event::End(element) => match element.name().as_ref() {
                "text:p" => {
                    is_in_paragraph = false;
                    add("\n");
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    let text = cell.take().unwrap_or_default();
                    let end = at.column.saturating_add(at.column_repeats);
                    if !text.trim().is_empty() {
                        let columns = at.column..end.min(MAX_COLUMNS);
                        row.extend(columns.map(|it| (it, format!("{text:.1000}"))));
                    }
                    at.column = end;
                }
                "table:table-row" => {
                    let end = at.row.saturating_add(at.row_repeats);
                    for number in (at.row..end).take_while(|_| !row.is_empty()) {
                        for (column, text) in &row {
                            workbook.put(number, *column, text)?;
                        }
                    }
                    row.clear();
                    at.row = end;
                }
                _ => {}
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
