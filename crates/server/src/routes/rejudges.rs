//! Starting, previewing, applying and undoing rejudges.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, NewRejudge, Selection};
use podium_rules::ContestId;
use podium_store::Occasion;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::Judge;
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};
use crate::view::{RejudgeDetail, RejudgeView, Selected};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, start))
        .routes(routes!(select))
        .routes(routes!(show, decide))
        .routes(routes!(restart))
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
    /// Apply the rejudge as soon as it is complete, unless one of its results is a host fault, one
    /// of its jobs was cancelled, or the problem changed again.
    #[serde(default)]
    applies_itself: bool,
    /// The names of machines that must not work on the rejudge. By default those in the selection's
    /// `runners`, if the other machines can do all that they can.
    away_from: Option<Vec<String>>,
}

#[derive(Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
enum RejudgeDecision {
    Apply {
        /// The preview's fingerprint. If given, the rejudge is applied only if the preview still
        /// has this fingerprint.
        fingerprint: Option<String>,
    },
    Discard,
    Undo {
        /// Undo even if some submissions have a later ruling or verdict, which they then keep.
        #[serde(default)]
        keeps_later_verdicts: bool,
    },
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
    let views = own.map(|it| RejudgeView::new(&state, it));
    Ok(Json(views.collect()))
}

/// Counts the submissions that a rejudge of this selection would cover. Changes nothing.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/rejudges/selection", request_body = Selection, responses((status = 200, body = Selected)))]
async fn select(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(selection): Json<Selection>,
) -> Reply<Selected> {
    Ok(Json(Selected::new(&app.store.read(), &id, &selection)?))
}

#[utoipa::path(post, path = "/api/v1/contests/{contest}/rejudges", request_body = RejudgeRequest, responses((status = 200, body = RejudgeView)))]
async fn start(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(request): Json<RejudgeRequest>,
) -> Reply<RejudgeView> {
    if request.applies_itself {
        app.backups.precede(Occasion::BeforeRejudge).await;
    }
    let suspects = &request.selection.runners;
    let by_default = || match app.grader.can_do_without(suspects) {
        true => suspects.clone(),
        false => Vec::new(),
    };
    let new = NewRejudge {
        away_from: request.away_from.unwrap_or_else(by_default),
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
    Ok(Json(RejudgeDetail::new(&app.store.read(), number)?))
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
    if matches!(action, Action::ApplyRejudge { .. }) {
        app.backups.precede(Occasion::BeforeRejudge).await;
    }
    app.store
        .write(&judge.name, |it| it.perform(action))
        .await?;
    DONE
}

/// Discards an open rejudge, and starts a new one of the same submissions on the problems' current
/// versions. A submission that has had a ruling or verdict since is left out.
#[utoipa::path(post, path = "/api/v1/rejudges/{number}/restart", responses((status = 200, body = RejudgeView)))]
async fn restart(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(number): Path<u64>,
) -> Reply<RejudgeView> {
    let restarting = app.store.write(&judge.name, move |it| {
        let old = it.state.rejudge(number)?.clone();
        it.discard_rejudge(number)?;
        let new = it.state.repetition_of(&old)?;
        it.start_rejudge(&old.contest, new)
    });
    let number = restarting.await?;
    let state = app.store.read();
    Ok(Json(RejudgeView::new(&state, state.rejudge(number)?)))
}
