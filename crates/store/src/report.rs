//! The stored form of a judgement's report: deflated JSON.

use std::io::{Read, Write};

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::StoreError;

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

/// Reads back the bytes of a [`PackedReport`].
pub(crate) fn unpack<R: DeserializeOwned>(packed: &[u8]) -> Result<R, StoreError> {
    let mut json = Vec::new();
    let unpacked = DeflateDecoder::new(packed).read_to_end(&mut json);
    unpacked.map_err(serde_json::Error::io)?;
    Ok(serde_json::from_slice(&json)?)
}
