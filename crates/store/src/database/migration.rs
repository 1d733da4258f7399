//! Brings an event's database to the current format, in one transaction.

use std::collections::BTreeMap;
use std::path::Path;

use podium_contest::upgrade_from_format_1;
use sqlx::{AssertSqlSafe, SqliteConnection};

use super::tables;
use crate::StoreError;
use crate::clock::{self, EventClock};
use crate::writes::Writes;

/// An event's format version is the number of these migrations that have been applied to it.
const MIGRATIONS: [&str; 3] = [
    include_str!("../../migrations/1.sql"),
    include_str!("../../migrations/2.sql"),
    include_str!("../../migrations/3.sql"),
];

pub const CURRENT_FORMAT: usize = MIGRATIONS.len();

/// The event's format version. Fails if the format is newer than this Podium knows.
pub async fn format_of(db: &mut SqliteConnection, folder: &Path) -> Result<usize, StoreError> {
    let found: u32 = sqlx::query_scalar("PRAGMA user_version")
        .fetch_one(db)
        .await?;
    let (found, known) = (found as usize, MIGRATIONS.len());
    if found > known {
        let folder = folder.to_owned();
        return Err(StoreError::Newer {
            folder,
            found,
            known,
        });
    }
    Ok(found)
}

/// If this fails, closing the connection leaves the database as it was.
pub async fn migrate(db: &mut SqliteConnection, found: usize) -> Result<(), StoreError> {
    if found == MIGRATIONS.len() {
        return Ok(());
    }
    let (steps, current) = (MIGRATIONS[found..].concat(), MIGRATIONS.len());
    let script = format!("BEGIN IMMEDIATE; {steps} PRAGMA user_version = {current};");
    sqlx::raw_sql(AssertSqlSafe(script))
        .execute(&mut *db)
        .await?;
    if found == 1 {
        complete_format_1(db).await?;
    }
    sqlx::query("COMMIT").execute(db).await?;
    Ok(())
}

async fn complete_format_1(db: &mut SqliteConnection) -> Result<(), StoreError> {
    let query = "SELECT body ->> 'number', body ->> 'judgement' FROM submissions \
                 WHERE body ->> 'judgement' IS NOT NULL";
    let standing: Vec<(u64, u64)> = sqlx::query_as(query).fetch_all(&mut *db).await?;
    let mut state = tables::load(db).await?;
    let now = EventClock::Host(clock::anchor_for(&state)).now();
    let upgrade = upgrade_from_format_1(&mut state, &BTreeMap::from_iter(standing), now);
    tables::insert(db, &Writes::of(upgrade.changes)).await?;
    for (original, copy) in upgrade.copies {
        sqlx::query("INSERT INTO reports SELECT ?, body FROM reports WHERE judgement = ?")
            .bind(copy.cast_signed())
            .bind(original.cast_signed())
            .execute(&mut *db)
            .await?;
    }
    Ok(())
}
