//! The ICPC's own files: `teams.tsv`, `accounts.tsv` and `accounts.yaml`.

use podium_contest::Role;
use serde::Deserialize;

use super::table::TableRow;
use super::{RosterRow, parse_address, parse_id};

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

/// Whether this is the line that opens one of the TSV files: a label and a version.
pub fn is_label(row: &TableRow) -> bool {
    let [label, version] = &row.cells[..] else {
        return false;
    };
    let labels = ["teams", "accounts", "file_version"];
    labels.contains(&label.to_lowercase().as_str()) && matches!(version.as_str(), "1" | "2")
}

/// Reads the rows below the label line.
pub fn read_rows(rows: &[TableRow], warnings: &mut Vec<String>) -> Result<Vec<RosterRow>, String> {
    let text = |row: &TableRow, column| row.cell(column).map(unescape);
    if rows.iter().any(|row| role_of(&row.cells[0]).is_some()) {
        let records = rows.iter().map(|row| {
            let record = AccountRecord {
                kind: row.cells[0].clone(),
                name: text(row, 1),
                username: text(row, 2),
                // Passwords are not unescaped, so a backslash is part of the password.
                password: row.cell(3).map(str::to_owned),
                team_id: None,
                ip: text(row, 4),
            };
            (record, row.number)
        });
        return accounts(records, warnings);
    }
    let teams = rows.iter().map(|row| {
        let nameless = || format!("row {} has no name in its fourth column", row.number);
        Ok(RosterRow {
            row: row.number,
            id: Some(parse_id(&row.cells[0], row.number)?),
            external_id: text(row, 1),
            groups: Vec::from_iter(text(row, 2)),
            name: Some(text(row, 3).ok_or_else(nameless)?),
            organization: text(row, 4),
            country: text(row, 6),
            ..RosterRow::default()
        })
    });
    teams.collect()
}

pub fn read_yaml(text: &str, warnings: &mut Vec<String>) -> Result<Vec<RosterRow>, String> {
    let records = serde_saphyr::from_str::<Vec<AccountRecord>>(text);
    let records = records.map_err(|error| format!("it is not a list of accounts: {error}"))?;
    accounts(records.into_iter().zip(1..), warnings)
}

pub fn is_yaml(text: &str) -> bool {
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

/// `None` for an unknown kind of account, and `Some(None)` for a kind that Podium has no use for.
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
) -> Result<Vec<RosterRow>, String> {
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
        entrants.push(RosterRow {
            row,
            role: Some(role).filter(|&role| role != Role::Team),
            id: id.map(|id| parse_id(&id, row)).transpose()?,
            name: record.name,
            is_name_default: true,
            username: Some(username),
            password: record.password,
            seat_address: record.ip.map(|it| parse_address(&it, row)).transpose()?,
            ..RosterRow::default()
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
