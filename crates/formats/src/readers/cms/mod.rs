//! The two layouts that CMS loads, and what they share: graders, checkers and managers.

mod generation;
pub(super) mod italy;
mod scoring;
mod solutions;
pub(super) mod tps;

use std::sync::LazyLock;

use podium_problem_core::{
    Blanks, Checker, Comparison, Convention, Extras, Interactor, NamedFile, Problem, Program,
    Protocol, RunMode, SCRIPTS_LANGUAGE,
};
use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, Scorer, apportion};
use regex::bytes::Regex;

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{join, split_extension};
use crate::pairing;
use crate::pattern::byte_pattern;
use crate::source_files::{built_in_languages, is_header, language_of, uses_includes};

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

/// The run mode of a Batch task. An empty file name means the standard stream.
fn batch(input: &str, output: &str) -> RunMode {
    let named = |name: &str| (!name.is_empty()).then(|| name.to_owned());
    match (named(input), named(output)) {
        (None, None) => RunMode::Streams,
        (input, output) => RunMode::Files { input, output },
    }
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
        let source = loader
            .blobs
            .read_start(file.blob, bytesize::ByteSize::mib(1))?;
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
        let name = format!("input_{}.txt", test.name);
        if problem.attachments.iter().all(|file| file.name != name) {
            problem.attachments.push(NamedFile::new(name, test.input));
        }
    }
}

/// Adds the graders in `dir`, which here are CMS's source files that are compiled with each
/// submission. A submission's file is renamed after `task`. Only the graders' languages are
/// allowed.
fn add_graders(
    loader: &PackageLoader<'_>,
    dir: &str,
    stems: &[&str],
    task: &str,
    problem: &mut Problem,
) -> Result<(), ReadError> {
    let files = loader.package.list(dir);
    for language in built_in_languages() {
        let own = || {
            files
                .iter()
                .filter(|file| language_of(&file.name) == Some(language))
        };
        let named = |stem: &&str| own().find(|file| split_extension(&file.name).0 == *stem);
        let Some(grader) = stems.iter().find_map(named) else {
            continue;
        };
        let libraries = files.iter().filter(|file| match language {
            "pascal" => file.name.ends_with("lib.pas"),
            _ => uses_includes(language) && is_header(&file.name) && file.name != "testlib.h",
        });
        let sources = libraries.chain([grader]).map(|it| loader.source(&it.path));
        let extras = Extras {
            files: sources.collect::<Result<_, _>>()?,
            entry: Some(grader.name.clone()),
            rename_to: Some(format!("{task}.{}", split_extension(&grader.name).1)),
            ..Extras::default()
        };
        problem.prepare.extras.insert(language.to_owned(), extras);
        problem.prepare.languages.push(language.to_owned());
    }
    Ok(())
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
