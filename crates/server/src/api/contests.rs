use axum::Json;
use axum::extract::{Path, State};
use podium_rules::board::Rules;
use podium_rules::{ContestId, Schedule, Span};
use podium_store::{ContestSettings, Entry, Refusal};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::{Admin, Caller};
use crate::error::{DONE, Done, Reply};
use crate::setup::unused_id;
use crate::view::ContestView;

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, add))
        .routes(routes!(show, edit, remove))
}

#[derive(Deserialize, ToSchema)]
struct NewContest {
    /// Made from the name unless it is given.
    id: Option<ContestId>,
    name: String,
    /// ICPC by default.
    rules: Option<Rules>,
    duration: Span,
    freeze: Span,
    /// Enters the teams of this other contest.
    teams_from: Option<ContestId>,
}

/// Those that the caller may know of, oldest first.
#[utoipa::path(get, path = "/api/v1/contests", responses((status = 200, body = Vec<ContestView>)))]
async fn list(caller: Caller, State(app): State<App>) -> Json<Vec<ContestView>> {
    let (state, now) = (app.store.read(), app.store.now());
    let mut seen: Vec<_> = state
        .contests
        .values()
        .filter(|it| caller.viewer().sees_contest(&state, it))
        .collect();
    seen.sort_by_key(|contest| contest.created);
    Json(
        seen.iter()
            .map(|it| ContestView::new(&state, it, caller.viewer(), now))
            .collect(),
    )
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}", responses((status = 200, body = ContestView)))]
async fn show(
    caller: Caller,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<ContestView> {
    let state = app.store.read();
    Ok(Json(ContestView::new(
        &state,
        caller.viewer().contest(&state, &id)?,
        caller.viewer(),
        app.store.now(),
    )))
}

/// Returns the new contest's id.
#[utoipa::path(post, path = "/api/v1/contests", request_body = NewContest, responses((status = 200, body = ContestId)))]
async fn add(
    Admin(admin): Admin,
    State(app): State<App>,
    Json(new): Json<NewContest>,
) -> Reply<ContestId> {
    let schedule = Schedule::new(new.duration, new.freeze).map_err(Refusal::invalid)?;
    let adding = app.store.write(&admin.name, move |it| {
        let state = it.state;
        let id = new.id.map_or_else(
            || unused_id(&new.name, |id| state.contests.contains_key(id)),
            Ok,
        )?;
        it.add_contest(
            id.clone(),
            ContestSettings::new(new.name, new.rules),
            schedule,
        )?;
        if let Some(other) = new.teams_from {
            let entries = state.entries(&state.contest(&other)?.id);
            it.put_entries(
                entries
                    .map(|it| Entry::new(id.clone(), it.team.clone()))
                    .collect(),
            )?;
        }
        Ok(id)
    });
    Ok(Json(adding.await?))
}

#[utoipa::path(put, path = "/api/v1/contests/{contest}", request_body = ContestSettings, responses((status = 204)))]
async fn edit(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(settings): Json<ContestSettings>,
) -> Done {
    app.store
        .write(&admin.name, move |it| it.set_contest(&id, settings))
        .await?;
    DONE
}

/// Only a contest in which no team has done anything can be removed.
#[utoipa::path(delete, path = "/api/v1/contests/{contest}", responses((status = 204)))]
async fn remove(Admin(admin): Admin, State(app): State<App>, Path(id): Path<ContestId>) -> Done {
    app.store
        .write(&admin.name, move |it| it.remove_contest(&id))
        .await?;
    DONE
}
