//! The arguments of a testlib checker or interactor.
//!
//! No one list suits them all. `testlib.h` fails on an option that its version lacks, and a program
//! that only imitates it takes its paths from either end of the list. So a program is given the
//! three paths, and only those other arguments that its sources name.

use std::sync::LazyLock;

use memchr::memmem;
use podium_problem_core::{Checker, Interactor, Problem, Program};
use regex::bytes::Regex;

use crate::SlotError;
use crate::judging::context::StepContext;
use crate::judging::test::TestRun;

pub(super) const REPORT_FILE: &str = "testlib-report.xml";
/// The only test set that Podium reads. It also names the group of the tests that have none.
const TEST_SET: &str = "tests";

#[derive(Clone, Copy)]
pub(super) enum Caller<'a> {
    Checker(&'a Checker),
    Interactor(&'a Interactor),
}

/// What a program's sources say about its arguments.
#[derive(Default)]
struct Usage {
    has_testlib: bool,
    /// Its `testlib.h` has `checker.group()`, which came in May 2022.
    has_checker_options: bool,
    names_group: bool,
    names_test_set: bool,
    names_report: bool,
    /// It gives points without `quitp`, which `testlib.h` turns into a failure in a report file.
    bypasses_quitp: bool,
}

pub fn interactor_arguments(
    context: &StepContext<'_>,
    interactor: &Interactor,
    test_run: &TestRun<'_>,
    paths: [&str; 3],
) -> Result<Vec<String>, SlotError> {
    of(context, Caller::Interactor(interactor), test_run, paths)
}

pub(super) fn of(
    context: &StepContext<'_>,
    caller: Caller<'_>,
    test_run: &TestRun<'_>,
    paths: [&str; 3],
) -> Result<Vec<String>, SlotError> {
    let (program, own_arguments) = match caller {
        Caller::Checker(checker) => (&checker.program, &checker.arguments),
        Caller::Interactor(interactor) => (&interactor.program, &interactor.arguments),
    };
    let usage = Usage::of(context, program)?;
    let mut files = Vec::from(paths);
    // The jury's own arguments come next, and the program expects them right after the paths.
    let is_last = own_arguments.is_empty() && test_run.test.checker_arguments.is_empty();
    if usage.names_report && !usage.bypasses_quitp && is_last {
        files.extend([REPORT_FILE, "-appes"]);
    }
    let mut options = Vec::new();
    if usage.names_test_set {
        options.extend(["--testset", TEST_SET]);
    }
    if let Some(group) = group_of(context.problem, test_run.index).filter(|_| usage.names_group) {
        options.extend(["--group", group]);
    }
    let arguments = match caller {
        // The order of testlib's usage line.
        _ if !usage.has_testlib => [options, files].concat(),
        // testlib takes options anywhere, and the checker may read `argv[1]` to `argv[3]` itself.
        Caller::Checker(_) if usage.has_checker_options => [files, options].concat(),
        // `registerInteraction` takes any option for a path, in every version.
        _ => files,
    };
    Ok(arguments.into_iter().map(str::to_owned).collect())
}

/// The group that the package gave the test, or else the first group that scores it.
pub fn group_of(problem: &Problem, index: usize) -> Option<&str> {
    let stated = problem.tests.get(index)?.group.as_deref();
    stated.or_else(|| {
        let (group, _) = problem.scoring.places_of(index).into_iter().next()?;
        Some(&*group.name).filter(|name| *name != TEST_SET)
    })
}

impl Usage {
    fn of(context: &StepContext<'_>, program: &Program) -> Result<Self, SlotError> {
        static POINTS: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"(?-u)\b(_points|quitpi)\b").expect("the expression is valid")
        });
        let mut usage = Self::default();
        for file in &program.files {
            let source = context.blobs.read(file.blob)?;
            let has = |text: &str| memmem::find(&source, text.as_bytes()).is_some();
            let is_testlib = has("void registerTestlibCmd(");
            usage.has_testlib |= is_testlib;
            usage.has_checker_options |= has("checker.setGroup(");
            usage.names_group |= has("--group");
            usage.names_test_set |= has("--testset");
            usage.names_report |= has("-appes") || has("-APPES");
            usage.bypasses_quitp |= !is_testlib && POINTS.is_match(&source);
        }
        Ok(usage)
    }
}
