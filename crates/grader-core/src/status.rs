//! What the jury sees of the grader.

use std::collections::{BTreeMap, HashSet};

use podium_rules::queue::Queue;
use podium_rules::{ContestId, Moment, ProblemId, SubmissionId, TeamId};
use podium_runner::judging::{Step, TestReport};
use serde::Serialize;
use utoipa::ToSchema;

use crate::dispatch::{Dispatch, Holder, Machine};
use crate::jobs::Stage;
use crate::{Alarm, Grader, MachineInfo};

const JOBS_LISTED: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct GraderStatus {
    pub is_paused: bool,
    /// All eight, in the order in which they are served.
    pub queues: Vec<QueueLength>,
    pub slots: usize,
    pub available_slots: usize,
    pub machines: Vec<MachineStatus>,
    /// The first 200, in the order in which they are offered a slot.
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
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct SlotWork {
    /// Unset for a contestant's trial, and for a step that has passed its deadline.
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
    /// Those that are being performed.
    pub steps: Vec<Step>,
    pub tests_done: usize,
    pub tests: usize,
    pub failed_tries: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum JobState {
    Queued,
    /// Its problem, or all judging, is paused.
    Paused,
    InProgress,
    /// Another machine has it.
    Remote,
}

impl Grader {
    pub fn status(&self) -> GraderStatus {
        let dispatch = self.dispatch();
        let jobs = &dispatch.jobs;
        let running: HashSet<u64> = dispatch.holders().filter_map(|it| it.submission).collect();
        let queues = Queue::all().map(|queue| {
            let is_here = |job: &&u64| {
                jobs.queues
                    .ticket(**job)
                    .is_some_and(|it| it.queue == queue)
            };
            let running = running.iter().filter(is_here).count();
            let waiting = jobs.queues.len(queue) - running;
            QueueLength {
                queue,
                waiting,
                running,
            }
        });
        let machines = dispatch.machines.values();
        let awake = machines.clone().filter(|it| !it.is_resting);
        let listed = jobs.queues.offers(true).take(JOBS_LISTED);
        GraderStatus {
            is_paused: jobs.is_paused,
            queues: queues.collect(),
            slots: machines.clone().map(|it| it.slots.len()).sum(),
            available_slots: awake
                .flat_map(|it| &it.slots)
                .filter(|it| it.is_none())
                .count(),
            machines: machines.map(|it| dispatch.describe(it)).collect(),
            jobs: listed.filter_map(|job| dispatch.progress(job)).collect(),
            alarms: dispatch.alarms(),
        }
    }

    pub fn alarms(&self) -> Vec<Alarm> {
        self.dispatch().alarms()
    }

    /// Unset unless the submission has a job.
    pub fn progress(&self, submission: u64) -> Option<JobProgress> {
        self.dispatch().progress(submission)
    }

    /// The results of a job's samples, once they have run and until its judgement is stored.
    pub fn samples(&self, submission: u64) -> Option<Vec<TestReport>> {
        match &self.dispatch().jobs.entries.get(&submission)?.stage {
            Stage::Judging(judging) => judging.samples(),
            _ => None,
        }
    }

    /// The languages that some machine has, each with a version.
    pub fn languages(&self) -> BTreeMap<String, String> {
        let dispatch = self.dispatch();
        let machines = dispatch.machines.values().rev();
        machines.flat_map(|it| it.info.languages.clone()).collect()
    }
}

impl Dispatch {
    fn describe(&self, machine: &Machine) -> MachineStatus {
        let work = |holder: &Holder| {
            let entry = holder.submission.and_then(|it| self.jobs.entries.get(&it));
            SlotWork {
                submission: entry.map(|entry| entry.submission.id.clone()),
                step: holder.task.as_ref().map(|task| task.step),
                since: holder.since,
            }
        };
        MachineStatus {
            info: machine.info.clone(),
            is_local: machine.local.is_some(),
            slots: machine
                .slots
                .iter()
                .map(|it| it.as_ref().map(work))
                .collect(),
        }
    }

    fn progress(&self, number: u64) -> Option<JobProgress> {
        let entry = self.jobs.entries.get(&number)?;
        let (submission, tests) = (&entry.submission, entry.job.problem.tests.len());
        let holders = self.holders().filter(|it| it.submission == Some(number));
        let steps: Vec<Step> = holders
            .filter_map(|it| Some(it.task.as_ref()?.step))
            .collect();
        let mut machines = entry.machines.iter().filter_map(|id| self.machines.get(id));
        let state = match entry.stage {
            _ if steps.is_empty() && (entry.is_held || self.jobs.is_paused) => JobState::Paused,
            Stage::Queued => JobState::Queued,
            _ if !steps.is_empty() && machines.all(|it| it.local.is_none()) => JobState::Remote,
            _ => JobState::InProgress,
        };
        Some(JobProgress {
            submission: submission.id.clone(),
            number,
            contest: submission.contest.clone(),
            team: submission.team.clone(),
            problem: submission.problem.clone(),
            language: submission.language.clone(),
            queue: self.jobs.queues.ticket(number)?.queue,
            queued: entry.record.queued,
            rejudge: entry.record.rejudge,
            state,
            steps,
            tests_done: match &entry.stage {
                Stage::Judging(judging) => judging.tests_done(),
                Stage::Committing => tests,
                Stage::Queued | Stage::Opening => 0,
            },
            tests,
            failed_tries: entry.failures,
        })
    }
}
