//! A roster as people write it: a header row, and a team on each row below.

use std::collections::HashMap;

use podium_rules::board::Ranking;

use super::table::{HEADER_ROWS, Row};
use super::{Entrant, parse_address, parse_id};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Column {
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

/// In lower case, without blanks, hyphens, dots and underscores.
const HEADINGS: [(Column, &str); 14] = [
    (
        Column::Id,
        "id teamid studentid number teamnumber no nr número numero",
    ),
    (Column::TeamName, "team teamname equipo nombredelequipo"),
    (
        Column::Name,
        "name names fullname displayname student studentname contestant participant nombre alumno estudiante",
    ),
    (Column::FirstName, "firstname givenname forename"),
    (
        Column::LastName,
        "lastname surname familyname apellido apellidos",
    ),
    (Column::Username, "username user login usuario"),
    (Column::Password, "password pass contraseña clave"),
    (
        Column::Organization,
        "organization organisation institution affiliation school university escuela universidad institución",
    ),
    (
        Column::Groups,
        "group groups category division class grupo clase categoría",
    ),
    (Column::Ranking, "ranking"),
    (Column::Location, "location seat room desk aula asiento"),
    (Column::Country, "country país pais"),
    (Column::ExternalId, "externalid icpcid"),
    (Column::Address, "ip ipaddress seataddress"),
];

const NAMES: [Column; 4] = [
    Column::TeamName,
    Column::Name,
    Column::FirstName,
    Column::LastName,
];

fn column_of(heading: &str) -> Option<Column> {
    let is_filler = |c: char| c.is_whitespace() || "-_.:*\"".contains(c);
    let heading = heading.to_lowercase().replace(is_filler, "");
    let found = HEADINGS
        .iter()
        .find(|(_, words)| words.split(' ').any(|word| word == heading));
    found.map(|(column, _)| *column)
}

/// How many of a row's cells are headings.
pub fn header_strength(row: &Row) -> usize {
    row.cells.iter().filter_map(|cell| column_of(cell)).count()
}

pub fn read(rows: &[Row], warnings: &mut Vec<String>) -> Result<Vec<Entrant>, String> {
    let top = rows.iter().enumerate().take(HEADER_ROWS).rev();
    let header = top.max_by_key(|(_, row)| header_strength(row));
    let Some((position, header)) = header.filter(|(_, row)| header_strength(row) > 0) else {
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
fn names_only(rows: &[Row]) -> Result<Vec<Entrant>, String> {
    let has_columns =
        |row: &Row| row.cells.len() > 1 || row.cells[0].matches([',', ';']).count() > 1;
    if rows.iter().any(has_columns) {
        return Err(
            "it has no header; put one above the teams, such as id, name, username, password"
                .to_owned(),
        );
    }
    rows.iter()
        .map(|row| entrant(row, &HashMap::from([(Column::Name, 0)])))
        .collect()
}

fn entrant(row: &Row, columns: &HashMap<Column, usize>) -> Result<Entrant, String> {
    let cell = |column| row.cell(*columns.get(&column)?);
    let text = |column| cell(column).map(str::to_owned);
    let personal = [
        cell(Column::Name).or(cell(Column::FirstName)),
        cell(Column::LastName),
    ];
    let personal = personal.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let name = text(Column::TeamName)
        .or(Some(personal))
        .filter(|it| !it.is_empty());
    let groups = cell(Column::Groups)
        .into_iter()
        .flat_map(|it| it.split([';', ',']));
    let ranking = cell(Column::Ranking).map(|word| match word.to_lowercase().as_str() {
        "ranked" => Ok(Ranking::Ranked),
        "unranked" => Ok(Ranking::Unranked),
        "secret" => Ok(Ranking::Secret),
        _ => Err(format!(
            "row {}: the ranking must be ranked, unranked or secret",
            row.number
        )),
    });
    Ok(Entrant {
        row: row.number,
        id: cell(Column::Id)
            .map(|it| parse_id(it, row.number))
            .transpose()?,
        name: Some(name.ok_or_else(|| format!("row {} has no name", row.number))?),
        username: text(Column::Username),
        password: text(Column::Password),
        organization: text(Column::Organization),
        groups: groups
            .map(str::trim)
            .filter(|it| !it.is_empty())
            .map(str::to_owned)
            .collect(),
        ranking: ranking.transpose()?,
        location: text(Column::Location),
        country: text(Column::Country),
        external_id: text(Column::ExternalId),
        seat_address: cell(Column::Address)
            .map(|it| parse_address(it, row.number))
            .transpose()?,
        ..Entrant::default()
    })
}
