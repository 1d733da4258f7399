//! Finds the team that a roster's row is about, or gives the row a new id and username.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use podium_contest::{Account, Refusal, State, Team};
use podium_formats::text::natural_order;
use podium_rules::{ContestId, TeamId};
use unicode_normalization::UnicodeNormalization;

use super::layout::{MAX_ROW_NUMBER, row_number};
use super::row::{IdKind, RosterRow};
use crate::ids::unused_number;

pub struct Matcher<'a> {
    state: &'a State,
    pub accounts: HashMap<&'a TeamId, &'a Arc<Account>>,
    /// The teams of the contest, by name in lower case.
    names: HashMap<String, Vec<&'a Team>>,
    /// The event's other teams, likewise.
    outsiders: HashMap<String, Vec<&'a Team>>,
    /// The ids that the roster gives, and those that its rows have been given.
    taken_ids: HashSet<TeamId>,
    taken_usernames: HashSet<String>,
    next_number: usize,
}

fn numbered(id: &TeamId) -> String {
    format!("Team {id}")
}

/// A name as it is compared: its case, its kinds of spaces and how its accents are stored make no
/// difference.
pub fn name_key(name: &str) -> String {
    let name = name.nfkc().collect::<String>().to_lowercase();
    Vec::from_iter(name.split_whitespace()).join(" ")
}

fn lower_set(words: &[String]) -> BTreeSet<String> {
    words.iter().map(|it| name_key(it)).collect()
}

/// What tells a team from its namesakes.
pub fn origin(
    organization: Option<&String>,
    groups: &[String],
) -> (Option<String>, BTreeSet<String>) {
    (organization.map(|it| name_key(it)), lower_set(groups))
}

fn origin_of(team: &Team) -> (Option<String>, BTreeSet<String>) {
    origin(team.organization.as_ref(), &team.groups)
}

/// Whether nothing says that they are of different schools or classes.
fn fits(team: &Team, row: &RosterRow) -> bool {
    let (one, other) = (
        origin_of(team),
        origin(row.organization.as_ref(), &row.groups),
    );
    one.0.zip(other.0).is_none_or(|(a, b)| a == b)
        && (one.1.is_subset(&other.1) || other.1.is_subset(&one.1))
}

/// Whether `name` seems to be another person's or team's: it has no word of the old name, or it
/// differs from a long one both ways, as Nguyen Van Cu does from Nguyen Van An.
pub fn is_replaced(team: &Team, name: &str) -> bool {
    let words = |text: &str| {
        let words = text.split([' ', ',']).filter(|it| !it.is_empty());
        BTreeSet::from_iter(words.map(name_key))
    };
    let (old, new) = (words(&team.name), words(name));
    let differs = old.len().min(new.len()) > 2 && !old.is_subset(&new) && !new.is_subset(&old);
    team.name != numbered(&team.id) && (old.is_disjoint(&new) || differs)
}

impl<'a> Matcher<'a> {
    pub fn new(state: &'a State, contest: &ContestId, rows: &[RosterRow]) -> Self {
        let (mut names, mut outsiders) = (HashMap::new(), HashMap::new());
        let mut teams = Vec::from_iter(state.teams.values().map(Arc::as_ref));
        teams.sort_by(|a, b| natural_order(a.id.as_str(), b.id.as_str()));
        for team in teams {
            let by_name: &mut HashMap<_, Vec<_>> = match state.participation(contest, &team.id) {
                Some(_) => &mut names,
                None => &mut outsiders,
            };
            by_name.entry(name_key(&team.name)).or_default().push(team);
        }
        let identified = rows.iter().filter(|it| it.id_kind != IdKind::RowNumber);
        let usernames = rows
            .iter()
            .filter_map(|it| Some(it.username.as_ref()?.to_lowercase()));
        Self {
            state,
            accounts: state.team_accounts(),
            names,
            outsiders,
            taken_ids: identified.filter_map(|it| it.id.clone()).collect(),
            taken_usernames: state.accounts.keys().cloned().chain(usernames).collect(),
            next_number: 1,
        }
    }

