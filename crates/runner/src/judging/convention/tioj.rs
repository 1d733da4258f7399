//! TIOJ's two special judges. When a special judge fails, the test scores 0, and the jury is told.

use podium_rules::Verdict;
use podium_sandbox::{Command, RunReport, memory_file};
use serde_json::{Value, json};

use super::{CallingConvention, ROLE, TestPaths, language_name, parse_non_negative};
use crate::SlotError;
use crate::judging::context::{StepContext, TestFile};
use crate::judging::error::StepError;
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::excerpt::{MESSAGE_BYTES, describe_failure, excerpt, file_excerpt};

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

    fn read_reply(&self, run: &RunReport) -> Result<Evaluation, StepError> {
        if !run.ending.is_success() {
            return Ok(failed(describe_failure(ROLE, run)));
        }
        let printed = file_excerpt(&run.stdout, READ_BYTES)?;
        let words: Vec<&str> = printed.split_whitespace().collect();
        if words.first().and_then(|word| word.parse::<i64>().ok()) != Some(0) {
            return Ok(Evaluation::from_fraction(0.0));
        }
        let after = |key: &str| {
            words
                .windows(2)
                .find(|pair| pair[0] == key)
                .map(|pair| pair[1])
        };
        Ok(evaluation_of(
            after("SPECJUDGE_OVERRIDE_VERDICT").unwrap_or("AC"),
            after("SPECJUDGE_OVERRIDE_SCORE"),
        ))
    }
}

impl CallingConvention for TiojJson {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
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

    fn read_reply(&self, run: &RunReport) -> Result<Evaluation, StepError> {
        if !run.ending.is_success() {
            return Ok(failed(describe_failure(ROLE, run)));
        }
        let reply: Value =
            serde_json::from_str(&file_excerpt(&run.stdout, READ_BYTES)?).unwrap_or_default();
        let Some(verdict) = reply["verdict"].as_str() else {
            return Ok(failed(
                "The checker did not print a JSON object with a verdict.".to_owned(),
            ));
        };
        let score = reply.get("score").map(|score| {
            score
                .as_str()
                .map_or_else(|| score.to_string(), str::to_owned)
        });
        let message = reply["message"].as_str().unwrap_or_default();
        Ok(Evaluation {
            message: excerpt(message.as_bytes(), MESSAGE_BYTES),
            ..evaluation_of(verdict, score.as_deref())
        })
    }

    fn sees_test_index(&self) -> bool {
        true
    }

    fn reviews_failed_runs(&self) -> bool {
        true
    }
}

/// A score is out of 100, and counts even when the verdict is not AC.
fn evaluation_of(code: &str, score: Option<&str>) -> Evaluation {
    let verdict = match code {
        "AC" | "WA" | "TLE" | "MLE" | "OLE" => code.parse().unwrap_or(Verdict::WrongAnswer),
        "RE" | "SIG" => Verdict::RuntimeError,
        _ => {
            return failed(format!(
                "The checker gave the verdict {:?}.",
                excerpt(code.as_bytes(), 40)
            ));
        }
    };
    match score.map(parse_non_negative) {
        Some(None) => failed("The checker's score is not a number of at least 0.".to_owned()),
        Some(Some(score)) if score > 0.0 || verdict == Verdict::Accepted => {
            Evaluation::from_fraction(score / 100.0)
        }
        _ => Evaluation::new(verdict, ""),
    }
}

fn failed(reason: String) -> Evaluation {
    Evaluation::new(Verdict::WrongAnswer, reason).flagged()
}

fn source(context: &StepContext<'_>, command: &mut Command) -> Result<String, SlotError> {
    match context.request.files.first() {
        Some(file) => context.attach(command, &TestFile::Stored(file.blob), "source", 6),
        None => Ok("/dev/null".to_owned()),
    }
}
