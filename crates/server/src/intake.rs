//! Takes a team's files in: unpacks them, names their language, and stores them.

use std::collections::HashSet;
use std::io::{Cursor, Read};

use bytesize::ByteSize;
use podium_problem_core::{BlobId, OUTPUT_LANGUAGE};
use podium_rules::{ContestId, Moment, ProblemId, TeamId};
use podium_runner::SourceFile;
use podium_store::{Accepted, Code, NewSubmission, Refusal, State, SubmittedFile, check_text};

use crate::app::App;
use crate::error::{ApiError, blocking};

const MAX_FILES: usize = 1000;
const MAX_NAME_BYTES: usize = 200;

/// What was sent, before anything about it has been checked.
pub struct Delivery {
    pub contest: ContestId,
    pub team: TeamId,
    pub problem: ProblemId,
    /// Guessed from the files unless it is given.
    pub language: Option<String>,
    /// A zip that comes alone is unpacked.
    pub files: Vec<SourceFile>,
    pub entry: Option<String>,
    pub upload_key: Option<String>,
    /// When its last byte arrived.
    pub at: Moment,
    /// The judge who sends it for the team.
    pub judge: Option<String>,
}

/// The most that a submission to any problem of this contest can hold.
pub fn largest_submission(state: &State, contest: &ContestId) -> Result<ByteSize, Refusal> {
    let contest = state.contest(contest)?;
    let limits =
        (contest.problems.iter()).filter_map(|it| state.max_source_bytes(&contest.id, &it.id).ok());
    Ok(ByteSize(
        limits.max().unwrap_or(contest.settings.max_source_bytes),
    ))
}

impl App {
    /// Returns once the submission is on the disk.
    pub async fn submit(&self, delivery: Delivery) -> Result<Accepted, ApiError> {
        let (app, by) = (self.clone(), delivery.judge.clone().unwrap_or_default());
        let new = blocking(move || {
            let (new, files) = app.examine(delivery)?;
            // The commit checks again. This keeps what will be refused off the disk.
            let state = app.store.read();
            if state.repeat_of(&new).is_none() {
                state.check_submission(&new)?;
            }
            drop(state);
            app.shelve(&files)?;
            Ok(new)
        });
        let new = new.await?;
        Ok(self.store.write(&by, move |it| it.submit(new)).await?)
    }

    /// The submission that a delivery would make, and its files.
    pub fn examine(
        &self,
        delivery: Delivery,
    ) -> Result<(NewSubmission, Vec<SourceFile>), ApiError> {
        let (limit, is_output_only) = {
            let state = self.store.read();
            let contest = state.contest(&delivery.contest)?;
            // Which problems exist is a secret until the start.
            if delivery.judge.is_none()
                && (contest.schedule.start).is_none_or(|start| delivery.at < start)
            {
                state.check_open(contest, &delivery.team, delivery.at)?;
            }
            let content = &state.problem(&contest.id, &delivery.problem)?.1.content;
            (
                state.max_source_bytes(&contest.id, &delivery.problem)?,
                content.is_output_only(),
            )
        };
        let files = match &delivery.files[..] {
            [only] if only.name.to_lowercase().ends_with(".zip") => unpack(&only.content, limit)?,
            _ => delivery.files,
        };
        check_names(&files)?;
        let entry = delivery.entry.filter(|entry| !entry.is_empty());
        (entry.iter()).try_for_each(|it| check_text("The entry point", it, MAX_NAME_BYTES))?;
        (delivery.upload_key.iter()).try_for_each(|it| check_text("The upload key", it, 100))?;
        let language = match delivery.language.filter(|language| !language.is_empty()) {
            _ if is_output_only => OUTPUT_LANGUAGE.to_owned(),
            given => self.language_of(given, &files)?,
        };
        let submitted = files.iter().map(|file| SubmittedFile {
            name: file.name.clone(),
            blob: BlobId::of(&file.content),
            bytes: file.content.len() as u64,
        });
        let new = NewSubmission {
            contest: delivery.contest,
            team: delivery.team,
            problem: delivery.problem,
            language,
            files: submitted.collect(),
            entry,
            at: delivery.at,
            upload_key: delivery.upload_key,
            is_from_jury: delivery.judge.is_some(),
        };
        Ok((new, files))
    }

