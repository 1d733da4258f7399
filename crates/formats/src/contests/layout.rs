//! What the names in a folder say: whether its subfolders are problems, or parts of one problem.

use std::collections::BTreeMap;

use crate::package::{DirEntry, MANIFESTS, Package, file_name_of, split_extension};
use crate::pairing::{self, has_word, is_among};
use crate::source_files::language_of;

/// Words in the names of folders that hold some of one problem's tests.
const GROUP_WORDS: &str = "sample samples example examples ejemplo ejemplos exemplo exemplos \
    esempio esempi exemple exemples beispiel beispiele secret secrets test tests testcase testcases \
    testdata testset pretest pretests case cases caso casos prueba pruebas teste testes testy data \
    subtask subtasks sub st subtarea subtareas group groups grupo batch set easy medium hard small \
    large big tiny huge public private hidden visible open closed random edge corner manual extra \
    hack hacks max min main basic official system stress special part level";
const PROBLEM_WORDS: &str = "problem problema prob task exercise ejercicio aufgabe bai zadanie";
const STATEMENT_WORDS: &str = "statement problem task description enunciado testo";
const DOCUMENTS: &str = "md markdown html htm tex pdf doc docx odt";
const PROGRAM_WORDS: &str = "checker check chk spj interactor grader solution sol std";
/// Files at the top of a folder that say nothing about a contest, by their stems.
const HARMLESS: &str = "readme license licence copying makefile authors changelog";

/// Whether a file says that the folder is one problem. Other tools also write a `config.yml`.
pub(super) fn has_manifest(folder: &Package) -> bool {
    let mut names = MANIFESTS.iter().filter(|name| **name != "config.yml");
    names.any(|name| folder.is_file(name))
}

pub(super) fn has_manifest_below(folder: &Package) -> bool {
    folder.files("").any(|path| {
        let name = file_name_of(path);
        let is_manifest =
            (name != "config.yml" && MANIFESTS.contains(&name)) || super::is_manifest(name);
        name != path && is_manifest && !path.split('/').any(|part| part.starts_with('.'))
    })
}

/// Whether a test lies in the folder itself, or has its input and answer in different subfolders.
pub(super) fn has_own_tests(folder: &Package) -> bool {
    fn top(path: &str) -> Option<&str> {
        Some(path.split_once('/')?.0)
    }
    // A loose pairing can match two problems' files, so a subfolder's own pairs are set aside.
    let subfolders = folder.list("").into_iter().filter(|it| it.is_dir);
    let complete = Vec::from_iter(subfolders.map(|it| it.name).filter(|name| {
        let inside = folder.files(name).map(|path| &path[name.len() + 1..]);
        !pairing::pair(inside).pairs.is_empty()
    }));
    let is_complete = |name: &str| {
        complete
            .binary_search_by(|it| it.as_str().cmp(name))
            .is_ok()
    };
    let rest = folder
        .files("")
        .filter(|path| !top(path).is_some_and(is_complete));
    !pairing::pair(rest).pairs.is_empty()
}

pub(super) fn has_whole_test(folder: &Package) -> bool {
    !pairing::pair(folder.files("")).pairs.is_empty()
}

/// Whether the folder is one test, which is told from the others by the folder's name.
pub(super) fn is_one_test(folder: &Package) -> bool {
    let is_numbered = |name: &str| name.contains(|it: char| it.is_ascii_digit());
    match &pairing::pair(folder.files("")).pairs[..] {
        [only] => is_numbered(folder.name()) || !is_numbered(only.input),
        _ => false,
    }
}

/// The names that tests are called by as if after their problems, as in `raft1.in` and `raft2.in`, or
/// `dock/dock.in`.
pub(super) fn test_families(folder: &Package) -> Vec<String> {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for pair in pairing::pair(folder.files("")).pairs {
        let weight = match pair.name.split_once('/') {
            Some((folder, name)) if folder.eq_ignore_ascii_case(name) => 2,
            Some(_) => continue,
            None => 1,
        };
        let family = pair.name.split(|it: char| !it.is_alphabetic()).next();
        if let Some(family) = family.filter(|it| !it.is_empty() && !is_group_word(it)) {
            *counts.entry(family.to_owned()).or_default() += weight;
        }
    }
    counts.retain(|_, count| *count > 1);
    counts.into_keys().collect()
}

pub(super) fn is_sample_name(name: &str) -> bool {
    has_word(name, "sample samples example examples ejemplo ejemplos")
}

pub(super) fn is_group_name(name: &str) -> bool {
    let words = name.split(|letter: char| !letter.is_alphabetic());
    let mut words = words.filter(|word| word.chars().count() > 1).peekable();
    let is_number = !name.contains(char::is_alphabetic);
    is_number || (words.peek().is_some() && words.all(is_group_word))
}

/// Also a run of group words, such as `SampleTests`.
fn is_group_word(word: &str) -> bool {
    let starts = word.char_indices().filter(|(_, it)| it.is_uppercase());
    let mut splits = starts.map(|(index, _)| word.split_at(index));
    is_among(word, GROUP_WORDS)
        || splits.any(|(one, other)| is_among(one, GROUP_WORDS) && is_among(other, GROUP_WORDS))
}

/// Whether the folder is called like `A`, `C-boats` or `problem3`, or like `2` with a folder of
/// tests inside.
pub(super) fn is_problem(folder: &Package) -> bool {
    let name = folder.name();
    if !name.contains(char::is_alphabetic) {
        let is_tests = |it: &DirEntry| it.is_dir && has_word(&it.name, "tests cases data testdata");
        return folder.list("").iter().any(is_tests);
    }
    let mut letters = name.chars();
    let is_lettered = letters.next().is_some_and(|it| it.is_ascii_uppercase())
        && letters.next().is_none_or(|it| !it.is_alphanumeric());
    !is_group_name(name) && (is_lettered || has_word(name, PROBLEM_WORDS))
}

/// A folder's name that says nothing about which problem it holds.
pub(super) fn is_generic_name(name: &str) -> bool {
    is_among(
        name,
        "package packages problem task export full upload dist build out",
    )
}

pub(super) fn has_statement(folder: &Package) -> bool {
    folder.list("").iter().any(|entry| {
        let (stem, extension) = split_extension(&entry.name);
        let is_named =
            has_word(stem, STATEMENT_WORDS) || stem.eq_ignore_ascii_case(folder.folder_name());
        match entry.is_dir {
            true => is_among(&entry.name, "statement enunciado testo"),
            false if is_among(extension, "txt") => is_among(stem, STATEMENT_WORDS),
            false => is_among(extension, DOCUMENTS) && is_named,
        }
    })
}

/// Whether several subfolders have a statement and tests of their own.
pub(super) fn has_statements_below(folder: &Package) -> bool {
    let subfolders = folder.list("").into_iter().filter(|it| it.is_dir);
    let parts = subfolders.map(|it| folder.part(&it.path));
    parts
        .filter(|it| has_statement(it) && has_whole_test(it))
        .nth(1)
        .is_some()
}

/// Whether the folder itself has what only one problem has: a statement, a checker or a solution.
pub(super) fn has_problem_files(folder: &Package) -> bool {
    let is_program = |entry: &DirEntry| {
        !entry.is_dir && language_of(&entry.name).is_some() && has_word(&entry.name, PROGRAM_WORDS)
    };
    has_statement(folder) || folder.list("").iter().any(is_program)
}

pub(super) fn is_harmless(name: &str) -> bool {
    name.starts_with('.') || is_among(name.split('.').next().unwrap_or(name), HARMLESS)
}
