//! Turns a collection into actions, with the teams that it adds.

use std::collections::{BTreeSet, HashMap, HashSet};

use podium_contest::{
    Account, Action, Collection, NewRejudge, Owner, Participation, Refusal, Role, RosterMember,
    Selection, State, Submission, Team,
};
use podium_rules::board::Ranking;
use podium_rules::{ContestId, Moment, TeamId};
use podium_store::Transaction;
use serde::Serialize;
use unicode_normalization::UnicodeNormalization;
use utoipa::ToSchema;

use super::left_out::LeftOutReason;
use super::matching;
use super::owners::identity;
use crate::ids::unused_id;
use crate::problems::outdated;

/// What collecting changes.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = CollectionSummary)]
pub struct Summary {
    /// The contestants' folders in the source.
    pub folders: usize,
    /// The names of the teams that were not on the roster.
    pub added: Vec<String>,
    /// The names of the teams that have no folder.
    pub absent: Vec<String>,
    /// Folders of earlier sources that stay as they were.
    pub kept: usize,
    /// Solutions for which there was none before.
    pub new: usize,
    pub replaced: usize,
    pub unchanged: usize,
    /// Solutions that counted, and whose files are gone.
    pub withdrawn: usize,
    /// Unchanged solutions that are judged again, because their problem has changed.
    pub rejudged: usize,
    /// Files and folders that are left out, and that the jury should look at.
    pub doubtful: usize,
    /// The contest never started, and is now taken to have ended.
    pub ends_contest: bool,
}

impl Summary {
    pub(super) fn between(
        before: &State,
        after: &State,
        id: &ContestId,
        now: Moment,
    ) -> Result<Self, Refusal> {
        let (contest, collection) = (after.contest(id)?, collection_of(after, id)?);
        let cells = |state: &State| -> HashMap<_, u64> {
            let cell = |it: &Submission| ((it.team.clone(), it.problem.clone()), it.number);
            state.collected_submissions(id).map(|it| cell(it)).collect()
        };
        let (old, new) = (cells(before), cells(after));
        let shared = new.keys().filter(|it| old.contains_key(*it)).count();
        let unchanged = new
            .iter()
            .filter(|(cell, it)| old.get(*cell) == Some(*it))
            .count();
        let names = |is_wanted: &dyn Fn(&TeamId) -> bool| {
            let teams = after.teams_by_name().iter();
            let own = teams.filter(|it| after.participation(id, &it.id).is_some());
            Vec::from_iter(own.filter(|it| is_wanted(&it.id)).map(|it| it.name.clone()))
        };
        let left_out = matching::of(after, contest, collection).left_out;
        let kept = collection.folders.iter().filter(|it| it.is_kept).count();
        Ok(Self {
            folders: collection.folders.len() - kept,
            added: names(&|team| !before.teams.contains_key(team)),
            absent: names(&|team| after.is_absent(id, team)),
            kept,
            new: new.len() - shared,
            replaced: shared - unchanged,
            unchanged,
            withdrawn: old.len() - shared,
            rejudged: 0,
            doubtful: left_out
                .iter()
                .filter(|it| it.reason < LeftOutReason::Dismissed)
                .count(),
            ends_contest: !before.contest(id)?.has_started(now),
        })
    }
}

pub(super) fn collection_of<'s>(
    state: &'s State,
    id: &ContestId,
) -> Result<&'s Collection, Refusal> {
    let collection = state.collection(&state.contest(id)?.id).map(AsRef::as_ref);
    collection.ok_or_else(|| Refusal::conflict("No folders have been collected for this contest."))
}

/// Returns how many collected submissions are judged again.
pub(super) fn rejudge_outdated(
    it: &mut Transaction,
    contest: &ContestId,
) -> Result<usize, Refusal> {
    let state = it.current();
    let collected: HashSet<u64> = state
        .collected_submissions(contest)
        .map(|it| it.number)
        .collect();
    let stale = outdated(state, contest).filter(|it| collected.contains(&it.number));
    let submissions = Vec::from_iter(stale.map(|it| it.id.clone()));
    let count = submissions.len();
    if count > 0 {
        let new = NewRejudge {
            selection: Selection {
                submissions,
                ..Selection::default()
            },
            reason: Some("The problem has changed since the folders were last collected.".into()),
            applies_itself: true,
            ..NewRejudge::default()
        };
        it.start_rejudge(contest, new)?;
    }
    Ok(count)
}

/// A collection that is being changed.
pub(super) struct Draft<'s> {
    pub state: &'s State,
    pub collection: Collection,
    new_members: Vec<RosterMember>,
    password_hash: String,
    /// The teams that the jury has taken a folder from, or given one.
    pub reassigned: BTreeSet<TeamId>,
}

