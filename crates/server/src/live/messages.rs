//! The JSON messages of the WebSocket.

use podium_contest::{BoardKind, Clarification, Refusal};
use podium_grader_core::{Alarm, GraderStatus};
use podium_rules::board::RowChange;
use podium_rules::{ContestId, Moment};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::view::{SubmissionView, TaskView};

/// Each message replaces the client's earlier message of the same type.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum ClientMessage {
    /// Subscribes to these boards, four at most. Send this message first, and then fetch each
    /// board.
    WatchBoards { boards: Vec<WatchedBoard> },
    /// Only for judges.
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
    /// Sent on connecting, and then every 20 seconds. After connecting, fetch what you may have
    /// missed.
    Clock {
        now: Moment,
    },
    /// The board is at this revision. Fetch the board unless you have that revision. Sent in answer
    /// to `watch_boards`, and again when the board's teams, its problems or many rows change.
    Board {
        contest: ContestId,
        kind: BoardKind,
        revision: u64,
    },
    /// The difference from the previous revision. Apply these changes, sort all rows by key and
    /// then by ordinal, and number the ranked rows so that ties share a rank: 1, 2, 2, 4.
    Rows {
        contest: ContestId,
        kind: BoardKind,
        revision: u64,
        rows: Vec<RowChange>,
    },
    /// Sent to the submission's team and to judges.
    Submission {
        submission: Box<SubmissionView>,
    },
    /// Sent to all who may read the clarification.
    Clarification {
        clarification: Box<Clarification>,
    },
    /// The data of this topic has changed. If you show that data, fetch it again.
    Changed {
        topic: Topic,
    },
    /// Sent to judges, as are `task` and `grader`.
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
    /// Also sent when a contest starts, freezes or ends.
    Contests,
    Problems,
    /// Too many submissions changed at once to send a message for each.
    Submissions,
    Teams,
    /// Someone has signed in or out.
    Sessions,
    /// A team's own start, its shift, its machine or its alerts.
    Sittings,
    Balloons,
    Printouts,
    Rejudges,
    /// What another system has said of a contest that is shadowed, and how reading it goes.
    Shadow,
    /// The event's name, its settings, its backups or its machines.
    Host,
    Audit,
}
