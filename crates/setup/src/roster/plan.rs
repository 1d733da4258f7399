//! Matches a roster with the event's teams to make a plan, and saves that plan.

use std::collections::{HashMap, HashSet};
use std::net::IpAddr;
use std::sync::Arc;

use podium_contest::{Account, Refusal, Role, RosterMember, State, Team};
use podium_rules::board::Ranking;
use podium_rules::{ContestId, TeamId};
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::{Roster, RosterRow};
use crate::ids::unused_number;
use crate::passwords;

#[derive(Debug, Serialize, ToSchema)]
#[schema(as = RosterPlan)]
pub struct Plan {
    pub accounts: Vec<PlannedAccount>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct PlannedAccount {
    pub row: usize,
    /// Unset for a jury account.
    pub team: Option<Team>,
    pub username: String,
    pub role: Role,
    pub is_new: bool,
    /// Unset if the old password is kept. In a preview, also unset if it is yet to be generated.
    pub password: Option<String>,
    /// Podium generates the password, so the organizer must hand it out.
    pub is_password_made: bool,
    /// Set with `password` once the plan is carried out. See the list of logins.
    pub password_mark: Option<String>,
    /// The account and the team as they were when the plan was made.
    #[serde(skip)]
    old_account: Option<Arc<Account>>,
    #[serde(skip)]
    old_team: Option<Arc<Team>>,
    #[serde(skip)]
    seat_address: Option<IpAddr>,
}

fn numbered(id: &TeamId) -> String {
    format!("Team {id}")
}

/// Gives each row its team and username.
struct Matcher<'a> {
    state: &'a State,
    accounts: HashMap<&'a TeamId, &'a Arc<Account>>,
    /// The teams of the contest, by name in lower case.
    names: HashMap<String, &'a TeamId>,
    /// The event's other teams, likewise.
    outsiders: HashMap<String, Vec<&'a Team>>,
    /// The ids that the roster itself gives.
    given_ids: HashSet<TeamId>,
    taken_usernames: HashSet<String>,
    next_number: usize,
}

impl Roster {
    pub fn plan(self, state: &State, contest: &ContestId) -> Result<Plan, Refusal> {
        state.contest(contest)?;
        let entered = state
            .participations(contest)
            .filter_map(|it| state.teams.get(&it.team));
        let mut outsiders: HashMap<String, Vec<&Team>> = HashMap::new();
        for team in state.teams.values() {
            if state.participation(contest, &team.id).is_none() {
                outsiders
                    .entry(team.name.to_lowercase())
                    .or_default()
                    .push(team);
            }
        }
        let given_ids = self.entrants.iter().filter_map(|it| it.id.clone());
        let given_usernames = self
            .entrants
            .iter()
            .filter_map(|it| Some(it.username.as_ref()?.to_lowercase()));
        let mut matcher = Matcher {
            state,
            accounts: state.team_accounts(),
            names: entered
                .map(|team| (team.name.to_lowercase(), &team.id))
                .collect(),
            outsiders,
            given_ids: given_ids.collect(),
            taken_usernames: state
                .accounts
                .keys()
                .cloned()
                .chain(given_usernames)
                .collect(),
            next_number: 1,
        };
        let mut plan = Plan {
            accounts: Vec::new(),
            warnings: self.warnings,
        };
        let mut first_rows = HashMap::new();
        for entrant in self.entrants {
            let (row, has_own_id) = (
                entrant.row,
                entrant.id.is_some() || entrant.username.is_some(),
            );
            let at_row =
                |fault: String| Refusal::invalid(format!("{}, row {row}: {fault}", self.source));
            let account = matcher
                .account_for(entrant)
                .map_err(|it| at_row(it.message))?;
            for (what, value) in account.unique_values() {
                let Some(first) = first_rows.insert((what, value.to_lowercase()), row) else {
                    continue;
                };
                let repeat = format!("the {what} \"{value}\" is also on row {first}");
                match what == "name" && has_own_id {
                    true => plan.warnings.push(format!("On row {row}, {repeat}.")),
                    false => {
                        return Err(at_row(format!("{repeat}. Change or remove one of them.")));
                    }
                }
            }
            if let Some(team) = &account.old_team
                && !has_own_id
                && state.participation(contest, &team.id).is_none()
            {
                plan.warnings.push(format!(
                    "On row {row}, {} is a team of another contest, and keeps its login. If this is \
                    a different team, give it another name or a username.",
                    team.name
                ));
            }
            plan.warnings.extend(account.reveal_warning(state));
            plan.accounts.push(account);
        }
        let added = plan
            .accounts
            .iter()
            .filter(|it| it.is_new && it.team.is_some());
        state.check_room_for_teams(added.count())?;
        Ok(plan)
    }
}

