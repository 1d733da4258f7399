//! The expected state after the steps taken so far. The model stores what Podium derives: each
//! submission has a stack of judgements, and a flag for being hidden.

use std::collections::{BTreeMap, BTreeSet};

use podium_rules::board::Ranking;
use podium_rules::{ClockAction, Phase, Verdict};

use super::assessment::ModelAssessment;
use super::contest::{ModelContest, ModelProblem, ModelSeal};
use super::rejudges::ModelRejudge;
use super::system::{MINUTE, ModelOutcome, Observation, SUBTASK_POINTS, Step, file_points};

#[derive(Clone)]
pub struct Model {
    pub now: i64,
    pub contests: [ModelContest; 2],
    pub teams: BTreeMap<String, ModelTeam>,
    pub used_ids: BTreeSet<String>,
    pub submissions: Vec<ModelSubmission>,
    pub rejudges: BTreeMap<u64, ModelRejudge>,
    pub messages: Vec<ModelMessage>,
    /// When each team first opened each problem, keyed by their serials.
    pub openings: BTreeMap<(u64, u64), i64>,
    /// The weights of the combined ranking, if there is one.
    pub weights: Option<[i64; 2]>,
    /// Grows with each step that is taken.
    pub serial: u64,
}

#[derive(Clone)]
pub struct ModelTeam {
    pub serial: u64,
    pub username: String,
    pub ranking: Ranking,
}

#[derive(Clone)]
pub struct ModelMessage {
    pub contest: usize,
    pub team: u64,
    pub problem: Option<u64>,
    pub text: String,
}

#[derive(Clone, Default)]
pub struct ModelSubmission {
    pub id: String,
    pub contest: usize,
    pub team: String,
    pub problem: u64,
    pub at: i64,
    pub is_practice: bool,
    pub is_trial: bool,
    pub is_admitted: bool,
    pub is_ignored: bool,
    pub assessment: ModelAssessment,
    /// The last judgement is the current one.
    pub judgements: Vec<ModelJudgement>,
    /// `Some(None)` for an ordinary job, and `Some(Some(number))` for a job of a rejudge.
    pub job: Option<Option<u64>>,
    pub is_hidden: bool,
    /// The contest was thawed after this submission.
    pub is_thawed: bool,
}

#[derive(Clone)]
pub struct ModelJudgement {
    pub outcome: ModelOutcome,
    pub serial: u64,
    pub is_override: bool,
    pub rejudge: Option<u64>,
}

impl ModelSubmission {
    pub fn outcome(&self) -> Option<&ModelOutcome> {
        self.judgements.last().map(|it| &it.outcome)
    }

    pub fn has_verdict(&self) -> bool {
        self.outcome().is_some_and(|it| !it.is_fault())
    }
}

impl Default for Model {
    fn default() -> Self {
        Self {
            now: 0,
            contests: [0, 1].map(ModelContest::new),
            teams: BTreeMap::new(),
            used_ids: BTreeSet::new(),
            submissions: Vec::new(),
            rejudges: BTreeMap::new(),
            messages: Vec::new(),
            openings: BTreeMap::new(),
            weights: None,
            serial: 0,
        }
    }
}

impl Model {
    pub fn logins(&self) -> Vec<(String, String)> {
        self.teams
            .iter()
            .map(|(id, it)| (id.clone(), it.username.clone()))
            .collect()
    }

    pub fn counts(&self, submission: &ModelSubmission) -> bool {
        let contest_model = &self.contests[submission.contest];
        let is_in_time =
            !submission.is_practice && contest_model.overtime(&submission.team, submission.at) < 0;
        !submission.is_ignored
            && (submission.is_admitted || is_in_time)
            && contest_model.problem(submission.problem).is_some()
    }

    pub fn is_waiting(&self, submission: &ModelSubmission) -> bool {
        submission.job == Some(None)
            && self.contests[submission.contest]
                .problem(submission.problem)
                .is_some()
    }

