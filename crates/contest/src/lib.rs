//! An event's state, every action on it, and who may see what. No I/O and no async.
//!
//! [`decide`] takes the [`State`], an [`Action`] and the time, and gives a [`Refusal`] or the
//! [`Change`]s to make with [`State::apply`]. It covers the whole event, since contests share teams.
//! Every reader looks through a [`Viewer`], a [`TeamClock`] and a contest's [`Results`].
//!
//! After any sequence of actions, these rules hold. The module in brackets keeps each.
//!
//! 1. A hidden verdict stays hidden until the jury thaws or reveals it on purpose, and a team sees
//!    all that its feedback level promises. (`freeze`, `viewer`; `disclosure` tells beforehand)
//! 2. Final results are a [`Seal`]. A thaw only chooses which of its boards the public sees, and
//!    nothing short of reopening changes them. (`results`, `decide::settle`)
//! 3. Applying a rejudge does what its [`Review`] shows, and replaces no ruling unasked. Undoing
//!    one restores every verdict that it changed, or is refused. (`judging`, `rejudging`)
//! 4. A team id is given out once, and no new team or problem inherits a removed one's messages
//!    or submissions. (`decide::leftovers`)
//! 5. Before the start, teams and the public learn nothing of the problems, and they never see the
//!    jury's trials. (`viewer`)
//! 6. A score is rounded once, equal scores tie, and an override keeps the subtask points that it
//!    does not speak of. (`podium_rules::board`, `decide::rulings`)
//! 7. A pause stops every team's clock, and the jury's feed replays to the jury's board. (`clock`)
//! 8. Every submission ends judged, or is shown to the jury as needing a decision. (`judging`)

mod action;
mod board;
mod change;
mod decide;
mod deprecated;
mod disclosure;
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
pub use board::BoardCache;
pub use change::Change;
pub use decide::{Decision, check_name, decide};
pub use disclosure::Disclosure;
pub use records::{
    Account, AuditEntry, BoardAccess, BoardChoice, BoardKind, BoardProblem, BoardTeam, BoardView,
    Clarification, ClockAnchor, Contest, ContestProblem, ContestSettings, Delivery, Eligibility,
    Event, Feedback, Freeze, Job, Judgement, Medals, Opening, Participation, Printout,
    ProblemSettings, Rejudge, RejudgeItem, RejudgeState, Role, RunnerAccount, Seal, Selection,
    Session, Skip, SkipReason, Submission, SubmittedFile, Team, TeamClock, Version,
};
pub use refusal::{Code, Refusal, check_text};
pub use rejudging::{Replacement, Review};
pub use results::Results;
pub use state::{State, sort_by_name};
pub use upgrade::{Upgrade, upgrade_from_format_1};
pub use viewer::Viewer;
