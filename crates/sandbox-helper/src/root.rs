//! The read-only root that every run starts from.

use std::fs::{self, File};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use nix::errno::Errno;
use nix::fcntl::AT_FDCWD;
use nix::mount::{MntFlags, MsFlags, mount, umount2};
use nix::sched::{CloneFlags, setns, unshare};
use nix::sys::stat::{Mode, SFlag, mkdirat, mknodat};
use nix::unistd::{chdir, pivot_root};

use crate::protocol::{HelperContext, HelperError};
use crate::{identity, sys};

/// The host's programs and libraries, and the links that lead to them. Each is shown if it exists.
const SYSTEM: [&str; 8] = [
    "usr",
    "bin",
    "sbin",
    "lib",
    "lib32",
    "lib64",
    "etc/alternatives",
    "etc/ld.so.cache",
];
const DEVICES: [&str; 4] = ["dev/null", "dev/zero", "dev/random", "dev/urandom"];
const FOLDERS: [&str; 7] = ["box", "data", "dev", "etc", "proc", "program", "tmp"];
const LINKS: [(&str, &str); 5] = [
    ("dev/fd", "/proc/self/fd"),
    ("dev/stdin", "/proc/self/fd/0"),
    ("dev/stdout", "/proc/self/fd/1"),
    ("dev/stderr", "/proc/self/fd/2"),
    ("dev/shm", "/tmp"),
];

/// Two mount namespaces. The helper stays in the one with the host's mounts, which no program
/// enters.
pub(crate) struct Root {
    pub host_namespace: File,
    /// Holds only the minimal root. Each run gets a copy.
    pub template: File,
    /// A writable mount of the root's own files, for adding mount points.
    pub writable: OwnedFd,
}

impl Root {
    pub fn build() -> Result<Self, HelperError> {
        let host_namespace = current_namespace()?;
        unshare(CloneFlags::CLONE_NEWNS).step("make the root's namespace")?;
        let template = current_namespace()?;
        let none = None::<&str>;
        mount(none, "/", none, MsFlags::MS_REC | MsFlags::MS_PRIVATE, none)
            .step("make mounts private")?;

        let flags = MsFlags::MS_NOSUID | MsFlags::MS_NODEV;
        mount(
            Some("root"),
            "/tmp",
            Some("tmpfs"),
            flags,
            Some("size=1m,mode=755"),
        )
        .step("mount a new root")?;
        chdir("/tmp").step("enter the new root")?;
        let writable = sys::clone_tree(Path::new(".")).step("keep the new root writable")?;
        populate()?;
        pivot_root(".", ".").step("switch to the new root")?;
        umount2(".", MntFlags::MNT_DETACH).step("let go of the old root")?;
        let root = File::open("/").step("open the new root")?;
        sys::make_read_only(root, true).step("make the root read-only")?;

        setns(&host_namespace, CloneFlags::CLONE_NEWNS).step("return to the host's mounts")?;
        Ok(Self {
            host_namespace,
            template,
            writable,
        })
    }
}

pub(crate) fn current_namespace() -> Result<File, HelperError> {
    File::open("/proc/self/ns/mnt").step("open the mount namespace")
}

/// Makes the content of the minimal root in the current folder.
fn populate() -> Result<(), HelperError> {
    for folder in FOLDERS {
        fs::create_dir(folder).step(format_args!("make /{folder}"))?;
    }
    for (link, target) in LINKS {
        symlink(target, link).step(format_args!("link /{link}"))?;
    }
    for (name, text) in identity::name_files() {
        fs::write(name, text).step(format_args!("write /{name}"))?;
    }
    for name in SYSTEM.into_iter().chain(DEVICES) {
        let host = Path::new("/").join(name);
        let Ok(metadata) = fs::metadata(&host) else {
            continue;
        };
        let show = || match fs::canonicalize(&host)? {
            real if real != host && real.starts_with("/usr") => symlink(real, name),
            _ => {
                let tree = sys::clone_tree(&host)?;
                sys::make_read_only(&tree, DEVICES.contains(&name))?;
                make_mount_point(AT_FDCWD, Path::new(name), metadata.is_dir())?;
                Ok(sys::attach(tree, Path::new(name))?)
            }
        };
        show().step(format_args!("show /{name}"))?;
    }
    Ok(())
}

/// Makes an empty file or folder, and the folders above it, where they are missing.
pub(crate) fn make_mount_point(base: impl AsFd, path: &Path, is_folder: bool) -> nix::Result<()> {
    let mode = Mode::from_bits_truncate(0o755);
    let mut so_far = PathBuf::new();
    for part in path {
        so_far.push(part);
        let made = if is_folder || so_far != path {
            mkdirat(&base, &so_far, mode)
        } else {
            mknodat(&base, &so_far, SFlag::S_IFREG, mode, 0)
        };
        if made != Err(Errno::EEXIST) {
            made?;
        }
    }
    Ok(())
}
