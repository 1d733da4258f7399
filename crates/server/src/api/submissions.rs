use axum::Json;
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use podium_rules::{ContestId, ProblemId, TeamId, Verdict};
use podium_runner::SourceFile;
use podium_store::{Refusal, Standing, Submission};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::Party;
use crate::error::{ApiError, Reply};
use crate::http::body::{Upload, json_with_files};
use crate::intake::{Delivery, largest_submission};
use crate::view::SubmissionView;

const MAX_LISTED: usize = 5000;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(list, submit))
}

#[derive(Deserialize, ToSchema)]
struct SubmissionRequest {
    problem: ProblemId,
    /// Guessed unless it is given.
    language: Option<String>,
    /// A zip that comes alone is unpacked.
    files: Vec<Upload>,
    /// The main file or class.
    entry: Option<String>,
    /// Any text that stays the same when this upload is tried again.
    upload_key: Option<String>,
    /// A judge names the team to submit for.
    team: Option<TeamId>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Filter {
    problem: Option<ProblemId>,
    team: Option<TeamId>,
    language: Option<String>,
    /// For judges, as are `standing`, `needs_decision` and `before`.
    verdict: Option<Verdict>,
    standing: Option<Standing>,
    /// Only those that will have no verdict unless the jury acts, or only the others.
    needs_decision: Option<bool>,
    /// Only those with lower numbers.
    before: Option<u64>,
    /// 200 for judges and all for a team, by default. At most 5000.
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
struct SubmissionList {
    /// Newest first.
    submissions: Vec<SubmissionView>,
    /// How many match, whatever the limit.
    total: usize,
}

/// A team gets its own.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/submissions", params(Filter), responses((status = 200, body = SubmissionList)))]
async fn list(
    Party(_, caller): Party,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Query(filter): Query<Filter>,
) -> Reply<SubmissionList> {
    let state = app.store.read();
    caller.viewer().check_takes_part(&state, &id)?;
    let contest = state.contest(&id)?;
    let matches = |it: &Submission| {
        (filter.problem.as_ref()).is_none_or(|problem| *problem == it.problem)
            && (filter.team.as_ref()).is_none_or(|team| *team == it.team)
            && (filter.language.as_ref()).is_none_or(|language| *language == it.language)
    };
    let matches_for_jury = |it: &Submission| {
        let verdict = || state.judgement_of(it).map(|it| it.outcome.verdict);
        filter.before.is_none_or(|before| it.number < before)
            && filter
                .verdict
                .is_none_or(|wanted| verdict() == Some(wanted))
            && filter
                .standing
                .is_none_or(|wanted| state.standing(contest, it) == wanted)
            && filter
                .needs_decision
                .is_none_or(|wanted| state.needs_decision(contest, it) == wanted)
    };
    let mut found = caller.viewer().submissions(&state, &id, app.store.now());
    found.retain(|it| matches(it) && (!caller.is_judge() || matches_for_jury(it)));
    let limit = if caller.is_judge() { 200 } else { MAX_LISTED };
    let shown = found
        .iter()
        .rev()
        .take(filter.limit.unwrap_or(limit).min(MAX_LISTED));
    Ok(Json(SubmissionList {
        submissions: shown
            .map(|it| SubmissionView::new(&app, &state, it, caller.viewer()))
            .collect(),
        total: found.len(),
    }))
}

/// Answers once the submission is on the disk: 201, or 200 for an upload that had already arrived.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/submissions", request_body = SubmissionRequest, responses((status = 201, body = SubmissionView), (status = 200, body = SubmissionView)))]
async fn submit(
    Party(user, caller): Party,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    body: Body,
) -> Result<(StatusCode, Json<SubmissionView>), ApiError> {
    // Even the limit of an upload tells of the problems.
    caller
        .viewer()
        .check_sees_problems(&app.store.read(), &contest, app.store.now())?;
    let limit = largest_submission(&app.store.read(), &contest)?;
    let request: SubmissionRequest = json_with_files(body, limit, "A submission").await?;
    let at = app.store.now();
    let team = match (user.team, request.team) {
        (Some(own), Some(named)) if own != named => {
            return Err(Refusal::forbidden("A team submits only for itself.").into());
        }
        (own, named) => own
            .or(named)
            .ok_or_else(|| Refusal::invalid("Name the team to submit for."))?,
    };
    let submitting = app.submit(Delivery {
        contest,
        team,
        problem: request.problem,
        language: request.language,
        files: source_files(&request.files)?,
        entry: request.entry,
        upload_key: request.upload_key,
        at,
        judge: caller.is_judge().then_some(user.name),
    });
    let accepted = submitting.await?;
    let state = app.store.read();
    let current = state.submission(&accepted.submission.id)?;
    let status = if accepted.is_repeat {
        StatusCode::OK
    } else {
        StatusCode::CREATED
    };
    Ok((
        status,
        Json(SubmissionView::new(&app, &state, current, caller.viewer())),
    ))
}

pub(super) fn source_files(uploads: &[Upload]) -> Result<Vec<SourceFile>, Refusal> {
    uploads
        .iter()
        .map(|it| Ok(SourceFile::new(&it.name, it.bytes()?)))
        .collect()
}
