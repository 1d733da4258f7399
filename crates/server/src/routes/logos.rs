//! The logos that scoreboards show.

use axum::extract::{Path, State};
use axum::http::header;
use axum::response::IntoResponse;
use podium_contest::Refusal;
use podium_problem_core::BlobId;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::http::download::blob_body;
use crate::http::error::ApiError;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(logo))
}

/// A board gives each logo's id, which is the hash of its content.
#[utoipa::path(get, path = "/api/v1/logos/{logo}", responses((status = 200, content_type = "image/png")))]
async fn logo(
    State(app): State<App>,
    Path(id): Path<BlobId>,
) -> Result<impl IntoResponse, ApiError> {
    if !app.store.read().event.logos.values().any(|it| *it == id) {
        return Err(Refusal::not_found("logo", id).into());
    }
    let headers = [
        (header::CONTENT_TYPE, "image/png"),
        (header::CACHE_CONTROL, "max-age=31536000, immutable"),
    ];
    Ok((headers, blob_body(app.store.blobs(), id)?))
}
