//! What contestants may read of a problem.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::http::{HeaderName, header};
use axum::response::{IntoResponse, Response};
use podium_contest::Refusal;
use podium_problem_core::{Problem, Statement};
use podium_rules::{ContestId, ProblemId};
use podium_store::blocking;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::routes;

use super::Routes;
use super::access::TeamOrJudge;
use crate::app::App;
use crate::http::download::{BYTES, attachment, blob_body, disposition};
use crate::http::error::{ApiError, Reply};
use crate::http::site::media_type;
use crate::services::problems;
use crate::view::{Material, statement_revision};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(material))
        .routes(routes!(pdf))
        .routes(routes!(picture))
        .routes(routes!(sample_file))
        .routes(routes!(attached_file))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct RevisionQuery {
    /// The statement's `revision` in the problem's material.
    revision: Option<String>,
}

impl RevisionQuery {
    /// A browser may keep a file of the current revision, and so show it while the host cannot be
    /// reached. Its next user has another cookie, and does not get the file.
    fn cache_headers(&self, statement: &Statement) -> [(HeaderName, &'static str); 2] {
        let control = match self.revision == Some(statement_revision(statement)) {
            true => "private, max-age=86400, immutable",
            false => "no-store",
        };
        [(header::CACHE_CONTROL, control), (header::VARY, "cookie")]
    }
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

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/statements/{language}/pdf", params(RevisionQuery), responses((status = 200, content_type = "application/pdf")))]
async fn pdf(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((contest, id, language)): Path<(ContestId, ProblemId, String)>,
    Query(query): Query<RevisionQuery>,
) -> Result<Response, ApiError> {
    let name = disposition("inline", &format!("{id}.pdf"));
    let problem = problems::open(&app.store, &caller, contest, id).await?;
    let statement = statement(&problem, &language)?;
    let pdf = statement
        .pdf
        .ok_or_else(|| Refusal::not_found("PDF in the language", &language))?;
    // Browsers' PDF viewers do not start under the policy that other files get.
    let headers = [
        (header::CONTENT_TYPE, "application/pdf"),
        (header::CONTENT_SECURITY_POLICY, "frame-ancestors 'self'"),
        (header::CONTENT_DISPOSITION, &name),
    ];
    let body = blob_body(app.store.blobs(), pdf)?;
    Ok((headers, query.cache_headers(statement), body).into_response())
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/statements/{language}/assets/{name}", params(RevisionQuery), responses((status = 200, content_type = "image/*")))]
async fn picture(
    TeamOrJudge(_, caller): TeamOrJudge,
    State(app): State<App>,
    Path((contest, id, language, name)): Path<(ContestId, ProblemId, String, String)>,
    Query(query): Query<RevisionQuery>,
) -> Result<Response, ApiError> {
    let problem = problems::open(&app.store, &caller, contest, id).await?;
    let statement = statement(&problem, &language)?;
    let picture = statement.assets.get(&name);
    let picture = picture.ok_or_else(|| Refusal::not_found("picture", &name))?;
    let kind = Some(media_type(&name)).filter(|it| it.starts_with("image/"));
    let headers = [(header::CONTENT_TYPE, kind.unwrap_or(BYTES))];
    let body = blob_body(app.store.blobs(), *picture)?;
    Ok((headers, query.cache_headers(statement), body).into_response())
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
