//! Listing a contest's teams, editing one team, and letting teams register themselves.

use std::net::IpAddr;

use podium_contest::{
    Account, Action, Participation, Reason, Refusal, Role, RosterMember, State, Team,
};
use podium_rules::{ContestId, Span, TeamId};
use podium_store::{Store, Transaction};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::addresses;
use crate::ids::unused_number;

/// A team with its account, and with its extra time and time adjustment in one contest.
#[derive(PartialEq, Serialize, Deserialize, ToSchema)]
pub struct TeamRecord {
    pub team: Team,
    pub username: String,
    #[schema(value_type = Option<String>)]
    #[serde(default, deserialize_with = "addresses::seat")]
    pub seat_address: Option<IpAddr>,
    pub extra_time: Span,
    pub adjustment_minutes: i64,
}

/// A team that registers itself in an open contest.
pub struct NewTeam {
    pub name: String,
    pub organization: Option<String>,
    pub username: String,
    pub password_hash: String,
}

impl TeamRecord {
    /// The teams of a contest, sorted by name.
    pub fn list(state: &State, contest: &ContestId) -> Result<Vec<Self>, Refusal> {
        state.contest(contest)?;
        let accounts = state.team_accounts();
        let records = state.teams_by_name().iter().filter_map(|team| {
            let (entry, account) = (
                state.participation(contest, &team.id)?,
                accounts.get(&team.id)?,
            );
            Some(Self {
                team: Team::clone(team),
                username: account.username.clone(),
                seat_address: account.seat_address,
                extra_time: entry.extra_time,
                adjustment_minutes: entry.adjustment_minutes,
            })
        });
        Ok(records.collect())
    }

    /// Saves the team, and enters it in the contest if it does not take part yet.
    pub fn save(self, it: &mut Transaction, contest: ContestId) -> Result<(), Refusal> {
        let actions = self.into_actions(it.state, contest)?;
        actions
            .into_iter()
            .try_for_each(|action| it.perform(action))
    }

    /// The actions that save this record in a contest.
    pub fn into_actions(self, state: &State, contest: ContestId) -> Result<Vec<Action>, Refusal> {
        let (id, accounts) = (self.team.id.clone(), state.team_accounts());
        let old = accounts
            .get(&id)
            .ok_or_else(|| Refusal::not_found("team", &id))?;
        let member = RosterMember {
            team: Some(self.team),
            account: Account {
                username: self.username,
                seat_address: self.seat_address,
                ..Account::clone(old)
            },
        };
        let plain = Participation::new(contest.clone(), id.clone());
        let entry = Participation {
            extra_time: self.extra_time,
            adjustment_minutes: self.adjustment_minutes,
            ..plain.clone()
        };
        let is_edited = entry
            != *state
                .participation(&contest, &id)
                .map_or(&plain, AsRef::as_ref);
        let mut actions = vec![Action::PutMembers(Some(contest), vec![member])];
        actions.extend(is_edited.then(|| Action::PutParticipations(vec![entry])));
        Ok(actions)
    }
}

impl NewTeam {
    /// Adds the team to the event and to the contest, and returns its account.
    pub async fn register(self, store: &Store, contest: ContestId) -> Result<Account, Refusal> {
        let registering = store.write("registration", move |it| {
            check_is_open(it.state, &contest)?;
            let name = self.name.trim();
            let mut teams = it.state.teams.values();
            if teams.any(|team| team.name.to_lowercase() == name.to_lowercase()) {
                let refusal = Refusal::conflict("Another team has that name.");
                return Err(refusal.because(Reason::TeamNameTaken));
            }
            let id = unused_number(1, |id| it.state.is_team_id_used(id))?;
            let account = Account {
                username: self.username.trim().to_owned(),
                role: Role::Team,
                team: Some(id.clone()),
                password_hash: self.password_hash,
                seat_address: None,
            };
            let member = RosterMember {
                team: Some(Team {
                    organization: self.organization.filter(|it| !it.trim().is_empty()),
                    ..Team::new(id, name)
                }),
                account: account.clone(),
            };
            it.put_members(Some(&contest), vec![member])?;
            Ok(account)
        });
        Ok(registering.await?)
    }
}

/// Enters a team of the event in an open contest. Joining twice changes nothing.
pub async fn join(store: &Store, contest: ContestId, team: TeamId) -> Result<(), Refusal> {
    let joining = store.write("registration", move |it| {
        if it.state.participation(&contest, &team).is_some() {
            return Ok(());
        }
        check_is_open(it.state, &contest)?;
        it.put_participations(vec![Participation::new(contest, team)])
    });
    Ok(joining.await?)
}

/// Refuses a contest in which teams cannot register themselves.
pub fn check_is_open(state: &State, id: &ContestId) -> Result<(), Refusal> {
    let is_open = state
        .contests
        .get(id)
        .is_some_and(|it| it.settings.is_open && it.finalized.is_none());
    is_open
        .then_some(())
        .ok_or_else(|| Refusal::forbidden("This contest is for listed teams."))
}
