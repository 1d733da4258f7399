//! Lists how a contest's teams sit: their starts, their shifts and their machines.

use std::net::IpAddr;

use podium_contest::{MachineRule, Refusal, SignInAlert, State};
use podium_rules::{ContestId, Moment, Phase, TeamId};
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Debug, Serialize, ToSchema)]
pub struct Sittings {
    /// Sorted by name.
    pub teams: Vec<TeamSitting>,
    /// Sorted by name.
    pub shifts: Vec<Shift>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct TeamSitting {
    pub team: TeamId,
    pub name: String,
    pub shift: Option<String>,
    pub phase: Phase,
    pub starts: Option<Moment>,
    /// Unset until the team has a start, and during a pause.
    pub ends: Option<Moment>,
    /// The team was started by itself, and not with a shift.
    pub has_own_start: bool,
    /// Unset if the team follows the contest's rule.
    pub machine_rule: Option<MachineRule>,
    /// The address to which the team is tied.
    #[schema(value_type = Option<String>)]
    pub machine: Option<IpAddr>,
    pub alerts: Vec<SignInAlert>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Shift {
    pub name: String,
    pub teams: usize,
    /// It can lie in the future.
    pub start: Option<Moment>,
}

impl Sittings {
    pub fn of(state: &State, id: &ContestId, now: Moment) -> Result<Self, Refusal> {
        let (contest, accounts) = (state.contest(id)?, state.team_accounts());
        let entered = state.teams_by_name().iter();
        let entered = entered.filter(|it| state.participation(id, &it.id).is_some());
        let teams = Vec::from_iter(entered.map(|team| {
            let (sitting, clock) = (state.sitting(id, &team.id), state.clock(contest, &team.id));
            TeamSitting {
                team: team.id.clone(),
                name: team.name.clone(),
                shift: sitting.and_then(|it| it.shift.clone()),
                phase: clock.phase(now),
                starts: clock.starts(),
                ends: clock.starts().and(clock.ends()),
                has_own_start: sitting.is_some_and(|it| it.started.is_some()),
                machine_rule: sitting.and_then(|it| it.machine_rule),
                machine: accounts
                    .get(&team.id)
                    .and_then(|it| state.machine_of(contest, it)),
                alerts: sitting.map(|it| it.alerts.clone()).unwrap_or_default(),
            }
        }));
        let shifts = state.shifts(contest).into_iter().map(|name| Shift {
            name: name.clone(),
            teams: teams
                .iter()
                .filter(|it| it.shift.as_ref() == Some(name))
                .count(),
            start: contest.shift_starts.get(name).copied(),
        });
        let mut shifts = Vec::from_iter(shifts);
        shifts.sort_by(|one, other| podium_formats::text::natural_order(&one.name, &other.name));
        Ok(Self { teams, shifts })
    }
}
