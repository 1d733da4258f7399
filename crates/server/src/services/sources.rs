//! The files of an upload: unpacking a zip, checking names, and storing them.

use std::collections::HashSet;
use std::io::{Cursor, Read};

use podium_contest::{Code, Reason, Refusal};
use podium_problem_core::BlobStore;
use podium_runner::SourceFile;

const MAX_FILES: usize = 1000;
pub const MAX_NAME_BYTES: usize = 200;

/// Stores the files durably.
pub fn save(blobs: &BlobStore, files: &[SourceFile]) -> Result<(), Refusal> {
    let stored = files.iter().map(|file| blobs.put_bytes(&file.content));
    Ok(blobs.make_durable(stored.collect::<Result<Vec<_>, _>>()?)?)
}

pub fn check_names(files: &[SourceFile]) -> Result<(), Refusal> {
    if !(1..=MAX_FILES).contains(&files.len()) {
        return Err(wrong_file_count());
    }
    let names: HashSet<&str> = files.iter().map(|file| file.name.as_str()).collect();
    if names.len() < files.len() {
        let message = "Two files of the submission have the same name.";
        return Err(Refusal::invalid(message).because(Reason::DuplicateFileName));
    }
    let is_valid = |name: &str| {
        let mut folders = name.match_indices('/').map(|(at, _)| &name[..at]);
        name.len() <= MAX_NAME_BYTES
            && !name.contains(|c: char| c.is_control() || c == '\\')
            && name.split('/').all(|part| !matches!(part, "" | "." | ".."))
            && !folders.any(|folder| names.contains(folder))
    };
    match files.iter().find(|file| !is_valid(&file.name)) {
        Some(file) => Err(Refusal::invalid(format!(
            "A file cannot be called {:?}. Give it a short, plain name.",
            format!("{:.80}", file.name)
        ))
        .because(Reason::InvalidFileName)),
        None => Ok(()),
    }
}

pub fn is_zip(file: &SourceFile) -> bool {
    file.name.to_lowercase().ends_with(".zip")
}

/// Replaces each zip with its files. Stops as soon as all files together pass `limit` bytes.
pub fn unpack_each(sent: Vec<SourceFile>, limit: u64) -> Result<Vec<SourceFile>, Refusal> {
    let (zips, mut files): (Vec<_>, Vec<_>) = sent.into_iter().partition(is_zip);
    for zip in zips {
        files.extend(unpack(&zip.content, limit)?);
        if files.iter().map(|it| it.content.len() as u64).sum::<u64>() > limit {
            return Err(too_large(limit));
        } else if files.len() > MAX_FILES {
            break;
        }
    }
    Ok(files)
}

fn wrong_file_count() -> Refusal {
    Refusal::invalid("A submission has from 1 to 1000 files.")
        .because(Reason::TooManyFiles { limit: MAX_FILES })
}

fn too_large(limit: u64) -> Refusal {
    let message = format!("Unpacked, the submission has more than the limit of {limit} bytes.");
    Refusal::new(Code::TooLarge, message).because(Reason::TooManyBytes { limit })
}

/// Reads no more than `limit` bytes, whatever the archive claims.
pub fn unpack(archive: &[u8], limit: u64) -> Result<Vec<SourceFile>, Refusal> {
    let damaged = |error: &dyn std::fmt::Display| {
        Refusal::invalid(format!("The zip cannot be read: {error}.")).because(Reason::DamagedZip)
    };
    let mut archive = zip::ZipArchive::new(Cursor::new(archive)).map_err(|it| damaged(&it))?;
    if archive.len() > 4 * MAX_FILES {
        return Err(wrong_file_count());
    }
    let (mut files, mut left) = (Vec::new(), limit);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|it| damaged(&it))?;
        let name = podium_formats::text::decode(entry.name_raw()).replace('\\', "/");
        let is_system_file = name
            .split('/')
            .any(|part| part == "__MACOSX" || part == ".DS_Store");
        if name.ends_with('/') || is_system_file {
            continue;
        }
        let mut content = Vec::new();
        entry
            .take(left + 1)
            .read_to_end(&mut content)
            .map_err(|it| damaged(&it))?;
        left = left
            .checked_sub(content.len() as u64)
            .ok_or_else(|| too_large(limit))?;
        files.push(SourceFile::new(name.trim_start_matches("./"), content));
    }
    Ok(files)
}
