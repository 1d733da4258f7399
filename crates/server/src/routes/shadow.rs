//! Shadowing another system's contest.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, ShadowAction};
use podium_rules::ContestId;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge};
use crate::app::App;
use crate::http::error::{DONE, Done, Reply};
use crate::http::listener::Peer;
use crate::shadow::{CannotShadow, ShadowChoices, ShadowReport, ShadowRequest};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(shadow_report, start_shadowing, stop_shadowing))
        .routes(routes!(choose_shadow_matches))
        .routes(routes!(explain_differences))
}

#[derive(Serialize, ToSchema)]
struct ShadowView {
    /// Unset if the contest shadows no other system.
    report: Option<ShadowReport>,
}

#[derive(Serialize, ToSchema)]
struct ShadowStart {
    /// If set, nothing has started. To trust the certificate, repeat the request with this
    /// fingerprint.
    untrusted_certificate: Option<String>,
}

#[derive(Deserialize, ToSchema)]
struct NewExplanation {
    keys: Vec<String>,
    /// Without one, the explanations are taken back.
    reason: Option<String>,
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/shadow", responses((status = 200, body = ShadowView)))]
async fn shadow_report(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<ShadowView> {
    app.store.read().contest(&id)?;
    let is_shadow = app.store.read().shadow(&id).is_some();
    let report = match is_shadow {
        true => Some(app.shadows.report(&id).await?),
        false => None,
    };
    Ok(Json(ShadowView { report }))
}

/// Starts to follow a source, or reads it afresh. Only an admin at the host may, since the host
/// then opens the address.
#[utoipa::path(put, path = "/api/v1/contests/{contest}/shadow", request_body = ShadowRequest, responses((status = 200, body = ShadowStart)))]
async fn start_shadowing(
    Admin(admin): Admin,
    peer: Peer,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(request): Json<ShadowRequest>,
) -> Reply<ShadowStart> {
    admin.check_is_at_host(peer)?;
    let untrusted_certificate = match app.shadows.follow(&admin.name, &id, request).await {
        Ok(()) => None,
        Err(CannotShadow::Untrusted(fingerprint)) => Some(fingerprint),
        Err(CannotShadow::Refused(refusal)) => return Err(refusal.into()),
    };
    Ok(Json(ShadowStart {
        untrusted_certificate,
    }))
}

/// Stops following, and forgets the password. The comparison stays.
#[utoipa::path(delete, path = "/api/v1/contests/{contest}/shadow", responses((status = 204)))]
async fn stop_shadowing(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Done {
    app.shadows.stop(&admin.name, &id).await?;
    DONE
}

/// Says which problems and languages here the other system means. What was judged under another
/// match is judged again.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/shadow/matches", request_body = ShadowChoices, responses((status = 204)))]
async fn choose_shadow_matches(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(choices): Json<ShadowChoices>,
) -> Done {
    app.shadows.choose(&admin.name, &id, choices).await?;
    DONE
}

#[utoipa::path(post, path = "/api/v1/contests/{contest}/shadow/explanations", request_body = NewExplanation, responses((status = 204)))]
async fn explain_differences(
    Judge(judge): Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(new): Json<NewExplanation>,
) -> Done {
    let action = Action::Shadow(id, ShadowAction::Explain(new.keys, new.reason));
    app.store
        .write(&judge.name, |it| it.perform(action))
        .await?;
    DONE
}
