//! Watches the folders that problems are linked to, and notices when one is newer than its problem.

use std::collections::HashSet;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use notify::{RecursiveMode, Watcher};
use podium_rules::{Moment, Span};
use podium_store::{Change, Role, State};
use tokio::sync::Notify;
use walkdir::WalkDir;

use crate::app::{App, lock};
use crate::live::Topic;

/// An editor saves in several steps.
const SETTLING: Duration = Duration::from_millis(300);
const MAX_FILES: usize = 200_000;

/// The linked folders that have changed since their problems were imported.
#[derive(Default)]
pub struct Linked(Mutex<HashSet<PathBuf>>);

impl Linked {
    pub fn has_changed(&self, folder: &Path) -> bool {
        lock(&self.0).contains(folder)
    }
}

pub async fn follow(app: App) {
    let mut commits = app.store.subscribe();
    loop {
        let folders = linked_folders(&app.store.read());
        let touched = Arc::new(Notify::new());
        let (looker, told) = (app.clone(), touched.clone());
        let watcher = tokio::task::spawn_blocking(move || {
            let watcher = watch(&folders, told);
            compare(&looker, folders);
            watcher
        });
        let _watcher = watcher.await;
        let is_of_a_contest = |it: &Change| matches!(it, Change::Contest(_));
        tokio::select! {
            () = touched.notified() => tokio::time::sleep(SETTLING).await,
            () = async { while commits.recv().await.is_some_and(|it| !it.iter().any(is_of_a_contest)) {} } => {}
        }
    }
}

/// Each with the time of the version in use.
fn linked_folders(state: &State) -> Vec<(PathBuf, Moment)> {
    let problems = state
        .contests
        .values()
        .flat_map(|contest| &contest.problems);
    let linked = problems
        .filter_map(|it| Some((it.linked.clone()?, state.versions.get(&it.version)?.created)));
    linked.collect()
}

fn watch(folders: &[(PathBuf, Moment)], touched: Arc<Notify>) -> Option<impl Watcher + use<>> {
    folders.first()?;
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| !event.kind.is_access()) {
            touched.notify_one();
        }
    })
    .ok()?;
    for (folder, _) in folders {
        if let Err(error) = watcher.watch(folder, RecursiveMode::Recursive) {
            tracing::info!(%error, folder = %folder.display(), "a linked folder is not watched");
        }
    }
    Some(watcher)
}

fn compare(app: &App, folders: Vec<(PathBuf, Moment)>) {
    let host = Moment(Span::from(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()).0);
    let drift = host - app.store.now();
    let newer = folders
        .into_iter()
        .filter(|(folder, imported)| last_change(folder) > Some(*imported + drift));
    let changed: HashSet<PathBuf> = newer.map(|(folder, _)| folder).collect();
    if std::mem::replace(&mut *lock(&app.linked.0), changed.clone()) != changed {
        app.hub.changed(Role::Judge, Topic::Problems);
    }
}

/// By the time of the inode's change, which copying an older file in does not set back.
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
