//! Keeps a named output file from counting as the program's memory.
//!
//! The working folder is in memory, so the sandbox counts every file in it. A run that passes its
//! limit while it has an output file is repeated with room for that file, and then measured
//! without it.

use std::fs::File;
use std::os::unix::fs::MetadataExt;

use bytesize::ByteSize;
use podium_sandbox::{Command, Ending, RunReport};

use super::error::unreadable;
use crate::{Slot, SlotError};

pub(super) fn run(
    slot: &Slot,
    output: impl Fn(&RunReport) -> Result<Option<File>, SlotError>,
    command: impl Fn() -> Result<Command, SlotError>,
) -> Result<RunReport, SlotError> {
    let first = slot.run(command()?)?;
    if first.ending != Ending::MemoryLimit || held_by(output(&first)?)? == ByteSize(0) {
        return Ok(first);
    }
    let mut roomy = command()?;
    roomy.add_memory(first.limits.disk);
    let mut run = slot.run(roomy)?;
    run.memory = ByteSize(run.memory.0.saturating_sub(held_by(output(&run)?)?.0));
    run.limits = first.limits;
    if run.memory > run.limits.memory {
        (run.ending, run.finished_late) = (Ending::MemoryLimit, false);
    }
    Ok(run)
}

/// The memory that a file takes. A sparse file's length is more than that.
fn held_by(file: Option<File>) -> Result<ByteSize, SlotError> {
    const BLOCK_BYTES: u64 = 512;
    let Some(file) = file else {
        return Ok(ByteSize(0));
    };
    Ok(ByteSize(
        file.metadata().map_err(unreadable)?.blocks() * BLOCK_BYTES,
    ))
}
