//! A roster as people write it: a header row, and a team on each row below.

use std::collections::HashMap;

use podium_rules::board::Ranking;

use super::table::{HEADER_ROWS, TableRow};
use super::{RosterRow, parse_address, parse_id};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum RosterColumn {
    Id,
    TeamName,
    Name,
    FirstName,
    LastName,
    Username,
    Password,
    Organization,
    Groups,
    Ranking,
    Location,
    Country,
    ExternalId,
    Address,
}

/// The headings that name each column, in lower case and without spaces, hyphens, dots and
/// underscores.
const HEADINGS: [(RosterColumn, &str); 14] = [
    (
        RosterColumn::Id,
        "id teamid studentid number teamnumber no nr número numero",
    ),
    (
        RosterColumn::TeamName,
        "team teamname equipo nombredelequipo",
    ),
    (
        RosterColumn::Name,
        "name names fullname displayname student studentname contestant participant nombre alumno estudiante",
    ),
    (RosterColumn::FirstName, "firstname givenname forename"),
    (
        RosterColumn::LastName,
        "lastname surname familyname apellido apellidos",
    ),
    (RosterColumn::Username, "username user login usuario"),
    (RosterColumn::Password, "password pass contraseña clave"),
    (
        RosterColumn::Organization,
        "organization organisation institution affiliation school university escuela universidad institución",
    ),
    (
        RosterColumn::Groups,
        "group groups category division class grupo clase categoría",
    ),
    (RosterColumn::Ranking, "ranking"),
    (
        RosterColumn::Location,
        "location seat room desk aula asiento",
    ),
    (RosterColumn::Country, "country país pais"),
    (RosterColumn::ExternalId, "externalid icpcid"),
    (RosterColumn::Address, "ip ipaddress seataddress"),
];

const NAMES: [RosterColumn; 4] = [
    RosterColumn::TeamName,
    RosterColumn::Name,
    RosterColumn::FirstName,
    RosterColumn::LastName,
];

fn column_of(heading: &str) -> Option<RosterColumn> {
    let is_filler = |c: char| c.is_whitespace() || "-_.:*\"".contains(c);
    let heading = heading.to_lowercase().replace(is_filler, "");
    let found = HEADINGS
        .iter()
        .find(|(_, words)| words.split(' ').any(|word| word == heading));
    found.map(|(column, _)| *column)
}

/// How many of a row's cells are headings.
pub fn count_headings(row: &TableRow) -> usize {
    row.cells.iter().filter_map(|cell| column_of(cell)).count()
}

pub fn read(rows: &[TableRow], warnings: &mut Vec<String>) -> Result<Vec<RosterRow>, String> {
    let top = rows.iter().enumerate().take(HEADER_ROWS).rev();
    let header = top.max_by_key(|(_, row)| count_headings(row));
    let Some((position, header)) = header.filter(|(_, row)| count_headings(row) > 0) else {
        warnings.push("There is no header, so each line is taken for a name.".to_owned());
        return names_only(rows);
    };
    let mut columns = HashMap::new();
    let mut unused = Vec::new();
    for (index, heading) in header
        .cells
        .iter()
        .enumerate()
        .filter(|(_, it)| !it.is_empty())
    {
        match column_of(heading) {
            Some(column) if columns.insert(column, index).is_some() => {
                return Err(format!(
                    "row {} has two columns for \"{heading}\"; remove one",
                    header.number
                ));
            }
            Some(_) => {}
            None => unused.push(format!("{heading:.40}")),
        }
    }
    if !NAMES.iter().any(|column| columns.contains_key(column)) {
        return Err(format!(
            "the header on row {} has no column called \"name\"; add one",
            header.number
        ));
    }
    if !unused.is_empty() {
        warnings.push(format!(
            "These columns are not used: {}.",
            unused.join(", ")
        ));
    }
    let below = rows[position + 1..]
        .iter()
        .filter(|row| row.cells != header.cells);
    let entrants = below.map(|row| match row.cells.len() > header.cells.len() {
        true => Err(format!("row {} has more cells than the header; put quotes around a name that holds a separator", row.number)),
        false => entrant(row, &columns),
    });
    entrants.collect()
}

/// With no header, a single column is taken for the names.
fn names_only(rows: &[TableRow]) -> Result<Vec<RosterRow>, String> {
    let has_columns =
        |row: &TableRow| row.cells.len() > 1 || row.cells[0].matches([',', ';']).count() > 1;
    if rows.iter().any(has_columns) {
        return Err(
            "it has no header; put one above the teams, such as id, name, username, password"
                .to_owned(),
        );
    }
    rows.iter()
        .map(|row| entrant(row, &HashMap::from([(RosterColumn::Name, 0)])))
        .collect()
}

fn entrant(row: &TableRow, columns: &HashMap<RosterColumn, usize>) -> Result<RosterRow, String> {
    let cell = |column| row.cell(*columns.get(&column)?);
    let text = |column| cell(column).map(str::to_owned);
    let personal = [
        cell(RosterColumn::Name).or(cell(RosterColumn::FirstName)),
        cell(RosterColumn::LastName),
    ];
    let personal = personal.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let name = text(RosterColumn::TeamName)
        .or(Some(personal))
        .filter(|it| !it.is_empty());
    let groups = cell(RosterColumn::Groups)
        .into_iter()
        .flat_map(|it| it.split([';', ',']));
    let ranking = cell(RosterColumn::Ranking).map(|word| match word.to_lowercase().as_str() {
        "ranked" => Ok(Ranking::Ranked),
        "unranked" => Ok(Ranking::Unranked),
        "secret" => Ok(Ranking::Secret),
        _ => Err(format!(
            "row {}: the ranking must be ranked, unranked or secret",
            row.number
        )),
    });
    Ok(RosterRow {
        row: row.number,
        id: cell(RosterColumn::Id)
            .map(|it| parse_id(it, row.number))
            .transpose()?,
        name: Some(name.ok_or_else(|| format!("row {} has no name", row.number))?),
        username: text(RosterColumn::Username),
        password: text(RosterColumn::Password),
        organization: text(RosterColumn::Organization),
        groups: groups
            .map(str::trim)
            .filter(|it| !it.is_empty())
            .map(str::to_owned)
            .collect(),
        ranking: ranking.transpose()?,
        location: text(RosterColumn::Location),
        country: text(RosterColumn::Country),
        external_id: text(RosterColumn::ExternalId),
        seat_address: cell(RosterColumn::Address)
            .map(|it| parse_address(it, row.number))
            .transpose()?,
        ..RosterRow::default()
    })
}
