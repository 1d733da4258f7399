//! When and where each team sits a contest: its own start, its shift and its machine.

use std::net::IpAddr;

use podium_rules::{ContestId, Moment, Span, TeamId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// Each team has this much time, from a start of its own within the contest's duration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct OwnTime {
    pub length: Span,
    /// A team that is in no shift starts its own clock. Otherwise the jury starts it.
    #[serde(default = "is_usually_self_started")]
    #[schema(required)]
    pub is_self_started: bool,
}

fn is_usually_self_started() -> bool {
    true
}

/// From which machines a team's account may be used. A machine is known by its address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum MachineRule {
    #[default]
    Any,
    /// Any machine, and a second one alerts the jury.
    Watched,
    /// Only the first that the team uses once its time has begun.
    First,
    /// Only the account's seat address. Without one, as `First`.
    Seat,
}

/// How one team sits one contest. A team has no such record until there is something to note.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sitting {
    pub contest: ContestId,
    pub team: TeamId,
    pub shift: Option<String>,
    /// When the team's clock was started by itself, and not with a shift.
    pub started: Option<Moment>,
    /// Replaces the contest's rule for this team.
    pub machine_rule: Option<MachineRule>,
    /// The first machine that the team used.
    pub machine: Option<IpAddr>,
    /// The jury has freed the team from its seat address.
    pub is_released: bool,
    /// Oldest first.
    pub alerts: Vec<SignInAlert>,
}

/// A second sign-in, or the use of an account from another machine than its own.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct SignInAlert {
    #[schema(value_type = String)]
    pub address: IpAddr,
    pub at: Moment,
    pub was_refused: bool,
    /// A judge has dismissed the alert.
    pub is_seen: bool,
}

/// Something that the jury does to teams' sittings.
#[derive(Clone, Debug, PartialEq, Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum SittingAction {
    /// Starts a team's clock now, whatever its shift.
    Start {
        team: TeamId,
    },
    /// Takes back a team's own start. Refused while the team has submissions that are not ignored.
    Reset {
        team: TeamId,
    },
    /// Puts teams in a shift, or in none. A shift exists as long as it has a team or a start.
    SetShift {
        teams: Vec<TeamId>,
        shift: Option<String>,
    },
    /// Starts a shift now, or plans its start.
    StartShift {
        shift: String,
        at: Option<Moment>,
    },
    /// Takes back a shift's start, planned or past. Refused as `reset` is.
    ResetShift {
        shift: String,
    },
    /// With no rule, the team follows the contest's.
    SetMachineRule {
        team: TeamId,
        rule: Option<MachineRule>,
    },
    /// Signs a team out, and lets it go on at whichever machine it uses next.
    Release {
        team: TeamId,
    },
    DismissAlerts {
        team: TeamId,
    },
}

impl Sitting {
    pub fn new(contest: ContestId, team: TeamId) -> Self {
        Self {
            contest,
            team,
            shift: None,
            started: None,
            machine_rule: None,
            machine: None,
            is_released: false,
            alerts: Vec::new(),
        }
    }

    /// The part that a board rests on, without anything about machines.
    pub fn times(&self) -> Self {
        Self {
            shift: self.shift.clone(),
            started: self.started,
            ..Self::new(self.contest.clone(), self.team.clone())
        }
    }
}
