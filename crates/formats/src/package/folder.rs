//! Lists a folder on disk without copying its files.

use std::fs::{self, Metadata};
use std::path::Path;

use super::listing::{FileContent, FileListing, FileLocation, ListingNode};
use super::{PackageError, join, names};

pub(super) fn list(root: &Path, listing: &mut FileListing) -> Result<(), PackageError> {
    let mut waiting = vec![(root.to_owned(), String::new())];
    while let Some((folder, dir)) = waiting.pop() {
        let unreadable = || PackageError::unreadable(folder.display());
        for entry in fs::read_dir(&folder).map_err(unreadable())? {
            let entry = entry.map_err(unreadable())?;
            let name = text_of(entry.file_name().as_ref());
            if names::is_system_file(&name) {
                continue;
            }
            let path = join(&dir, &name);
            let metadata = entry.metadata().map_err(PackageError::unreadable(&path))?;
            let length = if metadata.is_file() {
                metadata.len()
            } else {
                0
            };
            listing.count_against_limits(&path, length)?;
            if metadata.is_dir() {
                waiting.push((entry.path(), path));
            } else if metadata.is_symlink() {
                let link = link(root, &entry.path(), &path)?;
                listing.nodes.insert(path, link);
            } else if metadata.is_file() {
                let content = FileContent {
                    location: FileLocation::Disk(entry.path()),
                    length,
                    is_executable: is_executable(&metadata),
                };
                // Some tools unpack a Windows zip into files with backslashes in their names.
                listing.add_file(names::clean(&path)?, content);
            }
        }
    }
    Ok(())
}

fn link(root: &Path, link: &Path, path: &str) -> Result<ListingNode, PackageError> {
    let target = text_of(&fs::read_link(link).map_err(PackageError::unreadable(path))?);
    let Ok(real) = link.canonicalize() else {
        return Ok(ListingNode::Link(target));
    };
    match real.strip_prefix(root) {
        Ok(inside) => Ok(ListingNode::RootedLink(text_of(inside))),
        // Resolving the listing finds that the link leaves it, and never looks at the target.
        Err(_) => Ok(ListingNode::Link(target)),
    }
}

fn text_of(path: &Path) -> String {
    names::decode_single(path.as_os_str().as_encoded_bytes())
}

#[cfg(unix)]
fn is_executable(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(metadata) & 0o100 != 0
}

#[cfg(not(unix))]
fn is_executable(_: &Metadata) -> bool {
    false
}
