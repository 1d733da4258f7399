//! What contestants may read of a problem.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use podium_contest::Refusal;
use podium_problem_core::{Problem, Statement};
use podium_rules::{ContestId, ProblemId};
use podium_store::blocking;
use utoipa_axum::routes;

use super::Routes;
use super::access::TeamOrJudge;
use crate::app::App;
use crate::http::download::{BYTES, attachment, blob_body};
use crate::http::error::{ApiError, Reply};
use crate::http::site::media_type;
use crate::services::problems;
use crate::view::Material;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(material))
        .routes(routes!(pdf))
        .routes(routes!(picture))
        .routes(routes!(sample_file))
        .routes(routes!(attached_file))
}

fn statement<'a>(problem: &'a Problem, language: &str) -> Result<&'a Statement, Refusal> {
    let found = problem.statements.iter().find(|it| it.language == language);
    found.ok_or_else(|| Refusal::not_found("statement in the language", language))
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/material", responses((status = 200, body = Material)))]
async fn material(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Reply<Material> {
    let problem = problems::open(&app.store, &caller, contest, id).await?;
    Ok(Json(
        blocking(move || Material::new(app.store.blobs(), &problem)).await?,
    ))
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/statements/{language}/pdf", responses((status = 200, content_type = "application/pdf")))]
async fn pdf(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((contest, id, language)): Path<(ContestId, ProblemId, String)>,
) -> Result<Response, ApiError> {
    let problem = problems::open(&app.store, &caller, contest, id).await?;
    let pdf = statement(&problem, &language)?.pdf;
    let pdf = pdf.ok_or_else(|| Refusal::not_found("PDF in the language", &language))?;
    // Browsers' PDF viewers do not start under the policy that other files get.
    let headers = [
        (header::CONTENT_TYPE, "application/pdf"),
        (header::CONTENT_SECURITY_POLICY, "frame-ancestors 'self'"),
    ];
    Ok((headers, blob_body(app.store.blobs(), pdf)?).into_response())
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/statements/{language}/assets/{name}", responses((status = 200, content_type = "image/*")))]
async fn picture(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((contest, id, language, name)): Path<(ContestId, ProblemId, String, String)>,
) -> Result<Response, ApiError> {
    let problem = problems::open(&app.store, &caller, contest, id).await?;
    let picture = statement(&problem, &language)?.assets.get(&name);
    let picture = picture.ok_or_else(|| Refusal::not_found("picture", &name))?;
    let kind = Some(media_type(&name)).filter(|it| it.starts_with("image/"));
    let headers = [(header::CONTENT_TYPE, kind.unwrap_or(BYTES))];
    Ok((headers, blob_body(app.store.blobs(), *picture)?).into_response())
}

/// `part` is `input`, `output` or `interaction`.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/samples/{index}/{part}", responses((status = 200, content_type = "application/octet-stream")))]
async fn sample_file(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((contest, id, index, part)): Path<(ContestId, ProblemId, usize, String)>,
) -> Result<Response, ApiError> {
    let name = format!("{id}-{}", index.saturating_add(1));
    let problem = problems::open(&app.store, &caller, contest, id).await?;
    let found = problem
        .samples
        .get(index)
        .and_then(|sample| match part.as_str() {
            "input" => sample.downloaded_input().zip(Some("in")),
            "output" => sample.downloaded_output().zip(Some("ans")),
            "interaction" => sample.interaction.zip(Some("interaction")),
            _ => None,
        });
    let (blob, extension) = found.ok_or_else(|| Refusal::not_found("sample file", &part))?;
    Ok(attachment(
        &format!("{name}.{extension}"),
        BYTES,
        blob_body(app.store.blobs(), blob)?,
    ))
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/attachments/{index}", responses((status = 200, content_type = "application/octet-stream")))]
async fn attached_file(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((contest, id, index)): Path<(ContestId, ProblemId, usize)>,
) -> Result<Response, ApiError> {
    let problem = problems::open(&app.store, &caller, contest, id).await?;
    let file = problem
        .attachments
        .get(index)
        .ok_or_else(|| Refusal::not_found("attachment", index))?;
    Ok(attachment(
        &file.name,
        BYTES,
        blob_body(app.store.blobs(), file.blob)?,
    ))
}
