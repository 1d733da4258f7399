//! The warnings of a version that is not a package as it was read: those that still hold.
//!
//! A version stores its warnings as sentences, so a warning's kind is told by a phrase in it.

use podium_contest::{Refusal, Version};
use podium_problem_core::{BlobId, BlobStore, Problem, Statement, Test};
use podium_rules::Score;
use podium_rules::board::Rules;
use podium_runner::build::Statements;
use podium_runner::import::review;

use super::differing_parts;

/// Whether the edits that lead from a package (first) to a problem (second) settle a warning.
type IsSettled = fn(&Problem, &Problem) -> bool;

/// The phrases of an import's warnings. The first row that matches applies. A warning that matches
/// no row is about the package's files, and stays until the next import.
const SETTLED_BY: [(&[&str], IsSettled); 14] = [
    // This is found afresh for each version. It names files, so it may hold any other phrase.
    (&["Not used: "], |_, _| true),
    (
        &[
            "the PDF is left out",
            "Unpack its page as",
            "that is called a solution",
            ".md is not UTF-8",
            ".tex is not UTF-8",
            ".html is not UTF-8",
        ],
        |old, new| old.statements != new.statements,
    ),
    // These are found afresh for each version.
    (
        &[
            "In the statement (",
            "The problem has no statement",
            "Every test is a sample",
            "Rounded to ",
            "Raise the limit",
            " in no group",
        ],
        |_, _| true,
    ),
    (&["states no limits", "lacks time_limit"], |old, new| {
        (old.limits.time, old.limits.memory) != (new.limits.time, new.limits.memory)
    }),
    (
        &[
            "states no time limit",
            "is overruled: the time limit",
            "was not timed",
            "the time limit does not allow for it",
            "Points fall from half the time limit",
        ],
        |old, new| old.limits.time != new.limits.time,
    ),
    (&["A memory limit below"], |old, new| {
        old.limits.memory != new.limits.memory
    }),
    (&["so the output limit is"], |old, new| {
        old.limits.output != new.limits.output
    }),
    (
        &[
            "add up to",
            "weigh",
            "The checker scores tests",
            "No test has points",
        ],
        |old, new| points(old) != points(new),
    ),
    (
        &[
            "The checker ",
            "has an output validator",
            "Taken for the jury's solutions",
            "were not compiled",
        ],
        |old, new| old.programs() != new.programs() || old.evaluate != new.evaluate,
    ),
    (&["The answer is empty"], |old, new| {
        let is_blank = |it: &&Test| it.answer == BlobId::default();
        let mut blank = old.tests.iter().filter(is_blank);
        blank.all(|old| {
            !new.tests
                .iter()
                .filter(is_blank)
                .any(|it| it.name == old.name)
        })
    }),
    (
        &[
            "No test was made of",
            "These are not judged, since a test",
            "an answer but no input",
            "All the tests are examples",
        ],
        |old, new| new.tests.len() > old.tests.len(),
    ),
    (&["The example examples/"], |old, new| {
        new.samples.len() > old.samples.len()
    }),
    (
        &["not judged as solutions", "which is missing"],
        |old, new| new.solutions.len() > old.solutions.len(),
    ),
    (
        &["Contestants can download", "The contestants' downloads"],
        |old, new| old.attachments != new.attachments,
    ),
];

fn points(problem: &Problem) -> Vec<Score> {
    let groups = problem.scoring.all_groups().into_iter();
    groups.map(|it| it.points).collect()
}

/// The warnings of a package's import that the edits in `problem` have not settled.
pub(super) fn unsettled(package: &Problem, warnings: &[String], problem: &Problem) -> Vec<String> {
    let is_settled = |warning: &String| {
        let mut rows = SETTLED_BY.iter();
        let row = rows.find(|(phrases, _)| phrases.iter().any(|it| warning.contains(it)));
        row.is_some_and(|(_, is_settled)| is_settled(package, problem))
    };
    let kept = warnings.iter().filter(|it| !is_settled(it));
    kept.cloned().collect()
}

/// What was lost when the statement was rendered, from the first of `sources` that has its text.
/// Each source is a problem with its warnings. `None` if the statement has yet to be rendered.
pub(super) fn of_statement<'a>(
    statement: &Statement,
    sources: impl IntoIterator<Item = (&'a Problem, &'a [String])>,
) -> Option<Vec<String>> {
    let is_same = |it: &Statement| {
        (&it.language, it.source, it.html, &it.assets)
            == (
                &statement.language,
                statement.source,
                statement.html,
                &statement.assets,
            )
    };
    let mut sources = sources.into_iter();
    let (_, warnings) = sources.find(|(problem, _)| problem.statements.iter().any(is_same))?;
    let start = format!("In the statement ({}), ", statement.language);
    let own = warnings
        .iter()
        .filter(|it| it.starts_with(&start) && !it.contains("the PDF is left out"));
    Some(own.cloned().collect())
}

/// What the problem's content alone shows.
pub(super) fn of_content(
    problem: &Problem,
    blobs: &BlobStore,
    rules: Rules,
) -> Result<Vec<String>, Refusal> {
    let mut warnings = review(problem, blobs, Statements::Rendered)?;
    warnings.extend(of_rounding(problem, rules));
    Ok(warnings)
}

/// Subtasks are rounded one by one, so their sum can differ from the problem's points.
pub(super) fn of_rounding(problem: &Problem, rules: Rules) -> Option<String> {
    let Rules::Ioi(rules) = rules else {
        return None;
    };
    let counted = problem
        .scoring
        .groups
        .iter()
        .filter(|group| !group.is_ignored);
    let sum: Score = counted
        .map(|group| group.points.round(rules.decimals))
        .sum();
    let (full, decimals) = (problem.max_score().round(rules.decimals), rules.decimals);
    (!problem.scoring.is_pass_fail() && sum != full).then(|| {
        format!("Rounded to {decimals} decimals, the subtasks add up to {sum}, not {full}.")
    })
}

const CLASH: &str = "The package and the jury both changed ";

pub(super) fn of_clash(part: &str) -> String {
    format!("{CLASH}{part}. The jury's edit was kept; the problem's Settings tab can undo it.")
}

/// The clashes of `current` in parts that `problem` leaves as they are.
pub(super) fn unsettled_clashes(current: &Version, problem: &Problem) -> Vec<String> {
    let clashes = current.warnings.iter().filter(|it| it.starts_with(CLASH));
    let mut clashes = Vec::from_iter(clashes.cloned());
    if !clashes.is_empty() {
        for part in differing_parts(&current.content, problem) {
            let settled = of_clash(&part);
            clashes.retain(|it| *it != settled);
        }
    }
    clashes
}
