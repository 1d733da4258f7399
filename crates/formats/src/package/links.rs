//! Resolves symbolic links by looking only at the listing, so that no link is followed on disk.

use std::collections::BTreeMap;

use super::listing::{FileListing, ListingNode};
use super::{FileId, PackageError, folder_of, join, names};

const MAX_HOPS: usize = 40;

#[derive(Clone)]
pub(super) enum PathTarget {
    File(FileId),
    /// A link that cannot be followed. That matters only to a reader that wants the file.
    Broken(LinkFault),
}

#[derive(Clone)]
pub(super) enum LinkFault {
    Missing(String),
    Leaves(String),
    Loops,
}

impl LinkFault {
    pub fn at(&self, path: &str) -> PackageError {
        let path = path.to_owned();
        match self {
            Self::Missing(target) => PackageError::LinkBroken {
                path,
                target: target.clone(),
            },
            Self::Leaves(target) => PackageError::LinkLeaves {
                path,
                target: target.clone(),
            },
            Self::Loops => PackageError::LinkLoops(path),
        }
    }
}

/// Every path below `root` that leads to a file, including paths through links to folders.
pub(super) fn resolve(
    listing: &FileListing,
    root: &str,
) -> Result<BTreeMap<String, PathTarget>, PackageError> {
    let mut paths = BTreeMap::new();
    let mut count = 0;
    let mut folders = vec![(root.to_owned(), String::new(), Vec::new())];
    while let Some((real_dir, dir, links_taken)) = folders.pop() {
        for (real_path, node) in listing.below(&real_dir) {
            let path = join(&dir, &real_path[join(&real_dir, "").len()..]);
            count += 1;
            listing.limits.check(&path, count)?;
            let written = match node {
                ListingNode::File(id) => {
                    paths.insert(path, PathTarget::File(*id));
                    continue;
                }
                ListingNode::Link(written) | ListingNode::RootedLink(written) => written.clone(),
            };
            let end = match follow(listing, real_path) {
                Ok(end) if join(&end, "").starts_with(&join(root, "")) => end,
                other => {
                    let fault = match other {
                        Err(SymlinkError::Loops) => LinkFault::Loops,
                        _ => LinkFault::Leaves(written),
                    };
                    paths.insert(path, PathTarget::Broken(fault));
                    continue;
                }
            };
            if let Some(ListingNode::File(id)) = listing.nodes.get(&end) {
                paths.insert(path, PathTarget::File(*id));
            } else if listing.below(&end).next().is_none() {
                paths.insert(path, PathTarget::Broken(LinkFault::Missing(written)));
            } else if links_taken.contains(&real_path) || real_path.starts_with(&join(&end, "")) {
                paths.insert(path, PathTarget::Broken(LinkFault::Loops));
            } else {
                folders.push((end, path, [links_taken.as_slice(), &[real_path]].concat()));
            }
        }
    }
    Ok(paths)
}

enum SymlinkError {
    Leaves,
    Loops,
}

/// Resolves `path` as the kernel would, and returns the resulting path, which has no links.
fn follow<'a>(listing: &'a FileListing, path: &'a str) -> Result<String, SymlinkError> {
    let mut pending: Vec<&str> = path.rsplit('/').collect();
    let mut resolved = String::new();
    let mut hops = 0;
    while let Some(step) = pending.pop() {
        match step {
            "" | "." => continue,
            ".." if resolved.is_empty() => return Err(SymlinkError::Leaves),
            ".." => resolved.truncate(folder_of(&resolved).len()),
            name => resolved = join(&resolved, name),
        }
        let (target, kept) = match listing.nodes.get(&resolved) {
            Some(ListingNode::Link(target)) => (target, folder_of(&resolved).len()),
            Some(ListingNode::RootedLink(target)) => (target, 0),
            _ => continue,
        };
        hops += 1;
        if hops > MAX_HOPS {
            return Err(SymlinkError::Loops);
        }
        if names::is_absolute(target) {
            return Err(SymlinkError::Leaves);
        }
        resolved.truncate(kept);
        pending.extend(target.rsplit(['/', '\\']));
    }
    Ok(resolved)
}