impl<'a> Matcher<'a> {
    fn account_for(&mut self, entrant: RosterRow) -> Result<PlannedAccount, Refusal> {
        let username_owner = entrant
            .username
            .as_ref()
            .and_then(|it| self.state.account(it));
        let team = entrant
            .role
            .is_none()
            .then(|| self.team_for(&entrant, username_owner))
            .transpose()?;
        let id = team.as_ref().map(|team| &team.id);
        if let Some(other) = username_owner.filter(|it| it.team.as_ref() != id) {
            return Err(Refusal::invalid(format!(
                "the username \"{}\" belongs to another account of this event.",
                other.username
            )));
        }
        let old = id.map_or(username_owner, |id| self.accounts.get(id).copied());
        let username = match entrant.username.or(old.map(|it| it.username.clone())) {
            Some(username) => username,
            None => self.new_username(id.map_or("", TeamId::as_str)),
        };
        Account::check_username(&username)?;
        entrant
            .password
            .iter()
            .try_for_each(|it| passwords::check(it))?;
        Ok(PlannedAccount {
            row: entrant.row,
            username,
            role: entrant.role.unwrap_or(Role::Team),
            is_new: old.is_none(),
            is_password_made: old.is_none() && entrant.password.is_none(),
            password: entrant.password,
            password_mark: None,
            old_account: old.cloned(),
            old_team: id.and_then(|id| self.state.teams.get(id)).cloned(),
            seat_address: entrant.seat_address.or(old.and_then(|it| it.seat_address)),
            team,
        })
    }

    /// A row finds its team by id, or else by username, or else by name.
    fn team_for(
        &mut self,
        entrant: &RosterRow,
        username_owner: Option<&Arc<Account>>,
    ) -> Result<Team, Refusal> {
        let by_name = self.team_named(entrant);
        let id = match entrant
            .id
            .as_ref()
            .or(username_owner.and_then(|it| it.team.as_ref()))
            .or(by_name)
        {
            Some(id) => id.clone(),
            None => {
                let is_name_taken = |id: &TeamId| {
                    entrant.name.is_none() && self.names.contains_key(&numbered(id).to_lowercase())
                };
                let id = unused_number(self.next_number, |id| {
                    self.state.is_team_id_used(id)
                        || self.given_ids.contains(id)
                        || is_name_taken(id)
                })?;
                self.next_number = id
                    .as_str()
                    .parse()
                    .map_or(self.next_number, |it: usize| it + 1);
                id
            }
        };
        let old = self.state.teams.get(&id).map(|it| Team::clone(it));
        let name = entrant
            .name
            .clone()
            .filter(|_| old.is_none() || !entrant.is_name_default);
        let old = old.unwrap_or_else(|| Team::new(id.clone(), numbered(&id)));
        let team = Team {
            id,
            name: name.unwrap_or(old.name),
            organization: entrant.organization.clone().or(old.organization),
            groups: if entrant.groups.is_empty() {
                old.groups
            } else {
                entrant.groups.clone()
            },
            ranking: entrant.ranking.unwrap_or(old.ranking),
            location: entrant.location.clone().or(old.location),
            country: entrant.country.clone().or(old.country),
            external_id: entrant.external_id.clone().or(old.external_id),
        };
        team.check().map(|()| team)
    }

    /// The contest's team of this name or else, for a row that brings no password, the only team of
    /// the event that has the name and no other organization.
    fn team_named(&self, entrant: &RosterRow) -> Option<&'a TeamId> {
        let name = entrant.name.as_ref().filter(|_| entrant.username.is_none());
        let name = name?.to_lowercase();
        if let Some(id) = self.names.get(&name) {
            return Some(id);
        }
        let fits = |team: &&&Team| {
            let both = team
                .organization
                .as_ref()
                .zip(entrant.organization.as_ref());
            entrant.password.is_none() && both.is_none_or(|(a, b)| a == b)
        };
        match Vec::from_iter(self.outsiders.get(&name)?.iter().filter(fits))[..] {
            [only] => Some(&only.id),
            _ => None,
        }
    }

    fn new_username(&mut self, id: &str) -> String {
        let plain: String = id
            .to_lowercase()
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .collect();
        let stem = format!("team{}", plain.trim_start_matches("team"));
        let mut candidates = [stem.clone()]
            .into_iter()
            .chain((2..).map(|it| format!("{stem}-{it}")));
        candidates
            .find(|it| self.taken_usernames.insert(it.clone()))
            .unwrap_or_default()
    }
}

