//! A folder of immutable files, each named by the BLAKE3 hash of its content.

use std::collections::BTreeSet;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use bytesize::ByteSize;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use tempfile::{NamedTempFile, TempDir};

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
}

#[derive(Clone, Debug)]
pub struct BlobStore {
    folder: Arc<Path>,
    removed_on_drop: Option<Arc<TempDir>>,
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
        })
    }

    /// A store in the temporary folder that is removed with its last clone.
    pub fn temporary() -> Result<Self, BlobError> {
        Self::temporary_in(&std::env::temp_dir())
    }

    /// An empty store on the same disk, removed with its last clone. See [`Self::adopt`].
    pub fn staging(&self) -> Result<Self, BlobError> {
        Self::temporary_in(&self.folder.join(INCOMING))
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
    pub fn put(&self, mut content: impl Read) -> Result<BlobId, BlobError> {
        let incoming = self.folder.join(INCOMING);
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
        let id = BlobId(hasher.finalize().into());
        if !self.is_intact(id) {
            let path = self.prepared_path(id)?;
            file.persist(&path)
                .map_err(|error| failed("write", &path)(error.error))?;
        }
        Ok(id)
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
        let files: Vec<PathBuf> = ids.into_iter().map(|id| self.path(id)).collect();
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
        }
        self.make_durable(ids)
    }

    pub fn contains(&self, id: BlobId) -> bool {
        self.path(id).is_file()
    }

    /// Where the blob is, or would be. The file must not be changed.
    pub fn path(&self, id: BlobId) -> PathBuf {
        let name = id.to_string();
        self.folder.join(&name[..2]).join(&name[2..])
    }

    pub fn file(&self, id: BlobId) -> Result<File, BlobError> {
        let path = self.path(id);
        File::open(&path).map_err(failed("open", &path))
    }

    pub fn size(&self, id: BlobId) -> Result<ByteSize, BlobError> {
        let path = self.path(id);
        let metadata = fs::metadata(&path).map_err(failed("open", &path))?;
        Ok(ByteSize(metadata.len()))
    }

    pub fn read(&self, id: BlobId) -> Result<Vec<u8>, BlobError> {
        self.read_start(id, ByteSize(u64::MAX))
    }

    pub fn read_start(&self, id: BlobId, at_most: ByteSize) -> Result<Vec<u8>, BlobError> {
        let mut bytes = Vec::new();
        let mut start = self.file(id)?.take(at_most.as_u64());
        start
            .read_to_end(&mut bytes)
            .map_err(failed("read", &self.path(id)))?;
        Ok(bytes)
    }

    /// Whether the blob exists and matches its hash. After a power cut, a blob that was never made
    /// durable can have the right name and the wrong content.
    fn is_intact(&self, id: BlobId) -> bool {
        let mut hasher = blake3::Hasher::new();
        let read = File::open(self.path(id)).and_then(|file| hasher.update_reader(file).map(drop));
        read.is_ok() && hasher.finalize() == id.0
    }

    fn prepared_path(&self, id: BlobId) -> Result<PathBuf, BlobError> {
        let path = self.path(id);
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
    }
}

impl BlobError {
    pub fn kind(&self) -> ErrorKind {
        self.cause.kind()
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
