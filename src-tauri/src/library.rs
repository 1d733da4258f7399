//! Where event folders are stored, and the list of recently opened events.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, ensure};
use directories::BaseDirs;
use parking_lot::Mutex;
use podium_rules::{ContestId, Moment, Span};
use podium_setup::ids::unused_id;
use podium_store::{is_event, is_standby_copy, witnessed_id, witnessed_submissions};
use serde::{Deserialize, Serialize};

use crate::preferences::{self, read_json, write_json};

const MAX_RECENT: usize = 100;

#[derive(Serialize, Deserialize)]
pub struct RecentEvent {
    name: String,
    folder: PathBuf,
    opened: Moment,
    #[serde(default)]
    origin: Option<Origin>,
    /// Read from the folder whenever the events are listed.
    #[serde(skip_deserializing)]
    submissions: Option<u64>,
}

/// How an event that is a copy came to be.
#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Origin {
    Backup { made: Option<Moment> },
    Duplicate { of: String },
    Standby,
}

fn folders() -> anyhow::Result<BaseDirs> {
    BaseDirs::new().context("There is no home folder to keep events in.")
}

fn home() -> anyhow::Result<PathBuf> {
    Ok(folders()?.data_dir().join("podium"))
}

pub fn events_folder() -> anyhow::Result<PathBuf> {
    Ok(home()?.join("events"))
}

/// Where the last event was made, unless that was on a stick that has been unplugged.
pub fn usual_place() -> anyhow::Result<PathBuf> {
    let last = preferences::current().events_folder.clone();
    last.filter(|it| it.is_dir()).map_or_else(events_folder, Ok)
}

/// A folder of the cache. `podium runner` uses `runner` too.
pub fn cache(name: &str) -> anyhow::Result<PathBuf> {
    Ok(folders()?.cache_dir().join("podium").join(name))
}

/// A path as a user types it, where `~` is the home folder.
pub fn typed_path(path: &Path) -> anyhow::Result<PathBuf> {
    if let Ok(rest) = path.strip_prefix("~") {
        return Ok(folders()?.home_dir().join(rest));
    }
    ensure!(
        path.is_absolute(),
        "“{}” is not a full path, which begins with / or ~.",
        path.display()
    );
    Ok(path.to_owned())
}

pub fn latest_standby_copy() -> Option<PathBuf> {
    let entries = fs::read_dir(events_folder().ok()?).ok()?;
    let folders = entries.filter_map(|it| Some(it.ok()?.path()));
    let copies = folders.filter(|it| is_standby_copy(it));
    copies.max_by_key(|it| fs::metadata(it).and_then(|it| it.modified()).ok())
}

/// The path for a new event's folder in `place`, named after the event. It does not exist yet.
pub fn new_folder(place: &Path, name: &str) -> anyhow::Result<PathBuf> {
    // An event inside another would go to the trash with it.
    if let Some(outer) = place.ancestors().find(|it| is_event(it)) {
        anyhow::bail!(
            "{} is an event. Choose a folder outside it.",
            outer.display()
        );
    }
    let id: ContestId = unused_id(name, |id: &ContestId| place.join(id.as_str()).exists())?;
    Ok(place.join(id.as_str()))
}

pub fn is_demo(folder: &Path) -> bool {
    let demo = home().and_then(|it| Ok(it.join("demo").canonicalize()?));
    demo.is_ok_and(|it| it == folder)
}

/// The demo's folder, cleared so that the demo always starts from the beginning.
pub fn fresh_demo_folder() -> anyhow::Result<PathBuf> {
    let folder = home()?.join("demo");
    if folder.exists() {
        fs::remove_dir_all(&folder)
            .with_context(|| format!("Cannot clear {}", folder.display()))?;
    }
    Ok(folder)
}

/// Also an event that has lost its database.
pub fn holds_event(folder: &Path) -> bool {
    is_event(folder) || witnessed_id(folder).is_some()
}

/// The recent events, latest first. An event whose folder is missing, such as on an unplugged USB
/// stick, is left out but stays in the stored list.
pub fn recent() -> Vec<RecentEvent> {
    let mut events: Vec<RecentEvent> = read_json(list_file().ok());
    events.retain(|it| holds_event(&it.folder));
    for event in &mut events {
        event.submissions = witnessed_submissions(&event.folder);
    }
    events
}

fn list_file() -> anyhow::Result<PathBuf> {
    Ok(home()?.join("recent.json"))
}

/// Puts an event first in the list. Without an `origin`, it keeps the one that it had.
pub fn remember(name: &str, folder: &Path, origin: Option<Origin>) {
    change_list(|events| {
        let earlier = events.extract_if(.., |it| it.folder == folder).last();
        let latest = RecentEvent {
            name: name.to_owned(),
            folder: folder.to_owned(),
            opened: Moment(Span::from(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()).0),
            origin: origin.or(earlier.and_then(|it| it.origin)),
            submissions: None,
        };
        events.insert(0, latest);
        events.truncate(MAX_RECENT);
    });
}

pub fn note_name(name: &str, folder: &Path) {
    change_list(|events| {
        for event in events.iter_mut().filter(|it| it.folder == folder) {
            name.clone_into(&mut event.name);
        }
    });
}

pub fn forget(folder: &Path) {
    change_list(|events| events.retain(|it| it.folder != folder));
}

fn change_list(edit: impl FnOnce(&mut Vec<RecentEvent>)) {
    static WRITING: Mutex<()> = Mutex::new(());
    let _guard = WRITING.lock();
    let mut events = read_json(list_file().ok());
    edit(&mut events);
    if let Err(error) = list_file().and_then(|file| write_json(&file, &events)) {
        tracing::warn!(%error, "could not save the list of recent events");
    }
}
