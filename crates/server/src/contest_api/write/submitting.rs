//! Submitting.

use bytesize::ByteSize;
use podium_contest::{Code, Eligibility, Refusal, Role};
use podium_results::ZIP;
use podium_runner::SourceFile;
use serde::Deserialize;

use super::{Created, Id, chosen_id};
use crate::auth::{Caller, User};
use crate::contest_api::projection::Projection;
use crate::contest_api::{ContestApi, names};
use crate::http::body::Upload;
use crate::services::intake::{IncomingSubmission, largest_submission};

#[derive(Deserialize)]
pub struct SubmissionBody {
    id: Option<Id>,
    #[serde(alias = "problem")]
    problem_id: Id,
    #[serde(alias = "language")]
    language_id: Option<String>,
    team_id: Option<Id>,
    time: Option<String>,
    entry_point: Option<String>,
    files: Vec<FileBody>,
    /// The files of a form, which are not in base64.
    #[serde(skip)]
    pub form_files: Vec<SourceFile>,
}

#[derive(Deserialize)]
struct FileBody {
    data: String,
    mime: Option<String>,
    filename: Option<String>,
}

impl FileBody {
    /// A file that is not a zip is taken as a single source file, if it has a name.
    fn into_source(self) -> Result<SourceFile, Refusal> {
        let name = self.filename.unwrap_or_else(|| "files.zip".to_owned());
        let upload = Upload {
            name,
            data: self.data,
        };
        let bytes = upload.bytes()?;
        if !bytes.starts_with(b"PK\x03\x04") {
            return Ok(SourceFile::new(upload.name, bytes));
        }
        match self.mime.as_deref() {
            None | Some(ZIP | "application/x-zip-compressed" | "application/octet-stream") => {
                Ok(SourceFile::new("files.zip", bytes))
            }
            Some(_) => Err(Refusal::invalid(
                "The mime of a zip must be application/zip.",
            )),
        }
    }
}

impl Projection<'_> {
    /// An admin may say when a submission was made.
    fn check_may_date(&self) -> Result<(), Refusal> {
        if !self.caller.has_role(Role::Admin) {
            return Err(Refusal::forbidden(
                "Only an admin can set \"time\". Leave it out.",
            ));
        }
        if self.contest.finalized.is_some() {
            return Err(Refusal::conflict("The results of this contest are final."));
        }
        Ok(())
    }
}

impl ContestApi {
    /// How large a submission's files may be. Refuses a caller who may not submit.
    pub fn size_limit(&self, caller: &Caller, contest: &str) -> Result<ByteSize, Refusal> {
        self.with_projection(caller, contest, |projection| {
            projection.check_may_send()?;
            // The size limit comes from the problems, so it is secret while the problems are
            // secret.
            projection.check_sees_problems()?;
            largest_submission(projection.state, &projection.contest.id)
        })
    }

    /// `id` is the one in the address of a PUT.
    pub async fn submit(
        &self,
        user: User,
        caller: &Caller,
        contest: &str,
        id: Option<&str>,
        new: SubmissionBody,
        upload_key: Option<String>,
    ) -> Result<Created, Refusal> {
        let id = chosen_id(new.id.as_ref(), id)?;
        // A PUT is its own key, so that repeating it adds nothing.
        let upload_key = id.as_ref().map(|id| format!("PUT {id}")).or(upload_key);
        let id = id
            .map(|it| it.parse())
            .transpose()
            .map_err(Refusal::invalid)?;
        let files = new.files.into_iter().map(FileBody::into_source);
        let files = files.chain(new.form_files.into_iter().map(Ok));
        let files = files.collect::<Result<_, _>>()?;
        let incoming = self.with_projection(caller, contest, |projection| {
            if new.time.is_some() {
                projection.check_may_date()?;
            }
            let team = projection.team_named(new.team_id.as_ref())?;
            Ok(IncomingSubmission {
                contest: projection.contest.id.clone(),
                team: team.ok_or_else(|| Refusal::invalid("Name the team in \"team_id\"."))?,
                problem: projection.problem_named(&new.problem_id)?,
                language: new.language_id.map(|given| {
                    let mut offered = self.intake.languages.offered().into_iter();
                    offered
                        .find(|it| names::matches_id(&given, it))
                        .unwrap_or(given)
                }),
                files,
                entry: new.entry_point,
                upload_key,
                at: projection.time_named(new.time.as_deref())?,
                judge: projection.is_judge().then_some(user.name),
            })
        })?;
        let receipt = self.intake.submit_as(id, incoming).await?;
        let submission = &receipt.submission;
        let (write, offset) = self.with_projection(caller, contest, |it| {
            if it.state.eligibility(&it.contest, submission) == Eligibility::Late {
                let message = format!(
                    "The contest has ended, so this submission does not count. It was kept for the \
                     jury as {}.",
                    submission.id
                );
                return Err(Refusal::new(Code::NotOpen, message));
            }
            Ok((it.submission_writer(), it.offset_of(submission)))
        })?;
        Ok(Created {
            contest: submission.contest.clone(),
            object: write(submission, offset),
            is_repeat: receipt.is_repeat,
        })
    }
}
