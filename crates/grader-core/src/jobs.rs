//! The store's jobs, each with how far it has come.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use std::time::Duration;

use podium_problem_core::Problem;
use podium_rules::Moment;
use podium_rules::queue::{Queue, Queues, SLOW_ABOVE, Ticket, Urgency};
use podium_runner::CompileLimits;
use podium_runner::judging::{self, Judging};
use podium_store::{Change, Job, State, Submission};
use tokio_util::sync::CancellationToken;

/// A run may last several times its CPU limit on the clock, and be repeated.
const CLOCK_FACTOR: u32 = 4;

pub enum Stage {
    Queued,
    /// Earlier results are being read.
    Opening,
    Judging(Box<Judging>),
    Committing,
}

pub struct Entry {
    pub record: Arc<Job>,
    pub submission: Arc<Submission>,
    pub job: Arc<judging::Job>,
    pub stage: Stage,
    /// Its problem is paused.
    pub is_held: bool,
    pub started: Option<Moment>,
    /// The time that its steps have taken in this try.
    pub spent: Duration,
    pub deadline: Duration,
    pub failures: u32,
    pub failed_on: BTreeSet<u64>,
    /// The machines that have worked on it, and so have compiled it.
    pub machines: BTreeSet<u64>,
    pub machine_names: BTreeSet<String>,
    /// The machines that cannot judge it, each with its reason.
    pub refusals: HashMap<u64, String>,
    /// Ends all of its leases.
    pub cancel: CancellationToken,
}

/// Jobs are known by their submissions' numbers.
#[derive(Default)]
pub struct Jobs {
    pub entries: HashMap<u64, Entry>,
    pub queues: Queues<u64>,
    pub is_paused: bool,
}

impl Drop for Entry {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

impl Jobs {
    pub fn follow(&mut self, state: &State, changes: &[Change]) {
        let mut touched = BTreeSet::new();
        for change in changes {
            match change {
                Change::Job(job) => touched.extend([job.submission]),
                Change::JobEnded(submission) => touched.extend([*submission]),
                Change::Contest(_) => touched.extend(state.jobs.keys()),
                _ => {}
            }
        }
        self.refresh(state, touched);
    }

    /// Brings the jobs of these submissions in line with the store.
    pub fn refresh(&mut self, state: &State, submissions: impl IntoIterator<Item = u64>) {
        self.is_paused = state.event.is_judging_paused;
        for submission in submissions {
            if self.put(state, submission).is_none() {
                self.entries.remove(&submission);
                self.queues.remove(submission);
            }
        }
    }

    /// The entry, unless its job has been replaced since.
    pub fn current(&mut self, job: &Job) -> Option<&mut Entry> {
        (self.entries.get_mut(&job.submission)).filter(|entry| entry.record.number == job.number)
    }

    fn put(&mut self, state: &State, number: u64) -> Option<()> {
        let record = state.jobs.get(&number)?;
        let submission = state.submissions.get(&number)?;
        let contest = state.contests.get(&submission.contest)?;
        let settings = &contest.problem(&submission.problem)?.settings;
        let problem = &state.versions.get(&record.version)?.content;
        if self.current(record).is_none() {
            self.entries
                .insert(number, Entry::new(record, submission, problem));
        }
        self.entries.get_mut(&number)?.is_held = settings.is_paused;
        let urgency = match record.rejudge {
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

impl Entry {
    fn new(record: &Arc<Job>, submission: &Arc<Submission>, problem: &Arc<Problem>) -> Self {
        Self {
            record: record.clone(),
            submission: submission.clone(),
            job: Arc::new(judging::Job {
                problem: problem.clone(),
                language: submission.language.clone(),
                files: submission.named_files(),
                entry: submission.entry.clone(),
                runs_all_tests: record.runs_all_tests,
            }),
            stage: Stage::Queued,
            is_held: false,
            started: None,
            spent: Duration::ZERO,
            deadline: Duration::ZERO,
            failures: 0,
            failed_on: BTreeSet::new(),
            machines: BTreeSet::new(),
            machine_names: BTreeSet::new(),
            refusals: HashMap::new(),
            cancel: CancellationToken::new(),
        }
    }
}

/// The longest that a job can take within its own limits.
pub fn longest_need(job: &judging::Job, time_factor: f64) -> Duration {
    let (problem, limits) = (&job.problem, &job.problem.limits);
    let programs = problem.programs().len() as u32;
    let checking = limits.checker_time * programs;
    let runs = problem.tests.iter().map(|test| {
        let limit = limits.of(test, &job.language).time.mul_f64(time_factor);
        let run = (limit + Duration::from_secs(1)) * CLOCK_FACTOR;
        (run + checking) * problem.run.passes.at_most()
    });
    let compiling = limits.compile_time.unwrap_or(CompileLimits::default().cpu)
        + CompileLimits::jury().cpu * programs;
    runs.sum::<Duration>() + compiling * CLOCK_FACTOR
}
