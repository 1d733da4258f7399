//! Monitoring and controlling the grader.

use axum::Json;
use axum::extract::State;
use podium_grader_core::{Alarm, GraderStatus};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Judge, Staff};
use crate::app::App;
use crate::http::error::{DONE, Done};
use crate::view::{JudgingMinute, StatusReply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(status, pause))
        .routes(routes!(history))
        .routes(routes!(alarms))
        .routes(routes!(summary))
}

#[derive(Deserialize, ToSchema)]
struct Pause {
    is_paused: bool,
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
