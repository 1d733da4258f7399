//! Tells the jury what a change would reveal, before it is made.

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, Disclosure};
use podium_rules::ContestId;
use podium_store::ContestSettings;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::teams::TeamRecord;
use crate::app::App;
use crate::auth::Admin;
use crate::error::{Reply, blocking};

pub fn routes() -> Routes {
    Routes::new().routes(routes!(preview))
}

#[derive(Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
enum Proposal {
    EditSettings { settings: ContestSettings },
    EditTeam { record: TeamRecord },
    Reveal,
    Reopen,
}

/// Which verdicts a change would reveal or hide. It changes nothing.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/preview", request_body = Proposal, responses((status = 200, body = Disclosure)))]
async fn preview(
    _: Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(proposal): Json<Proposal>,
) -> Reply<Disclosure> {
    let previewing = blocking(move || {
        let (state, now) = (app.store.read(), app.store.now());
        let actions = match proposal {
            Proposal::EditSettings { settings } => vec![Action::SetContest(id, settings)],
            Proposal::EditTeam { record } => record.into_actions(&state, id)?,
            Proposal::Reveal => vec![Action::Reveal(id)],
            Proposal::Reopen => vec![Action::Reopen(id)],
        };
        Ok(Disclosure::between(
            &state,
            &state.after(actions, now)?,
            now,
        ))
    });
    Ok(Json(previewing.await?))
}
