//! One run of a solution, and what its ending means.

use std::fs::File;
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{NamedFile, RunMode, Test};
use podium_rules::Verdict;
use podium_sandbox::{Command, Ending, RunReport, SandboxLimits, memory_file};

use super::borderline;
use super::context::{StepContext, TestFile};
use super::error::unreadable;
use super::evaluate::Evaluation;
use super::layout::{Layout, clash};
use super::{letter_case, output_memory};
use crate::compile::MAX_FILES;
use crate::{SlotError, should_rerun};

/// Room for files beside a named output file.
const SCRATCH_SPACE: ByteSize = ByteSize::mib(16);

/// The time and memory that a solution used, in one pass or in several.
#[derive(Default)]
pub(super) struct SolutionUsage {
    /// Wall-clock time if that limit was passed, and otherwise CPU time.
    pub time: Duration,
    pub time_limit: Duration,
    /// Whether the last run failed only by being too slow, and so has a whole output.
    pub finished_late: bool,
    pub memory: ByteSize,
    pub stderr: Vec<u8>,
}

pub(super) struct SolutionRun {
    pub usage: SolutionUsage,
    pub ending: Ending,
    /// `None` if a named output file was not written.
    pub output: Option<TestFile>,
}

/// Where a run leaves its output.
#[derive(Clone, Copy)]
pub(super) enum OutputPlace<'a> {
    Stream,
    File(&'a str),
    /// The file if the solution wrote something to it, and otherwise standard output.
    FileOrStream(&'a str),
}

impl SolutionUsage {
    pub fn of(run: &RunReport) -> Self {
        Self {
            time: if run.ending == Ending::WallLimit {
                run.wall
            } else {
                run.cpu
            },
            time_limit: run.limits.cpu,
            finished_late: run.finished_late,
            memory: run.memory,
            stderr: run.stderr.clone(),
        }
    }

    pub fn add(&mut self, other: Self, shares_time: bool) {
        self.time = if shares_time {
            self.time + other.time
        } else {
            self.time.max(other.time)
        };
        self.time_limit = other.time_limit;
        self.finished_late = other.finished_late;
        self.memory = self.memory.max(other.memory);
        if !other.stderr.is_empty() {
            self.stderr = other.stderr;
        }
    }
}

/// The evaluation of a run that failed, or `None` for a successful run. An exit code can leak test
/// data, so only the jury sees it.
pub(super) fn failure(ending: &Ending) -> Option<Evaluation> {
    let verdict = match ending {
        Ending::Exited(0) => return None,
        Ending::CpuLimit | Ending::WallLimit => Verdict::TimeLimit,
        Ending::MemoryLimit => Verdict::MemoryLimit,
        Ending::OutputLimit => Verdict::OutputLimit,
        Ending::Forbidden(_) => Verdict::RestrictedFunction,
        Ending::Exited(_) | Ending::Signalled(_) | Ending::ProcessLimit | Ending::Stopped => {
            Verdict::RuntimeError
        }
    };
    let mut failure = Evaluation::new(verdict, format!("The program {ending}."));
    if matches!(ending, Ending::WallLimit | Ending::ProcessLimit) {
        failure.message.clone_from(&failure.jury_message);
    }
    Some(failure)
}

impl StepContext<'_> {
    /// The solution's limits, before the language's factors.
    pub(super) fn solution_limits(&self, test: &Test) -> SandboxLimits {
        let limits = self.problem.limits.of(test, &self.request.language);
        SandboxLimits {
            output: limits.output,
            disk: limits.output + SCRATCH_SPACE,
            ..SandboxLimits::new(limits.time, limits.memory)
        }
    }

    /// The solution's command with its files and arguments, but without its input.
    pub(super) fn solution_command(
        &self,
        test: &Test,
        limits: SandboxLimits,
    ) -> Result<Command, SlotError> {
        let extras = self.problem.prepare.extras_for(&self.request.language);
        let own_command = extras.filter(|extras| extras.commands.is_none());
        let options = own_command.map_or(&[][..], |extras| &extras.runtime_options);
        let layout = self.layout()?;
        let files = self.working_files(test, &layout);
        let mut command = self.submission(layout)?.command_with(options, limits);
        self.slot.check_limits(&command)?;
        command.cpu_cutoff(borderline::cpu_cutoff(command.limits().cpu));
        for file in files {
            command.place(&file.name, self.blobs.file(file.blob)?);
        }
        command.args(extras.into_iter().flat_map(|extras| &extras.run_arguments));
        command.args(&test.arguments);
        Ok(command)
    }

    /// The files in a run's working folder: the test's, then the problem's, and then the
    /// submission's own, unless those are one source that is the whole program.
    fn working_files(&self, test: &Test, layout: &Layout) -> Vec<NamedFile> {
        let extras = self.problem.prepare.extras_for(&self.request.language);
        let is_free =
            |name: &str, files: &[NamedFile]| files.iter().all(|it| !clash(&it.name, name));
        let mut files = test.files.clone();
        let run_files = extras.into_iter().flat_map(|extras| &extras.run_files);
        files.extend(
            run_files
                .filter(|it| is_free(&it.name, &test.files))
                .cloned(),
        );
        if layout.own.len() == 1 && extras.is_none_or(|extras| extras.files.is_empty()) {
            return files;
        }
        // Many programs read `input.txt` if it is there, and a zip may hold the team's own.
        let mut reserved = vec!["input.txt", "output.txt"];
        if let RunMode::Files { input, output } = &self.problem.run.mode {
            reserved.extend(input.iter().chain(output).map(String::as_str));
        }
        let ignores_case = self.problem.run.ignores_name_case;
        for file in &layout.own {
            let is_alike = |name| ignores_case && letter_case::are_alike(name, &file.name);
            let is_reserved =
                (reserved.iter()).any(|name| clash(name, &file.name) || is_alike(name));
            if !is_reserved && files.len() < MAX_FILES && is_free(&file.name, &files) {
                files.push(file.clone());
            }
        }
        files
    }

    /// Runs the solution on streams or named files, or in two steps.
    pub(super) fn run_solution(
        &self,
        test: &Test,
        limits: SandboxLimits,
        input: &TestFile,
        stage: Option<u32>,
    ) -> Result<SolutionRun, SlotError> {
        let (input_name, output_name) = match &self.problem.run.mode {
            RunMode::Files { input, output } => (input.as_ref(), output.as_ref()),
            RunMode::TwoSteps => return self.run_two_steps(test, limits, input),
            _ => (None, None),
        };
        let output = match output_name {
            Some(name) if self.problem.run.allows_streams => OutputPlace::FileOrStream(name),
            Some(name) => OutputPlace::File(name),
            None => self.standard_output(),
        };
        let other_spellings = self.other_spellings(test, input_name, output_name)?;
        self.run_with(test, limits, output, |command| {
            command.args(stage.map(|stage| stage.to_string()));
            let Some(name) = input_name else {
                return self.give_standard_input(command, test, input);
            };
            command.place(name, self.open(input)?);
            if self.problem.run.allows_streams {
                command.stdin(self.open(input)?);
            }
            let mut spellings = other_spellings.iter();
            spellings.try_for_each(|name| self.put_in_folder(command, input, name))
        })
    }

    /// The other names under which the solution finds its input file.
    fn other_spellings(
        &self,
        test: &Test,
        input: Option<&String>,
        output: Option<&String>,
    ) -> Result<Vec<String>, SlotError> {
        let Some(input) = input.filter(|_| self.problem.run.ignores_name_case) else {
            return Ok(Vec::new());
        };
        let mut texts = Vec::new();
        for file in self.request.sources() {
            texts.push(podium_formats::text::decode(&self.blobs.read(file.blob)?));
        }
        let mut names = letter_case::spellings(input, &texts);
        let placed = self.working_files(test, &self.layout()?);
        names.retain(|name| {
            let is_output = output.is_some_and(|it| letter_case::are_alike(it, name));
            !is_output && placed.iter().all(|it| !clash(&it.name, name))
        });
        Ok(names)
    }

    pub(super) fn give_standard_input(
        &self,
        command: &mut Command,
        test: &Test,
        input: &TestFile,
    ) -> Result<(), SlotError> {
        command.stdin(self.open(input)?);
        let extras = self.problem.prepare.extras_for(&self.request.language);
        let run_files = extras.into_iter().flat_map(|extras| &extras.run_files);
        let mut placed = run_files.chain(&test.files);
        if self.problem.run.streams_are_files && placed.all(|file| file.name != "input.txt") {
            self.put_in_folder(command, input, "input.txt")?;
        }
        Ok(())
    }

    pub(super) fn standard_output(&self) -> OutputPlace<'static> {
        match self.problem.run.streams_are_files {
            true => OutputPlace::FileOrStream("output.txt"),
            false => OutputPlace::Stream,
        }
    }

    /// Runs the solution's command as `set_up` completes it, and repeats the run where
    /// [`should_rerun`] says so.
    pub(super) fn run_with(
        &self,
        test: &Test,
        limits: SandboxLimits,
        place: OutputPlace<'_>,
        set_up: impl Fn(&mut Command) -> Result<(), SlotError>,
    ) -> Result<SolutionRun, SlotError> {
        let command = || {
            let mut command = self.solution_command(test, limits)?;
            set_up(&mut command)?;
            Ok(command)
        };
        let open = |run: &RunReport, name: &str| match self.problem.run.ignores_name_case {
            true => letter_case::open(&run.folder, name),
            false => Ok(run.folder.open(name)?),
        };
        let mut runs = 1;
        let run = loop {
            let run = match place {
                OutputPlace::Stream => self.slot.run(command()?)?,
                OutputPlace::File(name) | OutputPlace::FileOrStream(name) => {
                    output_memory::run(self.slot, |run| open(run, name), command)?
                }
            };
            if !should_rerun(&run, runs) {
                break run;
            }
            runs += 1;
        };
        let (usage, mut ending) = (SolutionUsage::of(&run), run.ending.clone());
        let size = |file: &File| file.metadata().map(|it| it.len()).map_err(unreadable);
        let output = match place {
            OutputPlace::Stream => Some(run.stdout),
            OutputPlace::File(name) => open(&run, name)?,
            OutputPlace::FileOrStream(name) => match open(&run, name)? {
                Some(file) if size(&file)? > 0 => Some(file),
                _ => Some(run.stdout),
            },
        };
        if let Some(file) = &output
            && !matches!(place, OutputPlace::Stream)
            && size(file)? > limits.output.0
        {
            ending = if ending.is_success() {
                Ending::OutputLimit
            } else {
                ending
            };
            // Drop the file: it may be sparse, and far too large to copy.
            return Ok(SolutionRun {
                usage,
                ending,
                output: Some(TestFile::Produced(memory_file(&[])?)),
            });
        }
        Ok(SolutionRun {
            usage,
            ending,
            output: output.map(TestFile::Produced),
        })
    }
}
