//! Finds a sheet's header and what each of its columns holds. Where that is in doubt, the organizer
//! has to say.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::headings::{Column, heading, heads_passwords, is_also_a_name};
use super::table::{HEADER_ROWS, Sheet, TableRow, looks_like_password};

const SAY_WHICH: &str = "say which column is which";
/// No class has as many pupils, so larger numbers identify them.
pub(super) const MAX_ROW_NUMBER: u32 = 999;
const SHOWN_ROWS: usize = 5;

/// What the organizer says about a roster's sheets. What is not said is found from their content.
#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[schema(as = RosterMapping)]
pub struct Mapping {
    /// The only sheets to read. Empty means all that are visible.
    #[serde(default)]
    pub sheets: Vec<String>,
    #[serde(default)]
    pub layouts: Vec<GivenLayout>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
pub struct GivenLayout {
    /// Unset means every sheet that has no layout of its own.
    pub sheet: Option<String>,
    /// The header's row, from 1. 0 means that there is none.
    pub header_row: Option<usize>,
    /// By a column's letter, such as `B`, or by its heading.
    #[serde(default)]
    pub columns: BTreeMap<String, Column>,
}

/// A sheet's first rows, and how they are read.
#[derive(Debug, Serialize, ToSchema)]
pub struct SheetPreview {
    pub sheet: Option<String>,
    /// From 1, or 0 if there is no header.
    pub header_row: usize,
    pub columns: Vec<ColumnPreview>,
    pub rows: Vec<TableRow>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ColumnPreview {
    pub letter: String,
    pub heading: Option<String>,
    pub holds: Column,
}

pub(super) struct Layout<'a> {
    pub sheet: &'a Sheet,
    pub header: Option<&'a TableRow>,
    /// The rows below the header.
    pub body: &'a [TableRow],
    pub columns: Vec<Column>,
    /// The columns whose meanings the organizer gave.
    given: Vec<usize>,
    is_header_given: bool,
    /// Names in the mapping that fit no column.
    unknown: Vec<String>,
}

fn letter(index: usize) -> String {
    let digits = (index / 26).checked_sub(1).into_iter().chain([index % 26]);
    digits.map(|it| char::from(b'A' + it as u8)).collect()
}

/// `12`, `12.`, `12)` or `12.0`.
pub(super) fn row_number(cell: &str) -> Option<u32> {
    let cell = cell.strip_suffix(".0").unwrap_or(cell);
    cell.trim_end_matches(['.', ')']).parse().ok()
}

fn is_same(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.trim().to_lowercase()
}

/// The row with the most headings, preferring one that names the names.
fn find_header(rows: &[TableRow], given: &GivenLayout) -> Option<usize> {
    let meaning = |cell: &String| {
        let mut named = given
            .columns
            .iter()
            .filter(|(it, _)| it.chars().count() > 1);
        let named = named.find(|(name, _)| is_same(cell, name));
        named
            .map(|it| *it.1)
            .or_else(|| Some(heading(cell)?.column))
    };
    let scores = rows.iter().take(HEADER_ROWS).map(|row| {
        let columns = Vec::from_iter(row.cells.iter().filter_map(meaning));
        if columns.len() == 1 && row.cells.iter().any(|it| is_also_a_name(it)) {
            return (false, 0);
        }
        (columns.iter().any(|it| it.is_name()), columns.len())
    });
    let (position, (has_name, count)) = scores.enumerate().rev().max_by_key(|it| it.1)?;
    // In a plain list of names, one further down may also be a word in some language.
    let is_plain_list = rows.iter().all(|it| it.cells.len() == 1);
    (has_name || (count > 0 && (position == 0 || !is_plain_list))).then_some(position)
}

impl<'a> Layout<'a> {
    pub fn of(sheet: &'a Sheet, mapping: &Mapping) -> Self {
        let of_sheet = |name: &Option<String>| mapping.layouts.iter().find(|it| it.sheet == *name);
        let given = of_sheet(&sheet.name).or(of_sheet(&None));
        let given = given.cloned().unwrap_or_default();
        let position = match given.header_row {
            Some(number) => sheet.rows.iter().position(|it| it.number == number),
            None => find_header(&sheet.rows, &given),
        };
        let header = position.map(|it| &sheet.rows[it]);
        let body = &sheet.rows[position.map_or(0, |it| it + 1)..];
        let widths = body.iter().chain(header).map(|it| it.cells.len());
        let named = |index| Some(heading(header?.cell(index)?)?.column);
        let columns = (0..widths.max().unwrap_or(0)).map(|it| named(it).unwrap_or(Column::Unused));
        let mut layout = Self {
            sheet,
            header,
            body,
            columns: columns.collect(),
            given: Vec::new(),
            is_header_given: given.header_row.is_some(),
            unknown: Vec::new(),
        };
        if let Some(number) = given.header_row.filter(|&it| it > 0 && header.is_none()) {
            layout.unknown.push(format!("text on row {number}"));
        }
        if header.is_none() {
            layout.guess_without_header();
        }
        layout.apply(&given.columns);
        layout.find_ids_among_numbers();
        layout
    }

