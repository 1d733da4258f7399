//! One run's own mounts: `/proc`, its writable folders, and the host files that it is shown.

use std::fs::{self, File, OpenOptions};
use std::os::fd::OwnedFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use bytesize::ByteSize;
use nix::fcntl::AT_FDCWD;
use nix::mount::{MsFlags, mount};
use nix::sched::{CloneFlags, setns, unshare};
use nix::sys::statfs::{Statfs, fstatfs};

use crate::protocol::{
    BindMount, HelperContext, HelperError, RunRequest, SandboxLimits, WORK_FOLDER,
};
use crate::root::{Root, current_namespace, make_mount_point};
use crate::sys;

const NO_SUID_OR_DEVICES: MsFlags = MsFlags::MS_NOSUID.union(MsFlags::MS_NODEV);
const NONE: Option<&str> = None;

pub(crate) struct Mounts<'root> {
    root: &'root Root,
    own_namespace: File,
    /// The working folder. It shares one filesystem, and so one quota, with `/tmp`.
    pub work_folder: File,
    /// What the filesystem held when the program started.
    initial_size: ByteSize,
}

impl<'root> Mounts<'root> {
    /// Moves this process from the host's mounts into a fresh copy of the minimal root.
    pub fn enter(root: &'root Root) -> Result<Self, HelperError> {
        // The kernel makes a new /proc only for a process that can already see one.
        let options = [(c"hidepid", c"ptraceable"), (c"subset", c"pid")];
        let attributes = libc::MOUNT_ATTR_RDONLY
            | libc::MOUNT_ATTR_NOSUID
            | libc::MOUNT_ATTR_NODEV
            | libc::MOUNT_ATTR_NOEXEC;
        let processes = sys::new_filesystem(c"proc", &options, attributes).step("make /proc")?;
        setns(&root.template, CloneFlags::CLONE_NEWNS).step("enter the minimal root")?;
        unshare(CloneFlags::CLONE_NEWNS).step("copy the minimal root")?;
        sys::attach(processes, Path::new("/proc")).step("mount /proc")?;

        // The real quota is set later. A tmpfs counts its usage only if it was mounted with a
        // quota.
        let options = "size=1t,nr_inodes=65536,mode=755";
        mount(
            Some("run"),
            "/tmp",
            Some("tmpfs"),
            NO_SUID_OR_DEVICES,
            Some(options),
        )
        .step("mount /tmp")?;
        for (part, target) in [("/tmp/box", WORK_FOLDER), ("/tmp/tmp", "/tmp")] {
            fs::create_dir(part).step(format_args!("make {target}"))?;
            mount(Some(part), target, NONE, MsFlags::MS_BIND, NONE)
                .step(format_args!("mount {target}"))?;
        }
        Ok(Self {
            root,
            own_namespace: current_namespace()?,
            work_folder: File::open(WORK_FOLDER).step("open the working folder")?,
            initial_size: ByteSize(0),
        })
    }

    pub fn populate(
        &mut self,
        request: &RunRequest,
        files: impl Iterator<Item = OwnedFd>,
    ) -> Result<(), HelperError> {
        for name in &request.folders {
            make_mount_point(&self.work_folder, name, true).step(format_args!("make {name:?}"))?;
        }
        for (name, file) in request.placed.iter().zip(files) {
            place(&Path::new(WORK_FOLDER).join(name), file).step(format_args!("place {name:?}"))?;
        }
        if !request.shown.is_empty() {
            self.show(&request.shown)?;
        }
        self.set_quota(&request.launch.limits)
    }

    /// The bytes in the files that the program has written, and whether they are over quota.
    pub fn usage(&self) -> Result<(ByteSize, bool), HelperError> {
        let state = self.state()?;
        let written = ByteSize(used(&state).0.saturating_sub(self.initial_size.0));
        Ok((written, state.blocks_free() == 0 || state.files_free() == 0))
    }

    fn show(&self, shown: &[BindMount]) -> Result<(), HelperError> {
        setns(&self.root.host_namespace, CloneFlags::CLONE_NEWNS)
            .step("look at the host's files")?;
        let clone = |BindMount { host, .. }: &BindMount| {
            let tree = sys::clone_tree(host).step(format_args!("open {}", host.display()))?;
            sys::make_read_only(&tree, false).step("make a mount read-only")?;
            Ok(File::from(tree))
        };
        let trees = shown
            .iter()
            .map(clone)
            .collect::<Result<Vec<_>, HelperError>>()?;
        setns(&self.own_namespace, CloneFlags::CLONE_NEWNS).step("return to the run's mounts")?;

        let has_data = shown.iter().any(|shown| shown.inside.starts_with("/data"));
        if has_data {
            mount(
                Some("data"),
                "/data",
                Some("tmpfs"),
                NO_SUID_OR_DEVICES,
                Some("size=4k"),
            )
            .step("mount /data")?;
        }
        for (tree, BindMount { inside, .. }) in trees.into_iter().zip(shown) {
            self.attach(tree, inside)
                .step(format_args!("show {}", inside.display()))?;
        }
        if has_data {
            let data = File::open("/data").step("open /data")?;
            sys::make_read_only(data, false).step("make /data read-only")?;
        }
        Ok(())
    }

    fn attach(&self, tree: File, inside: &Path) -> std::io::Result<()> {
        if !inside.exists() {
            let is_folder = tree.metadata()?.is_dir();
            if [WORK_FOLDER, "/data", "/tmp"]
                .iter()
                .any(|own| inside.starts_with(own))
            {
                make_mount_point(AT_FDCWD, inside, is_folder)?;
            } else {
                let relative: PathBuf = inside.iter().skip(1).collect();
                make_mount_point(&self.root.writable, &relative, is_folder)?;
            }
        }
        Ok(sys::attach(tree, inside)?)
    }

    /// Leaves room for one block and one file more than the limits, so that a full filesystem means
    /// that a limit was passed.
    fn set_quota(&mut self, limits: &SandboxLimits) -> Result<(), HelperError> {
        let state = self.state()?;
        self.initial_size = used(&state);
        let size = self.initial_size.0 + limits.disk.0.min(1 << 50) + state.block_size() as u64;
        let files = state.files() - state.files_free() + u64::from(limits.files) + 1;
        let options = format!("size={size},nr_inodes={files}");
        mount(
            NONE,
            WORK_FOLDER,
            NONE,
            NO_SUID_OR_DEVICES | MsFlags::MS_REMOUNT,
            Some(options.as_str()),
        )
        .step("limit the working folder")
    }

    fn state(&self) -> Result<Statfs, HelperError> {
        fstatfs(&self.work_folder).step("measure the working folder")
    }
}

fn used(state: &Statfs) -> ByteSize {
    ByteSize((state.blocks() - state.blocks_free()) * state.block_size() as u64)
}

fn place(path: &Path, content: OwnedFd) -> std::io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    let copy = OpenOptions::new()
        .write(true)
        .create(true)
        .truncate(true)
        .mode(0o755)
        .open(path)?;
    Ok(sys::copy_whole(content, copy)?)
}
