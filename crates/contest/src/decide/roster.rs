//! Actions on teams, participations, accounts and sessions.

use std::collections::HashSet;
use std::sync::Arc;

use podium_rules::{ContestId, ProblemId, Span, TeamId};

use super::invariants::results_are_final;
use super::{DecisionBuilder, check_name, require};
use crate::{
    Account, Change, Opening, Participation, Reason, Refusal, Role, RosterMember, Session, State,
    Team, check_text,
};

const MAX_TEAMS: usize = 20_000;
const MAX_SESSIONS_PER_ACCOUNT: usize = 20;

impl Team {
    pub fn check(&self) -> Result<(), Refusal> {
        check_name(&self.name)?;
        require(
            self.groups.len() <= 20,
            "A team can be in at most 20 groups.",
        )?;
        let details = [
            &self.organization,
            &self.location,
            &self.country,
            &self.external_id,
        ];
        details
            .into_iter()
            .flatten()
            .chain(&self.groups)
            .try_for_each(|text| check_text("A team's organization, group or seat", text, 200))
    }
}

impl Account {
    /// HTTP's Basic authentication cannot carry a colon in a username.
    pub fn check_username(username: &str) -> Result<(), Refusal> {
        check_text("A username", username, 100)?;
        let is_forbidden = |c: char| c.is_control() || c == ':' || c == '/';
        require(
            username.trim() == username && !username.contains(is_forbidden),
            &format!(
                "The username {username:?} cannot have colons, slashes, line breaks or outer blanks."
            ),
        ).map_err(|refusal| refusal.because(Reason::InvalidUsername))
    }
}

impl State {
    pub fn check_room_for_teams(&self, added: usize) -> Result<(), Refusal> {
        require(
            self.teams.len() + added <= MAX_TEAMS,
            "An event can have at most 20000 teams.",
        )
    }

    pub fn jury_account(&self, username: &str) -> Result<&Arc<Account>, Refusal> {
        let account = self.account(username).filter(|it| it.team.is_none());
        account.ok_or_else(|| Refusal::not_found("jury account", username))
    }

    pub fn is_disabled(&self, account: &Account) -> bool {
        let disabled = &self.event.disabled_accounts;
        !disabled.is_empty() && disabled.contains(&account.lasting_key())
    }

    pub fn check_is_enabled(&self, account: &Account) -> Result<(), Refusal> {
        if self.is_disabled(account) {
            let refusal = Refusal::forbidden("This account is disabled. Ask the jury.");
            return Err(refusal.because(Reason::AccountDisabled));
        }
        Ok(())
    }

    /// Whether opening the problem would be recorded as the team's first opening. A team that has
    /// already submitted has read the problem elsewhere, and a later opening must not shorten its
    /// time.
    pub fn awaits_opening(&self, id: &ContestId, team: &TeamId, problem: &ProblemId) -> bool {
        let mut own = self.submissions_of(team).filter(|it| it.contest == *id);
        self.participation(id, team).is_some()
            && self.seal(id).is_none()
            && !self.has_opened(id, team, problem)
            && !own.any(|it| it.problem == *problem && !it.is_trial)
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn put_members(
        &mut self,
        contest: Option<&ContestId>,
        members: Vec<RosterMember>,
    ) -> Result<(), Refusal> {
        let state = self.state;
        contest.map(|id| state.contest(id)).transpose()?;
        let team_accounts = state.team_accounts();
        let teams = members.iter().filter_map(|member| member.team.as_ref());
        let ids = teams.map(|team| team.id.clone());
        let added: HashSet<TeamId> = ids.filter(|id| !state.teams.contains_key(id)).collect();
        state.check_room_for_teams(added.len())?;
        let mut signed_out = HashSet::new();
        let mut usernames = HashSet::new();
        for RosterMember { team, account } in members {
            Account::check_username(&account.username)?;
            require(
                account.team.as_ref() == team.as_ref().map(|team| &team.id)
                    && (account.role == Role::Team) == team.is_some(),
                "Only a team's account can have the role \"team\".",
            )?;
            let key = account.username.to_lowercase();
            let existing = state.account(&key);
            if existing.is_some_and(|it| it.team != account.team) || !usernames.insert(key.clone())
            {
                let message = format!("The username \"{}\" is taken.", account.username);
                return Err(Refusal::conflict(message).because(Reason::UsernameTaken));
            }
            let is_own =
                existing.is_some_and(|it| it.username == self.by && it.role == Role::Admin);
            require(
                !is_own || account.role == Role::Admin,
                "You cannot take the admin's role from your own account. Another admin can.",
            )?;
            if existing.is_some_and(|it| {
                (&it.password_hash, it.role) != (&account.password_hash, account.role)
            }) {
                signed_out.insert(key.clone());
            }
            if let Some(team) = team {
                team.check()?;
                let former = team_accounts
                    .get(&team.id)
                    .map(|it| it.username.to_lowercase());
                if let Some(former) = former.filter(|former| *former != key) {
                    self.put(Change::AccountRemoved(former.clone()));
                    signed_out.insert(former);
                }
                if let Some(contest) =
                    contest.filter(|id| state.participation(id, &team.id).is_none())
                {
                    if state.seal(contest).is_some() {
                        return Err(results_are_final());
                    }
                    self.put(Change::Entry(
                        Participation::new(contest.clone(), team.id.clone()).into(),
                    ));
                }
                if added.contains(&team.id) && state.is_team_id_used(&team.id) {
                    self.move_removed_team_records(&team.id, &added)?;
                }
                self.put(Change::Team(team.into()));
            }
            self.put(Change::Account(account.into()));
        }
        let detail = match usernames.len() {
            1 => usernames.into_iter().collect(),
            count => format!("{count} accounts"),
        };
        self.audit("roster.edit", detail);
        self.sign_out(&signed_out);
        Ok(())
    }

    pub(super) fn put_participations(
        &mut self,
        participations: Vec<Participation>,
    ) -> Result<(), Refusal> {
        for participation in participations {
            self.state.contest(&participation.contest)?;
            let team = self.state.team(&participation.team)?;
            require(
                (Span::ZERO..=Span::hours(24 * 366)).contains(&participation.extra_time),
                "Extra time must be from nothing to a year.",
            )?;
            require(
                (-1_000_000..=1_000_000).contains(&participation.adjustment_minutes),
                "An adjustment can be at most 1000000 minutes.",
            )?;
            if self
                .state
                .participation(&participation.contest, &participation.team)
                .is_some()
            {
                let (extra, minutes) = (participation.extra_time, participation.adjustment_minutes);
                let detail = format!("{}: {extra} extra time, {minutes} minutes added", team.name);
                self.audit("team.allowance", detail);
            }
            self.put(Change::Entry(participation.into()));
        }
        Ok(())
    }

    pub(super) fn withdraw_team(
        &mut self,
        contest: &ContestId,
        id: &TeamId,
    ) -> Result<(), Refusal> {
        let state = self.state;
        let team = state.team(id)?;
        state.contest(contest)?;
        if state.submissions_of(id).any(|it| it.contest == *contest) {
            let message = format!(
                "{} has submitted, so it stays. Make it secret to take it off the board.",
                team.name
            );
            return Err(Refusal::conflict(message));
        }
        self.audit("team.remove", &team.name);
        self.disown_folders(contest, id);
        self.remove_participations(contest, [id]);
        Ok(())
    }

    /// A team that is then in no contest is removed, with its account.
    pub(super) fn remove_participations<'t>(
        &mut self,
        contest: &ContestId,
        teams: impl IntoIterator<Item = &'t TeamId>,
    ) {
        let state = self.state;
        let accounts = state.team_accounts();
        for id in teams {
            self.put(Change::EntryRemoved(contest.clone(), id.clone()));
            if state.sitting(contest, id).is_some() {
                self.put(Change::SittingRemoved(contest.clone(), id.clone()));
            }
            let mut others = state.contests.keys().filter(|other| *other != contest);
            if !others.any(|other| state.participation(other, id).is_some()) {
                self.put(Change::TeamRemoved(id.clone()));
                self.put(Change::TeamIdRetired(id.clone()));
                accounts.get(id).inspect(|it| self.drop_account(it));
            }
        }
    }

