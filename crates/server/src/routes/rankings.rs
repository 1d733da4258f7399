//! Combined rankings, and the ranks and medals of one contest.

use axum::Json;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use podium_contest::{Action, CombinedRanking, RankingTable, Refusal, Role};
use podium_results::exports::{self, BoardSelection, ExportOptions};
use podium_rules::{ContestId, RankingId};
use podium_setup::rankings::add_ranking;
use podium_store::blocking;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::Routes;
use super::access::{Admin, Judge};
use crate::app::App;
use crate::auth::Caller;
use crate::http::based::Based;
use crate::http::download::{attachment, content_body};
use crate::http::error::{ApiError, DONE, Done, Reply};
use crate::live::{ServerMessage, Topic};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list, add))
        .routes(routes!(table, edit, remove))
        .routes(routes!(export))
        .routes(routes!(awards))
}

#[derive(Serialize, ToSchema)]
struct ListedRanking {
    id: RankingId,
    name: String,
    /// Only for judges.
    settings: Option<CombinedRanking>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct TableQuery {
    /// Only judges get another view than `public`.
    #[param(inline)]
    view: Option<BoardSelection>,
}

/// Judges get every ranking, and others the published ones.
#[utoipa::path(get, path = "/api/v1/rankings", responses((status = 200, body = Vec<ListedRanking>)))]
async fn list(caller: Caller, State(app): State<App>) -> Json<Vec<ListedRanking>> {
    let state = app.store.read();
    let seen = state
        .event
        .rankings
        .iter()
        .filter(|it| caller.viewer().sees_ranking(it.1));
    let listed = seen.map(|(id, ranking)| ListedRanking {
        id: id.clone(),
        name: ranking.name.clone(),
        settings: caller.is_judge().then(|| ranking.clone()),
    });
    Json(listed.collect())
}

/// Returns the new ranking's id.
#[utoipa::path(post, path = "/api/v1/rankings", request_body = CombinedRanking, responses((status = 200, body = RankingId)))]
async fn add(
    Admin(admin): Admin,
    State(app): State<App>,
    Json(ranking): Json<CombinedRanking>,
) -> Reply<RankingId> {
    let id = app
        .store
        .write(&admin.name, |it| add_ranking(it, None, ranking))
        .await?;
    announce(&app);
    Ok(Json(id))
}

/// In the public view, the ranking adds up the public boards that are shown to the caller. A judge
/// gets that view as someone who is not signed in would.
#[utoipa::path(get, path = "/api/v1/rankings/{ranking}", params(TableQuery), responses((status = 200, body = RankingTable)))]
async fn table(
    caller: Caller,
    State(app): State<App>,
    Path(id): Path<RankingId>,
    Query(query): Query<TableQuery>,
) -> Reply<RankingTable> {
    let view = query.view.unwrap_or_default();
    if view != BoardSelection::Public {
        caller.clone().require(Role::Judge, "judges")?;
    }
    let adding = blocking(move || {
        let (state, now, viewer) = (app.store.read(), app.store.now(), caller.viewer());
        if viewer.is_judge() {
            return exports::ranking_table(&state, &id, view, now);
        }
        let ranking = state.ranking(&id).ok().filter(|it| viewer.sees_ranking(it));
        let ranking = ranking.ok_or_else(|| Refusal::not_found("ranking", &id))?;
        viewer.public_ranking(&state, ranking, now)
    });
    Ok(Json(adding.await?))
}

#[utoipa::path(put, path = "/api/v1/rankings/{ranking}", request_body = Based<CombinedRanking>, responses((status = 204)))]
async fn edit(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<RankingId>,
    edit: Based<CombinedRanking>,
) -> Done {
    let saving = app.store.write(&admin.name, move |it| {
        edit.check(it.state.ranking(&id)?)?;
        it.perform(Action::PutRanking(id, edit.value))
    });
    saving.await?;
    announce(&app);
    DONE
}

#[utoipa::path(delete, path = "/api/v1/rankings/{ranking}", responses((status = 204)))]
async fn remove(Admin(admin): Admin, State(app): State<App>, Path(id): Path<RankingId>) -> Done {
    app.store
        .write(&admin.name, |it| it.perform(Action::RemoveRanking(id)))
        .await?;
    announce(&app);
    DONE
}

/// Rankings are part of the event's record, of whose changes only judges are told otherwise.
fn announce(app: &App) {
    let topic = Topic::Contests;
    app.hub.send(&ServerMessage::Changed { topic }, |_| true);
}

/// `file` is `standings.csv`, `standings.xlsx`, `standings.html` or `certificates.html`.
#[utoipa::path(get, path = "/api/v1/rankings/{ranking}/exports/{file}", params(ExportOptions), responses((status = 200, content_type = "application/octet-stream")))]
async fn export(
    _: Judge,
    State(app): State<App>,
    Path((id, file)): Path<(RankingId, String)>,
    Query(options): Query<ExportOptions>,
) -> Result<Response, ApiError> {
    let export = blocking(move || exports::of_ranking(&app.store, &id, &file, &options)).await?;
    Ok(attachment(
        &export.name,
        export.media_type,
        content_body(export.content),
    ))
}

/// One contest's ranks and medals, among all teams and in each category.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/awards", params(TableQuery), responses((status = 200, body = RankingTable)))]
async fn awards(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Query(query): Query<TableQuery>,
) -> Reply<RankingTable> {
    let view = query.view.unwrap_or_default();
    let placing =
        blocking(move || exports::contest_table(&app.store.read(), &id, view, app.store.now()));
    Ok(Json(placing.await?))
}
