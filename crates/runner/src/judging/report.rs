//! The result of judging. In JSON, what is empty is left out.

use std::time::Duration;

use podium_problem_core::Test;
use podium_rules::board::Subtask;
use podium_rules::scoring::{Credit, TestOutcome};
use podium_rules::{Score, Verdict};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::JudgingRequest;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(as = JudgingReport)]
pub struct Report {
    pub verdict: Verdict,
    pub score: Score,
    pub max_score: Score,
    /// The time of the slowest test.
    pub time_ms: u64,
    pub memory_kib: u64,
    pub compile_log: String,
    /// The groups at every depth. A group comes before the groups inside it.
    pub groups: Vec<GroupReport>,
    /// A report for each of the problem's tests, in the problem's order.
    pub tests: Vec<TestReport>,
    /// The groups whose scores add up to the submission's.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub subtasks: Vec<Subtask>,
    /// For the team.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub message: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub jury_message: String,
    /// What the jury should look into, each as a sentence.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub flags: Vec<String>,
    /// For the jury: whether timing alone could change the verdict or the score.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_borderline: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct GroupReport {
    pub name: String,
    /// `None` for a group that was skipped.
    pub verdict: Option<Verdict>,
    pub score: Score,
    pub max_score: Score,
    /// Positions among the report's tests.
    pub tests: Vec<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct TestReport {
    pub name: String,
    /// `None` for a test that was skipped.
    pub verdict: Option<Verdict>,
    /// CPU time, or wall-clock time if that limit gave TLE.
    pub time_ms: u64,
    pub memory_kib: u64,
    /// For the team.
    pub message: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub jury_message: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_sample: bool,
    /// The first 2 KiB, for samples and failed tests.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub output: String,
    /// The first KiB, for samples and failed tests.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub stderr: String,
    /// The program wrote more than `output` holds.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_output_cut: bool,
    /// The program wrote more than `stderr` holds.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_stderr_cut: bool,
    /// A hash of everything that decides this result. A rejudge reuses a result whose key is
    /// unchanged.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub key: String,
    /// The time limit, multiplied by the language's factor.
    #[serde(default)]
    pub time_limit_ms: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub credit: Option<Credit>,
    /// Whether `jury_message` describes a fault in one of the jury's programs.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_flagged: bool,
    /// For the jury: whether the time is so near the limit that the verdict could change.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_borderline: bool,
    /// For the jury: the verdict of the output, if the program finished too late.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub verdict_in_time: Option<Verdict>,
    /// For the jury: the name of the machine that ran the test.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub machine: String,
}

impl TestReport {
    pub(super) fn skipped(test: &Test) -> Self {
        Self {
            name: test.name.clone(),
            is_sample: test.is_sample,
            ..Self::default()
        }
    }

    /// `None` for a test that was skipped.
    pub(super) fn outcome(&self) -> Option<TestOutcome> {
        Some(TestOutcome {
            verdict: self.verdict?,
            credit: self.credit,
            time_share: self.time_ms as f64 / self.time_limit_ms.max(1) as f64,
        })
    }
}

impl Report {
    /// A JE report: the host could not judge this request.
    pub fn failure(request: &JudgingRequest, cause: String) -> Self {
        Self::fault(request, Verdict::JudgeError, cause)
    }

    pub(super) fn fault(request: &JudgingRequest, verdict: Verdict, cause: String) -> Self {
        Self {
            flags: vec![cause.clone()],
            jury_message: cause,
            ..Self::untested(request, verdict)
        }
    }

    /// A report in which every test and group was skipped.
    pub(super) fn untested(request: &JudgingRequest, verdict: Verdict) -> Self {
        let problem = &request.problem;
        let groups = problem.scoring.outline().into_iter();
        let groups = groups.map(|group| GroupReport {
            name: group.name.clone(),
            max_score: group.points,
            tests: group.tests(),
            ..GroupReport::default()
        });
        Self {
            verdict,
            score: Score::ZERO,
            max_score: problem.max_score(),
            time_ms: 0,
            memory_kib: 0,
            compile_log: String::new(),
            groups: groups.collect(),
            tests: problem.tests.iter().map(TestReport::skipped).collect(),
            subtasks: Vec::new(),
            message: String::new(),
            jury_message: String::new(),
            flags: Vec::new(),
            is_borderline: false,
        }
    }
}

pub(super) fn milliseconds(time: Duration) -> u64 {
    u64::try_from(time.as_millis()).unwrap_or(u64::MAX)
}
