//! The two layouts that CMS loads, and what they share: graders, checkers and managers.

mod compiling;
mod generation;
pub(super) mod italy;
mod mixed;
mod scoring;
mod solutions;
mod statements;
pub(super) mod tps;

use std::sync::LazyLock;

use bytesize::ByteSize;
use podium_problem_core::{
    Blanks, Checker, Comparison, Convention, Interactor, NamedFile, Problem, Program, Protocol,
    RunMode, SCRIPTS_LANGUAGE,
};
use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, Scorer, apportion};
use regex::bytes::Regex;

use self::compiling::GraderFolder;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::join;
use crate::pairing;
use crate::pattern::byte_pattern;
use crate::source_files::language_of;

/// The program at one of `places`, each a folder and a file stem. A source is preferred to a
/// binary.
fn find_program(
    loader: &PackageLoader<'_>,
    places: &[(&str, &str)],
) -> Result<Option<Program>, ReadError> {
    let mut sources = places
        .iter()
        .filter_map(|(dir, stem)| loader.find_source(dir, &[stem]));
    if let Some(path) = sources.next() {
        return loader.jury_program(&path, &[]).map(Some);
    }
    let mut paths = places.iter().map(|(dir, stem)| join(dir, stem));
    let Some(path) = paths.find(|path| loader.package.is_file(path)) else {
        return Ok(None);
    };
    Ok(Some(Program {
        language: Some(SCRIPTS_LANGUAGE.to_owned()),
        ..Program::new(vec![NamedFile::new("run", loader.raw(&path)?)])
    }))
}

fn set_checker(problem: &mut Problem, checker: Option<Program>) {
    problem.evaluate.comparison = Comparison::Lines {
        blanks: Blanks::Cms,
    };
    let checker = checker.map(|program| Checker::new(program, Convention::Cms));
    problem.evaluate.checkers.extend(checker);
}

/// Makes a task Batch. An empty file name means the standard stream.
fn make_batch(problem: &mut Problem, input: &str, output: &str) {
    let named = |name: &str| (!name.is_empty()).then(|| name.to_owned());
    problem.run.streams_are_files = input.is_empty() || output.is_empty();
    problem.run.mode = match (named(input), named(output)) {
        (None, None) => RunMode::Streams,
        (input, output) => RunMode::Files { input, output },
    };
}

/// Makes a task TwoSteps. Its managers, which are graders, are in `folder`.
fn make_two_steps(
    loader: &PackageLoader<'_>,
    folder: &GraderFolder<'_>,
    task: &str,
    problem: &mut Problem,
) -> Result<(), ReadError> {
    if !folder.add_graders(loader, task, problem)? {
        let fault = "a TwoSteps task needs a manager or a grader, such as manager.cpp; add one";
        return Err(ReadError::invalid(folder.path, fault));
    }
    problem.run.mode = RunMode::TwoSteps;
    problem.run.streams_are_files = true;
    Ok(())
}

/// CMS has no output limit. Raises Podium's to fit the answers, and a first step's message, which
/// may well repeat its input.
fn fit_output_limit(loader: &PackageLoader<'_>, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    draft.fit_output_limit_to_answers(loader)?;
    let problem = &mut draft.problem;
    if problem.run.mode == RunMode::TwoSteps {
        for test in &problem.tests {
            let room = ByteSize(loader.blobs.size(test.input)?.0.saturating_mul(4));
            let room = room.min(ByteSize::gib(4));
            problem.limits.output = problem.limits.output.max(room);
        }
    }
    Ok(())
}

/// The run mode of a Communication task. The stubs must already be among the problem's extras.
fn communication(
    loader: &PackageLoader<'_>,
    problem: &Problem,
    manager: Program,
    processes: u32,
    uses_fifos: bool,
) -> Result<RunMode, ReadError> {
    // An old manager writes to its first FIFO, and a current manager reads from it. Nothing but the
    // source says which, so look for `argv[1]` being opened for writing.
    static WRITES_TO_FIRST: LazyLock<Regex> = LazyLock::new(|| {
        byte_pattern(
            r#"argv\s*\[\s*1\s*\]\s*,\s*("[wa]|O_WRONLY)|ofstream\s+\w+\s*[({]\s*argv\[1\]"#,
        )
    });
    let stubs = problem.prepare.extras.values().flat_map(|it| &it.files);
    let mut is_reversed = false;
    for file in manager.files.iter().chain(stubs).filter(|_| uses_fifos) {
        let source = loader.blobs.read_start(file.blob, ByteSize::mib(1))?;
        is_reversed |= WRITES_TO_FIRST.is_match(&source);
    }
    let protocol = Protocol::Cms {
        uses_fifos,
        is_reversed,
    };
    Ok(RunMode::Interactive(Interactor {
        processes,
        ..Interactor::new(manager, protocol)
    }))
}

fn make_output_only(problem: &mut Problem) {
    problem.run.mode = RunMode::OutputOnly;
    for test in &mut problem.tests {
        test.output_name = Some(format!("output_{}.txt", test.name));
        let name = test.input_file();
        if problem.attachments.iter().all(|file| file.name != name) {
            problem.attachments.push(NamedFile::new(name, test.input));
        }
    }
}

/// A solution without the files that the problem adds to every submission.
fn solution_program(
    loader: &PackageLoader<'_>,
    path: &str,
    problem: &Problem,
) -> Result<Program, ReadError> {
    let mut program = loader.program(path, &[])?;
    if let Some(extras) = language_of(path).and_then(|it| problem.prepare.extras_for(it)) {
        program
            .files
            .retain(|file| extras.files.iter().all(|extra| extra.name != file.name));
    }
    Ok(program)
}

/// CMS's score type Sum.
fn equal_shares(total: Score, count: usize) -> Group {
    let shares = apportion(total, &vec![Score::ONE; count]).into_iter();
    let members = shares
        .enumerate()
        .map(|(test, weight)| GroupMember::Test { test, weight });
    Group {
        members: members.collect(),
        ..Group::new("tests", total, Scorer::Sum, [])
    }
}

/// CMS has no samples, so pairs of input and output files among the attachments become samples.
fn add_samples(
    loader: &PackageLoader<'_>,
    dirs: &[&str],
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    for dir in dirs {
        for pair in pairing::pair(loader.package.files(dir)).pairs {
            draft.add_sample(loader.data(pair.input)?, Some(loader.data(pair.answer)?));
        }
    }
    Ok(())
}
