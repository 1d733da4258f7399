//! How much a database holds. These records are only ever added, so their counts show what a
//! rolled-back database has lost, and whether one copy of an event continues another.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::fs::FileExt;
use std::path::Path;

use parking_lot::Mutex;
use podium_contest::Change;
use serde::{Deserialize, Serialize};
use sqlx::{AssertSqlSafe, SqliteConnection};

use crate::StoreError;
use crate::writes::Writes;

pub const WITNESS_FILE: &str = "holdings.json";
/// The witness is padded to this length, so that each write replaces all of the last.
const WITNESS_BYTES: usize = 400;

/// Each table, the word for one of its rows, and a field that never changes and tells rows apart.
const TABLES: [(&str, &str, &str); 6] = [
    ("submissions", "submission", "id"),
    ("judgements", "judgement", "started"),
    ("clarifications", "clarification", "at"),
    ("printouts", "printout", "at"),
    ("versions", "problem version", "created"),
    ("audit", "jury action", "at"),
];

/// The number of each table's last row.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts(BTreeMap<String, u64>);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Holdings {
    pub counts: Counts,
    /// What tells each table's last row from another row with its number.
    marks: BTreeMap<String, Option<String>>,
}

impl Counts {
    fn of(&self, table: &str) -> u64 {
        self.0.get(table).copied().unwrap_or(0)
    }

    pub fn submissions(&self) -> u64 {
        self.of("submissions")
    }

    /// What these counts have beyond `other`, such as "3 submissions, 1 judgement".
    pub fn beyond(&self, other: &Self) -> Option<String> {
        let extra = TABLES.iter().filter_map(|(table, word, _)| {
            match self.of(table).saturating_sub(other.of(table)) {
                0 => None,
                1 => Some(format!("1 {word}")),
                count => Some(format!("{count} {word}s")),
            }
        });
        Some(Vec::from_iter(extra).join(", ")).filter(|it| !it.is_empty())
    }

    pub fn total(&self) -> u64 {
        self.0.values().sum()
    }
}

impl Holdings {
    pub async fn read(db: &mut SqliteConnection) -> Result<Self, StoreError> {
        let mut holdings = Self::default();
        for (table, _, field) in TABLES {
            let key = if table == "audit" { "number" } else { "key" };
            let query = format!("SELECT coalesce(max(CAST({key} AS INTEGER)), 0) FROM {table}");
            let last: u64 = sqlx::query_scalar(AssertSqlSafe(query))
                .fetch_one(&mut *db)
                .await?;
            holdings.counts.0.insert(table.into(), last);
            holdings
                .marks
                .insert(table.into(), mark(db, table, field, last).await?);
        }
        Ok(holdings)
    }

    /// Whether `db` has all of this, and so continues the database that this was read from.
    pub async fn is_within(&self, db: &mut SqliteConnection) -> Result<bool, StoreError> {
        for (table, _, field) in TABLES {
            let theirs = mark(db, table, field, self.counts.of(table)).await?;
            if theirs.as_ref() != self.marks.get(table).and_then(Option::as_ref) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

async fn mark(
    db: &mut SqliteConnection,
    table: &str,
    field: &str,
    number: u64,
) -> Result<Option<String>, StoreError> {
    let key = if table == "audit" { "number" } else { "key" };
    let query = format!("SELECT CAST(body ->> '{field}' AS TEXT) FROM {table} WHERE {key} = ?");
    let query = sqlx::query_scalar::<_, Option<String>>(AssertSqlSafe(query));
    Ok(query
        .bind(number.to_string())
        .fetch_optional(db)
        .await?
        .flatten())
}

/// What the database is known to have held. It is written after commits, so it is never ahead of a
/// database that has lost nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Witnessed {
    pub event: String,
    pub counts: Counts,
}

impl Witnessed {
    pub fn read(folder: &Path) -> Option<Self> {
        serde_json::from_slice(&fs::read(folder.join(WITNESS_FILE)).ok()?).ok()
    }
}

/// Keeps `holdings.json` up to date. A failure to write it only makes a later loss harder to see.
#[derive(Default)]
pub struct Witness {
    file: Option<File>,
    latest: Mutex<Witnessed>,
}

/// What one write adds to the holdings.
pub struct Growth {
    numbers: Vec<(&'static str, u64)>,
    audit_entries: u64,
}

impl Growth {
    pub(crate) fn of(writes: &Writes) -> Self {
        let numbers = writes.changes.iter().filter_map(|change| match change {
            Change::Submission(it) => Some(("submissions", it.number)),
            Change::Judgement(it) => Some(("judgements", it.number)),
            Change::Clarification(it) => Some(("clarifications", it.number)),
            Change::Printout(it) => Some(("printouts", it.number)),
            Change::Version(it) => Some(("versions", it.number)),
            _ => None,
        });
        Self {
            numbers: numbers.collect(),
            audit_entries: writes.audit.len() as u64,
        }
    }
}

impl Witness {
    pub fn start(folder: &Path, latest: Witnessed) -> Self {
        let mut options = File::options();
        let file = options.write(true).create(true).truncate(false);
        let witness = Self {
            file: file.open(folder.join(WITNESS_FILE)).ok(),
            latest: Mutex::new(latest.clone()),
        };
        witness.save(&latest);
        witness
    }

    /// Call this once the write has been committed.
    pub fn note(&self, growth: &Growth) {
        if growth.numbers.is_empty() && growth.audit_entries == 0 {
            return;
        }
        let mut latest = self.latest.lock();
        let audit = ("audit", latest.counts.of("audit") + growth.audit_entries);
        for &(table, number) in growth.numbers.iter().chain([&audit]) {
            if let Some(last) = latest.counts.0.get_mut(table) {
                *last = number.max(*last);
            }
        }
        self.save(&latest);
    }

    fn save(&self, latest: &Witnessed) {
        if let (Some(file), Ok(json)) = (&self.file, serde_json::to_string(latest)) {
            let _ = file.write_all_at(format!("{json:WITNESS_BYTES$}\n").as_bytes(), 0);
        }
    }
}
