//! Keeps the standby's copy current, for one link session after another.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::Duration;

use async_nats::{Client, Message};
use futures_util::StreamExt;
use podium_problem_core::BlobId;
use podium_store::{Commit, Follower, Store};
use tokio::sync::watch;
use tokio::task::spawn_blocking;
use tokio::time::{MissedTickBehavior, interval, sleep};
use tokio_util::task::AbortOnDropHandle;

use super::{FeedState, HostLogin, Link};
use crate::channel::{self, Side};
use crate::error::LinkError;
use crate::protocol::{HELLO, Release, to_json};
use crate::replication::{COUNT, Ending, Item, Outgoing, SETTINGS_FILES, StandbyHello};
use crate::secrets::random_secret;

const RETRY_PAUSE: Duration = Duration::from_secs(1);
const CLOCK_INTERVAL: Duration = Duration::from_secs(1);
const MAX_IDS_PER_OFFER: usize = 10_000;

/// What has been sent in one link session.
struct Feed<'link> {
    store: &'link Store,
    is_in_step: &'link watch::Sender<bool>,
    outgoing: Outgoing,
    blobs: BTreeSet<BlobId>,
    /// The blobs that were damaged on this host at the last look.
    damaged: Vec<BlobId>,
    settings: Vec<Option<String>>,
}

impl Link {
    pub(super) async fn feed_standby(self, login: HostLogin, id: String) {
        loop {
            let Err(error) = self.answer_hellos(&login, &id).await;
            self.set_feed(FeedState::Ended(format!("cannot be served. {error}")));
            sleep(RETRY_PAUSE).await;
        }
    }

    async fn answer_hellos(&self, login: &HostLogin, id: &str) -> Result<Infallible, LinkError> {
        let client = login.connect(id).await;
        let client = client.map_err(LinkError::of("connect to the broker"))?;
        let counting = tokio::spawn(tell_counts(client.clone(), self.store().clone()));
        let _counting = AbortOnDropHandle::new(counting);
        let hellos = client.subscribe(HELLO).await;
        let mut hellos = hellos.map_err(LinkError::of("subscribe"))?;
        let mut next_hello = None;
        loop {
            if next_hello.is_none() {
                channel::remove(&client).await;
                next_hello = hellos.next().await;
            }
            let hello = next_hello.take();
            let hello = hello.ok_or_else(|| LinkError("The broker has gone.".to_owned()))?;
            if let Err(refusal) = self.check_standby_hello(&hello.payload).await {
                reply(&client, &hello, Err(refusal)).await;
                continue;
            }
            let outgoing = Outgoing::new(open_session(&client, &hello).await?);
            self.set_feed(FeedState::Copying);
            let mut feed = Feed {
                store: self.store(),
                is_in_step: &self.0.standby.is_in_step,
                outgoing,
                blobs: BTreeSet::new(),
                damaged: Vec::new(),
                settings: Vec::new(),
            };
            // A new hello shows that the standby has lost the session.
            tokio::select! {
                () = self.run_feed(&mut feed) => {}
                hello = hellos.next() => next_hello = hello,
            }
        }
    }

    /// The error completes the standby's "Waiting, because ...".
    async fn check_standby_hello(&self, payload: &[u8]) -> Result<(), String> {
        let hello = serde_json::from_slice::<StandbyHello>(payload).ok();
        let Some(hello) = hello.filter(|it| it.release == Release::current()) else {
            self.set_feed(FeedState::Ended("has another version of Podium.".into()));
            return Err("the host has another version of Podium".to_owned());
        };
        let own = self.store().count_records().await;
        let lacking = hello
            .records
            .saturating_sub(own.map_err(|it| it.to_string())?);
        let may_overwrite = self.0.standby.state.borrow().may_overwrite;
        if lacking > 0 && !may_overwrite {
            let doubt = format!(
                "This folder is older than the standby's copy, which has {lacking} more records. \
                 Let the standby take over."
            );
            self.update_standby(|state| state.doubt = Some(doubt));
            return Err("this copy holds more than the host does".to_owned());
        }
        let known = self.approved_standby().map(|it| it.place);
        if known != Some(hello.place) {
            self.note_in_record(|record| {
                let standby = record.approved.iter_mut();
                standby.for_each(|it| it.place = hello.place);
            });
            self.announce_standby();
        }
        // A standby that asks for a session has not taken over.
        self.update_standby(|state| state.doubt = None);
        Ok(())
    }

    async fn run_feed(&self, feed: &mut Feed<'_>) {
        let mut follower = None;
        let following = async {
            let follower = follower.insert(feed.send_snapshot().await?);
            self.update_standby(|state| state.may_overwrite = false);
            feed.follow(follower).await
        };
        let Err(ending) = following.await;
        tracing::info!(?ending, "the standby has gone");
        let reason = match ending {
            // This comes before the follower is dropped, so that a submission that is waiting for
            // the standby is refused.
            Ending::TakingOver => return self.give_way(),
            Ending::Lost => "does not answer.".to_owned(),
            Ending::Stopped => "was stopped.".to_owned(),
            Ending::Failed(cause) => format!("has no current copy: {cause:.300}"),
        };
        self.set_feed(FeedState::Ended(reason));
    }

    fn set_feed(&self, feed: FeedState) {
        self.update_standby(|state| state.feed = feed);
    }
}

