//! Other machines, over NATS JetStream.
//!
//! ```text
//! grader ── Remote ── Channel ══ nats-server ══ Channel ── Session ── LocalSlots
//! ```
//!
//! Each runner has a NATS account to itself, in which the host is the only other user. The two
//! hold one session at a time, on a stream that is made for it. Whatever goes wrong ends the
//! session: the grader then gives its steps to others, and the runner asks for a new one. So the
//! broker keeps nothing that matters, and its streams are in memory.

mod channel;
mod code;
mod connect;
mod host;
mod protocol;
mod runner;

use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::{fmt, fs};

pub use code::{InvalidCode, JoinCode};
pub use host::{GivenBroker, Link, LinkSettings, LinkStatus, RunnerStatus};
pub use runner::{RunnerOptions, judge_for_host};

/// Says what was being done, and what to do about it where that is known.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct LinkError(String);

impl LinkError {
    /// `doing` completes "Could not ...".
    fn of<E: fmt::Display>(doing: impl fmt::Display) -> impl FnOnce(E) -> Self {
        move |cause| Self(format!("Could not {doing}: {cause}."))
    }
}

/// In hexadecimal, 128 bits.
fn random_secret() -> String {
    format!("{:032x}", rand::random::<u128>())
}

/// Replaces a file that only its owner may read, in one step. One that is already right is left
/// alone, so that a restart needs no free space.
fn write_secret(path: &Path, content: &str) -> Result<(), LinkError> {
    if fs::read(path).is_ok_and(|old| old == content.as_bytes()) {
        return Ok(());
    }
    let part = path.with_added_extension("part");
    let write = || -> io::Result<()> {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        let mut options = fs::OpenOptions::new();
        options.write(true).create(true).truncate(true).mode(0o600);
        let mut file = options.open(&part)?;
        file.write_all(content.as_bytes())?;
        file.sync_all()?;
        fs::rename(&part, path)
    };
    write().map_err(LinkError::of(format!("write {}", path.display())))
}
