//! What the app remembers between launches. A file that cannot be read gives the defaults.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::Context;
use directories::BaseDirs;
use parking_lot::{Mutex, MutexGuard};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// Of the main window when it is not maximized.
    pub size: Option<(i32, i32)>,
    pub is_maximized: bool,
    pub zoom: Option<f64>,
    pub is_drawing_plain: bool,
    /// Where the last event was made.
    pub events_folder: Option<PathBuf>,
    /// Where the last file was saved.
    pub saving_folder: Option<PathBuf>,
    /// The pages' own values. Their browser storage belongs to a port, which changes at each start.
    pub pages: BTreeMap<String, String>,
}

static CURRENT: LazyLock<Mutex<Preferences>> = LazyLock::new(|| Mutex::new(read_json(file())));

fn file() -> Option<PathBuf> {
    Some(BaseDirs::new()?.config_dir().join("podium/desktop.json"))
}

/// A change made through this is saved with the next [`change`], or when the app ends.
pub fn current() -> MutexGuard<'static, Preferences> {
    CURRENT.lock()
}

pub fn change(edit: impl FnOnce(&mut Preferences)) {
    edit(&mut current());
    save();
}

pub fn save() {
    let saving = file().context("there is no home folder");
    if let Err(error) = saving.and_then(|file| write_json(&file, &*current())) {
        tracing::warn!(%error, "could not save the window's preferences");
    }
}

pub fn read_json<T: DeserializeOwned + Default>(file: Option<PathBuf>) -> T {
    let text = file.and_then(|it| fs::read(it).ok());
    text.and_then(|text| serde_json::from_slice(&text).ok())
        .unwrap_or_default()
}

/// Replaces the file atomically.
pub fn write_json(file: &Path, value: &impl Serialize) -> anyhow::Result<()> {
    let part = file.with_added_extension("part");
    fs::create_dir_all(file.parent().unwrap_or(file))?;
    fs::write(&part, serde_json::to_vec_pretty(value)?)?;
    Ok(fs::rename(part, file)?)
}
