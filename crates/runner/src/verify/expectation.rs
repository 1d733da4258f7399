//! Checks a report against one expectation of a solution's label.

use podium_problem_core::{Expectation, Scope, ScoreRange};
use podium_rules::{Score, Verdict};

use crate::judging::{Report, TestReport};

/// Packages state scores to a few decimals.
const SCORE_TOLERANCE: Score = Score::from_millionths(500);

pub(super) fn needs_all_tests(expectation: &Expectation) -> bool {
    matches!(expectation.scope, Scope::Tests(_))
        || !expectation.permitted.is_empty()
        || !expectation.required.is_empty()
        || expectation.message.is_some()
}

/// Sentences on the first part of the expectation that the report does not meet.
pub(super) fn violation(expectation: &Expectation, report: &Report) -> Option<String> {
    if report.verdict == Verdict::CompileError {
        let is_expected = expectation.verdicts.contains(&Verdict::CompileError);
        let mut lines = report.compile_log.lines();
        let line = lines
            .clone()
            .find(|line| line.to_lowercase().contains("error"))
            .or(lines.next());
        return (!is_expected)
            .then(|| format!("It does not compile: {}", line.unwrap_or_default().trim()));
    }
    let pick = |indices: &[usize]| -> Vec<&TestReport> {
        indices
            .iter()
            .filter_map(|index| report.tests.get(*index))
            .collect()
    };
    let (place, tests, verdict, score) = match &expectation.scope {
        Scope::Submission => (
            String::new(),
            report.tests.iter().collect(),
            Some(report.verdict),
            Some(report.score),
        ),
        Scope::Group(name) => {
            let Some(group) = report.groups.iter().find(|group| group.name == *name) else {
                return Some(format!(
                    "Its label names the group {name}, which does not exist."
                ));
            };
            (
                format!(" in group {name}"),
                pick(&group.tests),
                group.verdict,
                Some(group.score),
            )
        }
        Scope::Tests(indices) => {
            let tests = pick(indices);
            let verdict =
                first_failure(&tests).map_or(Some(Verdict::Accepted), |test| test.verdict);
            let place = match tests[..] {
                [] => " (its label names tests that do not exist)".to_owned(),
                [only] => format!(" on {}", only.name),
                [first, .., last] => format!(" on {} to {}", first.name, last.name),
            };
            (place, tests, verdict, None)
        }
    };
    let is_among = |verdicts: &[Verdict], verdict: Option<Verdict>| {
        verdict.is_some_and(|it| verdicts.contains(&it))
    };
    let Expectation {
        verdicts,
        permitted,
        required,
        ..
    } = expectation;

    if !verdicts.is_empty() && !is_among(verdicts, verdict) {
        let got = verdict.map_or("nothing, as it was skipped", Verdict::code);
        return Some(format!(
            "Expected {}{place}, got {got}. {}",
            either(verdicts),
            evidence(&tests)
        ));
    }
    let is_forbidden =
        |test: &&&TestReport| test.verdict.is_some() && !is_among(permitted, test.verdict);
    if let Some(test) = tests
        .iter()
        .find(is_forbidden)
        .filter(|_| !permitted.is_empty())
    {
        return Some(format!(
            "Expected only {}{place}. {}",
            either(permitted),
            describe(test)
        ));
    }
    if !required.is_empty() && !tests.iter().any(|test| is_among(required, test.verdict)) {
        return Some(format!(
            "Expected {} on some test{place}. {}",
            either(required),
            evidence(&tests)
        ));
    }
    if let (Some(ScoreRange { min, max }), Some(score)) = (expectation.score, score)
        && !(min - SCORE_TOLERANCE..=max + SCORE_TOLERANCE).contains(&score)
    {
        let range = if min == max {
            min.to_string()
        } else {
            format!("{min} to {max}")
        };
        return Some(format!(
            "Expected {range} points{place}, got {score}. {}",
            evidence(&tests)
        ));
    }
    let message = expectation.message.as_ref()?;
    let has_message = tests.iter().any(|test| test.jury_message.contains(message));
    (!has_message).then(|| format!("Expected the message {message:?} on some test{place}."))
}

fn first_failure<'a>(tests: &[&'a TestReport]) -> Option<&'a TestReport> {
    let failed = tests.iter().find(|test| {
        test.verdict
            .is_some_and(|verdict| verdict != Verdict::Accepted)
    });
    failed.copied()
}

/// Describes the first test that failed, or else the slowest test.
fn evidence(tests: &[&TestReport]) -> String {
    if let Some(test) = first_failure(tests) {
        return describe(test);
    }
    let judged = tests.iter().filter(|test| test.verdict.is_some());
    judged
        .max_by_key(|test| test.time_ms)
        .map_or_else(String::new, |test| {
            format!(
                "The slowest test, {}, took {} ms of {}.",
                test.name, test.time_ms, test.time_limit_ms
            )
        })
}

fn describe(test: &TestReport) -> String {
    let verdict = test.verdict.map_or("nothing", Verdict::code);
    let (name, time, limit) = (&test.name, test.time_ms, test.time_limit_ms);
    let mut sentences = vec![format!(
        "Test {name} gave {verdict} after {time} ms of {limit}."
    )];
    let mut text = [&test.jury_message, &test.message].into_iter();
    sentences.extend(text.find_map(|text| text.lines().next()).map(str::to_owned));
    if test.verdict == Some(Verdict::RuntimeError) {
        // Python prints the error last. The JVM prints the error first, but indents the stack trace
        // after it.
        let mut unindented = test
            .stderr
            .lines()
            .filter(|line| line.starts_with(char::is_alphabetic));
        sentences.extend(
            unindented
                .next_back()
                .map(|line| format!("It said: {line:.200}")),
        );
    }
    sentences.join(" ")
}

fn either(verdicts: &[Verdict]) -> String {
    verdicts
        .iter()
        .map(|verdict| verdict.code())
        .collect::<Vec<_>>()
        .join(" or ")
}
