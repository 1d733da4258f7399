//! The first step: check the source, then compile it.

use std::time::Duration;

use podium_rules::Verdict;
use podium_sandbox::{Command, Ending};

use super::Report;
use super::convention::icpc::{ACCEPTED, Feedback, REJECTED};
use super::work::{Halt, MESSAGE_BYTES, Work, failure_of, file_excerpt};
use crate::{Compiled, SlotError};

/// The folder in which the jury's programs find the submitted files.
const SUBMISSION_FOLDER: &str = "submission";

impl Work<'_> {
    /// The compiler's log, or the report of a submission that is rejected.
    pub(super) fn prepare(&self) -> Result<Result<String, Box<Report>>, Halt> {
        let rejected = |compile_log: String| Report {
            compile_log,
            ..Report::untested(self.job, Verdict::CompileError)
        };
        let language = &self.job.language;
        if !self.problem.allows(language) {
            return Ok(Err(Box::new(rejected(format!(
                "This problem does not take submissions in the language \"{language}\"."
            )))));
        }
        if self.problem.is_output_only() {
            return Ok(Ok(String::new()));
        }
        // Compiling first vets the files' names, which the source check relies on.
        let compile_log = match self.compile_submission()? {
            Compiled::Program(program) => program.log().to_owned(),
            Compiled::Rejected { log } => return Ok(Err(Box::new(rejected(log)))),
        };
        Ok(match self.check_source()? {
            None => Ok(compile_log),
            Some(Feedback {
                message,
                jury_message,
            }) => Err(Box::new(Report {
                jury_message,
                message: message.clone(),
                ..rejected(message)
            })),
        })
    }

    /// Its messages, if it rejects.
    fn check_source(&self) -> Result<Option<Feedback>, Halt> {
        let Some(program) = &self.problem.prepare.source_check else {
            return Ok(None);
        };
        let run = self.run_jury(|| {
            let mut command = self.jury_command("source check", program, Duration::ZERO)?;
            self.show_submission(&mut command)?;
            command.arg(SUBMISSION_FOLDER).arg(&self.job.language);
            Feedback::offer(&mut command);
            Ok(command)
        })?;
        match run.ending {
            Ending::Exited(ACCEPTED) => Ok(None),
            Ending::Exited(REJECTED) => {
                let mut feedback = Feedback::read(&run)?;
                let printed = file_excerpt(&run.stdout, MESSAGE_BYTES)?;
                let messages = [
                    &feedback.message,
                    printed.trim(),
                    "The source breaks a rule of this problem.",
                ];
                let message = messages.into_iter().find(|text| !text.is_empty());
                feedback.message = message.unwrap_or_default().to_owned();
                Ok(Some(feedback))
            }
            _ => Err(Halt::Jury(failure_of("source check", &run))),
        }
    }

    pub(super) fn show_submission(&self, command: &mut Command) -> Result<(), SlotError> {
        command.folder(SUBMISSION_FOLDER);
        for file in &self.job.files {
            command.place(
                format!("{SUBMISSION_FOLDER}/{}", file.name),
                self.blobs.file(file.blob)?,
            );
        }
        Ok(())
    }
}
