//! The results that a solution's folder, or a tag in its source, says to expect.

use podium_problem_core::{Expectation, ScoreRange};
use podium_rules::Verdict;
use podium_rules::Verdict::{
    Accepted, CompileError, MemoryLimit, OutputLimit, PartiallyAccepted, PresentationError,
    RestrictedFunction, RuntimeError, TimeLimit, WrongAnswer,
};

/// The format has four verdicts. Each constant lists the Podium verdicts that one of them covers.
const AC: &[Verdict] = &[Accepted, PartiallyAccepted];
const WA: &[Verdict] = &[WrongAnswer, PresentationError, OutputLimit];
const TLE: &[Verdict] = &[TimeLimit];
const RTE: &[Verdict] = &[RuntimeError, MemoryLimit, RestrictedFunction, OutputLimit];

/// The folders in which DOMjudge ignores tags.
pub(super) const STANDARD_FOLDERS: [&str; 4] = [
    "accepted",
    "wrong_answer",
    "time_limit_exceeded",
    "run_time_error",
];

pub(super) fn verdicts_of(code: &str) -> Option<&'static [Verdict]> {
    match code {
        "AC" => Some(AC),
        "WA" => Some(WA),
        "TLE" => Some(TLE),
        "RTE" => Some(RTE),
        _ => None,
    }
}

/// The overall verdicts that a label allows. problemtools and DOMjudge check nothing else.
pub(super) fn overall(label: &str) -> Option<&'static [Verdict]> {
    Some(match &*label.to_lowercase().replace('-', "_") {
        "accepted" | "correct" => &[Accepted],
        "partially_accepted" => &[PartiallyAccepted],
        "wrong_answer" | "no_output" => &WA[..2],
        "time_limit_exceeded" | "timelimit" => TLE,
        "run_time_error" | "run_error" => &RTE[..3],
        "output_limit" => &[OutputLimit],
        "compiler_error" => &[CompileError],
        _ => return None,
    })
}

/// The verdicts that 2025-09 permits on every test, and requires on at least one test.
pub(super) fn per_test(folder: &str) -> Option<Expectation> {
    let (permitted, required): (&[&[Verdict]], &[&[Verdict]]) = match folder {
        "accepted" => (&[AC], &[]),
        "wrong_answer" => (&[AC, WA], &[WA]),
        "time_limit_exceeded" => (&[AC, TLE], &[TLE]),
        "run_time_error" => (&[AC, RTE], &[RTE]),
        "rejected" => (&[], &[WA, TLE, &RTE[..3]]),
        "brute_force" => (&[AC, TLE, RTE], &[TLE, RTE]),
        _ => return None,
    };
    Some(Expectation {
        permitted: permitted.concat(),
        required: required.concat(),
        ..Expectation::default()
    })
}

/// Reads DOMjudge's `@EXPECTED_RESULTS@: A, B`. If any result is unknown, nothing is expected.
pub(super) fn tagged_results(source: &str) -> Option<Expectation> {
    let results = tag(source, "@EXPECTED_RESULTS@:")?.split(',');
    let verdicts: Option<Vec<&[Verdict]>> = results
        .map(|result| overall(result.split_whitespace().next()?))
        .collect();
    Some(Expectation::verdict(verdicts.unwrap_or_default().concat()))
}

pub(super) fn tagged_score(source: &str) -> Option<Expectation> {
    let score = tag(source, "@EXPECTED_SCORE@:")?
        .split_whitespace()
        .next()?
        .parse()
        .ok()?;
    Some(Expectation {
        score: Some(ScoreRange::exactly(score)),
        ..Expectation::default()
    })
}

fn tag<'a>(source: &'a str, name: &str) -> Option<&'a str> {
    source.split_once(name)?.1.lines().next()
}
