//! Handing a contest on, as an ICPC contest package.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use podium_results::exports::Gap;
use podium_rules::ContestId;
use podium_store::blocking;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::routes;

use super::Routes;
use super::access::Admin;
use crate::app::App;
use crate::contest_api::{export_package, package_gaps};
use crate::http::download::{attachment, content_body};
use crate::http::error::{ApiError, Reply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(contest_package))
        .routes(routes!(contest_package_gaps))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct PackageOptions {
    /// Adds the hashes of the teams' passwords, with which they can sign in after an import.
    passwords: Option<bool>,
}

/// The contest as an ICPC contest package, with its secret tests and unfrozen results.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/package", params(PackageOptions), responses((status = 200, content_type = "application/zip")))]
async fn contest_package(
    _: Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Query(options): Query<PackageOptions>,
) -> Result<Response, ApiError> {
    let has_passwords = options.passwords == Some(true);
    let writing =
        blocking(move || export_package(&app.store, &app.grader.runner(), &id, has_passwords));
    let (export, _) = writing.await?;
    Ok(attachment(
        &export.name,
        export.media_type,
        content_body(export.content),
    ))
}

/// What other systems will lack or do differently when they read the package.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/package/gaps", responses((status = 200, body = Vec<Gap>)))]
async fn contest_package_gaps(
    _: Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<Gap>> {
    Ok(Json(blocking(move || package_gaps(&app.store, &id)).await?))
}
