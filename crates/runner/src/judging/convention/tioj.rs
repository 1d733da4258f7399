//! TIOJ's two special judges.

use podium_problem_core::Checker;
use podium_rules::Verdict;
use podium_sandbox::{Command, RunReport, memory_file};
use serde_json::{Value, json};

use super::{CallingConvention, ROLE, Reply, TestPaths, language_name, parse_non_negative};
use crate::SlotError;
use crate::judging::context::{StepContext, TestFile};
use crate::judging::error::StepError;
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::excerpt::{MESSAGE_BYTES, excerpt, file_excerpt};

/// The key of this system in a language's `judge_names`.
const JUDGE: &str = "tioj";
const READ_BYTES: usize = 1 << 20;

/// The old special judge, which is given everything as arguments.
pub struct Tioj;

/// The new special judge, which is given a JSON file.
pub struct TiojJson;

impl CallingConvention for Tioj {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        _: &Checker,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        let TestPaths {
            input,
            output,
            answer,
        } = TestPaths::attach(context, command, case)?;
        let source = source(context, command)?;
        command.args([
            output,
            input,
            answer,
            language_name(context, JUDGE).to_owned(),
            source,
            case.test_run.pass.to_string(),
        ]);
        Ok(())
    }

    fn read_reply(
        &self,
        _: &StepContext<'_>,
        _: &Case<'_>,
        run: &RunReport,
    ) -> Result<Reply, StepError> {
        read_words(run)
    }
}

impl CallingConvention for TiojJson {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        _: &Checker,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        let TestPaths {
            input,
            output,
            answer,
        } = TestPaths::attach(context, command, case)?;
        let (test_run, usage) = (case.test_run, &case.test_run.usage);
        let limits = context.solution_limits(test_run.test);
        let (time_us, memory_kib) = (usage.time.as_micros() as u64, usage.memory.0 / 1024);
        let original = match case.failure {
            Some(Verdict::RuntimeError | Verdict::RestrictedFunction) => "RE",
            other => other.map_or("", Verdict::code),
        };
        let meta = json!({
            "input_file": input,
            "answer_file": answer,
            "user_output_file": output,
            "user_code_file": source(context, command)?,
            "compiler": language_name(context, JUDGE),
            "testdata_index": test_run.index,
            "current_stage": test_run.pass,
            "original_verdict": original,
            "limits": {
                "time_us": usage.time_limit.as_micros() as u64,
                "vss_kib": 0,
                "rss_kib": limits.memory.0 / 1024,
                "output_kib": limits.output.0 / 1024,
            },
            "stats": {"real_us": time_us, "user_us": time_us, "sys_us": 0, "max_vss_kib": memory_kib, "max_rss_kib": memory_kib},
        });
        command
            .place("meta.json", memory_file(meta.to_string().as_bytes())?)
            .arg("meta.json");
        Ok(())
    }

    fn read_reply(
        &self,
        _: &StepContext<'_>,
        _: &Case<'_>,
        run: &RunReport,
    ) -> Result<Reply, StepError> {
        read_json(run)
    }

    fn sees_test_index(&self) -> bool {
        true
    }

    fn reviews_failed_runs(&self) -> bool {
        true
    }
}

/// A score is out of 100, and counts even when the verdict is not AC.
fn evaluation_of(code: &str, score: Option<&str>) -> Result<Evaluation, StepError> {
    let verdict = match code {
        "AC" | "WA" | "TLE" | "MLE" | "OLE" => code.parse().unwrap_or(Verdict::WrongAnswer),
        "RE" | "SIG" => Verdict::RuntimeError,
        _ => {
            return Err(StepError::Jury(format!(
                "The {ROLE} gave the verdict {:?}.",
                excerpt(code.as_bytes(), 40)
            )));
        }
    };
    match score.map(parse_non_negative) {
        Some(None) => Err(StepError::Jury(format!(
            "The {ROLE}'s score is not a number of at least 0."
        ))),
        Some(Some(score)) if score > 0.0 || verdict == Verdict::Accepted => {
            Ok(Evaluation::from_fraction(score / 100.0))
        }
        _ => Ok(Evaluation::new(verdict, "")),
    }
}

fn source(context: &StepContext<'_>, command: &mut Command) -> Result<String, SlotError> {
    match context.request.sources().first() {
        Some(file) => context.attach(command, &TestFile::Stored(file.blob), "source", 6),
        None => Ok("/dev/null".to_owned()),
    }
}

pub(super) fn read_words(run: &RunReport) -> Result<Reply, StepError> {
    let printed = file_excerpt(&run.stdout, READ_BYTES)?;
    let words: Vec<&str> = printed.split_whitespace().collect();
    let Some(first) = words.first().filter(|_| run.ending.is_success()) else {
        return Ok(Reply::Missing);
    };
    if first.parse::<i64>() != Ok(0) {
        return Ok(Reply::Given(Evaluation::from_fraction(0.0)));
    }
    let after = |key: &str| {
        let place = words.iter().position(|word| *word == key)?;
        Some(words.get(place + 1).copied().unwrap_or_default())
    };
    evaluation_of(
        after("SPECJUDGE_OVERRIDE_VERDICT").unwrap_or("AC"),
        after("SPECJUDGE_OVERRIDE_SCORE"),
    )
    .map(Reply::Given)
}

pub(super) fn read_json(run: &RunReport) -> Result<Reply, StepError> {
    if !run.ending.is_success() {
        return Ok(Reply::Missing);
    }
    let reply: Value =
        serde_json::from_str(&file_excerpt(&run.stdout, READ_BYTES)?).unwrap_or_default();
    let Some(verdict) = reply["verdict"].as_str() else {
        return Err(StepError::Jury(format!(
            "The {ROLE} did not print a JSON object with a verdict."
        )));
    };
    let score = reply.get("score").map(|score| {
        score
            .as_str()
            .map_or_else(|| score.to_string(), str::to_owned)
    });
    let message = reply["message"].as_str().unwrap_or_default();
    Ok(Reply::Given(Evaluation {
        message: excerpt(message.as_bytes(), MESSAGE_BYTES),
        ..evaluation_of(verdict, score.as_deref())?
    }))
}
