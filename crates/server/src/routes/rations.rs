//! A team's tokens, the submissions that it has left, and its choice of the one that counts.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, Ration, Viewer};
use podium_rules::{ContestId, SubmissionId, TeamId};
use utoipa_axum::routes;

use super::Routes;
use super::access::Contestant;
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list))
        .routes(routes!(use_token))
        .routes(routes!(choose, take_choice_back))
}

/// One entry for each problem, in the contest's order.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/rations", responses((status = 200, body = Vec<Ration>)))]
async fn list(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<Ration>> {
    let (state, now) = (app.store.read(), app.store.now());
    Viewer::Team(&team).check_sees_problems(&state, &id, now)?;
    Ok(Json(state.rations(state.contest(&id)?, &team, now)))
}

/// Uses a token on one of the caller's submissions. Doing so again costs nothing.
#[utoipa::path(put, path = "/api/v1/submissions/{submission}/token", responses((status = 204)))]
async fn use_token(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
) -> Done {
    act_on_own(&app, team, id, Action::UseToken).await
}

/// Chooses one of the caller's submissions as the one that counts for its problem.
#[utoipa::path(put, path = "/api/v1/submissions/{submission}/choice", responses((status = 204)))]
async fn choose(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
) -> Done {
    act_on_own(&app, team, id, |id| Action::Choose(id, true)).await
}

#[utoipa::path(delete, path = "/api/v1/submissions/{submission}/choice", responses((status = 204)))]
async fn take_choice_back(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
) -> Done {
    act_on_own(&app, team, id, |id| Action::Choose(id, false)).await
}

async fn act_on_own(
    app: &App,
    team: TeamId,
    id: SubmissionId,
    action: fn(SubmissionId) -> Action,
) -> Done {
    let acting = app.store.write("", move |it| {
        Viewer::Team(&team).submission(it.state, &id, it.now)?;
        it.perform(action(id))
    });
    acting.await?;
    DONE
}
