//! The first step: check the source, then compile it.

use std::time::Duration;

use bytesize::ByteSize;
use podium_rules::Verdict;
use podium_sandbox::{Command, Ending};

use super::Report;
use super::context::StepContext;
use super::convention::icpc::{ACCEPTED, FeedbackMessages, REJECTED};
use super::error::StepError;
use super::excerpt::{MESSAGE_BYTES, describe_failure, file_excerpt};
use crate::compile::checked_names;
use crate::{Compiled, SlotError, SourceFile};

/// The folder in which the jury's programs find the submitted files.
const SUBMISSION_FOLDER: &str = "submission";

impl StepContext<'_> {
    /// The compiler's log, or the report of a submission that is rejected.
    pub(super) fn prepare(&self) -> Result<Result<String, Box<Report>>, StepError> {
        if let Some(reason) = self.refusal()? {
            return Ok(Err(self.rejected(reason)));
        }
        let unused = self.request.unused_files_note();
        if !self.request.has_program() {
            return Ok(Ok(unused));
        }
        if let Some(FeedbackMessages {
            message,
            jury_message,
        }) = self.check_source()?
        {
            let mut report = self.rejected(message);
            report.jury_message = jury_message;
            return Ok(Err(report));
        }
        Ok(match self.compile_submission()? {
            Compiled::Program(program) => Ok(unused + program.log()),
            Compiled::Rejected { log } => Err(self.rejected(log)),
        })
    }

    /// A sentence that says why the submission is refused before any of the jury's programs sees
    /// it, if it is refused.
    pub(super) fn refusal(&self) -> Result<Option<String>, SlotError> {
        let (language, has_program) = (&self.request.language, self.request.has_program());
        if !self.problem.allows(language) {
            return Ok(Some(format!(
                "This problem does not take submissions in the language \"{language}\"."
            )));
        }
        if !has_program && !self.problem.has_controller() {
            return Ok(None);
        }
        let files = self.request.files.iter();
        let names = Vec::from_iter(files.map(|file| SourceFile::new(&file.name, [])));
        let mut size = ByteSize(0);
        for file in self.request.sources() {
            size += self.blobs.size(file.blob)?;
        }
        let limit = self.problem.limits.source;
        let exceeded = limit.filter(|limit| size > *limit && has_program);
        let too_large =
            exceeded.map(|limit| format!("The source takes {size}, and the limit is {limit}."));
        Ok(checked_names(&names).err().or(too_large))
    }

    pub(super) fn rejected(&self, compile_log: String) -> Box<Report> {
        Box::new(Report {
            compile_log,
            ..Report::untested(self.request, Verdict::CompileError)
        })
    }

    /// Runs the source check. Returns its messages if it rejects the submission.
    fn check_source(&self) -> Result<Option<FeedbackMessages>, StepError> {
        let Some(program) = &self.problem.prepare.source_check else {
            return Ok(None);
        };
        let run = self.run_jury(|| {
            let mut command = self.jury_command("source check", program, Duration::ZERO)?;
            self.show_submission(&mut command)?;
            command.arg(SUBMISSION_FOLDER).arg(&self.request.language);
            FeedbackMessages::add_folder(&mut command);
            Ok(command)
        })?;
        match run.ending {
            Ending::Exited(ACCEPTED) => Ok(None),
            Ending::Exited(REJECTED) => {
                let mut feedback = FeedbackMessages::read(&run)?;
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
            _ => Err(StepError::Jury(describe_failure("source check", &run))),
        }
    }

    pub(super) fn show_submission(&self, command: &mut Command) -> Result<(), SlotError> {
        command.folder(SUBMISSION_FOLDER);
        for file in self.request.sources() {
            command.place(
                format!("{SUBMISSION_FOLDER}/{}", file.name),
                self.blobs.file(file.blob)?,
            );
        }
        Ok(())
    }
}
