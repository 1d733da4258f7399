//! Tells the jury what a change would reveal, before it is made.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::Disclosure;
use podium_rules::ContestId;
use podium_store::blocking;
use utoipa_axum::routes;

use super::Routes;
use super::access::Admin;
use crate::app::App;
use crate::http::error::Reply;
use crate::view::Proposal;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(preview))
}

/// Which verdicts a change would reveal or hide. The preview changes nothing.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/preview", request_body = Proposal, responses((status = 200, body = Disclosure)))]
async fn preview(
    _: Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(proposal): Json<Proposal>,
) -> Reply<Disclosure> {
    let previewing = blocking(move || proposal.disclosure(&app.store.read(), id, app.store.now()));
    Ok(Json(previewing.await?))
}
