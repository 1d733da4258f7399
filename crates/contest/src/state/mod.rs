//! The event's records in memory, indexed for reading.

mod clock;
mod collections;
mod judgements;
mod marks;
mod points;
mod rations;
mod shadows;
mod standings;
mod stored_files;
mod team_standing;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use icu_collator::Collator;
use podium_rules::{ContestId, Moment, ProblemId, Span, SubmissionId, TeamId};

pub use self::rations::Ration;
pub(crate) use self::team_standing::listed_subtasks;
use crate::records::CellKey;
use crate::{
    Account, Change, Clarification, Collection, Contest, ContestProblem, Delivery, Event, Job,
    Judgement, Participation, Printout, Refusal, Rejudge, RunnerAccount, Seal, Session, Shadow,
    Shadowed, Sitting, Submission, Team, Version,
};

#[derive(Clone, Debug, Default)]
pub struct State {
    pub event: Arc<Event>,
    pub contests: BTreeMap<ContestId, Arc<Contest>>,
    pub versions: BTreeMap<u64, Arc<Version>>,
    pub teams: BTreeMap<TeamId, Arc<Team>>,
    /// Keyed by username in lower case.
    pub accounts: BTreeMap<String, Arc<Account>>,
    /// Keyed by token hash.
    pub sessions: HashMap<String, Arc<Session>>,
    pub submissions: BTreeMap<u64, Arc<Submission>>,
    pub judgements: BTreeMap<u64, Arc<Judgement>>,
    /// Keyed by submission number.
    pub jobs: BTreeMap<u64, Arc<Job>>,
    pub rejudges: BTreeMap<u64, Arc<Rejudge>>,
    pub clarifications: BTreeMap<u64, Arc<Clarification>>,
    pub deliveries: HashMap<CellKey, Arc<Delivery>>,
    pub printouts: BTreeMap<u64, Arc<Printout>>,
    pub runners: BTreeMap<String, Arc<RunnerAccount>>,
    /// Grows with every change that can affect a scoreboard.
    pub results_revision: u64,
    /// The `results_revision` of the last change that can affect every team.
    pub(crate) last_general_change: u64,
    /// For each team, the `results_revision` of the last change that affects only that team.
    pub(crate) last_own_changes: HashMap<TeamId, u64>,
    pub(crate) participations: HashMap<ContestId, BTreeMap<TeamId, Arc<Participation>>>,
    /// Of those teams that have any.
    extra_times: HashMap<ContestId, BTreeMap<TeamId, Span>>,
    sittings: HashMap<ContestId, BTreeMap<TeamId, Arc<Sitting>>>,
    pub(crate) openings: HashMap<CellKey, Moment>,
    pub(crate) last_job: u64,
    pub(crate) retired_team_ids: HashSet<TeamId>,
    seals: HashMap<ContestId, Arc<Seal>>,
    /// Each with the teams that have a folder.
    collections: HashMap<ContestId, (Arc<Collection>, HashSet<TeamId>)>,
    shadows: HashMap<ContestId, Arc<Shadow>>,
    /// Keyed by contest, and then by the other system's id.
    shadowed: HashMap<ContestId, BTreeMap<String, Arc<Shadowed>>>,
    submissions_by_id: HashMap<SubmissionId, u64>,
    submissions_by_team: HashMap<TeamId, Vec<u64>>,
    judgements_by_submission: HashMap<u64, Vec<u64>>,
    teams_by_name: OnceLock<Vec<Arc<Team>>>,
}

impl State {
    /// Applies a change. For a judgement or a rejudge, returns the submissions whose current
    /// judgement it changed.
    pub fn apply(&mut self, change: &Change) -> Vec<Arc<Submission>> {
        self.record(change);
        match change {
            Change::Contest(_)
            | Change::Seal(_)
            | Change::SealRemoved(_)
            | Change::Collection(_)
            | Change::Team(_)
            | Change::Entry(_)
            | Change::EntryRemoved(..) => {
                self.results_revision += 1;
                self.last_general_change = self.results_revision;
            }
            Change::Sitting(it) => self.note_change_of(&it.team),
            Change::Opening(it) => self.note_change_of(&it.team),
            Change::OpeningRemoved((_, team, _)) => self.note_change_of(team),
            Change::Submission(it) => {
                self.update_current_judgement(it.number);
                self.note_change_of(&it.team);
                // Whether the team is absent decides its place among tied teams.
                if self.lacks_folder(&it.contest, &it.team) {
                    self.last_general_change = self.results_revision;
                }
            }
            Change::Judgement(it) => {
                return Vec::from_iter(self.update_current_judgement(it.submission));
            }
            Change::Rejudge(it) => {
                let replaced = it.replaced.iter();
                return replaced
                    .filter_map(|it| self.update_current_judgement(it.submission))
                    .collect();
            }
            _ => {}
        }
        Vec::new()
    }

    /// Updates a submission's current judgement. Returns the submission if the judgement changed.
    fn update_current_judgement(&mut self, number: u64) -> Option<Arc<Submission>> {
        let current = self
            .judgements_in_effect(number)
            .next_back()
            .map(|it| it.number);
        let submission = self
            .submissions
            .get_mut(&number)
            .filter(|it| it.judgement != current)?;
        Arc::make_mut(submission).judgement = current;
        let submission = submission.clone();
        self.note_change_of(&submission.team);
        Some(submission)
    }

