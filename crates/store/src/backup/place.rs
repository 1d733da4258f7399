//! A folder that holds backups. An event's backup there is `podium-backup-ID`. A copy of the event
//! that lacks some of what that one holds gets `podium-backup-ID-2`, and so on.

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};

use podium_problem_core::BlobId;
use podium_rules::Moment;

use super::files::{self, Verified, blob_path};
use super::write::holdings_in;
use super::{BACKUP_NOTE, BackupSource, Manifest, Occasion, generations};
use crate::folder::{DATABASE_FILE, is_event};
use crate::holdings::Holdings;
use crate::{StoreError, database};

pub(super) const PREFIX: &str = "podium-backup-";

pub struct BackupOutcome {
    /// The folder that was brought up to date.
    pub written: Result<PathBuf, StoreError>,
    /// Another backup there that holds more than the event, and what it holds beyond it.
    pub fuller: Option<(PathBuf, String)>,
}

fn stem(event: &str) -> String {
    format!("{PREFIX}{event:.8}")
}

/// The backups in `place` whose names begin with `start`, by name.
pub(super) fn backups_in(place: &Path, start: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(place).into_iter().flatten().flatten();
    let named = entries.filter(|it| it.file_name().to_string_lossy().starts_with(start));
    let mut all: Vec<PathBuf> = named.map(|it| it.path()).collect();
    all.retain(|it| it.join(BACKUP_NOTE).is_file());
    all.sort();
    all
}

impl BackupSource {
    /// Backs up to a folder in `place`, never over a backup that holds more.
    pub fn write_in(
        &self,
        place: &Path,
        occasion: Occasion,
        verified: &mut Verified,
    ) -> BackupOutcome {
        let mut fuller = None;
        let written = self.choose_in(place, &mut fuller).and_then(|target| {
            self.write(&target, occasion, verified)?;
            Ok(target)
        });
        BackupOutcome { written, fuller }
    }

    fn choose_in(
        &self,
        place: &Path,
        fuller: &mut Option<(PathBuf, String)>,
    ) -> Result<PathBuf, StoreError> {
        let own = database::read_with(self.options.clone(), async |db| Holdings::read(db).await)?;
        let (stem, mut continued) = (stem(&self.event), Vec::new());
        for backup in backups_in(place, &stem) {
            let holdings = holdings_in(&backup).unwrap_or_default();
            if self.continues(&holdings)? {
                continued.push((holdings.counts.total(), backup));
            } else if let Some(more) = holdings.counts.beyond(&own.counts) {
                fuller.get_or_insert((backup, more));
            }
        }
        let fullest = continued
            .into_iter()
            .min_by_key(|(total, _)| Reverse(*total));
        let others = (2..).map(|number| format!("{stem}-{number}"));
        let mut folders = [stem.clone()]
            .into_iter()
            .chain(others)
            .map(|it| place.join(it));
        let is_free =
            |it: &PathBuf| !fs::read_dir(it).is_ok_and(|mut files| files.next().is_some());
        Ok(fullest
            .map(|(_, it)| it)
            .or_else(|| folders.find(is_free))
            .unwrap_or_default())
    }
}

/// A backup in `places` that holds more than the event in `folder`, and what it holds beyond it.
pub fn fuller_backup(places: &[PathBuf], event: &str, folder: &Path) -> Option<(PathBuf, String)> {
    // The backups are read first, because a host may be adding to both.
    let backups = places.iter().flat_map(|it| backups_in(it, &stem(event)));
    let backups = Vec::from_iter(backups.filter_map(|it| Some((holdings_in(&it)?, it))));
    let own = database::read_with(database::options(folder), async |db| {
        Holdings::read(db).await
    })
    .ok()?;
    let mut backups = backups.into_iter();
    backups.find_map(|(held, backup)| Some((backup, held.counts.beyond(&own.counts)?)))
}

/// Where the event's backups in `places` would hold a blob. The files have not been checked.
pub fn blob_copies(places: &[PathBuf], event: &str, id: BlobId) -> Vec<PathBuf> {
    let backups = places.iter().flat_map(|it| backups_in(it, &stem(event)));
    let copies = backups.map(|it| blob_path(&it.join("blobs"), id));
    copies.filter(|it| it.is_file()).collect()
}

/// The fullest backup in `places` whose database is whole, and when it was made. It is of the event
/// with this id or, if that is not known, of the event that was in `folder`.
pub fn newest_backup(
    places: &[PathBuf],
    event: Option<&str>,
    folder: &Path,
) -> Option<(PathBuf, Moment)> {
    let source = fs::canonicalize(folder).ok()?;
    let backups = places.iter().flat_map(|it| backups_in(it, PREFIX));
    let is_own = |it: &Manifest| event.map_or(source == Path::new(&it.source), |id| it.event == id);
    fullest_sound(
        backups
            .flat_map(|it| states_of(&it))
            .filter(|(_, it)| is_own(it)),
    )
}

/// A backup's newest state, and its earlier ones.
pub(super) fn states_of(backup: &Path) -> Vec<(PathBuf, Manifest)> {
    let newest = Manifest::read(backup).map(|it| (backup.to_owned(), it));
    newest
        .into_iter()
        .chain(generations::list(backup))
        .collect()
}

pub(super) fn fullest_sound(
    states: impl IntoIterator<Item = (PathBuf, Manifest)>,
) -> Option<(PathBuf, Moment)> {
    let mut states = Vec::from_iter(states);
    states.sort_by_key(|(_, it)| Reverse((it.holdings.counts.total(), it.made)));
    let is_sound = |(folder, it): &(PathBuf, Manifest)| {
        is_event(folder) && files::is_intact(&folder.join(DATABASE_FILE), it.database)
    };
    states
        .into_iter()
        .find(is_sound)
        .map(|(folder, it)| (folder, it.made))
}
