//! Following the jury's long work, and starting the kinds that only look.

use axum::Json;
use axum::extract::{Path, State};
use podium_rules::{ContestId, ProblemId};
use podium_runner::verify::{Agreement, verify};
use podium_runner::{Watch, doctor};
use podium_store::Refusal;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::Judge;
use crate::error::{DONE, Done, Reply, blocking};
use crate::lan_addresses;
use crate::tasks::{TaskKind, TaskResult, TaskView};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list))
        .routes(routes!(show, dismiss))
        .routes(routes!(start_verification))
        .routes(routes!(start_doctor))
}

#[derive(Deserialize, ToSchema)]
struct VerificationRequest {
    /// Fills the whole matrix of solutions and tests, which takes longer.
    #[serde(default)]
    runs_all_tests: bool,
}

/// Those since the event was opened, oldest first.
#[utoipa::path(get, path = "/api/v1/tasks", responses((status = 200, body = Vec<TaskView>)))]
async fn list(_: Judge, State(app): State<App>) -> Json<Vec<TaskView>> {
    Json(app.tasks.list())
}

#[utoipa::path(get, path = "/api/v1/tasks/{number}", responses((status = 200, body = TaskView)))]
async fn show(_: Judge, State(app): State<App>, Path(number): Path<u64>) -> Reply<TaskView> {
    Ok(Json(app.tasks.get(number)?))
}

/// Cancels a task that has not ended, and forgets one that has.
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
    let version = app.store.read().problem(&contest, &problem)?.1.clone();
    let (worker, subject) = (app.clone(), problem.to_string());
    let work = move |watch: Watch| {
        blocking(move || {
            let (blobs, slots) = (worker.store.blobs(), worker.spare_slots());
            let solutions = verify(
                &version.content,
                blobs,
                &slots,
                request.runs_all_tests,
                &watch,
            );
            let solutions = solutions.map_err(Refusal::invalid)?;
            Ok(TaskResult::Verification {
                problem,
                version: version.number,
                disagreements: solutions
                    .iter()
                    .filter(|it| it.agreement == Agreement::Disagrees)
                    .count(),
                solutions: solutions.into(),
            })
        })
    };
    Ok(Json(app.start_task(
        TaskKind::Verification,
        subject,
        Some(contest),
        work,
    )?))
}

/// Checks the host with real runs.
#[utoipa::path(post, path = "/api/v1/doctor", responses((status = 200, body = TaskView)))]
async fn start_doctor(_: Judge, State(app): State<App>) -> Reply<TaskView> {
    let worker = app.clone();
    let work = move |watch: Watch| {
        blocking(move || {
            let mut tell = |it: doctor::Progress| watch.report(it.title, it.done, it.total);
            let (runner, folder) = (worker.grader.runner(), worker.store.folder());
            let report = doctor::examine(&runner, Some(folder), &lan_addresses(), &mut tell);
            Ok(TaskResult::Doctor { report })
        })
    };
    Ok(Json(app.start_task(
        TaskKind::Doctor,
        "host".into(),
        None,
        work,
    )?))
}