    fn note_change_of(&mut self, team: &TeamId) {
        self.results_revision += 1;
        self.last_own_changes
            .insert(team.clone(), self.results_revision);
    }

    fn record(&mut self, change: &Change) {
        match change.clone() {
            Change::Event(it) => self.event = it,
            Change::Contest(it) => drop(self.contests.insert(it.id.clone(), it)),
            Change::ContestRemoved(id) => drop(self.contests.remove(&id)),
            Change::Seal(it) => drop(self.seals.insert(it.contest.clone(), it)),
            Change::SealRemoved(id) => drop(self.seals.remove(&id)),
            Change::Collection(it) => {
                let present = it.present().cloned().collect();
                self.collections.insert(it.contest.clone(), (it, present));
            }
            Change::Shadow(it) => drop(self.shadows.insert(it.contest.clone(), it)),
            Change::Shadowed(it) => {
                let of_contest = self.shadowed.entry(it.contest.clone()).or_default();
                of_contest.insert(it.theirs.id.clone(), it);
            }
            Change::Version(it) => drop(self.versions.insert(it.number, it)),
            Change::Team(it) => {
                self.teams.insert(it.id.clone(), it);
                self.teams_by_name.take();
            }
            Change::TeamRemoved(id) => {
                self.teams.remove(&id);
                self.teams_by_name.take();
            }
            Change::TeamIdRetired(id) => drop(self.retired_team_ids.insert(id)),
            Change::Entry(it) => {
                self.note_extra_time(&it.contest, &it.team, it.extra_time);
                let participations = self.participations.entry(it.contest.clone()).or_default();
                participations.insert(it.team.clone(), it);
            }
            Change::EntryRemoved(contest, team) => {
                self.note_extra_time(&contest, &team, Span::ZERO);
                self.participations
                    .entry(contest)
                    .or_default()
                    .remove(&team);
            }
            Change::Sitting(it) => {
                let sittings = self.sittings.entry(it.contest.clone()).or_default();
                sittings.insert(it.team.clone(), it);
            }
            Change::SittingRemoved(contest, team) => {
                self.sittings.entry(contest).or_default().remove(&team);
            }
            Change::Account(it) => drop(self.accounts.insert(it.username.to_lowercase(), it)),
            Change::AccountRemoved(name) => drop(self.accounts.remove(&name.to_lowercase())),
            Change::Session(it) => drop(self.sessions.insert(it.token_hash.clone(), it)),
            Change::SessionEnded(token_hash) => drop(self.sessions.remove(&token_hash)),
            Change::Opening(it) => {
                let cell = (it.contest.clone(), it.team.clone(), it.problem.clone());
                self.openings.insert(cell, it.at);
            }
            Change::OpeningRemoved(cell) => drop(self.openings.remove(&cell)),
            Change::Submission(it) => {
                if self.submissions.insert(it.number, it.clone()).is_none() {
                    self.submissions_by_id.insert(it.id.clone(), it.number);
                    let of_team = self.submissions_by_team.entry(it.team.clone());
                    of_team.or_default().push(it.number);
                }
            }
            Change::Judgement(it) => {
                let of_submission = self.judgements_by_submission.entry(it.submission);
                of_submission.or_default().push(it.number);
                self.judgements.insert(it.number, it);
            }
            Change::Job(it) => {
                self.last_job = self.last_job.max(it.number);
                self.jobs.insert(it.submission, it);
            }
            Change::JobEnded(submission) => drop(self.jobs.remove(&submission)),
            Change::Rejudge(it) => drop(self.rejudges.insert(it.number, it)),
            Change::Clarification(it) => drop(self.clarifications.insert(it.number, it)),
            Change::Delivery(it) => {
                let cell = (it.contest.clone(), it.team.clone(), it.problem.clone());
                self.deliveries.insert(cell, it);
            }
            Change::DeliveryRemoved(cell) => drop(self.deliveries.remove(&cell)),
            Change::Printout(it) => drop(self.printouts.insert(it.number, it)),
            Change::Runner(it) => drop(self.runners.insert(it.id.clone(), it)),
            Change::RunnerRevoked(id) => drop(self.runners.remove(&id)),
        }
    }

    pub fn contest(&self, id: &ContestId) -> Result<&Arc<Contest>, Refusal> {
        self.contests
            .get(id)
            .ok_or_else(|| Refusal::not_found("contest", id))
    }

    pub(crate) fn seal(&self, contest: &ContestId) -> Option<&Seal> {
        self.seals.get(contest).map(AsRef::as_ref)
    }

    /// A problem of a contest, with the version in use.
    pub fn problem(
        &self,
        contest: &ContestId,
        id: &ProblemId,
    ) -> Result<(&ContestProblem, &Arc<Version>), Refusal> {
        let problem = self.contest(contest)?.problem(id);
        problem
            .and_then(|problem| Some((problem, self.versions.get(&problem.version)?)))
            .ok_or_else(|| Refusal::not_found("problem", id))
    }

