//! Rosters. A `file` becomes sheets of text or the ICPC's records, those become `row`s, and a
//! [`Plan`] says what importing them would do to the event.

mod cells;
mod columns;
mod decode;
mod directory;
mod file;
mod headings;
mod icpc;
mod layout;
mod matching;
mod ods;
mod plan;
mod records;
mod row;
mod table;
mod workbook;

use std::path::Path;

use podium_contest::{Refusal, State};
use podium_rules::TeamId;

use directory::Directory;
pub use file::{MAX_SIZE, RosterFile};
pub use headings::Column;
pub use layout::{ColumnPreview, GivenLayout, Mapping, SheetPreview};
pub(crate) use matching::name_key;
pub use plan::{Plan, PlannedAccount};
use row::RosterRow;
pub use table::TableRow;

const MAX_ROWS: usize = 20_000;
const MAX_FILES: usize = 20;

/// What a roster says, before it is matched with the event's teams.
#[derive(Debug, Default)]
pub struct Roster {
    /// The files' names, for messages.
    source: String,
    entrants: Vec<RosterRow>,
    directory: Directory,
    warnings: Vec<String>,
}

pub fn check_file_count(count: usize) -> Result<(), Refusal> {
    match count {
        1..=MAX_FILES => Ok(()),
        _ => Err(Refusal::invalid(format!(
            "Import from 1 to {MAX_FILES} rosters at a time."
        ))),
    }
}

impl Roster {
    pub fn open(path: &Path) -> Result<Self, Refusal> {
        Self::of(&RosterFile::open_all(&[path])?, &Mapping::default())
    }

    pub fn read(name: &str, bytes: &[u8]) -> Result<Self, Refusal> {
        Self::of(&[RosterFile::read(name, bytes)?], &Mapping::default())
    }

    /// One roster from files in any order. The ICPC's teams get the names of their groups and
    /// organizations, and their logins.
    pub fn of(files: &[RosterFile], mapping: &Mapping) -> Result<Self, Refusal> {
        let names = Vec::from_iter(files.iter().map(|it| it.name.as_str()));
        let mut roster = Self::named(&names.join(", "), Vec::new());
        for file in files {
            let mut warnings = Vec::new();
            let mut rows = file.rows(mapping, &mut roster.directory, &mut warnings)?;
            if files.len() > 1 {
                for row in &mut rows {
                    let sheet = row.place.part.take().map(|it| format!("{it} in "));
                    row.place.part = Some(sheet.unwrap_or_default() + &file.name);
                }
                warnings
                    .iter_mut()
                    .for_each(|it| *it = format!("{}: {it}", file.name));
            }
            roster.entrants.append(&mut rows);
            roster.warnings.append(&mut warnings);
        }
        roster
            .warnings
            .extend(roster.directory.warnings(&roster.entrants));
        for row in &mut roster.entrants {
            roster.directory.resolve(row);
        }
        roster.entrants = icpc::join_logins(roster.entrants, &mut roster.warnings);
        let fault = match roster.entrants.len() {
            0 if roster.directory.is_empty() => "it lists no teams",
            0..=MAX_ROWS => return Ok(roster),
            _ => "it can list at most 20000 teams",
        };
        Err(file::refusal(&roster.source, fault))
    }

    fn named(source: &str, entrants: Vec<RosterRow>) -> Self {
        Self {
            source: source.to_owned(),
            entrants,
            ..Self::default()
        }
    }

    /// Teams that the event has already, to enter them in a contest with the logins that they have.
    pub fn existing(state: &State, teams: Vec<TeamId>) -> Result<Self, Refusal> {
        if teams.is_empty() {
            return Err(Refusal::invalid("Choose at least one team."));
        }
        let entrants = teams.into_iter().zip(1..).map(|(id, row)| {
            state.team(&id)?;
            Ok(RosterRow {
                id: Some(id),
                ..RosterRow::at(row)
            })
        });
        let entrants = entrants.collect::<Result<_, Refusal>>()?;
        Ok(Self::named("The chosen teams", entrants))
    }

    /// New teams, named by their numbers.
    pub fn numbered(count: usize) -> Result<Self, Refusal> {
        if !(1..=MAX_ROWS).contains(&count) {
            return Err(Refusal::invalid("Make from 1 to 20000 teams."));
        }
        let entrants = (1..=count).map(RosterRow::at).collect();
        Ok(Self::named("The new teams", entrants))
    }
}
