//! The ICPC's lists in JSON or YAML, as DOMjudge reads them: teams, groups, organizations and accounts.

use std::collections::{BTreeMap, BTreeSet};

use podium_rules::board::Ranking;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;

use super::directory::{Directory, Group, Organization};
use super::icpc::{self, AccountRecord};
use super::row::{RosterRow, parse_id};

/// The fields of a team that are read, or that say nothing that Podium shows.
const TEAM_FIELDS: &str = "id label name display_name icpc_id group_ids organization_id affiliation \
    nationality country hidden location room members public_description photo video backup key_log \
    tool_data desktop webcam audio";
/// The contest package's other lists, by a word of their files' names.
const OTHER_LISTS: &str = "problems problemset persons languages submissions judgements awards runs \
    clarifications commentary";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Teams,
    Groups,
    Organizations,
    Accounts,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Record {
    id: Option<String>,
    name: Option<String>,
    display_name: Option<String>,
    formal_name: Option<String>,
    icpc_id: Option<String>,
    group_ids: Option<Vec<String>>,
    organization_id: Option<String>,
    affiliation: Option<String>,
    nationality: Option<String>,
    country: Option<String>,
    hidden: Option<bool>,
    location: Option<Value>,
    room: Option<String>,
}

/// Whether the text is a list of records, and not a list of names with dashes or brackets.
pub fn is_list(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let first = lines.find(|it| !it.is_empty() && !it.starts_with('#') && *it != "---");
    let Some(rest) = first.and_then(|it| it.strip_prefix(['-', '['])) else {
        return false;
    };
    let rest = rest.trim_start();
    rest.is_empty() || rest.starts_with(['{', ']']) || is_setting(rest)
}

/// Whether the line is `key: value`.
pub fn is_setting(line: &str) -> bool {
    line.split_once(':').is_some_and(|(key, value)| {
        let is_plain =
            |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "_-\"'".contains(c);
        key.chars().all(is_plain) && (value.is_empty() || value.starts_with(' '))
    })
}

/// Ids and passwords are text, though JSON may write them as numbers.
fn numbers_to_text(value: &mut Value) {
    match value {
        Value::Number(number) => *value = Value::String(number.to_string()),
        Value::Array(items) => items.iter_mut().for_each(numbers_to_text),
        Value::Object(fields) => fields.values_mut().for_each(numbers_to_text),
        _ => {}
    }
}

fn parse<Item: DeserializeOwned>(text: &str) -> Result<Vec<Item>, String> {
    let items = match serde_json::from_str::<Value>(text) {
        Ok(mut value) => {
            numbers_to_text(&mut value);
            serde_json::from_value(value).map_err(|it| it.to_string())
        }
        Err(_) => serde_saphyr::from_str(text).map_err(|it| it.to_string()),
    };
    // The lines after the first quote the file, which may hold passwords.
    items.map_err(|it| {
        format!(
            "it is not a list of teams or accounts: {}",
            it.lines().next().unwrap_or_default()
        )
    })
}

/// A group and a team can have the same fields, so the file's name counts too.
fn kind_of(name: &str, fields: &BTreeSet<String>) -> Option<Kind> {
    let name = name.to_lowercase();
    let is_called = |words: &str| words.split_whitespace().any(|it| name.starts_with(it));
    let has = |names: &str| names.split(' ').any(|it| fields.contains(it));
    Some(match () {
        () if has("username") => Kind::Accounts,
        () if has("group_ids organization_id") || is_called("team") => Kind::Teams,
        () if is_called(OTHER_LISTS) || has("rgb color time_limit ordinal team_id team_ids") => {
            return None;
        }
        () if is_called("organi affiliation") || has("formal_name") => Kind::Organizations,
        () if is_called("group categor") || has("sortorder") => Kind::Groups,
        () => Kind::Teams,
    })
}

pub fn read(
    name: &str,
    text: &str,
    directory: &mut Directory,
    warnings: &mut Vec<String>,
) -> Result<Vec<RosterRow>, String> {
    let fields = parse::<BTreeMap<String, IgnoredAny>>(text)?;
    let fields = BTreeSet::from_iter(fields.into_iter().flat_map(BTreeMap::into_keys));
    let kind = kind_of(name, &fields)
        .ok_or("it is not a list of teams, groups, organizations or accounts")?;
    if kind == Kind::Accounts {
        return icpc::accounts(
            parse::<AccountRecord>(text)?.into_iter().zip(1..).collect(),
            warnings,
        );
    }
    let records = parse::<Record>(text)?.into_iter().zip(1..);
    if kind == Kind::Teams {
        let is_known = |field: &str| TEAM_FIELDS.split_whitespace().any(|it| it == field);
        let unused = Vec::from_iter(fields.into_iter().filter(|it| !is_known(it))).join(", ");
        if !unused.is_empty() {
            warnings.push(format!("These fields are not used: {unused:.200}."));
        }
        return records.map(|(record, row)| team(record, row)).collect();
    }
    for (record, row) in records {
        let name = filled(record.formal_name).or(filled(record.name));
        let (id, name) = record
            .id
            .zip(name)
            .ok_or_else(|| format!("row {row} needs an id and a name"))?;
        if kind == Kind::Groups {
            let is_hidden = record.hidden == Some(true);
            directory.groups.insert(id, Group { name, is_hidden });
        } else {
            let country = filled(record.country);
            directory
                .organizations
                .insert(id, Organization { name, country });
        }
    }
    Ok(Vec::new())
}

fn filled(text: Option<String>) -> Option<String> {
    Some(text?.trim().to_owned()).filter(|it| !it.is_empty())
}

fn team(record: Record, row: usize) -> Result<RosterRow, String> {
    let name = filled(record.display_name).or(filled(record.name));
    let location = record.location.as_ref();
    let location = location.and_then(|it| match it.get("description").unwrap_or(it) {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    });
    Ok(RosterRow {
        id: filled(record.id).map(|it| parse_id(&it, row)).transpose()?,
        name: Some(name.ok_or_else(|| format!("row {row} has no name"))?),
        has_references: record.affiliation.is_none(),
        organization: filled(record.affiliation).or(filled(record.organization_id)),
        groups: record.group_ids.unwrap_or_default(),
        ranking: (record.hidden == Some(true)).then_some(Ranking::Secret),
        location: filled(location).or(filled(record.room)),
        country: filled(record.country).or(filled(record.nationality)),
        external_id: filled(record.icpc_id),
        ..RosterRow::at(row)
    })
}
