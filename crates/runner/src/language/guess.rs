//! Guesses a program's language from its files.

use regex::bytes::RegexBuilder;

use super::{Language, SourceFile};

/// Only this many bytes of each file are matched against the signatures.
const MAX_MATCHED_BYTES: usize = 64 * 1024;

/// The language whose extensions match the most files, or else the first whose signature matches a
/// file.
pub(crate) fn guess<'all>(
    languages: &'all [Language],
    files: &[SourceFile],
) -> Option<&'all Language> {
    // `.c` and `.C` differ, so case is ignored only when nothing matches exactly.
    let by_extension = |matches: fn(&str, &str) -> bool| {
        let count = |language: &Language| {
            let is_own = |file: &&SourceFile| {
                language
                    .extensions()
                    .iter()
                    .any(|it| matches(it, file.extension()))
            };
            files.iter().filter(is_own).count()
        };
        let highest = languages
            .iter()
            .map(count)
            .max()
            .filter(|&highest| highest > 0)?;
        let tied: Vec<_> = languages.iter().filter(|it| count(it) == highest).collect();
        // A C++ program may have C files, but not the other way round.
        let contains_another = |language: &&&Language| {
            let ids = &language.definition().may_contain;
            tied.iter()
                .any(|other| ids.iter().any(|id| id == other.id()))
        };
        tied.iter().find(contains_another).or(tied.first()).copied()
    };
    by_extension(|one, other| one == other)
        .or_else(|| by_extension(str::eq_ignore_ascii_case))
        .or_else(|| by_text(languages, files))
}

fn by_text<'all>(languages: &'all [Language], files: &[SourceFile]) -> Option<&'all Language> {
    let is_recognized = |language: &&Language| {
        let signature = &language.definition().signature;
        let pattern = RegexBuilder::new(signature).crlf(true).build();
        !signature.is_empty()
            && pattern.is_ok_and(|pattern| {
                files.iter().any(|file| {
                    pattern.is_match(&file.content[..file.content.len().min(MAX_MATCHED_BYTES)])
                })
            })
    };
    let is_loose = |language: &&Language| language.definition().loose_signature;
    let (loose, strict): (Vec<_>, Vec<_>) = languages.iter().partition(is_loose);
    strict.into_iter().chain(loose).find(is_recognized)
}
