//! Everything that can be done to an event.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::path::PathBuf;
use std::sync::Arc;

use podium_problem_core::{BlobId, Problem};
use podium_rules::board::{Outcome, Subtask};
use podium_rules::{
    ClockAction, ContestId, Moment, ProblemId, RankingId, Schedule, Score, SubmissionId, TeamId,
    Verdict,
};
use serde::Deserialize;
use utoipa::ToSchema;

use crate::{
    Account, Collection, CombinedRanking, ContestSettings, Job, Participation, Play,
    ProblemSettings, RunnerAccount, Selection, ShadowSource, ShadowTotals, SittingAction,
    SourceLines, SubmittedFile, Team, TheirContest, TheirSubmission, Twin,
};

#[derive(Clone, Debug)]
pub enum Action {
    RenameEvent(String),
    PauseJudging(bool),
    PutRunner(RunnerAccount),
    RevokeRunner(String),
    /// Takes the machine of this name out of use, or puts it back.
    DrainMachine(String, bool),
    /// Records the languages of the runner of this name, with their versions.
    SetRunnerLanguages(String, BTreeMap<String, String>),

    AddContest(ContestId, ContestSettings, Schedule),
    SetContest(ContestId, ContestSettings),
    /// Only a contest in which no team has done anything can be removed. Its teams that are in no
    /// other contest are removed with it.
    RemoveContest(ContestId),
    MoveClock(ContestId, ClockAction),
    /// Lets the freeze follow the schedule again, after an edit held the freeze in place.
    Reveal(ContestId),
    Finalize(ContestId),
    Reopen(ContestId),
    /// Gives a contest that has not started the clock, submissions, judgements and messages of one
    /// that was played elsewhere. Its teams and problems must be there, and its files on the disk.
    RestorePlay(ContestId, Box<Play>),
    Shadow(ContestId, ShadowAction),

    /// Adds or replaces teams and accounts, and enters the teams in the contest. A changed
    /// password or role signs the account out.
    PutMembers(Option<ContestId>, Vec<RosterMember>),
    /// Enters teams in a contest, or changes their extra time and adjustment.
    PutParticipations(Vec<Participation>),
    /// Takes a team out of a contest. A team that is then in no contest is removed, with its
    /// account.
    WithdrawTeam(ContestId, TeamId),
    RemoveJuryAccount(String),
    /// Signs the account of this username out and keeps it out, or lets it in again.
    DisableAccount(String, bool),
    /// Adds or replaces organizations' logos, by their names. The blobs must already be on the disk.
    PutLogos(BTreeMap<String, BlobId>),
    /// Signs an account in. If the account has too many sessions, its oldest ones end.
    StartSession {
        account: Account,
        token_hash: String,
    },
    EndSession {
        token_hash: String,
    },
    /// Records when a team first opens a problem. Later openings are not recorded, and neither is
    /// an opening after the team has submitted to the problem.
    NoteOpening(ContestId, TeamId, ProblemId),

    /// A team starts its own clock. Doing so again changes nothing.
    StartOwnClock(ContestId, TeamId),
    ArrangeSitting(ContestId, SittingAction),
    /// Records a team's first machine, or raises an alert. It refuses nothing: the caller then asks
    /// [`crate::State::check_machine`].
    NoteMachine {
        username: String,
        address: IpAddr,
        /// The team is signing in, and not using an earlier sign-in or Basic authentication.
        is_sign_in: bool,
    },
    /// The submission's team uses a token on it. Doing so again costs nothing.
    UseToken(SubmissionId),
    /// The submission's team chooses it in place of any other, or takes that choice back.
    Choose(SubmissionId, bool),

    /// Adds problems, or new versions of the problems with the same ids. Unfinished jobs restart on
    /// the new version.
    PutVersions(ContestId, Vec<NewVersion>),
    SetProblem(ContestId, ProblemId, ProblemSettings),
    UnlinkProblem(ContestId, ProblemId),
    /// Reorders the problems. Labels keep their positions, so the first problem is still A.
    OrderProblems(ContestId, Vec<ProblemId>),
    /// The problem's submissions are kept, and count again if the same problem is imported again.
    RemoveProblem(ContestId, ProblemId),

