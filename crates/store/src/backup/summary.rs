//! Describes backups to a user who has to choose among them.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use podium_rules::Moment;
use serde::Serialize;

use super::place::{PREFIX, backups_in};
use super::write::snapshot_options;
use super::{Manifest, is_backup};
use crate::database;
use crate::folder::DATABASE_FILE;

/// What cannot be read is `None`. Only restoring checks a backup.
#[derive(Clone, Debug, Serialize)]
pub struct BackupSummary {
    pub folder: PathBuf,
    /// The event's name.
    pub name: Option<String>,
    pub made: Option<Moment>,
    pub submissions: Option<u64>,
}

/// The backup that `folder` is, or else those that it holds, newest first.
pub fn backups_at(folder: &Path) -> Vec<BackupSummary> {
    let folders = match is_backup(folder) {
        true => vec![folder.to_owned()],
        false => backups_in(folder, PREFIX),
    };
    let mut all = Vec::from_iter(folders.into_iter().map(summarize));
    all.sort_by_key(|it| Reverse(it.made));
    all
}

fn summarize(folder: PathBuf) -> BackupSummary {
    let manifest = Manifest::read(&folder);
    let options = snapshot_options(&folder.join(DATABASE_FILE));
    let state = database::read_with(options, async |db| database::load(db).await).ok();
    BackupSummary {
        name: state.as_ref().map(|it| it.event.name.clone()),
        made: manifest.map(|it| it.made),
        submissions: state.map(|it| it.submissions.len() as u64),
        folder,
    }
}
