//! Files to take away from a contest.

mod listing;
mod page;
mod sheet;
mod tables;
mod tsv;
mod zips;

use std::collections::HashMap;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::response::Response;
use podium_contest::{BoardChoice, BoardKind, BoardView};
use podium_rules::{ContestId, Moment, TeamId};
use podium_store::{Contest, Refusal};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use listing::Listing;
pub use tsv::{TsvStyle, results_tsv};

use super::{ZIP, medal_places};
use crate::app::App;
use crate::auth::{Admin, Judge};
use crate::error::{ApiError, blocking};
use crate::http::download::attachment;

const CSV: &str = "text/csv; charset=utf-8";
const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
const TSV: &str = "text/tab-separated-values; charset=utf-8";
const HTML: &str = "text/html; charset=utf-8";

#[derive(Clone, Copy, Default, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum View {
    /// As the public sees it now.
    #[default]
    Public,
    /// As the public will see it after the thaw.
    Revealed,
    /// With secret teams too.
    Jury,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// Which board. `submissions.csv` and `sources.zip` tell everything, unless `public` is asked
    /// for: then they hold what the public board counts, without the verdicts that it hides.
    #[param(inline)]
    view: Option<View>,
    /// Those two also hold the practice submissions made since the results became final.
    practice: Option<bool>,
    /// In `results.tsv`, time also separates the teams below the medals.
    full_ranks: Option<bool>,
    /// In `results.tsv`, Highest Honors, High Honors and Honors stand in place of Ranked.
    honors: Option<bool>,
}

/// A board, with what a reader needs to know of it.
struct Standings {
    contest: Arc<Contest>,
    board: BoardView,
    external_ids: HashMap<TeamId, String>,
    is_frozen: bool,
    made: Moment,
}

impl Standings {
    fn new(app: &App, id: &ContestId, view: View) -> Result<Self, Refusal> {
        let (state, now) = (app.store.read(), app.store.now());
        let results = state.results(id)?;
        let choice = match view {
            View::Public => results.contest.board_for(BoardKind::Public),
            View::Revealed => BoardChoice::Revealed,
            View::Jury => BoardChoice::Jury,
        };
        let board = results.board(choice, now);
        let teams = board.teams.iter().filter_map(|it| results.team(&it.id));
        let ids = teams.filter_map(|it| Some((it.id.clone(), it.external_id.clone()?)));
        Ok(Self {
            external_ids: ids.collect(),
            board,
            is_frozen: view == View::Public && results.contest.is_frozen(now),
            made: results.as_of(now),
            contest: results.contest,
        })
    }

    fn tsv(&self, options: &Options) -> Result<String, Refusal> {
        if self.is_frozen {
            return Err(Refusal::conflict(
                "The public board is frozen. Thaw it, or export the revealed board.",
            ));
        }
        let style = TsvStyle {
            medals: medal_places(&self.contest),
            ranks_fully: options.full_ranks.unwrap_or(false),
            has_honors: options.honors.unwrap_or(false),
        };
        Ok(results_tsv(&self.board, &self.external_ids, style))
    }

    fn download(&self, file: &str, kind: &'static str, body: impl Into<Body>) -> Response {
        let frozen = if self.is_frozen { "frozen-" } else { "" };
        attachment(&format!("{}-{frozen}{file}", self.contest.id), kind, body)
    }
}

/// `file` is `standings.csv`, `standings.xlsx`, `standings.html`, `results.tsv`, `submissions.csv`
/// or `sources.zip`.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/exports/{file}", params(Options), responses((status = 200, content_type = "application/octet-stream")))]
pub async fn of_contest(
    _: Judge,
    State(app): State<App>,
    Path((id, file)): Path<(ContestId, String)>,
    Query(options): Query<Options>,
) -> Result<Response, ApiError> {
    let exporting = blocking(move || {
        let it = Standings::new(&app, &id, options.view.unwrap_or_default())?;
        let whole = format!("{id}-{file}");
        let (is_public, has_practice) = (
            options.view == Some(View::Public),
            options.practice == Some(true),
        );
        let listing = || {
            Listing::new(
                &app.store.read(),
                &id,
                is_public,
                has_practice,
                app.store.now(),
            )
        };
        Ok(match file.as_str() {
            "standings.csv" => it.download(&file, CSV, tables::standings(&it).csv()?),
            "standings.xlsx" => it.download(&file, XLSX, tables::standings(&it).xlsx(it.made)?),
            "standings.html" => it.download(&file, HTML, page::write(&it)),
            "results.tsv" => attachment(&file, TSV, it.tsv(&options)?),
            "submissions.csv" => attachment(&whole, CSV, tables::submissions(&listing()?).csv()?),
            "sources.zip" => attachment(&whole, ZIP, zips::sources(&app.store, &listing()?)?),
            _ => return Err(Refusal::not_found("export", file).into()),
        })
    });
    exporting.await
}

/// The whole event, secrets included. Unpacked, it is a folder that Podium opens.
#[utoipa::path(get, path = "/api/v1/export", responses((status = 200, content_type = "application/zip")))]
pub async fn of_event(_: Admin, State(app): State<App>) -> Result<Response, ApiError> {
    let name = zips::folder_name(&app.store.read().event.name);
    let copy = app.store.scratch()?;
    app.store.back_up(copy.path()).await?;
    let file = format!("{name}.zip");
    let body = blocking(move || zips::event(&app.store, copy.path(), &name)).await?;
    Ok(attachment(&file, ZIP, body))
}
