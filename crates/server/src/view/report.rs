//! Reduces a report to what the contest's feedback level lets teams see.

use podium_contest::Feedback;
use podium_rules::Verdict;
use podium_rules::board::Outcome;
use podium_runner::judging::{GroupReport, Report, TestReport};

/// A sample is public, so the team may see what its program wrote. The jury's message is removed.
pub fn sample_for_team(test: TestReport) -> TestReport {
    TestReport {
        name: test.name.clone(),
        is_sample: true,
        output: test.output.clone(),
        stderr: test.stderr.clone(),
        is_output_cut: test.is_output_cut,
        is_stderr_cut: test.is_stderr_cut,
        ..result_only(&test, 0)
    }
}

/// All that a team gets of a report whose verdict is withheld.
pub fn samples_for_team(report: Report) -> Vec<TestReport> {
    let samples = report.tests.into_iter().filter(|it| it.is_sample);
    samples.map(sample_for_team).collect()
}

/// The report of a program's run, with the verdict and the points that a judge has set since.
pub fn with_override(mut report: Report, ruling: &Outcome) -> Report {
    (report.verdict, report.score, report.max_score) =
        (ruling.verdict, ruling.score, ruling.max_score);
    for group in &mut report.groups {
        let subtask = ruling.subtasks.iter().find(|it| it.name == group.name);
        group.score = subtask.map_or(group.score, |it| it.score);
    }
    report
}

/// Names a secret test by its position, since its real name can hint at its content.
fn result_only(test: &TestReport, index: usize) -> TestReport {
    TestReport {
        name: (index + 1).to_string(),
        verdict: test.verdict,
        time_ms: test.time_ms,
        memory_kib: test.memory_kib,
        time_limit_ms: test.time_limit_ms,
        message: test.message.clone(),
        ..TestReport::default()
    }
}

/// Keeps what `feedback` allows. The groups' test numbers then refer to the tests that remain.
pub fn report_for_team(report: Report, feedback: Feedback) -> Report {
    let shows_groups = matches!(feedback, Feedback::Groups | Feedback::Tests);
    let first_failure = |tests: &[usize]| {
        let has_failed = |test: &TestReport| test.verdict.is_some_and(|it| it != Verdict::Accepted);
        tests
            .iter()
            .copied()
            .find(|&index| report.tests.get(index).is_some_and(has_failed))
    };
    let failures: Vec<usize> = match &report.groups[..] {
        [] => Vec::from_iter(first_failure(&Vec::from_iter(0..report.tests.len()))),
        groups => groups
            .iter()
            .filter_map(|it| first_failure(&it.tests))
            .collect(),
    };
    let shown: Vec<usize> = (0..report.tests.len())
        .filter(|index| {
            report.tests[*index].is_sample
                || feedback == Feedback::Tests
                || (shows_groups && failures.contains(index))
        })
        .collect();
    let tests = shown.iter().map(|&index| match &report.tests[index] {
        sample if sample.is_sample => sample_for_team(sample.clone()),
        secret => result_only(secret, index),
    });
    let groups = report
        .groups
        .iter()
        .filter(|_| shows_groups)
        .map(|group| GroupReport {
            tests: group
                .tests
                .iter()
                .filter_map(|it| shown.binary_search(it).ok())
                .collect(),
            ..group.clone()
        });
    let shows_usage = feedback == Feedback::Tests;
    Report {
        verdict: report.verdict,
        score: report.score,
        max_score: report.max_score,
        time_ms: if shows_usage { report.time_ms } else { 0 },
        memory_kib: if shows_usage { report.memory_kib } else { 0 },
        tests: tests.collect(),
        groups: groups.collect(),
        compile_log: report.compile_log,
        message: report.message,
        subtasks: Vec::new(),
        jury_message: String::new(),
        flags: Vec::new(),
        is_borderline: false,
    }
}

/// For a team that may see the tests: also what its program wrote on each secret test.
pub fn report_with_tests(report: Report) -> Report {
    let tests = report
        .tests
        .iter()
        .enumerate()
        .map(|(index, test)| match test.is_sample {
            true => sample_for_team(test.clone()),
            false => TestReport {
                name: (index + 1).to_string(),
                is_sample: false,
                ..sample_for_team(test.clone())
            },
        });
    Report {
        tests: tests.collect(),
        ..report_for_team(report, Feedback::Tests)
    }
}
