//! A contest as an ICPC contest package. The server adds the files of the Contest API.

use std::io::{Cursor, Write};

use podium_contest::{ContestRecord, Refusal, State, Submission};
use podium_formats::export::icpc::{FileSource, IcpcProblem, PackageFile};
use podium_problem_core::{BlobStore, OUTPUT_LANGUAGE, Program};
use podium_rules::board::Rules;
use podium_rules::{ContestId, Moment, ProblemId, Verdict};
use podium_store::Store;
use serde::Serialize;
use utoipa::ToSchema;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::board::{BoardSelection, ExportedBoard};
use super::{Export, ExportOptions, final_ranks, record};
use crate::archive::{Archive, ZIP};

const README: &str = "\
This is an ICPC contest package (Contest API 2023-06), written by Podium.
It holds secret tests, every submission and the unfrozen results.

Podium reads it back exactly, from podium-contest.json and each problem's podium.json.
Other systems read the other files. Each problem is in the ICPC format, version 2023-07.
Podium keeps no input validators, so each problem has one that accepts every input.
";

/// Something that other systems will lack or do differently. Podium itself reads it back.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = PackageGap)]
pub struct Gap {
    /// Unset for a gap of the whole contest.
    pub problem: Option<ProblemId>,
    pub text: String,
}

/// A package that is planned and not yet written.
pub struct ContestPackage {
    pub gaps: Vec<Gap>,
    id: ContestId,
    record: ContestRecord,
    files: Vec<PackageFile>,
}

impl ContestPackage {
    /// `package_id` turns one of Podium's ids into one that the Contest API allows.
    pub fn plan(
        state: &State,
        blobs: &BlobStore,
        id: &ContestId,
        now: Moment,
        has_passwords: bool,
        package_id: fn(&str) -> String,
    ) -> Result<Self, Refusal> {
        let record = record::of(state, id, now, has_passwords, package_id)?;
        let of_contest = |text: &str| Gap {
            problem: None,
            text: text.to_owned(),
        };
        let mut gaps = Vec::from_iter(contest_gaps(&record).map(of_contest));
        let mut files = Vec::new();
        for listed in &record.problems {
            let content = &state.problem(id, &listed.id)?.1.content;
            let stand_in = accepted_submission(&record, &listed.id);
            let problem = IcpcProblem::new(content, blobs, stand_in.as_ref());
            let problem =
                problem.map_err(|error| Refusal::conflict(format!("{}: {error}", listed.id)))?;
            gaps.extend(problem.gaps.into_iter().map(|text| Gap {
                problem: Some(listed.id.clone()),
                text,
            }));
            let folder = problem_folder(&listed.package_id);
            files.extend(problem.files.into_iter().map(|file| PackageFile {
                path: format!("{folder}/{}", file.path),
                ..file
            }));
        }
        for (name, logo) in &state.event.logos {
            if (record.teams.iter()).any(|it| it.team.organization.as_ref() == Some(name)) {
                let path = format!("organizations/{}/logo.png", package_id(name));
                files.push(PackageFile::new(&path, FileSource::Blob(*logo)));
            }
        }
        let board = ExportedBoard::new(state, id, BoardSelection::Revealed, now)?;
        let ranks = final_ranks(&board, &ExportOptions::default())?;
        files.push(PackageFile::new("results.tsv", FileSource::Text(ranks)));
        Ok(Self {
            gaps,
            id: id.clone(),
            record,
            files,
        })
    }

