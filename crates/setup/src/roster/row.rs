//! One team or account, as any kind of roster gives it.

use std::fmt;
use std::net::IpAddr;

use podium_contest::Role;
use podium_rules::TeamId;
use podium_rules::board::Ranking;

/// A missing value is generated for a new team, and left unchanged for an existing one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RosterRow {
    pub place: Place,
    /// Set for a jury account, and unset for a team.
    pub role: Option<Role>,
    pub id: Option<TeamId>,
    pub id_kind: IdKind,
    pub name: Option<String>,
    /// The row is a login. Its `name` is only a default, and does not replace a team's name.
    pub is_login: bool,
    pub username: Option<String>,
    pub password: Option<String>,
    pub organization: Option<String>,
    pub groups: Vec<String>,
    /// `organization` and `groups` are ids, whose names are in other files.
    pub has_references: bool,
    pub ranking: Option<Ranking>,
    pub location: Option<String>,
    pub country: Option<String>,
    pub external_id: Option<String>,
    pub seat_address: Option<IpAddr>,
    pub shift: Option<String>,
}

/// How far a row's id can be trusted to identify a team.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum IdKind {
    #[default]
    Certain,
    /// From a column headed `id`, which some lists use for row numbers.
    Headed,
    /// The digits in a username, such as `team-007`.
    FromUsername,
    /// Finds no team. A new team gets it as its id, if no other has had it.
    RowNumber,
}

/// Where a row is, for messages.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    /// The row's number in the spreadsheet.
    pub row: usize,
    /// Its sheet or file, if the roster has several.
    pub part: Option<String>,
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "row {}", self.row)?;
        self.part
            .iter()
            .try_for_each(|it| write!(formatter, " of {it}"))
    }
}

impl RosterRow {
    pub fn at(row: usize) -> Self {
        Self {
            place: Place { row, part: None },
            ..Self::default()
        }
    }
}

pub fn parse_id(text: &str, row: usize) -> Result<TeamId, String> {
    text.parse().map_err(|error| format!("row {row}: {error}"))
}

pub fn parse_address(text: &str, row: usize) -> Result<IpAddr, String> {
    text.parse()
        .map_err(|_| format!("row {row}: \"{text:.50}\" is not an IP address"))
}
