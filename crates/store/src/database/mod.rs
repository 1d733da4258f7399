//! The SQLite database: opening it, migrating it, and loading and saving records.

mod migration;
mod rows;
mod tables;

use std::path::Path;

use sqlx::sqlite::{SqliteConnectOptions, SqliteSynchronous};
use sqlx::{Connection, SqliteConnection};

use crate::StoreError;
use crate::folder::DATABASE_FILE;

pub use tables::{load, save};

pub fn options(folder: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new()
        .filename(folder.join(DATABASE_FILE))
        .synchronous(SqliteSynchronous::Full)
}

/// Opens the database for writing, and brings it to the current format.
pub async fn connect(folder: &Path) -> Result<SqliteConnection, StoreError> {
    let options = options(folder).create_if_missing(true);
    let mut connection = SqliteConnection::connect_with(&options).await?;
    match prepare(&mut connection, folder).await {
        Ok(()) => Ok(connection),
        Err(error) => {
            let _ = connection.close().await;
            Err(error)
        }
    }
}

async fn prepare(db: &mut SqliteConnection, folder: &Path) -> Result<(), StoreError> {
    let found = migration::format_of(db, folder).await?;
    sqlx::query("PRAGMA journal_mode = WAL")
        .execute(&mut *db)
        .await?;
    migration::migrate(db, found).await
}
