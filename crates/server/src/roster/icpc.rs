//! The ICPC's own files: `teams.tsv`, `accounts.tsv` and `accounts.yaml`.

use podium_store::Role;
use serde::Deserialize;

use super::{Entrant, parse_address, parse_id};

#[derive(Default, Deserialize)]
#[serde(default)]
struct AccountRecord {
    #[serde(rename = "type")]
    kind: String,
    name: Option<String>,
    username: Option<String>,
    password: Option<String>,
    team_id: Option<String>,
    ip: Option<String>,
}

/// Nothing, unless the text is one of these files.
pub fn read(text: &str, warnings: &mut Vec<String>) -> Option<Result<Vec<Entrant>, String>> {
    let numbered = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    let mut lines = numbered
        .map(|(line, row)| (line.split('\t').map(str::trim).collect::<Vec<_>>(), row))
        .peekable();
    if is_yaml(text) {
        let records = serde_saphyr::from_str::<Vec<AccountRecord>>(text);
        let records = records.map_err(|error| format!("it is not a list of accounts: {error}"));
        return Some(records.and_then(|records| accounts(records.into_iter().zip(1..), warnings)));
    }
    let (label, _) = lines.next()?;
    label.get(1)?.parse::<u8>().ok()?;
    let is_of_accounts = match label[0].to_lowercase().as_str() {
        "teams" => false,
        "accounts" => true,
        "file_version" => lines
            .peek()
            .is_some_and(|(cells, _)| role_of(cells[0]).is_some()),
        _ => return None,
    };
    let cell = |cells: &[&str], index: usize| {
        cells
            .get(index)
            .filter(|it| !it.is_empty())
            .map(|it| unescape(it))
    };
    if is_of_accounts {
        let records = lines.map(|(cells, row)| {
            let record = AccountRecord {
                kind: cells[0].to_owned(),
                name: cell(&cells, 1),
                username: cell(&cells, 2),
                // A password is taken as it stands, backslashes too.
                password: cells
                    .get(3)
                    .filter(|it| !it.is_empty())
                    .map(|&it| it.to_owned()),
                team_id: None,
                ip: cell(&cells, 4),
            };
            (record, row)
        });
        return Some(accounts(records, warnings));
    }
    let teams = lines.map(|(cells, row)| {
        Ok(Entrant {
            row,
            id: Some(parse_id(cells[0], row)?),
            external_id: cell(&cells, 1),
            groups: Vec::from_iter(cell(&cells, 2)),
            name: Some(
                cell(&cells, 3)
                    .ok_or_else(|| format!("row {row} has no name in its fourth column"))?,
            ),
            organization: cell(&cells, 4),
            country: cell(&cells, 6),
            ..Entrant::default()
        })
    });
    Some(teams.collect())
}

fn is_yaml(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let first = lines.find(|it| !it.is_empty() && !it.starts_with('#') && *it != "---");
    first.is_some_and(|it| it.starts_with(['-', '['])) && text.contains("username")
}

fn unescape(cell: &str) -> String {
    let parts = cell.split("\\\\").map(|it| {
        it.replace("\\t", "\t")
            .replace("\\n", "\n")
            .replace("\\r", "\r")
    });
    parts.collect::<Vec<_>>().join("\\")
}

/// The inner value is unset for kinds of account that Podium has no use for.
fn role_of(kind: &str) -> Option<Option<Role>> {
    match kind.to_lowercase().as_str() {
        "team" => Some(Some(Role::Team)),
        "judge" | "jury" => Some(Some(Role::Judge)),
        "admin" => Some(Some(Role::Admin)),
        "staff" | "balloon" => Some(Some(Role::Staff)),
        "analyst" | "coach" => Some(None),
        _ => None,
    }
}

fn accounts(
    records: impl Iterator<Item = (AccountRecord, usize)>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Entrant>, String> {
    let mut entrants = Vec::new();
    for (record, row) in records {
        let unknown = || {
            format!(
                "row {row}: \"{:.40}\" is not a type of account; use team, judge, admin or staff",
                record.kind
            )
        };
        let Some(role) = role_of(&record.kind).ok_or_else(unknown)? else {
            warnings.push(format!(
                "Row {row} is left out: Podium has no {} accounts.",
                record.kind
            ));
            continue;
        };
        let username = record
            .username
            .ok_or_else(|| format!("row {row} has no username"))?;
        let id = record
            .team_id
            .or_else(|| team_number(&username))
            .filter(|_| role == Role::Team);
        entrants.push(Entrant {
            row,
            role: Some(role).filter(|&role| role != Role::Team),
            id: id.map(|id| parse_id(&id, row)).transpose()?,
            name: record.name,
            is_name_weak: true,
            username: Some(username),
            password: record.password,
            seat_address: record.ip.map(|it| parse_address(&it, row)).transpose()?,
            ..Entrant::default()
        });
    }
    Ok(entrants)
}

/// `team-007` is the account of team 7.
fn team_number(username: &str) -> Option<String> {
    let mut runs = username
        .split(|c: char| !c.is_ascii_digit())
        .filter(|it| !it.is_empty());
    let number: u64 = runs.next()?.parse().ok()?;
    runs.next().is_none().then(|| number.to_string())
}
