//! How each judging system calls a checker, and how the checker replies.
//!
//! All that the runner knows of a convention is in that convention's file, behind
//! [`CallingConvention`]. A new convention is a variant of [`Convention`], a file, and a line in
//! [`of`].

pub(super) mod cms;
pub(super) mod icpc;
mod lemon;
pub(super) mod libinteractive;
mod omegaup;
pub(super) mod sio2;
pub(super) mod testlib;
mod tioj;

use std::time::Duration;

use podium_problem_core::{Checker, Convention, Problem, Protocol, RunMode};
use podium_rules::scoring::Credit;
use podium_rules::{Score, Verdict};
use podium_sandbox::{Command, Ending, RunReport};

use super::context::{StepContext, TestFile};
use super::error::StepError;
use super::evaluate::{Case, Evaluation};
use super::excerpt::describe_failure;
use crate::SlotError;

const ROLE: &str = "checker";
/// What runtimes print when a program crashes, and then exit with 1 or 2 as a checker might:
/// Python, the JVM, Mono, Node, Go and the shell.
const CRASH_SIGNS: [&str; 6] = [
    "Traceback",
    "Exception in thread \"",
    "Unhandled Exception:",
    "\nNode.js v",
    "\ngoroutine ",
    ": Syntax error: ",
];

pub(super) enum Reply {
    Given(Evaluation),
    /// The checker crashed or said nothing, which its own system takes for a wrong answer.
    Missing,
}

pub(super) trait CallingConvention {
    /// Gives the checker its files, its standard input and its first arguments.
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        checker: &Checker,
        case: &Case<'_>,
    ) -> Result<(), SlotError>;

    fn read_reply(
        &self,
        context: &StepContext<'_>,
        case: &Case<'_>,
        run: &RunReport,
    ) -> Result<Reply, StepError>;

    /// Whether the checker is given the test's name, which is then part of the rejudge key.
    fn sees_test_name(&self) -> bool {
        false
    }

    /// Whether the checker is given the test's position, which is then part of the rejudge key.
    fn sees_test_index(&self) -> bool {
        false
    }

    /// Whether the checker can be given the test's group, which is then part of the rejudge key.
    fn sees_group(&self) -> bool {
        false
    }

    /// Whether the checker is given the test's points, which are then part of the rejudge key.
    fn sees_weight(&self) -> bool {
        false
    }

    /// Whether the checker is held to a [`ScoreRule`](icpc::ScoreRule), which is then part of the
    /// rejudge key.
    fn follows_score_rule(&self) -> bool {
        false
    }

    /// Whether the checker is also called after a run that failed, and may change its verdict.
    fn reviews_failed_runs(&self) -> bool {
        false
    }

    /// Whether a testlib interactor beside this checker gives its points out of 100.
    fn makes_interactor_use_percent(&self) -> bool {
        false
    }
}

pub(super) fn of(checker: &Checker) -> &'static dyn CallingConvention {
    match checker.convention {
        Convention::Icpc => &icpc::Icpc { must_score: false },
        Convention::IcpcScored => &icpc::Icpc { must_score: true },
        Convention::Testlib => &testlib::Testlib { is_percent: false },
        Convention::TestlibPercent => &testlib::Testlib { is_percent: true },
        Convention::Omegaup => &omegaup::Omegaup,
        Convention::Sio2 => &sio2::Sio2,
        Convention::Cms => &cms::Cms,
        Convention::Tioj => &tioj::Tioj,
        Convention::TiojJson => &tioj::TiojJson,
        Convention::Lemon => &lemon::Lemon,
    }
}

/// The convention of each of the problem's checkers.
pub(super) fn used_by(problem: &Problem) -> impl Iterator<Item = &'static dyn CallingConvention> {
    problem.evaluate.checkers.iter().map(of)
}

/// What a test's result depends on in the problem's groups, for the rejudge key.
pub(super) fn seen_of_groups(
    problem: &Problem,
    index: usize,
) -> (Option<&str>, Option<icpc::ScoreRule>) {
    let protocol = match &problem.run.mode {
        RunMode::Interactive(interactor) => Some(interactor.protocol),
        _ => None,
    };
    let sees_group =
        protocol == Some(Protocol::Testlib) || used_by(problem).any(|it| it.sees_group());
    let follows_rule = protocol == Some(Protocol::Icpc)
        || used_by(problem).any(|it| it.follows_score_rule())
        || problem.scoring.is_open_ended;
    (
        sees_group
            .then(|| testlib::group_of(problem, index))
            .flatten(),
        (follows_rule && !problem.scoring.is_pass_fail())
            .then(|| icpc::ScoreRule::of(problem, index)),
    )
}

/// The test's points, if a checker is given them, for the rejudge key.
pub(super) fn seen_weight(problem: &Problem, index: usize) -> Option<Score> {
    let is_seen = used_by(problem).any(|it| it.sees_weight());
    is_seen.then(|| lemon::weight_of(problem, index))
}

