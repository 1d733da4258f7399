//! Runs a package's generators, validators and solutions, on all the slots at once.

use std::fs::File;
use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::time::Duration;

use bytesize::ByteSize;
use parking_lot::Mutex;
use podium_formats::executor::{
    ExecutionError, Invocation, InvocationOutput, ProgramBatch, ProgramExecutor,
};
use podium_formats::package::PackageLimits;
use podium_formats::readers::ReadError;
use podium_formats::text::Normalizer;
use podium_problem_core::{BlobId, BlobStore, NamedFile, Problem, Scrutiny, Solution};
use podium_sandbox::{Ending, RunReport, SandboxLimits};

use super::Observer;
use crate::judging::{JudgingRequest, compile_program, produce_output};
use crate::{Compiled, CompiledProgram, Slot, SlotError};

const TIME: Duration = Duration::from_secs(300);
const MEMORY: ByteSize = ByteSize::gib(4);
/// The limit of one run's standard output, and of the files that the run writes.
const OUTPUT: ByteSize = ByteSize::gib(2);
const FILES: u32 = 25_000;
/// How much of a program's output an error message quotes.
const QUOTED_CHARS: usize = 1500;

pub(super) struct SlotExecutor<'a> {
    slots: &'a [Slot],
    blobs: &'a BlobStore,
    observer: &'a Observer<'a>,
    /// Generated files count towards the size limit of a package.
    generated_bytes: AtomicU64,
    host_fault: Mutex<Option<SlotError>>,
}

impl<'a> SlotExecutor<'a> {
    pub fn new(slots: &'a [Slot], blobs: &'a BlobStore, observer: &'a Observer<'a>) -> Self {
        Self {
            slots,
            blobs,
            observer,
            generated_bytes: AtomicU64::new(0),
            host_fault: Mutex::default(),
        }
    }

    /// The failure of the host that stopped the reader, if any. The reader knows nothing of slots,
    /// and sees such a failure as a cancellation.
    pub fn take_host_fault(&self) -> Option<SlotError> {
        self.host_fault.lock().take()
    }

    fn execution_error(&self, error: impl Into<SlotError>) -> ExecutionError {
        match error.into() {
            error @ (SlotError::MissingLanguage { .. } | SlotError::UnknownLanguage { .. }) => {
                ExecutionError::CannotCompile(format!("it cannot be run, since {error}"))
            }
            error => {
                self.host_fault.lock().get_or_insert(error);
                ExecutionError::Stopped(ReadError::Cancelled)
            }
        }
    }

    fn first_slot(&self) -> Result<&Slot, ExecutionError> {
        let fault = "it has to be run, and there is no judging slot to run it on";
        self.slots
            .first()
            .ok_or_else(|| ExecutionError::CannotCompile(fault.to_owned()))
    }

