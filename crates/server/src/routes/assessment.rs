//! Marks, appeals, and the tests that a team may see after the end.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::Response;
use podium_contest::{Action, NewAnswer, NewMark, Refusal};
use podium_results::assessment::{AppealView, Assessments, MarkView, check_lines};
use podium_rules::{ContestId, SubmissionId};
use podium_store::blocking;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Judge, TeamOrJudge};
use super::reports::test_download;
use crate::app::App;
use crate::auth::Caller;
use crate::http::error::{ApiError, DONE, Done, Reply};
use crate::services::judged_test::{JudgedTest, TestView};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list_marks))
        .routes(routes!(add_mark))
        .routes(routes!(withdraw_mark))
        .routes(routes!(list_appeals))
        .routes(routes!(appeal))
        .routes(routes!(answer_appeal))
        .routes(routes!(own_test))
        .routes(routes!(own_test_file))
}

#[derive(Deserialize, ToSchema)]
struct AppealRequest {
    text: String,
}

/// A team gets the marks on its own submissions, unless their verdicts are withheld.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/marks", responses((status = 200, body = Vec<MarkView>)))]
async fn list_marks(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<MarkView>> {
    let state = app.store.read();
    Ok(Json(
        Assessments::new(&state, &id, caller.viewer())?.marks(app.store.now()),
    ))
}

#[utoipa::path(post, path = "/api/v1/submissions/{submission}/marks", request_body = NewMark, responses((status = 204)))]
async fn add_mark(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
    Json(mark): Json<NewMark>,
) -> Done {
    if let Some(lines) = mark.lines {
        let submission = app.store.read().submission(&id)?.clone();
        let blobs = app.store.blobs().clone();
        blocking(move || check_lines(&blobs, &submission, lines)).await?;
    }
    app.store
        .write(&judge.name, |it| it.perform(Action::AddMark(id, mark)))
        .await?;
    DONE
}

#[utoipa::path(delete, path = "/api/v1/submissions/{submission}/marks/{number}", responses((status = 204)))]
async fn withdraw_mark(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((id, number)): Path<(SubmissionId, usize)>,
) -> Done {
    let action = Action::WithdrawMark(id, number);
    app.store
        .write(&judge.name, |it| it.perform(action))
        .await?;
    DONE
}

/// The unanswered appeals come first. A team gets only its own.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/appeals", responses((status = 200, body = Vec<AppealView>)))]
async fn list_appeals(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<AppealView>> {
    let state = app.store.read();
    Ok(Json(
        Assessments::new(&state, &id, caller.viewer())?.appeals(app.store.now()),
    ))
}

/// A team appeals one of its submissions. A judge can record an appeal that was made in person.
#[utoipa::path(post, path = "/api/v1/submissions/{submission}/appeals", request_body = AppealRequest, responses((status = 204)))]
async fn appeal(
    TeamOrJudge(user, caller): TeamOrJudge,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
    Json(request): Json<AppealRequest>,
) -> Done {
    let writing = app.store.write(&user.name, move |it| {
        caller.viewer().submission(it.state, &id, it.now)?;
        it.perform(Action::Appeal(id, request.text))
    });
    writing.await?;
    DONE
}

/// Refused with `conflict` if the appeal has an answer. To change the score, rule on the
/// submission, rejudge it or mark it first.
#[utoipa::path(post, path = "/api/v1/submissions/{submission}/appeals/{number}", request_body = NewAnswer, responses((status = 204)))]
async fn answer_appeal(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((id, number)): Path<(SubmissionId, usize)>,
    Json(answer): Json<NewAnswer>,
) -> Done {
    let action = Action::AnswerAppeal(id, number, answer);
    app.store
        .write(&judge.name, |it| it.perform(action))
        .await?;
    DONE
}

fn find_test(
    app: &App,
    caller: &Caller,
    id: &SubmissionId,
    index: usize,
) -> Result<JudgedTest, Refusal> {
    let state = app.store.read();
    let run = caller
        .viewer()
        .run_with_tests(&state, id, app.store.now())?;
    JudgedTest::find(&state, run.number, index)
}

/// A test of the submission's last run. A team gets it after the end, if the jury allows that.
#[utoipa::path(get, path = "/api/v1/submissions/{submission}/tests/{index}", responses((status = 200, body = TestView)))]
async fn own_test(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((id, index)): Path<(SubmissionId, usize)>,
) -> Reply<TestView> {
    Ok(Json(
        find_test(&app, &caller, &id, index)?.view(app.store.blobs())?,
    ))
}

/// `part` is `input` or `answer`.
#[utoipa::path(get, path = "/api/v1/submissions/{submission}/tests/{index}/{part}", responses((status = 200, content_type = "application/octet-stream")))]
async fn own_test_file(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((id, index, part)): Path<(SubmissionId, usize, String)>,
) -> Result<Response, ApiError> {
    test_download(&app, &find_test(&app, &caller, &id, index)?.test, &part)
}
