//! The SQLite database: opening it, checking it, migrating it, and loading and saving records.

mod checks;
mod migration;
mod open_files;
mod rows;
mod tables;

use std::path::Path;

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection};

use crate::StoreError;
use crate::folder::DATABASE_FILE;

pub use checks::{check, check_file, check_reports};
pub use migration::CURRENT_FORMAT;
pub use open_files::{OpenFiles, put_back_rescued};
pub use rows::{TABLES, row_of};
pub use tables::{add_audit_entry, add_report, load, put_row, save};

pub fn options(folder: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new().filename(folder.join(DATABASE_FILE))
}

/// Opens the database for writing, checks it unless it `is_new`, and brings it to the current
/// format. Further connections must use the options that this returns.
pub async fn connect(
    folder: &Path,
    is_new: bool,
) -> Result<(SqliteConnection, SqliteConnectOptions), StoreError> {
    let usual = options(folder).create_if_missing(is_new);
    match connect_with(&usual, folder, is_new).await {
        // The log's index is a file that a full disk has no room for. This VFS keeps it in memory,
        // and shuts other processes out instead.
        Err(StoreError::DiskFull) if !is_new => {
            let options = usual.vfs("unix-excl");
            Ok((connect_with(&options, folder, false).await?, options))
        }
        connected => Ok((connected?, usual.create_if_missing(false))),
    }
}

async fn connect_with(
    options: &SqliteConnectOptions,
    folder: &Path,
    is_new: bool,
) -> Result<SqliteConnection, StoreError> {
    let connecting = SqliteConnection::connect_with(options).await;
    let mut connection = connecting.map_err(|it| StoreError::from(it).explained(folder))?;
    match prepare(&mut connection, folder, is_new).await {
        Ok(()) => Ok(connection),
        Err(error) => {
            let _ = connection.close().await;
            Err(error.explained(folder))
        }
    }
}

async fn prepare(db: &mut SqliteConnection, folder: &Path, is_new: bool) -> Result<(), StoreError> {
    let found = match is_new {
        true => 0,
        false => check(db, folder).await?.0,
    };
    // These are not among the options, because a connection that fails in those is closed in the
    // background, and would still hold the log's index when the next one is tried.
    sqlx::raw_sql("PRAGMA synchronous = FULL; PRAGMA journal_mode = WAL")
        .execute(&mut *db)
        .await?;
    migration::migrate(db, found).await
}

/// The state of one commit, while another process may be writing.
pub fn read_state(folder: &Path) -> Result<podium_contest::State, StoreError> {
    let state = read_with(options(folder), async |db| {
        sqlx::query("BEGIN").execute(&mut *db).await?;
        migration::format_of(db, folder).await?;
        load(db).await
    });
    state.map_err(|it| it.explained(folder))
}

/// Writes all that has been committed to a new file.
pub async fn write_snapshot(db: &mut SqliteConnection, file: &Path) -> Result<(), StoreError> {
    let query = sqlx::query("VACUUM INTO ?").bind(file.to_string_lossy().into_owned());
    query.execute(db).await?;
    Ok(())
}

/// Runs `work` on a read-only connection, from code that is not async.
pub fn read_with<T: Send>(
    options: SqliteConnectOptions,
    work: impl AsyncFnOnce(&mut SqliteConnection) -> Result<T, StoreError> + Send,
) -> Result<T, StoreError> {
    let reading = move || {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_time()
            .build();
        let runtime = runtime.map_err(|cause| StoreError::Io(cause.to_string()))?;
        runtime.block_on(async {
            let mut db = SqliteConnection::connect_with(&options.read_only(true)).await?;
            let result = work(&mut db).await;
            let _ = db.close().await;
            result
        })
    };
    // A thread of its own, because the caller's may be inside a runtime.
    std::thread::scope(|scope| scope.spawn(reading).join()).map_err(|_| StoreError::Panicked)?
}
