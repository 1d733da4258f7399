//! Following the jury's background tasks, and starting a verification or a check of the machine.

use axum::Json;
use axum::extract::{Path, State};
use podium_rules::{ContestId, ProblemId};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::Judge;
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};
use crate::view::TaskView;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list))
        .routes(routes!(show, dismiss))
        .routes(routes!(start_verification))
        .routes(routes!(start_doctor))
}

#[derive(Deserialize, ToSchema)]
struct VerificationRequest {
    /// Runs every solution on every test, which takes longer.
    #[serde(default)]
    runs_all_tests: bool,
}

/// Each problem's last verification from before the event was opened, and then the tasks since,
/// oldest first.
#[utoipa::path(get, path = "/api/v1/tasks", responses((status = 200, body = Vec<TaskView>)))]
async fn list(_: Judge, State(app): State<App>) -> Json<Vec<TaskView>> {
    Json(app.tasks.list())
}

#[utoipa::path(get, path = "/api/v1/tasks/{number}", responses((status = 200, body = TaskView)))]
async fn show(_: Judge, State(app): State<App>, Path(number): Path<u64>) -> Reply<TaskView> {
    Ok(Json(app.tasks.get(number)?))
}

/// Cancels an unfinished task, or removes a finished task from the list.
#[utoipa::path(delete, path = "/api/v1/tasks/{number}", responses((status = 204)))]
async fn dismiss(_: Judge, State(app): State<App>, Path(number): Path<u64>) -> Done {
    app.tasks.dismiss(number)?;
    DONE
}

/// Judges the jury's solutions. The task's subject is the problem's id.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/problems/{problem}/verification", request_body = VerificationRequest, responses((status = 200, body = TaskView)))]
async fn start_verification(
    _: Judge,
    State(app): State<App>,
    Path((contest, problem)): Path<(ContestId, ProblemId)>,
    Json(request): Json<VerificationRequest>,
) -> Reply<TaskView> {
    Ok(Json(app.tasks.verify(
        contest,
        problem,
        request.runs_all_tests,
    )?))
}

/// Checks the host with real runs.
#[utoipa::path(post, path = "/api/v1/doctor", responses((status = 200, body = TaskView)))]
async fn start_doctor(_: Judge, State(app): State<App>) -> Reply<TaskView> {
    Ok(Json(app.tasks.check_machine()?))
}
