//! What the name of a source file says: its language, or that it is a header.

use crate::package::{file_name_of, split_extension};

/// Each language's id and extensions, the usual one first.
const LANGUAGES: [(&str, &[&str]); 9] = [
    ("cpp", &["cpp", "cc", "cxx", "c++"]),
    ("c", &["c"]),
    ("pascal", &["pas", "pp", "dpr"]),
    ("java", &["java"]),
    ("python3", &["py", "py3"]),
    ("rust", &["rs"]),
    ("go", &["go"]),
    ("kotlin", &["kt"]),
    ("javascript", &["js"]),
];
/// Languages that other judges have. A jury's solution in one is listed, and not run.
const OTHER_LANGUAGES: [(&str, &[&str]); 9] = [
    ("python2", &["py2"]),
    ("csharp", &["cs"]),
    ("haskell", &["hs"]),
    ("karel", &["kp", "kj"]),
    ("lua", &["lua"]),
    ("ocaml", &["ml"]),
    ("php", &["php"]),
    ("ruby", &["rb"]),
    ("scala", &["scala"]),
];

pub(crate) fn language_of_extension(extension: &str) -> Option<&'static str> {
    let extension = extension.to_ascii_lowercase();
    let mut all = LANGUAGES.iter().chain(&OTHER_LANGUAGES);
    all.find_map(|(id, extensions)| extensions.contains(&&*extension).then_some(*id))
}

/// `None` for a file that is no program's source.
pub(crate) fn language_of(path: &str) -> Option<&'static str> {
    language_of_extension(split_extension(file_name_of(path)).1)
}

pub(crate) fn built_in_languages() -> impl Iterator<Item = &'static str> {
    LANGUAGES.iter().map(|(id, _)| *id)
}

pub(crate) fn is_header(path: &str) -> bool {
    ["h", "hpp", "hh"].contains(&split_extension(file_name_of(path)).1)
}
