//! A snapshot of the queues, machines and jobs, for the jury's console.

use std::collections::{BTreeMap, HashSet};

use podium_rules::queue::Queue;
use podium_rules::{ContestId, Moment, ProblemId, SubmissionId, TeamId};
use podium_runner::judging::Step;
use serde::Serialize;
use utoipa::ToSchema;

use crate::alarms::{self, Alarm};
use crate::dispatch::{BusySlot, Dispatcher, Machine};
use crate::history::MachineFailure;
use crate::jobs::JobStage;
use crate::machine::MachineInfo;

const MAX_LISTED_JOBS: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct GraderStatus {
    pub is_paused: bool,
    /// All eight queues, in the order in which they are served.
    pub queues: Vec<QueueLength>,
    pub slots: usize,
    pub available_slots: usize,
    pub machines: Vec<MachineStatus>,
    /// The first 200 jobs, in the order in which they are offered a slot.
    pub jobs: Vec<JobProgress>,
    pub alarms: Vec<Alarm>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct QueueLength {
    pub queue: Queue,
    /// Jobs that hold no slot.
    pub waiting: usize,
    pub running: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct MachineStatus {
    pub info: MachineInfo,
    pub is_local: bool,
    /// Null for a free slot.
    pub slots: Vec<Option<SlotWork>>,
    /// The jury has taken the machine out of use. It finishes its steps, and gets no others.
    pub is_drained: bool,
    /// The languages whose proofs the machine has failed, each with the reason.
    pub set_aside: BTreeMap<String, String>,
    /// How many steps have failed on the machine since the host started.
    pub failed_steps: u64,
    /// The last 20 of those failures, newest first.
    pub failures: Vec<MachineFailure>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct SlotWork {
    /// Unset for a contestant's trial, for a proof, and for a step that has passed its deadline.
    pub submission: Option<SubmissionId>,
    pub step: Option<Step>,
    pub since: Moment,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct JobProgress {
    pub submission: SubmissionId,
    pub number: u64,
    pub contest: ContestId,
    pub team: TeamId,
    pub problem: ProblemId,
    pub language: String,
    pub queue: Queue,
    pub queued: Moment,
    pub rejudge: Option<u64>,
    pub state: JobState,
    /// The steps that are being performed.
    pub steps: Vec<Step>,
    pub tests_done: usize,
    pub tests: usize,
    pub failed_tries: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum JobState {
    Queued,
    /// The job's problem, or all judging, is paused.
    Paused,
    /// A file that the job needs is damaged.
    Held,
    InProgress,
    /// Only other machines are working on the job.
    Remote,
}

impl GraderStatus {
    pub(crate) fn of(dispatcher: &Dispatcher) -> Self {
        let jobs = &dispatcher.jobs;
        let busy_slots = dispatcher.busy_slots();
        let running: HashSet<u64> = busy_slots.filter_map(|it| it.submission).collect();
        let queues = Queue::all().map(|queue| {
            let tickets = running.iter().filter_map(|&job| jobs.queues.ticket(job));
            let running = tickets.filter(|ticket| ticket.queue == queue).count();
            QueueLength {
                queue,
                waiting: jobs.queues.len(queue) - running,
                running,
            }
        });
        let machines = dispatcher.machines.values();
        let available = machines.clone().filter(|it| it.is_available());
        let listed = jobs.queues.offers(true).take(MAX_LISTED_JOBS);
        Self {
            is_paused: jobs.is_paused,
            queues: queues.collect(),
            slots: machines.clone().map(|it| it.slots.len()).sum(),
            available_slots: available
                .flat_map(|it| &it.slots)
                .filter(|it| it.is_none())
                .count(),
            machines: machines
                .map(|machine| MachineStatus::of(dispatcher, machine))
                .collect(),
            jobs: listed
                .filter_map(|number| JobProgress::of(dispatcher, number))
                .collect(),
            alarms: alarms::current(dispatcher),
        }
    }
}

impl MachineStatus {
    fn of(dispatcher: &Dispatcher, machine: &Machine) -> Self {
        let jobs = &dispatcher.jobs.by_submission;
        let work = |busy: &BusySlot| {
            let job = busy.submission.and_then(|number| jobs.get(&number));
            SlotWork {
                submission: job.map(|job| job.submission.id.clone()),
                step: busy.step,
                since: busy.since,
            }
        };
        let slots = machine.slots.iter().map(|slot| slot.as_ref().map(work));
        let history = dispatcher.histories.get(&machine.info.name);
        Self {
            info: machine.info.clone(),
            is_local: machine.local.is_some(),
            slots: slots.collect(),
            is_drained: machine.is_drained,
            set_aside: machine.set_aside.clone(),
            failed_steps: history.map_or(0, |it| it.failed_steps),
            failures: history
                .into_iter()
                .flat_map(|it| &it.failures)
                .cloned()
                .collect(),
        }
    }
}

impl JobProgress {
    /// `None` if the submission with this number has no job.
    pub(crate) fn of(dispatcher: &Dispatcher, number: u64) -> Option<Self> {
        let job = dispatcher.jobs.by_submission.get(&number)?;
        let (submission, tests) = (&job.submission, job.request.problem.tests.len());
        let steps: Vec<Step> = dispatcher
            .busy_slots()
            .filter(|busy| busy.submission == Some(number))
            .filter_map(|busy| busy.step)
            .collect();
        let is_paused = job.is_problem_paused || dispatcher.jobs.is_paused;
        let machine_ids = job.machines.iter();
        let mut machines = machine_ids.filter_map(|id| dispatcher.machines.get(id));
        let has_machine = (dispatcher.machines.iter()).any(|(&id, it)| it.can_judge(id, job));
        let state = match job.stage {
            _ if steps.is_empty() && is_paused => JobState::Paused,
            _ if steps.is_empty() && job.held_for.is_some() => JobState::Held,
            JobStage::Queued => JobState::Queued,
            JobStage::Judging(_) if steps.is_empty() && !has_machine => JobState::Queued,
            _ if !steps.is_empty() && machines.all(|it| it.local.is_none()) => JobState::Remote,
            _ => JobState::InProgress,
        };
        Some(Self {
            submission: submission.id.clone(),
            number,
            contest: submission.contest.clone(),
            team: submission.team.clone(),
            problem: submission.problem.clone(),
            language: submission.language.clone(),
            queue: dispatcher.jobs.queues.ticket(number)?.queue,
            queued: job.row.queued,
            rejudge: job.row.rejudge,
            state,
            steps,
            tests_done: match &job.stage {
                JobStage::Judging(judging) => judging.tests_done(),
                JobStage::Committing => tests,
                JobStage::Queued | JobStage::Starting => 0,
            },
            tests,
            failed_tries: job.failed_tries,
        })
    }
}
