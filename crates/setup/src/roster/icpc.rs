//! The ICPC's TSV files, and its accounts in any format.

use std::collections::{HashMap, HashSet};

use podium_contest::Role;
use serde::Deserialize;

use super::directory::{Directory, Group};
use super::row::{IdKind, RosterRow, parse_address, parse_id};
use super::table::TableRow;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct AccountRecord {
    #[serde(rename = "type")]
    kind: Option<String>,
    name: Option<String>,
    username: Option<String>,
    password: Option<String>,
    team_id: Option<String>,
    ip: Option<String>,
}

/// Reads a label line, and the rows below it.
pub fn read_rows(
    rows: &[TableRow],
    directory: &mut Directory,
    warnings: &mut Vec<String>,
) -> Result<Vec<RosterRow>, String> {
    let (label, rows) = (rows[0].cells[0].to_lowercase(), &rows[1..]);
    let is_unnamed = label == "file_version";
    let text = |row: &TableRow, column| row.cell(column).map(unescape);
    // An account's fourth column is its password, and a team's is its name.
    let is_account = |row: &TableRow| {
        role_of(&row.cells[0]).is_some()
            || (is_unnamed && row.cells.len() == 4 && !row.cells[0].contains(char::is_numeric))
    };
    if label == "accounts" || rows.iter().any(is_account) {
        let records = rows.iter().map(|row| {
            let record = AccountRecord {
                kind: Some(row.cells[0].clone()),
                name: text(row, 1),
                username: text(row, 2),
                // Passwords are not unescaped, so a backslash is part of the password.
                password: row.cell(3).map(str::to_owned),
                team_id: None,
                ip: text(row, 4),
            };
            (record, row.number)
        });
        return accounts(records.collect(), warnings);
    }
    if label == "groups" || (is_unnamed && rows.iter().all(|row| row.cells.len() == 2)) {
        for row in rows {
            let name = text(row, 1).ok_or_else(|| format!("row {} has no name", row.number))?;
            let group = Group {
                name,
                is_hidden: false,
            };
            directory.groups.insert(row.cells[0].clone(), group);
        }
        return Ok(Vec::new());
    }
    let teams = rows.iter().map(|row| {
        let nameless = || format!("row {} has no name in its fourth column", row.number);
        Ok(RosterRow {
            id: Some(parse_id(&row.cells[0], row.number)?),
            external_id: text(row, 1),
            groups: Vec::from_iter(text(row, 2)),
            name: Some(text(row, 3).ok_or_else(nameless)?),
            organization: text(row, 4),
            country: text(row, 6),
            ..RosterRow::at(row.number)
        })
    });
    teams.collect()
}

fn unescape(cell: &str) -> String {
    let parts = cell.split("\\\\").map(|it| {
        it.replace("\\t", "\t")
            .replace("\\n", "\n")
            .replace("\\r", "\r")
    });
    parts.collect::<Vec<_>>().join("\\")
}

/// `None` for an unknown kind of account, and `Some(None)` for a kind that Podium has no use for.
fn role_of(kind: &str) -> Option<Option<Role>> {
    match kind.to_lowercase().as_str() {
        "team" => Some(Some(Role::Team)),
        "judge" | "jury" => Some(Some(Role::Judge)),
        "admin" => Some(Some(Role::Admin)),
        "staff" | "balloon" => Some(Some(Role::Staff)),
        "analyst" | "coach" | "spectator" => Some(None),
        _ => None,
    }
}

pub fn accounts(
    records: Vec<(AccountRecord, usize)>,
    warnings: &mut Vec<String>,
) -> Result<Vec<RosterRow>, String> {
    let mut entrants = Vec::new();
    for (record, row) in records {
        let kind = record.kind.as_deref().unwrap_or("team");
        let unknown = || {
            format!(
                "row {row}: \"{kind:.40}\" is not a type of account; use team, judge, admin or staff"
            )
        };
        let Some(role) = role_of(kind).ok_or_else(unknown)? else {
            warnings.push(format!(
                "Row {row} is left out: Podium has no {kind} accounts."
            ));
            continue;
        };
        let username = record
            .username
            .ok_or_else(|| format!("row {row} has no username"))?;
        let (id, id_kind) = match record.team_id {
            Some(id) => (Some(id), IdKind::Certain),
            None => (team_number(&username), IdKind::FromUsername),
        };
        let id = id.filter(|_| role == Role::Team);
        entrants.push(RosterRow {
            role: Some(role).filter(|&role| role != Role::Team),
            id: id.map(|id| parse_id(&id, row)).transpose()?,
            id_kind,
            name: record.name,
            is_login: true,
            username: Some(username),
            password: record.password,
            seat_address: record.ip.map(|it| parse_address(&it, row)).transpose()?,
            ..RosterRow::at(row)
        });
    }
    // With `elm1` and `oak1`, the digits count within each school.
    let is_inferred = |row: &RosterRow| row.id_kind == IdKind::FromUsername;
    let numbers = Vec::from_iter(
        entrants
            .iter()
            .filter(|it| is_inferred(it))
            .flat_map(|it| &it.id),
    );
    if numbers.iter().collect::<HashSet<_>>().len() < numbers.len() {
        entrants
            .iter_mut()
            .filter(|it| is_inferred(it))
            .for_each(|it| it.id = None);
    }
    Ok(entrants)
}

/// Moves each login into the row of its team, if the roster has that too. A login with no team's id
/// finds the only team of its name.
pub fn join_logins(rows: Vec<RosterRow>, warnings: &mut Vec<String>) -> Vec<RosterRow> {
    let (logins, mut rows): (Vec<_>, Vec<_>) = rows.into_iter().partition(|it| it.is_login);
    let (mut by_id, mut by_name) = (HashMap::new(), HashMap::new());
    for (index, row) in rows.iter().enumerate() {
        by_id.extend(row.id.clone().map(|id| (id, index)));
        by_name
            .entry(row.name.clone())
            .and_modify(|it| *it = None)
            .or_insert(Some(index));
    }
    for login in logins {
        let found = match &login.id {
            Some(id) => by_id.get(id).copied(),
            None => by_name
                .get(&login.name)
                .copied()
                .flatten()
                .filter(|_| login.role.is_none()),
        };
        match found.map(|index| &mut rows[index]) {
            Some(team) if team.username.is_some() => warnings.push(format!(
                "The account on {} is left out: its team has the login {} already.",
                login.place,
                team.username.as_deref().unwrap_or_default()
            )),
            Some(team) => {
                team.username = login.username;
                team.password = login.password;
                team.seat_address = login.seat_address;
            }
            None => {
                by_id.extend(login.id.clone().map(|id| (id, rows.len())));
                rows.push(login);
            }
        }
    }
    rows
}

/// `team-007` is the account of team 7.
fn team_number(username: &str) -> Option<String> {
    let mut runs = username
        .split(|c: char| !c.is_ascii_digit())
        .filter(|it| !it.is_empty());
    let number: u64 = runs.next()?.parse().ok()?;
    runs.next().is_none().then(|| number.to_string())
}
