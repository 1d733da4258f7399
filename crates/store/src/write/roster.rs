use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use podium_rules::{ContestId, ProblemId, Span, TeamId};

use super::{Transaction, check_name, require};
use crate::{Account, Change, Entry, Opening, Refusal, Role, Session, Team, check_text};

const MAX_TEAMS: usize = 20_000;
const MAX_SESSIONS_PER_ACCOUNT: usize = 20;

/// A team with its account, or an account of the jury's.
#[derive(Clone, Debug)]
pub struct Member {
    pub team: Option<Team>,
    pub account: Account,
}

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
        (details.into_iter().flatten().chain(&self.groups))
            .try_for_each(|text| check_text("A team's organization, group or seat", text, 200))
    }
}

impl Account {
    /// HTTP's Basic authentication cannot carry a colon in a username.
    pub fn check_username(username: &str) -> Result<(), Refusal> {
        check_text("A username", username, 100)?;
        let is_odd = |c: char| c.is_control() || c == ':' || c == '/';
        require(
            username.trim() == username && !username.contains(is_odd),
            &format!(
                "The username {username:?} cannot have colons, slashes, line breaks or outer blanks."
            ),
        )
    }
}

impl Transaction<'_> {
    /// Adds or replaces teams and accounts, and enters the teams in `contest`.
    /// A changed password or role signs the account out.
    pub fn put_members(
        &mut self,
        contest: Option<&ContestId>,
        members: Vec<Member>,
    ) -> Result<(), Refusal> {
        let state = self.state;
        contest.map(|id| state.contest(id)).transpose()?;
        let team_accounts = state.team_accounts();
        let teams = members.iter().filter_map(|member| member.team.as_ref());
        let added = teams.filter(|team| !state.teams.contains_key(&team.id));
        require(
            state.teams.len() + added.count() <= MAX_TEAMS,
            "An event can have at most 20000 teams.",
        )?;
        let mut signed_out = HashSet::new();
        let mut usernames = HashSet::new();
        for Member { team, account } in members {
            Account::check_username(&account.username)?;
            require(
                account.team.as_ref() == team.as_ref().map(|team| &team.id)
                    && (account.role == Role::Team) == team.is_some(),
                "Only a team's account can have the role \"team\".",
            )?;
            let key = account.username.to_lowercase();
            let namesake = state.account(&key);
            if namesake.is_some_and(|it| it.team != account.team) || !usernames.insert(key.clone())
            {
                let message = format!("The username \"{}\" is taken.", account.username);
                return Err(Refusal::conflict(message));
            }
            if namesake.is_some_and(|it| {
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
                if let Some(contest) = contest.filter(|id| state.entry(id, &team.id).is_none()) {
                    self.unfinalized(contest)?;
                    self.put(Change::Entry(
                        Entry::new(contest.clone(), team.id.clone()).into(),
                    ));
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

    /// Enters teams in a contest, or changes their extra time and adjustment.
    pub fn put_entries(&mut self, entries: Vec<Entry>) -> Result<(), Refusal> {
        for entry in entries {
            let team = self.state.team(&entry.team)?;
            require(
                (Span::ZERO..=Span::hours(24 * 366)).contains(&entry.extra_time),
                "Extra time must be from nothing to a year.",
            )?;
            require(
                (-1_000_000..=1_000_000).contains(&entry.adjustment_minutes),
                "An adjustment can be at most 1000000 minutes.",
            )?;
            // The results of a final contest stand, but anyone may join it to practise.
            if self.state.entry(&entry.contest, &entry.team).is_some() {
                self.unfinalized(&entry.contest)?;
                let (extra, minutes) = (entry.extra_time, entry.adjustment_minutes);
                let detail = format!("{}: {extra} extra time, {minutes} minutes added", team.name);
                self.audit("team.allowance", detail);
            }
            self.put(Change::Entry(entry.into()));
        }
        Ok(())
    }

    /// Takes a team out of a contest. Once it is in none, the team and its account are removed.
    pub fn withdraw_team(&mut self, contest: &ContestId, id: &TeamId) -> Result<(), Refusal> {
        let state = self.state;
        let team = state.team(id)?;
        self.unfinalized(contest)?;
        if state.submissions_of(id).any(|it| it.contest == *contest) {
            let message = format!(
                "{} has submitted, so it stays. Make it secret to take it off the board.",
                team.name
            );
            return Err(Refusal::conflict(message));
        }
        self.put(Change::EntryRemoved(contest.clone(), id.clone()));
        self.audit("team.remove", &team.name);
        let mut others = state.contests.keys().filter(|other| *other != contest);
        if !others.any(|other| state.entry(other, id).is_some()) {
            self.put(Change::TeamRemoved(id.clone()));
            let accounts: HashMap<_, _> = state.team_accounts();
            accounts.get(id).inspect(|it| self.drop_account(it));
        }
        Ok(())
    }

    pub fn remove_jury_account(&mut self, username: &str) -> Result<(), Refusal> {
        let account = self.state.account(username).filter(|it| it.team.is_none());
        let account = account.ok_or_else(|| Refusal::not_found("jury account", username))?;
        self.audit("account.remove", &account.username);
        self.drop_account(account);
        Ok(())
    }

    /// An account's oldest sessions end when it has too many.
    pub fn start_session(&mut self, account: &Account, token_hash: String) -> Result<(), Refusal> {
        let current = self.state.account(&account.username);
        if current.is_none_or(|it| it.password_hash != account.password_hash) {
            return Err(Refusal::conflict(
                "The account has just changed. Sign in again.",
            ));
        }
        let username = account.username.to_lowercase();
        let sessions = self.state.sessions.values();
        let mut own: Vec<&Arc<Session>> = sessions.filter(|it| it.username == username).collect();
        own.sort_by_key(|session| session.created);
        for session in own.iter().rev().skip(MAX_SESSIONS_PER_ACCOUNT - 1) {
            self.end_session(session.token_hash.clone());
        }
        self.put(Change::Session(Arc::new(Session {
            token_hash,
            username,
            created: self.now,
        })));
        Ok(())
    }

    pub fn end_session(&mut self, token_hash: String) {
        self.put(Change::SessionEnded(token_hash));
    }

    /// Only the first opening is kept.
    pub fn note_opening(&mut self, contest: ContestId, team: TeamId, problem: ProblemId) {
        if !self.state.has_opened(&contest, &team, &problem) {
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

    fn sign_out(&mut self, usernames: &HashSet<String>) {
        for session in self.state.sessions.values() {
            if usernames.contains(&session.username) {
                self.end_session(session.token_hash.clone());
            }
        }
    }
}
