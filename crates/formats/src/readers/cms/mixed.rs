//! CMS's BatchAndOutput: a Batch task in which some tests take an output file.

use podium_problem_core::{Problem, Scope, SubmittedOutput};
use podium_rules::Verdict;

/// Makes a Batch task mixed, once its solutions are read. A test in both lists is `required`.
pub(super) fn make_mixed(problem: &mut Problem, required: &[usize], optional: &[usize]) {
    for index in 0..problem.tests.len() {
        if required.contains(&index) {
            problem.set_submitted_output(index, SubmittedOutput::Required);
        } else if optional.contains(&index) {
            problem.set_submitted_output(index, SubmittedOutput::Optional);
        }
    }
    for checker in &mut problem.evaluate.checkers {
        checker.gets_test_kind = true;
    }
    narrow_labels(problem, required);
}

/// A jury solution is a source, so its label can only speak of the tests on which a program runs.
fn narrow_labels(problem: &mut Problem, required: &[usize]) {
    let (groups, count) = (&problem.scoring.groups, problem.tests.len());
    for solution in &mut problem.solutions {
        solution.expectations.retain_mut(|expectation| {
            let mut tests = match &expectation.scope {
                Scope::Submission => Vec::from_iter(0..count),
                Scope::Group(name) => {
                    let named = groups.iter().filter(|group| group.name == *name);
                    named.flat_map(|group| group.tests()).collect()
                }
                Scope::Tests(tests) => tests.clone(),
            };
            if !tests.iter().any(|test| required.contains(test)) {
                return true;
            }
            tests.retain(|test| !required.contains(test));
            // Single tests have no score to compare.
            let is_about_points = expectation.score.is_some()
                || expectation.verdicts.contains(&Verdict::PartiallyAccepted);
            let is_kept = !tests.is_empty() && !is_about_points;
            expectation.scope = Scope::Tests(tests);
            is_kept
        });
    }
}
