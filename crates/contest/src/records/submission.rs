//! Submissions, their judgements, and the jobs that ask for judgements.

use podium_problem_core::{BlobId, NamedFile};
use podium_rules::board::{Outcome, Subtask};
use podium_rules::{ContestId, Moment, ProblemId, Score, SubmissionId, TeamId, Verdict};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Appeal, Mark};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Submission {
    /// Counts from 1, in order of arrival. Only the jury sees this number.
    pub number: u64,
    pub id: SubmissionId,
    pub contest: ContestId,
    pub team: TeamId,
    pub problem: ProblemId,
    pub language: String,
    pub files: Vec<SubmittedFile>,
    /// The entry point: the program's main file or class.
    pub entry: Option<String>,
    pub at: Moment,
    /// A key that the client chose for the upload, by which a retry is recognized.
    pub upload_key: Option<String>,
    pub is_practice: bool,
    /// A jury trial: the jury submitted this before the start, to test a problem. A jury trial also
    /// counts as practice.
    #[serde(default)]
    pub is_trial: bool,
    /// The jury lets the submission count although it is late or practice.
    pub is_admitted: bool,
    /// When the team used a token on the submission.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub token: Option<Moment>,
    /// The team has chosen this as its submission to the problem.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_chosen: bool,
    /// The jury's reason for leaving the submission off the board.
    pub ignored: Option<String>,
    /// The number of the current judgement. The state derives it from the judgements and rejudges.
    #[serde(skip)]
    pub judgement: Option<u64>,
    /// The judge who has claimed the submission.
    pub handler: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub marks: Vec<Mark>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub appeals: Vec<Appeal>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SubmittedFile {
    pub name: String,
    pub blob: BlobId,
    pub bytes: u64,
}

/// Whether a submission counts on the board and, if not, why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = Standing)]
pub enum Eligibility {
    Official,
    Late,
    Practice,
    Ignored,
}

/// One result for a submission. A judgement never changes. Its report is stored separately.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judgement {
    pub number: u64,
    pub submission: u64,
    pub version: u64,
    pub rejudge: Option<u64>,
    #[serde(with = "StoredOutcome")]
    pub outcome: Outcome,
    pub time_ms: u64,
    pub memory_kib: u64,
    /// The machines that ran the submission.
    pub runners: Vec<String>,
    pub started: Moment,
    pub ended: Moment,
    /// Describes a fault in the host or in the jury's programs, which the jury should look into.
    pub flag: Option<String>,
    /// Timing alone could change the verdict or the score.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_borderline: bool,
    /// Who set the verdict by hand, and why. Such a judgement has no report.
    pub overridden: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Outcome")]
struct StoredOutcome {
    verdict: Verdict,
    score: Score,
    max_score: Score,
    subtasks: Vec<Subtask>,
}

/// A stored request to judge a submission. The commit that stores the judgement deletes the job.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// A result is accepted only while the submission's job still has this number.
    pub number: u64,
    pub submission: u64,
    pub version: u64,
    pub rejudge: Option<u64>,
    pub queued: Moment,
    /// No earlier result of a test is reused.
    pub is_full: bool,
    /// Tests run even when they cannot change the result.
    pub runs_all_tests: bool,
}

impl Submission {
    pub fn named_files(&self) -> Vec<NamedFile> {
        self.files.iter().map(NamedFile::from).collect()
    }
}

impl Judgement {
    /// Whether a judge set this judgement by hand.
    pub fn is_override(&self) -> bool {
        self.overridden.is_some()
    }

    /// Whether this is a verdict on the team's program, and not a host fault.
    pub fn is_verdict(&self) -> bool {
        !self.outcome.verdict.is_host_fault()
    }
}

impl From<&SubmittedFile> for NamedFile {
    fn from(file: &SubmittedFile) -> Self {
        Self::new(&file.name, file.blob)
    }
}
