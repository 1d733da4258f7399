//! The jury's solutions, with task-maker's `@check-` comments as their labels.

use std::sync::LazyLock;

use podium_problem_core::{Expectation, Problem, RunMode, Scope, ScoreRange, Solution};
use podium_rules::scoring::Group;
use podium_rules::{Score, Verdict};
use regex::Regex;

use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::split_extension;
use crate::pattern::pattern;
use crate::source_files::language_of;
use crate::unused::kinds::named_role;

pub(super) const MODEL_STEMS: [&str; 2] = ["solution", "soluzione"];

pub(super) fn read(loader: &PackageLoader<'_>, problem: &mut Problem) -> Result<(), ReadError> {
    static CHECK: LazyLock<Regex> = LazyLock::new(|| pattern(r"@check-([a-z-]+):(.*)"));
    for file in loader.package.list("sol") {
        let stem = split_extension(&file.name).0;
        let is_support = ["grader", "stub"].contains(&stem)
            || (stem == "manager" && problem.run.mode == RunMode::TwoSteps)
            || stem.starts_with("template")
            || file.name.ends_with("lib.pas");
        // A checker or the like is listed for the jury, unless it has the task's own name.
        let is_misplaced = named_role(stem).is_some() && stem != loader.package.folder_name();
        if is_support || is_misplaced || language_of(&file.name).is_none() {
            continue;
        }
        let is_model = MODEL_STEMS.contains(&stem);
        let mut solution = Solution {
            program: super::solution_program(loader, &file.path, problem)?,
            sets_time_limit: is_model,
            ..Solution::default()
        };
        for found in CHECK.captures_iter(&loader.package.text(&file.path)?) {
            let is_named = |group: &&Group| {
                let mut globs = found[2].split_whitespace();
                globs.any(|glob| matches(glob, &group.name))
            };
            let groups = problem.scoring.groups.iter().filter(is_named);
            solution
                .expectations
                .extend(groups.filter_map(|it| expectation(&found[1], it)));
            "@check comments".clone_into(&mut solution.label);
        }
        if is_model && solution.expectations.is_empty() {
            "solution".clone_into(&mut solution.label);
            solution.expectations = vec![Expectation::verdict([Verdict::Accepted])];
        }
        solution.name = file.path;
        problem.solutions.push(solution);
    }
    Ok(())
}

fn matches(glob: &str, name: &str) -> bool {
    let expression = regex::escape(glob).replace(r"\*", ".*").replace(r"\?", ".");
    Regex::new(&format!("^{expression}$")).is_ok_and(|it| it.is_match(name))
}

fn expectation(result: &str, group: &Group) -> Option<Expectation> {
    let mut expectation = Expectation {
        scope: Scope::Group(group.name.clone()),
        ..Expectation::default()
    };
    match result {
        "accepted" => expectation.verdicts = vec![Verdict::Accepted],
        "partial-score" => expectation.verdicts = vec![Verdict::PartiallyAccepted],
        "zero-score" => expectation.score = Some(ScoreRange::exactly(Score::ZERO)),
        "wrong-answer" => expectation.required = vec![Verdict::WrongAnswer],
        "time-limit-exceeded" | "wall-time-limit-exceeded" => {
            expectation.required = vec![Verdict::TimeLimit];
        }
        "memory-limit-exceeded" => expectation.required = vec![Verdict::MemoryLimit],
        "runtime-error" => expectation.required = vec![Verdict::RuntimeError],
        _ => return None,
    }
    Some(expectation)
}
