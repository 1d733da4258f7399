//! A folder of immutable files, each named by the BLAKE3 hash of its content.
//!
//! Whatever is read from the store has been checked against that hash.

mod checking;
mod inspection;

use std::collections::BTreeSet;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::{Arc, Mutex};

use bytesize::ByteSize;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use tempfile::{NamedTempFile, TempDir};

use checking::{Findings, Uses};
pub use inspection::{Inspection, Scrutiny};

const INCOMING: &str = "incoming";
/// File systems commit concurrent syncs together.
const SYNC_THREADS: usize = 16;

/// The BLAKE3 hash of a file's content, written as 64 hexadecimal digits. The default is the id of
/// the empty file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, utoipa::ToSchema)]
#[schema(value_type = String)]
pub struct BlobId([u8; 32]);

#[derive(Debug, thiserror::Error)]
#[error("a blob id is 64 hexadecimal digits")]
pub struct ParseBlobIdError;

#[derive(Debug, thiserror::Error)]
#[error("cannot {doing} {}: {cause}", path.display())]
pub struct BlobError {
    doing: &'static str,
    path: PathBuf,
    cause: io::Error,
    damaged: Option<BlobId>,
}

#[derive(Clone, Debug)]
pub struct BlobStore {
    folder: Arc<Path>,
    removed_on_drop: Option<Arc<TempDir>>,
    findings: Arc<Mutex<Findings>>,
    /// Set by [`Self::noting_uses`].
    uses: Option<Arc<Mutex<Uses>>>,
}

impl BlobStore {
    /// Makes the folder if it is absent.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, BlobError> {
        let folder = folder.as_ref();
        fs::create_dir_all(folder.join(INCOMING)).map_err(failed("make", folder))?;
        let folder = folder.canonicalize().map_err(failed("find", folder))?;
        Ok(Self {
            folder: folder.into(),
            removed_on_drop: None,
            findings: Arc::default(),
            uses: None,
        })
    }

    /// A store in the temporary folder that is removed with its last clone.
    pub fn temporary() -> Result<Self, BlobError> {
        Self::temporary_in(&std::env::temp_dir())
    }

    /// An empty store on the same disk, removed with its last clone. See [`Self::adopt`].
    pub fn staging(&self) -> Result<Self, BlobError> {
        Self::temporary_in(&self.incoming())
    }

    fn temporary_in(parent: &Path) -> Result<Self, BlobError> {
        let folder = TempDir::with_prefix_in("podium-blobs-", parent);
        let folder = folder.map_err(failed("make a folder in", parent))?;
        let mut store = Self::open(folder.path())?;
        store.removed_on_drop = Some(Arc::new(folder));
        Ok(store)
    }

    /// Removes files that a crash left half written. Nothing else may be writing to the store.
    pub fn sweep(&self) -> Result<(), BlobError> {
        let incoming = self.folder.join(INCOMING);
        fs::remove_dir_all(&incoming)
            .and_then(|()| fs::create_dir(&incoming))
            .map_err(failed("empty", &incoming))
    }

    /// Stores a stream in constant memory. The blob survives a power cut only after
    /// [`Self::make_durable`].
    pub fn put(&self, content: impl Read) -> Result<BlobId, BlobError> {
        let (file, id) = self.receive(content)?;
        self.keep(file, id)?;
        Ok(id)
    }

    /// Replaces a damaged or missing blob with `copy`, durably. Gives `false`, and changes nothing,
    /// if the copy does not have the blob's hash.
    pub fn mend(&self, id: BlobId, copy: impl Read) -> Result<bool, BlobError> {
        let (file, hash) = self.receive(copy)?;
        if hash == id {
            self.keep(file, id)?;
            self.make_durable([id])?;
        }
        Ok(hash == id)
    }

    /// The folder for unfinished files. It is made again if it has been removed, but the folder
    /// that holds the store is not.
    fn incoming(&self) -> PathBuf {
        let incoming = self.folder.join(INCOMING);
        if !incoming.is_dir() {
            let _ = fs::create_dir(&self.folder);
            let _ = fs::create_dir(&incoming);
        }
        incoming
    }

    fn receive(&self, mut content: impl Read) -> Result<(NamedTempFile, BlobId), BlobError> {
        let incoming = self.incoming();
        let mut file = NamedTempFile::new_in(&incoming).map_err(failed("write in", &incoming))?;
        let mut hasher = blake3::Hasher::new();
        let mut buffer = vec![0; 64 << 10];
        loop {
            let chunk = match content.read(&mut buffer) {
                Ok(0) => break,
                Ok(length) => &buffer[..length],
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(failed("read a file to store in", &self.folder)(error)),
            };
            hasher.update(chunk);
            file.write_all(chunk)
                .map_err(failed("write in", &incoming))?;
        }
        Ok((file, BlobId(hasher.finalize().into())))
    }

    fn keep(&self, file: NamedTempFile, id: BlobId) -> Result<(), BlobError> {
        // After a power cut, a blob that was never made durable can have the right name and the
        // wrong content.
        if !self.is_intact(id) {
            let path = self.prepared_path(id)?;
            Inspection::settle(file.as_file());
            file.persist(&path)
                .map_err(|error| failed("write", &path)(error.error))?;
            self.note_replaced(id);
        }
        Ok(())
    }

    pub fn put_bytes(&self, content: &[u8]) -> Result<BlobId, BlobError> {
        self.put(content)
    }

    /// Returns once these blobs are on the disk. Call this before committing a record that names
    /// them.
    pub fn make_durable(&self, ids: impl IntoIterator<Item = BlobId>) -> Result<(), BlobError> {
        if self.removed_on_drop.is_some() {
            return Ok(());
        }
        let files: Vec<PathBuf> = ids.into_iter().map(|id| self.location(id)).collect();
        let folders: BTreeSet<&Path> = files.iter().filter_map(|file| file.parent()).collect();
        let paths = files.iter().map(PathBuf::as_path).chain(folders);
        sync_all(&paths.chain([&*self.folder]).collect::<Vec<_>>())
    }

    /// Moves these blobs here from a [`Self::staging`] store, unless they are here already, and
    /// makes them durable.
    pub fn adopt(
        &self,
        staging: &Self,
        ids: impl IntoIterator<Item = BlobId>,
    ) -> Result<(), BlobError> {
        let ids: BTreeSet<BlobId> = ids.into_iter().collect();
        for &id in ids.iter().filter(|id| !self.is_intact(**id)) {
            let from = staging.path(id);
            match fs::rename(&from, self.prepared_path(id)?) {
                Err(error) if error.kind() == ErrorKind::CrossesDevices => {
                    self.put(staging.file(id)?)?;
                }
                moved => moved.map_err(failed("move", &from))?,
            }
            self.note_replaced(id);
        }
        self.make_durable(ids)
    }

    /// Says nothing of the content.
    pub fn contains(&self, id: BlobId) -> bool {
        self.location(id).is_file()
    }

    /// Where the blob is, or would be. The file must not be changed. It is not checked, unless by
    /// [`Self::confirm_uses`].
    pub fn path(&self, id: BlobId) -> PathBuf {
        let _ = self.note_use(id);
        self.location(id)
    }

    /// May block while it hashes the file.
    pub fn file(&self, id: BlobId) -> Result<File, BlobError> {
        self.admit(id, Scrutiny::Thorough)?;
        self.open_file(id)
    }

    /// The size of the file as it is, damaged or not.
    pub fn size(&self, id: BlobId) -> Result<ByteSize, BlobError> {
        self.note_use(id)?;
        let metadata = fs::metadata(self.location(id));
        let metadata = metadata.map_err(|cause| self.unreadable(id, cause))?;
        Ok(ByteSize(metadata.len()))
    }

    /// Always hashes the bytes that it returns, so they are fit to be cached under the id.
    pub fn read(&self, id: BlobId) -> Result<Vec<u8>, BlobError> {
        let bytes = self.read_unchecked(id, u64::MAX)?;
        match BlobId::of(&bytes) == id {
            true => Ok(bytes),
            false => Err(self.unreadable(id, Self::mismatch())),
        }
    }

    pub fn read_start(&self, id: BlobId, at_most: ByteSize) -> Result<Vec<u8>, BlobError> {
        self.admit(id, Scrutiny::Thorough)?;
        self.read_unchecked(id, at_most.as_u64())
    }

    fn read_unchecked(&self, id: BlobId, max_bytes: u64) -> Result<Vec<u8>, BlobError> {
        let mut bytes = Vec::new();
        let read = self.open_file(id)?.take(max_bytes).read_to_end(&mut bytes);
        read.map_err(|cause| self.unreadable(id, cause))?;
        Ok(bytes)
    }

    fn open_file(&self, id: BlobId) -> Result<File, BlobError> {
        File::open(self.location(id)).map_err(|cause| self.unreadable(id, cause))
    }

    fn location(&self, id: BlobId) -> PathBuf {
        let name = id.to_string();
        self.folder.join(&name[..2]).join(&name[2..])
    }

    fn prepared_path(&self, id: BlobId) -> Result<PathBuf, BlobError> {
        let path = self.location(id);
        let folder = path.parent().unwrap_or(&self.folder);
        fs::create_dir_all(folder).map_err(failed("make", folder))?;
        Ok(path)
    }
}

