//! Guesses what a file is, from its name and the start of its content.

use std::sync::LazyLock;

use podium_problem_core::FileKind;
use regex::bytes::Regex;

use crate::package::{Package, file_name_of, folder_of, split_extension};
use crate::pairing::{has_word, is_among};
use crate::pattern::byte_pattern;
use crate::source_files::language_of;

/// The words that name a program's role. The first row that matches applies.
const ROLE_WORDS: [(FileKind, &str); 3] = [
    (
        FileKind::Interactor,
        "interactor interactors interacter interact interactive interaction manager communicator \
         soc",
    ),
    (
        FileKind::Grader,
        "grader graders stub driver harness implementer",
    ),
    (
        FileKind::Checker,
        "checker check chk spj judge judger scorer compare comparator cmp verifier verify verif \
         validator validators validate validador validateur tester evaluator eval correttore cor \
         corrector correcteur corretor verificador sprawdzarka ocen",
    ),
];
/// These name a role even inside a longer word, as in `tidechecker`.
const ROLE_ENDINGS: [(FileKind, &str); 5] = [
    (FileKind::Interactor, "interactor"),
    (FileKind::Grader, "grader"),
    (FileKind::Checker, "checker"),
    (FileKind::Checker, "chk"),
    (FileKind::Checker, "spj"),
];
const GENERATOR_WORDS: &str = "gen gens generator generators generate generatore generador ingen \
    datagen testgen";
const BUILT_EXTENSIONS: &str = "exe jar class dll so bin e o obj pyc";
const SCRIPT_EXTENSIONS: &str = "sh bat cmd ps1 pl";
const DOCUMENT_EXTENSIONS: &str = "md markdown html htm tex pdf doc docx odt rtf rst typ txt ppt \
    pptx odp pages";
const PICTURE_EXTENSIONS: &str = "png jpg jpeg gif svg eps ps bmp webp heic ipe mp asy";
const SETTINGS_EXTENSIONS: &str = "yml yaml json conf cfg ini toml xml properties";
const ARCHIVE_EXTENSIONS: &str = "zip tar gz tgz 7z rar xz bz2";
const MAX_SNIFFED_BYTES: u64 = 256 << 10;

fn extension(path: &str) -> &str {
    split_extension(file_name_of(path)).1
}

pub(crate) fn is_archive(path: &str) -> bool {
    is_among(extension(path), ARCHIVE_EXTENSIONS)
}

pub(super) fn is_picture(path: &str) -> bool {
    is_among(extension(path), PICTURE_EXTENSIONS)
}

pub(super) fn is_script(path: &str) -> bool {
    is_among(extension(path), SCRIPT_EXTENSIONS)
}

/// Whether the file may have been compiled from a source.
pub(super) fn may_be_built(path: &str) -> bool {
    extension(path).is_empty() || is_among(extension(path), BUILT_EXTENSIONS)
}

/// `None` for a generator or an input validator, which take no part in judging.
pub(crate) fn of(package: &Package, path: &str) -> Option<FileKind> {
    let is_source = language_of(path).is_some();
    if is_source || is_script(path) || may_be_built(path) {
        return of_program(package, path, is_source);
    }
    Some(match extension(path) {
        _ if is_archive(path) => FileKind::Tests,
        it if is_among(it, SETTINGS_EXTENSIONS) => FileKind::Settings,
        it if is_among(it, DOCUMENT_EXTENSIONS) || is_picture(path) => FileKind::Document,
        _ => FileKind::Other,
    })
}

fn of_program(package: &Package, path: &str, is_source: bool) -> Option<FileKind> {
    static TESTLIB_CALL: LazyLock<Regex> = LazyLock::new(|| {
        byte_pattern(r"(?-u)\bregister(TestlibCmd|Interaction|Validation|Gen)\s*\(")
    });
    // A solution has no use for a second argument, and a checker gets its files that way.
    static READS_ARGUMENTS: LazyLock<Regex> = LazyLock::new(|| {
        byte_pattern(r"(?-u)\b(argv|args)\s*\[\s*[23]\s*\]|\bexit\s*\(\s*4[23]\s*\)")
    });
    let start = match is_source {
        true => package.peek(path, MAX_SNIFFED_BYTES),
        false => Vec::new(),
    };
    if let Some(call) = TESTLIB_CALL.captures(&start) {
        return match &call[1] {
            b"TestlibCmd" => Some(FileKind::Checker),
            b"Interaction" => Some(FileKind::Interactor),
            _ => None,
        };
    }
    let stem = split_extension(file_name_of(path)).0;
    let folders = || folder_of(path).rsplit('/');
    let checks_inputs = |name: &str| {
        has_word(name, "input") && !has_word(name, "output") && named_role(name).is_some()
    };
    let generates = has_word(stem, GENERATOR_WORDS) && named_role(stem).is_none();
    if checks_inputs(stem) || folders().any(checks_inputs) || generates {
        return None;
    }
    // A folder called `interactive` or `judge` says little about the files in it.
    let telling = folders().filter(|it| !has_word(it, "interactive judge ocen"));
    let of_folder = || telling.clone().find_map(named_role);
    match named_role(stem).or_else(of_folder) {
        Some(role) => Some(role),
        None if has_word(folder_of(path), GENERATOR_WORDS) => None,
        None if READS_ARGUMENTS.is_match(&start) => Some(FileKind::Checker),
        None if is_source => Some(FileKind::Solution),
        None => Some(FileKind::Other),
    }
}

/// For a source that looks like a checker. An input validator includes testlib too.
pub(crate) fn is_testlib_checker(package: &Package, path: &str) -> bool {
    let source = package.peek(path, MAX_SNIFFED_BYTES);
    let has = |text: &str| memchr::memmem::find(&source, text.as_bytes()).is_some();
    let is_named = has_word(file_name_of(path), "checker check chk");
    has("registerTestlibCmd") || (is_named && has("testlib.h"))
}

/// The role in judging that a file's stem or a folder's name suggests.
pub(crate) fn named_role(name: &str) -> Option<FileKind> {
    let by_word = ROLE_WORDS.iter().find(|(_, words)| has_word(name, words));
    let lower = name.to_lowercase();
    let by_ending = || ROLE_ENDINGS.iter().find(|(_, it)| lower.ends_with(it));
    by_word.or_else(by_ending).map(|(role, _)| *role)
}
