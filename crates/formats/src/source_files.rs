//! What the name of a source file says: its language, or that the file is a header.

use podium_problem_core::Solution;
use podium_problem_core::languages::{self, Dependencies};

use crate::package::{file_name_of, split_extension};

/// The extensions of languages that only other judging systems have, each with a name for messages.
/// A jury solution in such a language is listed and not run. A built-in language with the same
/// extension takes precedence.
const UNSUPPORTED: [(&str, &str); 9] = [
    ("hs", "haskell"),
    ("kj", "karel"),
    ("kp", "karel"),
    ("lua", "lua"),
    ("ml", "ocaml"),
    ("php", "php"),
    ("py2", "python2"),
    ("rb", "ruby"),
    ("scala", "scala"),
];

/// The id of a file's language, built in or not. `None` for a file that is not a program's source.
pub(crate) fn language_of(path: &str) -> Option<&'static str> {
    language_of_extension(split_extension(file_name_of(path)).1)
}

/// For a setting that names a language by its extension. Unlike in a file's name, `C` means C.
pub(crate) fn language_named(extension: &str) -> Option<&'static str> {
    language_of_extension(&extension.to_ascii_lowercase())
}

pub(crate) fn language_of_extension(extension: &str) -> Option<&'static str> {
    let is_same = |other: &str| other.eq_ignore_ascii_case(extension);
    match languages::by_extension(extension) {
        Some(language) if language.not_in_packages.iter().any(|it| is_same(it)) => None,
        Some(language) => Some(&language.id),
        None => UNSUPPORTED
            .into_iter()
            .find_map(|(other, name)| is_same(other).then_some(name)),
    }
}

/// The ids of the built-in languages, in the order in which readers prefer them.
pub(crate) fn built_in_languages() -> impl Iterator<Item = &'static str> {
    languages::by_package_rank().map(|language| language.id.as_str())
}

/// The position of the solution's language among [`built_in_languages`].
pub(crate) fn package_rank(solution: &Solution) -> usize {
    let program = &solution.program;
    let of_files = || program.files.iter().find_map(|it| language_of(&it.name));
    let language = program.language.as_deref().or_else(of_files);
    let rank = built_in_languages().position(|id| Some(id) == language);
    rank.unwrap_or(usize::MAX)
}

pub(crate) fn is_built_in(language: &str) -> bool {
    languages::by_id(language).is_some()
}

/// Whether the language has C's preprocessor, and so headers.
pub(crate) fn uses_includes(language: &str) -> bool {
    languages::by_id(language).is_some_and(|it| it.dependencies == Some(Dependencies::Includes))
}

pub(crate) fn is_header(path: &str) -> bool {
    ["h", "hpp", "hh"].contains(&split_extension(file_name_of(path)).1)
}