    /// Whether the rows look like another class's list, numbered from 1 again under the heading `id`.
    pub fn are_ids_row_numbers(&self, rows: &[RosterRow]) -> bool {
        let counts = rows.iter().all(|row| {
            let number = row.id.as_ref().and_then(|it| row_number(it.as_str()));
            row.id_kind == IdKind::Headed && number.is_some_and(|it| it <= MAX_ROW_NUMBER)
        });
        let found = Vec::from_iter(
            rows.iter()
                .filter_map(|row| Some((self.state.teams.get(row.id.as_ref()?)?, row))),
        );
        let others = Vec::from_iter(found.iter().filter(|(team, row)| {
            let owner = row.username.as_ref().and_then(|it| self.state.account(it));
            owner.is_none()
                && (is_replaced(team, row.name.as_deref().unwrap_or_default())
                    || (!fits(team, row) && row.name.as_ref() != Some(&team.name)))
        }));
        let is_plural = others.len() > 1 || others.iter().any(|(team, row)| !fits(team, row));
        counts && is_plural && others.len() * 2 > found.len()
    }

    /// Whether the contest has a team of this name.
    pub fn has_name(&self, name: &str) -> bool {
        self.names.contains_key(&name_key(name))
    }

    /// The id by which the row finds its team.
    pub fn identity<'r>(&self, row: &'r RosterRow) -> Option<&'r TeamId> {
        let id = row.id.as_ref()?;
        // `oak1` is not the login of a team that signs in as `elm1`.
        let is_anothers = |account: &&Arc<Account>| {
            !account.username.starts_with("team")
                && row.username.as_ref() != Some(&account.username)
        };
        match row.id_kind {
            IdKind::RowNumber => None,
            IdKind::FromUsername if self.accounts.get(id).is_some_and(is_anothers) => None,
            _ => Some(id),
        }
    }

    /// A row finds its team by id, or else by username, or else by name.
    pub fn team_for(
        &mut self,
        row: &RosterRow,
        owner: Option<&Arc<Account>>,
    ) -> Result<Team, Refusal> {
        let id = match self.identity(row).or(owner.and_then(|it| it.team.as_ref())) {
            Some(id) => id.clone(),
            None => match self.team_named(row)? {
                Some(team) => team.id.clone(),
                None => self.new_id(row)?,
            },
        };
        self.taken_ids.insert(id.clone());
        let old = self.state.teams.get(&id).map(|it| Team::clone(it));
        let name = row.name.clone().filter(|_| old.is_none() || !row.is_login);
        let old = old.unwrap_or_else(|| Team::new(id.clone(), numbered(&id)));
        let team = Team {
            id,
            name: name.unwrap_or(old.name),
            organization: row.organization.clone().or(old.organization),
            groups: if row.groups.is_empty() {
                old.groups
            } else {
                row.groups.clone()
            },
            ranking: row.ranking.unwrap_or(old.ranking),
            location: row.location.clone().or(old.location),
            country: row.country.clone().or(old.country),
            external_id: row.external_id.clone().or(old.external_id),
        };
        team.check().map(|()| team)
    }

    fn new_id(&mut self, row: &RosterRow) -> Result<TeamId, Refusal> {
        let is_taken = |id: &TeamId| {
            self.state.is_team_id_used(id)
                || self.taken_ids.contains(id)
                || (row.name.is_none() && self.has_name(&numbered(id)))
        };
        if let Some(id) = row.id.as_ref().filter(|it| !is_taken(it)) {
            return Ok(id.clone());
        }
        let id = unused_number(self.next_number, is_taken)?;
        self.next_number = id
            .as_str()
            .parse()
            .map_or(self.next_number, |it: usize| it + 1);
        Ok(id)
    }

    /// The contest's team of this name, school and class or else, for a row that brings no password,
    /// the only such team of the event. No team is found twice.
    fn team_named(&self, row: &RosterRow) -> Result<Option<&'a Team>, Refusal> {
        let Some(name) = row.name.as_ref().filter(|_| row.username.is_none()) else {
            return Ok(None);
        };
        let among = |teams: &HashMap<String, Vec<&'a Team>>| {
            let namesakes = teams.get(&name_key(name)).into_iter().flatten().copied();
            Vec::from_iter(namesakes.filter(|it| !self.taken_ids.contains(&it.id) && fits(it, row)))
        };
        let (entered, own) = (
            among(&self.names),
            origin(row.organization.as_ref(), &row.groups),
        );
        if let Some(same) = entered.iter().find(|it| origin_of(it) == own) {
            return Ok(Some(same));
        }
        match (&entered[..], &among(&self.outsiders)[..]) {
            ([only], _) => Ok(Some(only)),
            ([], [only]) if row.password.is_none() => Ok(Some(only)),
            ([], _) => Ok(None),
            _ => Err(Refusal::invalid(format!(
                "{} teams are called \"{name}\". Give the row its class, school or username.",
                entered.len()
            ))),
        }
    }

    pub fn new_username(&mut self, id: &str) -> String {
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
