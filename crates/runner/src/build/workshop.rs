//! Runs a package's generators, validators and solutions, on all the slots at once.

use std::fs::File;
use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::time::Duration;

use bytesize::ByteSize;
use parking_lot::Mutex;
use podium_formats::package::PackageLimits;
use podium_formats::readers::{Batch, Made, Order, ReadError, Setback, Workshop};
use podium_formats::text::Normalizer;
use podium_problem_core::{BlobId, BlobStore, NamedFile, Problem, Solution};
use podium_sandbox::{Ending, Limits, Report};

use super::Observer;
use crate::judging::{JudgingRequest, compile_program, produce_output};
use crate::{Compiled, CompiledProgram, Slot, SlotError};

const TIME: Duration = Duration::from_secs(300);
const MEMORY: ByteSize = ByteSize::gib(4);
/// Of one run: what it prints, and what it writes in files.
const OUTPUT: ByteSize = ByteSize::gib(2);
const FILES: u32 = 25_000;
/// How much of a program's own words a refusal quotes.
const QUOTED_CHARS: usize = 1500;

pub(super) struct Slots<'a> {
    slots: &'a [Slot],
    blobs: &'a BlobStore,
    observer: &'a Observer<'a>,
    /// What is generated counts against the size of a package.
    made_bytes: AtomicU64,
    host_fault: Mutex<Option<SlotError>>,
}

impl<'a> Slots<'a> {
    pub fn new(slots: &'a [Slot], blobs: &'a BlobStore, observer: &'a Observer<'a>) -> Self {
        Self {
            slots,
            blobs,
            observer,
            made_bytes: AtomicU64::new(0),
            host_fault: Mutex::default(),
        }
    }

    /// A reader knows nothing of slots, so to it a failure of the host is a cancellation.
    pub fn take_host_fault(&self) -> Option<SlotError> {
        self.host_fault.lock().take()
    }

    fn setback(&self, error: impl Into<SlotError>) -> Setback {
        match error.into() {
            error @ (SlotError::MissingLanguage { .. } | SlotError::UnknownLanguage { .. }) => {
                Setback::CannotCompile(format!("it cannot be run, since {error}"))
            }
            error => {
                self.host_fault.lock().get_or_insert(error);
                Setback::Stopped(ReadError::Cancelled)
            }
        }
    }

    fn first(&self) -> Result<&Slot, Setback> {
        let fault = "it has to be run, and there is no judging slot to run it on";
        (self.slots.first()).ok_or_else(|| Setback::CannotCompile(fault.to_owned()))
    }

