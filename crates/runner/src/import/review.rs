//! Warnings about a problem that can be judged but looks wrong.

use podium_problem_core::{BlobError, BlobStore, Problem};
use podium_rules::Score;

/// By default, IOI rules round each subtask to this many decimals.
const DECIMALS: u32 = 2;

pub(super) fn review(problem: &Problem, blobs: &BlobStore) -> Result<Vec<String>, BlobError> {
    let mut warnings = Vec::new();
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
