use podium_problem_core::{BlobId, NamedFile};
use podium_rules::board::{Outcome, Subtask};
use podium_rules::{ContestId, Moment, ProblemId, Score, SubmissionId, TeamId, Verdict};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Submission {
    /// Counts from 1, in order of arrival. Only the jury sees it.
    pub number: u64,
    pub id: SubmissionId,
    pub contest: ContestId,
    pub team: TeamId,
    pub problem: ProblemId,
    pub language: String,
    pub files: Vec<SubmittedFile>,
    pub entry: Option<String>,
    pub at: Moment,
    /// The sender's own name for the upload, by which a retry is recognized.
    pub upload_key: Option<String>,
    pub is_practice: bool,
    /// The jury sent it before the start, to try a problem out. That is practice too.
    #[serde(default)]
    pub is_trial: bool,
    /// The jury lets it count though it came late.
    pub is_admitted: bool,
    /// The jury's reason for leaving it off the board.
    pub ignored: Option<String>,
    /// The judgement that stands. The state works it out from the judgements and rejudges.
    #[serde(skip)]
    pub judgement: Option<u64>,
    /// The judge who is looking at it.
    pub handler: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SubmittedFile {
    pub name: String,
    pub blob: BlobId,
    pub bytes: u64,
}

/// Whether a submission counts on the board, or else why not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = Standing)]
pub enum Eligibility {
    Official,
    Late,
    Practice,
    Ignored,
}

/// One result for a submission. It never changes; its report is stored apart.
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
    /// The machines that took part.
    pub runners: Vec<String>,
    pub started: Moment,
    pub ended: Moment,
    /// A fault of the host's or of the jury's programs, which the jury should look into.
    pub flag: Option<String>,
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

/// A submission's claim to be judged. It ends in the commit that stores its judgement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// A result is accepted only for the number that is still current.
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
    /// A judge set it by hand.
    pub fn is_ruling(&self) -> bool {
        self.overridden.is_some()
    }

    /// It tells of the team's program, and not of a fault of the host's.
    pub fn is_verdict(&self) -> bool {
        !self.outcome.verdict.is_host_fault()
    }
}

impl From<&SubmittedFile> for NamedFile {
    fn from(file: &SubmittedFile) -> Self {
        Self::new(&file.name, file.blob)
    }
}
