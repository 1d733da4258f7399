//! Walks a folder or an archive that people have gathered by hand, and the archives inside it.
//!
//! Unlike a package, it keeps its wrapping and its empty folders, and a part that cannot be read
//! does not spoil the rest. Links are never followed.

use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::listing::{FileContent, FileListing, FileLocation, ListingNode};
use super::names::{self, CodePage};
use super::{MANIFESTS, PackageError, PackageLimits, archive, file_name_of, is_archive_name, join};

const MAX_ARCHIVE_DEPTH: usize = 3;
const MAX_INNER_ARCHIVE_BYTES: u64 = 256 << 20;
/// What tools keep for themselves, in thousands of files. So do folders that start with a dot.
const TOOL_FOLDERS: [&str; 3] = ["node_modules", "site-packages", "venv"];
/// What a stick has at its top.
const VOLUME_FOLDERS: [&str; 3] = ["System Volume Information", "$RECYCLE.BIN", "lost+found"];
const LINK: &str = "it is a link; replace it with a copy";

/// What lies at a path. An archive is a folder.
pub enum Gathered<'a> {
    Folder,
    /// A tool's own folder, whose files are not visited.
    ToolFolder,
    File(GatheredFile<'a>),
    Unreadable(String),
}

pub struct GatheredFile<'a>(&'a FileContent);

impl GatheredFile<'_> {
    pub fn length(&self) -> u64 {
        self.0.length
    }

    /// The caller checks the length first.
    pub fn read(&self) -> io::Result<Vec<u8>> {
        let (mut bytes, length) = (Vec::new(), self.0.length);
        match &self.0.location {
            FileLocation::Disk(path) => File::open(path)?.take(length).read_to_end(&mut bytes),
            FileLocation::Spool(start) => start.clone().take(length).read_to_end(&mut bytes),
        }?;
        Ok(bytes)
    }
}

/// Whether a file of this name makes its folder a problem's package.
pub fn is_manifest(path: &str) -> bool {
    MANIFESTS.contains(&file_name_of(path))
}

/// A folder's name, without the extension if it is an archive's.
pub fn folder_name(name: &str) -> &str {
    match is_archive_name(name) {
        true => names::without_archive_extension(name),
        false => name,
    }
}

type Visitor<'v> = &'v mut dyn FnMut(&str, Gathered<'_>) -> ControlFlow<()>;

struct Walk<'v> {
    visit: Visitor<'v>,
    /// What is left of the limits, which all archives share.
    left: PackageLimits,
    limits: PackageLimits,
    is_stopped: bool,
}

/// Visits everything below `path` until `visit` breaks. The limit on size is for archives' content.
pub fn walk(path: &Path, limits: PackageLimits, visit: Visitor<'_>) -> Result<(), PackageError> {
    let mut walk = Walk {
        visit,
        left: limits,
        limits,
        is_stopped: false,
    };
    let metadata = fs::metadata(path).map_err(PackageError::unreadable(path.display()))?;
    if metadata.is_dir() {
        return walk.folder(path);
    }
    let mut listing = FileListing::new(limits);
    archive::unpack(path, &mut listing)?;
    walk.archive("", &listing, 1)
}

