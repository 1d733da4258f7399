//! Reads what is too large to hold in memory: reports and the audit log.

use podium_contest::AuditEntry;
use serde::de::DeserializeOwned;

use crate::report::unpack;
use crate::{Store, StoreError};

impl Store {
    /// A judgement's report. A judgement that was set by hand has none.
    pub async fn report<R: DeserializeOwned>(
        &self,
        judgement: u64,
    ) -> Result<Option<R>, StoreError> {
        let packed: Option<Vec<u8>> =
            sqlx::query_scalar("SELECT body FROM reports WHERE judgement = ?")
                .bind(judgement.cast_signed())
                .fetch_optional(self.readers())
                .await?;
        packed.map(|bytes| unpack(&bytes)).transpose()
    }

    /// The newest `limit` entries with numbers below `before`, newest first.
    pub async fn audit_log(
        &self,
        before: Option<u64>,
        limit: u32,
    ) -> Result<Vec<AuditEntry>, StoreError> {
        let query = "SELECT number, body FROM audit WHERE number < ? ORDER BY number DESC LIMIT ?";
        let rows: Vec<(u64, String)> = sqlx::query_as(query)
            .bind(before.map_or(i64::MAX, u64::cast_signed))
            .bind(limit)
            .fetch_all(self.readers())
            .await?;
        let entries = rows.into_iter().map(|(number, body)| {
            Ok(AuditEntry {
                number,
                ..serde_json::from_str(&body)?
            })
        });
        entries.collect()
    }
}
