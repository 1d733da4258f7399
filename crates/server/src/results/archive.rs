//! A zip that is made for a download.

use std::fs::File;
use std::io::{self, Read, Seek};

use axum::body::Body;
use podium_store::{Store, StoreError};
use tempfile::SpooledTempFile;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::error::ApiError;
use crate::http::download::file_body;

pub const ZIP: &str = "application/zip";
/// A larger one is made on the event's disk.
const MAX_IN_MEMORY: usize = 8 << 20;
/// Entries from this size on get the format's 64-bit fields.
const LARGE_ENTRY_BYTES: u64 = 1 << 31;

pub struct Archive(ZipWriter<SpooledTempFile>);

fn failure(cause: impl Into<io::Error>) -> ApiError {
    StoreError::io("write", "the archive".as_ref())(cause.into()).into()
}

impl Archive {
    pub fn new(store: &Store) -> Self {
        let file = tempfile::spooled_tempfile_in(MAX_IN_MEMORY, store.folder());
        Self(ZipWriter::new(file))
    }

    pub fn add_file(&mut self, name: &str, file: File) -> Result<(), ApiError> {
        let bytes = file.metadata().map_err(failure)?.len();
        self.add(name, file, bytes)
    }

    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<(), ApiError> {
        self.add(name, bytes, bytes.len() as u64)
    }

    fn add(&mut self, name: &str, mut content: impl Read, bytes: u64) -> Result<(), ApiError> {
        let options = SimpleFileOptions::default()
            .compression_level(Some(1))
            .large_file(bytes >= LARGE_ENTRY_BYTES);
        self.0.start_file(name, options).map_err(failure)?;
        io::copy(&mut content, &mut self.0)
            .map(drop)
            .map_err(failure)
    }

    pub fn into_body(self) -> Result<Body, ApiError> {
        let mut file = self.0.finish().map_err(failure)?;
        file.rewind().map_err(failure)?;
        Ok(match file.into_inner() {
            tempfile::SpooledData::InMemory(bytes) => bytes.into_inner().into(),
            tempfile::SpooledData::OnDisk(file) => file_body(file),
        })
    }
}
