//! Where an event's backups are, and what to say of an event that is damaged.

use std::path::{Path, PathBuf};

use directories::BaseDirs;
use podium_rules::Moment;
use podium_runner::doctor::{DoctorCheck, DoctorReport, DoctorStatus};
use podium_store::{
    BackupSource, Occasion, StoreError, Verified, blocking, first_few, fuller_backup, inspect,
    newest_backup, witnessed_id,
};

use crate::Config;

/// Where backups go until the organizer chooses a folder, and while that folder fails.
pub fn default_backup_place() -> Option<PathBuf> {
    Some(BaseDirs::new()?.data_dir().join("podium/backups"))
}

impl Config {
    /// The folders that may hold the event's backups, the chosen one first.
    pub fn backup_places(&self) -> Vec<PathBuf> {
        self.backup_folder
            .clone()
            .into_iter()
            .chain(default_backup_place())
            .collect()
    }
}

fn places_for(folder: &Path) -> Vec<PathBuf> {
    Config::load(folder).unwrap_or_default().backup_places()
}

fn newest_backup_of(folder: &Path, event: Option<String>) -> Option<(PathBuf, Moment)> {
    newest_backup(
        &places_for(folder),
        event.or_else(|| witnessed_id(folder)).as_deref(),
        folder,
    )
}

/// Adds the newest backup to the error of a damaged event.
pub fn with_newest_backup(folder: &Path, error: StoreError) -> StoreError {
    match error.is_damage() {
        true => error.offering(newest_backup_of(folder, None)),
        false => error,
    }
}

/// A migration is one transaction, so a failure here is only logged: it must not keep the jury out.
pub(crate) async fn back_up_before_migration(folder: &Path) -> Result<(), StoreError> {
    let (source, places) = (
        BackupSource::of_closed_event(folder).await?,
        places_for(folder),
    );
    let backing_up = blocking(move || {
        let _ = default_backup_place().map(std::fs::create_dir_all);
        for place in places.iter().filter(|it| it.is_dir()) {
            match source
                .write_in(place, Occasion::BeforeMigration, &mut Verified::default())
                .written
            {
                Ok(_) => break,
                Err(error) => tracing::warn!("Before the event's migration: {error}"),
            }
        }
        Ok(())
    });
    Ok(backing_up.await?)
}

/// Adds the checks of an event's database and files to the report of its machine.
pub fn examine_event(folder: &Path, report: &mut DoctorReport) {
    let mut add = |id: &str, title: &str, status, detail, fix| {
        report.status = report.status.max(status);
        report.checks.push(DoctorCheck {
            id: format!("event.{id}"),
            title: title.to_owned(),
            status,
            detail,
            fix,
        });
    };
    let restore = |event| {
        newest_backup_of(folder, event).map(|(backup, made)| {
            format!(
                "Restore the backup from {made}: open it in the app, or run podium restore {} NEW_FOLDER",
                backup.display()
            )
        })
    };
    let database = "The event's database";
    let event = match inspect(folder) {
        Ok(event) => event,
        Err(error @ StoreError::NotAnEvent(_)) => {
            let fix = "Name an event's folder to have it checked too.".to_owned();
            return add(
                "database",
                database,
                DoctorStatus::Warning,
                error.to_string(),
                Some(fix),
            );
        }
        Err(error) => {
            let fix = restore(None)
                .unwrap_or_else(|| "Restore a backup, or use a copy of the folder.".to_owned());
            return add(
                "database",
                database,
                DoctorStatus::Failure,
                error.to_string(),
                Some(fix),
            );
        }
    };
    let mut detail = format!("It is whole. Submissions: {}.", event.submissions);
    match fuller_backup(&places_for(folder), &event.event, folder) {
        None => add("database", database, DoctorStatus::Ok, detail, None),
        Some((backup, more)) => {
            let backup = backup.display();
            detail += &format!(" It may be an old copy: the backup {backup} holds more: {more}.");
            add(
                "database",
                database,
                DoctorStatus::Warning,
                detail,
                restore(Some(event.event.clone())),
            );
        }
    }
    let title = "The event's files";
    if event.damaged_files.is_empty() {
        let detail = format!("All {} match their hashes.", event.files);
        return add("files", title, DoctorStatus::Ok, detail, None);
    }
    let detail = format!("Missing or damaged: {}.", first_few(&event.damaged_files));
    let again = "Import the problem's package again, or have the same file sent again.";
    let fix = restore(Some(event.event)).map_or(again.to_owned(), |it| format!("{again} Or: {it}"));
    add("files", title, DoctorStatus::Failure, detail, Some(fix));
}
