//! ICPC: exit 42 or 43, and files in a feedback folder.

mod score_rule;

use std::path::Path;

use bytesize::ByteSize;
use podium_problem_core::Checker;
use podium_rules::scoring::Credit;
use podium_rules::{Score, Verdict};
use podium_sandbox::{Command, Ending, RunReport};

use super::{CallingConvention, ROLE, Reply, parse_non_negative};
use crate::compile::checked_names;
use crate::judging::context::{StepContext, TestFile};
use crate::judging::error::{StepError, unreadable};
use crate::judging::evaluate::{Case, Evaluation, NextPass};
use crate::judging::excerpt::{MESSAGE_BYTES, describe_failure, excerpt};
use crate::judging::test::TestRun;
use crate::{SlotError, SourceFile};

pub use score_rule::ScoreRule;

pub const ACCEPTED: i32 = 42;
pub const REJECTED: i32 = 43;
const FOLDER: &str = "feedback";
const POINTS_FILE: &str = "score.txt";
const FRACTION_FILE: &str = "score_multiplier.txt";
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
        _: &Checker,
        case: &Case<'_>,
    ) -> Result<(), SlotError> {
        attach_files(context, command, case.test_run, case.input)?;
        command.stdin(context.open(case.output)?);
        Ok(())
    }

    fn read_reply(
        &self,
        context: &StepContext<'_>,
        case: &Case<'_>,
        run: &RunReport,
    ) -> Result<Reply, StepError> {
        let rule = ScoreRule::of(context.problem, case.test_run.index);
        read(ROLE, run, self.must_score, rule).map(Reply::Given)
    }

    fn follows_score_rule(&self) -> bool {
        true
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
    show_submitted_files(context, command);
    Ok(())
}

/// Shows the submitted and the included files in the working folder. A file inside the feedback
/// folder is left out, since it could pass for the validator's reply.
fn show_submitted_files(context: &StepContext<'_>, command: &mut Command) {
    let extras = context
        .problem
        .prepare
        .extras_for(&context.request.language);
    let included = extras.map_or(&[][..], |extras| &extras.files);
    let submitted = context.request.files.iter();
    let submitted = submitted.filter(|file| included.iter().all(|it| it.name != file.name));
    let files = Vec::from_iter(submitted.chain(included));
    let names = Vec::from_iter(files.iter().map(|file| SourceFile::new(&file.name, [])));
    // Only an output-only submission can get this far with names that no folder can hold.
    let names = checked_names(&names).unwrap_or_default();
    for (file, SourceFile { name, .. }) in files.into_iter().zip(names) {
        if !Path::new(&name).starts_with(FOLDER) {
            command.show(context.blobs.path(file.blob), name);
        }
    }
}

/// Reads the reply of a checker or an interactor.
pub fn read(
    role: &str,
    run: &RunReport,
    must_score: bool,
    rule: ScoreRule,
) -> Result<Evaluation, StepError> {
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
    let (points, fraction) = (file(run, POINTS_FILE)?, file(run, FRACTION_FILE)?);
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
        (Ending::Exited(ACCEPTED), None) => {
            let mut has_blank_file = false;
            if points.is_none() && fraction.is_none() {
                for name in [POINTS_FILE, FRACTION_FILE] {
                    has_blank_file |= run.folder.open(Path::new(FOLDER).join(name))?.is_some();
                }
            }
            let scored = match (points, fraction, rule) {
                (Some(_), Some(_), _) => {
                    Err(format!("wrote both {POINTS_FILE} and {FRACTION_FILE}"))
                }
                (Some(_), _, ScoreRule::Forbidden) | (_, Some(_), ScoreRule::Forbidden)
                    if !must_score =>
                {
                    Err("wrote a score for a test that only passes or fails".to_owned())
                }
                (Some(text), None, _) => with_points(&text, rule),
                (None, _, ScoreRule::Unbounded) => Err(format!(
                    "wrote no {POINTS_FILE} for a test that has no maximum"
                )),
                (None, Some(text), _) => with_fraction(&text),
                _ if must_score => Err(format!("accepted, but wrote no {POINTS_FILE}")),
                (_, _, ScoreRule::Bounded { .. }) if has_blank_file => {
                    Err("accepted, but left its score's file empty".to_owned())
                }
                _ => Ok(Evaluation::new(Verdict::Accepted, "")),
            };
            scored.map_err(|what| fault(&what))?
        }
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

/// The error is a clause that says what the validator did.
fn with_points(text: &str, rule: ScoreRule) -> Result<Evaluation, String> {
    let fault = |what: &str| Err(format!("wrote {text:?} to {POINTS_FILE}, which is {what}"));
    match (text.parse::<Score>(), rule) {
        (Err(_), _) => fault("not a number"),
        (Ok(points), _) if points < Score::ZERO && rule != ScoreRule::Free => fault("negative"),
        // The maximum can be a share of the group's points that was rounded down.
        (Ok(points), ScoreRule::Bounded { most: Some(most) })
            if points.millionths() > most.millionths() + 1 =>
        {
            fault(&format!("more than the test's {most} points"))
        }
        (Ok(points), _) => Ok(Evaluation {
            credit: Some(Credit::Points(points)),
            ..Evaluation::new(Verdict::Accepted, "")
        }),
    }
}

/// The error is a clause that says what the validator did.
fn with_fraction(text: &str) -> Result<Evaluation, String> {
    match parse_non_negative(text).filter(|fraction| *fraction <= 1.0) {
        // An output that is accepted with a score of 0 is PA, not WA.
        Some(0.0) => Ok(Evaluation {
            credit: Some(Credit::Fraction(0.0)),
            ..Evaluation::new(Verdict::PartiallyAccepted, "")
        }),
        Some(fraction) => Ok(Evaluation::from_fraction(fraction)),
        None => Err(format!(
            "wrote {text:?} to {FRACTION_FILE}, which is not between 0 and 1"
        )),
    }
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
