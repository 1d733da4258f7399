//! Makes an event from a backup, after checking the backup.

use std::fs;
use std::path::Path;

use podium_contest::State;

use super::files::{damaged_among, first_few};
use super::place::{PREFIX, backups_in, fullest_sound, states_of};
use super::write::snapshot_options;
use super::{MANIFEST, Manifest, SETTINGS_FILES, files, generations, is_backup};
use crate::folder::{DATABASE_FILE, NewFolder};
use crate::{StoreError, database};

/// Copies a backup to a new or empty folder, as an ordinary event. Refuses a damaged backup.
pub fn restore(backup: &Path, folder: &Path) -> Result<(), StoreError> {
    copy_back(backup, folder, false).map(drop)
}

/// Like [`restore`], but accepts a backup that lacks files, and says what each of them is.
pub fn restore_what_is_left(backup: &Path, folder: &Path) -> Result<Vec<String>, StoreError> {
    copy_back(backup, folder, true)
}

fn copy_back(backup: &Path, folder: &Path, accepts_loss: bool) -> Result<Vec<String>, StoreError> {
    if !is_backup(backup) {
        let mut message = format!("{} is not a backup of a Podium event.", backup.display());
        let inner = backups_in(backup, PREFIX);
        let inner = Vec::from_iter(inner.iter().map(|it| it.display().to_string()));
        if !inner.is_empty() {
            message += &format!(" Name one that it holds: {}.", first_few(&inner));
        }
        return Err(StoreError::Io(message));
    }
    let backup = &fs::canonicalize(backup).map_err(StoreError::io("find", backup))?;
    let state = read_database(backup).map_err(|error| with_earlier_state(backup, error))?;
    let new = NewFolder::begin(folder)?;
    let (from, to) = (generations::blobs_of(backup), folder.join("blobs"));
    let mut lacking = damaged_settings(backup);
    let mut settings = Vec::from(SETTINGS_FILES);
    settings.retain(|name| !lacking.iter().any(|it| it == name));
    let copying = || {
        fs::create_dir_all(&to)?;
        let mut ids = files::blobs_in(&from).unwrap_or_default();
        ids.retain(|&id| files::is_intact(&files::blob_path(&from, id), id));
        files::copy_blobs(&from, &to, ids)?;
        files::copy_present(&settings, backup, folder)?;
        files::copy(&backup.join(DATABASE_FILE), &folder.join(DATABASE_FILE))
    };
    copying().map_err(StoreError::io("restore the backup to", folder))?;
    lacking.extend(damaged_among(&state.stored_files(), &to));
    if !lacking.is_empty() && !accepts_loss {
        return Err(StoreError::IncompleteBackup {
            backup: backup.clone(),
            lacking: first_few(&lacking),
        });
    }
    new.finish()?;
    Ok(lacking)
}

/// The small files that are not as they were written.
fn damaged_settings(backup: &Path) -> Vec<String> {
    let Some(manifest) = Manifest::read(backup) else {
        let unreadable = format!("{MANIFEST}, without which the database cannot be checked");
        return Vec::from_iter(backup.join(MANIFEST).exists().then_some(unreadable));
    };
    let mut hashes = manifest.settings;
    hashes.retain(|name, hash| {
        SETTINGS_FILES.contains(&name.as_str()) && !files::is_intact(&backup.join(name), *hash)
    });
    hashes.into_keys().collect()
}

fn read_database(backup: &Path) -> Result<State, StoreError> {
    let file = backup.join(DATABASE_FILE);
    if Manifest::read(backup).is_some_and(|it| !files::is_intact(&file, it.database)) {
        return Err(StoreError::damaged(
            backup,
            "podium.db is not as it was written",
        ));
    }
    database::check_file(backup)?;
    let reading = database::read_with(snapshot_options(&file), async |db| {
        database::check(db, backup).await?;
        database::load(db).await
    });
    reading.map_err(|it| it.explained(backup))
}

fn with_earlier_state(backup: &Path, error: StoreError) -> StoreError {
    let earlier = states_of(backup).into_iter().filter(|(it, _)| it != backup);
    error.offering(fullest_sound(earlier))
}
