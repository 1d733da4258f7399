//! The SQL: opening, migrating, loading and saving.

use std::path::Path;

use futures_util::TryStreamExt;
use sqlx::sqlite::{SqliteConnectOptions, SqliteSynchronous};
use sqlx::{AssertSqlSafe, Connection, SqliteConnection};

use crate::change::{Row, TABLES};
use crate::write::Writes;
use crate::{State, StoreError};

pub const FILE: &str = "podium.db";

/// An event's format version is the number of these that it has been through.
const MIGRATIONS: [&str; 1] = [include_str!("../migrations/1.sql")];

pub fn options(folder: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new()
        .filename(folder.join(FILE))
        .synchronous(SqliteSynchronous::Full)
}

/// Opens the database for writing, and brings it to the current format.
pub async fn connect(folder: &Path) -> Result<SqliteConnection, StoreError> {
    let options = options(folder).create_if_missing(true);
    let mut connection = SqliteConnection::connect_with(&options).await?;
    let found: u32 = sqlx::query_scalar("PRAGMA user_version")
        .fetch_one(&mut connection)
        .await?;
    let (found, known) = (found as usize, MIGRATIONS.len());
    if found > known {
        connection.close().await?;
        let folder = folder.to_owned();
        return Err(StoreError::Newer {
            folder,
            found,
            known,
        });
    }
    sqlx::query("PRAGMA journal_mode = WAL")
        .execute(&mut connection)
        .await?;
    for (done, migration) in MIGRATIONS.iter().enumerate().skip(found) {
        let next = done + 1;
        let script = format!("BEGIN; {migration} PRAGMA user_version = {next}; COMMIT;");
        sqlx::raw_sql(AssertSqlSafe(script))
            .execute(&mut connection)
            .await?;
    }
    Ok(connection)
}

pub async fn load(connection: &mut SqliteConnection) -> Result<State, StoreError> {
    let mut state = State::default();
    for (table, parse) in TABLES {
        let query = AssertSqlSafe(format!("SELECT body FROM {table} ORDER BY rowid"));
        let mut rows = sqlx::query_scalar::<_, String>(query).fetch(&mut *connection);
        while let Some(body) = rows.try_next().await? {
            state.apply(&parse(&body)?);
        }
    }
    Ok(state)
}

/// Commits all of `writes`, or none.
pub async fn save(connection: &mut SqliteConnection, writes: &Writes) -> Result<(), StoreError> {
    let saved = insert_and_commit(connection, writes).await;
    if saved.is_err() {
        // After some failures SQLite has rolled back already, and then this fails harmlessly.
        let _ = sqlx::query("ROLLBACK").execute(connection).await;
    }
    saved
}

async fn insert_and_commit(db: &mut SqliteConnection, writes: &Writes) -> Result<(), StoreError> {
    sqlx::query("BEGIN IMMEDIATE").execute(&mut *db).await?;
    for change in &writes.changes {
        let Row { table, key, body } = change.row()?;
        let query = match body {
            Some(body) => sqlx::query(AssertSqlSafe(format!(
                "INSERT INTO {table} VALUES (?1, ?2) ON CONFLICT (key) DO UPDATE SET body = ?2"
            )))
            .bind(key)
            .bind(body),
            None => {
                sqlx::query(AssertSqlSafe(format!("DELETE FROM {table} WHERE key = ?"))).bind(key)
            }
        };
        query.execute(&mut *db).await?;
    }
    for (judgement, report) in &writes.reports {
        sqlx::query("INSERT INTO reports VALUES (?, ?)")
            .bind(judgement.cast_signed())
            .bind(report.bytes())
            .execute(&mut *db)
            .await?;
    }
    for entry in &writes.audit {
        sqlx::query("INSERT INTO audit (body) VALUES (?)")
            .bind(serde_json::to_string(entry)?)
            .execute(&mut *db)
            .await?;
    }
    sqlx::query("COMMIT").execute(db).await?;
    Ok(())
}
