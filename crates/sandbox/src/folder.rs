//! Reads the files that a program left, without trusting them.

use std::ffi::OsStr;
use std::fs::{self, File, OpenOptions};
use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use bytesize::ByteSize;
use nix::dir::{Dir, Type};
use nix::errno::Errno;
use nix::fcntl::{OFlag, OpenHow, ResolveFlag, openat2};
use podium_sandbox_helper::copy_whole;
use podium_sandbox_helper::protocol::{HelperContext, HelperError};

use crate::error::Error;

/// A run's working folder, after all its processes have ended. It lives as long as this value.
///
/// The program chose the content of the folder, so no link is followed and only regular files are
/// opened.
#[derive(Debug)]
pub struct WorkFolder {
    pub(crate) root: OwnedFd,
    /// Where host files were shown. The empty mount points that remain were not made by the
    /// program.
    pub(crate) mount_points: Vec<PathBuf>,
}

impl WorkFolder {
    /// `None` if there is no readable regular file of that name.
    pub fn open(&self, name: impl AsRef<Path>) -> Result<Option<File>, Error> {
        let Some(file) = self
            .open_beneath(name.as_ref(), OFlag::empty())?
            .map(File::from)
        else {
            return Ok(None);
        };
        let metadata = file.metadata().step("inspect a program's file")?;
        Ok(metadata.is_file().then_some(file))
    }

    /// The start of the file that [`open`](Self::open) finds.
    pub fn read(
        &self,
        name: impl AsRef<Path>,
        at_most: ByteSize,
    ) -> Result<Option<Vec<u8>>, Error> {
        let Some(file) = self.open(name)? else {
            return Ok(None);
        };
        let mut bytes = Vec::new();
        file.take(at_most.0)
            .read_to_end(&mut bytes)
            .step("read a program's file")?;
        Ok(Some(bytes))
    }

    /// The regular files at any depth, sorted.
    pub fn list(&self) -> Result<Vec<PathBuf>, Error> {
        let mut files = Vec::new();
        let mut pending = vec![PathBuf::new()];
        while let Some(folder) = pending.pop() {
            let path = Path::new(".").join(&folder);
            let Some(opened) = self.open_beneath(&path, OFlag::O_DIRECTORY)? else {
                continue;
            };
            for entry in Dir::from_fd(opened).step("list a program's files")? {
                let entry = entry.step("list a program's files")?;
                let name = OsStr::from_bytes(entry.file_name().to_bytes());
                let path = folder.join(name);
                match entry.file_type() {
                    _ if name == "." || name == ".." || self.mount_points.contains(&path) => {}
                    Some(Type::Directory) => pending.push(path),
                    Some(Type::File) => files.push(path),
                    _ => {}
                }
            }
        }
        files.sort();
        Ok(files)
    }

    /// Copies one file, if [`open`](Self::open) finds it, and keeps it executable if it was.
    pub fn copy_file(&self, name: &Path, target: &Path) -> Result<(), Error> {
        let Some(file) = self.open(name)? else {
            return Ok(());
        };
        let copy = || {
            let is_executable = file.metadata()?.permissions().mode() & 0o100 != 0;
            target.parent().map(fs::create_dir_all).transpose()?;
            let copy = OpenOptions::new()
                .write(true)
                .create(true)
                .truncate(true)
                .mode(if is_executable { 0o755 } else { 0o644 })
                .open(target)?;
            std::io::Result::Ok(copy_whole(&file, copy)?)
        };
        copy().map_err(|cause| Error::Write {
            path: target.to_owned(),
            cause,
        })
    }

    fn open_beneath(&self, name: &Path, flags: OFlag) -> Result<Option<OwnedFd>, HelperError> {
        let how = OpenHow::new()
            .flags(flags | OFlag::O_RDONLY | OFlag::O_NONBLOCK | OFlag::O_CLOEXEC)
            .resolve(
                ResolveFlag::RESOLVE_BENEATH
                    | ResolveFlag::RESOLVE_NO_SYMLINKS
                    | ResolveFlag::RESOLVE_NO_XDEV,
            );
        match openat2(&self.root, name, how) {
            Err(
                Errno::ENOENT
                | Errno::ENOTDIR
                | Errno::ELOOP
                | Errno::EXDEV
                | Errno::EACCES
                | Errno::ENXIO
                | Errno::ENAMETOOLONG,
            ) => Ok(None),
            other => other.map(Some).step(format_args!("open {name:?}")),
        }
    }
}
