use podium_rules::{ContestId, Moment, ProblemId, Span, SubmissionId, TeamId, Verdict};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// Judges submissions again, beside their standing judgements, until it is applied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rejudge {
    pub number: u64,
    pub contest: ContestId,
    pub reason: String,
    pub by: String,
    pub created: Moment,
    pub state: RejudgeState,
    /// It is applied as soon as its last job ends.
    pub applies_itself: bool,
    pub items: Vec<RejudgeItem>,
    pub skipped: Vec<Skip>,
    /// The submissions whose judgements it replaced when it was applied, in order.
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
    /// The judgement that stood when the rejudge began, or when it was applied.
    pub before: Option<u64>,
}

/// A submission that was selected and left out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Skip {
    pub submission: SubmissionId,
    pub reason: SkipReason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum SkipReason {
    InAnotherRejudge,
    /// It is waiting for its first verdict, which the current version will give.
    BeingJudged,
    Overridden,
    ProblemRemoved,
}

/// Submissions that meet every condition. An empty list is no condition.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Selection {
    pub submissions: Vec<SubmissionId>,
    pub problems: Vec<ProblemId>,
    pub teams: Vec<TeamId>,
    pub languages: Vec<String>,
    pub verdicts: Vec<Verdict>,
    pub runners: Vec<String>,
    /// In contest time, included.
    pub from: Option<Span>,
    pub to: Option<Span>,
    /// Also those whose verdict a judge has set by hand.
    pub includes_overridden: bool,
}

impl Rejudge {
    pub(crate) fn has_replaced(&self, submission: u64) -> bool {
        let found = self
            .replaced
            .binary_search_by_key(&submission, |it| it.submission);
        found.is_ok()
    }
}
