//! Where event folders are stored, and the list of recently opened events.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::Context;
use directories::BaseDirs;
use podium_rules::{ContestId, Moment, Span};
use podium_setup::ids::unused_id;
use podium_store::{is_event, is_standby_copy, witnessed_id};
use serde::{Deserialize, Serialize};

const MAX_RECENT: usize = 20;

#[derive(Serialize, Deserialize)]
pub struct RecentEvent {
    name: String,
    folder: PathBuf,
    opened: Moment,
}

fn home() -> anyhow::Result<PathBuf> {
    let folders =
        BaseDirs::new().context("There is no home folder to keep events in. Set HOME.")?;
    Ok(folders.data_dir().join("podium"))
}

pub fn events_folder() -> anyhow::Result<PathBuf> {
    Ok(home()?.join("events"))
}

/// Where `podium runner` keeps its credentials and tests too.
pub fn runner_folder() -> anyhow::Result<PathBuf> {
    let folders = BaseDirs::new().context("There is no cache folder. Set HOME.")?;
    Ok(folders.cache_dir().join("podium/runner"))
}

pub fn latest_standby_copy() -> Option<PathBuf> {
    let entries = fs::read_dir(events_folder().ok()?).ok()?;
    let folders = entries.filter_map(|it| Some(it.ok()?.path()));
    let copies = folders.filter(|it| is_standby_copy(it));
    copies.max_by_key(|it| fs::metadata(it).and_then(|it| it.modified()).ok())
}

/// The path for a new event's folder, named after the event. The folder does not exist yet.
pub fn new_folder(name: &str) -> anyhow::Result<PathBuf> {
    let events = events_folder()?;
    let id: ContestId = unused_id(name, |id: &ContestId| events.join(id.as_str()).exists())?;
    Ok(events.join(id.as_str()))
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

/// The recent events, latest first. An event whose folder is missing, such as on an unplugged USB
/// stick, is left out but stays in the stored list.
pub fn recent() -> Vec<RecentEvent> {
    listed()
        .into_iter()
        .filter(|it| is_event(&it.folder) || witnessed_id(&it.folder).is_some())
        .collect()
}

fn listed() -> Vec<RecentEvent> {
    let text = home()
        .ok()
        .and_then(|home| fs::read(home.join("recent.json")).ok());
    text.and_then(|text| serde_json::from_slice(&text).ok())
        .unwrap_or_default()
}

pub fn remember(name: &str, folder: &Path) {
    let latest = RecentEvent {
        name: name.to_owned(),
        folder: folder.to_owned(),
        opened: Moment(Span::from(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()).0),
    };
    let others = listed().into_iter().filter(|it| it.folder != folder);
    let events: Vec<RecentEvent> = [latest]
        .into_iter()
        .chain(others)
        .take(MAX_RECENT)
        .collect();
    let saved = home().and_then(|home| {
        fs::create_dir_all(&home)?;
        fs::write(
            home.join("recent.json.part"),
            serde_json::to_vec_pretty(&events)?,
        )?;
        Ok(fs::rename(
            home.join("recent.json.part"),
            home.join("recent.json"),
        )?)
    });
    if let Err(error) = saved {
        tracing::warn!(%error, "could not add to the list of recent events");
    }
}
