//! An event's state, every action on it, and who may see what. No I/O and no async.
//!
//! [`decide`] takes the [`State`], an [`Action`] and the time, and returns a [`Refusal`] or the
//! [`Change`]s to make with [`State::apply`]. The state covers the whole event, since contests
//! share teams. Readers ask a [`Viewer`] what they may see, a [`TeamClock`] for a team's time, and
//! [`Results`] for a contest's outcome.
//!
//! The modules, from the lowest layer up:
//!
//! - `records`, `change`, `action` and `refusal` are plain data.
//! - `state` holds the records, and derives current judgements, clocks and standings from them.
//! - `board`, `rejudging`, `results`, `viewer`, `disclosure`, `breakdown`, `ranking` and
//!   `comparison` answer questions about a state.
//! - `decide` turns an action into changes, and `upgrade` completes an event of an older format.
//!
//! After any sequence of actions, these rules hold. The modules in brackets enforce them.
//!
//! 1. A hidden verdict stays hidden until the jury thaws or reveals it on purpose, and a team sees
//!    all that its feedback level promises. (`records::freeze`, `decide::invariants`, `viewer`;
//!    `disclosure` gives the preview)
//! 2. Final results are a [`Seal`]. A thaw only chooses which of its boards the public sees, and
//!    only reopening the contest changes them. (`results`, `decide::invariants`)
//! 3. Applying a rejudge does what its [`Review`] shows, and replaces a ruling only if asked to.
//!    Undoing a rejudge restores every verdict that it changed, or is refused.
//!    (`state::judgements`, `rejudging`)
//! 4. A team id is given out once, and a new team or problem never inherits the messages or
//!    submissions of a removed one. (`decide::id_reuse`)
//! 5. Before its start, a team learns nothing of the problems, and neither does the public while a
//!    team may yet start. They never see jury trials that have not been admitted. (`viewer`)
//! 6. A score is rounded once, equal scores tie, and an override keeps the points of the subtasks
//!    that it does not name. (`podium_rules::board`, `decide::rulings`)
//! 7. A pause stops every team's clock, and replaying the jury's feed gives the jury's board.
//!    (`records::clock`, `state::clock`)
//! 8. Every submission ends judged, or is shown to the jury as needing a decision.
//!    (`state::judgements`)

mod action;
mod board;
mod breakdown;
mod change;
mod comparison;
mod decide;
mod deprecated;
mod disclosure;
mod ranking;
mod records;
mod refusal;
mod rejudging;
mod results;
mod state;
mod upgrade;
mod viewer;

pub use action::{
    Action, JobResult, NewClarification, NewRejudge, NewSubmission, NewVersion, Override,
    RosterMember,
};
pub use action::{FetchedProgram, NewAnswer, NewMark, ShadowAction, Sighting, Subject};
pub use board::{BoardCache, BoardChange};
pub use breakdown::Breakdown;
pub use change::Change;
pub use comparison::{
    HeldSubmissions, RankDifference, ShadowComparison, ShadowCounts, ShadowResult,
    VerdictDifference,
};
pub use decide::{Decision, check_name, check_shift, decide, usual_labels};
pub use disclosure::Disclosure;
pub use ranking::{CategoryPlace, RankingColumn, RankingRow, RankingTable, ResultStatus};
pub use records::{
    Account, AuditEntry, BoardAccess, BoardChoice, BoardKind, BoardProblem, BoardTeam, BoardView,
    Clarification, ClockAnchor, CollectedFile, CollectedFolder, Collection, Content, Contest,
    ContestProblem, ContestRecord, ContestSettings, Delivery, Dismissal, Eligibility, Event,
    Exclusions, Feedback, Freeze, Job, Judgement, MachineRecord, Medals, Opening, Owner,
    Participation, Play, PlayedSubmission, Printout, ProblemSettings, RecordedProblem,
    RecordedTeam, Rejudge, RejudgeItem, RejudgeState, Role, RunnerAccount, Seal, Selection,
    Session, Skip, SkipReason, Submission, SubmittedFile, Team, TeamClock, Template, Version,
};
pub use records::{
    AfterEnd, Appeal, AppealAnswer, Awarding, CombinedRanking, ContestKind, Counted, Cutoffs,
    MachineRule, Mark, MedalBasis, OwnTime, RankingDay, SignInAlert, Sitting, SittingAction,
    SourceLines, Window,
};
pub use records::{
    Explanation, Placing, Sent, Shadow, ShadowSource, ShadowTotals, Shadowed, TheirContest,
    TheirJudgement, TheirLanguage, TheirProblem, TheirSubmission, TheirTeam, Twin,
};
pub use refusal::{Code, Reason, Refusal, check_text};
pub use rejudging::{Readiness, Replacement, Review};
pub use results::Results;
pub use state::{Ration, State, sort_by_name};
pub use upgrade::{Upgrade, upgrade_from_format_1};
pub use viewer::Viewer;
