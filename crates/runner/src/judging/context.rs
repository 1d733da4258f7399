//! What every step works with, and how a step runs the jury's programs.

use std::fs::File;
use std::time::Duration;

use bytesize::ByteSize;
use parking_lot::Mutex;
use podium_problem_core::{BlobId, BlobStore, Problem};
use podium_sandbox::{Command, RunReport, SandboxLimits};

use super::JudgingRequest;
use super::error::{StepError, unreadable};
use crate::{CompiledProgram, Slot, SlotError};

#[derive(Clone, Copy)]
pub(super) struct StepContext<'a> {
    pub slot: &'a Slot,
    pub blobs: &'a BlobStore,
    pub request: &'a JudgingRequest,
    pub problem: &'a Problem,
    /// The part of the memory limit, from 0 to 1, that is kept out of the solution's heap.
    pub heap_cut: f64,
    /// The programs that the step has used, to be checked when it ends.
    pub programs: &'a Mutex<Vec<CompiledProgram>>,
}

/// A test's input or a solution's output.
pub(super) enum TestFile {
    Stored(BlobId),
    Produced(File),
}

impl<'a> StepContext<'a> {
    pub fn new(
        slot: &'a Slot,
        blobs: &'a BlobStore,
        request: &'a JudgingRequest,
        programs: &'a Mutex<Vec<CompiledProgram>>,
    ) -> Self {
        Self {
            slot,
            blobs,
            request,
            problem: &request.problem,
            heap_cut: 0.0,
            programs,
        }
    }

    /// A command for one of the jury's programs. `extra_wall_time` lets the program wait for
    /// another program.
    pub fn jury_command(
        &self,
        role: &str,
        program: &podium_problem_core::Program,
        extra_wall_time: Duration,
    ) -> Result<Command, StepError> {
        let limits = &self.problem.limits;
        let usual = SandboxLimits::new(limits.checker_time, limits.checker_memory);
        let granted = limits.checker_output.unwrap_or_default();
        let mut limits = SandboxLimits {
            output: usual.output.max(granted),
            // Files that fill the disk count as over the limit, so the disk is a little larger.
            disk: (granted + ByteSize::mib(1)).max(limits.output.max(ByteSize::mib(256))),
            ..usual
        };
        limits.wall = limits.wall.saturating_add(extra_wall_time);
        Ok(self.jury_program(role, program)?.command(limits))
    }

    /// Runs one of the jury's programs, and repeats a failed run where [`crate::should_rerun`] says
    /// so.
    pub fn run_jury(
        &self,
        command: impl Fn() -> Result<Command, StepError>,
    ) -> Result<RunReport, StepError> {
        let mut runs = 1;
        loop {
            let report = self.slot.run(command()?)?;
            if report.ending.is_success() || !crate::should_rerun(&report, runs) {
                return Ok(report);
            }
            runs += 1;
        }
    }

    pub fn open(&self, data: &TestFile) -> Result<File, SlotError> {
        match data {
            TestFile::Stored(blob) => Ok(self.blobs.file(*blob)?),
            TestFile::Produced(file) => file.try_clone().map_err(unreadable),
        }
    }

    /// Lets a program read `data` as the file `name` in its working folder.
    pub fn put_in_folder(
        &self,
        command: &mut Command,
        data: &TestFile,
        name: &str,
    ) -> Result<(), SlotError> {
        match data {
            TestFile::Stored(blob) => command.show(self.blobs.path(*blob), name),
            TestFile::Produced(_) => command.place(name, self.open(data)?),
        };
        Ok(())
    }

    /// Lets one of the jury's programs read `data` without a copy. Returns the file's path in the
    /// sandbox.
    pub fn attach(
        &self,
        command: &mut Command,
        data: &TestFile,
        name: &str,
        descriptor: i32,
    ) -> Result<String, SlotError> {
        if let TestFile::Stored(blob) = data {
            let path = format!("/data/{name}");
            command.show(self.blobs.path(*blob), &path);
            return Ok(path);
        }
        command.descriptor(descriptor, self.open(data)?);
        Ok(format!("/dev/fd/{descriptor}"))
    }
}
