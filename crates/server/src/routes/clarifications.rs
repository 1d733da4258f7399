//! Questions, answers and announcements.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, Clarification, NewClarification, Subject};
use podium_rules::ContestId;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Judge, TeamOrJudge};
use super::handling::Handling;
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, send))
        .routes(routes!(handle))
        .routes(routes!(refile))
}

/// Oldest first. A team gets its own questions, and the messages addressed to it.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/clarifications", responses((status = 200, body = Vec<Clarification>)))]
async fn list(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<Clarification>> {
    let (state, now) = (app.store.read(), app.store.now());
    caller.viewer().check_takes_part(&state, &id)?;
    let all = state.clarifications.values().filter(|it| it.contest == id);
    let shown = all.filter_map(|it| caller.viewer().clarification(&state, it, now));
    Ok(Json(shown.collect()))
}

/// A team's question, or a judge's answer or announcement.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/clarifications", request_body = NewClarification, responses((status = 200, body = Clarification)))]
async fn send(
    TeamOrJudge(user, caller): TeamOrJudge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(new): Json<NewClarification>,
) -> Reply<Clarification> {
    caller.viewer().check_takes_part(&app.store.read(), &id)?;
    let sending = app.store.write(&user.name, move |it| {
        it.add_clarification(&id, user.team, new)
    });
    Ok(Json(Clarification::clone(&*sending.await?)))
}

/// Claims or releases a question. `is_done` dismisses the question without an answer.
#[utoipa::path(put, path = "/api/v1/contests/{contest}/clarifications/{number}", request_body = Handling, responses((status = 204)))]
async fn handle(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((id, number)): Path<(ContestId, u64)>,
    Json(handling): Json<Handling>,
) -> Done {
    let by = judge.name.clone();
    let saving = app.store.write(&judge.name, move |it| {
        if let Some(old) = it.state.clarifications.get(&number) {
            handling.check(&by, old.handler.as_deref(), old.is_answered)?;
        }
        it.edit_clarification(&id, number, handling.is_claimed, handling.is_done)
    });
    saving.await?;
    DONE
}

/// Changes what a question and its answers are about.
#[utoipa::path(put, path = "/api/v1/contests/{contest}/clarifications/{number}/subject", request_body = Subject, responses((status = 204)))]
async fn refile(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((id, number)): Path<(ContestId, u64)>,
    Json(subject): Json<Subject>,
) -> Done {
    let action = Action::RefileQuestion(id, number, subject);
    app.store
        .write(&judge.name, |it| it.perform(action))
        .await?;
    DONE
}