    pub(super) fn remove_jury_account(&mut self, username: &str) -> Result<(), Refusal> {
        let account = self.state.jury_account(username)?;
        self.audit("account.remove", &account.username);
        self.drop_account(account);
        if self.state.is_disabled(account) {
            self.note_disabled(account, false);
        }
        Ok(())
    }

    pub(super) fn disable_account(
        &mut self,
        username: &str,
        is_disabled: bool,
    ) -> Result<(), Refusal> {
        let account = self.state.account(username);
        let account = account.ok_or_else(|| Refusal::not_found("account", username))?;
        if is_disabled {
            require(
                account.username != self.by,
                "You cannot disable your own account. Another admin can.",
            )?;
            self.sign_out(&HashSet::from([account.username.to_lowercase()]));
        }
        let action = if is_disabled {
            "account.disable"
        } else {
            "account.enable"
        };
        self.audit(action, &account.username);
        self.note_disabled(account, is_disabled);
        // Open sockets and feeds check their user again when an account is written.
        self.put(Change::Account(account.clone()));
        Ok(())
    }

    fn note_disabled(&mut self, account: &Account, is_disabled: bool) {
        self.edit_event(|event| {
            event.disabled_accounts.remove(&account.lasting_key());
            (event.disabled_accounts).extend(is_disabled.then(|| account.lasting_key()));
        });
    }

    pub(super) fn start_session(
        &mut self,
        account: &Account,
        token_hash: String,
    ) -> Result<(), Refusal> {
        let current = self.state.account(&account.username);
        if current.is_none_or(|it| it.password_hash != account.password_hash) {
            return Err(Refusal::conflict(
                "The account has just changed. Sign in again.",
            ));
        }
        self.state.check_is_enabled(account)?;
        let username = account.username.to_lowercase();
        let sessions = self.state.sessions.values();
        let mut own: Vec<&Arc<Session>> = sessions.filter(|it| it.username == username).collect();
        own.sort_by_key(|session| session.created);
        for session in own.iter().rev().skip(MAX_SESSIONS_PER_ACCOUNT - 1) {
            self.put(Change::SessionEnded(session.token_hash.clone()));
        }
        self.put(Change::Session(Arc::new(Session {
            token_hash,
            username,
            created: self.now,
        })));
        Ok(())
    }

    pub(super) fn note_opening(&mut self, contest: ContestId, team: TeamId, problem: ProblemId) {
        if self.state.awaits_opening(&contest, &team, &problem) {
            self.put(Change::Opening(Arc::new(Opening {
                contest,
                team,
                problem,
                at: self.now,
            })));
        }
    }

    fn drop_account(&mut self, account: &Account) {
        self.put(Change::AccountRemoved(account.username.clone()));
        self.sign_out(&HashSet::from([account.username.to_lowercase()]));
    }

    pub(super) fn sign_out(&mut self, usernames: &HashSet<String>) {
        for session in self.state.sessions.values() {
            if usernames.contains(&session.username) {
                self.put(Change::SessionEnded(session.token_hash.clone()));
            }
        }
    }
}
