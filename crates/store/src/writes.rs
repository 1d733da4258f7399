//! What a transaction hands to the database to store.

use podium_contest::{AuditEntry, Change};

use crate::PackedReport;

#[derive(Default)]
pub(crate) struct Writes {
    pub changes: Vec<Change>,
    pub reports: Vec<(u64, PackedReport)>,
    pub audit: Vec<AuditEntry>,
}

impl Writes {
    pub fn of(changes: Vec<Change>) -> Self {
        Self {
            changes,
            ..Self::default()
        }
    }

    pub fn append(&mut self, other: Self) {
        self.changes.extend(other.changes);
        self.reports.extend(other.reports);
        self.audit.extend(other.audit);
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.audit.is_empty()
    }
}