async fn tell_counts(client: Client, store: Store) {
    let Ok(mut requests) = client.subscribe(COUNT).await else {
        return;
    };
    while let Some(request) = requests.next().await {
        if let (Some(inbox), Ok(count)) = (request.reply, store.count_records().await) {
            let _ = client.publish(inbox, to_json(&count).into()).await;
        }
    }
}

/// Answers a hello with a new link session.
pub(super) async fn open_session(
    client: &Client,
    hello: &Message,
) -> Result<(channel::Sender, channel::Receiver), LinkError> {
    let session = random_secret();
    channel::create(client, &session).await?;
    let channel = channel::open(client, &session, Side::Host).await?;
    reply(client, hello, Ok(session)).await;
    Ok(channel)
}

async fn reply(client: &Client, hello: &Message, reply: Result<String, String>) {
    if let Some(inbox) = hello.reply.clone() {
        let _ = client.publish(inbox, to_json(&reply).into()).await;
    }
}

impl Feed<'_> {
    /// The standby has a database only once it has every file that the database names.
    async fn send_snapshot(&mut self) -> Result<Follower, Ending> {
        self.send_clock().await?;
        self.send_settings().await?;
        // Most files go first, so that few commits pile up behind the snapshot.
        self.send_all_blobs().await?;
        let scratch = self.store.scratch().map_err(Ending::failed)?;
        let path = scratch.path().join("snapshot.db");
        let follower = self.store.follow(&path, self.is_in_step.clone()).await;
        let follower = follower.map_err(Ending::failed)?;
        self.send_all_blobs().await?;
        let snapshot = tokio::fs::File::open(&path).await.map_err(Ending::failed)?;
        self.outgoing.send(Item::Snapshot, snapshot).await?;
        Ok(follower)
    }

    async fn follow(&mut self, follower: &mut Follower) -> Result<Infallible, Ending> {
        let mut ticks = interval(CLOCK_INTERVAL);
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        loop {
            follower.confirm();
            let commits = tokio::select! {
                commits = follower.next() => {
                    commits.ok_or_else(|| Ending::failed("it fell too far behind."))?
                }
                _ = ticks.tick() => Vec::new(),
                ending = self.outgoing.ended() => return Err(ending),
            };
            self.send_settings().await?;
            if commits.is_empty() {
                self.send_clock().await?;
                self.send_mended_blobs().await?;
            } else {
                self.send_commits(commits).await?;
            }
        }
    }

    /// The standby cannot have got a file that was damaged here when it was sent.
    async fn send_mended_blobs(&mut self) -> Result<(), Ending> {
        let mut mended = std::mem::replace(&mut self.damaged, self.store.blobs().damaged());
        mended.retain(|id| !self.damaged.contains(id));
        self.offer(&mended).await
    }

    async fn send_commits(&mut self, commits: Vec<Commit>) -> Result<(), Ending> {
        let named: BTreeSet<BlobId> = commits.iter().flat_map(Commit::possible_blobs).collect();
        for id in named {
            if !self.blobs.contains(&id) && self.outgoing.send_blob(self.store.blobs(), id).await? {
                self.blobs.insert(id);
            }
        }
        self.outgoing.send_json(Item::Commits, &commits).await?;
        Ok(())
    }

    async fn send_clock(&mut self) -> Result<(), Ending> {
        let (now, is_in_step) = (self.store.now(), *self.is_in_step.borrow());
        let sent = self.outgoing.send_empty(Item::Clock { now, is_in_step });
        sent.await.map(drop)
    }

    async fn send_settings(&mut self) -> Result<(), Ending> {
        let mut settings = Vec::new();
        for name in SETTINGS_FILES {
            settings.push(match fs::read(self.store.folder().join(name)) {
                Ok(bytes) => Some(String::from_utf8_lossy(&bytes).into_owned()),
                Err(error) if error.kind() == ErrorKind::NotFound => None,
                Err(error) => return Err(Ending::failed(format!("{name}: {error}"))),
            });
        }
        if settings != self.settings {
            self.outgoing.send_json(Item::Settings, &settings).await?;
            self.settings = settings;
        }
        Ok(())
    }

    async fn send_all_blobs(&mut self) -> Result<(), Ending> {
        let folder = self.store.folder().join("blobs");
        let listed = spawn_blocking(move || list_blobs(&folder)).await;
        let mut ids = listed.map_err(Ending::failed)?.map_err(Ending::failed)?;
        ids.retain(|id| !self.blobs.contains(id));
        self.offer(&ids).await
    }

    /// Sends those of the blobs that the standby lacks.
    async fn offer(&mut self, ids: &[BlobId]) -> Result<(), Ending> {
        for offered in ids.chunks(MAX_IDS_PER_OFFER) {
            let offer = Item::Offer(offered.to_vec());
            for id in self.outgoing.send_empty(offer).await? {
                self.outgoing.send_blob(self.store.blobs(), id).await?;
            }
            self.blobs.extend(offered);
        }
        Ok(())
    }
}

/// Blobs are in folders named by the first two digits of their ids.
fn list_blobs(folder: &Path) -> io::Result<Vec<BlobId>> {
    let mut ids = Vec::new();
    for prefix in fs::read_dir(folder)? {
        let prefix = prefix?.file_name();
        if prefix.len() == 2 {
            for rest in fs::read_dir(folder.join(&prefix))? {
                let name = format!("{}{}", prefix.display(), rest?.file_name().display());
                ids.extend(name.parse::<BlobId>());
            }
        }
    }
    Ok(ids)
}