    /// Applies a step that the system took. `created_id` is the system's id for what the step
    /// created.
    pub fn take(&mut self, step: &Step, created_id: &str) {
        self.serial += 1;
        match step.clone() {
            Step::Wait(time) => self.now += time,
            Step::Restart
            | Step::Drain(_)
            | Step::Print(..)
            | Step::Dismiss(..)
            | Step::Template(_) => {}
            Step::Clock(contest, action) => {
                if action == ClockAction::Thaw && !self.contests[contest].is_thawed {
                    let now = self.now;
                    self.contests[contest].thawed_at = Some(now);
                    self.each_in(contest, |it| {
                        (it.is_hidden, it.is_thawed) = (false, it.at < now)
                    });
                }
                if matches!(action, ClockAction::SetLengths { .. }) {
                    self.follow_schedule(contest);
                }
                self.contests[contest].move_clock(action, self.now);
            }
            Step::Set(contest, settings) => self.contests[contest].settings = settings,
            Step::Assess(step) => self.take_assessment_step(step),
            Step::Collect(folders) => self.collect(&folders, created_id),
            Step::Reveal(contest) => self.follow_schedule(contest),
            Step::Finalize(contest) => self.contests[contest].is_final = true,
            Step::Reopen(contest) => {
                (self.contests[contest].is_final, self.contests[contest].seal) = (false, None)
            }
            Step::RestorePlay(played) => self.restore(played),
            Step::AddTeam { .. }
            | Step::EditTeam(..)
            | Step::Withdraw(..)
            | Step::SendMessage { .. } => self.take_team_step(step, created_id),
            Step::Import(..)
            | Step::SetPoints(..)
            | Step::RemoveProblem(..)
            | Step::Open { .. } => self.take_problem_step(step),
            Step::Rejudge { .. } | Step::Apply(_) | Step::Discard(_) | Step::Undo { .. } => {
                self.take_rejudge_step(step, created_id)
            }
            _ => self.take_submission_step(step, created_id),
        }
        self.update_hidden();
    }

    fn follow_schedule(&mut self, contest: usize) {
        self.contests[contest].is_freeze_held = false;
        self.each_in(contest, |it| it.is_hidden = false);
    }

    fn take_team_step(&mut self, step: &Step, created_id: &str) {
        match step.clone() {
            Step::AddTeam {
                contest, username, ..
            } => {
                let team = ModelTeam {
                    serial: self.serial,
                    username,
                    ranking: Ranking::Ranked,
                };
                self.teams.insert(created_id.to_owned(), team);
                self.used_ids.insert(created_id.to_owned());
                self.contests[contest]
                    .participations
                    .insert(created_id.to_owned(), (0, 0));
            }
            Step::EditTeam(contest, edit) => {
                self.teams.get_mut(&edit.id).unwrap().ranking = edit.ranking;
                self.contests[contest]
                    .participations
                    .insert(edit.id, (edit.extra_time, edit.adjustment_minutes));
            }
            Step::Withdraw(contest, team) => {
                self.contests[contest].participations.remove(&team);
                if let Some(collection) = &mut self.contests[contest].collection {
                    collection.present.remove(&team);
                }
                if !self.contests[1 - contest]
                    .participations
                    .contains_key(&team)
                {
                    self.teams.remove(&team);
                }
            }
            Step::SendMessage {
                contest,
                team,
                problem,
                text,
            } => self.messages.push(ModelMessage {
                contest,
                team: self.teams[&team].serial,
                problem: problem
                    .map(|id| self.contests[contest].problem_named(&id).unwrap().serial),
                text,
            }),
            _ => unreachable!(),
        }
    }

