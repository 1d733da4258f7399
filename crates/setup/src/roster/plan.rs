//! Matches a roster with the event's teams to make a plan, and saves that plan.

use std::collections::{BTreeMap, HashMap};
use std::net::IpAddr;
use std::sync::Arc;

use podium_contest::{
    Account, Action, Refusal, Role, RosterMember, SittingAction, State, Team, check_shift,
};
use podium_rules::board::Ranking;
use podium_rules::{ContestId, TeamId};
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::Roster;
use super::matching::{Matcher, is_replaced, name_key, origin};
use super::row::{IdKind, Place, RosterRow};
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
    /// The shift that the roster puts the team in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<String>,
    /// The account and the team as they were when the plan was made.
    #[serde(skip)]
    old_account: Option<Arc<Account>>,
    #[serde(skip)]
    old_team: Option<Arc<Team>>,
    #[serde(skip)]
    seat_address: Option<IpAddr>,
}

impl Roster {
    pub fn plan(mut self, state: &State, contest: &ContestId) -> Result<Plan, Refusal> {
        state.contest(contest)?;
        if self.entrants.is_empty() {
            self.name_groups_and_organizations(state, contest);
        }
        let mut matcher = Matcher::new(state, contest, &self.entrants);
        if matcher.are_ids_row_numbers(&self.entrants) {
            return Err(Refusal::invalid(format!(
                "{}: its ids are small numbers, and belong to teams with other names. Say whether that \
                 column holds row numbers, to add new teams, or ids, to rename those.",
                self.source
            )));
        }
        let mut plan = Plan {
            accounts: Vec::new(),
            warnings: self.warnings,
        };
        let mut repeats = Repeats::default();
        let mut found_by_name = Vec::new();
        for row in &self.entrants {
            let place = &row.place;
            let at_row = |fault| Refusal::invalid(format!("{}, {place}: {fault}", self.source));
            let is_identified = matcher.identity(row).is_some() || row.username.is_some();
            let account =
                PlannedAccount::of(row, state, &mut matcher).map_err(|it| at_row(it.message))?;
            let mut remarks = Vec::from_iter(repeats.check(row, &account).map_err(at_row)?);
            match (&account.old_team, &account.team) {
                (Some(old), _)
                    if !is_identified && state.participation(contest, &old.id).is_none() =>
                {
                    remarks.push(format!(
                        "{} is a team of another contest, and keeps its login. If this is a \
                         different team, give it another name or a username",
                        old.name
                    ));
                }
                (Some(old), _)
                    if !is_identified && (row.groups.is_empty() || old.groups.is_empty()) =>
                {
                    found_by_name.push(old.name.clone());
                }
                (Some(old), Some(new)) if is_replaced(old, &new.name) => {
                    remarks.push(format!("{} is renamed {}", old.name, new.name));
                }
                (None, Some(new)) if !is_identified && matcher.has_name(&new.name) => {
                    remarks.push(format!(
                        "{} is added beside another team of that name",
                        new.name
                    ));
                }
                _ => {}
            }
            if account
                .team
                .as_ref()
                .is_some_and(|it| row.password.as_ref() == Some(&it.name))
            {
                remarks.push("the password is the team's name, which everyone can see".to_owned());
            }
            remarks.extend(account.reveal_remark(state));
            plan.warnings
                .extend(remarks.iter().map(|it| format!("On {place}, {it}.")));
            plan.accounts.push(account);
        }
        // A list of mostly new names is another class, and not the same list again.
        if (1..=plan.accounts.len() / 2).contains(&found_by_name.len()) {
            plan.warnings.push(format!(
                "These are in the contest already, and are not added again: {:.300}. If they are \
                 namesakes, give each list a column for its class.",
                found_by_name.join(", ")
            ));
        }
        let has_shifts = plan.accounts.iter().any(|it| it.shift.is_some());
        if has_shifts && state.contest(contest)?.settings.own_time.is_none() {
            plan.warnings.push(
                "The shifts take effect once the contest's settings give teams their own time."
                    .to_owned(),
            );
        }
        let added = plan
            .accounts
            .iter()
            .filter(|it| it.is_new && it.team.is_some());
        state.check_room_for_teams(added.count())?;
        Ok(plan)
    }

    /// A list of groups or organizations alone updates the teams that were imported with its ids.
    fn name_groups_and_organizations(&mut self, state: &State, contest: &ContestId) {
        let teams = state
            .participations(contest)
            .filter_map(|it| state.teams.get(&it.team));
        self.entrants = teams
            .filter_map(|it| self.directory.update_of(it))
            .collect();
        for (row, number) in self.entrants.iter_mut().zip(1..) {
            row.place.row = number;
        }
        if self.entrants.is_empty() {
            self.warnings.push(
                "No team refers to these ids, so nothing changes. Import this file together with \
                 the teams, or after them."
                    .to_owned(),
            );
        }
    }
}

/// The row on which each value that should be unique was first met.
#[derive(Default)]
struct Repeats<'a>(HashMap<(&'static str, String), &'a Place>);

