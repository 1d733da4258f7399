//! Opens a problem for a team, packs one for export, and stores the host's files for an edit.

use std::fs::File;
use std::io::Seek;
use std::path::Path;
use std::sync::Arc;

use bytesize::ByteSize;
use podium_contest::{Code, Refusal};
use podium_problem_core::{NamedFile, Problem};
use podium_rules::{ContestId, ProblemId};
use podium_setup::problems::files;
use podium_store::Store;
use walkdir::WalkDir;

use crate::auth::Caller;

const MAX_HOST_FILES: usize = 10_000;

/// The problem, if the caller may see it. The first time that a team opens it is recorded, since
/// rules can count time from that moment.
pub async fn open(
    store: &Store,
    caller: &Caller,
    contest: ContestId,
    id: ProblemId,
) -> Result<Arc<Problem>, Refusal> {
    let (content, first_time) = {
        let state = store.read();
        caller
            .viewer()
            .check_sees_problems(&state, &contest, store.now())?;
        let first_time = caller
            .team()
            .filter(|team| state.awaits_opening(&contest, team, &id));
        (
            state.problem(&contest, &id)?.1.content.clone(),
            first_time.cloned(),
        )
    };
    if let Some(team) = first_time {
        let noting = store.write("", move |it| {
            it.note_opening(contest, team, id);
            Ok(())
        });
        // Ignore a failed write, so that a team can read the problem even if the disk is full.
        let _ = noting.await;
    }
    Ok(content)
}

/// Stores the files at `paths`, and those in the folders there that are not hidden. A file's name
/// includes its folder's only if there are several paths.
pub fn store_host_files(
    store: &Store,
    paths: &[String],
    max_size: ByteSize,
) -> Result<Vec<NamedFile>, Refusal> {
    let mut found = Vec::new();
    for path in paths.iter().map(Path::new) {
        let root = match path.parent() {
            Some(parent) if paths.len() > 1 || !path.is_dir() => parent,
            _ => path,
        };
        let entries = WalkDir::new(path)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter();
        let is_hidden = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".");
        for entry in entries.filter_entry(|it| it.depth() == 0 || !is_hidden(it.file_name())) {
            let entry = entry.map_err(Refusal::invalid)?;
            if !entry.file_type().is_file() {
                continue;
            }
            let name = entry.path().strip_prefix(root).unwrap_or(entry.path());
            let name = name.to_string_lossy().into_owned();
            if entry.metadata().map_err(Refusal::invalid)?.len() > max_size.as_u64() {
                let message = format!("{name} is larger than {max_size}.");
                return Err(Refusal::new(Code::TooLarge, message));
            }
            if found.len() == MAX_HOST_FILES {
                let message = format!("Add at most {MAX_HOST_FILES} files at a time.");
                return Err(Refusal::new(Code::TooLarge, message));
            }
            found.push((name, entry.into_path()));
        }
    }
    let stored = found.into_iter().map(|(name, path)| {
        files::put(store.blobs(), &path, true).map(|blob| NamedFile::new(name, blob))
    });
    stored.collect()
}

/// Writes the problem's current version as a package, in a temporary file.
pub fn export(store: &Store, contest: &ContestId, id: &ProblemId) -> Result<File, Refusal> {
    let problem = store.read().problem(contest, id)?.1.content.clone();
    let mut file = store.scratch_file()?;
    podium_formats::export::write(&problem, store.blobs(), &mut file).map_err(Refusal::internal)?;
    file.rewind().map_err(Refusal::internal)?;
    Ok(file)
}
