//! The cgroup that limits and measures one run's memory.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};

use bytesize::ByteSize;
use nix::errno::Errno;
use nix::fcntl::{OFlag, openat};
use nix::sys::stat::{Mode, mkdirat};
use nix::unistd::{UnlinkatFlags, unlinkat};

use crate::protocol::{HelperContext, HelperError, SandboxLimits};

/// The cgroup of one run. It is never reused, since a peak cannot be reset before Linux 6.12.
pub(crate) struct RunCgroup<'scope> {
    scope: BorrowedFd<'scope>,
    name: String,
    folder: OwnedFd,
}

impl<'scope> RunCgroup<'scope> {
    pub fn create(scope: BorrowedFd<'scope>, number: u64) -> Result<Self, HelperError> {
        let name = format!("run-{number}");
        mkdirat(scope, name.as_str(), Mode::S_IRWXU).step("make a cgroup")?;
        let flags = OFlag::O_DIRECTORY | OFlag::O_CLOEXEC;
        let folder = openat(scope, name.as_str(), flags, Mode::empty()).step("open a cgroup")?;
        let cgroup = Self {
            scope,
            name,
            folder,
        };
        cgroup.write("memory.oom.group", 1)?;
        match cgroup.write("memory.swap.max", 0) {
            // The caller accepts a scope without this file only if the machine has no swap.
            Err(error) if error.errno == Some(Errno::ENOENT as i32) => {}
            other => other?,
        }
        Ok(cgroup)
    }

    pub fn limit(&self, limits: &SandboxLimits) -> Result<(), HelperError> {
        let max_memory = limits.memory.0.saturating_add(limits.kernel_allowance().0);
        self.write("memory.max", max_memory)?;
        // This limit is only a safeguard. The init enforces the exact limit on processes.
        self.write(
            "pids.max",
            (u64::from(limits.processes) * 2 + 8).min(1 << 22),
        )
    }

    /// The peak, not counting the file cache. The kernel charges a cached page to the first cgroup
    /// that reads it.
    pub fn peak(&self) -> Result<ByteSize, HelperError> {
        let peak: u64 = self.read("memory.peak")?.trim().parse().unwrap_or(0);
        let statistics = self.read("memory.stat")?;
        let cache = field(&statistics, "file").saturating_sub(field(&statistics, "shmem"));
        Ok(ByteSize(peak.saturating_sub(cache)))
    }

    pub fn reached_limit(&self) -> Result<bool, HelperError> {
        reached_limit(&self.read("memory.events")?)
    }

    fn open(&self, name: &str, access: OFlag) -> io::Result<File> {
        Ok(openat(&self.folder, name, access | OFlag::O_CLOEXEC, Mode::empty())?.into())
    }

    fn read(&self, name: &str) -> Result<String, HelperError> {
        self.open(name, OFlag::O_RDONLY)
            .and_then(io::read_to_string)
            .step(format_args!("read a cgroup's {name}"))
    }

    fn write(&self, name: &str, value: u64) -> Result<(), HelperError> {
        self.open(name, OFlag::O_WRONLY)
            .and_then(|mut file| file.write_all(value.to_string().as_bytes()))
            .step(format_args!("set a cgroup's {name}"))
    }
}

impl AsFd for RunCgroup<'_> {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.folder.as_fd()
    }
}

impl Drop for RunCgroup<'_> {
    fn drop(&mut self) {
        // If the cgroup is still in use, systemd removes it with the scope.
        let _ = unlinkat(self.scope, self.name.as_str(), UnlinkatFlags::RemoveDir);
    }
}

fn field(table: &str, key: &str) -> u64 {
    table
        .lines()
        .find_map(|line| line.strip_prefix(key)?.strip_prefix(' ')?.parse().ok())
        .unwrap_or(0)
}

/// `oom` counts the times that this cgroup reached its own limit. `oom_kill` also counts kills
/// because the whole machine was out of memory.
fn reached_limit(events: &str) -> Result<bool, HelperError> {
    match (field(events, "oom"), field(events, "oom_kill")) {
        (0, 0) => Ok(false),
        (0, _) => Err(HelperError::new(
            "the machine ran out of memory, and ended a program that was within its limit",
        )),
        _ => Ok(true),
    }
}

#[cfg(test)]
mod tests {
    use super::reached_limit;

    #[test]
    fn a_kill_is_the_memory_limit_only_if_the_run_reached_its_own_limit() {
        for (max, oom, kills, expected) in [
            (0, 0, 0, Some(false)),
            (90, 0, 0, Some(false)),
            (35, 1, 1, Some(true)),
            (35, 2, 0, Some(true)),
            (0, 0, 1, None),
            (90, 0, 2, None),
        ] {
            let events = format!("low 0\nhigh 0\nmax {max}\noom_kill {kills}\noom {oom}\n");
            assert_eq!(reached_limit(&events).ok(), expected, "{events}");
        }
    }
}
