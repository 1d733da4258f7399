//! Loads the state from the tables, and saves writes to them.

use futures_util::TryStreamExt;
use podium_contest::State;
use sqlx::{AssertSqlSafe, SqliteConnection};

use super::rows::{TABLES, TableRow, row_of};
use crate::StoreError;
use crate::writes::Writes;

/// A database in an older format lacks some of the tables.
pub async fn load(connection: &mut SqliteConnection) -> Result<State, StoreError> {
    let mut state = State::default();
    let names = sqlx::query_scalar("SELECT name FROM sqlite_schema");
    let present: Vec<String> = names.fetch_all(&mut *connection).await?;
    for (table, parse) in TABLES {
        if !present.iter().any(|it| it == table) {
            continue;
        }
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
    insert(db, writes).await?;
    sqlx::query("COMMIT").execute(db).await?;
    Ok(())
}

/// The caller must have begun a transaction.
pub async fn insert(db: &mut SqliteConnection, writes: &Writes) -> Result<(), StoreError> {
    for change in &writes.changes {
        let TableRow { table, key, body } = row_of(change)?;
        put_row(db, table, &key, body.as_deref()).await?;
    }
    for (judgement, report) in &writes.reports {
        add_report(db, *judgement, report.bytes()).await?;
    }
    for entry in &writes.audit {
        add_audit_entry(db, &serde_json::to_string(entry)?).await?;
    }
    Ok(())
}

pub async fn add_report(
    db: &mut SqliteConnection,
    judgement: u64,
    packed: &[u8],
) -> Result<(), StoreError> {
    let query = sqlx::query("INSERT INTO reports VALUES (?, ?)").bind(judgement.cast_signed());
    Ok(query.bind(packed).execute(db).await.map(drop)?)
}

pub async fn add_audit_entry(db: &mut SqliteConnection, body: &str) -> Result<(), StoreError> {
    let query = sqlx::query("INSERT INTO audit (body) VALUES (?)").bind(body);
    Ok(query.execute(db).await.map(drop)?)
}

/// Writes a row, or deletes it if it has no body. `table` must be one of [`TABLES`].
pub async fn put_row(
    db: &mut SqliteConnection,
    table: &'static str,
    key: &str,
    body: Option<&str>,
) -> Result<(), StoreError> {
    let query = match body {
        Some(body) => sqlx::query(AssertSqlSafe(format!(
            "INSERT INTO {table} VALUES (?1, ?2) ON CONFLICT (key) DO UPDATE SET body = ?2"
        )))
        .bind(key)
        .bind(body),
        None => sqlx::query(AssertSqlSafe(format!("DELETE FROM {table} WHERE key = ?"))).bind(key),
    };
    query.execute(db).await?;
    Ok(())
}
