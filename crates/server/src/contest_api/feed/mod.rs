//! The event feed: every object that the caller can read, and then every change.

mod journal;
mod source;

use std::mem;
use std::time::{Duration, Instant};

use axum::body::Body;
use axum::extract::{Path, Query, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use futures_util::stream;
use podium_rules::ContestId;
use podium_store::Refusal;
use serde::Deserialize;
use serde_json::json;
use tokio::sync::mpsc;
use utoipa::IntoParams;

pub use self::source::Feeds;

use self::journal::{Journal, Notification};
use self::source::{SharedSource, Source};
use super::kind::Kind;
use super::runs::runs_of;
use super::scene::Scene;
use crate::app::App;
use crate::auth::Caller;
use crate::error::ApiError;

const POLL: Duration = Duration::from_millis(100);
const KEEP_ALIVE: Duration = Duration::from_secs(15);
const CHUNK_BYTES: usize = 32 * 1024;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Options {
    /// The token of the last notification that was received.
    since_token: Option<String>,
    /// Earlier releases resumed by this. It is refused.
    since_id: Option<String>,
    /// `false` ends the feed once it has caught up.
    stream: Option<String>,
    /// Only these types, with commas between them.
    types: Option<String>,
}

/// One connection.
struct Follower {
    app: App,
    caller: Caller,
    contest: ContestId,
    source: SharedSource,
    kinds: Vec<Kind>,
    /// The position that it has been brought up to.
    position: Option<usize>,
    /// A position whose notification is several lines, and how many of them the client has.
    partly_read: Option<(usize, usize)>,
    chunks: mpsc::Sender<Result<String, ApiError>>,
}

/// Notifications as NDJSON, until the client or the host leaves.
#[utoipa::path(get, path = "/api/contests/{contest}/event-feed", tag = "Contest API", params(Options), responses((status = 200, content_type = "application/x-ndjson")))]
pub async fn follow(
    caller: Caller,
    State(app): State<App>,
    Path(contest): Path<String>,
    Query(options): Query<Options>,
) -> Result<Response, ApiError> {
    let contest = (Scene::new(&app, &app.store.read(), &caller, &contest)?
        .contest
        .id)
        .clone();
    if options.since_id.is_some() {
        return Err(Refusal::invalid("Resume the feed with since_token.").into());
    }
    let (chunks, mut receiver) = mpsc::channel(2);
    let mut follower = Follower {
        source: app.feeds.source(&app, &caller, &contest),
        kinds: kinds_named(options.types.as_deref(), caller.is_judge())?,
        app: app.clone(),
        caller,
        contest,
        position: None,
        partly_read: None,
        chunks,
    };
    let source = follower.source.clone().lock_owned().await;
    let (caller, contest) = (follower.caller.clone(), follower.contest.clone());
    let source = Source::update(source, app.clone(), caller, contest).await?;
    if let Some(token) = options.since_token.filter(|token| !token.is_empty()) {
        follower.resume(&source.journal, &token).ok_or_else(|| {
            Refusal::invalid("That token is not from this feed. Read it again from the start.")
        })?;
    }
    drop(source);
    let stays = !matches!(options.stream.as_deref(), Some("false" | "False" | "0"));
    app.spawn(async move {
        if let Err(error) = follower.run(stays).await {
            let _ = follower.chunks.send(Err(error)).await;
        }
    });
    let body = Body::from_stream(stream::poll_fn(move |context| receiver.poll_recv(context)));
    Ok(([(header::CONTENT_TYPE, "application/x-ndjson")], body).into_response())
}

fn kinds_named(names: Option<&str>, is_judge: bool) -> Result<Vec<Kind>, Refusal> {
    let named = |name: &str| {
        Kind::named(name.trim()).ok_or_else(|| Refusal::invalid(Refusal::not_found("type", name)))
    };
    let mut kinds = match names {
        Some(names) => names.split(',').map(named).collect::<Result<_, _>>()?,
        None => Kind::ALL.to_vec(),
    };
    kinds.retain(|&kind| is_judge || kind != Kind::Runs);
    Ok(kinds)
}

impl Follower {
    fn resume(&mut self, journal: &Journal, token: &str) -> Option<()> {
        let (token, lines) = match token.split_once('.') {
            Some((token, lines)) => (token, Some(lines.parse().ok()?)),
            None => (token, None),
        };
        let position = journal.position_of(token)?;
        self.partly_read = lines.map(|lines| (position, lines));
        self.position = Some(position - usize::from(lines.is_some()));
        Some(())
    }

    async fn run(&mut self, stays: bool) -> Result<(), ApiError> {
        let mut last_sent = Instant::now();
        while let Some((news, last_token)) = self.news().await? {
            let (mut chunk, count) = (String::new(), news.len());
            for (notification, index) in news.iter().zip(1..) {
                let token = if index == count {
                    &last_token
                } else {
                    &notification.token
                };
                self.write(notification, token, &mut chunk).await?;
                if chunk.len() >= CHUNK_BYTES && !self.send(mem::take(&mut chunk)).await {
                    return Ok(());
                }
            }
            if chunk.is_empty() && last_sent.elapsed() >= KEEP_ALIVE {
                chunk.push('\n');
            }
            if !chunk.is_empty() {
                last_sent = Instant::now();
                self.send(chunk).await;
            }
            if !stays
                || tokio::time::timeout(POLL, self.chunks.closed())
                    .await
                    .is_ok()
            {
                break;
            }
        }
        Ok(())
    }

    /// Whether the client is still there.
    async fn send(&self, chunk: String) -> bool {
        self.chunks.send(Ok(chunk)).await.is_ok()
    }

    /// What the client lacks, and the token for having it all. Nothing once it has lost its access.
    async fn news(&mut self) -> Result<Option<(Vec<Notification>, String)>, ApiError> {
        let mut source = self.source.clone().lock_owned().await;
        let is_due = {
            let state = self.app.store.read();
            let is_current = (self.caller.user.as_ref()).is_none_or(|it| it.is_current(&state));
            match Scene::new(&self.app, &state, &self.caller, self.contest.as_str()) {
                Ok(scene) if is_current => source.is_due(&scene),
                _ => return Ok(None),
            }
        };
        if is_due {
            let (app, caller) = (self.app.clone(), self.caller.clone());
            source = Source::update(source, app, caller, self.contest.clone()).await?;
        }
        let journal = &source.journal;
        let news = match self.position.replace(journal.head()) {
            Some(position) if position == journal.head() => Vec::new(),
            position => journal.since(position),
        };
        Ok(Some((news, journal.last_token())))
    }

    /// A judgement's runs come after it, and are deleted before it. Its last line carries `token`.
    async fn write(
        &self,
        notification: &Notification,
        token: &str,
        chunk: &mut String,
    ) -> Result<(), ApiError> {
        let Notification { kind, id, json, .. } = notification;
        let mut lines = vec![(*kind, json!(id), json.as_deref().map(str::to_owned))];
        if let (Kind::Judgements, Some(id)) = (kind, id)
            && self.kinds.contains(&Kind::Runs)
        {
            let runs = runs_of(&self.app, id).await?.into_iter();
            let data = |run: &serde_json::Value| json.is_some().then(|| run.to_string());
            lines.extend(runs.map(|run| (Kind::Runs, run["id"].clone(), data(&run))));
            if json.is_none() {
                lines.reverse();
            }
        }
        let read = (self.partly_read)
            .filter(|(position, _)| *position == notification.position && notification.is_original)
            .map_or(0, |(_, lines)| lines);
        let count = lines.len();
        for ((kind, id, data), number) in lines.into_iter().zip(1..).skip(read) {
            let token = match number == count {
                true => token.to_owned(),
                false => format!("{}.{number}", notification.token),
            };
            if self.kinds.contains(&kind) {
                let (kind, data) = (json!(kind), data.as_deref().unwrap_or("null"));
                *chunk +=
                    &format!(r#"{{"type":{kind},"id":{id},"data":{data},"token":"{token}"}}"#);
                chunk.push('\n');
            }
        }
        Ok(())
    }
}