fn sync_all(paths: &[&Path]) -> Result<(), BlobError> {
    let sync_each = |paths: &[&Path]| {
        paths.iter().try_for_each(|path| {
            let synced = File::open(path).and_then(|file| file.sync_all());
            synced.map_err(failed("save", path))
        })
    };
    if paths.len() < SYNC_THREADS {
        return sync_each(paths);
    }
    std::thread::scope(|scope| {
        let shares = paths.chunks(paths.len().div_ceil(SYNC_THREADS));
        let threads: Vec<_> = shares
            .map(|share| scope.spawn(move || sync_each(share)))
            .collect();
        threads.into_iter().try_for_each(|thread| {
            thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}

fn failed(doing: &'static str, path: &Path) -> impl FnOnce(io::Error) -> BlobError {
    move |cause| BlobError {
        doing,
        path: path.to_owned(),
        cause,
        damaged: None,
    }
}

impl BlobError {
    pub fn kind(&self) -> ErrorKind {
        self.cause.kind()
    }

    /// The blob, if the error is that it is missing, unreadable or changed.
    pub fn damaged(&self) -> Option<BlobId> {
        self.damaged
    }
}

impl BlobId {
    pub fn of(content: &[u8]) -> Self {
        Self(blake3::hash(content).into())
    }
}

impl Default for BlobId {
    fn default() -> Self {
        Self::of(&[])
    }
}

impl fmt::Display for BlobId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        blake3::Hash::from(self.0).fmt(formatter)
    }
}

impl fmt::Debug for BlobId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl FromStr for BlobId {
    type Err = ParseBlobIdError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let hash = blake3::Hash::from_hex(text).map_err(|_| ParseBlobIdError)?;
        Ok(Self(hash.into()))
    }
}

impl Serialize for BlobId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for BlobId {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(de::Error::custom)
    }
}
