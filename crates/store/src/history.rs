//! What is too large to hold in memory: reports and the audit log.

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::io::{Read, Write};

use crate::{AuditEntry, Store, StoreError};

/// A judgement's details, ready to be stored. The store does not know their shape.
#[derive(Clone, Debug)]
pub struct PackedReport(Vec<u8>);

impl PackedReport {
    pub fn new(report: &impl Serialize) -> Result<Self, StoreError> {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::fast());
        let written = encoder.write_all(&serde_json::to_vec(report)?);
        let packed = written.and_then(|()| encoder.finish());
        Ok(Self(packed.map_err(serde_json::Error::io)?))
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.0
    }
}

impl Store {
    /// An overriding judgement has none.
    pub async fn report<R: DeserializeOwned>(
        &self,
        judgement: u64,
    ) -> Result<Option<R>, StoreError> {
        let packed: Option<Vec<u8>> =
            sqlx::query_scalar("SELECT body FROM reports WHERE judgement = ?")
                .bind(judgement.cast_signed())
                .fetch_optional(self.readers())
                .await?;
        let Some(packed) = packed else {
            return Ok(None);
        };
        let mut json = Vec::new();
        let unpacked = DeflateDecoder::new(&packed[..]).read_to_end(&mut json);
        unpacked.map_err(serde_json::Error::io)?;
        Ok(Some(serde_json::from_slice(&json)?))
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
