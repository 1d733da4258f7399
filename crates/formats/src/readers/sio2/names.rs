//! What the names of a package's files say: its task id, its tests and its solutions.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex::Regex;

use crate::error::ReadError;
use crate::message::list_names;
use crate::package::{Package, file_name_of, split_extension};
use crate::pattern::pattern;

/// A test's name without the task's id, such as `1a`.
#[derive(Clone, Copy)]
pub(super) struct TestName<'a>(pub &'a str);

impl<'a> TestName<'a> {
    pub fn of_file(file: &'a str, id: &str) -> Option<Self> {
        let name = file.strip_prefix(id)?.strip_suffix(".in")?;
        let is_plain = |letter: char| letter.is_ascii_digit() || letter.is_ascii_lowercase();
        let is_numbered = name.starts_with(|letter: char| letter.is_ascii_digit());
        (is_numbered && name.chars().all(is_plain)).then_some(Self(name))
    }

    /// The number at the start of the name. The test's limits are listed under this number, even
    /// for an example.
    pub fn number(self) -> &'a str {
        let end = self.0.find(|letter: char| !letter.is_ascii_digit());
        let digits = &self.0[..end.unwrap_or(self.0.len())];
        let zeros = digits.len() - digits.trim_start_matches('0').len();
        &digits[zeros.min(digits.len().saturating_sub(1))..]
    }

    pub fn is_example(self) -> bool {
        self.number() == "0" || self.0.contains("ocen")
    }
}

/// The task ids in the names of the package's files. A valid package has exactly one.
pub(super) fn ids_in(package: &Package) -> BTreeSet<&str> {
    static PROGRAM: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^(?:prog/(\w+)(?:ingen|inwer|chk|soc)|doc/(\w+)zad)\.\w+$"));
    static INPUT: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^in/([A-Za-z_]+)[0-9][a-z0-9]*\.in$"));
    let id_in = |expression: &Regex, path| {
        let found = expression.captures(path)?;
        Some(found.get(1).or(found.get(2))?.as_str())
    };
    let programs = package.files("prog").chain(package.files("doc"));
    let ids = programs.filter_map(|path| id_in(&PROGRAM, path));
    ids.chain(package.files("in").filter_map(|path| id_in(&INPUT, path)))
        .collect()
}

/// The task's id. The files' names take precedence over the folder's name, since folders are often
/// renamed.
pub(super) fn task_id(package: &Package, stated: Option<String>) -> Result<String, ReadError> {
    let ids = Vec::from_iter(ids_in(package));
    let claimed = stated.as_deref().unwrap_or(package.folder_name());
    // In a test's file name, digits at the end of the id run into the test's number.
    let stem = claimed.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let mut inputs = package.files("in").filter(|path| path.ends_with(".in"));
    let fits = inputs.all(|path| TestName::of_file(file_name_of(path), claimed).is_some());
    match (&ids[..], &stated) {
        _ if fits && ids.iter().all(|id| [claimed, stem].contains(id)) => Ok(claimed.to_owned()),
        ([], _) => Ok(claimed.to_owned()),
        ([id], None) => Ok((*id).to_owned()),
        ([id], Some(stated)) if id == stated => Ok(stated.clone()),
        ([id], Some(stated)) => Err(ReadError::invalid(
            "config.yml",
            format!("sinol_task_id is {stated}, but the files are named after {id}; change one"),
        )),
        _ => Err(ReadError::invalid(
            package.folder_name(),
            format!("its files are named after {}; use one id", list_names(&ids)),
        )),
    }
}

/// The label that a solution's file name gives. `None` for a file that is not a solution.
pub(super) fn solution_label(file: &str, id: &str) -> Option<&'static str> {
    static KIND: LazyLock<Regex> = LazyLock::new(|| pattern(r"^[0-9]*([sb]?)[0-9]*(_.*)?$"));
    let found = KIND.captures(split_extension(file).0.strip_prefix(id)?)?;
    Some(match &found[1] {
        "s" => "slow",
        "b" => "wrong",
        _ => "correct",
    })
}
