//! Carries out one task, with what every step shares.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{BlobError, BlobId, BlobStore, Problem};
use podium_rules::Verdict;
use podium_sandbox::{Command, Limits};

use super::{Job, Report, Step, StepResult, Task};
use crate::{Slot, SlotError};

/// How much is kept of a message from one of the jury's programs.
pub(super) const MESSAGE_BYTES: usize = 2 << 10;

#[derive(Clone, Copy)]
pub(super) struct Work<'a> {
    pub slot: &'a Slot,
    pub blobs: &'a BlobStore,
    pub job: &'a Job,
    pub problem: &'a Problem,
}

/// Why a step has no verdict about the team's work.
pub(super) enum Halt {
    Host(SlotError),
    /// One of the jury's programs is at fault, as a sentence. It becomes VE.
    Jury(String),
}

/// A test's input or a solution's output.
pub(super) enum Data {
    Stored(BlobId),
    Made(File),
}

/// Compiles whatever this machine has not compiled yet. `Err` is never the team's fault.
pub fn perform(
    slot: &Slot,
    blobs: &BlobStore,
    job: &Job,
    task: &Task,
) -> Result<StepResult, SlotError> {
    let work = Work::new(slot, blobs, job);
    let result = match (task.step, &task.results) {
        (Step::Prepare, _) => work.prepare().map(|prepared| match prepared {
            Ok(compile_log) => StepResult::Prepared { compile_log },
            Err(rejection) => StepResult::Decided(rejection),
        }),
        (Step::Test { index }, _) => Ok(StepResult::Tested(Box::new(work.test(index)?))),
        (Step::Score, Some(results)) => work.score(results).map(Box::new).map(StepResult::Decided),
        (Step::Score, None) => return Err(misuse("the task holds no results")),
    };
    match result {
        Ok(result) => Ok(result),
        Err(Halt::Host(error)) => Err(error),
        Err(Halt::Jury(cause)) => {
            let mut report = Report::fault(job, Verdict::ValidatorError, cause);
            if let Some(results) = &task.results {
                report.tests.clone_from(&results.tests);
                report.compile_log.clone_from(&results.compile_log);
            }
            Ok(StepResult::Decided(Box::new(report)))
        }
    }
}

impl<'a> Work<'a> {
    pub fn new(slot: &'a Slot, blobs: &'a BlobStore, job: &'a Job) -> Self {
        Self {
            slot,
            blobs,
            job,
            problem: &job.problem,
        }
    }

    /// A command for one of the jury's programs, which may also wait for `patience`.
    pub fn jury_command(
        &self,
        role: &str,
        program: &podium_problem_core::Program,
        patience: Duration,
    ) -> Result<Command, Halt> {
        let limits = &self.problem.limits;
        let mut limits = Limits {
            disk: limits.output.max(ByteSize::mib(256)),
            ..Limits::new(limits.checker_time, limits.checker_memory)
        };
        limits.wall = limits.wall.saturating_add(patience);
        Ok(self.jury_program(role, program)?.command(limits))
    }

    /// Runs one of the jury's programs, again if the machine slept meanwhile.
    pub fn run_jury(
        &self,
        command: impl Fn() -> Result<Command, Halt>,
    ) -> Result<podium_sandbox::Report, Halt> {
        let mut runs = 1;
        loop {
            let report = self.slot.run(command()?)?;
            if report.ending.is_success() || !crate::should_rerun(&report, runs) {
                return Ok(report);
            }
            runs += 1;
        }
    }

    pub fn open(&self, data: &Data) -> Result<File, SlotError> {
        match data {
            Data::Stored(blob) => Ok(self.blobs.file(*blob)?),
            Data::Made(file) => file.try_clone().map_err(unreadable),
        }
    }

    /// Lets one of the jury's programs read `data` without a copy, and gives its path there.
    pub fn attach(
        &self,
        command: &mut Command,
        data: &Data,
        name: &str,
        descriptor: i32,
    ) -> Result<String, SlotError> {
        if let Data::Stored(blob) = data {
            let path = format!("/data/{name}");
            command.show(self.blobs.path(*blob), &path);
            return Ok(path);
        }
        command.descriptor(descriptor, self.open(data)?);
        Ok(format!("/dev/fd/{descriptor}"))
    }
}

/// The start of a text, cut between characters.
pub(super) fn excerpt(bytes: &[u8], at_most: usize) -> String {
    let mut text =
        String::from_utf8_lossy(&bytes[..bytes.len().min(at_most + 3)]).replace('\0', "\u{fffd}");
    text.truncate(text.floor_char_boundary(at_most));
    text
}

/// As [`excerpt`], whatever the file's offset.
pub(super) fn file_excerpt(file: &File, at_most: usize) -> Result<String, SlotError> {
    let length = file.metadata().map_err(unreadable)?.len();
    let mut bytes = vec![0; length.min(at_most as u64 + 3) as usize];
    file.read_exact_at(&mut bytes, 0).map_err(unreadable)?;
    Ok(excerpt(&bytes, at_most))
}

/// A sentence on how one of the jury's programs ended, and the end of what it said.
pub(super) fn failure_of(role: &str, run: &podium_sandbox::Report) -> String {
    let last = &run.stderr[run.stderr.len().saturating_sub(MESSAGE_BYTES)..];
    let said = excerpt(last, MESSAGE_BYTES);
    format!("The {role} {}.\n{said}", run.ending)
        .trim_end()
        .to_owned()
}

pub(super) fn milliseconds(time: Duration) -> u64 {
    u64::try_from(time.as_millis()).unwrap_or(u64::MAX)
}

pub(super) fn unreadable(cause: io::Error) -> SlotError {
    SlotError::io("read a test's files", cause)
}

pub(super) fn misuse(cause: impl Into<String>) -> SlotError {
    SlotError::io("judge", io::Error::other(cause.into()))
}

impl From<BlobError> for SlotError {
    fn from(error: BlobError) -> Self {
        Self::io("use a stored file", io::Error::new(error.kind(), error))
    }
}

impl<E: Into<SlotError>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Host(error.into())
    }
}
