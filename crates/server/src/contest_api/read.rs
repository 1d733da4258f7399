//! The endpoints that only read. Their bodies are as the specification describes them.

use std::collections::HashMap;

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, TryStreamExt, stream};
use podium_store::Refusal;
use serde_json::{Value, json};

use super::kind::Kind;
use super::names;
use super::objects::Objects;
use super::runs::runs_of;
use super::scene::Scene;
use crate::app::App;
use crate::auth::{Caller, Party};
use crate::error::{ApiError, Reply, blocking};
use crate::http::download::attachment;
use crate::results::{Archive, ZIP};

type Parameters = HashMap<String, String>;

const JSON: [(header::HeaderName, &str); 1] = [(header::CONTENT_TYPE, "application/json")];

/// The values that a query asks of a collection's id properties. An empty one asks for null.
struct Filter(Vec<(&'static str, String)>);

impl Filter {
    fn new(kind: Kind, parameters: &Parameters) -> Self {
        let ids = kind.properties().filter(|name| name.ends_with("_id"));
        Self((ids.filter_map(|name| Some((name, parameters.get(name)?.clone())))).collect())
    }

    fn admits(&self, object: &Value) -> bool {
        self.0
            .iter()
            .all(|(name, wanted)| match object[name].as_str() {
                Some(value) => names::means(value, wanted),
                None => wanted.is_empty(),
            })
    }
}

/// The release of the Contest API that is served.
#[utoipa::path(get, path = "/api/", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn information() -> Json<Value> {
    Json(json!({
        "version": "2023-06",
        "version_url": "https://ccs-specs.icpc.io/2023-06/contest_api",
        "provider": {"name": "Podium", "version": env!("CARGO_PKG_VERSION")},
    }))
}

#[utoipa::path(get, path = "/api/contests", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn contests(caller: Caller, State(app): State<App>) -> Json<Value> {
    let state = app.store.read();
    let mut contests: Vec<_> = state.contests.values().collect();
    contests.sort_by_key(|contest| contest.created);
    let scenes = contests.iter();
    let scenes = scenes.filter_map(|it| Scene::new(&app, &state, &caller, it.id.as_str()).ok());
    Json(scenes.map(|scene| scene.contest_object()).collect())
}

#[utoipa::path(get, path = "/api/contests/{contest}", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn contest(
    caller: Caller,
    State(app): State<App>,
    Path(contest): Path<String>,
) -> Reply<Value> {
    let state = app.store.read();
    Ok(Json(
        Scene::new(&app, &state, &caller, &contest)?.contest_object(),
    ))
}

/// A collection such as `teams`, or `access`, `account`, `state` or `scoreboard`.
#[utoipa::path(get, path = "/api/contests/{contest}/{endpoint}", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn endpoint(
    caller: Caller,
    State(app): State<App>,
    Path((contest, name)): Path<(String, String)>,
    Query(parameters): Query<Parameters>,
) -> Result<Response, ApiError> {
    if let Some(kind) = collection_named(&name) {
        return collection(app, &caller, &contest, kind, &parameters).await;
    }
    let answering = blocking(move || {
        let state = app.store.read();
        let scene = Scene::new(&app, &state, &caller, &contest)?;
        let object = match name.as_str() {
            "access" => scene.access(),
            "state" => scene.state_object(),
            "account" => (scene.own_account_object())
                .ok_or_else(|| Refusal::not_found("account in the contest", &contest))?,
            "scoreboard" => {
                let group = parameters.get("group_id").filter(|it| !it.is_empty());
                let write = scene.scoreboard(group.map(String::as_str))?;
                drop(state);
                write()
            }
            _ => return Err(Refusal::not_found("endpoint", &name).into()),
        };
        Ok(Json(object).into_response())
    });
    answering.await
}

#[utoipa::path(get, path = "/api/contests/{contest}/submissions", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn submissions(
    caller: Caller,
    State(app): State<App>,
    Path(contest): Path<String>,
    Query(parameters): Query<Parameters>,
) -> Result<Response, ApiError> {
    collection(app, &caller, &contest, Kind::Submissions, &parameters).await
}

#[utoipa::path(get, path = "/api/contests/{contest}/clarifications", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn clarifications(
    caller: Caller,
    State(app): State<App>,
    Path(contest): Path<String>,
    Query(parameters): Query<Parameters>,
) -> Result<Response, ApiError> {
    collection(app, &caller, &contest, Kind::Clarifications, &parameters).await
}