impl<'a> Repeats<'a> {
    /// Refuses a repeat, or returns a remark on namesakes that something tells apart.
    fn check(
        &mut self,
        row: &'a RosterRow,
        account: &PlannedAccount,
    ) -> Result<Option<String>, String> {
        let mut repeat = |what, value: &str, key: String| {
            let first = self.0.insert((what, key.to_lowercase()), &row.place)?;
            Some(format!("the {what} \"{value}\" is also on {first}"))
        };
        let refuse = |repeat| Err(format!("{repeat}. Change or remove one of them."));
        for (what, value) in account.unique_values() {
            repeat(what, &value, value.clone()).map_or(Ok(()), refuse)?;
        }
        let Some(Team { name, .. }) = &account.team else {
            return Ok(None);
        };
        let number = row.id.as_ref().filter(|_| row.id_kind == IdKind::RowNumber);
        if (row.id.is_none() || number.is_some()) && row.username.is_none() {
            let origin = origin(row.organization.as_ref(), &row.groups);
            let key = format!("{}\n{origin:?} {number:?}", name_key(name));
            repeat("name", name, key).map_or(Ok(()), refuse)?;
        }
        Ok(repeat("name", name, name_key(name)))
    }
}

impl PlannedAccount {
    fn of(row: &RosterRow, state: &State, matcher: &mut Matcher) -> Result<Self, Refusal> {
        let owner = row.username.as_ref().and_then(|it| state.account(it));
        let team = row.role.is_none().then(|| matcher.team_for(row, owner));
        let team = team.transpose()?;
        let id = team.as_ref().map(|team| &team.id);
        if let Some(other) = owner.filter(|it| it.team.as_ref() != id) {
            return Err(Refusal::invalid(format!(
                "the username \"{}\" belongs to another account of this event.",
                other.username
            )));
        }
        let old = id
            .map_or(owner, |id| matcher.accounts.get(id).copied())
            .cloned();
        let username = match row
            .username
            .as_ref()
            .or(old.as_ref().map(|it| &it.username))
        {
            Some(username) => username.clone(),
            None => matcher.new_username(id.map_or("", TeamId::as_str)),
        };
        Account::check_username(&username)?;
        row.password
            .iter()
            .try_for_each(|it| passwords::check(it))?;
        row.shift.iter().try_for_each(|it| check_shift(it))?;
        Ok(Self {
            row: row.place.row,
            username,
            role: row.role.unwrap_or(Role::Team),
            is_new: old.is_none(),
            is_password_made: old.is_none() && row.password.is_none(),
            password: row.password.clone(),
            password_mark: None,
            shift: row.shift.clone().filter(|_| id.is_some()),
            old_team: id.and_then(|id| state.teams.get(id)).cloned(),
            seat_address: row
                .seat_address
                .or(old.as_ref().and_then(|it| it.seat_address)),
            old_account: old,
            team,
        })
    }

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

    fn reveal_remark(&self, state: &State) -> Option<String> {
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
            "{} is no longer secret, which shows its results on the public board",
            old.name
        ))
    }

    fn unique_values(&self) -> Vec<(&'static str, String)> {
        let team = self.team.iter().map(|it| ("id", it.id.to_string()));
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
            id: Some(entry.team.clone()),
            password: password.clone(),
            ..RosterRow::at(row)
        });
        let roster = Roster::named("The teams", entrants.collect());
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
            for action in plan.shift_actions() {
                it.perform(Action::ArrangeSitting(contest.clone(), action))?;
            }
            Ok(plan)
        });
        Ok(writing.await?)
    }

    fn shift_actions(&self) -> impl Iterator<Item = SittingAction> + use<> {
        let mut shifts: BTreeMap<String, Vec<TeamId>> = BTreeMap::new();
        for account in &self.accounts {
            if let Some((shift, team)) = account.shift.clone().zip(account.team.as_ref()) {
                shifts.entry(shift).or_default().push(team.id.clone());
            }
        }
        shifts
            .into_iter()
            .map(|(shift, teams)| SittingAction::SetShift {
                teams,
                shift: Some(shift),
            })
    }

    /// Generates the passwords that are Podium's to make, and hashes all that are set.
    fn members(&mut self) -> Result<Vec<RosterMember>, Refusal> {
        let chosen = self.accounts.iter().filter(|it| !it.is_password_made);
        let chosen = chosen.filter_map(|it| Some((it.password.as_deref()?, it.old_hash())));
        let mut hashes = passwords::hash_all(&chosen.collect::<Vec<_>>())?.into_iter();
        let members = self.accounts.iter_mut().map(|planned| {
            let hash = if planned.is_password_made {
                let (password, hash) = passwords::generate_with_hash()?;
                planned.password = Some(password);
                Some(hash)
            } else {
                planned.password.as_ref().and_then(|_| hashes.next())
            };
            let account = Account {
                username: planned.username.clone(),
                role: planned.role,
                team: planned.team.as_ref().map(|team| team.id.clone()),
                password_hash: hash
                    .or(planned.old_hash().map(String::from))
                    .unwrap_or_default(),
                seat_address: planned.seat_address,
            };
            Ok(RosterMember {
                team: planned.team.clone(),
                account,
            })
        });
        members.collect()
    }
}
