//! The last step, where a program of the jury's has the last word.

use std::fmt::Write;
use std::time::Duration;

use podium_problem_core::Program;
use podium_rules::scoring::Standing;
use podium_rules::{Score, Verdict};
use podium_sandbox::memory_file;
use serde::Deserialize;

use super::work::{Halt, MESSAGE_BYTES, Work, excerpt, failure_of, file_excerpt, misuse};
use super::{Report, assemble};

const READ_BYTES: usize = 1 << 20;

/// What a summary program or a controller decides. What it leaves out stays as it is.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Decision {
    pub verdict: Option<Verdict>,
    pub score: Option<Score>,
    message: Option<String>,
    jury_message: Option<String>,
    time_ms: Option<u64>,
    memory_kib: Option<u64>,
}

impl Work<'_> {
    pub(super) fn score(&self, results: &Report) -> Result<Report, Halt> {
        if let Some(controller) = &self.problem.controller {
            return self.conduct(controller);
        }
        let mut report = match &self.problem.grader {
            Some(grader) if results.verdict != Verdict::CompileError => {
                self.graded(grader, results)?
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
            let told = serde_json::to_vec(&report).map_err(|error| misuse(error.to_string()))?;
            let printed = self.ask(role, summary, &[], &told)?;
            let decision = serde_json::from_str(&printed);
            let decision = decision.map_err(|error| {
                Halt::Jury(format!(
                    "The {role} did not print the JSON object expected: {error}."
                ))
            })?;
            self.apply(role, decision, &mut report)?;
        }
        Ok(report)
    }

    pub(super) fn apply(
        &self,
        role: &str,
        decision: Decision,
        report: &mut Report,
    ) -> Result<(), Halt> {
        let implied = decision.verdict.and_then(|verdict| match verdict {
            Verdict::Accepted => Some(report.max_score),
            _ if self.problem.scoring.is_pass_fail() || verdict.is_host_fault() => {
                Some(Score::ZERO)
            }
            _ => None,
        });
        if let Some(score) = decision
            .score
            .or(implied)
            .filter(|score| *score != report.score)
        {
            if score < Score::ZERO
                || (score > report.max_score && !self.problem.scoring.is_open_ended)
            {
                return Err(Halt::Jury(format!(
                    "The {role} gave {score} points, and the problem is out of {}.",
                    report.max_score
                )));
            }
            // They no longer add up to the score.
            report.subtasks.clear();
            report.score = score;
        }
        report.verdict = decision.verdict.unwrap_or(report.verdict);
        report.time_ms = decision.time_ms.unwrap_or(report.time_ms);
        report.memory_kib = decision.memory_kib.unwrap_or(report.memory_kib);
        for (new, old) in [
            (decision.message, &mut report.message),
            (decision.jury_message, &mut report.jury_message),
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

    fn graded(&self, grader: &Program, results: &Report) -> Result<Report, Halt> {
        let tests: Vec<_> = results
            .tests
            .iter()
            .map(|test| test.verdict.map(|_| test.clone()))
            .collect();
        let mut halt = None;
        let mut report = assemble::report(self.job, &tests, &mut |arguments, members| {
            let graded = self.grade(grader, arguments, members);
            Some(graded.unwrap_or_else(|cause| {
                halt = Some(cause);
                (Verdict::ValidatorError, Score::ZERO)
            }))
        });
        report.compile_log.clone_from(&results.compile_log);
        halt.map_or(Ok(report), Err)
    }

    /// A legacy ICPC grader reads a verdict and a score for each member, and prints the group's.
    fn grade(
        &self,
        grader: &Program,
        arguments: &[String],
        members: &[Standing],
    ) -> Result<(Verdict, Score), Halt> {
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
        let printed = self.ask("grader", grader, arguments, lines.as_bytes())?;
        let graded = match printed.split_whitespace().collect::<Vec<_>>()[..] {
            [
                verdict @ ("AC" | "WA" | "RTE" | "TLE" | "MLE" | "OLE"),
                score,
            ] => verdict.parse().ok().zip(score.parse().ok()),
            _ => None,
        };
        let printed = excerpt(printed.trim().as_bytes(), 100);
        graded.ok_or_else(|| {
            Halt::Jury(format!(
                "The grader printed {printed:?}, not a verdict and a score such as \"AC 10\"."
            ))
        })
    }

    fn ask(
        &self,
        role: &str,
        program: &Program,
        arguments: &[String],
        input: &[u8],
    ) -> Result<String, Halt> {
        let run = self.run_jury(|| {
            let mut command = self.jury_command(role, program, Duration::ZERO)?;
            command.args(arguments).stdin(memory_file(input)?);
            Ok(command)
        })?;
        if !run.ending.is_success() {
            return Err(Halt::Jury(failure_of(role, &run)));
        }
        Ok(file_excerpt(&run.stdout, READ_BYTES)?)
    }
}
