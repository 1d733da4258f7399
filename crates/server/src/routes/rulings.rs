//! Rulings on one submission.

use axum::Json;
use axum::extract::{Path, State};
use podium_rules::SubmissionId;
use utoipa_axum::routes;

use super::Routes;
use super::access::Judge;
use crate::app::App;
use crate::http::error::{DONE, Done};
use crate::services::rulings::RulingRequest;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(rule))
}

#[utoipa::path(post, path = "/api/v1/submissions/{submission}/rulings", request_body = RulingRequest, responses((status = 204)))]
async fn rule(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
    Json(ruling): Json<RulingRequest>,
) -> Done {
    ruling
        .apply(&app.store, app.grader.clone(), &judge.name, id)
        .await?;
    DONE
}
