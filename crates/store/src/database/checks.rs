//! Finds a database that is emptied, cut, corrupt or rolled back.

use std::fs;
use std::path::Path;

use futures_util::TryStreamExt;
use serde::de::IgnoredAny;
use sqlx::SqliteConnection;

use super::migration;
use crate::StoreError;
use crate::folder::DATABASE_FILE;
use crate::holdings::{Holdings, Witnessed};
use crate::report::unpack;

/// Call this before connecting: SQLite takes an empty file for a new database, and deletes its log.
pub fn check_file(folder: &Path) -> Result<(), StoreError> {
    match fs::metadata(folder.join(DATABASE_FILE)).map(|it| it.len()) {
        Ok(0) => Err(StoreError::damaged(folder, "podium.db is empty")),
        Ok(_) => Ok(()),
        Err(_) if Witnessed::read(folder).is_some() => {
            Err(StoreError::damaged(folder, "podium.db is missing"))
        }
        Err(_) => Err(StoreError::NotAnEvent(folder.to_owned())),
    }
}

/// Checks the pages, and that the database holds all that it is known to have held. Returns its
/// format and its holdings.
pub async fn check(
    db: &mut SqliteConnection,
    folder: &Path,
) -> Result<(usize, Holdings), StoreError> {
    // The witness is read first, because a host may be adding to both.
    let witnessed = Witnessed::read(folder);
    let format = migration::format_of(db, folder).await?;
    if format == 0 {
        let cause = "podium.db holds no event, as when podium.db-wal has been deleted";
        return Err(StoreError::damaged(folder, cause));
    }
    let finding: String = sqlx::query_scalar("PRAGMA quick_check(1)")
        .fetch_one(&mut *db)
        .await?;
    if finding != "ok" {
        let detail = finding.lines().last().unwrap_or_default();
        return Err(StoreError::Corrupt(detail.to_owned()));
    }
    let holdings = Holdings::read(db).await?;
    match witnessed.and_then(|it| it.counts.beyond(&holdings.counts)) {
        Some(lost) => Err(StoreError::RolledBack {
            folder: folder.to_owned(),
            lost,
        }),
        None => Ok((format, holdings)),
    }
}

/// Reads every report, which opening an event does not.
pub async fn check_reports(db: &mut SqliteConnection) -> Result<(), StoreError> {
    let query = sqlx::query_as::<_, (u64, Vec<u8>)>("SELECT judgement, body FROM reports");
    let mut reports = query.fetch(db);
    while let Some((judgement, body)) = reports.try_next().await? {
        let unreadable = |_| StoreError::Corrupt(format!("the report of judgement {judgement}"));
        unpack::<IgnoredAny>(&body).map_err(unreadable)?;
    }
    Ok(())
}
