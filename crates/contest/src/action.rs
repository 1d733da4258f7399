//! Everything that can be done to an event.

use std::path::PathBuf;
use std::sync::Arc;

use podium_problem_core::{BlobId, Problem};
use podium_rules::board::{Outcome, Subtask};
use podium_rules::{
    ClockAction, ContestId, Moment, ProblemId, Schedule, Score, SubmissionId, TeamId, Verdict,
};
use serde::Deserialize;
use utoipa::ToSchema;

use crate::{
    Account, ContestSettings, Job, Participation, ProblemSettings, RunnerAccount, Selection,
    SubmittedFile, Team,
};

#[derive(Clone, Debug)]
pub enum Action {
    RenameEvent(String),
    PauseJudging(bool),
    PutRunner(RunnerAccount),
    RevokeRunner(String),

    AddContest(ContestId, ContestSettings, Schedule),
    SetContest(ContestId, ContestSettings),
    /// Only a contest in which no team has done anything can be removed.
    RemoveContest(ContestId),
    MoveClock(ContestId, ClockAction),
    /// Lets the freeze follow the schedule again, after an edit has held it where it was.
    Reveal(ContestId),
    Finalize(ContestId),
    Reopen(ContestId),

    /// Adds or replaces teams and accounts, and enters the teams in the contest. A changed
    /// password or role signs the account out.
    PutMembers(Option<ContestId>, Vec<RosterMember>),
    /// Enters teams in a contest, or changes their extra time and adjustment.
    PutParticipations(Vec<Participation>),
    /// Takes a team out of a contest. Once it is in none, the team and its account are removed.
    WithdrawTeam(ContestId, TeamId),
    RemoveJuryAccount(String),
    /// An account's oldest sessions end when it has too many.
    StartSession {
        account: Account,
        token_hash: String,
    },
    EndSession {
        token_hash: String,
    },
    /// Only a team's first look at a problem is kept, and none after it has submitted to it.
    NoteOpening(ContestId, TeamId, ProblemId),

    /// Adds problems, or new versions of those with the same ids. Jobs start over on a new version.
    PutVersions(ContestId, Vec<NewVersion>),
    SetProblem(ContestId, ProblemId, ProblemSettings),
    UnlinkProblem(ContestId, ProblemId),
    /// Labels stay in their places, so the first problem is still A.
    OrderProblems(ContestId, Vec<ProblemId>),
    /// Its submissions are kept, and count again if the same problem comes back.
    RemoveProblem(ContestId, ProblemId),

    /// Stores a submission under an unused id, together with its job. A repeat changes nothing.
    Submit(SubmissionId, NewSubmission),
    /// Leaves a submission off the board for a reason, or with none counts it again.
    Ignore(SubmissionId, Option<String>),
    /// Lets a late or practice submission count, or takes that back.
    Admit(SubmissionId, bool),
    ClaimSubmission(SubmissionId, bool),
    Override(SubmissionId, Override),

    /// Ends a job with its judgement. The result of a job that has already ended, or has been
    /// replaced, is dropped: that is why a job may run twice and never counts twice.
    FinishJob(Job, JobResult),
    /// The submission keeps the judgement that it has, or stays without one.
    CancelJob(SubmissionId),
    /// Queues a submission whose job was cancelled, or ended in a fault of the host's.
    Enqueue(SubmissionId),

    StartRejudge(ContestId, NewRejudge),
    /// With the fingerprint of a review, it is refused unless it would still do just that.
    ApplyRejudge {
        number: u64,
        fingerprint: Option<String>,
    },
    DiscardRejudge(u64),
    /// It is refused where a later ruling or verdict is in the way, unless those are to be kept.
    UndoRejudge {
        number: u64,
        keeps_later_verdicts: bool,
    },

    /// A question from the team, or with no team a message from the jury.
    AddClarification(ContestId, Option<TeamId>, NewClarification),
    HandleQuestion {
        contest: ContestId,
        number: u64,
        is_claimed: bool,
        is_answered: bool,
    },
    HandleBalloon {
        contest: ContestId,
        team: TeamId,
        problem: ProblemId,
        is_claimed: bool,
        is_done: bool,
    },
    /// `text` must be on the disk already.
    AddPrintout {
        contest: ContestId,
        team: TeamId,
        name: String,
        text: BlobId,
    },
    HandlePrintout {
        number: u64,
        is_claimed: bool,
        is_done: bool,
    },
}

/// A verdict that a judge sets by hand.
#[derive(Clone, Debug)]
pub struct Override {
    pub verdict: Verdict,
    /// By default it is full for AC, stays for PA, and is nothing otherwise. Lowering it lowers
    /// the subtasks' points in proportion.
    pub score: Option<Score>,
    /// New points for these subtasks. The others keep theirs, and the score is the sum.
    pub subtasks: Vec<Subtask>,
    pub reason: String,
}

/// What the grader made of a job.
#[derive(Clone, Debug)]
pub struct JobResult {
    pub outcome: Outcome,
    pub time_ms: u64,
    pub memory_kib: u64,
    pub runners: Vec<String>,
    pub started: Moment,
    pub flag: Option<String>,
}

/// A team with its account, or an account of the jury's.
#[derive(Clone, Debug)]
pub struct RosterMember {
    pub team: Option<Team>,
    pub account: Account,
}

/// A problem whose blobs are already on the disk.
#[derive(Clone, Debug)]
pub struct NewVersion {
    pub problem: ProblemId,
    pub content: Arc<Problem>,
    pub note: String,
    pub format: String,
    pub warnings: Vec<String>,
    /// The version that was edited. The write is refused if another has replaced it since.
    pub base: Option<u64>,
    /// A folder to watch from now on.
    pub linked: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct NewSubmission {
    pub contest: ContestId,
    pub team: TeamId,
    pub problem: ProblemId,
    pub language: String,
    /// Their blobs must be on the disk before the submission is written.
    pub files: Vec<SubmittedFile>,
    pub entry: Option<String>,
    /// When its last byte arrived.
    pub at: Moment,
    pub upload_key: Option<String>,
    /// The jury may send one for a team at any time, and with no gap.
    pub is_from_jury: bool,
}

#[derive(Clone, Debug, Default)]
pub struct NewRejudge {
    pub selection: Selection,
    pub reason: Option<String>,
    /// Tests that have not changed are run again too.
    pub is_full: bool,
    pub runs_all_tests: bool,
    pub applies_itself: bool,
}

/// A team gives only `problem` and `text`.
#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
pub struct NewClarification {
    pub text: String,
    pub problem: Option<ProblemId>,
    /// The question that this answers. With neither `to_team` nor `to_group`, everyone gets the
    /// answer, without the question.
    pub reply_to: Option<u64>,
    pub to_team: Option<TeamId>,
    pub to_group: Option<String>,
}
