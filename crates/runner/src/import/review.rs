//! Warnings about a problem that can be judged but looks wrong.

use std::collections::{BTreeSet, HashSet};

use podium_problem_core::{BlobError, BlobStore, FileKind, Problem};
use podium_rules::Score;

use crate::build::Statements;

/// By default, IOI rules round each subtask to this many decimals.
const DECIMALS: u32 = 2;
const MAX_NAMES_SHOWN: usize = 5;
const MAX_FILES_SHOWN: usize = 20;

/// What looks wrong in the problem itself, whichever package or edit it came from.
pub fn review(
    problem: &Problem,
    blobs: &BlobStore,
    statements: Statements,
) -> Result<Vec<String>, BlobError> {
    let mut warnings = unused_files(problem, statements);
    warnings.extend(ungrouped_tests(problem));
    if problem.statements.is_empty() && statements == Statements::Rendered {
        warnings.push("The problem has no statement.".to_owned());
    }
    if !problem.tests.is_empty() && problem.tests.iter().all(|test| test.is_sample) {
        warnings.push(
            "Every test is a sample, so a program that prints the samples' answers passes."
                .to_owned(),
        );
    }
    let counted = problem
        .scoring
        .groups
        .iter()
        .filter(|group| !group.is_ignored);
    let rounded: Score = counted.map(|group| group.points.round(DECIMALS)).sum();
    if !problem.scoring.is_pass_fail() && rounded != problem.max_score().round(DECIMALS) {
        warnings.push(format!(
            "Rounded to {DECIMALS} decimals, as IOI rules round them, the subtasks add up to {rounded}, not {}. Give them rounder points.",
            problem.max_score()
        ));
    }
    for test in problem.tests.iter().filter(|_| !problem.is_interactive()) {
        let (size, limit) = (blobs.size(test.answer)?, problem.limits.output);
        if size > limit {
            warnings.push(format!("The answer of test {} takes {size}, and the output limit is {limit}. Raise the limit.", test.name));
            break;
        }
    }
    Ok(warnings)
}

/// One warning for each kind of unused file.
fn unused_files(problem: &Problem, statements: Statements) -> Vec<String> {
    let files = &problem.unused_files;
    let kinds = BTreeSet::from_iter(files.iter().map(|it| it.looks_like));
    let warnings = kinds.into_iter().filter_map(|kind| {
        let doubt = match kind {
            FileKind::Checker => "may be a checker, without which right outputs can be rejected",
            FileKind::Interactor => "may be an interactor, without which solutions get no replies",
            FileKind::Grader => "may be a grader, without which solutions do not compile",
            FileKind::Tests => "may hold tests, which are not run",
            FileKind::Settings => "may hold limits, points or a tolerance, which do not apply",
            _ if statements == Statements::Dropped => return None,
            FileKind::Document => "may be a statement or an editorial, so contestants do not see it",
            FileKind::Solution => "may be a solution",
            FileKind::Other => "is of no kind that Podium knows",
        };
        let paths = files.iter().filter(|it| it.looks_like == kind);
        let paths = Vec::from_iter(paths.map(|it| it.path.as_str()));
        let mut names = paths[..paths.len().min(MAX_FILES_SHOWN)].join(", ");
        if paths.len() > MAX_FILES_SHOWN {
            names += &format!(" and {} more", paths.len() - MAX_FILES_SHOWN);
        }
        let subject = if paths.len() == 1 { "It" } else { "Each" };
        Some(format!(
            "Not used: {names}. {subject} {doubt}. Say what it is on the problem's page, or with podium files."
        ))
    });
    warnings.collect()
}

fn ungrouped_tests(problem: &Problem) -> Option<String> {
    if problem.scoring.is_pass_fail() || problem.has_controller() {
        return None;
    }
    let groups = problem.scoring.groups.iter();
    let grouped: HashSet<usize> = groups.flat_map(|group| group.tests()).collect();
    let tests = problem.tests.iter().enumerate();
    let names: Vec<&str> = tests
        .filter(|(index, test)| !test.is_sample && !grouped.contains(index))
        .map(|(_, test)| test.name.as_str())
        .collect();
    let subject = match names.len() {
        0 => return None,
        1 => format!("Test {} is", names[0]),
        2..=MAX_NAMES_SHOWN => format!("Tests {} are", names.join(", ")),
        count => format!(
            "Tests {} and {} more are",
            names[..MAX_NAMES_SHOWN].join(", "),
            count - MAX_NAMES_SHOWN
        ),
    };
    Some(format!(
        "{subject} in no group, so a solution that fails there can still get full points."
    ))
}
