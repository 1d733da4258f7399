//! The store's unfinished jobs, each with its progress and its place in the queues.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use std::time::Duration;

use podium_contest::{Change, Job, State, Submission};
use podium_problem_core::{BlobId, Problem};
use podium_rules::Moment;
use podium_rules::queue::{Queue, Queues, SLOW_ABOVE, Ticket, Urgency};
use podium_runner::CompileLimits;
use podium_runner::judging::{Judging, JudgingRequest};
use tokio_util::sync::CancellationToken;

/// A run's wall-clock time may be several times its CPU limit, and the run may be repeated.
const WALL_TIME_FACTOR: u32 = 4;

pub enum JobStage {
    Queued,
    /// The submission's earlier results are being read, to be reused.
    Starting,
    Judging(Box<Judging>),
    /// The judgement is being written to the store.
    Committing,
}

/// A stored job, and what the grader has learned while working on it.
pub struct TrackedJob {
    pub row: Arc<Job>,
    pub submission: Arc<Submission>,
    /// What a slot needs to judge the submission.
    pub request: Arc<JudgingRequest>,
    pub stage: JobStage,
    pub is_problem_paused: bool,
    /// The damaged file that the job waits for.
    pub held_for: Option<BlobId>,
    /// How often the job was held for a file that was intact on the host.
    pub false_holds: u32,
    pub started: Option<Moment>,
    /// The time that the job's steps have taken in the current try.
    pub spent: Duration,
    /// The limit on `spent`.
    pub deadline: Duration,
    pub failed_tries: u32,
    /// The ids of the machines on which a try has failed.
    pub failed_on: BTreeSet<u64>,
    /// The ids of the machines that have worked on the job, and so have compiled the submission.
    pub machines: BTreeSet<u64>,
    /// The machines that the judgement will name.
    pub machine_names: BTreeSet<String>,
    /// Why a machine cannot judge the job, by machine id.
    pub unable_machines: HashMap<u64, String>,
    /// The names of the machines that the job's rejudge keeps away from.
    pub away_from: Vec<String>,
    /// Cancels all of the job's leases.
    pub cancel: CancellationToken,
}

/// A submission has at most one job, so the submission's number identifies the job.
#[derive(Default)]
pub struct JobTable {
    pub by_submission: HashMap<u64, TrackedJob>,
    pub queues: Queues<u64>,
    /// The jury has paused all judging.
    pub is_paused: bool,
}

impl Drop for TrackedJob {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

impl JobTable {
    /// Updates the jobs that one commit's changes can affect.
    pub fn apply(&mut self, state: &State, changes: &[Change]) {
        let mut affected = BTreeSet::new();
        for change in changes {
            match change {
                Change::Job(job) => affected.extend([job.submission]),
                Change::JobEnded(submission) => affected.extend([*submission]),
                Change::Contest(_) => affected.extend(state.jobs.keys()),
                _ => {}
            }
        }
        self.refresh(state, affected);
    }

    /// Adds, updates or removes the jobs of these submissions, to match the store.
    pub fn refresh(&mut self, state: &State, submissions: impl IntoIterator<Item = u64>) {
        self.is_paused = state.event.is_judging_paused;
        for submission in submissions {
            if self.put(state, submission).is_none() {
                self.by_submission.remove(&submission);
                self.queues.remove(submission);
            }
        }
    }

    /// `None` if the job has ended, or a newer job of the same submission has replaced it.
    pub fn current(&mut self, row: &Job) -> Option<&mut TrackedJob> {
        let job = self.by_submission.get_mut(&row.submission);
        job.filter(|job| job.row.number == row.number)
    }

    /// Adds or updates a submission's job. `None` if the store has no job for the submission.
    fn put(&mut self, state: &State, number: u64) -> Option<()> {
        let row = state.jobs.get(&number)?;
        let submission = state.submissions.get(&number)?;
        let contest = state.contests.get(&submission.contest)?;
        let settings = &contest.problem(&submission.problem)?.settings;
        let problem = &state.versions.get(&row.version)?.content;
        if self.current(row).is_none() {
            let mut job = TrackedJob::new(row, submission, problem);
            let rejudge = row.rejudge.and_then(|it| state.rejudges.get(&it));
            job.away_from = rejudge.map(|it| it.away_from.clone()).unwrap_or_default();
            self.by_submission.insert(number, job);
        }
        self.by_submission.get_mut(&number)?.is_problem_paused = settings.is_paused;
        let urgency = match row.rejudge {
            Some(_) => Urgency::Rejudge,
            None if submission.is_practice => Urgency::Normal,
            None if contest.settings.is_urgent => Urgency::Urgent,
            None => Urgency::Contest,
        };
        let slow = settings.is_slow || problem.limits.time > SLOW_ABOVE;
        let ticket = Ticket {
            queue: Queue { urgency, slow },
            contest: contest.id.clone(),
            share: contest.settings.share,
            team: submission.team.clone(),
        };
        self.queues.put(number, ticket);
        Some(())
    }
}

impl TrackedJob {
    fn new(row: &Arc<Job>, submission: &Arc<Submission>, problem: &Arc<Problem>) -> Self {
        Self {
            row: row.clone(),
            submission: submission.clone(),
            request: Arc::new(JudgingRequest {
                problem: problem.clone(),
                language: submission.language.clone(),
                files: submission.named_files(),
                entry: submission.entry.clone(),
                runs_all_tests: row.runs_all_tests,
            }),
            stage: JobStage::Queued,
            is_problem_paused: false,
            held_for: None,
            false_holds: 0,
            started: None,
            spent: Duration::ZERO,
            deadline: Duration::ZERO,
            failed_tries: 0,
            failed_on: BTreeSet::new(),
            machines: BTreeSet::new(),
            machine_names: BTreeSet::new(),
            unable_machines: HashMap::new(),
            away_from: Vec::new(),
            cancel: CancellationToken::new(),
        }
    }
}

/// The longest time that judging can take while every program stays within its limits.
pub fn max_judging_time(request: &JudgingRequest, time_factor: f64) -> Duration {
    let (problem, limits) = (&request.problem, &request.problem.limits);
    let programs = problem.programs().len() as u32;
    let checking = limits.checker_time * programs;
    let runs = problem.tests.iter().map(|test| {
        let limit = limits.of(test, &request.language).time.mul_f64(time_factor);
        let run = (limit + Duration::from_secs(1)) * WALL_TIME_FACTOR;
        (run + checking) * problem.run.passes.at_most()
    });
    let compiling = limits.compile_time.unwrap_or(CompileLimits::default().cpu)
        + CompileLimits::jury().cpu * programs;
    runs.sum::<Duration>() + compiling * WALL_TIME_FACTOR
}