pub(super) fn check(
    context: &StepContext<'_>,
    checker: &Checker,
    case: &Case<'_>,
) -> Result<Evaluation, StepError> {
    match call(context, checker, case)? {
        (Reply::Given(evaluation), _) => Ok(evaluation),
        (Reply::Missing, run) => judge_missing_reply(context, checker, case, &run),
    }
}

fn call(
    context: &StepContext<'_>,
    checker: &Checker,
    case: &Case<'_>,
) -> Result<(Reply, RunReport), StepError> {
    let convention = of(checker);
    let run = context.run_jury(|| {
        let mut command = context.jury_command(ROLE, &checker.program, Duration::ZERO)?;
        convention.set_up(context, &mut command, checker, case)?;
        command
            .args(checker.gets_test_kind.then(|| cms::test_kind(case)))
            .args(&checker.arguments)
            .args(&case.test_run.test.checker_arguments);
        Ok(command)
    })?;
    Ok((convention.read_reply(context, case, &run)?, run))
}

/// Checkers for some systems reject a malformed output by crashing on it, or by saying nothing.
/// That is WA only if the output is the cause: a checker that reached a limit, or that does the
/// same on the jury's answer, gives VE.
fn judge_missing_reply(
    context: &StepContext<'_>,
    checker: &Checker,
    case: &Case<'_>,
    run: &RunReport,
) -> Result<Evaluation, StepError> {
    let what = match run.ending {
        Ending::Exited(0) => format!("The {ROLE} printed no result."),
        Ending::Exited(_) | Ending::Signalled(_) => describe_failure(ROLE, run),
        _ => return Err(StepError::Jury(describe_failure(ROLE, run))),
    };
    let answer = case.test_run.test.answer;
    if context.blobs.size(answer)?.0 > 0 {
        let control = Case {
            output: &TestFile::Stored(answer),
            failure: None,
            ..*case
        };
        match call(context, checker, &control) {
            Ok((Reply::Missing, again)) if again.ending == run.ending => {
                return Err(StepError::Jury(format!(
                    "The {ROLE} fails on the jury's answer too. {what}"
                )));
            }
            Err(StepError::Host(error)) => return Err(StepError::Host(error)),
            _ => {}
        }
    }
    let is_quiet = matches!(run.ending, Ending::Exited(0 | 1)) && run.stderr.is_empty();
    Ok(Evaluation {
        is_flagged: !is_quiet,
        ..Evaluation::new(Verdict::WrongAnswer, what)
    })
}

/// The verdict and credit that `run` gives in each convention that can read it. For the fuzzer.
#[doc(hidden)]
pub fn read_reply_in_every_convention(run: &RunReport) -> Vec<(Verdict, Option<Credit>)> {
    let most = Some(Score::HUNDRED);
    let rules = [icpc::ScoreRule::Free, icpc::ScoreRule::Bounded { most }];
    let by_icpc = rules.map(|rule| icpc::read(ROLE, run, false, rule));
    let by_testlib = [false, true].map(|is_percent| testlib::read(ROLE, run, is_percent));
    let given = by_icpc.into_iter().chain(by_testlib);
    let given = given
        .chain([cms::read(ROLE, run), lemon::read(run, Score::HUNDRED)])
        .flatten();
    let replies = [omegaup::read, tioj::read_words, tioj::read_json].map(|read| read(run));
    let replies = replies.into_iter().filter_map(|reply| match reply {
        Ok(Reply::Given(evaluation)) => Some(evaluation),
        _ => None,
    });
    let all = given
        .chain(replies)
        .chain(sio2::printed(ROLE, run).ok().flatten());
    all.map(|it| (it.verdict, it.credit)).collect()
}

/// Whether a runtime wrote in `stderr` that its program crashed.
fn shows_crash(stderr: &str) -> bool {
    CRASH_SIGNS.iter().any(|sign| stderr.contains(sign))
}

/// Where a checker finds the three files of a test.
struct TestPaths {
    input: String,
    output: String,
    answer: String,
}

impl TestPaths {
    fn attach(
        context: &StepContext<'_>,
        command: &mut Command,
        case: &Case<'_>,
    ) -> Result<Self, SlotError> {
        let answer = TestFile::Stored(case.test_run.test.answer);
        Ok(Self {
            input: context.attach(command, case.input, "input", 3)?,
            output: context.attach(command, case.output, "output", 4)?,
            answer: context.attach(command, &answer, "answer", 5)?,
        })
    }
}

/// What checkers written for the judging system `judge` call the submission's language.
fn language_name<'a>(context: &StepContext<'a>, judge: &str) -> &'a str {
    let id = context.request.language.as_str();
    let language = context.slot.runner().language(id);
    language.map_or(id, |language| language.definition().name_at(judge))
}

/// A finite number that is not negative.
fn parse_non_negative(text: &str) -> Option<f64> {
    let number: f64 = text.trim().parse().ok()?;
    (number.is_finite() && number >= 0.0).then_some(number)
}
