//! Teams, accounts and sessions.

use std::net::IpAddr;

use podium_rules::board::Ranking;
use podium_rules::{ContestId, Moment, ProblemId, Span, TeamId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Team {
    pub id: TeamId,
    pub name: String,
    pub organization: Option<String>,
    pub groups: Vec<String>,
    pub ranking: Ranking,
    /// The room or seat, for balloons and printouts.
    pub location: Option<String>,
    /// ISO 3166-1 alpha-3.
    pub country: Option<String>,
    /// The id in the ICPC's registration system.
    pub external_id: Option<String>,
}

/// A team in one contest, with its extra time and its time adjustment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(as = Entry)]
pub struct Participation {
    pub contest: ContestId,
    pub team: TeamId,
    pub extra_time: Span,
    /// Added to the team's time under ICPC rules.
    pub adjustment_minutes: i64,
}

/// When a team first opened a problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opening {
    pub contest: ContestId,
    pub team: TeamId,
    pub problem: ProblemId,
    pub at: Moment,
}

/// Staff, judge and admin are in ascending order: each may do all that the one before it may.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Team,
    /// Delivers balloons and printouts.
    Staff,
    Judge,
    Admin,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Account {
    /// Unique, ignoring case.
    pub username: String,
    pub role: Role,
    /// Set if and only if the role is [`Role::Team`].
    pub team: Option<TeamId>,
    pub password_hash: String,
    /// The address from which a team may sign in without a password, if the event allows that.
    pub seat_address: Option<IpAddr>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Session {
    pub token_hash: String,
    pub username: String,
    pub created: Moment,
}

impl Account {
    /// Stays the same when a team gets another username. No username has a colon.
    pub(crate) fn lasting_key(&self) -> String {
        match &self.team {
            Some(team) => format!("team:{team}"),
            None => self.username.to_lowercase(),
        }
    }
}

impl Team {
    pub fn new(id: TeamId, name: impl Into<String>) -> Self {
        Self {
            id,
            name: name.into(),
            organization: None,
            groups: Vec::new(),
            ranking: Ranking::Ranked,
            location: None,
            country: None,
            external_id: None,
        }
    }
}

impl Participation {
    pub fn new(contest: ContestId, team: TeamId) -> Self {
        Self {
            contest,
            team,
            extra_time: Span::ZERO,
            adjustment_minutes: 0,
        }
    }
}
