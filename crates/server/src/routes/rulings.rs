//! Rulings on one submission.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Refusal, Role};
use podium_rules::SubmissionId;
use utoipa_axum::routes;

use super::Routes;
use super::access::Judge;
use crate::app::App;
use crate::http::error::{DONE, Done};
use crate::http::listener::Peer;
use crate::services::rulings::RulingRequest;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(rule))
}

#[utoipa::path(post, path = "/api/v1/submissions/{submission}/rulings", request_body = RulingRequest, responses((status = 204)))]
async fn rule(
    Judge(mut judge): Judge,
    peer: Peer,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
    Json(ruling): Json<RulingRequest>,
) -> Done {
    if let Some(it) = &ruling.signature {
        let signer = (app.auth).user_by_password(peer.address, &it.username, &it.password);
        // As `unauthenticated`, a mistyped password would look like the end of the session.
        judge = signer.await.map_err(|it| Refusal::forbidden(it.message))?;
    }
    let has_given_password = judge.session.is_none() && !judge.is_window();
    let may_rule = has_given_password || !ruling.needs_password(&app.store.read(), &id)?;
    if !may_rule || judge.role < Role::Judge {
        return Err(
            Refusal::forbidden("This ruling needs a judge's username and password.").into(),
        );
    }
    ruling
        .apply(&app.store, app.grader.clone(), &judge.name, id)
        .await?;
    DONE
}