    fn take_problem_step(&mut self, step: &Step) {
        match step.clone() {
            Step::Import(contest, id, package) => {
                let contest_model = &mut self.contests[contest];
                if contest_model.problem_named(&id).is_none() {
                    let removed = contest_model.removed.remove(&id);
                    let returning = removed
                        .filter(|it| it.versions.iter().any(|it| it.family == package.family));
                    let (serial, versions) =
                        returning.map_or((self.serial, Vec::new()), |it| (it.serial, it.versions));
                    let problems = contest_model.problems.iter().enumerate();
                    let label = problems.take_while(|(at, it)| it.label == *at).count();
                    contest_model.problems.insert(
                        label,
                        ModelProblem {
                            serial,
                            label,
                            id: id.clone(),
                            versions,
                            points: None,
                        },
                    );
                }
                contest_model
                    .problems
                    .iter_mut()
                    .find(|it| it.id == id)
                    .unwrap()
                    .versions
                    .push(package);
            }
            Step::SetPoints(contest, id, points) => {
                self.contests[contest]
                    .problems
                    .iter_mut()
                    .find(|it| it.id == id)
                    .unwrap()
                    .points = points;
            }
            Step::RemoveProblem(contest, id) => {
                let contest_model = &mut self.contests[contest];
                let problem = contest_model
                    .problems
                    .extract_if(.., |it| it.id == id)
                    .next()
                    .unwrap();
                if !contest_model.has_started(self.now) {
                    let mut label = problem.label;
                    let later = contest_model.problems.iter_mut();
                    for other in later.filter(|it| it.label > problem.label) {
                        std::mem::swap(&mut other.label, &mut label);
                    }
                }
                let serial = problem.serial;
                contest_model.removed.insert(id, problem);
                self.each_in(contest, |it| {
                    it.job.take_if(|job| job.is_some() && it.problem == serial);
                });
            }
            Step::Open {
                contest,
                team,
                problem,
            } => {
                let contest_model = &self.contests[contest];
                let problem = contest_model.problem_named(&problem).unwrap().serial;
                let has_submitted = self
                    .submissions
                    .iter()
                    .any(|it| it.team == team && it.problem == problem && !it.is_trial);
                if !has_submitted && !contest_model.is_final {
                    self.openings
                        .entry((self.teams[&team].serial, problem))
                        .or_insert(self.now);
                }
            }
            _ => unreachable!(),
        }
    }

    fn take_submission_step(&mut self, step: &Step, created_id: &str) {
        let position = |id: &str| self.submissions.iter().position(|it| it.id == id).unwrap();
        match step.clone() {
            Step::Submit {
                contest,
                team,
                problem,
                ..
            } => {
                let (contest_model, now) = (&self.contests[contest], self.now);
                let is_late = contest_model.phase(&team, now) == Phase::Ended
                    && contest_model.overtime(&team, now) < 5 * MINUTE
                    && !contest_model.settings.allows_practice
                    && !contest_model.is_final;
                self.submissions.push(ModelSubmission {
                    id: created_id.to_owned(),
                    contest,
                    problem: contest_model.problem_named(&problem).unwrap().serial,
                    at: now,
                    is_practice: contest_model.phase(&team, now) != Phase::Running && !is_late,
                    is_trial: !contest_model.has_started(now),
                    job: Some(None),
                    team,
                    ..ModelSubmission::default()
                });
            }
            Step::Finish(id, outcome) => {
                let index = position(&id);
                match self.submissions[index].job.unwrap() {
                    Some(number) => {
                        let versions = self.versions_for(index).unwrap();
                        self.rejudges
                            .get_mut(&number)
                            .unwrap()
                            .results
                            .insert(index, (outcome, versions));
                    }
                    None => self.add_judgement(index, outcome, false, None),
                }
                self.end_job(index);
            }
            Step::Override {
                submission,
                verdict,
                score,
                subtask,
            } => {
                let index = position(&submission);
                self.add_judgement(
                    index,
                    self.overridden_outcome(&self.submissions[index], verdict, score, subtask),
                    true,
                    None,
                );
                self.end_job(index);
            }
            Step::Cancel(id) => self.end_job(position(&id)),
            Step::Enqueue(id) => self.submission_mut(&id).job = Some(None),
            Step::Ignore(id, is_ignored) => self.submission_mut(&id).is_ignored = is_ignored,
            Step::Admit(id, is_admitted) => self.submission_mut(&id).is_admitted = is_admitted,
            _ => unreachable!(),
        }
    }

