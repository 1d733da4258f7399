//! Receives a submission: unpacks its files, chooses their language, and stores them.

use bytesize::ByteSize;
use podium_contest::{ContestSettings, NewSubmission, Refusal, State, SubmittedFile, check_text};
use podium_link::Link;
use podium_problem_core::{BlobId, OUTPUT_LANGUAGE, Problem};
use podium_rules::{ContestId, Moment, ProblemId, SubmissionId, TeamId};
use podium_runner::SourceFile;
use podium_store::{Store, SubmissionReceipt, blocking};

use super::languages::Languages;
use crate::services::sources;

/// A submission as it was sent, not yet checked.
pub struct IncomingSubmission {
    pub contest: ContestId,
    pub team: TeamId,
    pub problem: ProblemId,
    /// If this is not given, the language is guessed from the files.
    pub language: Option<String>,
    /// A zip is unpacked if it is the only file, or if the problem is mixed.
    pub files: Vec<SourceFile>,
    pub entry: Option<String>,
    pub upload_key: Option<String>,
    /// When the last byte of the upload arrived.
    pub at: Moment,
    /// Set if a judge submits for the team.
    pub judge: Option<String>,
}

/// The largest size limit among the contest's problems.
pub fn largest_submission(state: &State, contest: &ContestId) -> Result<ByteSize, Refusal> {
    let contest = state.contest(contest)?;
    let limits = contest
        .problems
        .iter()
        .filter_map(|it| state.max_source_bytes(&contest.id, &it.id).ok());
    Ok(ByteSize(
        limits.max().unwrap_or(contest.settings.max_source_bytes),
    ))
}

#[derive(Clone)]
pub struct Intake {
    pub store: Store,
    pub link: Link,
    pub languages: Languages,
}

impl Intake {
    /// Returns once the submission is on the disk, and on that of a standby that is in step.
    pub async fn submit(&self, incoming: IncomingSubmission) -> Result<SubmissionReceipt, Refusal> {
        self.submit_as(None, incoming).await
    }

    /// As [`Self::submit`], under `id` if one is given.
    pub async fn submit_as(
        &self,
        id: Option<SubmissionId>,
        incoming: IncomingSubmission,
    ) -> Result<SubmissionReceipt, Refusal> {
        let (intake, by) = (self.clone(), incoming.judge.clone().unwrap_or_default());
        let new = blocking(move || {
            let (new, files) = intake.check(incoming)?;
            // The commit checks again. Checking here keeps a refused submission's files off the
            // disk.
            let state = intake.store.read();
            if state.repeat_of(&new).is_none() {
                state.check_submission(&new)?;
            }
            drop(state);
            sources::save(intake.store.blobs(), &files)?;
            Ok(new)
        });
        let new = new.await?;
        let write = self.store.write(&by, move |it| match id {
            Some(id) => it.submit_as(id, new),
            None => it.submit(new),
        });
        Ok(self.link.as_sole_host(write).await?)
    }

    /// Unpacks and checks what was sent. Returns the submission to store, and its files.
    pub fn check(
        &self,
        incoming: IncomingSubmission,
    ) -> Result<(NewSubmission, Vec<SourceFile>), Refusal> {
        let (limit, problem, settings) = {
            let state = self.store.read();
            let contest = state.contest(&incoming.contest)?;
            // Which problems exist is a secret until the start.
            if incoming.judge.is_none() && !state.has_begun(contest, &incoming.team, incoming.at) {
                state.check_open(contest, &incoming.team, incoming.at)?;
            }
            let content = &state.problem(&contest.id, &incoming.problem)?.1.content;
            (
                state.max_source_bytes(&contest.id, &incoming.problem)?,
                content.clone(),
                contest.settings.clone(),
            )
        };
        let files = match &incoming.files[..] {
            [only] if sources::is_zip(only) => sources::unpack(&only.content, limit)?,
            _ if problem.is_mixed() => sources::unpack_each(incoming.files, limit)?,
            _ => incoming.files,
        };
        sources::check_names(&files)?;
        let entry = incoming.entry.filter(|entry| !entry.is_empty());
        entry
            .iter()
            .try_for_each(|it| check_text("The entry point", it, sources::MAX_NAME_BYTES))?;
        incoming
            .upload_key
            .iter()
            .try_for_each(|it| check_text("The upload key", it, 100))?;
        let language = match incoming.language.filter(|language| !language.is_empty()) {
            _ if problem.is_output_only() => OUTPUT_LANGUAGE.to_owned(),
            given if problem.is_mixed() => {
                self.mixed_language(&problem, &settings, given, &files)?
            }
            given => self.languages.choose(given, &files, &settings)?,
        };
        let submitted = files.iter().map(|file| SubmittedFile {
            name: file.name.clone(),
            blob: BlobId::of(&file.content),
            bytes: file.content.len() as u64,
        });
        let new = NewSubmission {
            contest: incoming.contest,
            team: incoming.team,
            problem: incoming.problem,
            language,
            files: submitted.collect(),
            entry,
            at: incoming.at,
            upload_key: incoming.upload_key,
            is_from_jury: incoming.judge.is_some(),
        };
        Ok((new, files))
    }

    /// The language of the sources among `files`, or that of output files if there is no source.
    fn mixed_language(
        &self,
        problem: &Problem,
        settings: &ContestSettings,
        given: Option<String>,
        files: &[SourceFile],
    ) -> Result<String, Refusal> {
        let outputs = problem.output_names();
        let sources = files.iter().filter(|it| !outputs.is_output(&it.name));
        let sources = Vec::from_iter(sources.cloned());
        let Some(first) = sources.first() else {
            return Ok(OUTPUT_LANGUAGE.to_owned());
        };
        if given.as_deref() == Some(OUTPUT_LANGUAGE) {
            return Err(Refusal::invalid(format!(
                "{} is not one of this problem's output files. Leave it out, or name its language.",
                first.name
            )));
        }
        self.languages.choose(given, &sources, settings)
    }
}
