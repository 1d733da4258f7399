//! A contest's teams and accounts.

use super::Description;
use super::settings::name;
use crate::error::ReadError;
use crate::package::Package;
use crate::settings::Setting;

/// For each kind of roster file in a contest package, the names that it may have, the best first.
const ICPC_FILES: [&str; 4] = [
    "teams.json teams.yaml teams.yml teams2.tsv teams.tsv teams.csv",
    "accounts.json accounts.yaml accounts.yml accounts.tsv",
    "groups.json groups.yaml groups.yml groups.tsv",
    "organizations.json organizations.yaml organizations.yml",
];

#[derive(Clone, Debug, PartialEq)]
pub enum RosterSource {
    /// The names and contents of files that make one roster.
    Files(Vec<(String, Vec<u8>)>),
    /// Contestants that are listed in the contest's own `file`.
    Entrants {
        file: String,
        entrants: Vec<Entrant>,
    },
}

/// A contestant with their account. A value that the contest does not state is empty.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Entrant {
    pub name: String,
    pub username: String,
    pub password: String,
    pub organization: String,
    /// Only the jury sees the contestant.
    pub is_hidden: bool,
    pub address: String,
}

impl RosterSource {
    pub(super) fn of(file: &str, entrants: Vec<Entrant>) -> Option<Self> {
        let file = file.to_owned();
        (!entrants.is_empty()).then_some(Self::Entrants { file, entrants })
    }
}

pub(super) fn text(setting: &Setting<'_>) -> Result<String, ReadError> {
    Ok(name(setting)?.unwrap_or_default())
}

/// Collects the roster's files of a contest package. Groups and organizations alone are no roster.
pub(super) fn read_icpc(folder: &Package, description: &mut Description) -> Result<(), ReadError> {
    let (present, mut files) = (folder.list(""), Vec::new());
    for (kind, names) in ICPC_FILES.iter().enumerate() {
        let named = |name| {
            present
                .iter()
                .find(|it| !it.is_dir && it.name.eq_ignore_ascii_case(name))
        };
        let Some(file) = names.split(' ').find_map(named) else {
            continue;
        };
        description.known.push(file.name.clone());
        let bytes = folder.bytes(&file.name)?;
        let is_empty = crate::text::decode(&bytes)
            .chars()
            .all(|it| it.is_whitespace() || "[]".contains(it));
        if !is_empty && (kind < 2 || !files.is_empty()) {
            files.push((file.name.clone(), bytes));
        }
    }
    description.roster = (!files.is_empty()).then_some(RosterSource::Files(files));
    Ok(())
}
