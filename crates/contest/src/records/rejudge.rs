//! A rejudge, and the selection of submissions that starts it.

use podium_rules::{ContestId, Moment, ProblemId, Span, SubmissionId, TeamId, Verdict};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Eligibility;

/// A request to judge submissions again. The new judgements take effect only when it is applied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rejudge {
    pub number: u64,
    pub contest: ContestId,
    pub reason: String,
    pub by: String,
    pub created: Moment,
    pub state: RejudgeState,
    /// The rejudge is applied as soon as its last job ends, unless a result needs a judge's
    /// attention.
    pub applies_itself: bool,
    /// Tests that have not changed are run again too.
    #[serde(default)]
    pub is_full: bool,
    /// Tests run even when they cannot change the result.
    #[serde(default)]
    pub runs_all_tests: bool,
    /// The names of machines that must not work on the rejudge.
    #[serde(default)]
    pub away_from: Vec<String>,
    /// Sorted by number.
    pub items: Vec<RejudgeItem>,
    pub skipped: Vec<Skip>,
    /// The submissions whose judgements were replaced when the rejudge was applied, sorted by
    /// number.
    #[serde(default)]
    pub replaced: Vec<RejudgeItem>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum RejudgeState {
    Open,
    Applied,
    Discarded,
    Undone,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RejudgeItem {
    pub submission: u64,
    /// The judgement that was current when the rejudge began (in `items`) or was applied (in
    /// `replaced`).
    pub before: Option<u64>,
}

/// A submission that matches the selection but is not rejudged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Skip {
    pub submission: SubmissionId,
    pub reason: SkipReason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum SkipReason {
    InAnotherRejudge,
    /// The submission is waiting for its first verdict, which will come from the current version.
    BeingJudged,
    Overridden,
    ProblemRemoved,
}

/// Selects the submissions that meet every condition. An empty list matches all submissions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Selection {
    pub submissions: Vec<SubmissionId>,
    pub problems: Vec<ProblemId>,
    pub teams: Vec<TeamId>,
    pub languages: Vec<String>,
    pub verdicts: Vec<Verdict>,
    pub runners: Vec<String>,
    /// The earliest contest time. Both `from` and `to` are inclusive.
    pub from: Option<Span>,
    pub to: Option<Span>,
    pub standings: Vec<Eligibility>,
    /// Only the submissions that will have no verdict unless the jury acts, or only the others.
    pub needs_decision: Option<bool>,
    /// Only the submissions whose verdict or score timing alone could change, or only the others.
    pub borderline: Option<bool>,
    /// Also selects submissions whose verdict a judge has set by hand.
    pub includes_overridden: bool,
}

impl Rejudge {
    /// Whether the rejudge is open and covers this submission.
    pub fn is_open_for(&self, submission: u64) -> bool {
        let found = || {
            self.items
                .binary_search_by_key(&submission, |it| it.submission)
        };
        self.state == RejudgeState::Open && found().is_ok()
    }

    pub(crate) fn has_replaced(&self, submission: u64) -> bool {
        let found = self
            .replaced
            .binary_search_by_key(&submission, |it| it.submission);
        found.is_ok()
    }
}