impl Walk<'_> {
    fn found(&mut self, path: &str, found: Gathered<'_>) -> Result<(), PackageError> {
        self.left.entries = (self.left.entries.checked_sub(1))
            .ok_or(PackageError::TooManyEntries(self.limits.entries))?;
        self.limits.check(path, 0)?;
        self.is_stopped = self.is_stopped || (self.visit)(path, found).is_break();
        Ok(())
    }

    /// Lists all first, so that one guess of the code page serves for all names.
    fn folder(&mut self, root: &Path) -> Result<(), PackageError> {
        let mut entries: Vec<(PathBuf, io::Result<fs::Metadata>)> = Vec::new();
        let mut waiting = vec![root.to_owned()];
        while let Some(folder) = waiting.pop() {
            let listed = fs::read_dir(&folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
            let listed = match listed {
                Err(cause) if folder == root => {
                    return Err(PackageError::unreadable(root.display())(cause));
                }
                Err(cause) => {
                    entries.push((folder, Err(cause)));
                    continue;
                }
                Ok(listed) => listed,
            };
            for entry in listed {
                let name = entry.file_name().to_string_lossy().into_owned();
                if is_noise(&name) {
                    continue;
                }
                let metadata = entry.metadata();
                let is_open = metadata.as_ref().is_ok_and(|it| it.is_dir()) && !is_tools(&name);
                waiting.extend(is_open.then(|| entry.path()));
                entries.push((entry.path(), metadata));
                self.limits.check(&name, entries.len())?;
            }
        }
        entries.sort_by(|one, other| one.0.cmp(&other.0));
        let last_names = entries.iter().filter_map(|it| it.0.file_name());
        let page = CodePage::guess(last_names.map(|it| it.as_encoded_bytes()));
        for (real, metadata) in &entries {
            let parts = real.strip_prefix(root).unwrap_or(real).iter();
            let path = Vec::from_iter(parts.map(|it| page.decode(it.as_encoded_bytes()))).join("/");
            // Some tools unpack a Windows zip into files with backslashes in their names.
            let path = path.replace('\\', "/");
            match metadata {
                _ if self.is_stopped => break,
                Err(cause) => self.found(&path, Gathered::Unreadable(cause.to_string()))?,
                Ok(it) if it.is_dir() && is_tools(file_name_of(&path)) => {
                    self.found(&path, Gathered::ToolFolder)?;
                }
                Ok(it) if it.is_dir() => self.found(&path, Gathered::Folder)?,
                Ok(it) if it.is_file() => {
                    let content = FileContent {
                        location: FileLocation::Disk(real.clone()),
                        length: it.len(),
                        is_executable: false,
                    };
                    self.file(&path, &content, 0)?;
                }
                Ok(_) => self.found(&path, Gathered::Unreadable(LINK.to_owned()))?,
            }
        }
        Ok(())
    }

    fn file(
        &mut self,
        path: &str,
        content: &FileContent,
        depth: usize,
    ) -> Result<(), PackageError> {
        if !is_archive_name(path) {
            return self.found(path, Gathered::File(GatheredFile(content)));
        }
        let (mut listing, name) = (FileListing::new(self.left), file_name_of(path));
        let unpacked = match &content.location {
            _ if depth >= MAX_ARCHIVE_DEPTH => Err("it lies inside too many archives".to_owned()),
            FileLocation::Disk(real) => (File::open(real).map_err(PackageError::unreadable(name)))
                .and_then(|it| archive::unpack_from(it, name, &mut listing))
                .map_err(|it| it.to_string()),
            _ if content.length > MAX_INNER_ARCHIVE_BYTES => {
                Err("inside another archive, it may have at most 256 MiB".to_owned())
            }
            _ => (GatheredFile(content)
                .read()
                .map_err(PackageError::unreadable(name)))
            .and_then(|it| archive::unpack_from(Cursor::new(it), name, &mut listing))
            .map_err(|it| it.to_string()),
        };
        self.found(path, Gathered::Folder)?;
        match unpacked {
            Ok(()) => self.archive(path, &listing, depth + 1),
            Err(cause) => {
                self.spend(&listing);
                self.found(path, Gathered::Unreadable(cause))
            }
        }
    }

    fn spend(&mut self, listing: &FileListing) {
        let bytes: u64 = listing.contents.iter().map(|it| it.length).sum();
        self.left.size.0 = self.left.size.0.saturating_sub(bytes);
    }

    fn archive(
        &mut self,
        dir: &str,
        listing: &FileListing,
        depth: usize,
    ) -> Result<(), PackageError> {
        self.spend(listing);
        let is_plain = |path: &str| !path.split('/').any(|it| is_noise(it) || is_tools(it));
        for folder in listing.folders.iter().filter(|it| is_plain(it)) {
            self.found(&join(dir, folder), Gathered::Folder)?;
        }
        let mut last_tool_folder = "";
        for (path, node) in &listing.nodes {
            let mut folders = path.match_indices('/').map(|(at, _)| &path[..at]);
            let tool_folder = folders.find(|it| is_tools(file_name_of(it)));
            match (node, tool_folder) {
                _ if self.is_stopped => break,
                _ if path.split('/').any(is_noise) => {}
                (_, Some(folder)) if folder == last_tool_folder => {}
                (_, Some(folder)) => {
                    last_tool_folder = folder;
                    self.found(&join(dir, folder), Gathered::ToolFolder)?;
                }
                (ListingNode::File(id), _) => {
                    self.file(&join(dir, path), &listing.contents[id.0], depth)?;
                }
                _ => self.found(&join(dir, path), Gathered::Unreadable(LINK.to_owned()))?,
            }
        }
        Ok(())
    }
}

fn is_noise(name: &str) -> bool {
    names::is_system_file(name) || VOLUME_FOLDERS.contains(&name)
}

fn is_tools(folder: &str) -> bool {
    folder.starts_with('.') || TOOL_FOLDERS.contains(&folder)
}
