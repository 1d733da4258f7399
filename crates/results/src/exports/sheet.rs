//! A table as CSV or xlsx, written so that a spreadsheet never treats a user's text as a formula.

use podium_contest::{BoardTeam, Refusal};
use podium_rules::{Moment, Score};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, XlsxError};

/// Without this mark, Excel reads UTF-8 as a legacy code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

pub enum Field {
    Text(String),
    Number(Score),
    Empty,
}

pub struct Sheet {
    pub title: &'static str,
    pub header: Vec<String>,
    pub rows: Vec<Vec<Field>>,
}

/// A team's score as text, which tells an absent team from one that scored nothing.
pub fn total(team: &BoardTeam, score: Score) -> String {
    match team.is_absent {
        true => "absent".to_owned(),
        false => score.to_string(),
    }
}

impl Field {
    pub fn text(text: impl ToString) -> Self {
        Self::Text(text.to_string())
    }

    /// A spreadsheet's average leaves text out, as it should leave out an absent team.
    pub fn total(team: &BoardTeam, score: Score) -> Self {
        match team.is_absent {
            true => Self::Text(total(team, score)),
            false => Self::Number(score),
        }
    }

    pub fn count(number: impl TryInto<i64>) -> Self {
        number
            .try_into()
            .map_or(Self::Empty, |it| Self::Number(Score::points(it)))
    }
}

impl From<Option<Field>> for Field {
    fn from(field: Option<Field>) -> Self {
        field.unwrap_or(Self::Empty)
    }
}

/// CSV has no types, so text that a spreadsheet would treat as a formula gets a leading apostrophe.
fn escape_formula(text: &str) -> String {
    match text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) {
        true => format!("'{text}"),
        false => text.to_owned(),
    }
}

impl Sheet {
    pub fn csv(&self) -> Result<Vec<u8>, Refusal> {
        // Text is always quoted. A spreadsheet that splits columns at `;` could otherwise find a
        // formula after a `;` in the text.
        let mut writer = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::NonNumeric)
            .terminator(csv::Terminator::CRLF)
            .from_writer(Vec::from(BYTE_ORDER_MARK));
        let header = self.header.iter().map(|it| escape_formula(it));
        writer.write_record(header).map_err(Refusal::internal)?;
        for row in &self.rows {
            let fields = row.iter().map(|field| match field {
                Field::Text(text) => escape_formula(text),
                Field::Number(number) => number.to_string(),
                Field::Empty => String::new(),
            });
            writer.write_record(fields).map_err(Refusal::internal)?;
        }
        writer.into_inner().map_err(Refusal::internal)
    }

    /// The same table and moment give the same bytes.
    pub fn xlsx(&self, made: Moment) -> Result<Vec<u8>, Refusal> {
        self.workbook(made).map_err(Refusal::internal)
    }

    fn workbook(&self, made: Moment) -> Result<Vec<u8>, XlsxError> {
        let mut workbook = Workbook::new();
        let made = ExcelDateTime::from_timestamp(made.0 / 1000)?;
        workbook.set_properties(&DocProperties::new().set_creation_datetime(&made));
        let sheet = workbook.add_worksheet().set_name(self.title)?;
        // With the text format, a cell stays text even when it is edited.
        let as_text = Format::new().set_num_format("@");
        let heading = as_text.clone().set_bold();
        for (name, column) in self.header.iter().zip(0..) {
            sheet.write_string_with_format(0, column, name, &heading)?;
        }
        for (fields, row) in self.rows.iter().zip(1..) {
            for (field, column) in fields.iter().zip(0..) {
                match field {
                    Field::Text(text) => {
                        sheet.write_string_with_format(row, column, text, &as_text)?
                    }
                    Field::Number(number) => sheet.write_number(row, column, number.as_f64())?,
                    Field::Empty => continue,
                };
            }
        }
        sheet.set_freeze_panes(1, 0)?.autofit();
        workbook.save_to_buffer()
    }
}
