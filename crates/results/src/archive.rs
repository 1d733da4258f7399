//! A zip that is made for a download.

use std::fs::File;
use std::io::{self, Read, Seek};

use podium_contest::Refusal;
use podium_formats::export::icpc::{FileSource, PackageFile};
use podium_problem_core::BlobStore;
use podium_store::{Store, StoreError};
use tempfile::{SpooledData, SpooledTempFile};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub const ZIP: &str = "application/zip";
/// A larger archive is made on the event's disk.
const MAX_IN_MEMORY: usize = 8 << 20;
/// Files from this size on get the format's 64-bit fields.
const LARGE_FILE_BYTES: u64 = 1 << 31;

/// The content of a download.
pub enum Content {
    Bytes(Vec<u8>),
    /// A temporary file, positioned at its start.
    File(File),
}

impl From<Vec<u8>> for Content {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Bytes(bytes)
    }
}

pub struct Archive(ZipWriter<SpooledTempFile>);

fn failure(cause: impl Into<io::Error>) -> Refusal {
    StoreError::io("write", "the archive".as_ref())(cause.into()).into()
}

impl Archive {
    pub fn new(store: &Store) -> Self {
        let file = tempfile::spooled_tempfile_in(MAX_IN_MEMORY, store.folder());
        Self(ZipWriter::new(file))
    }

    pub fn add_file(&mut self, name: &str, file: File) -> Result<(), Refusal> {
        let bytes = file.metadata().map_err(failure)?.len();
        self.add(name, file, bytes, false)
    }

    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<(), Refusal> {
        self.add(name, bytes, bytes.len() as u64, false)
    }

    pub fn add_files(&mut self, blobs: &BlobStore, files: &[PackageFile]) -> Result<(), Refusal> {
        for PackageFile {
            path,
            content,
            is_executable,
        } in files
        {
            match content {
                FileSource::Text(text) => {
                    self.add(path, text.as_bytes(), text.len() as u64, *is_executable)?
                }
                FileSource::Blob(blob) => self.add(
                    path,
                    blobs.file(*blob)?,
                    blobs.size(*blob)?.as_u64(),
                    *is_executable,
                )?,
            }
        }
        Ok(())
    }

    fn add(
        &mut self,
        name: &str,
        mut content: impl Read,
        bytes: u64,
        is_executable: bool,
    ) -> Result<(), Refusal> {
        let options = SimpleFileOptions::default()
            .compression_level(Some(1))
            .unix_permissions(if is_executable { 0o755 } else { 0o644 })
            .large_file(bytes >= LARGE_FILE_BYTES);
        self.0.start_file(name, options).map_err(failure)?;
        io::copy(&mut content, &mut self.0)
            .map(drop)
            .map_err(failure)
    }

    pub fn finish(self) -> Result<Content, Refusal> {
        let mut file = self.0.finish().map_err(failure)?;
        file.rewind().map_err(failure)?;
        Ok(match file.into_inner() {
            SpooledData::InMemory(bytes) => Content::Bytes(bytes.into_inner()),
            SpooledData::OnDisk(file) => Content::File(file),
        })
    }
}