    /// Stores a submission under an unused id, together with its job. A repeated upload changes
    /// nothing.
    Submit(SubmissionId, NewSubmission),
    /// Replaces a contest's collection, with all that its folders hand in, each under an unused id.
    /// What is unchanged keeps its submission, and every other collected submission is ignored. A
    /// contest that never started is taken to have just ended.
    Collect(Box<Collection>, Vec<(SubmissionId, NewSubmission)>),
    /// With a reason, leaves a submission off the board. With `None`, counts it again.
    Ignore(SubmissionId, Option<String>),
    /// Sets whether a late or practice submission counts.
    Admit(SubmissionId, bool),
    ClaimSubmission(SubmissionId, bool),
    Override(SubmissionId, Override),
    AddMark(SubmissionId, NewMark),
    /// A submission's marks count from 1.
    WithdrawMark(SubmissionId, usize),
    /// The submission's team appeals, with this text.
    Appeal(SubmissionId, String),
    /// A submission's appeals count from 1.
    AnswerAppeal(SubmissionId, usize, NewAnswer),

    /// Adds a combined ranking, or replaces the one with this id.
    PutRanking(RankingId, CombinedRanking),
    RemoveRanking(RankingId),

    /// Ends a job with its judgement. The result of a job that has already ended, or has been
    /// replaced, is dropped: that is why a job may run twice and never counts twice.
    FinishJob(Job, JobResult),
    /// Ends a job without a result. The submission keeps any judgement that it has.
    CancelJob(SubmissionId),
    /// Queues a submission whose job was cancelled or ended in a host fault.
    Enqueue(SubmissionId),

    StartRejudge(ContestId, NewRejudge),
    /// If `fingerprint` is set, the action is refused unless the rejudge's review still has that
    /// fingerprint.
    ApplyRejudge {
        number: u64,
        fingerprint: Option<String>,
    },
    DiscardRejudge(u64),
    /// Refused if a submission that the rejudge changed has a later ruling or verdict, unless
    /// `keeps_later_verdicts` is set.
    UndoRejudge {
        number: u64,
        keeps_later_verdicts: bool,
    },

    /// Leaves code out of the similarity search. The blob `text` must already be on the disk.
    AddTemplate {
        name: String,
        text: BlobId,
    },
    RemoveTemplate(BlobId),
    /// With a reason, sets two teams' pair aside in the similarity report. With `None`, lists it
    /// again.
    DismissPair([SubmissionId; 2], Option<String>),

    /// Adds a question from the team or, with no team, a message from the jury.
    AddClarification(ContestId, Option<TeamId>, NewClarification),
    HandleQuestion {
        contest: ContestId,
        number: u64,
        is_claimed: bool,
        is_answered: bool,
    },
    /// Changes what a question and its answers are about.
    RefileQuestion(ContestId, u64, Subject),
    HandleBalloon {
        contest: ContestId,
        team: TeamId,
        problem: ProblemId,
        is_claimed: bool,
        is_done: bool,
    },
    /// The blob `text` must already be on the disk.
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
    /// Records that a printout was sent to a printer.
    NotePrinted(u64),
}

/// What is done to a contest that shadows another system's. All that comes from the other system can
/// be repeated, and then changes nothing.
#[derive(Clone, Debug)]
pub enum ShadowAction {
    /// Makes a contest that has not been played a shadow, or lets a shadow read this source.
    Follow(ShadowSource),
    Stop,
    /// Says which problem here is meant by an id of the other system.
    ChooseProblem(String, ProblemId),
    ChooseLanguage(String, String),
    /// Records the other contest, and gives this one its clock.
    Describe(Box<TheirContest>),
    Observe(Vec<Sighting>),
    /// Records the other system's scoreboard, by its ids of the teams.
    NoteScoreboard(BTreeMap<String, ShadowTotals>),
    /// With a reason, explains the differences that have these keys. With `None`, takes that back.
    Explain(Vec<String>, Option<String>),
}

