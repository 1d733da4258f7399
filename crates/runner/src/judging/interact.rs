//! A pass in which the solution is connected to an interactor.

use std::io::{self, PipeReader};
use std::time::Duration;

use podium_problem_core::{Interactor, Passes, Protocol};
use podium_rules::Verdict;
use podium_sandbox::{Command, Ending, RunReport, Running, memory_file};

use super::blame::{self, Reply};
use super::context::{StepContext, TestFile};
use super::convention::{self, cms, icpc, libinteractive, sio2, testlib};
use super::error::StepError;
use super::evaluate::Evaluation;
use super::excerpt::describe_failure;
use super::solution::SolutionUsage;
use super::test::TestRun;
use crate::{SlotError, should_rerun};

const ROLE: &str = "interactor";
/// The file that a testlib interactor writes for the checker.
const TRANSCRIPT: &str = "interactor.out";
/// Added to the solution's wall-clock limit, because the interactor's share of the time is only
/// sampled.
const EXTRA_WALL_TIME: Duration = Duration::from_secs(1);
const FIRST_PIPE: i32 = 10;
/// SIGPIPE, or a shell's exit code for SIGPIPE. An SIO2 interactor ends this way when the solution
/// has exited.
const SOLUTION_EXITED: [Ending; 2] = [Ending::Signalled(13), Ending::Exited(128 + 13)];

/// A command, with a copy of the reading end of each pipe that its program reads.
///
/// After the program ends, the copies are drained so that the other program can go on writing. A
/// broken pipe would make the verdict depend on which program was quicker.
struct PipedCommand {
    command: Command,
    drain_ends: Vec<PipeReader>,
}

struct Interaction {
    interactor: RunReport,
    reply: Reply,
    solutions: Vec<RunReport>,
}

impl Interaction {
    fn failed_ending(&self, protocol: Protocol) -> Option<Ending> {
        blame::failed_ending(protocol, &self.interactor, &self.reply, &self.solutions)
    }
}

