//! Builds a report from the tests' results. The report does not depend on the order in which the
//! tests ran.

use podium_rules::board::Subtask;
use podium_rules::scoring::{Credit, Excess, Grade, GroupMember, Scorer, Subject, TestOutcome};
use podium_rules::{Score, Verdict};

use super::{JudgingRequest, Report, TestReport, borderline};

const MAX_FLAGS: usize = 5;

/// A summary program sees every test, so no test is skipped in a problem that has a summary
/// program. Nor is one skipped where output files earn points, since a later submission can supply
/// the file that failed.
pub(super) fn runs_all_tests(request: &JudgingRequest) -> bool {
    let problem = &request.problem;
    request.runs_all_tests
        || problem.summary.is_some()
        || (!problem.scoring.is_pass_fail() && problem.takes_outputs())
}

/// In a pass-fail problem, the samples after the first failed sample are not run.
pub(super) fn samples_to_run(
    request: &JudgingRequest,
    outcomes: &[Option<TestOutcome>],
) -> Vec<usize> {
    let stops = request.problem.scoring.is_pass_fail() && !runs_all_tests(request);
    let tests = request.problem.tests.iter().enumerate();
    let mut due = Vec::new();
    for (index, _) in tests.filter(|(_, test)| test.is_sample) {
        due.push(index);
        if stops && outcomes[index].is_some_and(|outcome| outcome.verdict != Verdict::Accepted) {
            break;
        }
    }
    due
}

/// The verdict is JE while a legacy grader has not answered.
pub(super) fn report(
    request: &JudgingRequest,
    results: &[Option<TestReport>],
    grade: &mut Grade<'_>,
) -> Report {
    let scoring = &request.problem.scoring;
    let outcomes: Vec<_> = results
        .iter()
        .map(|result| result.as_ref()?.outcome())
        .collect();
    let tally = scoring.tally(&outcomes, grade);
    let mut report = Report::untested(request, Verdict::JudgeError);
    let timing = borderline::review(request, results);
    let shown = if runs_all_tests(request) {
        (0..results.len()).collect()
    } else {
        [
            tally.used.clone(),
            timing.used,
            samples_to_run(request, &outcomes),
        ]
        .concat()
    };
    for index in shown {
        if let Some(result) = &results[index] {
            report.tests[index].clone_from(result);
        }
    }
    mark_partial_points(request, &mut report.tests);
    for group in &mut report.groups {
        if let Some(standing) = tally.groups.get(&*group.name) {
            (group.verdict, group.score) = (Some(standing.verdict), standing.score);
        }
    }
    if let Some(result) = tally.result {
        (report.verdict, report.score) = (result.verdict, result.score);
    }
    if !report.verdict.is_host_fault() {
        let sent = request.sent_tests(&outcomes);
        let subtasks = scoring.subtasks().map(|group| Subtask {
            name: group.name.clone(),
            score: tally
                .groups
                .get(&*group.name)
                .map_or(Score::ZERO, |standing| standing.score),
            split: sent.as_ref().map(|tests| tally.split(group, tests)),
        });
        report.subtasks = subtasks.collect();
    }
    report
        .flags
        .extend(tally.excess.map(|excess| describe(request, &excess)));
    summarize_tests(&mut report);
    report.is_borderline = timing.is_borderline && !report.verdict.is_host_fault();
    report
}

/// Takes the time, the memory, the flags and the borderline mark from the tests.
pub(super) fn summarize_tests(report: &mut Report) {
    for test in &mut report.tests {
        test.is_borderline = borderline::is_near_limit(test);
        report.is_borderline |= test.is_borderline;
    }
    let tests = || report.tests.iter();
    report.time_ms = tests().map(|test| test.time_ms).max().unwrap_or(0);
    report.memory_kib = tests().map(|test| test.memory_kib).max().unwrap_or(0);
    let flagged = tests().filter(|test| test.is_flagged).take(MAX_FLAGS);
    let flags: Vec<_> = flagged
        .map(|test| format!("Test {}: {}", test.name, test.jury_message))
        .collect();
    report.flags.extend(flags);
    if report.verdict.is_host_fault() && report.jury_message.is_empty() {
        report.jury_message = report.flags.first().cloned().unwrap_or_default();
    }
}

/// Marks a test as PA if it got fewer points than its weight. The checker cannot, since it does not
/// know the weight.
fn mark_partial_points(request: &JudgingRequest, tests: &mut [TestReport]) {
    for test in tests
        .iter_mut()
        .filter(|test| matches!(test.credit, Some(Credit::Points(_))))
    {
        test.verdict = Some(Verdict::Accepted);
    }
    let groups = request.problem.scoring.outline().into_iter();
    let groups = groups.filter(|group| !matches!(group.scorer, Scorer::Grader(_)));
    for member in groups.flat_map(|group| &group.members) {
        if let GroupMember::Test { test, weight } = member
            && let Some(test) = tests.get_mut(*test)
            && matches!(test.credit, Some(Credit::Points(points)) if points < *weight)
        {
            test.verdict = Some(Verdict::PartiallyAccepted);
        }
    }
}

fn describe(request: &JudgingRequest, excess: &Excess) -> String {
    let subject = match &excess.subject {
        Subject::Test(index) => format!("Test {}", request.problem.tests[*index].name),
        Subject::Group(name) => format!("Group {name}"),
    };
    format!(
        "{subject} was given {} points, and is out of {}. Mend the checker or the points.",
        excess.score, excess.most
    )
}
