//! The checker, the interactor and the solutions, built as Polygon's compilers would build them.

use podium_problem_core::{
    BlobId, Checker, Convention, Expectation, Interactor, Passes, Problem, Program, Protocol,
    RunMode, Solution,
};
use podium_rules::Verdict;

use super::xml::{self, ProblemXml, SourceElement};
use super::{MANIFEST, graders, is_true};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::source_files::{built_in_languages, language_of, uses_includes};

/// The language of a type such as `cpp.g++17`, `java11` or `python.pypy3`.
pub(super) fn language(kind: &str) -> Option<&'static str> {
    let family = kind.split(|it: char| !it.is_ascii_alphabetic()).next()?;
    Some(match family {
        "python" | "pythonx" | "pypy" if kind.ends_with('2') || kind.contains("pypy2") => "python2",
        "python" | "pythonx" | "pypy" => "python3",
        "pas" | "delphi" => "pascal",
        other => built_in_languages().find(|id| *id == other)?,
    })
}

/// The compiler flag for the C++ standard of a source type. Old sources use names and functions
/// that later standards reserved or removed.
fn standard(kind: &str) -> Option<&'static str> {
    match kind.rsplit_once("g++")?.1.get(..2) {
        None | Some("11") => Some("-std=gnu++11"),
        Some("14") => Some("-std=gnu++14"),
        Some("17") => Some("-std=gnu++17"),
        Some("23") => Some("-std=gnu++2b"),
        Some(_) => None,
    }
}

pub(super) fn program(
    loader: &PackageLoader<'_>,
    source: &SourceElement,
) -> Result<Program, ReadError> {
    let language = language(&source.kind).or(language_of(&source.path));
    let mut program = loader.program_in(language, &source.path, &["files"])?;
    program
        .compiler_arguments
        .extend(standard(&source.kind).map(str::to_owned));
    if language.is_some_and(uses_includes)
        && let Some(main) = program.files.first_mut()
    {
        main.blob = with_linux_formats(loader, main.blob)?;
    }
    Ok(program)
}

/// Replaces Windows' `%I64d`, which compiles on Linux but silently means a 32-bit number there.
pub(super) fn with_linux_formats(
    loader: &PackageLoader<'_>,
    source: BlobId,
) -> Result<BlobId, ReadError> {
    let text = loader.blobs.read(source)?;
    let (mut rewritten, mut done) = (Vec::new(), 0);
    for start in memchr::memmem::find_iter(&text, b"%I64") {
        rewritten.extend([&text[done..start], b"%ll"].concat());
        done = start + "%I64".len();
    }
    Ok(loader
        .blobs
        .put_bytes(&[&rewritten, &text[done..]].concat())?)
}

pub(super) fn required_program(
    loader: &PackageLoader<'_>,
    source: &SourceElement,
) -> Result<Program, ReadError> {
    loader.require_compilable(&source.path, program(loader, source)?)
}

pub(super) fn read_judging(
    loader: &PackageLoader<'_>,
    description: &ProblemXml,
    problem: &mut Problem,
) -> Result<(), ReadError> {
    let (judging, assets) = (&description.judging, &description.assets);
    let fault = "it names no checker; choose one in Polygon and build the package again";
    let checker = assets
        .checker
        .as_ref()
        .ok_or_else(|| ReadError::invalid(MANIFEST, fault))?;
    let convention = match is_true(&judging.points_are_percent) {
        true => Convention::TestlibPercent,
        false => Convention::Testlib,
    };
    problem.evaluate.checkers = vec![Checker::new(
        required_program(loader, &checker.source)?,
        convention,
    )];
    let named = |file: &str| {
        (!["", "stdin", "stdout"].contains(&file.trim())).then(|| file.trim().to_owned())
    };
    let files = (named(&judging.input_file), named(&judging.output_file));
    problem.run.mode = match (&assets.interactor, files) {
        (Some(interactor), _) => {
            let program = required_program(loader, &interactor.source)?;
            RunMode::Interactive(Interactor::new(program, Protocol::Testlib))
        }
        (None, (None, None)) => RunMode::Streams,
        (None, (input, output)) => RunMode::Files { input, output },
    };
    if let Some(count @ 2..) = super::number("run-count", &judging.run_count)?.map(|it| it as u32) {
        problem.run.passes = Passes::Chained { count };
    }
    graders::read(loader, &description.files.resources.items, problem)
}

pub(super) fn read_solutions(
    loader: &PackageLoader<'_>,
    description: &ProblemXml,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let is_pass_fail = draft.problem.scoring.is_pass_fail() && draft.stated_scoring.is_none();
    for xml::ProgramElement { tag, source } in &description.assets.solutions.items {
        if tag == "do-not-run" {
            continue;
        }
        if !loader.package.is_file(&source.path) {
            let warning = format!("{MANIFEST} names {}, which is missing.", source.path);
            draft.warnings.push(warning);
            continue;
        }
        draft.problem.solutions.push(Solution {
            name: source.path.clone(),
            program: program(loader, source)?,
            label: tag.clone(),
            expectations: Vec::from_iter(expectation(tag, is_pass_fail)),
            sets_time_limit: ["main", "accepted"].contains(&tag.as_str()),
        });
    }
    Ok(())
}

fn expectation(tag: &str, is_pass_fail: bool) -> Option<Expectation> {
    use Verdict::{Accepted, MemoryLimit, PartiallyAccepted, TimeLimit};
    let verdicts = match tag {
        "main" | "accepted" => return Some(Expectation::verdict([Accepted])),
        "time-limit-exceeded-or-accepted" if is_pass_fail => vec![Accepted, TimeLimit],
        "time-limit-exceeded-or-accepted" => {
            return Some(Expectation {
                permitted: vec![Accepted, TimeLimit],
                ..Expectation::default()
            });
        }
        "wrong-answer" => vec![Verdict::WrongAnswer, PartiallyAccepted],
        "presentation-error" => vec![Verdict::PresentationError],
        "time-limit-exceeded" => vec![TimeLimit],
        "memory-limit-exceeded" => vec![MemoryLimit],
        "time-limit-exceeded-or-memory-limit-exceeded" => vec![TimeLimit, MemoryLimit],
        "failed" => vec![Verdict::ValidatorError],
        "rejected" => {
            let is_failure = |it: &Verdict| !(*it == Accepted || it.is_host_fault());
            Verdict::ALL.into_iter().filter(is_failure).collect()
        }
        _ => return None,
    };
    // With points, a solution that fails some tests is PA as a whole.
    Some(match is_pass_fail {
        true => Expectation::verdict(verdicts),
        false => Expectation {
            required: verdicts,
            ..Expectation::default()
        },
    })
}
