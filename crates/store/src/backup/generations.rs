//! The older states that a backup keeps under `earlier/`.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use podium_rules::{Moment, Span};

use super::{BACKUP_NOTE, EARLIER, MANIFEST, Manifest, Occasion, SETTINGS_FILES, files};
use crate::folder::{DATABASE_FILE, is_event};

const NEWEST_KEPT: usize = 3;
/// Of each occasion but the routine one.
const KEPT_PER_OCCASION: usize = 5;
/// One state is also kept for each doubling of age from this on.
const SHORTEST_AGE: Span = Span::minutes(5);

/// Moves the backup's database under `earlier/`, with copies of the small files.
pub fn set_aside(backup: &Path, manifest: Option<&Manifest>) -> io::Result<()> {
    if !is_event(backup) {
        return Ok(());
    }
    let stem = manifest.map_or_else(|| "undated".to_owned(), name_of);
    let names = (1..).map(|count| match count {
        1 => stem.clone(),
        _ => format!("{stem}-{count}"),
    });
    let mut folders = names.map(|name| backup.join(EARLIER).join(name));
    let folder = folders.find(|it| !is_event(it)).unwrap_or_default();
    fs::create_dir_all(&folder)?;
    files::copy_present(&SETTINGS_FILES, backup, &folder)?;
    files::copy_present(&[MANIFEST, BACKUP_NOTE], backup, &folder)?;
    files::rename(&backup.join(DATABASE_FILE), &folder.join(DATABASE_FILE))
}

/// Such as `2026-03-14-093000Z-before-rejudge`. A stick's file system allows no colons.
fn name_of(manifest: &Manifest) -> String {
    let time = format!("{:.19}Z", manifest.made.to_string());
    let time = time.replace(':', "").replace('T', "-");
    match serde_json::to_value(manifest.occasion) {
        Ok(serde_json::Value::String(why)) if manifest.occasion != Occasion::Routine => {
            format!("{time}-{why}")
        }
        _ => time,
    }
}

/// The earlier states that have a manifest, newest first.
pub fn list(backup: &Path) -> Vec<(PathBuf, Manifest)> {
    let folders = fs::read_dir(backup.join(EARLIER))
        .into_iter()
        .flatten()
        .flatten();
    let mut all: Vec<_> = folders
        .filter_map(|it| Some((it.path(), Manifest::read(&it.path())?)))
        .collect();
    all.sort_by_key(|(_, it)| Reverse((it.holdings.counts.total(), it.made)));
    all
}

/// The folder with the blobs of a backup, or of one of its earlier states.
pub fn blobs_of(backup: &Path) -> PathBuf {
    let parent = backup.parent().filter(|it| it.ends_with(EARLIER));
    parent
        .and_then(Path::parent)
        .unwrap_or(backup)
        .join("blobs")
}

pub fn thin_out(backup: &Path, now: Moment) {
    let all = list(backup);
    let states: Vec<_> = all
        .iter()
        .map(|(_, it)| (now - it.made, it.occasion))
        .collect();
    for ((folder, _), is_kept) in all.iter().zip(kept(&states)) {
        if !is_kept && let Err(error) = fs::remove_dir_all(folder) {
            tracing::warn!(%error, folder = %folder.display(), "an old backup was not removed");
        }
    }
}

/// Which of these states, each with its age and the newest first, are kept.
fn kept(states: &[(Span, Occasion)]) -> Vec<bool> {
    let mut bands = HashSet::new();
    let oldest_first = states
        .iter()
        .enumerate()
        .rev()
        .map(|(index, &(age, occasion))| {
            let is_oldest_in_band = bands.insert((age.0 / SHORTEST_AGE.0).checked_ilog2());
            let newer_alike = states[..index].iter().filter(|it| it.1 == occasion).count();
            is_oldest_in_band
                || index < NEWEST_KEPT
                || (occasion != Occasion::Routine && newer_alike < KEPT_PER_OCCASION)
        });
    let mut kept: Vec<bool> = oldest_first.collect();
    kept.reverse();
    kept
}

#[cfg(test)]
mod tests {
    use super::{Occasion, Span, kept};

    #[test]
    fn a_day_of_backups_leaves_a_few_of_every_age_and_each_occasion() {
        let mut states: Vec<(i64, Occasion)> = Vec::new();
        for minute in (0..1440).step_by(2) {
            let occasion = if minute == 700 {
                Occasion::BeforeRejudge
            } else {
                Occasion::Routine
            };
            states.insert(0, (minute, occasion));
            let aged = states
                .iter()
                .map(|&(made, why)| (Span::minutes(minute - made), why));
            let mut is_kept = kept(&Vec::from_iter(aged)).into_iter();
            states.retain(|_| is_kept.next().unwrap());
        }
        let ages: Vec<i64> = states.iter().map(|(made, _)| 1438 - made).collect();
        assert!(ages.len() <= 14, "{ages:?}");
        assert!(states.contains(&(700, Occasion::BeforeRejudge)));
        for range in [0..5, 5..20, 20..80, 80..320, 320..1440] {
            assert!(
                ages.iter().any(|age| range.contains(age)),
                "{range:?} {ages:?}"
            );
        }
    }
}
