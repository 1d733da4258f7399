//! Named files in any letter case, for programs that were written on Windows.
//!
//! The working folder tells cases apart, and the sandbox does not watch what a program opens. So the
//! input is offered under the spellings that the source can produce, and the output is looked for.

use std::collections::BTreeSet;
use std::fs::File;

use podium_sandbox::WorkFolder;
use regex::RegexBuilder;

use super::error::unreadable;
use crate::SlotError;

/// Each spelling is a mount in the sandbox.
const MAX_SPELLINGS: usize = 32;

pub(super) fn are_alike(one: &str, other: &str) -> bool {
    one.to_lowercase() == other.to_lowercase()
}

/// Other spellings of `name`: first those in `texts`, and then those that a program may put together
/// from a stem and an extension, as in `TASK ".INP"`.
pub(super) fn spellings(name: &str, texts: &[String]) -> Vec<String> {
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let variants = |part: &str| {
        let mut all = found_in(part.trim_start_matches('.'), texts);
        let bare = part.trim_start_matches('.');
        all.extend([bare.to_owned(), bare.to_uppercase(), bare.to_lowercase()]);
        let dot = &part[..part.len() - bare.len()];
        Vec::from_iter(all.into_iter().map(|it| format!("{dot}{it}")))
    };
    let (stems, extensions) = (variants(stem), variants(extension));
    let joined =
        (stems.iter()).flat_map(|stem| extensions.iter().map(move |it| format!("{stem}{it}")));
    let mut seen = BTreeSet::from([name.to_owned()]);
    let all = found_in(name, texts).into_iter().chain(joined);
    let new = all.filter(|it| are_alike(it, name) && seen.insert(it.clone()));
    new.take(MAX_SPELLINGS).collect()
}

fn found_in(word: &str, texts: &[String]) -> BTreeSet<String> {
    let pattern = RegexBuilder::new(&regex::escape(word))
        .case_insensitive(true)
        .build();
    let Ok(pattern) = pattern else {
        return BTreeSet::new();
    };
    let found = texts.iter().flat_map(|text| pattern.find_iter(text));
    let distinct = BTreeSet::from_iter(found.map(|it| it.as_str()));
    let first = distinct.into_iter().take(MAX_SPELLINGS);
    first.map(str::to_owned).collect()
}

/// The file that is called `name` in any case. Of several, the exact name comes first, and a file
/// with content before an empty one.
pub(super) fn open(folder: &WorkFolder, name: &str) -> Result<Option<File>, SlotError> {
    let paths = folder.list()?;
    let mut alike = Vec::from_iter(paths.iter().filter_map(|it| it.to_str()));
    alike.retain(|it| are_alike(it, name));
    alike.sort_by_key(|it| *it != name);
    let mut empty = None;
    for path in alike {
        match folder.open(path)? {
            Some(file) if file.metadata().map_err(unreadable)?.len() > 0 => return Ok(Some(file)),
            file => empty = empty.or(file),
        }
    }
    Ok(empty)
}
