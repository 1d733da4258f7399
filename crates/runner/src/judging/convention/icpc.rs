//! ICPC: exit 42 or 43, and files in a feedback folder.

use std::path::Path;

use bytesize::ByteSize;
use podium_rules::scoring::Credit;
use podium_rules::{Score, Verdict};
use podium_sandbox::{Command, Ending, RunReport};

use super::{CallingConvention, ROLE, parse_non_negative};
use crate::SlotError;
use crate::judging::context::{StepContext, TestFile};
use crate::judging::error::{StepError, unreadable};
use crate::judging::evaluate::{Case, Evaluation, NextPass};
use crate::judging::excerpt::{MESSAGE_BYTES, describe_failure, excerpt};
use crate::judging::test::TestRun;

pub const ACCEPTED: i32 = 42;
pub const REJECTED: i32 = 43;
const FOLDER: &str = "feedback";
const NEXT_INPUT: &str = "feedback/nextpass.in";
const MAX_FEEDBACK_FILES: usize = 200;

pub struct Icpc {
    /// Whether a checker that accepts must write `score.txt`.
    pub must_score: bool,
}

impl CallingConvention for Icpc {
    fn set_up(
        &self,
        context: &StepContext<'_>,
        command: &mut Command,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        attach_files(context, command, case.test_run, case.input)?;
        command.stdin(context.open(case.output)?);
        Ok(())
    }

    fn read_reply(&self, run: &RunReport) -> Result<Evaluation, StepError> {
        read(ROLE, run, self.must_score)
    }
}

/// The messages in a feedback folder.
pub struct FeedbackMessages {
    pub message: String,
    pub jury_message: String,
}

impl FeedbackMessages {
    /// Creates the feedback folder, and passes its path as the next argument.
    pub fn add_folder(command: &mut Command) {
        command
            .folder(FOLDER)
            .arg(format!("{}/{FOLDER}/", podium_sandbox::WORK_FOLDER));
    }

    pub fn read(run: &RunReport) -> Result<Self, SlotError> {
        let stderr = || excerpt(&run.stderr, MESSAGE_BYTES).trim().to_owned();
        Ok(Self {
            message: file(run, "teammessage.txt")?.unwrap_or_default(),
            jury_message: file(run, "judgemessage.txt")?.unwrap_or_else(stderr),
        })
    }
}

/// Gives a checker or an interactor the input, the answer and the feedback folder as arguments.
pub fn attach_files(
    context: &StepContext<'_>,
    command: &mut Command,
    test_run: &TestRun<'_>,
    input: &TestFile,
) -> Result<(), SlotError> {
    let input = context.attach(command, input, "input", 3)?;
    let answer = context.attach(
        command,
        &TestFile::Stored(test_run.test.answer),
        "answer",
        4,
    )?;
    command.args([input, answer]);
    FeedbackMessages::add_folder(command);
    for (name, file) in &test_run.feedback {
        command.place(name, file.try_clone().map_err(unreadable)?);
    }
    Ok(())
}

/// Reads the reply of a checker or an interactor.
pub fn read(role: &str, run: &RunReport, must_score: bool) -> Result<Evaluation, StepError> {
    let FeedbackMessages {
        message,
        jury_message,
    } = FeedbackMessages::read(run)?;
    let fault = |what: &str| {
        StepError::Jury(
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
            next: Some(next_pass(role, run, TestFile::Produced(input))?),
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
            (None, Some(text)) => {
                match parse_non_negative(&text).filter(|fraction| *fraction <= 1.0) {
                    // An output that is accepted with a score of 0 is PA, not WA.
                    Some(0.0) => Evaluation {
                        credit: Some(Credit::Fraction(0.0)),
                        ..Evaluation::new(Verdict::PartiallyAccepted, "")
                    },
                    Some(fraction) => Evaluation::from_fraction(fraction),
                    None => {
                        return Err(fault(&format!(
                            "wrote {text:?} to score_multiplier.txt, which is not between 0 and 1"
                        )));
                    }
                }
            }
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
            return Err(StepError::Jury(
                format!("{}\n{noted}", describe_failure(role, run))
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

fn next_pass(role: &str, run: &RunReport, input: TestFile) -> Result<NextPass, StepError> {
    let mut names = run.folder.list()?;
    names.retain(|name| name.starts_with(FOLDER) && name != Path::new(NEXT_INPUT));
    if names.len() > MAX_FEEDBACK_FILES {
        return Err(StepError::Jury(format!(
            "The {role} left more than {MAX_FEEDBACK_FILES} files for its next pass."
        )));
    }
    let mut feedback = Vec::new();
    for name in names {
        feedback.extend(run.folder.open(&name)?.map(|file| (name, file)));
    }
    Ok(NextPass { input, feedback })
}

/// Reads a feedback file. `None` if the file is missing or blank, since some validators create all
/// their files when they start.
fn file(run: &RunReport, name: &str) -> Result<Option<String>, SlotError> {
    let bytes = run.folder.read(
        Path::new(FOLDER).join(name),
        ByteSize(MESSAGE_BYTES as u64 + 3),
    )?;
    let text = bytes.map(|bytes| excerpt(&bytes, MESSAGE_BYTES).trim().to_owned());
    Ok(text.filter(|text| !text.is_empty()))
}
