//! What contestants may read of a problem.

use std::sync::Arc;

use axum::Json;
use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use bytesize::ByteSize;
use podium_problem_core::{BlobId, BlobStore, Problem, Sample, Statement};
use podium_rules::{ContestId, ProblemId};
use podium_store::Refusal;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::{Caller, Party};
use crate::error::{ApiError, Reply, blocking};
use crate::http::download::{BYTES, attachment, blob_body};
use crate::http::site::media_type;
use crate::view::Excerpt;

const SAMPLE_SHOWN: ByteSize = ByteSize::kib(16);

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(material))
        .routes(routes!(pdf))
        .routes(routes!(picture))
        .routes(routes!(sample_file))
        .routes(routes!(attached_file))
}

#[derive(Serialize, ToSchema)]
struct Material {
    statements: Vec<StatementView>,
    samples: Vec<SampleView>,
    /// The names of the files that can be downloaded.
    attachments: Vec<String>,
}

#[derive(Serialize, ToSchema)]
struct StatementView {
    language: String,
    /// Sanitized. Its pictures, `assets/NAME`, lie under `statements/{language}/`.
    html: Option<String>,
    has_pdf: bool,
}

#[derive(Serialize, ToSchema)]
struct SampleView {
    name: String,
    input: Option<Excerpt>,
    output: Option<Excerpt>,
    interaction: Option<Excerpt>,
}

/// The problem, for a caller who may see it. A team's first look is recorded, since rules can
/// count time from it.
async fn open(
    app: &App,
    caller: &Caller,
    contest: ContestId,
    id: ProblemId,
) -> Result<Arc<Problem>, ApiError> {
    let (content, newcomer) = {
        let state = app.store.read();
        caller
            .viewer()
            .check_sees_problems(&state, &contest, app.store.now())?;
        let newcomer = caller
            .team()
            .filter(|team| state.awaits_opening(&contest, team, &id));
        (
            state.problem(&contest, &id)?.1.content.clone(),
            newcomer.cloned(),
        )
    };
    if let Some(team) = newcomer {
        let noting = app.store.write("", move |it| {
            it.note_opening(contest, team, id);
            Ok(())
        });
        // A full disk must not hide the problem.
        let _ = noting.await;
    }
    Ok(content)
}

fn statement<'a>(problem: &'a Problem, language: &str) -> Result<&'a Statement, Refusal> {
    let found = problem.statements.iter().find(|it| it.language == language);
    found.ok_or_else(|| Refusal::not_found("statement in the language", language))
}

impl SampleView {
    fn new(blobs: &BlobStore, sample: &Sample) -> Result<Self, ApiError> {
        let excerpt = |id: Option<BlobId>| {
            id.map(|id| Excerpt::of(blobs, id, SAMPLE_SHOWN))
                .transpose()
        };
        Ok(Self {
            name: sample.name.clone(),
            input: excerpt(sample.input)?,
            output: excerpt(sample.output)?,
            interaction: excerpt(sample.interaction)?,
        })
    }
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/material", responses((status = 200, body = Material)))]
async fn material(
    Party(_, caller): Party,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Reply<Material> {
    let problem = open(&app, &caller, contest, id).await?;
    let reading = blocking(move || {
        let blobs = app.store.blobs();
        let statements = problem.statements.iter().map(|statement| {
            let html = statement.html.map(|id| blobs.read(id)).transpose()?;
            Ok(StatementView {
                language: statement.language.clone(),
                html: html.map(|html| String::from_utf8_lossy(&html).into_owned()),
                has_pdf: statement.pdf.is_some(),
            })
        });
        let samples = problem.samples.iter().map(|it| SampleView::new(blobs, it));
        Ok(Material {
            statements: statements.collect::<Result<_, ApiError>>()?,
            samples: samples.collect::<Result<_, _>>()?,
            attachments: problem
                .attachments
                .iter()
                .map(|it| it.name.clone())
                .collect(),
        })
    });
    Ok(Json(reading.await?))
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/statements/{language}/pdf", responses((status = 200, content_type = "application/pdf")))]
async fn pdf(
    Party(_, caller): Party,
    State(app): State<App>,
    Path((contest, id, language)): Path<(ContestId, ProblemId, String)>,
) -> Result<Response, ApiError> {
    let problem = open(&app, &caller, contest, id).await?;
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
    Party(_, caller): Party,
    State(app): State<App>,
    Path((contest, id, language, name)): Path<(ContestId, ProblemId, String, String)>,
) -> Result<Response, ApiError> {
    let problem = open(&app, &caller, contest, id).await?;
    let picture = statement(&problem, &language)?.assets.get(&name);
    let picture = picture.ok_or_else(|| Refusal::not_found("picture", &name))?;
    let kind = Some(media_type(&name)).filter(|it| it.starts_with("image/"));
    let headers = [(header::CONTENT_TYPE, kind.unwrap_or(BYTES))];
    Ok((headers, blob_body(app.store.blobs(), *picture)?).into_response())
}

/// `part` is `input`, `output` or `interaction`.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems/{problem}/samples/{index}/{part}", responses((status = 200, content_type = "application/octet-stream")))]
async fn sample_file(
    Party(_, caller): Party,
    State(app): State<App>,
    Path((contest, id, index, part)): Path<(ContestId, ProblemId, usize, String)>,
) -> Result<Response, ApiError> {
    let name = format!("{id}-{}", index.saturating_add(1));
    let problem = open(&app, &caller, contest, id).await?;
    let found = problem
        .samples
        .get(index)
        .and_then(|sample| match part.as_str() {
            "input" => sample.input.zip(Some("in")),
            "output" => sample.output.zip(Some("ans")),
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
    Party(_, caller): Party,
    State(app): State<App>,
    Path((contest, id, index)): Path<(ContestId, ProblemId, usize)>,
) -> Result<Response, ApiError> {
    let problem = open(&app, &caller, contest, id).await?;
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
