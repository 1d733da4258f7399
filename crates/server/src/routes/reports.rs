//! One submission in full: its sources, its judgements and its runs.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::Response;
use podium_contest::Refusal;
use podium_problem_core::Test;
use podium_rules::SubmissionId;
use podium_store::blocking;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Judge, TeamOrJudge};
use crate::app::App;
use crate::http::download::{BYTES, attachment, blob_body};
use crate::http::error::{ApiError, Reply};
use crate::services::judged_test::{JudgedTest, Rerun, TestView};
use crate::view::{JudgementReport, SubmissionDetail};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(show))
        .routes(routes!(source_file))
        .routes(routes!(report))
        .routes(routes!(test))
        .routes(routes!(test_file))
        .routes(routes!(rerun))
}

#[utoipa::path(get, path = "/api/v1/submissions/{submission}", responses((status = 200, body = SubmissionDetail)))]
async fn show(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
) -> Reply<SubmissionDetail> {
    Ok(Json(
        SubmissionDetail::read(&app.store, &app.grader, &id, caller.viewer()).await?,
    ))
}

/// One file of a submission, byte for byte as it was sent.
#[utoipa::path(get, path = "/api/v1/submissions/{submission}/files/{index}", responses((status = 200, content_type = "application/octet-stream")))]
async fn source_file(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((id, index)): Path<(SubmissionId, usize)>,
) -> Result<Response, ApiError> {
    let state = app.store.read();
    let submission = caller.viewer().submission(&state, &id, app.store.now())?;
    let file = submission
        .files
        .get(index)
        .ok_or_else(|| Refusal::not_found("file", index))?;
    Ok(attachment(
        &file.name,
        BYTES,
        blob_body(app.store.blobs(), file.blob)?,
    ))
}

#[utoipa::path(get, path = "/api/v1/judgements/{number}", responses((status = 200, body = JudgementReport)))]
async fn report(
    _: Judge,
    State(app): State<App>,
    Path(number): Path<u64>,
) -> Reply<JudgementReport> {
    Ok(Json(JudgementReport::read(&app.store, number).await?))
}

#[utoipa::path(get, path = "/api/v1/judgements/{number}/tests/{index}", responses((status = 200, body = TestView)))]
async fn test(
    _: Judge,
    State(app): State<App>,
    Path((number, index)): Path<(u64, usize)>,
) -> Reply<TestView> {
    let test = JudgedTest::find(&app.store.read(), number, index)?;
    Ok(Json(test.view(app.store.blobs())?))
}

/// `part` is `input` or `answer`.
#[utoipa::path(get, path = "/api/v1/judgements/{number}/tests/{index}/{part}", responses((status = 200, content_type = "application/octet-stream")))]
async fn test_file(
    _: Judge,
    State(app): State<App>,
    Path((number, index, part)): Path<(u64, usize, String)>,
) -> Result<Response, ApiError> {
    let test = JudgedTest::find(&app.store.read(), number, index)?.test;
    test_download(&app, &test, &part)
}

pub(super) fn test_download(app: &App, test: &Test, part: &str) -> Result<Response, ApiError> {
    let (blob, extension) = match part {
        "input" => (test.input, "in"),
        "answer" => (test.answer, "ans"),
        _ => return Err(Refusal::not_found("part of a test", part).into()),
    };
    Ok(attachment(
        &format!("{}.{extension}", test.name),
        BYTES,
        blob_body(app.store.blobs(), blob)?,
    ))
}

/// Runs the submission on one test again, to get its complete output. No judgement changes.
#[utoipa::path(post, path = "/api/v1/judgements/{number}/outputs/{index}", responses((status = 200, body = Rerun)))]
async fn rerun(
    _: Judge,
    State(app): State<App>,
    Path((number, index)): Path<(u64, usize)>,
) -> Reply<Rerun> {
    let test = JudgedTest::find(&app.store.read(), number, index)?;
    let running = blocking(move || test.rerun(&app.grader.runner().slot(), app.store.blobs()));
    Ok(Json(running.await?))
}
