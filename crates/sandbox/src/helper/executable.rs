//! Starts the helper's executable, which is embedded in this crate.
//!
//! Each helper runs from its own copy, in a sealed memory file. Where the machine forbids that
//! (`vm.memfd_noexec=2`), the copy is a file with no name, in a folder that allows execution.
//! No AppArmor profile attaches to either kind of file, so the helper keeps the caller's profile,
//! and with it the permission to make user namespaces.

use std::ffi::OsStr;
use std::fs::{File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use podium_sandbox_helper::protocol::{Channel, HelperContext, PROCESS_NAME};

use crate::error::Error;
use crate::{remedy, sealed};

static EXECUTABLE: &[u8] = include_bytes!(env!("HELPER_EXECUTABLE"));

const BUSY_FILE_TIMEOUT: Duration = Duration::from_secs(5);

/// Starts a helper with `socket` as its standard input.
pub(super) fn spawn(socket: Channel) -> Result<Child, Error> {
    let in_memory = sealed::executable(PROCESS_NAME, EXECUTABLE);
    let refusal = match in_memory.and_then(|copy| execute(&copy, &socket)) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => error,
        other => return Ok(other.step("start the sandbox's helper")?),
    };
    let mut failures = vec![format!("from memory: {refusal}")];
    for folder in fallback_folders() {
        match copy_into(&folder).and_then(|copy| execute(&copy, &socket)) {
            Ok(child) => return Ok(child),
            Err(error) => failures.push(format!("from {}: {error}", folder.display())),
        }
    }
    Err(Error::Isolation {
        detail: format!(
            "could not start the sandbox's helper {}",
            failures.join("; ")
        ),
        remedy: remedy::ALLOW_EXECUTION.to_owned(),
    })
}

/// A hardened machine may mount several of these folders `noexec`.
fn fallback_folders() -> impl Iterator<Item = PathBuf> {
    let users_own = ["XDG_RUNTIME_DIR", "HOME"]
        .into_iter()
        .filter_map(env::var_os);
    [env::temp_dir()]
        .into_iter()
        .chain(users_own.map(PathBuf::from))
        .chain(["/var/tmp".into()])
}

/// Writes the executable to a file with no name, which disappears when the helper exits.
fn copy_into(folder: &Path) -> io::Result<File> {
    let mut writable = tempfile::tempfile_in(folder)?;
    writable.write_all(EXECUTABLE)?;
    writable.set_permissions(Permissions::from_mode(0o500))?;
    // The kernel does not execute a file on disk while it is open for writing.
    File::open(sealed::descriptor_path(&writable))
}

fn execute(copy: &File, socket: &Channel) -> io::Result<Child> {
    let mut command = Command::new(sealed::descriptor_path(copy));
    command
        .arg0(OsStr::from_bytes(PROCESS_NAME.to_bytes()))
        .env_clear()
        // A helper that is not static may need this variable to find its libraries.
        .envs(env::var_os("LD_LIBRARY_PATH").map(|path| ("LD_LIBRARY_PATH", path)))
        // Otherwise each of its forks would look up the same symbols again.
        .env("LD_BIND_NOW", "1")
        .current_dir("/")
        .stdin(socket.0.try_clone()?)
        .stdout(Stdio::null())
        // In its own process group, the helper does not get the terminal's Ctrl-C.
        .process_group(0);
    // If another thread forked while the copy was being written, that child holds the copy open for
    // writing until it calls `exec`.
    let deadline = Instant::now() + BUSY_FILE_TIMEOUT;
    loop {
        match command.spawn() {
            Err(error)
                if error.kind() == ErrorKind::ExecutableFileBusy && Instant::now() < deadline =>
            {
                thread::sleep(Duration::from_millis(2));
            }
            other => return other,
        }
    }
}
