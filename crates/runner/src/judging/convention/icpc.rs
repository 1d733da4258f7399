//! ICPC: exit 42 or 43, and files in a feedback folder.

use std::path::Path;

use bytesize::ByteSize;
use podium_rules::scoring::Credit;
use podium_rules::{Score, Verdict};
use podium_sandbox::{Command, Ending, Report};

use super::figure;
use crate::SlotError;
use crate::judging::evaluate::{Evaluation, NextPass};
use crate::judging::test::Attempt;
use crate::judging::work::{Data, Halt, MESSAGE_BYTES, Work, excerpt, failure_of, unreadable};

pub const ACCEPTED: i32 = 42;
pub const REJECTED: i32 = 43;
const FOLDER: &str = "feedback";
const NEXT_INPUT: &str = "feedback/nextpass.in";
const MOST_FILES_KEPT: usize = 200;

pub struct Feedback {
    pub message: String,
    pub jury_message: String,
}

impl Feedback {
    /// Makes the folder, and names it as the next argument.
    pub fn offer(command: &mut Command) {
        command
            .folder(FOLDER)
            .arg(format!("{}/{FOLDER}/", podium_sandbox::WORK_FOLDER));
    }

    pub fn read(run: &Report) -> Result<Self, SlotError> {
        let said = || excerpt(&run.stderr, MESSAGE_BYTES).trim().to_owned();
        Ok(Self {
            message: file(run, "teammessage.txt")?.unwrap_or_default(),
            jury_message: file(run, "judgemessage.txt")?.unwrap_or_else(said),
        })
    }
}

pub fn call(
    work: &Work<'_>,
    command: &mut Command,
    attempt: &Attempt<'_>,
    input: &Data,
) -> Result<(), SlotError> {
    let input = work.attach(command, input, "input", 3)?;
    let answer = work.attach(command, &Data::Stored(attempt.test.answer), "answer", 4)?;
    command.args([input, answer]);
    Feedback::offer(command);
    for (name, file) in &attempt.feedback {
        command.place(name, file.try_clone().map_err(unreadable)?);
    }
    Ok(())
}

pub fn read(role: &str, run: &Report, must_score: bool) -> Result<Evaluation, Halt> {
    let Feedback {
        message,
        jury_message,
    } = Feedback::read(run)?;
    let fault = |what: &str| {
        Halt::Jury(
            format!("The {role} {what}.\n{jury_message}")
                .trim_end()
                .to_owned(),
        )
    };
    let (points, fraction) = (file(run, "score.txt")?, file(run, "score_multiplier.txt")?);
    let next_input = run.folder.open(NEXT_INPUT)?;
    let evaluation = match (&run.ending, next_input) {
        (Ending::Exited(REJECTED), Some(_)) => {
            return Err(fault("rejected, yet asked for another pass"));
        }
        (Ending::Exited(REJECTED), None) if points.is_some() || fraction.is_some() => {
            return Err(fault("rejected, yet wrote a score"));
        }
        (Ending::Exited(REJECTED), None) => Evaluation::new(Verdict::WrongAnswer, ""),
        (Ending::Exited(ACCEPTED), Some(input)) => Evaluation {
            next: Some(next_pass(role, run, Data::Made(input))?),
            ..Evaluation::new(Verdict::Accepted, "")
        },
        (Ending::Exited(ACCEPTED), None) => match (points, fraction) {
            (Some(_), Some(_)) => {
                return Err(fault("wrote both score.txt and score_multiplier.txt"));
            }
            (Some(text), None) => {
                let points = text.parse::<Score>();
                let points = points.map_err(|_| {
                    fault(&format!(
                        "wrote {text:?} to score.txt, which is not a number"
                    ))
                })?;
                Evaluation {
                    credit: Some(Credit::Points(points)),
                    ..Evaluation::new(Verdict::Accepted, "")
                }
            }
            (None, Some(text)) => match figure(&text).filter(|fraction| *fraction <= 1.0) {
                // Accepted for nothing is not rejected.
                Some(0.0) => Evaluation {
                    credit: Some(Credit::Fraction(0.0)),
                    ..Evaluation::new(Verdict::PartiallyAccepted, "")
                },
                Some(fraction) => Evaluation::earning(fraction),
                None => {
                    return Err(fault(&format!(
                        "wrote {text:?} to score_multiplier.txt, which is not between 0 and 1"
                    )));
                }
            },
            (None, None) if must_score => return Err(fault("accepted, but wrote no score.txt")),
            (None, None) => Evaluation::new(Verdict::Accepted, ""),
        },
        (Ending::Exited(0), _) => {
            return Err(fault(
                "exited with code 0, not 42 to accept or 43 to reject",
            ));
        }
        _ => {
            let noted = file(run, "judgeerror.txt")?.unwrap_or_default();
            return Err(Halt::Jury(
                format!("{}\n{noted}", failure_of(role, run))
                    .trim_end()
                    .to_owned(),
            ));
        }
    };
    Ok(Evaluation {
        message,
        jury_message,
        ..evaluation
    })
}

fn next_pass(role: &str, run: &Report, input: Data) -> Result<NextPass, Halt> {
    let mut names = run.folder.list()?;
    names.retain(|name| name.starts_with(FOLDER) && name != Path::new(NEXT_INPUT));
    if names.len() > MOST_FILES_KEPT {
        return Err(Halt::Jury(format!(
            "The {role} left more than {MOST_FILES_KEPT} files for its next pass."
        )));
    }
    let mut feedback = Vec::new();
    for name in names {
        feedback.extend(run.folder.open(&name)?.map(|file| (name, file)));
    }
    Ok(NextPass { input, feedback })
}

/// `None` for a file that is missing or blank: some validators open them all at their start.
fn file(run: &Report, name: &str) -> Result<Option<String>, SlotError> {
    let bytes = run.folder.read(
        Path::new(FOLDER).join(name),
        ByteSize(MESSAGE_BYTES as u64 + 3),
    )?;
    let text = bytes.map(|bytes| excerpt(&bytes, MESSAGE_BYTES).trim().to_owned());
    Ok(text.filter(|text| !text.is_empty()))
}