    /// The results in order, or the failure of the earliest item that failed.
    fn each<Item: Sync, Done: Send>(
        &self,
        doing: &str,
        items: &[Item],
        work: impl Fn(&Slot, &Item) -> Result<Done, Setback> + Sync,
    ) -> Result<Vec<Done>, Setback> {
        let next = AtomicUsize::new(0);
        let results = Mutex::new(Vec::new());
        let serve = |slot: &Slot| {
            loop {
                let index = next.fetch_add(1, Ordering::SeqCst);
                let Some(item) = items.get(index) else { break };
                let result = match (self.observer)(doing, index as u64, items.len() as u64) {
                    true => work(slot, item),
                    false => Err(Setback::Stopped(ReadError::Cancelled)),
                };
                if result.is_err() {
                    next.fetch_max(items.len(), Ordering::SeqCst);
                }
                results.lock().push((index, result));
            }
        };
        std::thread::scope(|scope| {
            for slot in self.slots.iter().take(items.len()) {
                scope.spawn(|| serve(slot));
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
        order: &Order,
    ) -> Result<Report, Setback> {
        let mut command = program.command(Limits {
            output: OUTPUT,
            disk: OUTPUT,
            files: FILES,
            processes: 256,
            ..Limits::new(TIME, MEMORY)
        });
        command.args(&order.arguments).stack(ByteSize::gib(1));
        if let Some(input) = order.input {
            command.stdin(self.blobs.file(input).map_err(stopped)?);
        }
        for file in &order.files {
            command.place(&file.name, self.blobs.file(file.blob).map_err(stopped)?);
        }
        slot.run(command).map_err(|error| self.setback(error))
    }

    fn collect(&self, report: Report, order: &Order) -> Result<Made, Setback> {
        let mut files = Vec::new();
        for path in report.folder.list().map_err(|error| self.setback(error))? {
            let name = path.to_string_lossy();
            let is_hidden = name.split('/').any(|part| part.starts_with('.'));
            if is_hidden || order.files.iter().any(|placed| placed.name == name) {
                continue;
            }
            if let Some(file) = (report.folder.open(&path)).map_err(|it| self.setback(it))? {
                files.push(NamedFile::new(name, self.store(file)?));
            }
        }
        let output = self.store(report.stdout)?;
        Ok(Made { output, files })
    }

    fn store(&self, file: File) -> Result<BlobId, Setback> {
        self.count(self.blobs.put(Normalizer::new(file)).map_err(stopped)?)
    }

    fn count(&self, blob: BlobId) -> Result<BlobId, Setback> {
        let size = self.blobs.size(blob).map_err(stopped)?.as_u64();
        let limit = PackageLimits::default().size;
        if self.made_bytes.fetch_add(size, Ordering::SeqCst) + size > limit.as_u64() {
            let fault = format!("the generated tests pass the limit of {limit}; make smaller ones");
            return Err(Setback::Failed(fault));
        }
        Ok(blob)
    }
}

impl Workshop for Slots<'_> {
    fn run(&self, batch: &Batch) -> Result<Vec<Made>, Setback> {
        (self.observer)(batch.doing, 0, batch.orders.len() as u64);
        let compiled = compile_program(self.first()?, self.blobs, &batch.program);
        let program = match compiled.map_err(|error| self.setback(error))? {
            Compiled::Program(program) => program,
            Compiled::Rejected { log } => {
                let fault = format!("it does not compile:\n{log:.QUOTED_CHARS$}");
                return Err(Setback::CannotCompile(fault));
            }
        };
        self.each(batch.doing, &batch.orders, |slot, order| {
            let report = self.launch(slot, &program, order)?;
            match report.ending {
                Ending::Exited(code) if code == 0 || batch.passing_exits.contains(&code) => {
                    self.collect(report, order)
                }
                _ => Err(Setback::Failed(failure(&order.subject, report))),
            }
        })
    }

    fn solve(
        &self,
        problem: &Problem,
        solution: &Solution,
        tests: &[usize],
    ) -> Result<Vec<BlobId>, Setback> {
        let runner = self.first()?.runner();
        let request =
            JudgingRequest::of_solution(runner, self.blobs, &Arc::new(problem.clone()), solution);
        let request = request.map_err(|error| self.setback(error))?;
        let request =
            request.map_err(|why| Setback::CannotCompile(format!("it cannot be run. {why}")))?;
        self.each(
            "Writing the answers",
            tests,
            |slot, &index| match produce_output(slot, self.blobs, &request, index) {
                Ok(Ok(answer)) => self.count(answer),
                Ok(Err(clause)) => Err(Setback::Failed(format!(
                    "the answers are made with it, and on test {} it {clause:.QUOTED_CHARS$}",
                    problem.tests[index].name
                ))),
                Err(error) => Err(self.setback(error)),
            },
        )
    }
}

fn stopped(error: podium_problem_core::BlobError) -> Setback {
    Setback::Stopped(error.into())
}

/// Some validators give their reason on standard output.
fn failure(subject: &str, report: Report) -> String {
    let mut said = report.stderr;
    if said.is_empty() && (report.stdout.take(200).read_to_end(&mut said)).is_err() {
        said.clear();
    }
    let said = String::from_utf8_lossy(&said);
    match said.trim() {
        "" => format!("on {subject} it {}", report.ending),
        said => format!("on {subject} it {}: {said:.QUOTED_CHARS$}", report.ending),
    }
}
