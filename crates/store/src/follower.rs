//! The host's end of a live copy: a snapshot of the database, and then each commit's rows in order.
//!
//! While the copy is in step, a commit is neither answered nor shown until the copy has stored it.
//! A copy that takes too long is left behind, and is in step again once it has caught up.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use podium_problem_core::BlobId;
use serde::{Deserialize, Serialize};
use sqlx::SqliteConnection;
use tokio::sync::{mpsc, oneshot, watch};
use tokio::time::timeout;

use crate::StoreError;
use crate::database::{row_of, write_snapshot};
use crate::writes::Writes;

/// How long a commit waits for a copy that is in step.
const PATIENCE: Duration = Duration::from_secs(3);
/// A copy that is this many commits behind must begin again from a snapshot.
const MAX_BACKLOG: usize = 4096;
const MAX_COMMITS_PER_BATCH: usize = 256;

/// What one commit wrote.
#[derive(Serialize, Deserialize)]
pub struct Commit {
    /// A table, a key, and the row's body unless the row was deleted.
    pub(crate) rows: Vec<(String, String, Option<String>)>,
    /// A judgement's number, and its packed report in base 64.
    pub(crate) reports: Vec<(u64, String)>,
    pub(crate) audit: Vec<String>,
}

/// Counts commits since the snapshot.
#[derive(Default)]
struct Progress {
    made: u64,
    stored: u64,
}

/// Receives the commits that follow a snapshot. Dropping it ends the writer's waiting.
pub struct Follower {
    commits: mpsc::Receiver<Commit>,
    taken: u64,
    progress: watch::Sender<Progress>,
    /// Changed only while `progress` is locked, so that no commit passes unseen between the two.
    is_in_step: watch::Sender<bool>,
}

/// The writer's side of a [`Follower`].
pub(crate) struct Feed {
    commits: mpsc::Sender<Commit>,
    progress: watch::Sender<Progress>,
    is_in_step: watch::Sender<bool>,
}

pub(crate) struct FollowRequest {
    pub snapshot: PathBuf,
    pub is_in_step: watch::Sender<bool>,
    pub reply: oneshot::Sender<Result<Follower, StoreError>>,
}

impl Commit {
    fn of(writes: &Writes) -> serde_json::Result<Self> {
        let rows = writes.changes.iter().map(|change| {
            let row = row_of(change)?;
            Ok((row.table.to_owned(), row.key, row.body))
        });
        let reports = writes.reports.iter();
        let audit = writes.audit.iter().map(serde_json::to_string);
        Ok(Self {
            rows: rows.collect::<serde_json::Result<_>>()?,
            reports: Vec::from_iter(reports.map(|it| (it.0, STANDARD.encode(it.1.bytes())))),
            audit: audit.collect::<serde_json::Result<_>>()?,
        })
    }

    /// Every text in the rows that has the form of a blob's id. Reading the rows as text means
    /// that a new kind of record cannot have its files forgotten.
    pub fn possible_blobs(&self) -> BTreeSet<BlobId> {
        let bodies = self.rows.iter().filter_map(|row| row.2.as_deref());
        let texts = bodies.flat_map(|body| body.split('"'));
        texts.filter_map(|text| text.parse().ok()).collect()
    }
}

impl FollowRequest {
    /// The writer calls this between two commits, so the first commit that is fed is the first that
    /// the snapshot lacks.
    pub async fn answer(self, connection: &mut SqliteConnection) -> Option<Feed> {
        if let Err(error) = write_snapshot(connection, &self.snapshot).await {
            let _ = self.reply.send(Err(error));
            return None;
        }
        let (sender, receiver) = mpsc::channel(MAX_BACKLOG);
        let feed = Feed {
            commits: sender,
            progress: watch::Sender::default(),
            is_in_step: self.is_in_step.clone(),
        };
        let _ = self.reply.send(Ok(Follower {
            commits: receiver,
            taken: 0,
            progress: feed.progress.clone(),
            is_in_step: self.is_in_step,
        }));
        Some(feed)
    }
}

impl Feed {
    /// Passes a commit on, and waits for a copy that is in step. Gives the feed back unless the
    /// follower has gone or is too far behind.
    pub async fn pass_on(self, writes: &Writes) -> Option<Self> {
        let (mut number, mut must_wait) = (0, false);
        self.progress.send_modify(|progress| {
            progress.made += 1;
            (number, must_wait) = (progress.made, *self.is_in_step.borrow());
        });
        let commit = Commit::of(writes).ok()?;
        self.commits.try_send(commit).ok()?;
        if must_wait {
            let mut progress = self.progress.subscribe();
            let stored = async { drop(progress.wait_for(|it| it.stored >= number).await) };
            tokio::select! {
                _ = timeout(PATIENCE, stored) => {}
                () = self.commits.closed() => return None,
            }
            self.progress.send_modify(|progress| {
                if progress.stored < number {
                    self.is_in_step.send_replace(false);
                }
            });
        }
        Some(self)
    }
}

impl Follower {
    /// The next commits, in order. `None` if the event has closed, or the copy is too far behind.
    /// This is safe to cancel.
    pub async fn next(&mut self) -> Option<Vec<Commit>> {
        let mut commits = Vec::new();
        let count = self.commits.recv_many(&mut commits, MAX_COMMITS_PER_BATCH);
        self.taken += count.await as u64;
        (!commits.is_empty()).then_some(commits)
    }

    /// Says that the snapshot, and every commit that [`Self::next`] has given, is on the copy's
    /// disk.
    pub fn confirm(&self) {
        self.progress.send_modify(|progress| {
            progress.stored = self.taken;
            if progress.stored == progress.made {
                let catch_up = |is_in_step: &mut bool| !std::mem::replace(is_in_step, true);
                self.is_in_step.send_if_modified(catch_up);
            }
        });
    }
}

impl Drop for Follower {
    fn drop(&mut self) {
        self.is_in_step.send_replace(false);
    }
}