impl StepContext<'_> {
    pub(super) fn interactive_pass(
        &self,
        interactor: &Interactor,
        test_run: &mut TestRun<'_>,
    ) -> Result<Evaluation, StepError> {
        let protocol = interactor.protocol;
        let interaction = self.interaction(interactor, test_run)?;
        let mut usage = SolutionUsage::default();
        for run in &interaction.solutions {
            let is_cpu_time = run.ending != Ending::WallLimit;
            usage.add(SolutionUsage::of(run), shares_time(protocol) && is_cpu_time);
        }
        let is_accepted = matches!(&interaction.reply, Ok(Some(it)) if it.is_accepted());
        let is_too_slow = is_accepted && usage.time > usage.time_limit;
        let failed = interaction.failed_ending(protocol);
        let failed = failed.or(is_too_slow.then_some(Ending::CpuLimit));
        test_run.usage.add(usage, false);

        let jury = &interaction.interactor;
        let verdict = blame::verdict(protocol, interaction.reply, failed.as_ref(), jury)?;
        if protocol == Protocol::Testlib
            && verdict.verdict == Verdict::Accepted
            && verdict.credit.is_none()
        {
            return self.check_transcript(test_run, jury, verdict);
        }
        if protocol == Protocol::Libinteractive && verdict.is_accepted() {
            let output = TestFile::Produced(interaction.interactor.stdout);
            let evaluation = self.evaluate_or_chain(test_run, &output);
            test_run.output = Some(output);
            return evaluation;
        }
        Ok(verdict)
    }

    /// Runs the solution, and returns what a testlib or libinteractive interactor wrote.
    /// The inner error is a clause that says why the solution failed.
    pub(super) fn transcript(
        &self,
        interactor: &Interactor,
        test_run: &TestRun<'_>,
    ) -> Result<Result<TestFile, String>, StepError> {
        let interaction = self.interaction(interactor, test_run)?;
        if let Some(ending) = interaction.failed_ending(interactor.protocol) {
            return Ok(Err(ending.to_string()));
        }
        Ok(match interaction.reply? {
            Some(verdict) if !verdict.is_accepted() => Err(format!(
                "was rejected by the interactor: {}",
                verdict.jury_message
            )),
            _ if interactor.protocol == Protocol::Libinteractive => {
                Ok(TestFile::Produced(interaction.interactor.stdout))
            }
            _ => Ok(transcript_of(&interaction.interactor)?),
        })
    }

    /// Runs the interaction, and repeats it where [`should_rerun`] says so.
    fn interaction(
        &self,
        interactor: &Interactor,
        test_run: &TestRun<'_>,
    ) -> Result<Interaction, StepError> {
        let mut runs = 1;
        loop {
            let (jury, solutions) = self.piped_commands(interactor, test_run)?;
            let interaction = self.interact(interactor, test_run.index, jury, solutions)?;
            let is_doubtful = |run| should_rerun(run, runs);
            if !is_doubtful(&interaction.interactor)
                && !interaction.solutions.iter().any(is_doubtful)
            {
                return Ok(interaction);
            }
            runs += 1;
        }
    }

    fn read_reply(&self, interactor: &Interactor, test: usize, run: &RunReport) -> Reply {
        if blame::is_stuck(run) {
            return Err(StepError::Jury(describe_failure(ROLE, run)));
        }
        match interactor.protocol {
            Protocol::Icpc => {
                let rule = icpc::ScoreRule::of(self.problem, test);
                icpc::read(ROLE, run, interactor.must_score, rule).map(Some)
            }
            Protocol::Testlib => {
                let is_percent =
                    convention::used_by(self.problem).any(|it| it.makes_interactor_use_percent());
                testlib::read(ROLE, run, is_percent).map(Some)
            }
            Protocol::Sio2 => match sio2::printed(ROLE, run)? {
                None if !run.ending.is_success() && !SOLUTION_EXITED.contains(&run.ending) => {
                    Err(StepError::Jury(describe_failure(ROLE, run)))
                }
                printed => Ok(printed),
            },
            Protocol::Cms { .. } => cms::read(ROLE, run).map(Some),
            Protocol::Libinteractive => libinteractive::read(run).map(Some),
        }
    }

    fn check_transcript(
        &self,
        test_run: &mut TestRun<'_>,
        jury: &RunReport,
        accepted: Evaluation,
    ) -> Result<Evaluation, StepError> {
        let is_last = matches!(self.problem.run.passes, Passes::Single)
            || test_run.pass + 1 >= self.problem.run.passes.at_most();
        if is_last && self.problem.evaluate.checkers.is_empty() {
            return Ok(accepted);
        }
        self.evaluate_or_chain(test_run, &transcript_of(jury)?)
    }

    fn piped_commands(
        &self,
        interactor: &Interactor,
        test_run: &TestRun<'_>,
    ) -> Result<(PipedCommand, Vec<PipedCommand>), StepError> {
        let (test, protocol, count) = (test_run.test, interactor.protocol, interactor.processes);
        let mut limits = self.solution_limits(test);
        // A process may have to wait while each of the others uses its own time.
        let turns = if shares_time(protocol) { 1 } else { count };
        limits.wall = limits.wall.saturating_mul(turns) + EXTRA_WALL_TIME;
        let solutions = (0..count).map(|_| self.solution_command(test, limits));
        let solutions = solutions.collect::<Result<Vec<_>, _>>()?;
        let solution_wall_time = solutions
            .first()
            .map_or(Duration::ZERO, |first| first.limits().wall);
        let mut jury = PipedCommand {
            command: self.jury_command(ROLE, &interactor.program, solution_wall_time)?,
            drain_ends: Vec::new(),
        };
        let command = jury.command.ignore_sigpipe();
        match protocol {
            Protocol::Icpc => icpc::attach_files(self, command, test_run, &test_run.input)?,
            Protocol::Testlib => {
                let input = self.attach(command, &test_run.input, "input", 3)?;
                let answer = self.attach(command, &TestFile::Stored(test.answer), "answer", 4)?;
                let paths = [&*input, TRANSCRIPT, &answer];
                command.args(testlib::interactor_arguments(
                    self, interactor, test_run, paths,
                )?);
            }
            Protocol::Sio2 => {
                command
                    .stdin(self.open(&test_run.input)?)
                    .arg(count.to_string());
            }
            Protocol::Cms { .. } => {
                command
                    .stdin(self.open(&test_run.input)?)
                    .place("input.txt", self.open(&test_run.input)?);
            }
            Protocol::Libinteractive => {
                libinteractive::set_up(self, command, test, &test_run.input)?
            }
        }
        let mut piped_solutions = Vec::new();
        for (index, command) in (0..).zip(solutions) {
            let mut solution = PipedCommand {
                command,
                drain_ends: Vec::new(),
            };
            connect(protocol, &mut jury, &mut solution, index)
                .map_err(|cause| SlotError::io("make a pipe", cause))?;
            if protocol == Protocol::Sio2 || count > 1 {
                solution.command.arg(index.to_string());
            }
            piped_solutions.push(solution);
        }
        jury.command
            .args(&interactor.arguments)
            .args(&test.checker_arguments);
        Ok((jury, piped_solutions))
    }

    fn interact(
        &self,
        interactor: &Interactor,
        test: usize,
        jury: PipedCommand,
        solutions: Vec<PipedCommand>,
    ) -> Result<Interaction, SlotError> {
        let running_jury = self.slot.spawn(jury.command)?;
        let start = |piped: PipedCommand| Ok((self.slot.spawn(piped.command)?, piped.drain_ends));
        let solutions = solutions
            .into_iter()
            .map(start)
            .collect::<Result<Vec<(Running, _)>, SlotError>>()?;
        let stoppers: Vec<_> = solutions
            .iter()
            .map(|(running, _)| running.stopper())
            .collect();
        std::thread::scope(|scope| {
            let wait = move |running: Running, drain_ends: Vec<PipeReader>| {
                let report = running.wait();
                for mut drain_end in drain_ends {
                    scope.spawn(move || io::copy(&mut drain_end, &mut io::sink()));
                }
                report
            };
            let waiting = solutions
                .into_iter()
                .map(|(running, drain_ends)| scope.spawn(move || wait(running, drain_ends)));
            let waiting: Vec<_> = waiting.collect();
            let ended = wait(running_jury, jury.drain_ends);
            let ended = ended.map(|run| (self.read_reply(interactor, test, &run), run));
            for (index, solution) in stoppers.iter().enumerate() {
                if !ended.as_ref().is_ok_and(|(reply, run)| {
                    blame::ending_matters(interactor.protocol, run, reply, index)
                }) {
                    solution.stop();
                }
            }
            let (reply, run) = ended?;
            let joined = waiting.into_iter().map(|thread| {
                thread
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            Ok(Interaction {
                solutions: joined.collect::<Result<_, _>>()?,
                interactor: run,
                reply,
            })
        })
    }
}

/// Whether the time limit is for all of a solution's processes together.
fn shares_time(protocol: Protocol) -> bool {
    matches!(protocol, Protocol::Cms { .. })
}

fn transcript_of(interactor: &RunReport) -> Result<TestFile, SlotError> {
    let written = interactor.folder.open(TRANSCRIPT)?;
    Ok(TestFile::Produced(
        written.map_or_else(|| memory_file(&[]), Ok)?,
    ))
}

/// Joins one process of the solution to the interactor.
fn connect(
    protocol: Protocol,
    jury: &mut PipedCommand,
    solution: &mut PipedCommand,
    index: i32,
) -> io::Result<()> {
    let (pipe_in, pipe_out) = (FIRST_PIPE + 2 * index, FIRST_PIPE + 2 * index + 1);
    let paths = |read: i32, write: i32, is_reversed: bool| {
        let numbers = if is_reversed {
            [write, read]
        } else {
            [read, write]
        };
        numbers.map(|number| format!("/dev/fd/{number}"))
    };
    let (mut jury_ends, mut solution_ends) = ((pipe_in, pipe_out), (0, 1));
    match protocol {
        Protocol::Icpc | Protocol::Testlib => jury_ends = (0, 1),
        Protocol::Libinteractive => solution_ends = (FIRST_PIPE, FIRST_PIPE + 1),
        Protocol::Sio2 => {
            jury.command
                .args([pipe_in, pipe_out].map(|number| number.to_string()));
        }
        Protocol::Cms {
            uses_fifos,
            is_reversed,
        } => {
            jury.command.args(paths(pipe_in, pipe_out, is_reversed));
            if uses_fifos {
                solution_ends = (FIRST_PIPE, FIRST_PIPE + 1);
                solution
                    .command
                    .args(paths(FIRST_PIPE, FIRST_PIPE + 1, is_reversed));
            }
        }
    }
    let ((jury_reads, solution_writes), (solution_reads, jury_writes)) = (io::pipe()?, io::pipe()?);
    jury.drain_ends.push(jury_reads.try_clone()?);
    solution.drain_ends.push(solution_reads.try_clone()?);
    jury.command
        .descriptor(jury_ends.0, jury_reads)
        .descriptor(jury_ends.1, jury_writes);
    solution
        .command
        .descriptor(solution_ends.0, solution_reads)
        .descriptor(solution_ends.1, solution_writes);
    jury.command
        .interact_with(jury_ends, &mut solution.command, solution_ends.1)
}
