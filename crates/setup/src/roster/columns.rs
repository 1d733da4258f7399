//! A roster as people write it: sheets with a header, and a team on each row below.

use podium_rules::board::Ranking;
use unicode_normalization::UnicodeNormalization;

use super::headings::{Column, heading, is_total};
use super::layout::{Layout, Mapping, row_number};
use super::row::{IdKind, RosterRow, parse_address, parse_id};
use super::table::{Sheet, TableRow};

/// Sums and signatures are looked for in this many rows at the end.
const FOOTER_ROWS: usize = 5;
const FORMULA_ERRORS: [&str; 4] = ["#N/A", "#REF!", "#VALUE!", "#NAME?"];

pub fn read(
    sheets: &[Sheet],
    mapping: &Mapping,
    warnings: &mut Vec<String>,
) -> Result<Vec<RosterRow>, String> {
    let is_called = |sheet: &Sheet, name: &String| sheet.name.as_ref() == Some(name);
    let is_missing = |name: &&String| !sheets.iter().any(|it| is_called(it, name));
    if let Some(name) = mapping.sheets.iter().find(is_missing) {
        return Err(format!(
            "it has no visible sheet \"{name:.40}\" with text on it"
        ));
    }
    let is_chosen = |sheet: &Sheet| mapping.sheets.iter().any(|it| is_called(sheet, it));
    let read = sheets
        .iter()
        .filter(|it| mapping.sheets.is_empty() || is_chosen(it));
    let mut layouts = Vec::from_iter(read.map(|it| Layout::of(it, mapping)));
    // Beside a proper list, a sheet with no header holds instructions or a drop-down's choices.
    if layouts.iter().any(Layout::is_explicit) {
        for other in layouts.extract_if(.., |it| !it.is_explicit() && !is_chosen(it.sheet)) {
            let name = other.sheet.name.as_deref().unwrap_or_default();
            warnings.push(format!(
                "The sheet \"{name}\" is left out: it has no heading for names."
            ));
        }
    }
    // Sheets that are imported one at a time are still different classes.
    let are_several = layouts.len() > 1 || (!mapping.sheets.is_empty() && sheets.len() > 1);
    let mut entrants = Vec::new();
    for layout in &layouts {
        let sheet = layout.sheet.name.clone().filter(|_| are_several);
        let mut remarks = layout.warnings();
        let rows = layout
            .check()
            .and_then(|()| read_sheet(layout, &mut remarks));
        let on_sheet = |text: String| match &sheet {
            Some(name) => format!("Sheet \"{name}\": {text}"),
            None => text,
        };
        for mut row in rows.map_err(on_sheet)? {
            if !layout.columns.contains(&Column::Group) {
                row.groups.extend(sheet.clone());
            }
            row.place.part.clone_from(&sheet);
            entrants.push(row);
        }
        warnings.extend(remarks.into_iter().map(on_sheet));
    }
    Ok(entrants)
}

fn read_sheet(layout: &Layout, warnings: &mut Vec<String>) -> Result<Vec<RosterRow>, String> {
    let is_header = |row: &TableRow| layout.header.is_some_and(|it| it.cells == row.cells);
    let is_marked = |row: &&TableRow| row.cells.iter().any(|it| is_bullet(it));
    let has_bullets = layout.body.iter().filter(is_marked).count() == layout.body.len();
    let mut entrants = Vec::new();
    for (index, row) in layout.body.iter().enumerate() {
        if is_header(row) || is_spare(layout, row) {
            continue;
        }
        let first = row.cells.iter().find(|it| !it.is_empty());
        let first = first.map_or("", String::as_str);
        let is_lone = row.cells.iter().filter(|it| !it.is_empty()).count() == 1;
        let is_title = is_lone
            && layout.columns.len() > 1
            && layout.body.get(index + 1).is_some_and(is_header);
        // A pupil called Suma has more to her row than figures.
        let mut rest = row.cells.iter().filter(|it| !it.is_empty()).skip(1);
        let is_figures = rest.all(|it| it.split(' ').any(|it| row_number(it).is_some()));
        let is_footer = index + FOOTER_ROWS >= layout.body.len();
        let is_sum = is_footer && is_total(first) && is_figures;
        // Such as `Teacher: Ms Feld`, below an empty row.
        let is_apart = index > 0 && layout.body[index - 1].number + 1 < row.number;
        let is_signature = is_footer
            && is_apart
            && is_lone
            && layout.columns.len() > 1
            && first.contains([':', '：']);
        let mut numbers = cells(layout, row, Column::Number);
        let is_remark =
            numbers.any(|it| !it.contains(char::is_numeric) && it.chars().count() > 1 || is_lone);
        if is_title || is_sum || is_signature || is_remark {
            warnings.push(format!(
                "Row {} (\"{first:.40}\") is left out: it does not look like a team.",
                row.number
            ));
            continue;
        }
        let is_text = layout.sheet.name.is_none();
        let is_stray = |it: usize| layout.heading(it).is_none() && !layout.is_given(it);
        let last = row.cells.len() - 1;
        if is_text && layout.header.is_some_and(|it| it.cells.len() <= last) && is_stray(last) {
            return Err(format!(
                "row {} has more cells than the header; put quotes around a name that holds a separator",
                row.number
            ));
        }
        let mut entrant = entrant(layout, row)?;
        if let Some(name) = entrant
            .name
            .as_mut()
            .filter(|it| has_bullets && is_bullet(it))
        {
            *name = name.split_once(' ').unwrap_or_default().1.trim().to_owned();
        }
        entrants.push(entrant);
    }
    Ok(entrants)
}