    /// The outcome of an override. When `choose` lowers a score, it picks only zero or half.
    fn overridden_outcome(
        &self,
        submission: &ModelSubmission,
        verdict: Verdict,
        score: Option<i64>,
        named: Option<(String, i64)>,
    ) -> ModelOutcome {
        let names = self.contests[submission.contest]
            .problem(submission.problem)
            .unwrap()
            .subtasks();
        let had = submission.outcome().filter(|it| !it.is_fault());
        let mut subtasks = had.map(|it| it.subtasks.clone()).unwrap_or_default();
        let sum = |subtasks: &[(String, i64)]| subtasks.iter().map(|it| it.1).sum::<i64>();
        let score = match (named, verdict) {
            (Some(named), _) => {
                let points: BTreeMap<String, i64> = subtasks.into_iter().chain([named]).collect();
                subtasks = names
                    .map(|it| (it.to_owned(), points.get(it).copied().unwrap_or(0)))
                    .to_vec();
                sum(&subtasks)
            }
            (None, Verdict::Accepted) => score.unwrap_or(3 * SUBTASK_POINTS),
            (None, Verdict::PartiallyAccepted) => score.unwrap_or(had.map_or(0, |it| it.score)),
            (None, _) => score.unwrap_or(0),
        };
        if score == 3 * SUBTASK_POINTS {
            subtasks = names.map(|it| (it.to_owned(), SUBTASK_POINTS)).to_vec();
        } else if score < sum(&subtasks) {
            subtasks
                .iter_mut()
                .for_each(|it| it.1 = if score == 0 { 0 } else { it.1 / 2 });
        }
        let files = subtasks.iter().filter_map(|(name, new)| {
            let had = had?;
            let old = had.subtasks.iter().find(|it| it.0 == *name)?.1;
            let files = had.files.get(name)?.map(|file| match () {
                () if *new < old => file.map(|it| it * new / old),
                () if *new > old => Some(file_points(name)),
                () => file,
            });
            Some((name.clone(), files))
        });
        ModelOutcome {
            verdict,
            score,
            files: files.collect(),
            subtasks,
        }
    }

    pub(super) fn add_judgement(
        &mut self,
        index: usize,
        outcome: ModelOutcome,
        is_override: bool,
        rejudge: Option<u64>,
    ) {
        let serial = self.serial;
        self.submissions[index].judgements.push(ModelJudgement {
            outcome,
            serial,
            is_override,
            rejudge,
        });
    }

    pub(super) fn submission_mut(&mut self, id: &str) -> &mut ModelSubmission {
        self.submissions.iter_mut().find(|it| it.id == id).unwrap()
    }

    fn each_in(&mut self, contest: usize, edit: impl FnMut(&mut ModelSubmission)) {
        self.submissions
            .iter_mut()
            .filter(|it| it.contest == contest)
            .for_each(edit);
    }

    /// Hides what the settings ask to hide. A hidden verdict stays hidden when the settings change.
    fn update_hidden(&mut self) {
        for contest_model in &mut self.contests {
            contest_model.is_thawed &= contest_model.is_over(self.now);
        }
        for submission in &mut self.submissions {
            let contest_model = &mut self.contests[submission.contest];
            if !contest_model.is_final
                && !contest_model.is_thawed
                && contest_model.has_started(self.now)
            {
                let is_planned =
                    contest_model.plans_to_hide(submission.at) && !submission.is_thawed;
                submission.is_hidden = (submission.is_hidden || is_planned)
                    && (submission.is_admitted || !submission.is_trial);
                contest_model.is_freeze_held |= submission.is_hidden && !is_planned;
            }
        }
    }

    /// Copies from the system what the rules leave open: which further verdicts a held freeze
    /// hides, and the bytes of the exports. Later checks require these to stay the same.
    pub fn adopt_observed(&mut self, seen: &[Observation; 2]) {
        for submission in &mut self.submissions {
            let contest_model = &self.contests[submission.contest];
            let is_pending =
                seen[submission.contest].public_verdicts.get(&submission.id) == Some(&false);
            if contest_model.is_freeze_held
                && !contest_model.is_final
                && submission.has_verdict()
                && is_pending
                && !submission.is_thawed
            {
                submission.is_hidden = true;
            }
        }
        for (contest, seen) in seen.iter().enumerate() {
            if self.contests[contest].is_final && self.contests[contest].seal.is_none() {
                self.contests[contest].seal = Some(ModelSeal {
                    jury: self.jury_board(contest),
                    public: self.public_board(contest, |it| it.is_hidden),
                    revealed: self.public_board(contest, |_| false),
                    exports: seen.exports.clone(),
                });
            }
        }
    }
}