    pub fn shelve(&self, files: &[SourceFile]) -> Result<(), ApiError> {
        let blobs = self.store.blobs();
        let stored = files.iter().map(|file| blobs.put_bytes(&file.content));
        Ok(blobs.make_durable(stored.collect::<Result<Vec<_>, _>>()?)?)
    }

    /// The ids of the languages in which teams may submit, before any contest narrows them. While
    /// no machine can tell what it has, all are taken and kept for later.
    pub fn offered_languages(&self) -> Vec<String> {
        let (runner, installed) = (self.grader.runner(), self.grader.languages());
        let takes_all = installed.is_empty() || self.upkeep.findings().isolation.is_some();
        let known = runner
            .languages()
            .iter()
            .map(|language| language.id().to_owned());
        known
            .filter(|id| takes_all || installed.contains_key(id))
            .collect()
    }

    fn language_of(&self, given: Option<String>, files: &[SourceFile]) -> Result<String, Refusal> {
        let refusal = |message: String| Refusal::new(Code::LanguageNotAllowed, message);
        let guessed = || Some(self.grader.runner().guess_language(files)?.id().to_owned());
        let language = given.or_else(guessed);
        let language = language.ok_or_else(|| {
            refusal("The language cannot be told from the file. Choose one.".into())
        })?;
        let offered = self.offered_languages();
        if !offered.contains(&language) {
            return Err(refusal(format!(
                "The language \"{language:.64}\" is not offered. Use one of: {}.",
                offered.join(", ")
            )));
        }
        Ok(language)
    }
}

fn check_names(files: &[SourceFile]) -> Result<(), Refusal> {
    if !(1..=MAX_FILES).contains(&files.len()) {
        return Err(Refusal::invalid("A submission has from 1 to 1000 files."));
    }
    let names: HashSet<&str> = files.iter().map(|file| file.name.as_str()).collect();
    if names.len() < files.len() {
        return Err(Refusal::invalid(
            "Two files of the submission have the same name.",
        ));
    }
    let is_sound = |name: &str| {
        let mut folders = name.match_indices('/').map(|(at, _)| &name[..at]);
        name.len() <= MAX_NAME_BYTES
            && !name.contains(|c: char| c.is_control() || c == '\\')
            && name.split('/').all(|part| !matches!(part, "" | "." | ".."))
            && !folders.any(|folder| names.contains(folder))
    };
    match files.iter().find(|file| !is_sound(&file.name)) {
        Some(file) => Err(Refusal::invalid(format!(
            "A file cannot be called {:?}. Give it a short, plain name.",
            format!("{:.80}", file.name)
        ))),
        None => Ok(()),
    }
}

/// Reads no more than `limit` bytes, whatever the archive claims.
fn unpack(archive: &[u8], limit: u64) -> Result<Vec<SourceFile>, Refusal> {
    let damaged = |error: &dyn std::fmt::Display| {
        Refusal::invalid(format!("The zip cannot be read: {error}."))
    };
    let mut archive = zip::ZipArchive::new(Cursor::new(archive)).map_err(|it| damaged(&it))?;
    if archive.len() > 4 * MAX_FILES {
        return Err(Refusal::invalid("A submission has from 1 to 1000 files."));
    }
    let (mut files, mut left) = (Vec::new(), limit);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|it| damaged(&it))?;
        let name = podium_formats::text::decode(entry.name_raw()).replace('\\', "/");
        let is_litter = name
            .split('/')
            .any(|part| part == "__MACOSX" || part == ".DS_Store");
        if name.ends_with('/') || is_litter {
            continue;
        }
        let mut content = Vec::new();
        entry
            .take(left + 1)
            .read_to_end(&mut content)
            .map_err(|it| damaged(&it))?;
        let too_large = || {
            Refusal::new(
                Code::TooLarge,
                format!("Unpacked, the submission has more than the limit of {limit} bytes."),
            )
        };
        left = left
            .checked_sub(content.len() as u64)
            .ok_or_else(too_large)?;
        files.push(SourceFile::new(name.trim_start_matches("./"), content));
    }
    Ok(files)
}
