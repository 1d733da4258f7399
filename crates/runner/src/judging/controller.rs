//! A controller is a jury program that directs the whole judging. It writes commands and reads
//! replies, one JSON object a line. docs/judging.md describes the protocol.

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{Program, Test};
use podium_rules::{Score, Verdict};
use podium_sandbox::{Ending, SandboxLimits, memory_file};
use serde::Deserialize;
use serde_json::{Value, json};

use super::context::{StepContext, TestFile};
use super::error::StepError;
use super::excerpt::{MESSAGE_BYTES, describe_failure, excerpt, file_excerpt};
use super::report::milliseconds;
use super::score::ReportOverride;
use super::solution::failure;
use super::{Report, TestReport, assemble};
use crate::SlotError;

const ROLE: &str = "controller";
const MAX_COMMANDS: usize = 100_000;
const MAX_OWN_TESTS: usize = 1000;
const MAX_TEXT_BYTES: usize = 16 << 20;
/// In practice the grader's deadline for the submission comes first.
const SESSION_TIMEOUT: Duration = Duration::from_secs(24 * 3600);

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "snake_case")]
enum ControllerCommand {
    Compile,
    Test { index: usize },
    Read { index: usize },
    Run(RunCommand),
    Record(RecordedTest),
    Finish(ReportOverride),
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct RunCommand {
    input: String,
    arguments: Vec<String>,
    time_ms: Option<u64>,
    memory_kib: Option<u64>,
}

#[derive(Deserialize)]
struct RecordedTest {
    name: String,
    verdict: Verdict,
    #[serde(default)]
    time_ms: u64,
    #[serde(default)]
    memory_kib: u64,
    #[serde(default)]
    message: String,
}

struct ControllerSession<'a> {
    context: &'a StepContext<'a>,
    commands: BufReader<PipeReader>,
    replies: PipeWriter,
    /// Tells the watchdog `true` when Podium starts to wait for the controller, and `false` when a
    /// command has arrived.
    turns: Sender<bool>,
    report: Report,
    is_compiled: bool,
}