/// An item of a list from a word processor: `- Ada`, or `1. Ada`.
fn is_bullet(text: &str) -> bool {
    text.split_once(' ').is_some_and(|(mark, _)| {
        ["-", "*", "•"].contains(&mark)
            || (mark.ends_with(['.', ')']) && row_number(mark).is_some())
    })
}

/// A row of a form that has been numbered, and perhaps given its class, but not filled in.
fn is_spare(layout: &Layout, row: &TableRow) -> bool {
    let is_numbered = cells(layout, row, Column::Number).any(|it| row_number(it).is_some());
    let mut cells = row.cells.iter().zip(&layout.columns);
    is_numbered
        && cells.all(|(cell, column)| {
            use Column::{Group, Location, Number, Organization, Shift, Unused};
            cell.is_empty()
                || matches!(
                    column,
                    Group | Location | Number | Organization | Shift | Unused
                )
        })
}

fn cells<'a>(layout: &Layout, row: &'a TableRow, column: Column) -> impl Iterator<Item = &'a str> {
    layout.find(column).filter_map(|index| row.cell(index))
}

/// The team's name, or else the person's, with each of its parts once.
fn name(layout: &Layout, row: &TableRow) -> Option<String> {
    let text = |column| Vec::from_iter(cells(layout, row, column)).join(" ");
    let whole = [Column::TeamName, Column::FullName, Column::Name].map(text);
    let [team, full, bare] = &whole;
    if !team.is_empty() {
        return Some(team.clone());
    }
    let name = if full.is_empty() { bare } else { full };
    let words = |text: &str| Vec::from_iter(text.split([' ', ',']).map(str::to_lowercase));
    let missing = |column| {
        let part = text(column);
        let is_within = match full.is_empty() {
            true => {
                part.len() < name.len() && words(&part).iter().all(|it| words(name).contains(it))
            }
            false => name.to_lowercase().contains(&part.to_lowercase()),
        };
        if is_within { String::new() } else { part }
    };
    let [first, middle, last] =
        [Column::FirstName, Column::MiddleName, Column::LastName].map(missing);
    let join = |parts: &[&String], between: &str| {
        Vec::from_iter(
            parts
                .iter()
                .map(|it| it.as_str())
                .filter(|it| !it.is_empty()),
        )
        .join(between)
    };
    let surname = layout.find(Column::LastName).next();
    let family_first = surname.and_then(|it| heading(layout.heading(it)?)?.family_name_first);
    let joined = match family_first {
        // A name in Latin letters needs its spaces in any language.
        Some(between) if !last.is_ascii() => join(&[&last, &middle, &first, name], &between),
        Some(_) => join(&[&last, &middle, &first, name], " "),
        None if first.is_empty() => join(&[name, &middle, &last], " "),
        None => join(&[&first, &middle, name, &last], " "),
    };
    Some(joined).filter(|it| !it.is_empty())
}

/// Where two columns hold bare numbers, each takes its heading: year 1, class 2 is not year 2,
/// class 1.
fn groups(layout: &Layout, row: &TableRow) -> Vec<String> {
    let is_number = |cell: &str| row_number(cell).is_some();
    let numbers = cells(layout, row, Column::Group).filter(|it| is_number(it));
    let (are_alike, mut groups) = (numbers.count() > 1, Vec::new());
    for index in layout.find(Column::Group) {
        let cell = row.cell(index).unwrap_or_default();
        match layout
            .heading(index)
            .filter(|_| are_alike && is_number(cell))
        {
            Some(heading) => groups.push(format!("{heading:.40} {cell}")),
            None => groups.extend(cell.split([';', ',']).map(|it| it.trim().to_owned())),
        }
    }
    groups.retain(|it| !it.is_empty());
    groups
}

fn entrant(layout: &Layout, row: &TableRow) -> Result<RosterRow, String> {
    let cell = |column| cells(layout, row, column).next();
    let text = |column| cell(column).map(str::to_owned);
    let ranking = cell(Column::Ranking).map(|word| match word.to_lowercase().as_str() {
        "ranked" => Ok(Ranking::Ranked),
        "unranked" => Ok(Ranking::Unranked),
        "secret" => Ok(Ranking::Secret),
        _ => Err(format!(
            "row {}: the ranking must be ranked, unranked or secret",
            row.number
        )),
    });
    let is_given = layout.find(Column::Id).any(|it| layout.is_given(it));
    let (id, id_kind) = match text(Column::Id) {
        Some(id) if is_given => (Some(id), IdKind::Certain),
        Some(id) => (Some(id), IdKind::Headed),
        None => {
            let number = cell(Column::Number).and_then(row_number);
            (number.map(|it| it.to_string()), IdKind::RowNumber)
        }
    };
    let location = Vec::from_iter(cells(layout, row, Column::Location)).join(" ");
    let name = name(layout, row).ok_or_else(|| format!("row {} has no name", row.number))?;
    if FORMULA_ERRORS.iter().any(|it| name.contains(it)) {
        return Err(format!(
            "row {} has a formula's error in place of a name",
            row.number
        ));
    }
    Ok(RosterRow {
        id: id.map(|it| parse_id(&it, row.number)).transpose()?,
        id_kind,
        // A cell can hold line breaks, and a name cannot.
        name: Some(name.replace(['\n', '\u{a0}'], " ").nfc().collect()),
        username: text(Column::Username),
        password: text(Column::Password),
        organization: text(Column::Organization),
        groups: groups(layout, row),
        ranking: ranking.transpose()?,
        location: Some(location).filter(|it| !it.is_empty()),
        country: text(Column::Country),
        external_id: text(Column::ExternalId),
        seat_address: cell(Column::Ip)
            .map(|it| parse_address(it, row.number))
            .transpose()?,
        shift: text(Column::Shift),
        ..RosterRow::at(row.number)
    })
}
