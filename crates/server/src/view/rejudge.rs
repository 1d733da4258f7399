//! A rejudge, and what applying it would change.

use podium_contest::{
    Readiness, Refusal, Rejudge, RejudgeState, Review, Selection, Skip, SkipReason, State,
};
use podium_rules::{ContestId, Moment, ProblemId, SubmissionId};
use serde::Serialize;
use utoipa::ToSchema;

use super::ranks::{RankChange, rank_changes};
use super::submission::JudgementView;

#[derive(Serialize, ToSchema)]
pub struct RejudgeView {
    number: u64,
    contest: ContestId,
    reason: String,
    by: String,
    created: Moment,
    state: RejudgeState,
    /// Set while the rejudge is open.
    readiness: Option<Readiness>,
    applies_itself: bool,
    total: usize,
    /// Submissions that are yet to be judged.
    pending: usize,
    /// Submissions whose verdict or points differ.
    changed: usize,
}

#[derive(Serialize, ToSchema)]
pub struct RejudgeDetail {
    rejudge: RejudgeView,
    changes: Vec<VerdictChange>,
    /// How teams would move between the board without this rejudge and the board with it.
    ranks: Vec<RankChange>,
    skipped: Vec<SkipView>,
    /// Changes whenever the preview does.
    fingerprint: String,
    /// Submissions that keep a ruling or verdict which the open rejudge was not asked to replace.
    kept: usize,
    /// Submissions whose job ended with no result.
    unjudged: usize,
    /// Submissions that wait until the jury resumes their problem, or all judging.
    paused: usize,
    /// Results that are JE or VE.
    faults: usize,
    /// Results that come from an older version of the problem.
    outdated: usize,
    /// Submissions that the applied rejudge changed, and that have had another verdict since.
    later_verdicts: usize,
    /// The latest rejudge that gave such a verdict, and must be undone first.
    later_rejudge: Option<u64>,
}

#[derive(Serialize, ToSchema)]
struct VerdictChange {
    submission: SubmissionId,
    number: u64,
    team_name: String,
    problem: ProblemId,
    before: Option<JudgementView>,
    after: JudgementView,
    /// A later judgement has replaced `after`, so this change has no part in `ranks`.
    is_superseded: bool,
}

/// A submission that matches the selection but is not rejudged.
#[derive(Serialize, ToSchema)]
#[schema(as = Skip)]
struct SkipView {
    submission: SubmissionId,
    number: u64,
    reason: SkipReason,
}

/// What a rejudge of a selection would cover.
#[derive(Serialize, ToSchema)]
pub struct Selected {
    count: usize,
    /// How many of them would wait until the jury resumes their problem, or all judging.
    paused: usize,
    skipped: Vec<SkipView>,
}

impl Selected {
    pub fn new(state: &State, id: &ContestId, selection: &Selection) -> Result<Self, Refusal> {
        let (taken, skipped) = state.select(state.contest(id)?, selection);
        let paused = taken.iter().filter(|it| state.is_judging_paused_for(it));
        Ok(Self {
            count: taken.len(),
            paused: paused.count(),
            skipped: SkipView::list(state, &skipped)?,
        })
    }
}

impl SkipView {
    fn list(state: &State, skipped: &[Skip]) -> Result<Vec<Self>, Refusal> {
        let views = skipped.iter().map(|it| {
            Ok(Self {
                submission: it.submission.clone(),
                number: state.submission(&it.submission)?.number,
                reason: it.reason,
            })
        });
        views.collect()
    }
}

impl RejudgeView {
    pub fn new(state: &State, rejudge: &Rejudge) -> Self {
        Self::with_review(state, rejudge, &state.review(rejudge))
    }

    fn with_review(state: &State, rejudge: &Rejudge, review: &Review) -> Self {
        Self {
            number: rejudge.number,
            contest: rejudge.contest.clone(),
            reason: rejudge.reason.clone(),
            by: rejudge.by.clone(),
            created: rejudge.created,
            state: rejudge.state,
            readiness: state.readiness(rejudge, review),
            applies_itself: rejudge.applies_itself,
            total: rejudge.items.len(),
            pending: state.jobs_in(rejudge.number).count(),
            changed: review.changes().count(),
        }
    }
}

impl RejudgeDetail {
    pub fn new(state: &State, number: u64) -> Result<Self, Refusal> {
        let rejudge = state.rejudge(number)?;
        let (review, later) = (state.review(rejudge), state.obstacles_to_undoing(rejudge));
        let changes = review.changes().filter_map(|it| {
            let submission = state.submissions.get(&it.after.submission)?;
            Some(VerdictChange {
                submission: submission.id.clone(),
                number: submission.number,
                team_name: state.teams.get(&submission.team)?.name.clone(),
                problem: submission.problem.clone(),
                before: it.before.map(|it| JudgementView::new(state, it)),
                after: JudgementView::new(state, it.after),
                is_superseded: state.is_superseded(rejudge, it),
            })
        });
        let [without, with] =
            state.boards_before_and_after(state.contest(&rejudge.contest)?, rejudge, &review);
        Ok(Self {
            rejudge: RejudgeView::with_review(state, rejudge, &review),
            changes: changes.collect(),
            ranks: rank_changes(state, &without, &with),
            skipped: SkipView::list(state, &rejudge.skipped)?,
            fingerprint: review.fingerprint(),
            kept: review.kept,
            unjudged: review.unjudged,
            paused: state.paused_jobs_in(number),
            faults: review.faults(),
            outdated: review.outdated,
            later_verdicts: later.len(),
            later_rejudge: later.iter().filter_map(|it| it.rejudge).max(),
        })
    }
}