impl StepContext<'_> {
    pub(super) fn run_controller(&self, controller: &Program) -> Result<Report, StepError> {
        if let Some(reason) = self.refusal()? {
            return Ok(*self.rejected(reason));
        }
        let pipe = || io::pipe().map_err(|cause| SlotError::io("make a pipe", cause));
        let ((commands, controller_stdout), (controller_stdin, replies)) = (pipe()?, pipe()?);
        let mut command = self.jury_command(ROLE, controller, SESSION_TIMEOUT)?;
        self.show_submission(&mut command)?;
        command.stdin(controller_stdin).stdout(controller_stdout);
        let silence_timeout = command.limits().wall.saturating_sub(SESSION_TIMEOUT);
        let running = self.slot.spawn(command)?;
        let (turns, turn_changes) = mpsc::channel();
        let session = ControllerSession {
            context: self,
            commands: BufReader::new(commands),
            replies,
            turns,
            report: Report::untested(self.request, Verdict::JudgeError),
            is_compiled: false,
        };
        let stopper = running.stopper();
        let watchdog = std::thread::spawn(move || {
            let mut limit = silence_timeout;
            loop {
                match turn_changes.recv_timeout(limit) {
                    Ok(is_controllers_turn) => {
                        limit = if is_controllers_turn {
                            silence_timeout
                        } else {
                            SESSION_TIMEOUT
                        }
                    }
                    Err(RecvTimeoutError::Timeout) => return stopper.stop(),
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
        });
        // While this sender lives, the watchdog also stops a controller that closed its output but
        // keeps running.
        let keep_watchdog_alive = session.turns.clone();
        let result = match session.serve() {
            Ok(Some(report)) => Ok(report),
            Ok(None) => Err(match running.wait() {
                Ok(run) if run.ending == Ending::Stopped => {
                    StepError::Jury(format!("The {ROLE} was silent for {silence_timeout:?}."))
                }
                Ok(run) => StepError::Jury(format!(
                    "It did not finish. {}",
                    describe_failure(ROLE, &run)
                )),
                Err(error) => error.into(),
            }),
            Err(error) => Err(error),
        };
        drop(keep_watchdog_alive);
        watchdog
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        result
    }
}

impl ControllerSession<'_> {
    /// Answers the controller's commands. `None` if the controller closed its output before
    /// `finish`.
    fn serve(mut self) -> Result<Option<Report>, StepError> {
        let mut reply = self.greeting();
        for _ in 0..MAX_COMMANDS {
            let Some(command) = self.exchange(&reply)? else {
                return Ok(None);
            };
            reply = match command {
                ControllerCommand::Compile => self.compile()?,
                ControllerCommand::Test { index } => self.test(index)?,
                ControllerCommand::Read { index } => self.read(index)?,
                ControllerCommand::Run(run) => self.run(run)?,
                ControllerCommand::Record(test) => self.record(&test)?,
                ControllerCommand::Finish(changes) => return self.finish(changes).map(Some),
            };
        }
        Err(protocol_error(format!(
            "made more than {MAX_COMMANDS} requests"
        )))
    }

    fn exchange(&mut self, reply: &Value) -> Result<Option<ControllerCommand>, StepError> {
        let _ = self.turns.send(true);
        // Ignore a write error: a controller that does not read its input may still send a command.
        let _ = self.replies.write_all(format!("{reply}\n").as_bytes());
        let mut line = Vec::new();
        let read = (&mut self.commands)
            .take(MAX_TEXT_BYTES as u64 + 1)
            .read_until(b'\n', &mut line);
        if read.map_err(|cause| SlotError::io("hear from the controller", cause))? == 0 {
            return Ok(None);
        }
        let _ = self.turns.send(false);
        if line.len() > MAX_TEXT_BYTES {
            return Err(protocol_error("wrote a line of more than 16 MiB"));
        }
        serde_json::from_slice(&line).map(Some).map_err(|error| {
            let (line, error) = (
                excerpt(&line, 100),
                excerpt(error.to_string().as_bytes(), 300),
            );
            protocol_error(format!(
                "wrote {:?}, which is not a request: {error}",
                line.trim()
            ))
        })
    }

    fn greeting(&self) -> Value {
        let (request, problem) = (self.context.request, self.context.problem);
        let tests = problem
            .tests
            .iter()
            .map(|test| json!({"name": test.name, "is_sample": test.is_sample}));
        json!({
            "protocol": 1,
            "language": request.language,
            "files": request.files.iter().map(|file| &file.name).collect::<Vec<_>>(),
            "tests": tests.collect::<Vec<_>>(),
            "max_score": problem.max_score(),
            "time_ms": milliseconds(problem.limits.time),
            "memory_kib": problem.limits.memory.0 / 1024,
        })
    }

    fn compile(&mut self) -> Result<Value, StepError> {
        let prepared = self.context.prepare()?;
        self.is_compiled = prepared.is_ok();
        self.report.compile_log = prepared.unwrap_or_else(|rejection| rejection.compile_log);
        Ok(json!({"ok": self.is_compiled, "log": self.report.compile_log}))
    }

    fn test(&mut self, index: usize) -> Result<Value, StepError> {
        self.require_compiled()?;
        self.test_at(index)?;
        self.report.tests[index] = self.context.test(index)?;
        Ok(json!(self.report.tests[index]))
    }

    fn read(&self, index: usize) -> Result<Value, StepError> {
        let test = self.test_at(index)?;
        let text = |blob| -> Result<String, StepError> {
            if self.context.blobs.size(blob)?.0 > MAX_TEXT_BYTES as u64 {
                return Err(protocol_error(format!(
                    "asked to read test {}, which is larger than 16 MiB",
                    test.name
                )));
            }
            Ok(String::from_utf8_lossy(&self.context.blobs.read(blob)?).into_owned())
        };
        Ok(json!({"input": text(test.input)?, "answer": text(test.answer)?}))
    }

    /// A controller may lower the problem's limits, but not raise them.
    fn run(&self, run: RunCommand) -> Result<Value, StepError> {
        self.require_compiled()?;
        if !self.context.request.has_program() {
            return Err(protocol_error(
                "asked to run a submission that is not a program",
            ));
        }
        let bytes: usize = run
            .arguments
            .iter()
            .map(|argument| argument.len() + 1)
            .sum();
        if bytes > 16 << 10 || run.arguments.iter().any(|argument| argument.contains('\0')) {
            return Err(protocol_error(
                "gave arguments of more than 16 KiB, or with a NUL",
            ));
        }
        let test = Test {
            arguments: run.arguments,
            ..Test::default()
        };
        let max = self.context.solution_limits(&test);
        let time = run.time_ms.map_or(max.cpu, |time| {
            max.cpu.min(Duration::from_millis(time.max(1)))
        });
        let memory = run.memory_kib.map_or(max.memory, |kib| {
            max.memory.min(ByteSize(kib.max(1024).saturating_mul(1024)))
        });
        let limits = SandboxLimits {
            output: max.output.min(ByteSize(MAX_TEXT_BYTES as u64)),
            disk: max.disk,
            ..SandboxLimits::new(time, memory)
        };
        let input = TestFile::Produced(memory_file(run.input.as_bytes())?);
        let solution_run = self.context.run_solution(&test, limits, &input, None)?;
        let output = solution_run
            .output
            .map(|output| file_excerpt(&self.context.open(&output)?, MAX_TEXT_BYTES));
        Ok(json!({
            "failure": failure(&solution_run.ending).map(|failure| failure.verdict),
            "ending": solution_run.ending.to_string(),
            "time_ms": milliseconds(solution_run.usage.time),
            "memory_kib": solution_run.usage.memory.0.div_ceil(1024),
            "output": output.transpose()?.unwrap_or_default(),
            "stderr": excerpt(&solution_run.usage.stderr, MESSAGE_BYTES),
        }))
    }

    fn record(&mut self, test: &RecordedTest) -> Result<Value, StepError> {
        let name = excerpt(test.name.as_bytes(), 200);
        let tests = &mut self.report.tests;
        let index = tests
            .iter()
            .position(|known| known.name == name)
            .unwrap_or(tests.len());
        if index >= self.context.problem.tests.len() + MAX_OWN_TESTS {
            return Err(protocol_error(format!(
                "recorded more than {MAX_OWN_TESTS} tests of its own"
            )));
        }
        tests.resize_with(tests.len().max(index + 1), TestReport::default);
        tests[index] = TestReport {
            name,
            verdict: Some(test.verdict),
            time_ms: test.time_ms,
            memory_kib: test.memory_kib,
            message: excerpt(test.message.as_bytes(), MESSAGE_BYTES),
            is_sample: tests[index].is_sample,
            ..TestReport::default()
        };
        Ok(json!({"ok": true}))
    }

    fn finish(mut self, changes: ReportOverride) -> Result<Report, StepError> {
        self.report.verdict = changes
            .verdict
            .ok_or_else(|| protocol_error("finished with no verdict"))?;
        self.report.score = Score::ZERO;
        assemble::summarize_tests(&mut self.report);
        self.context
            .apply_override(ROLE, changes, &mut self.report)?;
        Ok(self.report)
    }

    fn require_compiled(&self) -> Result<(), StepError> {
        self.is_compiled
            .then_some(())
            .ok_or_else(|| protocol_error("asked for a run before the submission had compiled"))
    }

    fn test_at(&self, index: usize) -> Result<&Test, StepError> {
        let tests = &self.context.problem.tests;
        tests.get(index).ok_or_else(|| {
            protocol_error(format!(
                "asked for test {index} of {}, counted from 0",
                tests.len()
            ))
        })
    }
}

fn protocol_error(what: impl std::fmt::Display) -> StepError {
    StepError::Jury(format!("The {ROLE} {what}."))
}
