use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, Review};
use podium_rules::{ContestId, Moment, ProblemId, SubmissionId};
use podium_store::{NewRejudge, Rejudge, RejudgeState, Selection, Skip};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::board::{RankChange, rank_changes};
use crate::app::App;
use crate::auth::Judge;
use crate::error::{DONE, Done, Reply};
use crate::view::JudgementView;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, start))
        .routes(routes!(select))
        .routes(routes!(show, decide))
}

#[derive(Deserialize, ToSchema)]
struct RejudgeRequest {
    selection: Selection,
    reason: Option<String>,
    /// Tests that have not changed are run again too.
    #[serde(default)]
    is_full: bool,
    /// Tests run even when they cannot change the verdict.
    #[serde(default)]
    runs_all_tests: bool,
    /// It is applied as soon as it is complete, unless it met a judging error, a job of it
    /// was cancelled, or the problem changed again.
    #[serde(default)]
    applies_itself: bool,
}

#[derive(Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
enum RejudgeDecision {
    Apply {
        /// That of the preview. The rejudge is then applied only if it would still do just that.
        fingerprint: Option<String>,
    },
    Discard,
    Undo {
        /// Goes ahead where a later ruling or verdict keeps an earlier one from coming back.
        #[serde(default)]
        keeps_later_verdicts: bool,
    },
}

#[derive(Serialize, ToSchema)]
struct Selected {
    count: usize,
    skipped: Vec<Skip>,
}

#[derive(Serialize, ToSchema)]
struct RejudgeView {
    number: u64,
    contest: ContestId,
    reason: String,
    by: String,
    created: Moment,
    state: RejudgeState,
    applies_itself: bool,
    total: usize,
    /// Submissions that are yet to be judged.
    pending: usize,
    /// Submissions whose verdict or points differ.
    changed: usize,
}

#[derive(Serialize, ToSchema)]
struct RejudgeDetail {
    rejudge: RejudgeView,
    changes: Vec<VerdictChange>,
    /// The board without this rejudge, against the board with it.
    ranks: Vec<RankChange>,
    skipped: Vec<Skip>,
    /// Tells one preview from another.
    fingerprint: String,
    /// While it is open: submissions that keep a ruling or verdict which it was not asked to
    /// replace, those whose job ended with no result, and results from an older version.
    kept: usize,
    unjudged: usize,
    outdated: usize,
    /// Once it is applied: submissions that it changed and that have had another verdict since.
    later_verdicts: usize,
    /// The latest rejudge that gave one of those, and must be undone first.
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
}

impl RejudgeView {
    fn new(state: &podium_store::State, rejudge: &Rejudge, review: &Review) -> Self {
        Self {
            number: rejudge.number,
            contest: rejudge.contest.clone(),
            reason: rejudge.reason.clone(),
            by: rejudge.by.clone(),
            created: rejudge.created,
            state: rejudge.state,
            applies_itself: rejudge.applies_itself,
            total: rejudge.items.len(),
            pending: state.jobs_in(rejudge.number).count(),
            changed: review.changes().count(),
        }
    }
}

/// Newest first.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/rejudges", responses((status = 200, body = Vec<RejudgeView>)))]
async fn list(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<RejudgeView>> {
    let state = app.store.read();
    state.contest(&id)?;
    let own = state.rejudges.values().rev().filter(|it| it.contest == id);
    let views = own.map(|it| RejudgeView::new(&state, it, &state.review(it)));
    Ok(Json(views.collect()))
}

/// What a rejudge of this selection would take. It changes nothing.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/rejudges/selection", request_body = Selection, responses((status = 200, body = Selected)))]
async fn select(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(selection): Json<Selection>,
) -> Reply<Selected> {
    let state = app.store.read();
    let (taken, skipped) = state.select(state.contest(&id)?, &selection);
    Ok(Json(Selected {
        count: taken.len(),
        skipped,
    }))
}

#[utoipa::path(post, path = "/api/v1/contests/{contest}/rejudges", request_body = RejudgeRequest, responses((status = 200, body = RejudgeView)))]
async fn start(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(request): Json<RejudgeRequest>,
) -> Reply<RejudgeView> {
    let new = NewRejudge {
        selection: request.selection,
        reason: request.reason,
        is_full: request.is_full,
        runs_all_tests: request.runs_all_tests,
        applies_itself: request.applies_itself,
    };
    let number = app
        .store
        .write(&judge.name, move |it| it.start_rejudge(&id, new))
        .await?;
    let state = app.store.read();
    let rejudge = state.rejudge(number)?;
    let review = state.review(rejudge);
    Ok(Json(RejudgeView::new(&state, rejudge, &review)))
}

#[utoipa::path(get, path = "/api/v1/rejudges/{number}", responses((status = 200, body = RejudgeDetail)))]
async fn show(_: Judge, State(app): State<App>, Path(number): Path<u64>) -> Reply<RejudgeDetail> {
    let state = app.store.read();
    let rejudge = state.rejudge(number)?;
    let (review, later) = (state.review(rejudge), state.obstacles_to_undoing(rejudge));
    let changes = review.changes().filter_map(|it| {
        let submission = state.submissions.get(&it.after.submission)?;
        Some(VerdictChange {
            submission: submission.id.clone(),
            number: submission.number,
            team_name: state.teams.get(&submission.team)?.name.clone(),
            problem: submission.problem.clone(),
            before: it.before.map(|it| it.as_ref().into()),
            after: it.after.as_ref().into(),
        })
    });
    let [without, with] = state.boards_around(state.contest(&rejudge.contest)?, rejudge, &review);
    Ok(Json(RejudgeDetail {
        rejudge: RejudgeView::new(&state, rejudge, &review),
        changes: changes.collect(),
        ranks: rank_changes(&state, &without, &with),
        skipped: rejudge.skipped.clone(),
        fingerprint: review.fingerprint(),
        kept: review.kept,
        unjudged: review.unjudged,
        outdated: review.outdated,
        later_verdicts: later.len(),
        later_rejudge: later.iter().filter_map(|it| it.rejudge).max(),
    }))
}

#[utoipa::path(post, path = "/api/v1/rejudges/{number}", request_body = RejudgeDecision, responses((status = 204)))]
async fn decide(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(number): Path<u64>,
    Json(decision): Json<RejudgeDecision>,
) -> Done {
    let action = match decision {
        RejudgeDecision::Apply { fingerprint } => Action::ApplyRejudge {
            number,
            fingerprint,
        },
        RejudgeDecision::Discard => Action::DiscardRejudge(number),
        RejudgeDecision::Undo {
            keeps_later_verdicts,
        } => Action::UndoRejudge {
            number,
            keeps_later_verdicts,
        },
    };
    app.store
        .write(&judge.name, |it| it.perform(action))
        .await?;
    DONE
}