/// One object of a collection. One that the caller may not see is refused as if it were not there.
#[utoipa::path(get, path = "/api/contests/{contest}/{endpoint}/{id}", tag = "Contest API", responses((status = 200, content_type = "application/json")))]
pub async fn object(
    caller: Caller,
    State(app): State<App>,
    Path((contest, name, id)): Path<(String, String, String)>,
) -> Reply<Value> {
    let kind = collection_named(&name).ok_or_else(|| Refusal::not_found("endpoint", &name))?;
    let is_of_submission = matches!(kind, Kind::Submissions | Kind::Judgements | Kind::Runs);
    let focus = is_of_submission.then(|| names::submission_in(&id));
    let mut objects: Vec<Value> = select(&app, &caller, &contest, kind, focus)?.collect();
    if kind == Kind::Runs
        && let Some(judgement) = objects.pop()
    {
        objects = runs_of(&app, id_of(&judgement)).await?;
    }
    let found = objects.into_iter().find(|it| names::means(id_of(it), &id));
    Ok(Json(
        found.ok_or_else(|| Refusal::not_found("object", &id))?,
    ))
}

/// For a judge, and for the team that sent them.
#[utoipa::path(get, path = "/api/contests/{contest}/submissions/{submission}/files", tag = "Contest API", responses((status = 200, content_type = "application/zip")))]
pub async fn files(
    Party(_, caller): Party,
    State(app): State<App>,
    Path((contest, id)): Path<(String, String)>,
) -> Result<Response, ApiError> {
    let packing = blocking(move || {
        let submission = {
            let state = app.store.read();
            let scene = Scene::new(&app, &state, &caller, &contest)?;
            let found = id
                .parse()
                .ok()
                .and_then(|id| scene.viewer.submission(&state, &id, scene.now).ok());
            let found = found.filter(|it| it.contest == scene.contest.id);
            (found.cloned()).ok_or_else(|| Refusal::not_found("submission", &id))?
        };
        let mut archive = Archive::new(&app.store);
        for file in &submission.files {
            archive.add_file(&file.name, app.store.blobs().file(file.blob)?)?;
        }
        archive.into_body()
    });
    Ok(attachment("files.zip", ZIP, packing.await?))
}

fn collection_named(name: &str) -> Option<Kind> {
    Kind::named(name).filter(|kind| kind.is_collection())
}

fn id_of(object: &Value) -> &str {
    object["id"].as_str().unwrap_or_default()
}

/// For runs, it gives the judgements whose runs the caller may see.
fn select(
    app: &App,
    caller: &Caller,
    contest: &str,
    kind: Kind,
    focus: Option<&str>,
) -> Result<Objects, Refusal> {
    let state = app.store.read();
    let scene = Scene {
        focus,
        ..Scene::new(app, &state, caller, contest)?
    };
    Ok(match kind {
        Kind::Runs if scene.is_judge() => scene.objects(Kind::Judgements),
        _ => scene.objects(kind),
    })
}

async fn collection(
    app: App,
    caller: &Caller,
    contest: &str,
    kind: Kind,
    parameters: &Parameters,
) -> Result<Response, ApiError> {
    let focus = match kind {
        Kind::Judgements => parameters.get("submission_id"),
        Kind::Runs => parameters.get("judgement_id"),
        _ => None,
    };
    let focus = focus.map(|id| names::submission_in(id));
    let objects = select(&app, caller, contest, kind, focus)?;
    let filter = Filter::new(kind, parameters);
    if kind == Kind::Runs {
        return Ok((JSON, all_runs(app, objects, filter)).into_response());
    }
    let writing = blocking(move || {
        let texts = objects
            .filter(|it| filter.admits(it))
            .map(|it| it.to_string());
        Ok(format!("[{}]", texts.collect::<Vec<_>>().join(",")))
    });
    Ok((JSON, writing.await?).into_response())
}

/// A large contest has too many to hold at once, so they are sent as they are read.
fn all_runs(app: App, judgements: Objects, filter: Filter) -> Body {
    let batches = stream::iter(judgements).then(move |judgement| {
        let app = app.clone();
        async move { runs_of(&app, id_of(&judgement)).await }
    });
    let mut separator = "";
    let texts = batches.map_ok(move |runs| {
        let admitted = runs.iter().filter(|run| filter.admits(run));
        let texts = admitted.map(|run| format!("{}{run}", std::mem::replace(&mut separator, ",")));
        texts.collect::<String>()
    });
    let bracket = |text: &str| stream::iter([Ok(text.to_owned())]);
    Body::from_stream(bracket("[").chain(texts).chain(bracket("]")))
}
