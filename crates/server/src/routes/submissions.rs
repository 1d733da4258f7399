//! Submitting, and listing submissions.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use podium_contest::{Code, Refusal};
use podium_rules::{ContestId, ProblemId, TeamId};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::TeamOrJudge;
use crate::app::App;
use crate::http::body::{Upload, json_with_files};
use crate::http::error::{ApiError, Reply};
use crate::services::intake::{IncomingSubmission, largest_submission};
use crate::view::{SubmissionFilter, SubmissionList, SubmissionView};

pub fn routes() -> Routes {
    Routes::new().routes(routes!(list, submit))
}

#[derive(Deserialize, ToSchema)]
struct SubmissionRequest {
    problem: ProblemId,
    /// If this is not given, the language is guessed from the files.
    language: Option<String>,
    /// If the only file is a zip, it is unpacked.
    files: Vec<Upload>,
    /// The main file or class.
    entry: Option<String>,
    /// An idempotency key: any text that stays the same when this upload is retried.
    upload_key: Option<String>,
    /// A judge names the team to submit for.
    team: Option<TeamId>,
    /// If given, the request is refused unless this team is signed in. A browser's tabs share one
    /// cookie, so a request that has waited may carry the next user's.
    from_team: Option<TeamId>,
}

/// A team gets only its own submissions.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/submissions", params(SubmissionFilter), responses((status = 200, body = SubmissionList)))]
async fn list(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Query(filter): Query<SubmissionFilter>,
) -> Reply<SubmissionList> {
    let (state, now) = (app.store.read(), app.store.now());
    Ok(Json(SubmissionList::new(
        &app.grader,
        &state,
        &id,
        caller.viewer(),
        &filter,
        now,
    )?))
}

/// Answers once the submission is on the disk: 201, or 200 for an upload that had already arrived.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/submissions", request_body = SubmissionRequest, responses((status = 201, body = SubmissionView), (status = 200, body = SubmissionView)))]
async fn submit(
    TeamOrJudge(user, caller): TeamOrJudge,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    body: Body,
) -> Result<(StatusCode, Json<SubmissionView>), ApiError> {
    // The size limit comes from the problems, so it is secret while the problems are secret.
    caller
        .viewer()
        .check_sees_problems(&app.store.read(), &contest, app.store.now())?;
    let limit = largest_submission(&app.store.read(), &contest)?;
    let request: SubmissionRequest = json_with_files(body, limit, "A submission").await?;
    let at = app.store.now();
    if request.from_team.is_some() && request.from_team != user.team {
        let message = "The team that wrote this submission is no longer signed in.";
        return Err(Refusal::new(Code::Unauthenticated, message).into());
    }
    let team = match (user.team, request.team) {
        (Some(own), Some(named)) if own != named => {
            return Err(Refusal::forbidden("A team submits only for itself.").into());
        }
        (own, named) => own
            .or(named)
            .ok_or_else(|| Refusal::invalid("Name the team to submit for."))?,
    };
    let submitting = app.intake.submit(IncomingSubmission {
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
        upload_key: request.upload_key,
        at,
        judge: caller.is_judge().then_some(user.name),
    });
    let receipt = submitting.await?;
    let state = app.store.read();
    let current = state.submission(&receipt.submission.id)?;
    let status = if receipt.is_repeat {
        StatusCode::OK
    } else {
        StatusCode::CREATED
    };
    Ok((
        status,
        Json(SubmissionView::new(
            &app.grader,
            &state,
            current,
            caller.viewer(),
        )),
    ))
}
