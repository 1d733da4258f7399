//! What follows a contest: the resolver, statistics, similarity and the exports.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use podium_results::exports::{self, ExportOptions};
use podium_results::resolver::Resolution;
use podium_results::statistics::Statistics;
use podium_rules::{ContestId, SubmissionId};
use podium_store::blocking;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge};
use crate::app::App;
use crate::http::download::{attachment, content_body};
use crate::http::error::{ApiError, DONE, Done, Reply};
use crate::services::similarity::ExclusionEdit;
use crate::view::{SideBySide, SimilarityReport};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(resolver))
        .routes(routes!(statistics))
        .routes(routes!(similarity))
        .routes(routes!(compare))
        .routes(routes!(edit_exclusions))
        .routes(routes!(export_contest))
        .routes(routes!(export_event))
}

/// The resolver steps, from the frozen board to the true board. This request does not thaw the
/// public board.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/resolver", responses((status = 200, body = Resolution)))]
async fn resolver(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Resolution> {
    Ok(Json(
        blocking(move || Resolution::new(&app.store, &id)).await?,
    ))
}

/// The contest's statistics, including the verdicts that the freeze hides.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/statistics", responses((status = 200, body = Statistics)))]
async fn statistics(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Statistics> {
    let counting = blocking(move || {
        let name = |id: &str| Some(app.languages.definition(id)?.name.clone());
        Statistics::new(&app.store.read(), &id, app.store.now(), name)
    });
    Ok(Json(counting.await?))
}

/// Compares each problem's submissions with each other, except practice that is not admitted. A
/// large contest takes a few seconds.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/similarity", responses((status = 200, body = SimilarityReport)))]
async fn similarity(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<SimilarityReport> {
    Ok(Json(app.similarity.report(id).await?))
}

/// Any two submissions, with the passages that they share.
#[utoipa::path(get, path = "/api/v1/submissions/{submission}/similarity/{other}", responses((status = 200, body = SideBySide)))]
async fn compare(
    _: Judge,
    State(app): State<App>,
    Path((first, second)): Path<(SubmissionId, SubmissionId)>,
) -> Reply<SideBySide> {
    Ok(Json(
        blocking(move || app.similarity.compare(&first, &second)).await?,
    ))
}

/// Changes which templates and pairs the similarity report leaves out.
#[utoipa::path(post, path = "/api/v1/similarity/exclusions", request_body = ExclusionEdit, responses((status = 204)))]
async fn edit_exclusions(
    Judge(judge): Judge,
    State(app): State<App>,
    Json(edit): Json<ExclusionEdit>,
) -> Done {
    app.similarity.edit_exclusions(&judge.name, edit).await?;
    DONE
}

/// `file` is `standings.csv`, `standings.xlsx`, `standings.html`, `results.tsv`, `submissions.csv`,
/// `sources.zip`, `site.zip`, `sheets.html` or `certificates.html`.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/exports/{file}", params(ExportOptions), responses((status = 200, content_type = "application/octet-stream")))]
async fn export_contest(
    _: Judge,
    State(app): State<App>,
    Path((id, file)): Path<(ContestId, String)>,
    Query(options): Query<ExportOptions>,
) -> Result<Response, ApiError> {
    let export = blocking(move || exports::of_contest(&app.store, &id, &file, &options)).await?;
    Ok(attachment(
        &export.name,
        export.media_type,
        content_body(export.content),
    ))
}

/// The whole event, secrets included. Unpacked, it is a folder that Podium opens.
#[utoipa::path(get, path = "/api/v1/export", responses((status = 200, content_type = "application/zip")))]
async fn export_event(_: Admin, State(app): State<App>) -> Result<Response, ApiError> {
    let export = exports::of_event(&app.store).await?;
    Ok(attachment(
        &export.name,
        export.media_type,
        content_body(export.content),
    ))
}
