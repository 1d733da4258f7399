//! The records of an event, with the methods that need no other part of the state. Records are
//! stored as JSON, so a field that is added needs a default.

mod assessment;
mod board;
mod clarification;
mod clock;
mod collection;
mod contest;
mod delivery;
mod event;
mod freeze;
mod kind;
mod ranking;
mod record;
mod rejudge;
mod roster;
mod seal;
mod shadow;
mod similarity;
mod sitting;
mod submission;

use podium_rules::{ContestId, ProblemId, TeamId};

pub use assessment::{AfterEnd, Appeal, AppealAnswer, Mark, SourceLines};
pub use board::{BoardChoice, BoardKind, BoardProblem, BoardTeam, BoardView};
pub use clarification::Clarification;
pub use clock::{TeamClock, Window};
pub use collection::{CollectedFile, CollectedFolder, Collection, Content, Owner};
pub use contest::Counted;
pub use contest::{
    BoardAccess, Contest, ContestProblem, ContestSettings, Feedback, Medals, ProblemSettings,
    Version,
};
pub use delivery::{Delivery, Printout};
pub use event::{AuditEntry, ClockAnchor, Event, MachineRecord, RunnerAccount};
pub use freeze::Freeze;
pub use kind::ContestKind;
pub use ranking::{Awarding, CombinedRanking, Cutoffs, MedalBasis, RankingDay};
pub use record::{ContestRecord, Play, PlayedSubmission, RecordedProblem, RecordedTeam};
pub use rejudge::{Rejudge, RejudgeItem, RejudgeState, Selection, Skip, SkipReason};
pub use roster::{Account, Opening, Participation, Role, Session, Team};
pub use seal::Seal;
pub use shadow::{
    Explanation, Placing, Sent, Shadow, ShadowSource, ShadowTotals, Shadowed, TheirContest,
    TheirJudgement, TheirLanguage, TheirProblem, TheirSubmission, TheirTeam, Twin,
};
pub use similarity::{Dismissal, Exclusions, Template};
pub use sitting::{MachineRule, OwnTime, SignInAlert, Sitting, SittingAction};
pub use submission::{Eligibility, Job, Judgement, Submission, SubmittedFile};

/// Identifies one cell of a scoreboard: a team and a problem in one contest.
pub type CellKey = (ContestId, TeamId, ProblemId);