    /// `documents` are further files for the package's top, with their names. The gaps are then
    /// complete.
    pub fn write(
        &mut self,
        store: &Store,
        documents: &[(String, String)],
    ) -> Result<Export, Refusal> {
        let mut archive = Archive::new(store);
        for (name, text) in documents {
            archive.add_bytes(name, text.as_bytes())?;
        }
        archive.add_files(store.blobs(), &self.files)?;
        for played in &self.record.play.submissions {
            let submission = &played.submission;
            match zipped_files(store.blobs(), submission)? {
                Some(zip) => {
                    archive.add_bytes(&format!("submissions/{}/files.zip", submission.id), &zip)?
                }
                None => self.gaps.push(Gap {
                    problem: Some(submission.problem.clone()),
                    text: format!(
                        "The source of submission {} is damaged on the host, and is left out.",
                        submission.number
                    ),
                }),
            }
        }
        let record = serde_json::to_vec(&self.record).map_err(Refusal::internal)?;
        archive.add_bytes(ContestRecord::FILE, &record)?;
        let gaps = self.gaps.iter().map(|gap| format!("- {gap}\n"));
        let heading = if self.gaps.is_empty() {
            ""
        } else {
            "\nWhat the formats cannot express:\n"
        };
        archive.add_bytes(
            "README.txt",
            format!("{README}{heading}{}", String::from_iter(gaps)).as_bytes(),
        )?;
        Ok(Export {
            name: format!("{}.zip", self.id),
            media_type: ZIP,
            content: archive.finish()?,
        })
    }
}

impl std::fmt::Display for Gap {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.problem {
            Some(problem) => write!(formatter, "{problem}: {}", self.text),
            None => formatter.write_str(&self.text),
        }
    }
}

fn contest_gaps(record: &ContestRecord) -> impl Iterator<Item = &'static str> {
    use podium_rules::board::TimeFrom;
    let rules = record.settings.rules;
    let has_allowances = record
        .teams
        .iter()
        .any(|it| it.extra_time.0 != 0 || it.adjustment_minutes != 0);
    let gaps = [
        (
            matches!(rules, Rules::Ioi(_)),
            "The Contest API has no subtasks, so a board that is computed from the feed may differ from scoreboard.json.",
        ),
        (
            matches!(rules, Rules::Icpc(it) if it.time_from != TimeFrom::ContestStart),
            "Time counts from a team's first opening of a problem, which the Contest API cannot say.",
        ),
        (
            record.settings.own_time.is_some(),
            "Teams had starts of their own. Each submission's contest time counts from its team's start, which the Contest API cannot say.",
        ),
        (
            has_allowances,
            "Some teams have extra time or a time adjustment, which the Contest API cannot say.",
        ),
    ];
    gaps.into_iter()
        .filter_map(|(holds, text)| holds.then_some(text))
}

/// The format allows only small letters and digits in the name of a problem's folder, so any other
/// id gets such a folder inside its own.
fn problem_folder(id: &str) -> String {
    let short = id
        .to_ascii_lowercase()
        .replace(|it: char| !it.is_ascii_alphanumeric(), "");
    match short.as_str() {
        _ if short == id => format!("problems/{id}"),
        "" => format!("problems/{id}/problem"),
        _ => format!("problems/{id}/{short}"),
    }
}

/// The quickest program that the judging accepted.
fn accepted_submission(record: &ContestRecord, problem: &ProblemId) -> Option<Program> {
    let played = record
        .play
        .submissions
        .iter()
        .filter_map(|it| Some((&it.submission, it.judgement.as_ref()?)));
    let accepted = played.filter(|(submission, judgement)| {
        submission.problem == *problem
            && submission.language != OUTPUT_LANGUAGE
            && judgement.outcome.verdict == Verdict::Accepted
            && !judgement.is_override()
    });
    let (submission, _) = accepted.min_by_key(|(_, judgement)| judgement.time_ms)?;
    Some(Program::new(submission.named_files()))
}

/// `None` if one of the files is damaged.
fn zipped_files(blobs: &BlobStore, submission: &Submission) -> Result<Option<Vec<u8>>, Refusal> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for file in &submission.files {
        let content = match blobs.read(file.blob) {
            Err(error) if error.damaged().is_some() => return Ok(None),
            content => content?,
        };
        zip.start_file(&file.name, SimpleFileOptions::default())
            .map_err(Refusal::internal)?;
        zip.write_all(&content).map_err(Refusal::internal)?;
    }
    Ok(Some(zip.finish().map_err(Refusal::internal)?.into_inner()))
}
