//! A pass in which the solution is connected to an interactor.

use std::io::{self, PipeReader};
use std::time::Duration;

use podium_problem_core::{Interactor, Passes, Protocol};
use podium_rules::Verdict;
use podium_sandbox::{Command, Ending, RunReport, Running, memory_file};

use super::context::{StepContext, TestFile};
use super::convention::{self, cms, icpc, sio2, testlib};
use super::error::StepError;
use super::evaluate::Evaluation;
use super::excerpt::describe_failure;
use super::solution::{SolutionUsage, failure};
use super::test::TestRun;
use crate::{SlotError, should_rerun};

const ROLE: &str = "interactor";
/// The file that a testlib interactor writes for the checker.
const TRANSCRIPT: &str = "interactor.out";
/// Added to the solution's wall-clock limit, for the time that the interactor takes to start and to
/// compute.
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
    solutions: Vec<RunReport>,
}

impl StepContext<'_> {
    pub(super) fn interactive_pass(
        &self,
        interactor: &Interactor,
        test_run: &mut TestRun<'_>,
    ) -> Result<Evaluation, StepError> {
        let mut runs = 1;
        let interaction = loop {
            let (jury, solutions) = self.piped_commands(interactor, test_run)?;
            let interaction = self.interact(interactor.protocol, jury, solutions)?;
            if !interaction
                .solutions
                .iter()
                .any(|run| should_rerun(run, runs))
            {
                break interaction;
            }
            runs += 1;
        };
        let shares_time = matches!(interactor.protocol, Protocol::Cms { .. });
        let mut usage = SolutionUsage::default();
        for run in &interaction.solutions {
            usage.add(SolutionUsage::of(run), shares_time);
        }
        let failed = interaction
            .solutions
            .iter()
            .filter(|run| !run.ending.is_success());
        let failed = failed.min_by_key(|run| run.ended);
        let failure = match failed {
            None if usage.time > usage.time_limit => failure(&Ending::CpuLimit),
            _ => failed.and_then(|run| failure(&run.ending)),
        };
        let interactor_ended_first =
            failed.is_some_and(|run| interaction.interactor.ended < run.ended);
        test_run.usage.add(usage, false);

        let jury = &interaction.interactor;
        let verdict = match interactor.protocol {
            Protocol::Icpc => icpc::read(ROLE, jury, interactor.must_score)?,
            Protocol::Testlib => {
                let is_percent =
                    convention::used_by(self.problem).any(|it| it.makes_interactor_use_percent());
                testlib::read(ROLE, jury, is_percent)?
            }
            Protocol::Sio2 => return sio2_verdict(jury, failure),
            Protocol::Cms { .. } => return failure.map_or_else(|| cms::read(ROLE, jury), Ok),
        };
        match failure {
            Some(failure) if verdict.is_accepted() || !interactor_ended_first => Ok(failure),
            _ if interactor.protocol == Protocol::Testlib
                && verdict.verdict == Verdict::Accepted
                && verdict.credit.is_none() =>
            {
                self.check_transcript(test_run, jury, verdict)
            }
            _ => Ok(verdict),
        }
    }

    /// Runs the solution with a testlib interactor, and returns the file that the interactor wrote.
    /// The inner error is a clause that says why the solution failed.
    pub(super) fn transcript(
        &self,
        interactor: &Interactor,
        test_run: &TestRun<'_>,
    ) -> Result<Result<TestFile, String>, StepError> {
        let (jury, solutions) = self.piped_commands(interactor, test_run)?;
        let interaction = self.interact(interactor.protocol, jury, solutions)?;
        let verdict = testlib::read(ROLE, &interaction.interactor, true)?;
        Ok(
            match interaction
                .solutions
                .iter()
                .find(|run| !run.ending.is_success())
            {
                _ if !verdict.is_accepted() => Err(format!(
                    "was rejected by the interactor: {}",
                    verdict.jury_message
                )),
                Some(run) => Err(run.ending.to_string()),
                None => Ok(transcript_of(&interaction.interactor)?),
            },
        )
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
        // The processes of a test may share one core, and take turns.
        limits.wall = limits.wall.saturating_mul(count) + EXTRA_WALL_TIME;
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
                command.args([&input, TRANSCRIPT, &answer]);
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
        protocol: Protocol,
        jury: PipedCommand,
        solutions: Vec<PipedCommand>,
    ) -> Result<Interaction, SlotError> {
        let interactor = self.slot.spawn(jury.command)?;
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
            let interactor = wait(interactor, jury.drain_ends);
            if !interactor
                .as_ref()
                .is_ok_and(|run| needs_solution_result(protocol, run))
            {
                stoppers.iter().for_each(|solution| solution.stop());
            }
            let joined = waiting.into_iter().map(|thread| {
                thread
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            Ok(Interaction {
                solutions: joined.collect::<Result<_, _>>()?,
                interactor: interactor?,
            })
        })
    }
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
    Ok(())
}

/// Whether the solution must run on after the interactor has ended, because its result can still
/// change the verdict.
fn needs_solution_result(protocol: Protocol, interactor: &RunReport) -> bool {
    match protocol {
        Protocol::Icpc => interactor.ending == Ending::Exited(icpc::ACCEPTED),
        Protocol::Testlib => testlib::read(ROLE, interactor, true).is_ok_and(|it| it.is_accepted()),
        Protocol::Sio2 => {
            sio2::printed(ROLE, interactor).is_ok_and(|it| it.is_none_or(|it| it.is_accepted()))
        }
        Protocol::Cms { .. } => true,
    }
}

/// A verdict that an SIO2 interactor printed is final, however the solution ended.
fn sio2_verdict(
    interactor: &RunReport,
    failure: Option<Evaluation>,
) -> Result<Evaluation, StepError> {
    match sio2::printed(ROLE, interactor)? {
        Some(evaluation) => Ok(evaluation),
        None if SOLUTION_EXITED.contains(&interactor.ending) => Ok(failure.unwrap_or_else(|| {
            Evaluation::with_team_message(Verdict::WrongAnswer, "The program ended too early.")
        })),
        None if !interactor.ending.is_success() => {
            Err(StepError::Jury(describe_failure(ROLE, interactor)))
        }
        None => {
            failure.ok_or_else(|| StepError::Jury("The interactor printed no verdict.".to_owned()))
        }
    }
}
