use std::collections::HashMap;

use axum::Json;
use axum::extract::{Path, State};
use podium_rules::board::Audience;
use podium_rules::{ContestId, Moment, ProblemId, SubmissionId};
use podium_store::{Judgement, NewRejudge, Refusal, Rejudge, RejudgeState, Selection, Skip};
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
    /// It is applied as soon as it is complete, unless it met a judging error.
    #[serde(default)]
    applies_itself: bool,
}

#[derive(Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
enum RejudgeDecision {
    Apply,
    Discard,
    Undo,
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
    /// Submissions whose verdict or score differs.
    changed: usize,
}

#[derive(Serialize, ToSchema)]
struct RejudgeDetail {
    rejudge: RejudgeView,
    changes: Vec<VerdictChange>,
    /// The board without this rejudge, against the board with it.
    ranks: Vec<RankChange>,
    skipped: Vec<Skip>,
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

/// Each submission's judgement before the rejudge and from it, where it has come that far.
fn results<'a>(
    state: &'a podium_store::State,
    rejudge: &'a Rejudge,
) -> impl Iterator<Item = (Option<&'a Judgement>, &'a Judgement)> {
    rejudge.items.iter().filter_map(|item| {
        let after = match rejudge.state {
            RejudgeState::Open => state.replacement(rejudge.number, item)?,
            _ => state.rejudged(rejudge.number, item.submission)?,
        };
        let before = item.before.and_then(|number| state.judgements.get(&number));
        Some((before.map(AsRef::as_ref), after.as_ref()))
    })
}

fn differs((before, after): &(Option<&Judgement>, &Judgement)) -> bool {
    let result = |it: &Judgement| (it.outcome.verdict, it.outcome.score);
    before.map(result) != Some(result(after))
}

impl RejudgeView {
    fn new(state: &podium_store::State, rejudge: &Rejudge) -> Self {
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
            changed: results(state, rejudge).filter(differs).count(),
        }
    }
}

fn ranks(state: &podium_store::State, rejudge: &Rejudge) -> Result<Vec<RankChange>, Refusal> {
    let contest = state.contest(&rejudge.contest)?;
    let results: HashMap<u64, _> = results(state, rejudge)
        .map(|it| (it.1.submission, it))
        .collect();
    let board = |is_after: bool| {
        let standings = state.standings_with(contest, |submission| {
            match results.get(&submission.number) {
                Some(&(before, after)) => {
                    if is_after {
                        Some(after)
                    } else {
                        before
                    }
                }
                None => state.judgement_of(submission).map(AsRef::as_ref),
            }
        });
        standings.board(Audience::Jury)
    };
    Ok(rank_changes(state, &board(false), &board(true)))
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
    Ok(Json(own.map(|it| RejudgeView::new(&state, it)).collect()))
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
    Ok(Json(RejudgeView::new(&state, state.rejudge(number)?)))
}

#[utoipa::path(get, path = "/api/v1/rejudges/{number}", responses((status = 200, body = RejudgeDetail)))]
async fn show(_: Judge, State(app): State<App>, Path(number): Path<u64>) -> Reply<RejudgeDetail> {
    let state = app.store.read();
    let rejudge = state.rejudge(number)?;
    let changes = results(&state, rejudge)
        .filter(differs)
        .filter_map(|(before, after)| {
            let submission = state.submissions.get(&after.submission)?;
            Some(VerdictChange {
                submission: submission.id.clone(),
                number: submission.number,
                team_name: state.teams.get(&submission.team)?.name.clone(),
                problem: submission.problem.clone(),
                before: before.map(JudgementView::from),
                after: after.into(),
            })
        });
    Ok(Json(RejudgeDetail {
        rejudge: RejudgeView::new(&state, rejudge),
        changes: changes.collect(),
        ranks: ranks(&state, rejudge)?,
        skipped: rejudge.skipped.clone(),
    }))
}

#[utoipa::path(post, path = "/api/v1/rejudges/{number}", request_body = RejudgeDecision, responses((status = 204)))]
async fn decide(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(number): Path<u64>,
    Json(decision): Json<RejudgeDecision>,
) -> Done {
    let deciding = app.store.write(&judge.name, move |it| match decision {
        RejudgeDecision::Apply => it.apply_rejudge(number),
        RejudgeDecision::Discard => it.discard_rejudge(number),
        RejudgeDecision::Undo => it.undo_rejudge(number),
    });
    deciding.await?;
    DONE
}
