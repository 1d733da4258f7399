//! Resolves links within the listing alone, so that no link is ever followed on disk.

use std::collections::BTreeMap;

use super::listing::{Listing, Node};
use super::{FileId, PackageError, folder_of, join, names};

const MAX_HOPS: usize = 40;

pub(super) enum Target {
    File(FileId),
    Broken(String),
}

/// Every path below `root` that leads to a file, those through links to folders included.
pub(super) fn resolve(
    listing: &Listing,
    root: &str,
) -> Result<BTreeMap<String, Target>, PackageError> {
    let mut paths = BTreeMap::new();
    let mut count = 0;
    let mut folders = vec![(root.to_owned(), String::new(), Vec::new())];
    while let Some((real_dir, dir, links_taken)) = folders.pop() {
        for (real_path, node) in listing.below(&real_dir) {
            let path = join(&dir, &real_path[join(&real_dir, "").len()..]);
            count += 1;
            listing.limits.check(&path, count)?;
            let written = match node {
                Node::File(id) => {
                    paths.insert(path, Target::File(*id));
                    continue;
                }
                Node::Link(written) | Node::RootedLink(written) => written.clone(),
            };
            let end = match follow(listing, real_path) {
                Err(Astray::Loops) => return Err(PackageError::LinkLoops(path)),
                Ok(end) if join(&end, "").starts_with(&join(root, "")) => end,
                Ok(_) | Err(Astray::Leaves) => {
                    let target = written;
                    return Err(PackageError::LinkLeaves { path, target });
                }
            };
            if let Some(Node::File(id)) = listing.nodes.get(&end) {
                paths.insert(path, Target::File(*id));
            } else if listing.below(&end).next().is_none() {
                paths.insert(path, Target::Broken(written));
            } else if links_taken.contains(&real_path) || real_path.starts_with(&join(&end, "")) {
                return Err(PackageError::LinkLoops(path));
            } else {
                folders.push((end, path, [links_taken.as_slice(), &[real_path]].concat()));
            }
        }
    }
    Ok(paths)
}

enum Astray {
    Leaves,
    Loops,
}

/// Walks `path` as a kernel would, and gives the path without links at which the walk ends.
fn follow<'a>(listing: &'a Listing, path: &'a str) -> Result<String, Astray> {
    let mut ahead: Vec<&str> = path.rsplit('/').collect();
    let mut here = String::new();
    let mut hops = 0;
    while let Some(step) = ahead.pop() {
        match step {
            "" | "." => continue,
            ".." if here.is_empty() => return Err(Astray::Leaves),
            ".." => here.truncate(folder_of(&here).len()),
            name => here = join(&here, name),
        }
        let (target, kept) = match listing.nodes.get(&here) {
            Some(Node::Link(target)) => (target, folder_of(&here).len()),
            Some(Node::RootedLink(target)) => (target, 0),
            _ => continue,
        };
        hops += 1;
        if hops > MAX_HOPS {
            return Err(Astray::Loops);
        }
        if names::is_absolute(target) {
            return Err(Astray::Leaves);
        }
        here.truncate(kept);
        ahead.extend(target.rsplit(['/', '\\']));
    }
    Ok(here)
}