    fn cells(&self, index: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.body.iter().filter_map(move |row| row.cell(index))
    }

    pub fn heading(&self, index: usize) -> Option<&'a str> {
        self.header?.cell(index)
    }

    pub fn find(&self, column: Column) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(move |&it| self.columns[it] == column)
    }

    pub fn is_given(&self, index: usize) -> bool {
        self.given.contains(&index)
    }

    /// Only a single column, beside row numbers if any, is safely taken for the names.
    fn guess_without_header(&mut self) {
        let filled = (0..self.columns.len()).filter(|&it| self.cells(it).next().is_some());
        let counts = |index| {
            self.cells(index)
                .zip(1..)
                .all(|(it, n)| row_number(it) == Some(n))
        };
        match Vec::from_iter(filled)[..] {
            [names] => self.columns[names] = Column::Name,
            [numbers, names] if counts(numbers) => {
                self.columns[numbers] = Column::Number;
                self.columns[names] = Column::Name;
            }
            _ => {}
        }
    }

    fn apply(&mut self, given: &BTreeMap<String, Column>) {
        for (name, &column) in given {
            let all = || 0..self.columns.len();
            let by_heading = |&it: &usize| self.heading(it).is_some_and(|it| is_same(it, name));
            let found = all().find(|&it| letter(it) == *name);
            match found.or_else(|| all().find(by_heading)) {
                Some(index) => {
                    self.columns[index] = column;
                    self.given.push(index);
                }
                None => self.unknown.push(format!("column \"{name:.40}\"")),
            }
        }
        // A meaning that the organizer gave to one column is no longer another's.
        for index in 0..self.columns.len() {
            let column = self.columns[index];
            let is_taken = self.given.iter().any(|&it| self.columns[it] == column);
            if is_taken && !self.is_given(index) && !column.can_repeat() {
                self.columns[index] = Column::Unused;
            }
        }
    }

    /// `No.` heads the ids in some lists, and the row numbers in most.
    fn find_ids_among_numbers(&mut self) {
        let holds_ids = |&index: &usize| {
            let is_small = |it: &&str| row_number(it).is_some_and(|it| it <= MAX_ROW_NUMBER);
            let small = self.cells(index).filter(is_small).count();
            !self.is_given(index)
                && small * 2
                    < self
                        .cells(index)
                        .filter(|it| it.contains(char::is_numeric))
                        .count()
        };
        let found = self.find(Column::Number).find(holds_ids);
        if let Some(index) = found.filter(|_| !self.columns.contains(&Column::Id)) {
            self.columns[index] = Column::Id;
        }
    }

    pub fn has_names(&self) -> bool {
        self.columns.iter().any(|it| it.is_name())
    }

    /// Whether a header or the organizer says where the names are.
    pub fn is_explicit(&self) -> bool {
        self.has_names() && (self.header.is_some() || !self.given.is_empty())
    }

    fn describe(&self, index: usize) -> String {
        match self.heading(index) {
            Some(heading) => format!("{} (\"{heading:.40}\")", letter(index)),
            None => letter(index),
        }
    }

    /// The error is a clause that names the doubt.
    pub fn check(&self) -> Result<(), String> {
        if let Some(unknown) = self.unknown.first() {
            return Err(format!("it has no {unknown}"));
        }
        if !self.has_names() {
            return Err(match self.header {
                Some(header) => format!(
                    "the header on row {} has no column called \"name\"; add one, or {SAY_WHICH}",
                    header.number
                ),
                None => format!(
                    "it has no header that Podium knows; put one above the teams, such as id, name, \
                     username, password, or {SAY_WHICH}"
                ),
            });
        }
        for (index, &column) in self.columns.iter().enumerate() {
            if let Some(other) = self
                .find(column)
                .find(|&it| it > index && !column.can_repeat())
            {
                let (one, other) = (self.describe(index), self.describe(other));
                let what = column.to_string().replace('_', " ");
                return Err(format!(
                    "columns {one} and {other} could each be the {what}; {SAY_WHICH}"
                ));
            }
            if column.is_name() {
                self.check_names(index)?;
            }
        }
        Ok(())
    }

    fn check_names(&self, index: usize) -> Result<(), String> {
        let next = index + 1;
        // A heading that is merged over two columns is stored in the first.
        let is_merged = self.header.is_some()
            && self.heading(next).is_none()
            && !self.is_given(next)
            && (self.sheet.name.is_some() || self.header.is_some_and(|it| it.cells.len() > next))
            && self
                .cells(next)
                .filter(|it| it.contains(char::is_alphabetic))
                .count()
                * 2
                > self.body.len();
        if is_merged {
            return Err(format!(
                "column {} has no heading, and may hold the rest of the names; {SAY_WHICH}",
                letter(next)
            ));
        }
        let suspect = self.row_with_password(index);
        suspect.map_or(Ok(()), |row| {
            Err(format!(
                "row {} may hold a password, and names are public; put passwords in a column of \
                 their own, or say that column {} holds the names",
                row.number,
                letter(index)
            ))
        })
    }

    /// The first row whose name, in column `index`, seems to have a password in it.
    fn row_with_password(&self, index: usize) -> Option<&'a TableRow> {
        const SEPARATORS: [char; 9] = [',', ';', '|', '\t', ':', '/', '=', '，', '،'];
        fn last_part<'t>(text: &'t str, separators: &[char]) -> &'t str {
            let last = text.rsplit_once(separators).unwrap_or_default().1;
            last.trim_matches([' ', '(', ')'])
        }
        let name = |row: &'a TableRow| row.cell(index).unwrap_or_default();
        let is_joined = |row: &&'a TableRow| looks_like_password(last_part(name(row), &SEPARATORS));
        let mut rows = self.body.iter();
        if self.is_given(index) {
            return None;
        } else if self.header.is_some_and(|it| it.cells.len() > 1) {
            // A row that was typed with another separator than the rest.
            let passwords = self.find(Column::Password).next()?;
            return rows
                .filter(is_joined)
                .find(|it| it.cell(passwords).is_none());
        }
        let is_bare = self.header.is_none();
        let is_paired = |row: &&'a TableRow| {
            let (text, last) = (name(row), last_part(name(row), &[' ']));
            let is_pin = last.len() >= 6 && last.bytes().all(|it| it.is_ascii_digit());
            let is_login = !text.contains(' ') && !last_part(text, &[':', '=']).is_empty();
            looks_like_password(last)
                || (is_bare && (looks_like_password(text) || is_pin || is_login))
        };
        // One line may be a header that Podium does not know.
        let is_usual = rows.clone().filter(is_paired).count() >= (rows.len().max(3) - 1);
        let header = self
            .body
            .first()
            .filter(|it| is_bare && heads_passwords(name(it)));
        header.or_else(|| rows.find(|it| is_joined(it) || (is_usual && is_paired(it))))
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let above = self.sheet.rows.len() - self.body.len();
        match self.header {
            _ if self.is_header_given => {}
            None if self.given.is_empty() => {
                warnings.push("There is no header, so each line is taken for a name.".to_owned());
            }
            None => warnings.push("There is no header, so the first row is a team too.".to_owned()),
            Some(header) if above > 1 && header.count_headings() == 1 => warnings.push(format!(
                "Row {} is taken for the header, so what is above it is left out.",
                header.number
            )),
            Some(_) => {}
        }
        let is_lost = |&it: &usize| !self.is_given(it) && self.cells(it).next().is_some();
        let unused = self.find(Column::Unused).filter(is_lost).map(|index| {
            let heading = self.heading(index);
            heading.map_or_else(|| letter(index), |it| format!("{it:.40}"))
        });
        let unused = Vec::from_iter(unused).join(", ");
        if !unused.is_empty() {
            warnings.push(format!("These columns are not used: {unused}."));
        }
        warnings
    }

    pub fn preview(&self) -> SheetPreview {
        let above = self.sheet.rows.len() - self.body.len();
        let columns = self.columns.iter().enumerate();
        SheetPreview {
            sheet: self.sheet.name.clone(),
            header_row: self.header.map_or(0, |it| it.number),
            columns: Vec::from_iter(columns.map(|(index, &holds)| ColumnPreview {
                letter: letter(index),
                heading: self.heading(index).map(|it| format!("{it:.100}")),
                holds,
            })),
            rows: Vec::from_iter(
                self.sheet
                    .rows
                    .iter()
                    .take(above.min(HEADER_ROWS) + SHOWN_ROWS)
                    .map(TableRow::shortened),
            ),
        }
    }
}
