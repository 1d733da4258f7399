//! Watches the folders that problems are linked to, and notices when a folder is newer than its
//! problem's last import.

use std::collections::HashSet;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use notify::{RecursiveMode, Watcher};
use parking_lot::Mutex;
use podium_contest::{Change, Role, State};
use podium_rules::{ContestId, Moment, ProblemId, Span};
use podium_setup::problems::History;
use podium_store::Store;
use tokio::sync::Notify;
use walkdir::WalkDir;

use crate::live::{Hub, Topic};

/// The wait after a change, since an editor saves a file in several steps.
const DEBOUNCE: Duration = Duration::from_millis(300);
const MAX_FILES: usize = 200_000;

/// The problems whose linked folders have changed since they were imported.
#[derive(Default)]
pub struct LinkedFolders(Mutex<HashSet<(ContestId, ProblemId)>>);

struct LinkedFolder {
    problem: (ContestId, ProblemId),
    path: PathBuf,
    imported: Moment,
}

impl LinkedFolders {
    pub fn has_changed(&self, contest: &ContestId, problem: &ProblemId) -> bool {
        self.0.lock().contains(&(contest.clone(), problem.clone()))
    }

    /// Keeps the set current, and tells the jury when it changes.
    pub async fn follow(self: Arc<Self>, store: Store, hub: Arc<Hub>) {
        let mut commits = store.subscribe();
        loop {
            let folders = linked_folders(&store.read());
            let touched = Arc::new(Notify::new());
            let (linked, notify) = (self.clone(), touched.clone());
            let (store, hub) = (store.clone(), hub.clone());
            let watcher = tokio::task::spawn_blocking(move || {
                let watcher = watch(&folders, notify);
                linked.compare(&store, &hub, folders);
                watcher
            });
            let _watcher = watcher.await;
            let is_contest_change = |it: &Change| matches!(it, Change::Contest(_));
            tokio::select! {
                () = touched.notified() => tokio::time::sleep(DEBOUNCE).await,
                () = async { while commits.recv().await.is_some_and(|it| !it.iter().any(is_contest_change)) {} } => {}
            }
        }
    }

    fn compare(&self, store: &Store, hub: &Hub, folders: Vec<LinkedFolder>) {
        let host = Moment(Span::from(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()).0);
        let drift = host - store.now();
        let newer = folders
            .into_iter()
            .filter(|it| last_change(&it.path) > Some(it.imported + drift));
        let changed: HashSet<_> = newer.map(|it| it.problem).collect();
        if std::mem::replace(&mut *self.0.lock(), changed.clone()) != changed {
            hub.changed(Role::Judge, Topic::Problems);
        }
    }
}

fn linked_folders(state: &State) -> Vec<LinkedFolder> {
    let linked = state.contests.values().flat_map(|contest| {
        contest.problems.iter().filter_map(|it| {
            Some(LinkedFolder {
                path: it.linked.clone()?,
                problem: (contest.id.clone(), it.id.clone()),
                imported: History::of(state, &contest.id, &it.id)
                    .last_import()?
                    .created,
            })
        })
    });
    linked.collect()
}

fn watch(folders: &[LinkedFolder], touched: Arc<Notify>) -> Option<impl Watcher + use<>> {
    folders.first()?;
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| !event.kind.is_access()) {
            touched.notify_one();
        }
    })
    .ok()?;
    for folder in folders.iter().map(|it| &it.path) {
        if let Err(error) = watcher.watch(folder, RecursiveMode::Recursive) {
            tracing::info!(%error, folder = %folder.display(), "a linked folder is not watched");
        }
    }
    Some(watcher)
}

/// Uses ctime, since copying an older file into the folder can keep its old mtime.
fn last_change(folder: &Path) -> Option<Moment> {
    let entries = WalkDir::new(folder)
        .into_iter()
        .filter_entry(|it| it.file_name() != ".git");
    let files = entries
        .take(MAX_FILES)
        .filter_map(|entry| entry.ok()?.path().symlink_metadata().ok());
    files
        .map(|it| Moment(it.ctime() * 1000 + it.ctime_nsec() / 1_000_000))
        .max()
}
