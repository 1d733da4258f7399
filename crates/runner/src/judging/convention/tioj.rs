//! TIOJ's two special judges. One that fails scores 0, and the jury is told.

use podium_rules::Verdict;
use podium_sandbox::{Command, Report, memory_file};
use serde_json::{Value, json};

use super::figure;
use crate::SlotError;
use crate::judging::evaluate::{Case, Evaluation};
use crate::judging::work::{Data, Halt, MESSAGE_BYTES, Work, excerpt, failure_of, file_excerpt};

const READ_BYTES: usize = 1 << 20;

pub fn call(
    work: &Work<'_>,
    [input, output, answer]: [String; 3],
    command: &mut Command,
    case: &Case<'_>,
) -> Result<(), SlotError> {
    let source = source(work, command)?;
    command.args([
        output,
        input,
        answer,
        language(work).to_owned(),
        source,
        case.attempt.pass.to_string(),
    ]);
    Ok(())
}

pub fn call_with_json(
    work: &Work<'_>,
    [input, output, answer]: [String; 3],
    command: &mut Command,
    case: &Case<'_>,
) -> Result<(), SlotError> {
    let (attempt, usage) = (case.attempt, &case.attempt.usage);
    let limits = work.solution_limits(attempt.test);
    let (time_us, memory_kib) = (usage.time.as_micros() as u64, usage.memory.0 / 1024);
    let original = match case.failure {
        Some(Verdict::RuntimeError | Verdict::RestrictedFunction) => "RE",
        other => other.map_or("", Verdict::code),
    };
    let facts = json!({
        "input_file": input,
        "answer_file": answer,
        "user_output_file": output,
        "user_code_file": source(work, command)?,
        "compiler": language(work),
        "testdata_index": attempt.index,
        "current_stage": attempt.pass,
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
        .place("meta.json", memory_file(facts.to_string().as_bytes())?)
        .arg("meta.json");
    Ok(())
}

pub fn read(run: &Report) -> Result<Evaluation, Halt> {
    if !run.ending.is_success() {
        return Ok(failed(failure_of("checker", run)));
    }
    let printed = file_excerpt(&run.stdout, READ_BYTES)?;
    let words: Vec<&str> = printed.split_whitespace().collect();
    if words.first().and_then(|word| word.parse::<i64>().ok()) != Some(0) {
        return Ok(Evaluation::earning(0.0));
    }
    let after = |key: &str| {
        words
            .windows(2)
            .find(|pair| pair[0] == key)
            .map(|pair| pair[1])
    };
    Ok(judged(
        after("SPECJUDGE_OVERRIDE_VERDICT").unwrap_or("AC"),
        after("SPECJUDGE_OVERRIDE_SCORE"),
    ))
}

pub fn read_json(run: &Report) -> Result<Evaluation, Halt> {
    if !run.ending.is_success() {
        return Ok(failed(failure_of("checker", run)));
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
        ..judged(verdict, score.as_deref())
    })
}

/// A score is out of 100, and counts whatever the verdict.
fn judged(code: &str, score: Option<&str>) -> Evaluation {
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
    match score.map(figure) {
        Some(None) => failed("The checker's score is not a number of at least 0.".to_owned()),
        Some(Some(score)) if score > 0.0 || verdict == Verdict::Accepted => {
            Evaluation::earning(score / 100.0)
        }
        _ => Evaluation::new(verdict, ""),
    }
}

fn failed(how: String) -> Evaluation {
    Evaluation::new(Verdict::WrongAnswer, how).flagged()
}

fn source(work: &Work<'_>, command: &mut Command) -> Result<String, SlotError> {
    match work.job.files.first() {
        Some(file) => work.attach(command, &Data::Stored(file.blob), "source", 6),
        None => Ok("/dev/null".to_owned()),
    }
}

fn language<'a>(work: &Work<'a>) -> &'a str {
    match &*work.job.language {
        "c" => "c17",
        "cpp" => "c++20",
        other => other,
    }
}
