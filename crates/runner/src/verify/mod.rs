//! Judges the jury's solutions, and checks each result against the solution's label.

mod expectation;

use std::sync::Arc;

use podium_problem_core::{BlobStore, Problem, Solution};
use podium_rules::Verdict;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::import::Timings;
use crate::judging::{JudgingRequest, Report, judge_timed};
use crate::{Slot, SlotError, Watch};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Verified {
    pub name: String,
    pub label: String,
    pub language: Option<String>,
    pub agreement: Agreement,
    /// Sentences that say why the result disagrees with the label. Empty when the result agrees.
    pub explanation: String,
    pub report: Option<Report>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Agreement {
    Agrees,
    Disagrees,
    /// The solution was judged, but its label sets no expectation.
    Unlabelled,
    /// This machine lacks the solution's language.
    NotJudged,
}

impl Verified {
    pub fn is_accepted(&self) -> bool {
        let report = self.report.as_ref();
        report.is_some_and(|it| it.verdict == Verdict::Accepted)
    }
}

/// A result for each of the problem's solutions. All tests are run for a solution whose label is
/// about individual tests.
pub fn verify(
    problem: &Arc<Problem>,
    blobs: &BlobStore,
    slots: &[Slot],
    runs_all_tests: bool,
    watch: &Watch,
) -> Result<Vec<Verified>, SlotError> {
    verify_after(
        &Timings::default(),
        problem,
        blobs,
        slots,
        runs_all_tests,
        watch,
    )
}

/// As [`verify`], without running again what an import has just timed.
pub fn verify_after(
    timings: &Timings,
    problem: &Arc<Problem>,
    blobs: &BlobStore,
    slots: &[Slot],
    runs_all_tests: bool,
    watch: &Watch,
) -> Result<Vec<Verified>, SlotError> {
    let Some(slot) = slots.first() else {
        return Err(SlotError::io(
            "verify",
            std::io::Error::other("there is no slot"),
        ));
    };
    let mut requests = Vec::new();
    for solution in &problem.solutions {
        let mut request = JudgingRequest::of_solution(slot.runner(), blobs, problem, solution)?;
        if let Ok(request) = &mut request {
            request.runs_all_tests = runs_all_tests
                || solution
                    .expectations
                    .iter()
                    .any(expectation::needs_all_tests);
        }
        requests.push(request);
    }
    let runnable = problem
        .solutions
        .iter()
        .zip(&requests)
        .filter_map(|(solution, request)| Some((request.clone().ok()?, timings.of(solution))));
    let judged = judge_timed(slots, blobs, runnable.collect(), watch)?;
    let mut reports = judged.into_iter().map(|it| it.report);
    let verified = problem
        .solutions
        .iter()
        .zip(requests)
        .map(|(solution, request)| {
            let (language, report, (agreement, explanation)) =
                match request.map(|request| (request.language, reports.next())) {
                    Ok((language, report)) => {
                        let agreement = report
                            .as_ref()
                            .map_or((Agreement::NotJudged, String::new()), |report| {
                                check_label(solution, report)
                            });
                        (Some(language), report, agreement)
                    }
                    Err(reason) => (
                        solution.program.language.clone(),
                        None,
                        (Agreement::NotJudged, reason),
                    ),
                };
            Verified {
                name: solution.name.clone(),
                label: solution.label.clone(),
                language,
                agreement,
                explanation,
                report,
            }
        });
    Ok(verified.collect())
}

fn check_label(solution: &Solution, report: &Report) -> (Agreement, String) {
    if report.verdict.is_host_fault() {
        return (
            Agreement::Disagrees,
            format!("Got {}. {}", report.verdict, report.jury_message),
        );
    }
    let expectations = solution.expectations.iter();
    let mut violations: Vec<String> = expectations
        .filter_map(|it| expectation::violation(it, report))
        .collect();
    violations.dedup();
    match (solution.expectations.is_empty(), violations.is_empty()) {
        (true, _) => (Agreement::Unlabelled, String::new()),
        (false, true) => (Agreement::Agrees, String::new()),
        (false, false) => (Agreement::Disagrees, violations.join(" ")),
    }
}