/// A submission as the other system now describes it.
#[derive(Clone, Debug)]
pub struct Sighting {
    pub theirs: TheirSubmission,
    /// Set if its source was asked for: the program, or why there is none. A submission that has
    /// its twin takes no other.
    pub source: Option<Result<FetchedProgram, String>>,
}

/// The source of another system's submission. The files' blobs must be on the disk.
#[derive(Clone, Debug)]
pub struct FetchedProgram {
    /// An unused id, and the placing for which the files were checked.
    pub twin: Twin,
    pub language: String,
    pub files: Vec<SubmittedFile>,
}

/// A verdict that a judge sets by hand.
#[derive(Clone, Debug)]
pub struct Override {
    pub verdict: Verdict,
    /// The default is the full score for AC, the current score for PA, and zero otherwise. A lower
    /// score lowers the subtasks' points in proportion.
    pub score: Option<Score>,
    /// New points for these subtasks. The others keep theirs, and the score is the sum.
    pub subtasks: Vec<Subtask>,
    pub reason: String,
}

/// A judge's comment on a submission, which can add or take points.
#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewMark {
    /// On the contest's scale, and negative for a deduction.
    #[serde(default)]
    pub points: Score,
    /// The comment, or the reason for the points. The team reads it.
    pub text: String,
    pub lines: Option<SourceLines>,
}

/// The jury's answer to an appeal. It changes no score by itself.
#[derive(Clone, Debug, Deserialize, ToSchema)]
pub struct NewAnswer {
    pub is_upheld: bool,
    pub text: String,
}

/// The grader's result for a job.
#[derive(Clone, Debug)]
pub struct JobResult {
    pub outcome: Outcome,
    pub time_ms: u64,
    pub memory_kib: u64,
    pub runners: Vec<String>,
    pub started: Moment,
    pub flag: Option<String>,
    pub is_borderline: bool,
}

/// A team with its account, or a jury account.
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
    /// The version that was edited. The action is refused if a newer version has replaced it.
    pub base: Option<u64>,
    /// A folder to watch for changes to the problem.
    pub linked: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct NewSubmission {
    pub contest: ContestId,
    pub team: TeamId,
    pub problem: ProblemId,
    pub language: String,
    /// The files' blobs must be on the disk before the submission is written.
    pub files: Vec<SubmittedFile>,
    /// The entry point: the program's main file or class.
    pub entry: Option<String>,
    /// When the last byte of the upload arrived.
    pub at: Moment,
    pub upload_key: Option<String>,
    /// The jury may submit for a team at any time, and need not wait for the gap between
    /// submissions.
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
    /// The names of machines that must not work on the rejudge.
    pub away_from: Vec<String>,
}

/// What a message is about: a problem, one of the contest's categories, or with neither, the
/// contest in general.
#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
pub struct Subject {
    pub problem: Option<ProblemId>,
    pub category: Option<String>,
}

/// A message to add. A team sets only `text`, and `problem` or `category`.
#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
pub struct NewClarification {
    pub text: String,
    pub problem: Option<ProblemId>,
    /// One of the contest's `question_categories`.
    pub category: Option<String>,
    /// The question that this message answers. With neither `to_team` nor `to_group`, everyone gets
    /// the answer.
    pub reply_to: Option<u64>,
    /// The question, as an answer shows it to other teams. Without this they see only the answer.
    pub question: Option<String>,
    /// How many answers the judge knows the question to have. If it has more, this one is refused.
    pub answers_seen: Option<usize>,
    pub to_team: Option<TeamId>,
    pub to_group: Option<String>,
    /// The id that a client of the Contest API chose. It must be new in the contest.
    #[serde(skip)]
    pub given_id: Option<String>,
    /// When the message was written, if another system forwards it.
    #[serde(skip)]
    pub at: Option<Moment>,
}
