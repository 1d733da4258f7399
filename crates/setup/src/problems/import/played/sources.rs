//! The submissions' files, from `submissions/ID/files.zip`.

use std::io::{Cursor, Read};

use podium_contest::{PlayedSubmission, Refusal, SubmittedFile};
use podium_formats::package::{Package, resolve};
use podium_problem_core::BlobStore;
use podium_runner::Watch;
use zip::ZipArchive;

/// As for a submission that a team sends.
const MAX_FILES: usize = 1000;
const MAX_BYTES: u64 = 64 << 20;
const MAX_TOTAL_BYTES: u64 = 8 << 30;
const MISSING: &str = "The contest package did not have this submission's source.\n";

/// A submission without its source keeps its verdict as a ruling, which rejudges leave alone. One
/// that has no verdict either is ignored, since judging the note in its place would blame the team.
pub(super) fn store(
    submissions: Vec<&mut PlayedSubmission>,
    package: &Package,
    blobs: &BlobStore,
    watch: &Watch,
) -> Result<Option<String>, Refusal> {
    let (count, mut missing, mut total) = (submissions.len(), 0, 0);
    for (done, played) in submissions.into_iter().enumerate() {
        watch.report("Reading the submissions", done, count);
        watch.check().map_err(Refusal::invalid)?;
        let folder = format!("submissions/{}", played.submission.id);
        let path = package.files(&folder).find(|it| it.ends_with(".zip"));
        let files = path
            .and_then(|path| unzip(package, path))
            .unwrap_or_else(|| {
                missing += 1;
                match &mut played.judgement {
                    Some(judgement) => drop(
                        judgement
                            .overridden
                            .get_or_insert("Imported without its source".to_owned()),
                    ),
                    None => {
                        played.submission.ignored =
                            Some("Imported with no source and no verdict".to_owned())
                    }
                }
                vec![("missing.txt".to_owned(), MISSING.into())]
            });
        played.submission.files.clear();
        for (name, content) in files {
            let bytes = content.len() as u64;
            total += bytes;
            if total > MAX_TOTAL_BYTES {
                return Err(Refusal::invalid(
                    "The submissions of a contest can hold at most 8 GiB.",
                ));
            }
            let blob = blobs.put_bytes(&content)?;
            played
                .submission
                .files
                .push(SubmittedFile { name, blob, bytes });
        }
    }
    Ok((missing > 0).then(|| {
        format!("Submissions whose sources are missing or unreadable: {missing}. They keep their verdicts, and cannot be rejudged.")
    }))
}

/// `None` for a zip that is damaged, empty or too large, or that has a path which leaves it.
fn unzip(package: &Package, path: &str) -> Option<Vec<(String, Vec<u8>)>> {
    let mut bytes = Vec::new();
    package
        .reader(path)
        .ok()?
        .take(2 * MAX_BYTES)
        .read_to_end(&mut bytes)
        .ok()?;
    let mut zip = ZipArchive::new(Cursor::new(bytes))
        .ok()
        .filter(|it| it.len() <= MAX_FILES)?;
    let (mut files, mut room) = (Vec::new(), MAX_BYTES);
    for index in 0..zip.len() {
        let (file, mut content) = (zip.by_index(index).ok()?, Vec::new());
        if file.is_dir() {
            continue;
        }
        let name = resolve("", &String::from_utf8_lossy(file.name_raw()))?;
        file.take(room + 1).read_to_end(&mut content).ok()?;
        room = room.checked_sub(content.len() as u64)?;
        if name.is_empty() || name.contains(char::is_control) {
            return None;
        }
        files.push((name, content));
    }
    Some(files).filter(|it| !it.is_empty())
}