    /// The results in order, or the failure of the earliest item that failed.
    fn run_in_parallel<Item: Sync, Done: Send>(
        &self,
        doing: &str,
        items: &[Item],
        work: impl Fn(&Slot, &Item) -> Result<Done, ExecutionError> + Sync,
    ) -> Result<Vec<Done>, ExecutionError> {
        let next = AtomicUsize::new(0);
        let results = Mutex::new(Vec::new());
        let run_items = |slot: &Slot| {
            loop {
                let index = next.fetch_add(1, Ordering::SeqCst);
                let Some(item) = items.get(index) else { break };
                let result = match (self.observer)(doing, index as u64, items.len() as u64) {
                    true => work(slot, item),
                    false => Err(ExecutionError::Stopped(ReadError::Cancelled)),
                };
                if result.is_err() {
                    next.fetch_max(items.len(), Ordering::SeqCst);
                }
                results.lock().push((index, result));
            }
        };
        std::thread::scope(|scope| {
            for slot in self.slots.iter().take(items.len()) {
                scope.spawn(|| run_items(slot));
            }
        });
        let mut results = results.into_inner();
        results.sort_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn launch(
        &self,
        slot: &Slot,
        program: &CompiledProgram,
        invocation: &Invocation,
    ) -> Result<RunReport, ExecutionError> {
        let mut command = program.command(SandboxLimits {
            output: OUTPUT,
            disk: OUTPUT,
            files: FILES,
            processes: 256,
            ..SandboxLimits::new(TIME, MEMORY)
        });
        command.args(&invocation.arguments).stack(ByteSize::gib(1));
        if let Some(input) = invocation.input {
            command.stdin(self.blobs.file(input).map_err(stopped)?);
        }
        for file in &invocation.files {
            command.place(&file.name, self.blobs.file(file.blob).map_err(stopped)?);
        }
        let run = slot.run(command);
        if !program.is_intact(Scrutiny::Thorough) {
            let cause = std::io::Error::other("the compile cache changed meanwhile. Try again");
            return Err(self.execution_error(SlotError::io("run a package's program", cause)));
        }
        run.map_err(|error| self.execution_error(error))
    }

    fn collect(
        &self,
        report: RunReport,
        invocation: &Invocation,
    ) -> Result<InvocationOutput, ExecutionError> {
        let mut files = Vec::new();
        for path in report
            .folder
            .list()
            .map_err(|error| self.execution_error(error))?
        {
            let name = path.to_string_lossy();
            let is_hidden = name.split('/').any(|part| part.starts_with('.'));
            if is_hidden || invocation.files.iter().any(|placed| placed.name == name) {
                continue;
            }
            if let Some(file) = report
                .folder
                .open(&path)
                .map_err(|it| self.execution_error(it))?
            {
                files.push(NamedFile::new(name, self.store(file)?));
            }
        }
        let output = self.store(report.stdout)?;
        Ok(InvocationOutput { output, files })
    }

    fn store(&self, file: File) -> Result<BlobId, ExecutionError> {
        self.count_size(self.blobs.put(Normalizer::new(file)).map_err(stopped)?)
    }

    fn count_size(&self, blob: BlobId) -> Result<BlobId, ExecutionError> {
        let size = self.blobs.size(blob).map_err(stopped)?.as_u64();
        let limit = PackageLimits::default().size;
        if self.generated_bytes.fetch_add(size, Ordering::SeqCst) + size > limit.as_u64() {
            let fault = format!("the generated tests pass the limit of {limit}; make smaller ones");
            return Err(ExecutionError::Failed(fault));
        }
        Ok(blob)
    }
}

impl ProgramExecutor for SlotExecutor<'_> {
    fn run(&self, batch: &ProgramBatch) -> Result<Vec<InvocationOutput>, ExecutionError> {
        (self.observer)(batch.doing, 0, batch.orders.len() as u64);
        let compiled = compile_program(self.first_slot()?, self.blobs, &batch.program);
        let program = match compiled.map_err(|error| self.execution_error(error))? {
            Compiled::Program(program) => program,
            Compiled::Rejected { log } => {
                let fault = format!("it does not compile:\n{log:.QUOTED_CHARS$}");
                return Err(ExecutionError::CannotCompile(fault));
            }
        };
        self.run_in_parallel(batch.doing, &batch.orders, |slot, invocation| {
            let report = self.launch(slot, &program, invocation)?;
            match report.ending {
                Ending::Exited(code) if code == 0 || batch.passing_exits.contains(&code) => {
                    self.collect(report, invocation)
                }
                _ => Err(ExecutionError::Failed(failure(&invocation.subject, report))),
            }
        })
    }

    fn solve(
        &self,
        problem: &Problem,
        solution: &Solution,
        tests: &[usize],
    ) -> Result<Vec<BlobId>, ExecutionError> {
        let runner = self.first_slot()?.runner();
        let request =
            JudgingRequest::of_solution(runner, self.blobs, &Arc::new(problem.clone()), solution);
        let request = request.map_err(|error| self.execution_error(error))?;
        let request = request
            .map_err(|why| ExecutionError::CannotCompile(format!("it cannot be run. {why}")))?;
        self.run_in_parallel(
            "Writing the answers",
            tests,
            |slot, &index| match produce_output(slot, self.blobs, &request, index) {
                Ok(Ok(answer)) => self.count_size(answer),
                Ok(Err(clause)) => Err(ExecutionError::Failed(format!(
                    "the answers are made with it, and on test {} it {clause:.QUOTED_CHARS$}",
                    problem.tests[index].name
                ))),
                Err(error) => Err(self.execution_error(error)),
            },
        )
    }
}

fn stopped(error: podium_problem_core::BlobError) -> ExecutionError {
    ExecutionError::Stopped(error.into())
}

/// Some validators give their reason on standard output.
fn failure(subject: &str, report: RunReport) -> String {
    let mut text = report.stderr;
    if text.is_empty() && report.stdout.take(200).read_to_end(&mut text).is_err() {
        text.clear();
    }
    let text = String::from_utf8_lossy(&text);
    match text.trim() {
        "" => format!("on {subject} it {}", report.ending),
        text => format!("on {subject} it {}: {text:.QUOTED_CHARS$}", report.ending),
    }
}
