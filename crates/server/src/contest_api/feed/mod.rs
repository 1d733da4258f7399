//! The event feed: every object that the caller can read, and then every change.

mod journal;
mod shared;

use std::mem;
use std::time::{Duration, Instant};

use futures_util::{StreamExt, stream};
use podium_contest::Refusal;
use podium_rules::ContestId;
use serde::Deserialize;
use serde_json::json;
use tokio::sync::mpsc;
use utoipa::IntoParams;

use self::journal::{Journal, Notification};
use self::shared::{FeedHandle, SharedFeed};
use super::projection::Projection;
use super::runs::runs_of;
use super::{ContestApi, ObjectKind, TextStream};
use crate::auth::Caller;

pub use self::shared::Feeds;

const POLL_INTERVAL: Duration = Duration::from_millis(100);
const KEEP_ALIVE: Duration = Duration::from_secs(15);
const CHUNK_BYTES: usize = 32 * 1024;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct FeedOptions {
    /// The token of the last notification that was received.
    since_token: Option<String>,
    /// Earlier releases of the specification resume by this parameter. It is refused.
    since_id: Option<String>,
    /// `false` ends the feed once it has caught up.
    stream: Option<String>,
    /// A comma-separated list of the object types to send.
    types: Option<String>,
}

/// One client's connection to a feed, and how far the client has read.
struct FeedConnection {
    api: ContestApi,
    caller: Caller,
    contest: ContestId,
    shared: FeedHandle,
    kinds: Vec<ObjectKind>,
    /// The position up to which the client has been sent everything.
    position: Option<usize>,
    /// For a client that resumes in the middle of a notification of several lines: the
    /// notification's position, and the number of lines that the client already has.
    partly_read: Option<(usize, usize)>,
    chunks: mpsc::Sender<Result<String, Refusal>>,
}

impl ContestApi {
    /// Starts a feed for the caller, and returns its lines of JSON.
    pub async fn feed(
        &self,
        caller: Caller,
        contest: &str,
        options: FeedOptions,
    ) -> Result<TextStream, Refusal> {
        let contest = self.with_projection(&caller, contest, |it| Ok(it.contest.id.clone()))?;
        if options.since_id.is_some() {
            return Err(Refusal::invalid("Resume the feed with since_token."));
        }
        let (chunks, mut receiver) = mpsc::channel(2);
        let mut connection = FeedConnection {
            shared: self
                .feeds
                .open(&self.store, &caller, &contest, self.dialect),
            kinds: kinds_named(options.types.as_deref(), caller.is_judge())?,
            api: self.clone(),
            caller,
            contest,
            position: None,
            partly_read: None,
            chunks,
        };
        let shared = connection.shared.clone().lock_owned().await;
        let (caller, contest) = (connection.caller.clone(), connection.contest.clone());
        let shared = SharedFeed::update(shared, self.clone(), caller, contest).await?;
        if let Some(token) = options.since_token.filter(|token| !token.is_empty()) {
            connection.resume(&shared.journal, &token).ok_or_else(|| {
                Refusal::invalid("That token is not from this feed. Read it again from the start.")
            })?;
        }
        drop(shared);
        let keeps_streaming = !matches!(options.stream.as_deref(), Some("false" | "False" | "0"));
        self.background.spawn(async move {
            if let Err(error) = connection.run(keeps_streaming).await {
                let _ = connection.chunks.send(Err(error)).await;
            }
        });
        Ok(stream::poll_fn(move |context| receiver.poll_recv(context)).boxed())
    }
}

fn kinds_named(names: Option<&str>, is_judge: bool) -> Result<Vec<ObjectKind>, Refusal> {
    let named = |name: &str| {
        ObjectKind::named(name.trim())
            .ok_or_else(|| Refusal::invalid(Refusal::not_found("type", name)))
    };
    let mut kinds = match names {
        Some(names) => names.split(',').map(named).collect::<Result<_, _>>()?,
        None => ObjectKind::ALL.to_vec(),
    };
    kinds.retain(|&kind| is_judge || kind != ObjectKind::Runs);
    Ok(kinds)
}

impl FeedConnection {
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

    async fn run(&mut self, keeps_streaming: bool) -> Result<(), Refusal> {
        let mut last_sent = Instant::now();
        while let Some((unsent, last_token)) = self.unsent().await? {
            let (mut chunk, count) = (String::new(), unsent.len());
            for (notification, index) in unsent.iter().zip(1..) {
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
            if !keeps_streaming
                || tokio::time::timeout(POLL_INTERVAL, self.chunks.closed())
                    .await
                    .is_ok()
            {
                break;
            }
        }
        Ok(())
    }

    /// Returns whether the client is still connected.
    async fn send(&self, chunk: String) -> bool {
        self.chunks.send(Ok(chunk)).await.is_ok()
    }

    /// The notifications that the client has not received, and the token to resume from after the
    /// last of them. `None` once the client has lost its access.
    async fn unsent(&mut self) -> Result<Option<(Vec<Notification>, String)>, Refusal> {
        let mut shared = self.shared.clone().lock_owned().await;
        let is_due = {
            let state = self.api.store.read();
            let is_current = self.caller.is_current(&state, self.api.store.now());
            match Projection::new(&self.api, &state, &self.caller, self.contest.as_str()) {
                Ok(projection) if is_current => shared.is_due(&projection),
                _ => return Ok(None),
            }
        };
        if is_due {
            let (api, caller) = (self.api.clone(), self.caller.clone());
            shared = SharedFeed::update(shared, api, caller, self.contest.clone()).await?;
        }
        let journal = &shared.journal;
        let unsent = match self.position {
            Some(it) if it == journal.head() || journal.has_ended_at(it) => Vec::new(),
            _ => journal.since(self.position.replace(journal.head())),
        };
        Ok(Some((unsent, journal.last_token())))
    }

    /// Appends a notification's lines to `chunk`. A judgement's runs are sent after the judgement,
    /// and deleted before it. The last line carries `token`.
    async fn write(
        &self,
        notification: &Notification,
        token: &str,
        chunk: &mut String,
    ) -> Result<(), Refusal> {
        let Notification { kind, id, json, .. } = notification;
        let mut lines = vec![(*kind, json!(id), json.as_deref().map(str::to_owned))];
        if let (ObjectKind::Judgements, Some(id)) = (kind, id)
            && self.kinds.contains(&ObjectKind::Runs)
        {
            let runs = runs_of(&self.api.store, id).await?.into_iter();
            let data = |run: &serde_json::Value| json.is_some().then(|| run.to_string());
            lines.extend(runs.map(|run| (ObjectKind::Runs, run["id"].clone(), data(&run))));
            if json.is_none() {
                lines.reverse();
            }
        }
        let read = self
            .partly_read
            .filter(|(position, _)| *position == notification.position && notification.is_unchanged)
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
