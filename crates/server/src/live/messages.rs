use podium_contest::BoardKind;
use podium_grader_core::{Alarm, GraderStatus};
use podium_rules::board::RowChange;
use podium_rules::{ContestId, Moment};
use podium_store::{Clarification, Refusal};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::tasks::TaskView;
use crate::view::SubmissionView;

/// Each replaces the one before it of the same type.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum ClientMessage {
    /// Follows these boards, four at most. Send it first, then fetch each board.
    WatchBoards { boards: Vec<WatchedBoard> },
    /// For judges.
    WatchGrader { is_on: bool },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize, ToSchema)]
pub struct WatchedBoard {
    pub contest: ContestId,
    pub kind: BoardKind,
}

#[derive(Debug, Serialize, ToSchema)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum ServerMessage {
    /// Comes first, and then every 20 seconds. After the first, fetch what may have been missed.
    Clock {
        now: Moment,
    },
    /// The board is at this revision. Fetch it unless you have that. It answers `watch_boards`,
    /// and comes again when the board's teams or problems change.
    Board {
        contest: ContestId,
        kind: BoardKind,
        revision: u64,
    },
    /// Leads from the revision before this one. Change these rows, sort all by key and then
    /// ordinal, and number those that have a rank 1, 2, 2, 4.
    Rows {
        contest: ContestId,
        kind: BoardKind,
        revision: u64,
        rows: Vec<RowChange>,
    },
    /// To its team and to judges.
    Submission {
        submission: Box<SubmissionView>,
    },
    /// To all who may read it.
    Clarification {
        clarification: Box<Clarification>,
    },
    /// Fetch this again, if you show it.
    Changed {
        topic: Topic,
    },
    /// To judges, as are the next two.
    Alarms {
        alarms: Vec<Alarm>,
    },
    Task {
        task: Box<TaskView>,
    },
    Grader {
        status: Box<GraderStatus>,
    },
    /// Answers a message that is malformed, or not allowed for this role.
    Refused {
        refusal: Refusal,
    },
    /// The session has ended, and the socket closes.
    SignedOut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    /// Also when one starts, freezes or ends.
    Contests,
    Problems,
    /// Many at once.
    Submissions,
    Teams,
    Balloons,
    Printouts,
    Rejudges,
    /// The event's name, its settings, its backups or its machines.
    Host,
}
