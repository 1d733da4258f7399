//! Rosters. A file becomes a `table` of text, its rows become `RosterRow`s, and a [`Plan`] says
//! what importing them would do to the event.

mod columns;
mod icpc;
mod plan;
mod table;

use std::fs::File;
use std::io::Read;
use std::net::IpAddr;
use std::path::Path;

use bytesize::ByteSize;
use podium_contest::{Code, Refusal, Role, State};
use podium_formats::text;
use podium_rules::TeamId;
use podium_rules::board::Ranking;

pub use plan::{Plan, PlannedAccount};

pub const MAX_SIZE: ByteSize = ByteSize::mib(8);
const MAX_ROWS: usize = 20_000;

/// What a roster says, before it is matched with the event's teams.
#[derive(Debug)]
pub struct Roster {
    /// The file's name, for messages.
    source: String,
    entrants: Vec<RosterRow>,
    warnings: Vec<String>,
}

/// One row. A missing value is generated for a new team, and left unchanged for an existing one.
#[derive(Clone, Debug, Default, PartialEq)]
struct RosterRow {
    /// The row's number in the spreadsheet.
    row: usize,
    /// Set for a jury account, and unset for a team.
    role: Option<Role>,
    id: Option<TeamId>,
    name: Option<String>,
    /// `name` is only a default, and does not replace an existing team's name.
    is_name_default: bool,
    username: Option<String>,
    password: Option<String>,
    organization: Option<String>,
    groups: Vec<String>,
    ranking: Option<Ranking>,
    location: Option<String>,
    country: Option<String>,
    external_id: Option<String>,
    seat_address: Option<IpAddr>,
}

impl Roster {
    pub fn open(path: &Path) -> Result<Self, Refusal> {
        let mut bytes = Vec::new();
        let read =
            File::open(path).and_then(|it| it.take(MAX_SIZE.as_u64() + 1).read_to_end(&mut bytes));
        read.map_err(|cause| {
            Refusal::invalid(format!("Cannot read {}: {cause}.", path.display()))
        })?;
        Self::read(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            &bytes,
        )
    }

    /// The format is detected from the content, not from the name.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self, Refusal> {
        let source = format!("{name:.100}");
        if bytes.len() as u64 > MAX_SIZE.as_u64() {
            return Err(Refusal::new(
                Code::TooLarge,
                format!("{source} is over the limit of {MAX_SIZE} for a roster."),
            ));
        }
        let mut warnings = Vec::new();
        let entrants =
            read_rows_of(bytes, &mut warnings).and_then(|entrants| match entrants.len() {
                0 => Err("it lists no teams".to_owned()),
                1..=MAX_ROWS => Ok(entrants),
                _ => Err("it can list at most 20000 teams".to_owned()),
            });
        let entrants = entrants.map_err(|fault| Refusal::invalid(format!("{source}: {fault}.")))?;
        Ok(Self {
            source,
            entrants,
            warnings,
        })
    }

    /// Teams that the event has already, to enter them in a contest with the logins that they have.
    pub fn existing(state: &State, teams: Vec<TeamId>) -> Result<Self, Refusal> {
        if teams.is_empty() {
            return Err(Refusal::invalid("Choose at least one team."));
        }
        let entrants = teams.into_iter().zip(1..).map(|(id, row)| {
            state.team(&id)?;
            Ok(RosterRow {
                row,
                id: Some(id),
                ..RosterRow::default()
            })
        });
        Ok(Self {
            source: "The chosen teams".to_owned(),
            entrants: entrants.collect::<Result<_, Refusal>>()?,
            warnings: Vec::new(),
        })
    }

    /// New teams, named by their numbers.
    pub fn numbered(count: usize) -> Result<Self, Refusal> {
        if !(1..=MAX_ROWS).contains(&count) {
            return Err(Refusal::invalid("Make from 1 to 20000 teams."));
        }
        Ok(Self {
            source: "The new teams".to_owned(),
            entrants: (1..=count)
                .map(|row| RosterRow {
                    row,
                    ..RosterRow::default()
                })
                .collect(),
            warnings: Vec::new(),
        })
    }
}

/// The error is a clause for a message, and names the row.
fn read_rows_of(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Vec<RosterRow>, String> {
    let rows = if table::is_workbook(bytes) {
        table::of_workbook(bytes)?
    } else {
        let text = text_in(bytes)?;
        if icpc::is_yaml(&text) {
            return icpc::read_yaml(&text, warnings);
        }
        table::of_text(&text, |row| {
            columns::count_headings(row) + usize::from(icpc::is_label(row))
        })?
    };
    let mut preamble = rows
        .iter()
        .take(table::HEADER_ROWS)
        .take_while(|row| columns::count_headings(row) == 0);
    match preamble.position(icpc::is_label) {
        Some(label) => icpc::read_rows(&rows[label + 1..], warnings),
        None => columns::read(&rows, warnings),
    }
}

/// Decodes the text. Markdown code fences, as around rows copied from a chat, become empty lines.
fn text_in(bytes: &[u8]) -> Result<String, String> {
    let text = text::decode(bytes);
    if text.contains('\0') {
        return Err("it is neither text nor a spreadsheet; save it as CSV or xlsx".to_owned());
    }
    if let Some(index) = text
        .lines()
        .position(|line| line.contains(char::REPLACEMENT_CHARACTER))
    {
        return Err(format!(
            "line {} has a damaged letter; type it again and save the file as UTF-8",
            index + 1
        ));
    }
    let lines = text
        .split('\n')
        .map(|line| if line.starts_with("```") { "" } else { line });
    Ok(lines.collect::<Vec<_>>().join("\n"))
}

fn parse_id(text: &str, row: usize) -> Result<TeamId, String> {
    text.parse().map_err(|error| format!("row {row}: {error}"))
}

fn parse_address(text: &str, row: usize) -> Result<IpAddr, String> {
    text.parse()
        .map_err(|_| format!("row {row}: \"{text:.50}\" is not an IP address"))
}