impl<'s> Draft<'s> {
    pub fn new(state: &'s State, collection: Collection, password_hash: &str) -> Self {
        Self {
            state,
            collection,
            new_members: Vec::new(),
            password_hash: password_hash.to_owned(),
            reassigned: BTreeSet::new(),
        }
    }

    /// Gives each of these folders a new team. Those with one name in one class share theirs.
    pub fn add_teams(&mut self, folders: &[usize]) -> Result<(), Refusal> {
        let mut made: HashMap<_, TeamId> = HashMap::new();
        let added = self
            .new_members
            .iter()
            .filter_map(|it| it.account.team.clone());
        let mut taken: HashSet<TeamId> = added.collect();
        for &index in folders {
            let (state, folder) = (self.state, &mut self.collection.folders[index]);
            if let Some(id) = made.get(&identity(folder)) {
                folder.owner = Owner::Team(id.clone());
                continue;
            }
            let name = readable(&folder.name);
            let id: TeamId = unused_id(&name, |id: &TeamId| {
                state.is_team_id_used(id)
                    || state.account(id.as_str()).is_some()
                    || taken.contains(id)
            })?;
            self.new_members.push(RosterMember {
                account: Account {
                    username: id.to_string(),
                    role: Role::Team,
                    team: Some(id.clone()),
                    password_hash: self.password_hash.clone(),
                    seat_address: None,
                },
                team: Some(Team {
                    groups: Vec::from_iter(folder.class.as_deref().map(readable)),
                    ..Team::new(id.clone(), name)
                }),
            });
            made.insert(identity(folder), id.clone());
            folder.owner = Owner::Team(id.clone());
            self.collection.added.push(id.clone());
            taken.insert(id);
        }
        Ok(())
    }

    pub fn into_actions(mut self) -> Result<Vec<Action>, Refusal> {
        let (state, id) = (self.state, self.collection.contest.clone());
        let present: BTreeSet<TeamId> = self.collection.present().cloned().collect();
        (self.new_members).retain(|it| {
            it.account
                .team
                .as_ref()
                .is_some_and(|it| present.contains(it))
        });
        (self.collection.added)
            .retain(|it| present.contains(it) || state.participation(&id, it).is_some());
        let is_outsider =
            |it: &&TeamId| state.teams.contains_key(*it) && state.participation(&id, it).is_none();
        let entries = present.iter().filter(is_outsider);
        let entries = Vec::from_iter(entries.map(|it| Participation::new(id.clone(), it.clone())));
        let mistaken = self
            .reassigned
            .iter()
            .filter(|it| self.collection.added.contains(it));
        let mending = Vec::from_iter(mistaken.filter_map(|it| self.mend(it, present.contains(it))));
        let mut handed_in = Vec::new();
        for it in matching::of(state, state.contest(&id)?, &self.collection).handed_in {
            handed_in.push((podium_store::new_submission_id(), it.submission));
        }
        let actions = [
            (!self.new_members.is_empty())
                .then_some(Action::PutMembers(Some(id), self.new_members)),
            (!entries.is_empty()).then_some(Action::PutParticipations(entries)),
            Some(Action::Collect(Box::new(self.collection), handed_in)),
        ];
        Ok(actions.into_iter().flatten().chain(mending).collect())
    }

    /// A team that was added for a folder, and has lost it, leaves the board: it is removed, or made
    /// secret if it has submissions. It comes back with a folder.
    fn mend(&self, id: &TeamId, has_folder: bool) -> Option<Action> {
        let (state, contest) = (self.state, &self.collection.contest);
        let (team, account) = (state.teams.get(id)?, *state.team_accounts().get(id)?);
        let mut others = state.contests.keys().filter(|it| *it != contest);
        let ranking = match (has_folder, team.ranking) {
            (true, Ranking::Secret) => Ranking::Ranked,
            (true, _) => return None,
            _ if !state.submissions_of(id).any(|it| it.contest == *contest) => {
                return Some(Action::WithdrawTeam(contest.clone(), id.clone()));
            }
            _ if others.any(|it| state.participation(it, id).is_some()) => return None,
            _ => Ranking::Secret,
        };
        let member = RosterMember {
            team: Some(Team {
                ranking,
                ..Team::clone(team)
            }),
            account: Account::clone(account),
        };
        Some(Action::PutMembers(None, vec![member]))
    }
}

/// A folder's name as a team's or a group's. macOS stores accents apart from their letters.
fn readable(name: &str) -> String {
    let name = name.nfc().filter(|it| !it.is_control()).take(200);
    let name = String::from_iter(name).trim().to_owned();
    if name.is_empty() {
        "?".to_owned()
    } else {
        name
    }
}
