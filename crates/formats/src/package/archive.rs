//! Unpacks a zip, a tar or a tar.gz, told apart by their first bytes.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use tar::EntryType;
use zip::ZipArchive;
use zip::result::ZipError;

use super::PackageError;
use super::listing::{FileContent, FileListing, ListingNode};
use super::names::{self, CodePage};
use super::spool::Spool;

const MAX_LINK_BYTES: u64 = 4096;
/// Bounds the long name and attributes of a tar member, which the tar reader holds in memory.
const MAX_HEADER_BYTES: u64 = 1 << 20;

pub(super) fn unpack(path: &Path, listing: &mut FileListing) -> Result<(), PackageError> {
    let name = path.display().to_string();
    if !path.is_file() {
        return Err(PackageError::NotAnArchive(name));
    }
    let file = File::open(path).map_err(PackageError::unreadable(&name))?;
    unpack_from(file, &name, listing)
}

/// `name` is the archive's, for errors.
pub(super) fn unpack_from(
    mut file: impl Read + Seek,
    name: &str,
    listing: &mut FileListing,
) -> Result<(), PackageError> {
    let mut start = Vec::new();
    let peeked = file.by_ref().take(512).read_to_end(&mut start);
    peeked
        .and_then(|_| file.rewind())
        .map_err(PackageError::unreadable(name))?;
    let file = BufReader::new(file);
    if start.starts_with(b"PK") {
        unpack_zip(file, listing)
    } else if start.starts_with(b"\x1f\x8b") {
        unpack_tar(MultiGzDecoder::new(file), listing)
    } else if start.get(257..262) == Some(b"ustar") {
        unpack_tar(file, listing)
    } else {
        Err(PackageError::NotAnArchive(name.to_owned()))
    }
}

fn unpack_zip(file: impl Read + Seek, listing: &mut FileListing) -> Result<(), PackageError> {
    let mut archive = ZipArchive::new(file).map_err(PackageError::damaged)?;
    let code_page = CodePage::guess(archive.file_names_raw());
    // A zip lists its files' sizes in advance, so an oversized zip is refused before any unpacking.
    let mut wanted = Vec::new();
    for index in 0..archive.len() {
        let entry = archive
            .by_index_data(index)
            .map_err(PackageError::damaged)?;
        let name = code_page.decode(entry.name_raw());
        let path = names::clean(&name)?;
        let is_wanted =
            !(name.ends_with(['/', '\\']) || path.is_empty() || names::is_system_file(&path));
        listing.count_against_limits(&path, if is_wanted { entry.size() } else { 0 })?;
        if is_wanted && entry.encrypted() {
            return Err(PackageError::Encrypted(path));
        }
        if name.ends_with(['/', '\\']) && !path.is_empty() {
            listing.folders.push(path.clone());
        }
        wanted.extend(is_wanted.then_some((index, path)));
    }
    let mut spool = Spool::new()?;
    for (index, path) in wanted {
        let entry = archive.by_index(index).map_err(|cause| match cause {
            ZipError::CompressionMethodNotSupported(_) => PackageError::Compression(path.clone()),
            cause => PackageError::damaged(format!("{path}: {cause}")),
        })?;
        if entry.is_symlink() {
            let mut target = Vec::new();
            entry
                .take(MAX_LINK_BYTES)
                .read_to_end(&mut target)
                .map_err(PackageError::damaged)?;
            let link = ListingNode::Link(code_page.decode(&target));
            listing.nodes.insert(path, link);
        } else {
            let length = entry.size();
            let content = FileContent {
                is_executable: entry.unix_mode().is_some_and(|mode| mode & 0o100 != 0),
                location: spool.append(&path, entry, length)?,
                length,
            };
            listing.add_file(path, content);
        }
    }
    Ok(())
}

fn unpack_tar(source: impl Read, listing: &mut FileListing) -> Result<(), PackageError> {
    let remaining = Cell::new(MAX_HEADER_BYTES);
    let mut archive = tar::Archive::new(LimitedReader {
        source,
        remaining: &remaining,
    });
    let mut spool = Spool::new()?;
    for entry in archive.entries().map_err(PackageError::damaged)? {
        let mut entry = entry.map_err(PackageError::damaged)?;
        let path = names::clean(&names::decode_single(&entry.path_bytes()))?;
        let length = entry.size();
        listing.count_against_limits(&path, length)?;
        remaining.set(length.saturating_add(MAX_HEADER_BYTES));
        let target = names::decode_single(&entry.link_name_bytes().unwrap_or_default());
        match entry.header().entry_type() {
            _ if path.is_empty() || names::is_system_file(&path) => {}
            EntryType::Directory => listing.folders.push(path),
            EntryType::Symlink => _ = listing.nodes.insert(path, ListingNode::Link(target)),
            EntryType::Link => _ = listing.nodes.insert(path, ListingNode::RootedLink(target)),
            EntryType::Regular | EntryType::Continuous | EntryType::GNUSparse => {
                let content = FileContent {
                    is_executable: entry.header().mode().is_ok_and(|mode| mode & 0o100 != 0),
                    location: spool.append(&path, &mut entry, length)?,
                    length,
                };
                listing.add_file(path, content);
            }
            _ => {}
        }
        io::copy(&mut entry, &mut io::sink()).map_err(PackageError::damaged)?;
        remaining.set(MAX_HEADER_BYTES);
    }
    // Gzip's checksum follows the end of the tar.
    let mut rest = archive.into_inner().source.take(MAX_HEADER_BYTES);
    io::copy(&mut rest, &mut io::sink()).map_err(PackageError::damaged)?;
    Ok(())
}

/// Fails once more than `remaining` bytes are read. The tar reader owns this value, so the limit
/// is changed through a `Cell`.
struct LimitedReader<'a, R> {
    source: R,
    remaining: &'a Cell<u64>,
}

impl<R: Read> Read for LimitedReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        let left = self.remaining.get().checked_sub(count as u64);
        self.remaining
            .set(left.ok_or_else(|| io::Error::other("a header is too long"))?);
        Ok(count)
    }
}
