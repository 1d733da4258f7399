//! A standby's end of a live copy. It stores what a [`crate::Follower`] gives, and decides nothing.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use podium_problem_core::BlobStore;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Connection, SqliteConnection};

use crate::clock::ClockReading;
use crate::database::{self, TABLES};
use crate::folder::{DATABASE_FILE, lock_folder};
use crate::follower::Commit;
use crate::{Store, StoreError};

/// Marks a folder as a standby's copy, until the standby takes over.
pub const STANDBY_FILE: &str = "standby.json";
const COUNT_RECORDS: &str = "SELECT (SELECT count(*) FROM submissions) \
    + (SELECT count(*) FROM judgements) + (SELECT count(*) FROM clarifications) \
    + (SELECT count(*) FROM printouts) + (SELECT count(*) FROM audit)";

pub fn is_standby_copy(folder: &Path) -> bool {
    folder.join(STANDBY_FILE).is_file()
}

/// An event's folder that is locked, and changes only as its host says.
pub struct Replica {
    folder: PathBuf,
    blobs: BlobStore,
    /// `None` until the folder has a sound database.
    connection: Option<SqliteConnection>,
    _lock: File,
}

impl Store {
    /// Counts the records that are never removed. Of two copies of one history, the later has at
    /// least as many.
    pub async fn count_records(&self) -> Result<u64, StoreError> {
        let count = sqlx::query_scalar(COUNT_RECORDS).fetch_one(self.readers());
        Ok(count.await?)
    }
}

impl Replica {
    /// The folder must exist.
    pub async fn open(folder: &Path) -> Result<Self, StoreError> {
        let lock = lock_folder(folder).await?;
        let blobs = BlobStore::open(folder.join("blobs"))?;
        blobs.sweep()?;
        Ok(Self {
            folder: folder.to_owned(),
            blobs,
            connection: connect(database::options(folder)).await.ok(),
            _lock: lock,
        })
    }

    pub fn blobs(&self) -> &BlobStore {
        &self.blobs
    }

    pub fn has_database(&self) -> bool {
        self.connection.is_some()
    }

    /// As [`Store::count_records`].
    pub async fn count_records(&mut self) -> Result<u64, StoreError> {
        match &mut self.connection {
            Some(connection) => count_records(connection).await,
            None => Ok(0),
        }
    }

    /// The number of the audit log's last entry.
    pub async fn last_audit_entry(&mut self) -> Result<u64, StoreError> {
        let query = sqlx::query_scalar("SELECT coalesce(max(number), 0) FROM audit");
        Ok(query.fetch_one(self.connection()?).await?)
    }

    /// Replaces the database with a snapshot. The old database stays in use until the new one is
    /// whole and checked, and is kept under another name if it holds more.
    pub async fn replace(
        &mut self,
        mut snapshot: impl Read + Send + 'static,
    ) -> Result<(), StoreError> {
        let (path, part) = (self.path(""), self.path(".part"));
        self.remove(&[".part-wal", ".part-shm", ".part-journal"]);
        let target = part.clone();
        let writing = tokio::task::spawn_blocking(move || {
            let mut file = File::create(target)?;
            io::copy(&mut snapshot, &mut file)?;
            file.sync_all()
        });
        let written = writing.await.map_err(io::Error::other).flatten();
        written.map_err(StoreError::io("write", &part))?;
        let mut new = connect(database::options(&self.folder).filename(&part)).await?;
        let count = count_records(&mut new).await?;
        new.close().await?;

        let old_count = self.count_records().await?;
        if let Some(old) = self.connection.take() {
            old.close().await?;
        }
        if old_count > count {
            let kept = self.path(&format!(".{old_count}-records"));
            fs::copy(&path, &kept).map_err(StoreError::io("write", &kept))?;
        }
        self.remove(&["-wal", "-shm"]);
        let renamed = fs::rename(&part, &path).and_then(|()| File::open(&self.folder)?.sync_all());
        renamed.map_err(StoreError::io("write", &path))?;
        self.connection = Some(connect(database::options(&self.folder)).await?);
        Ok(())
    }

    /// Returns once all of the commits are on the disk. If this fails, none is.
    pub async fn apply(&mut self, commits: Vec<Commit>) -> Result<(), StoreError> {
        let mut transaction = self.connection()?.begin().await?;
        for commit in commits {
            insert(&mut transaction, commit).await?;
        }
        Ok(transaction.commit().await?)
    }

    /// Makes the event's clock go on from the host's, whatever this machine's clocks say.
    pub async fn set_clock(&mut self, reading: &ClockReading) -> Result<(), StoreError> {
        sqlx::query("UPDATE event SET body = json_set(body, '$.anchor', json(?))")
            .bind(serde_json::to_string(&reading.anchor())?)
            .execute(self.connection()?)
            .await?;
        Ok(())
    }

    pub async fn close(self) {
        if let Some(connection) = self.connection {
            let _ = connection.close().await;
        }
    }

    fn connection(&mut self) -> Result<&mut SqliteConnection, StoreError> {
        let missing = || StoreError::NotAnEvent(self.folder.clone());
        self.connection.as_mut().ok_or_else(missing)
    }

    fn path(&self, suffix: &str) -> PathBuf {
        self.folder.join(format!("{DATABASE_FILE}{suffix}"))
    }

    fn remove(&self, suffixes: &[&str]) {
        for suffix in suffixes {
            let _ = fs::remove_file(self.path(suffix));
        }
    }
}

/// Fails unless the file is a sound database of an event.
async fn connect(options: SqliteConnectOptions) -> Result<SqliteConnection, StoreError> {
    let mut connection = SqliteConnection::connect_with(&options).await?;
    let check = sqlx::query_scalar("PRAGMA quick_check(1)").fetch_one(&mut connection);
    let finding: String = check.await?;
    if finding != "ok" {
        return Err(StoreError::Database(finding));
    }
    count_records(&mut connection).await?;
    let switch = sqlx::query("PRAGMA journal_mode = WAL").execute(&mut connection);
    switch.await?;
    Ok(connection)
}

async fn count_records(connection: &mut SqliteConnection) -> Result<u64, StoreError> {
    let count = sqlx::query_scalar(COUNT_RECORDS).fetch_one(connection);
    Ok(count.await?)
}

async fn insert(db: &mut SqliteConnection, commit: Commit) -> Result<(), StoreError> {
    for (table, key, body) in commit.rows {
        let Some(table) = TABLES.iter().map(|it| it.0).find(|it| *it == table) else {
            return Err(StoreError::Database(format!("no table {table:.40}")));
        };
        database::put_row(db, table, &key, body.as_deref()).await?;
    }
    for (judgement, report) in commit.reports {
        let report = STANDARD.decode(report);
        let report = report.map_err(|error| StoreError::Database(error.to_string()))?;
        database::add_report(db, judgement, &report).await?;
    }
    for entry in commit.audit {
        database::add_audit_entry(db, &entry).await?;
    }
    Ok(())
}
