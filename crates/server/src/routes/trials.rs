//! Trials of a team's code.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, State};
use podium_rules::{ContestId, ProblemId};
use podium_runner::judging::Report;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::Contestant;
use crate::app::App;
use crate::http::body::{Upload, json_with_files};
use crate::http::error::Reply;
use crate::services::intake::IncomingSubmission;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(run_trial))
}

#[derive(Deserialize, ToSchema)]
struct TrialRequest {
    problem: ProblemId,
    language: Option<String>,
    files: Vec<Upload>,
    /// The main file or class.
    entry: Option<String>,
    /// The team's own input, at most 256 KiB. Without this input, the samples are run and checked.
    input: Option<String>,
}

/// Answers when the trial has run. A trial waits until a slot has no submission to judge.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/trials", request_body = TrialRequest, responses((status = 200, body = Report)))]
async fn run_trial(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    body: Body,
) -> Reply<Report> {
    let limit = app.trials.size_limit(&contest, &team)?;
    let request: TrialRequest = json_with_files(body, limit, "A trial").await?;
    let trial = app.trials.begin(&team, request.input)?;
    let incoming = IncomingSubmission {
        contest,
        team,
        problem: request.problem,
        language: request.language,
        files: request
            .files
            .iter()
            .map(Upload::source_file)
            .collect::<Result<_, _>>()?,
        entry: request.entry,
        upload_key: None,
        at: app.store.now(),
        judge: None,
    };
    Ok(Json(app.trials.run(trial, incoming).await?))
}
