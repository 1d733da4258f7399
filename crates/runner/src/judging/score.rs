//! The last step, in which a legacy grader, a summary program or a controller decides the result.

use std::fmt::Write;
use std::time::Duration;

use podium_problem_core::Program;
use podium_rules::scoring::ScoredResult;
use podium_rules::{Score, Verdict};
use podium_sandbox::memory_file;
use serde::Deserialize;

use super::context::StepContext;
use super::error::{StepError, internal_error};
use super::excerpt::{MESSAGE_BYTES, describe_failure, excerpt, file_excerpt};
use super::{Report, assemble};

const READ_BYTES: usize = 1 << 20;

/// The values that a summary program or a controller sets in the report. A missing field keeps the
/// report's value.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct ReportOverride {
    pub verdict: Option<Verdict>,
    pub score: Option<Score>,
    message: Option<String>,
    jury_message: Option<String>,
    time_ms: Option<u64>,
    memory_kib: Option<u64>,
}

impl StepContext<'_> {
    pub(super) fn score(&self, results: &Report) -> Result<Report, StepError> {
        if let Some(controller) = &self.problem.controller {
            return self.run_controller(controller);
        }
        let mut report = match &self.problem.grader {
            Some(grader) if results.verdict != Verdict::CompileError => {
                self.apply_grader(grader, results)?
            }
            _ => results.clone(),
        };
        if let Some(summary) = self
            .problem
            .summary
            .as_ref()
            .filter(|_| !report.verdict.is_host_fault())
        {
            let role = "summary program";
            let input =
                serde_json::to_vec(&report).map_err(|error| internal_error(error.to_string()))?;
            let printed = self.run_with_input(role, summary, &[], &input)?;
            let changes = serde_json::from_str(&printed);
            let changes = changes.map_err(|error| {
                StepError::Jury(format!(
                    "The {role} did not print the JSON object expected: {error}."
                ))
            })?;
            self.apply_override(role, changes, &mut report)?;
        }
        Ok(report)
    }

    pub(super) fn apply_override(
        &self,
        role: &str,
        changes: ReportOverride,
        report: &mut Report,
    ) -> Result<(), StepError> {
        let implied = changes.verdict.and_then(|verdict| match verdict {
            Verdict::Accepted => Some(report.max_score),
            _ if self.problem.scoring.is_pass_fail() || verdict.is_host_fault() => {
                Some(Score::ZERO)
            }
            _ => None,
        });
        if let Some(score) = changes
            .score
            .or(implied)
            .filter(|score| *score != report.score)
        {
            if score < Score::ZERO
                || (score > report.max_score && !self.problem.scoring.is_open_ended)
            {
                return Err(StepError::Jury(format!(
                    "The {role} gave {score} points, and the problem is out of {}.",
                    report.max_score
                )));
            }
            // The subtasks would not add up to the new score.
            report.subtasks.clear();
            report.score = score;
        }
        report.verdict = changes.verdict.unwrap_or(report.verdict);
        report.time_ms = changes.time_ms.unwrap_or(report.time_ms);
        report.memory_kib = changes.memory_kib.unwrap_or(report.memory_kib);
        for (new, old) in [
            (changes.message, &mut report.message),
            (changes.jury_message, &mut report.jury_message),
        ] {
            if let Some(text) = new {
                *old = excerpt(text.as_bytes(), MESSAGE_BYTES);
            }
        }
        if report.verdict.is_host_fault() {
            report.flags.push(
                format!(
                    "The {role} gave {}. {}",
                    report.verdict, report.jury_message
                )
                .trim_end()
                .to_owned(),
            );
        }
        Ok(())
    }

    fn apply_grader(&self, grader: &Program, results: &Report) -> Result<Report, StepError> {
        let tests: Vec<_> = results
            .tests
            .iter()
            .map(|test| test.verdict.map(|_| test.clone()))
            .collect();
        let mut error = None;
        let mut report = assemble::report(self.request, &tests, &mut |arguments, members| {
            let graded = self.grade(grader, arguments, members);
            Some(graded.unwrap_or_else(|cause| {
                error = Some(cause);
                (Verdict::ValidatorError, Score::ZERO)
            }))
        });
        report.compile_log.clone_from(&results.compile_log);
        error.map_or(Ok(report), Err)
    }

    /// A legacy ICPC grader reads a verdict and a score for each member, and prints the group's.
    fn grade(
        &self,
        grader: &Program,
        arguments: &[String],
        members: &[ScoredResult],
    ) -> Result<(Verdict, Score), StepError> {
        let mut lines = String::new();
        for member in members {
            let code = match member.verdict {
                Verdict::Accepted | Verdict::PartiallyAccepted => "AC",
                Verdict::TimeLimit => "TLE",
                Verdict::WrongAnswer | Verdict::PresentationError | Verdict::OutputLimit => "WA",
                _ => "RTE",
            };
            let _ = writeln!(lines, "{code} {}", member.score);
        }
        let printed = self.run_with_input("grader", grader, arguments, lines.as_bytes())?;
        let graded = match printed.split_whitespace().collect::<Vec<_>>()[..] {
            [
                verdict @ ("AC" | "WA" | "RTE" | "TLE" | "MLE" | "OLE"),
                score,
            ] => verdict.parse().ok().zip(score.parse().ok()),
            _ => None,
        };
        let printed = excerpt(printed.trim().as_bytes(), 100);
        graded.ok_or_else(|| {
            StepError::Jury(format!(
                "The grader printed {printed:?}, not a verdict and a score such as \"AC 10\"."
            ))
        })
    }

    fn run_with_input(
        &self,
        role: &str,
        program: &Program,
        arguments: &[String],
        input: &[u8],
    ) -> Result<String, StepError> {
        let run = self.run_jury(|| {
            let mut command = self.jury_command(role, program, Duration::ZERO)?;
            command.args(arguments).stdin(memory_file(input)?);
            Ok(command)
        })?;
        if !run.ending.is_success() {
            return Err(StepError::Jury(describe_failure(role, &run)));
        }
        Ok(file_excerpt(&run.stdout, READ_BYTES)?)
    }
}