    pub fn team(&self, id: &TeamId) -> Result<&Arc<Team>, Refusal> {
        self.teams
            .get(id)
            .ok_or_else(|| Refusal::not_found("team", id))
    }

    pub fn participation(&self, contest: &ContestId, team: &TeamId) -> Option<&Arc<Participation>> {
        self.participations.get(contest)?.get(team)
    }

    pub fn participations(
        &self,
        contest: &ContestId,
    ) -> impl Iterator<Item = &Arc<Participation>> + use<'_> {
        self.participations
            .get(contest)
            .into_iter()
            .flat_map(BTreeMap::values)
    }

    pub fn sitting(&self, contest: &ContestId, team: &TeamId) -> Option<&Arc<Sitting>> {
        self.sittings.get(contest)?.get(team)
    }

    pub fn sittings(&self, contest: &ContestId) -> impl Iterator<Item = &Arc<Sitting>> + use<'_> {
        let of_contest = self.sittings.get(contest).into_iter();
        of_contest.flat_map(BTreeMap::values)
    }

    /// The teams, sorted as [`sort_by_name`] sorts.
    pub fn teams_by_name(&self) -> &[Arc<Team>] {
        self.teams_by_name.get_or_init(|| {
            let mut teams: Vec<Arc<Team>> = self.teams.values().cloned().collect();
            sort_by_name(&mut teams, |team| &team.name);
            teams
        })
    }

    pub fn account(&self, username: &str) -> Option<&Arc<Account>> {
        self.accounts.get(&username.to_lowercase())
    }

    /// Each team's account.
    pub fn team_accounts(&self) -> HashMap<&TeamId, &Arc<Account>> {
        let accounts = self.accounts.values();
        accounts
            .filter_map(|account| Some((account.team.as_ref()?, account)))
            .collect()
    }

    pub fn has_opened(&self, contest: &ContestId, team: &TeamId, problem: &ProblemId) -> bool {
        self.openings
            .contains_key(&(contest.clone(), team.clone(), problem.clone()))
    }

    /// When the submission's team first opened its problem, if that was recorded.
    pub fn opening_for(&self, it: &Submission) -> Option<Moment> {
        let cell = (it.contest.clone(), it.team.clone(), it.problem.clone());
        self.openings.get(&cell).copied()
    }

    pub fn submission(&self, id: &SubmissionId) -> Result<&Arc<Submission>, Refusal> {
        self.submissions_by_id
            .get(id)
            .and_then(|number| self.submissions.get(number))
            .ok_or_else(|| Refusal::not_found("submission", id))
    }

    /// A contest's submissions, in order of arrival.
    pub fn submissions_in(
        &self,
        contest: &ContestId,
    ) -> impl DoubleEndedIterator<Item = &Arc<Submission>> {
        self.submissions
            .values()
            .filter(move |submission| submission.contest == *contest)
    }

    /// A team's submissions in all contests, in order of arrival.
    pub fn submissions_of(
        &self,
        team: &TeamId,
    ) -> impl DoubleEndedIterator<Item = &Arc<Submission>> + use<'_> {
        let numbers = self.submissions_by_team.get(team).into_iter().flatten();
        numbers.filter_map(|number| self.submissions.get(number))
    }

    /// A submission's judgements, oldest first.
    pub fn judgements_of(
        &self,
        submission: u64,
    ) -> impl DoubleEndedIterator<Item = &Arc<Judgement>> {
        let numbers = self.judgements_by_submission.get(&submission);
        numbers
            .into_iter()
            .flatten()
            .filter_map(|number| self.judgements.get(number))
    }

    pub fn rejudge(&self, number: u64) -> Result<&Arc<Rejudge>, Refusal> {
        self.rejudges
            .get(&number)
            .ok_or_else(|| Refusal::not_found("rejudge", number))
    }

    /// The time of the latest submission, judgement, own start, pause, thaw or finalizing.
    pub fn latest_moment(&self) -> Moment {
        let submitted = self.submissions.values().map(|it| it.at).max();
        let judged = self.judgements.values().map(|it| it.ended).max();
        let moments = self.contests.values().flat_map(|it| {
            let last_break = it.schedule.breaks.last().map(|it| it.to.unwrap_or(it.from));
            [
                last_break,
                it.schedule.thawed,
                it.freeze.shown_until,
                it.finalized,
            ]
        });
        moments
            .chain(
                self.sittings
                    .values()
                    .flat_map(BTreeMap::values)
                    .map(|it| it.started),
            )
            .chain([submitted, judged])
            .flatten()
            .max()
            .unwrap_or_default()
    }
}

/// Sorts by the Unicode Collation Algorithm's default order, in which the ICPC lists tied teams.
pub fn sort_by_name<T>(items: &mut [T], name: impl Fn(&T) -> &str) {
    match Collator::try_new(Default::default(), Default::default()) {
        Ok(collator) => items.sort_by(|a, b| collator.compare(name(a), name(b))),
        Err(_) => items.sort_by(|a, b| name(a).cmp(name(b))),
    }
}
