//! Monitoring and controlling the grader.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, Refusal};
use podium_grader_core::{Alarm, GraderStatus, LOCAL_MACHINE_NAME};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Judge, Staff};
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};
use crate::view::{JudgingMinute, StatusReply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(status, pause))
        .routes(routes!(drain))
        .routes(routes!(prove))
        .routes(routes!(history))
        .routes(routes!(alarms))
        .routes(routes!(summary))
}

#[derive(Deserialize, ToSchema)]
struct Pause {
    is_paused: bool,
}

#[derive(Deserialize, ToSchema)]
struct Drain {
    is_drained: bool,
}

#[derive(Serialize, ToSchema)]
struct MachineProof {
    /// For each of the machine's languages, why it failed. Null for a language that passed.
    faults: BTreeMap<String, Option<String>>,
}

#[utoipa::path(get, path = "/api/v1/grader", responses((status = 200, body = GraderStatus)))]
async fn status(_: Judge, State(app): State<App>) -> Json<GraderStatus> {
    Json(app.grader.status())
}

/// Pauses or resumes all judging. Submissions are still accepted.
#[utoipa::path(put, path = "/api/v1/grader", request_body = Pause, responses((status = 204)))]
async fn pause(Judge(judge): Judge, State(app): State<App>, Json(pause): Json<Pause>) -> Done {
    app.store
        .write(&judge.name, move |it| {
            it.pause_judging(pause.is_paused);
            Ok(())
        })
        .await?;
    DONE
}

/// Takes the machine of this name out of use, or puts it back. A drained machine finishes its steps
/// and stays connected.
#[utoipa::path(put, path = "/api/v1/grader/machines/{machine}", request_body = Drain, responses((status = 204)))]
async fn drain(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(name): Path<String>,
    Json(Drain { is_drained }): Json<Drain>,
) -> Done {
    let draining = app.store.write(&judge.name, move |it| {
        if name != LOCAL_MACHINE_NAME && it.state.runners.values().all(|it| it.name != name) {
            return Err(Refusal::not_found("machine", name));
        }
        it.perform(Action::DrainMachine(name, is_drained))
    });
    draining.await?;
    DONE
}

/// Makes the machine of this name run the known programs of each of its languages, and answers when
/// it has. It is set aside for a language that fails, and put back for one that passes.
#[utoipa::path(post, path = "/api/v1/grader/machines/{machine}/proof", responses((status = 200, body = MachineProof)))]
async fn prove(_: Judge, State(app): State<App>, Path(name): Path<String>) -> Reply<MachineProof> {
    let faults = app.grader.prove(&name).await;
    let faults = faults.ok_or_else(|| Refusal::not_found("machine that judges", name))?;
    Ok(Json(MachineProof { faults }))
}

#[utoipa::path(get, path = "/api/v1/alarms", responses((status = 200, body = Vec<Alarm>)))]
async fn alarms(_: Judge, State(app): State<App>) -> Json<Vec<Alarm>> {
    Json(app.alarms.current())
}

/// The last six hours, oldest first. Minutes in which nothing was judged are left out.
#[utoipa::path(get, path = "/api/v1/grader/history", responses((status = 200, body = Vec<JudgingMinute>)))]
async fn history(_: Judge, State(app): State<App>) -> Json<Vec<JudgingMinute>> {
    Json(JudgingMinute::history(&app.store.read(), app.store.now()))
}

#[utoipa::path(get, path = "/grader/status/", responses((status = 200, body = StatusReply)))]
async fn summary(_: Staff, State(app): State<App>) -> Json<StatusReply> {
    Json(StatusReply::new(
        &app.grader.status(),
        app.health.lacks_isolation(),
    ))
}
