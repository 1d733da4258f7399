//! Finds what tests are worth where the package leaves that to its checker, as Polygon allows.

use std::sync::Arc;

use podium_problem_core::{
    BlobStore, NamedFile, OUTPUT_LANGUAGE, Prepare, Problem, Run, RunMode, Test,
};
use podium_rules::scoring::{Credit, Group, GroupMember, Scorer, Scoring};
use podium_rules::{Score, Verdict};

use crate::judging::{JudgingRequest, TestReport, judge_all};
use crate::{Slot, SlotError, Watch};

/// Gives each test that has no points those that the jury's answer earns on it. `stated` is the
/// package's groups. Returns warnings.
pub(super) fn measure(
    problem: &mut Problem,
    mut stated: Scoring,
    blobs: &BlobStore,
    slots: &[Slot],
    watch: &Watch,
) -> Result<Vec<String>, SlotError> {
    let tests = match judge_jury(problem, blobs, slots, watch) {
        // The import has already warned that this machine cannot judge.
        Err(SlotError::Sandbox(podium_sandbox::Error::Isolation { .. })) => Vec::new(),
        judged => judged?,
    };
    if !tests.iter().any(|test| earned(test).is_some()) {
        if tests.iter().any(|it| it.verdict == Some(Verdict::Accepted))
            && problem.max_score() == Score::ZERO
        {
            problem.scoring = Scoring::default();
        }
        let warning = "No test has points, and the jury's answers earn none. The score is the sum of the checker's points, with no maximum.";
        return Ok(Vec::from_iter(
            problem.scoring.is_open_ended.then(|| warning.to_owned()),
        ));
    }
    let mut warnings = Vec::from_iter(excess(&stated, &tests));
    let before = stated.max_score();
    for group in &mut stated.groups {
        weigh(group, &tests);
    }
    ignore_worthless_groups(&mut stated, &tests);
    let after = stated.max_score();
    if after != before {
        stated.is_open_ended = true;
        warnings.push(format!(
            "The checker scores tests that have no points, so each is worth what the jury's answer earns. The problem is out of {after}, and a better answer earns more."
        ));
    }
    problem.scoring = stated;
    Ok(warnings)
}

/// The results of the jury's answers, or of its solution in an interactive problem. Empty if there
/// is no solution that this machine can run.
fn judge_jury(
    problem: &Problem,
    blobs: &BlobStore,
    slots: &[Slot],
    watch: &Watch,
) -> Result<Vec<TestReport>, SlotError> {
    let mut request = if problem.is_interactive() {
        let solutions = problem.solutions.iter().filter(|it| it.sets_time_limit);
        let Some(main) = solutions.min_by_key(|it| it.label != "main") else {
            return Ok(Vec::new());
        };
        let (runner, problem) = (super::first_slot(slots)?.runner(), problem.clone().into());
        match JudgingRequest::of_solution(runner, blobs, &problem, main)? {
            Ok(request) => request,
            Err(_) => return Ok(Vec::new()),
        }
    } else {
        let answer = |test: &Test| NamedFile::new(test.output_file(), test.answer);
        JudgingRequest {
            problem: Arc::new(Problem {
                prepare: Prepare::default(),
                run: Run {
                    mode: RunMode::OutputOnly,
                    ..Run::default()
                },
                ..problem.clone()
            }),
            language: OUTPUT_LANGUAGE.to_owned(),
            files: problem.tests.iter().map(answer).collect(),
            entry: None,
            runs_all_tests: true,
        }
    };
    request.runs_all_tests = true;
    let reports = judge_all(slots, blobs, vec![request], watch)?;
    Ok(reports.into_iter().flat_map(|it| it.tests).collect())
}

fn earned(test: &TestReport) -> Option<Score> {
    match test.credit {
        Some(Credit::Points(points)) => Some(points),
        _ => None,
    }
}

fn weigh(group: &mut Group, tests: &[TestReport]) {
    let earned_on = |test: usize| tests.get(test).and_then(earned);
    if !group.tests().into_iter().any(|it| earned_on(it).is_some()) {
        return;
    }
    // Here a weight is only what a test must earn to pass.
    let has_fixed_points = group.scorer == Scorer::AllOrNothing && group.points > Score::ZERO;
    for member in &mut group.members {
        if let GroupMember::Test { test, weight } = member {
            *weight = match earned_on(*test) {
                Some(points) if has_fixed_points => points,
                _ if has_fixed_points => *weight,
                points if group.points == Score::ZERO || *weight == Score::ZERO => {
                    points.unwrap_or_default()
                }
                _ => *weight,
            };
        }
    }
    if !has_fixed_points {
        group.points = group.members.iter().map(GroupMember::weight).sum();
        if group.scorer == Scorer::AllOrNothing {
            group.scorer = Scorer::SumIfNotZero;
        }
    }
}

/// A score of 0 is a failure, so nothing could pass a group in which the checker gives even the
/// jury 0 points. Such a group, usually the samples, must not hold back the others.
fn ignore_worthless_groups(scoring: &mut Scoring, tests: &[TestReport]) {
    let scores_zero = |test: usize| {
        let test = tests.get(test);
        test.is_some_and(|test| test.credit == Some(Credit::Fraction(0.0)))
    };
    let mut ignored = Vec::new();
    for group in &mut scoring.groups {
        group.requires.retain(|name| !ignored.contains(name));
        if group.points == Score::ZERO && group.tests().into_iter().any(scores_zero) {
            group.is_ignored = true;
            ignored.push(group.name.clone());
        }
    }
}

/// A warning about the first test on which the jury's answer earns more than the test's points.
fn excess(stated: &Scoring, tests: &[TestReport]) -> Option<String> {
    tests.iter().enumerate().find_map(|(index, test)| {
        let (points, (group, weight)) = (earned(test)?, stated.places_of(index).pop()?);
        (group.scorer == Scorer::Sum && weight > Score::ZERO && points > weight).then(|| {
            format!(
                "The checker gives the jury's answer {points} points on test {}, which is worth {weight}. Mend the test's points, or treat the checker's as a percentage.",
                test.name
            )
        })
    })
}