impl PlannedAccount {
    fn old_hash(&self) -> Option<&str> {
        self.old_account
            .as_ref()
            .map(|it| it.password_hash.as_str())
    }

    /// Whether the account and the team are still as the plan found them.
    fn is_current(&self, state: &State) -> bool {
        let old_name = self.old_account.as_ref().map(|it| &it.username);
        let team = self.team.as_ref().and_then(|it| state.teams.get(&it.id));
        state.account(old_name.unwrap_or(&self.username)) == self.old_account.as_ref()
            && team == self.old_team.as_ref()
    }

    fn reveal_warning(&self, state: &State) -> Option<String> {
        let new = self
            .team
            .as_ref()
            .filter(|it| it.ranking != Ranking::Secret)?;
        let old = state
            .teams
            .get(&new.id)
            .filter(|it| it.ranking == Ranking::Secret)?;
        state.submissions_of(&old.id).next()?;
        Some(format!(
            "On row {}, {} is no longer secret, which shows its results on the public board.",
            self.row, old.name
        ))
    }

    fn unique_values(&self) -> Vec<(&'static str, String)> {
        let team = self
            .team
            .iter()
            .flat_map(|it| [("id", it.id.to_string()), ("name", it.name.clone())]);
        let seat = self.seat_address.map(|it| ("seat address", it.to_string()));
        team.chain([("username", self.username.clone())])
            .chain(seat)
            .collect()
    }
}

impl Plan {
    /// Plans new passwords for `teams`, or for all of the contest's teams if that list is empty.
    pub fn new_passwords(
        state: &State,
        contest: &ContestId,
        teams: &[TeamId],
        password: Option<String>,
    ) -> Result<Self, Refusal> {
        let is_entered = |id| {
            state
                .participation(contest, id)
                .map(drop)
                .ok_or_else(|| Refusal::not_found("team", id))
        };
        teams.iter().try_for_each(is_entered)?;
        let chosen = state
            .participations(contest)
            .filter(|it| teams.is_empty() || teams.contains(&it.team));
        let entrants = chosen.zip(1..).map(|(entry, row)| RosterRow {
            row,
            id: Some(entry.team.clone()),
            password: password.clone(),
            ..RosterRow::default()
        });
        let roster = Roster {
            source: "The teams".to_owned(),
            entrants: entrants.collect(),
            warnings: Vec::new(),
        };
        let mut plan = roster.plan(state, contest)?;
        plan.accounts
            .iter_mut()
            .for_each(|it| it.is_password_made = password.is_none());
        plan.warnings.clear();
        Ok(plan)
    }

    /// Saves the accounts, and returns the plan with the passwords that were generated.
    pub async fn carry_out(
        mut self,
        store: &Store,
        by: &str,
        contest: &ContestId,
    ) -> Result<Self, Refusal> {
        for account in self.accounts.iter_mut().filter(|it| it.is_password_made) {
            account.password = Some(passwords::generate());
        }
        let (mut plan, members) =
            blocking(move || self.members().map(|members| (self, members))).await?;
        for (planned, member) in plan.accounts.iter_mut().zip(&members) {
            let hash = planned
                .password
                .as_ref()
                .and(Some(&member.account.password_hash));
            planned.password_mark = hash.map(|it| passwords::mark(it));
        }
        let contest = contest.clone();
        let writing = store.write(by, move |it| {
            if !plan
                .accounts
                .iter()
                .all(|planned| planned.is_current(it.state))
            {
                return Err(Refusal::conflict(
                    "Teams were added or changed meanwhile, so nothing was saved. Try again.",
                ));
            }
            it.put_members(Some(&contest), members)?;
            Ok(plan)
        });
        Ok(writing.await?)
    }

    fn members(&self) -> Result<Vec<RosterMember>, Refusal> {
        let given = self
            .accounts
            .iter()
            .filter_map(|it| Some((it.password.as_deref()?, it.old_hash())));
        let mut hashes = passwords::hash_all(&given.collect::<Vec<_>>())?.into_iter();
        let members = self.accounts.iter().map(|planned| {
            let hash = planned.password.as_ref().and_then(|_| hashes.next());
            let account = Account {
                username: planned.username.clone(),
                role: planned.role,
                team: planned.team.as_ref().map(|team| team.id.clone()),
                password_hash: hash
                    .or(planned.old_hash().map(String::from))
                    .unwrap_or_default(),
                seat_address: planned.seat_address,
            };
            RosterMember {
                team: planned.team.clone(),
                account,
            }
        });
        Ok(members.collect())
    }
}
