//! What `prog/` holds for judging: the checker, the interactor, libraries and solutions.

use podium_problem_core::languages::{self, Dependencies, LanguageDefinition};
use podium_problem_core::{
    Blanks, Checker, Comparison, Convention, Expectation, Extras, Interactor, NamedFile, Problem,
    Protocol, RunMode, Scope, ScoreRange, Solution,
};
use podium_rules::{Score, Verdict};

use super::names::solution_label;
use super::scoring::groups_of;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::file_name_of;
use crate::settings::{Setting, SettingsFile};
use crate::source_files::{language_named, language_of};
use crate::text::natural_order;

pub(super) fn read_judging(
    loader: &PackageLoader<'_>,
    config: &SettingsFile,
    id: &str,
    problem: &mut Problem,
) -> Result<(), ReadError> {
    let program = |role: &str| {
        let path = loader.find_source("prog", &[&format!("{id}{role}")]);
        path.map(|path| loader.jury_program(&path, &[])).transpose()
    };
    problem.evaluate.comparison = Comparison::Lines {
        blanks: Blanks::Sio2,
    };
    if let Some(interactor) = program("soc")? {
        problem.run.mode = RunMode::Interactive(Interactor {
            processes: config.get("num_processes").count()?.unwrap_or(1),
            ..Interactor::new(interactor, Protocol::Sio2)
        });
    } else if let Some(checker) = program("chk")? {
        problem.evaluate.checkers = vec![Checker::new(checker, Convention::Sio2)];
    }
    for language in languages::by_package_rank() {
        let extras = extras(loader, config, language)?;
        if extras != Extras::default() {
            problem.prepare.extras.insert(language.id.clone(), extras);
        }
    }
    Ok(())
}

fn extras(
    loader: &PackageLoader<'_>,
    config: &SettingsFile,
    language: &LanguageDefinition,
) -> Result<Extras, ReadError> {
    let own = |key: &str| {
        let mut entries = config.get(key).entries()?.into_iter();
        let found = entries.find(|(it, _)| language_named(it) == Some(&language.id));
        found.map_or(Ok(Vec::new()), |(_, values)| values.texts())
    };
    let files = |names: Vec<String>| -> Result<Vec<NamedFile>, ReadError> {
        let paths = names.iter().map(|name| format!("prog/{name}"));
        paths.map(|path| loader.source(&path)).collect()
    };
    let words = own("extra_compilation_args")?.join(" ");
    let mut extras = Extras {
        files: files(config.get("extra_compilation_files").texts()?)?,
        compiler_arguments: words.split_whitespace().map(str::to_owned).collect(),
        run_files: files(own("extra_execution_files")?)?,
        run_arguments: own("extra_execution_args")?,
        ..Extras::default()
    };
    let is_own = |name: &str| language_of(name) == Some(&language.id);
    let arguments = &mut extras.compiler_arguments;
    // SIO2 compiles only the C and C++ sources that the arguments name. Podium compiles every
    // source that it is given, so the others are dropped.
    extras.files.retain(|file| match language.dependencies {
        Some(Dependencies::Includes) => {
            arguments.contains(&file.name) || language_of(&file.name).is_none()
        }
        _ => is_own(&file.name),
    });
    arguments.retain(|word| !(is_own(word) && extras.files.iter().any(|file| file.name == *word)));
    if language.dependencies == Some(Dependencies::Imports) {
        // Modules are imported from the program's folder, not from the working folder.
        let is_new = |file: &&NamedFile| is_own(&file.name) && !extras.files.contains(file);
        let modules = Vec::from_iter(extras.run_files.iter().filter(is_new).cloned());
        extras.files.extend(modules);
        let main_file = Some(language.lone_file_name.clone());
        extras.rename_to = main_file.filter(|name| !name.is_empty() && !extras.files.is_empty());
    }
    Ok(extras)
}

pub(super) fn read_solutions(
    loader: &PackageLoader<'_>,
    config: &SettingsFile,
    id: &str,
    problem: &mut Problem,
) -> Result<(), ReadError> {
    let mut files = loader.package.list("prog");
    files.sort_by(|one, other| natural_order(&one.name, &other.name));
    let all = config.get("sinol_expected_scores");
    for file in files.iter().filter(|it| language_of(&it.name).is_some()) {
        let Some(label) = solution_label(&file.name, id) else {
            continue;
        };
        let expected = all.get(file_name_of(&file.path));
        let total = expected.get("points").score()?;
        let total = total.filter(|_| !problem.scoring.is_pass_fail());
        let is_correct = label == "correct" && !all.is_set();
        let mut expectations = expectations(&expected, problem)?;
        expectations.extend(total.map(|total| Expectation {
            score: Some(ScoreRange::exactly(total)),
            ..Expectation::default()
        }));
        expectations.extend(is_correct.then(|| Expectation::verdict([Verdict::Accepted])));
        problem.solutions.push(Solution {
            name: file.path.clone(),
            program: loader.program(&file.path, &[])?,
            label: match total {
                Some(total) => format!("{total} points"),
                None if expected.is_set() => "expected statuses".to_owned(),
                None => label.to_owned(),
            },
            expectations,
            sets_time_limit: is_correct || total == Some(problem.max_score()),
        });
    }
    Ok(())
}

/// sinol-make records a group's worst status, but Podium gives a group its first failure. So an
/// expected failure is required of some test, not of the group.
fn expectations(expected: &Setting<'_>, problem: &Problem) -> Result<Vec<Expectation>, ReadError> {
    let own_tests = groups_of(&problem.tests);
    let mut expectations = Vec::new();
    for (name, outcome) in expected.get("expected").entries()? {
        let (status, points): (_, Option<Score>) = match outcome.is_map() {
            true => (outcome.get("status"), outcome.get("points").score()?),
            false => (outcome, None),
        };
        let Some(tests) = own_tests.get(name) else {
            continue;
        };
        let mut groups = problem.scoring.groups.iter();
        let is_scored = groups.any(|group| group.name == name && !group.is_ignored);
        let mut expectation = Expectation {
            scope: match is_scored {
                true => Scope::Group(name.to_owned()),
                false => Scope::Tests(tests.clone()),
            },
            score: points.filter(|_| is_scored).map(ScoreRange::exactly),
            ..Expectation::default()
        };
        match status.parsed("OK, WA, TL, ML or RE", verdict)? {
            Some(Verdict::Accepted) => {
                expectation.permitted = vec![Verdict::Accepted, Verdict::PartiallyAccepted];
            }
            failure => expectation.required = Vec::from_iter(failure),
        }
        expectations.push(expectation);
    }
    Ok(expectations)
}

fn verdict(status: &str) -> Option<Verdict> {
    Some(match status {
        "OK" => Verdict::Accepted,
        "TL" => Verdict::TimeLimit,
        "ML" => Verdict::MemoryLimit,
        "RE" => Verdict::RuntimeError,
        "OL" => Verdict::OutputLimit,
        other => other.parse().ok()?,
    })
}
