//! Looks for damage to the event's stored files, mends it from any copy, and tells the jury.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use podium_grader_core::{Alarm, AlarmKind, Grader};
use podium_problem_core::{BlobId, Scrutiny};
use tokio::task::spawn_blocking;
use tokio::time::sleep;

use super::Backups;

const POLL_INTERVAL: Duration = Duration::from_millis(250);
const MIN_RETRY_PAUSE: Duration = Duration::from_secs(2);
const MAX_RETRY_PAUSE: Duration = Duration::from_secs(30);
const PATROL_INTERVAL: Duration = Duration::from_secs(30 * 60);
const PATROL_STRETCH: Duration = Duration::from_millis(20);
/// Work that nothing waits for rests this many times as long as it ran, to leave the judging alone.
const REST_FACTOR: u32 = 20;
/// More damaged files than this share one alarm.
const MAX_NAMED: usize = 3;

pub struct Mending {
    grader: Grader,
    backups: Arc<Backups>,
    status: Mutex<Status>,
}

#[derive(Default)]
struct Status {
    /// With words that say what each file is.
    damaged: BTreeMap<BlobId, String>,
    mended_count: usize,
    /// Which file was mended last, and from where.
    last_mended: Option<(String, String)>,
}

impl Mending {
    pub fn new(grader: Grader, backups: Arc<Backups>) -> Arc<Self> {
        Arc::new(Self {
            grader,
            backups,
            status: Mutex::default(),
        })
    }

    /// Checks every stored file now and then, so that damage is found before anyone needs the file.
    pub async fn patrol(self: Arc<Self>) {
        loop {
            let mut left = Vec::from_iter(self.stored_files().await.into_keys());
            while !left.is_empty() {
                let (blobs, began) = (self.grader.store().blobs().clone(), Instant::now());
                let checking = spawn_blocking(move || {
                    while let Some(blob) = left.pop() {
                        // The store lists what fails.
                        let _ = blobs.check(blob, Scrutiny::Routine);
                        if began.elapsed() > PATROL_STRETCH {
                            break;
                        }
                    }
                    left
                });
                left = checking.await.unwrap_or_default();
                sleep(began.elapsed() * REST_FACTOR).await;
            }
            sleep(PATROL_INTERVAL).await;
        }
    }

    /// Mends each file that any reader has found damaged, and keeps trying those that have no copy.
    pub async fn keep_mending(self: Arc<Self>) {
        let (mut known, mut next_try) = (BTreeSet::new(), Instant::now());
        loop {
            sleep(POLL_INTERVAL).await;
            let damaged = BTreeSet::from_iter(self.grader.store().blobs().damaged());
            if damaged == known && (damaged.is_empty() || Instant::now() < next_try) {
                continue;
            }
            if !damaged.is_subset(&known) {
                let grader = self.grader.clone();
                let _ = spawn_blocking(move || grader.distrust_earlier_results()).await;
            }
            let began = Instant::now();
            self.mend_all(&damaged).await;
            let rest = began.elapsed() * REST_FACTOR;
            next_try = Instant::now() + rest.clamp(MIN_RETRY_PAUSE, MAX_RETRY_PAUSE);
            known = damaged;
        }
    }

    pub fn alarms(&self) -> Vec<Alarm> {
        let held = self.grader.held_jobs();
        let waiting = |blob: &BlobId| held.get(blob).copied().unwrap_or_default();
        let status = self.status.lock();
        let mut damaged = Vec::from_iter(&status.damaged);
        damaged.sort_by_key(|(blob, _)| std::cmp::Reverse(waiting(blob)));
        let message = match damaged[..] {
            [] => None,
            _ => {
                let names = Vec::from_iter(damaged.iter().map(|(_, name)| name.as_str()));
                Some(describe_damage(&names, held.values().sum()))
            }
        };
        let mended = status.last_mended.as_ref().map(|(name, source)| {
            let others = match status.mended_count - 1 {
                0 => String::new(),
                count => format!(", and {count} more before it"),
            };
            format!(
                "Podium found {name} damaged, and mended it from {source}{others}. \
                 The host's disk may be failing: keep a backup on another one."
            )
        });
        let alarms = [(AlarmKind::Damage, message), (AlarmKind::Mended, mended)].into_iter();
        Vec::from_iter(alarms.filter_map(|(kind, it)| Some(Alarm::new(kind, it?))))
    }

    async fn stored_files(&self) -> BTreeMap<BlobId, String> {
        let store = self.grader.store().clone();
        let listing = spawn_blocking(move || store.read().stored_files());
        listing.await.unwrap_or_default()
    }

    /// Files that jobs wait for come first. A file that the event does not refer to is left alone.
    async fn mend_all(self: &Arc<Self>, damaged: &BTreeSet<BlobId>) {
        let mut named = self.stored_files().await;
        named.retain(|blob, _| damaged.contains(blob));
        self.update(|status| status.damaged.clone_from(&named));
        while !named.is_empty() {
            let mut held = self.grader.held_jobs().into_keys();
            let urgent = held.find_map(|blob| named.remove_entry(&blob));
            let Some((blob, name)) = urgent.or_else(|| named.pop_first()) else {
                break;
            };
            let Some(outcome) = self.mend(blob).await else {
                continue;
            };
            self.update(|status| {
                status.damaged.remove(&blob);
                if let Mended::From(source) = outcome {
                    tracing::warn!(%blob, name, source, "a damaged file was mended");
                    status.mended_count += 1;
                    status.last_mended = Some((name, source));
                }
            });
        }
    }

    /// `None` if the file is still damaged.
    async fn mend(self: &Arc<Self>, blob: BlobId) -> Option<Mended> {
        let mending = self.clone();
        if let Ok(Some(mended)) = spawn_blocking(move || mending.mend_from_disks(blob)).await {
            return Some(mended);
        }
        let machine = self.grader.mend_from_machines(blob).await?;
        Some(Mended::From(format!("the copy on {machine}")))
    }

    fn mend_from_disks(&self, blob: BlobId) -> Option<Mended> {
        let blobs = self.grader.store().blobs();
        if blobs.check(blob, Scrutiny::Routine).is_ok() {
            return Some(Mended::Meanwhile);
        }
        let copies = self.backups.copies_of(blob).into_iter();
        let mut copies = copies.filter_map(|path| File::open(path).ok());
        copies
            .any(|copy| matches!(blobs.mend(blob, copy), Ok(true)))
            .then(|| Mended::From("a backup".to_owned()))
    }

    fn update(&self, change: impl FnOnce(&mut Status)) {
        change(&mut self.status.lock());
        // The grader's watchers show these alarms together with the grader's.
        self.grader.notify_watchers();
    }
}

enum Mended {
    From(String),
    /// Someone has put the file back.
    Meanwhile,
}

fn describe_damage(names: &[&str], waiting: usize) -> String {
    let mut list = names[..names.len().min(MAX_NAMED)].join("; ");
    if names.len() > MAX_NAMED {
        list += &format!("; and {} more files", names.len() - MAX_NAMED);
    }
    let waiting = match waiting {
        0 => String::new(),
        1 => " 1 submission is held until then.".to_owned(),
        count => format!(" {count} submissions are held until then."),
    };
    format!(
        "Damaged or missing on the host: {list}. Plug in a backup, import the package again, or \
         have the same file sent again.{waiting}"
    )
}
