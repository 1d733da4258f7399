//! Examines an event's folder without changing it. The event may be open in another process.

use std::io::Read;
use std::path::Path;

use crate::backup::files::damaged_among;
use crate::folder::DATABASE_FILE;
use crate::holdings::Witnessed;
use crate::{StoreError, database};

/// An event whose database is sound.
pub struct Inspection {
    pub event: String,
    pub submissions: usize,
    pub files: usize,
    /// What each missing or damaged file is.
    pub damaged_files: Vec<String>,
}

/// Reads the whole database, and hashes every file that it refers to.
pub fn inspect(folder: &Path) -> Result<Inspection, StoreError> {
    database::check_file(folder)?;
    let state = database::read_with(database::options(folder), async |db| {
        database::check(db, folder).await?;
        database::check_reports(db).await?;
        database::load(db).await
    });
    let state = state.map_err(|it| it.explained(folder))?;
    let files = state.stored_files();
    Ok(Inspection {
        event: state.event.id.clone(),
        submissions: state.submissions.len(),
        files: files.len(),
        damaged_files: damaged_among(&files, &folder.join("blobs")),
    })
}

/// The event's id, as far as it can be told without the database.
pub fn witnessed_id(folder: &Path) -> Option<String> {
    Witnessed::read(folder).map(|it| it.event)
}

/// How many submissions the event has, as far as it can be told without the database.
pub fn witnessed_submissions(folder: &Path) -> Option<u64> {
    Witnessed::read(folder).map(|it| it.counts.submissions())
}

/// Whether opening the event would migrate it.
pub fn needs_migration(folder: &Path) -> bool {
    // The file's header has the format, unless a newer one is in the log. Only SQLite reads that.
    let mut header = [0; 64];
    let file = std::fs::File::open(folder.join(DATABASE_FILE));
    let is_old = |format: usize| format < database::CURRENT_FORMAT;
    file.and_then(|mut it| it.read_exact(&mut header)).is_ok()
        && is_old(u32::from_be_bytes([header[60], header[61], header[62], header[63]]) as usize)
        && database::read_with(database::options(folder), async |db| {
            database::check(db, folder).await
        })
        .is_ok_and(|(format, _)| is_old(format))
}
