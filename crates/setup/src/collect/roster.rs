//! Finds the teams that a folder's name may stand for.

use std::collections::{BTreeSet, HashMap};

use podium_contest::{State, Team};
use podium_rules::{ContestId, TeamId};

use super::names::{is_near, key, only, without_copy_mark, words};
use crate::roster::name_key;

/// What learning platforms add to the name of a pupil's folder.
const PLATFORM_WORDS: [&str; 2] = ["assignsubmission", "file"];

pub(super) struct RosterNames<'a> {
    /// By the key of an id, a username or an external id that is not also the team's name.
    by_id: HashMap<String, Vec<&'a Team>>,
    /// By the name as it is written, by its key, and by its sorted words.
    by_name: [HashMap<String, Vec<&'a Team>>; 3],
    groups: BTreeSet<String>,
    state: &'a State,
    contest: &'a ContestId,
}

fn name_keys(name: &str) -> [String; 3] {
    let mut sorted = words(name);
    sorted.sort();
    [name_key(name), key(name), sorted.join(" ")]
}

/// The keys of the team's groups and organization.
pub(super) fn origins(team: &Team) -> impl Iterator<Item = String> {
    team.groups
        .iter()
        .chain(&team.organization)
        .map(|it| key(it))
}

impl<'a> RosterNames<'a> {
    /// All teams of the event count, so that a second day finds the pupils of the first.
    pub fn of(state: &'a State, contest: &'a ContestId) -> Self {
        let mut names = Self {
            by_id: HashMap::new(),
            by_name: Default::default(),
            groups: BTreeSet::new(),
            state,
            contest,
        };
        let accounts = state.team_accounts();
        for team in state.teams.values() {
            let username = accounts.get(&team.id).map(|it| it.username.as_str());
            let ids = [
                Some(team.id.as_str()),
                username,
                team.external_id.as_deref(),
            ];
            let ids = BTreeSet::from_iter(ids.into_iter().flatten().map(key));
            for id in ids.into_iter().filter(|it| *it != key(&team.name)) {
                names.by_id.entry(id).or_default().push(team);
            }
            for (index, key) in names.by_name.iter_mut().zip(name_keys(&team.name)) {
                index.entry(key).or_default().push(team);
            }
            names.groups.extend(origins(team));
        }
        names
    }

    pub fn has_group(&self, name: &str) -> bool {
        self.groups.contains(&key(name))
    }

    pub fn knows(&self, name: &str) -> bool {
        !self.candidates(name).0.is_empty()
    }

    /// The teams that fit best, and whether they were found by an id rather than a name.
    pub fn candidates(&self, name: &str) -> (Vec<&'a Team>, bool) {
        let (by_id, by_name) = (self.with_id(name), self.with_name(name));
        // Where `ana` is one pupil's username and another's name, both are candidates.
        let (mut teams, is_by_id) = match (by_id.is_empty(), by_name.is_empty()) {
            (true, true) => self.with_additions(name),
            (_, is_by_id) => ([by_id, by_name].concat(), is_by_id),
        };
        let takes_part = |it: &&Team| self.state.participation(self.contest, &it.id).is_some();
        if teams.iter().any(takes_part) {
            teams.retain(takes_part);
        }
        (teams, is_by_id)
    }

    fn with_id(&self, name: &str) -> Vec<&'a Team> {
        let key = Some(key(name)).filter(|it| !it.is_empty());
        let mut teams = key
            .and_then(|it| self.by_id.get(&it).cloned())
            .unwrap_or_default();
        // `1-12` and `11-2` have one key.
        if teams.iter().any(|it| it.id.as_str() == name) {
            teams.retain(|it| it.id.as_str() == name);
        }
        teams
    }

    fn with_name(&self, name: &str) -> Vec<&'a Team> {
        let keys = self.by_name.iter().zip(name_keys(name));
        let mut found = keys
            .filter(|it| !it.1.is_empty())
            .filter_map(|(index, key)| index.get(&key));
        found.next().cloned().unwrap_or_default()
    }

    /// For a name with more around it: `Ana Ruiz (1)`, `17 Ana Ruiz` or `Ruiz_Ana_7B`.
    fn with_additions(&self, name: &str) -> (Vec<&'a Team>, bool) {
        let name = without_copy_mark(name);
        let is_addition = |word: &String| {
            word.contains(|it: char| it.is_ascii_digit()) || PLATFORM_WORDS.contains(&&**word)
        };
        let (added, rest): (Vec<_>, Vec<_>) = words(name).into_iter().partition(is_addition);
        let mut teams = Some(self.with_name(name))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| self.with_name(&rest.join(" ")));
        let is_named = |team: &&Team| {
            let mut with_id = added.iter().flat_map(|it| self.with_id(it));
            with_id.any(|it| it.id == team.id)
        };
        let is_in_class = |team: &&Team| origins(team).any(|it| added.contains(&it));
        let is_by_id = teams.iter().any(is_named);
        if is_by_id {
            teams.retain(is_named);
        } else if added.iter().any(|it| self.groups.contains(it)) {
            teams.retain(is_in_class);
        }
        (teams, is_by_id)
    }
}

/// Finds the team whose name a folder's probably misspells or shortens.
pub(super) struct Resemblance<'t>(Vec<(&'t TeamId, [String; 3], Vec<String>)>);

impl<'t> Resemblance<'t> {
    pub fn among(teams: impl Iterator<Item = &'t Team>) -> Self {
        Self(
            teams
                .map(|it| (&it.id, name_keys(&it.name), words(&it.name)))
                .collect(),
        )
    }

    pub fn of(&self, name: &str) -> Option<&'t TeamId> {
        let ([_, own_key, own_sorted], own_words) = (name_keys(name), words(name));
        // Names that are numbered differ little, and on purpose.
        let is_numbered = own_key.contains(|it: char| it.is_ascii_digit());
        let near = self.0.iter().filter(|(_, [_, key, sorted], words)| {
            let is_within = |few: &[String], all: &[String]| few.iter().all(|it| all.contains(it));
            (!is_numbered && (is_near(&own_key, key) || is_near(&own_sorted, sorted)))
                || is_within(&own_words, words)
                || is_within(words, &own_words)
        });
        only(near).map(|it| it.0)
    }
}
