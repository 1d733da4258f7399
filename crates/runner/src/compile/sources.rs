//! Turns the files as they were submitted into files that the compiler accepts.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use encoding_rs::Encoding;
use podium_problem_core::languages::{Dialect, LanguageDefinition, Platform};
use regex::bytes::Regex;

use super::jvm;
use crate::language::SourceFile;
use crate::program::Build;

/// The stems that mark a program's main file, best first.
pub(crate) const MAIN_STEMS: [&str; 3] = ["__main__", "main", "Main"];
pub(crate) const MAX_FILES: usize = 240;
const MAX_NAME_BYTES: usize = 200;

pub(super) struct PreparedSources {
    pub files: Vec<SourceFile>,
    /// The files to compile, as `./name`, so that the compiler reads no name as an option.
    pub units: Vec<String>,
    /// The main file's name. On the JVM, a hint at the main class.
    pub entry_point: String,
    /// For the compiler: the dialect's arguments, and then the build's.
    pub arguments: Vec<String>,
}

impl PreparedSources {
    /// The error is the reason for a rejection.
    pub fn prepare(build: &Build, language: &LanguageDefinition) -> Result<Self, String> {
        let mut files = checked_names(&build.files)?;
        let is_unit =
            |file: &SourceFile| language.extensions.iter().any(|it| it == file.extension());
        let extension = &language.extensions[0];
        let is_header = |file: &SourceFile| ["h", "hpp", "hh"].contains(&file.extension());
        let mut entry_point = build.entry.clone().unwrap_or_default();
        let has_no_unit = !files.iter().any(is_unit);
        let is_only_file = files.len() == 1;
        let is_only_source = files.iter().filter(|file| !is_header(file)).count() == 1;
        let old_names = Vec::from_iter(files.iter().map(|file| file.name.clone()));
        for file in &mut files {
            let in_any_case = |own: &&String| file.extension().eq_ignore_ascii_case(own);
            let own = language.extensions.iter().find(in_any_case);
            if has_no_unit
                && (is_only_file || (is_only_source && !is_header(file)) || own.is_some())
            {
                file.name = Path::new(&file.name)
                    .with_extension(own.unwrap_or(extension))
                    .display()
                    .to_string();
            }
            if is_unit(file) || is_header(file) {
                normalize(&mut file.content, language.utf8_sources);
            }
        }
        let dialect = dialect_of(
            &Vec::from_iter(files.iter().filter(|it| is_unit(it))),
            language,
        );
        let lone_file_name = dialect
            .map(|dialect| &dialect.lone_file_name)
            .filter(|name| !name.is_empty())
            .unwrap_or(&language.lone_file_name);
        for (file, old_name) in files.iter_mut().zip(old_names) {
            if is_only_file && !lone_file_name.is_empty() {
                file.name.clone_from(lone_file_name);
            }
            if language.platform == Platform::Java && is_unit(file) {
                jvm::name_after_public_class(file);
            }
            if entry_point.trim_start_matches("./") == old_name {
                entry_point.clone_from(&file.name);
            }
        }
        let files = checked_names(&files)?;
        let units: Vec<&SourceFile> = files.iter().filter(|file| is_unit(file)).collect();
        if units.is_empty() {
            return Err(format!(
                "None of the files is {} source. Its names end in .{extension}.",
                language.name
            ));
        }
        if language.platform == Platform::Native {
            entry_point = main_file(&units, &entry_point, &language.entry_pattern)
                .name
                .clone();
        }
        Ok(Self {
            units: units
                .iter()
                .map(|file| format!("./{}", file.name))
                .collect(),
            files,
            entry_point,
            arguments: [
                dialect.map_or(&[][..], |it| &it.arguments),
                &build.arguments,
            ]
            .concat(),
        })
    }

    /// For a program that has its own scripts. The entry point is the file to run.
    pub fn scripts(build: &Build) -> Result<Self, String> {
        let mut files = checked_names(&build.files)?;
        for file in files
            .iter_mut()
            .filter(|file| file.content.starts_with(b"#!"))
        {
            // The kernel would read a carriage return as part of the interpreter's name.
            if let Ok(text) = str::from_utf8(&file.content) {
                file.content = text.replace("\r\n", "\n").into_bytes();
            }
        }
        let entry_point = match (&build.entry, &files[..]) {
            (Some(entry_point), _) => entry_point.trim_start_matches("./"),
            (None, [only]) if only.name != "build" => &only.name,
            (None, _) => "run",
        };
        Ok(Self {
            entry_point: entry_point.to_owned(),
            units: Vec::new(),
            arguments: build.arguments.clone(),
            files,
        })
    }
}

/// The files sorted by name. Fails unless every name is a plain relative path, and no two names
/// collide.
pub(crate) fn checked_names(files: &[SourceFile]) -> Result<Vec<SourceFile>, String> {
    if !(1..=MAX_FILES).contains(&files.len()) {
        return Err(format!(
            "A program has from 1 to {MAX_FILES} files, not {}.",
            files.len()
        ));
    }
    let mut files = files.to_vec();
    let mut names = BTreeSet::new();
    for file in &mut files {
        file.name = file.name.trim_start_matches("./").to_owned();
        let is_plain = file
            .name
            .split('/')
            .all(|part| !["", ".", ".."].contains(&part));
        if !is_plain || file.name.len() > MAX_NAME_BYTES || file.name.contains(char::is_control) {
            let shown: String = file.name.chars().take(MAX_NAME_BYTES).collect();
            return Err(format!(
                "{shown:?} cannot be a file's name. Use a relative path of at most {MAX_NAME_BYTES} bytes."
            ));
        }
        if !names.insert(file.name.clone()) {
            return Err(format!("Two files are called {}.", file.name));
        }
    }
    for file in &files {
        let mut folders = file
            .name
            .match_indices('/')
            .map(|(end, _)| &file.name[..end]);
        if let Some(folder) = folders.find(|folder| names.contains(*folder)) {
            return Err(format!("{folder} is both a file and a folder."));
        }
    }
    files.sort_by(|one, other| one.name.cmp(&other.name));
    Ok(files)
}

pub(crate) fn dialect_of<'row>(
    units: &[&SourceFile],
    language: &'row LanguageDefinition,
) -> Option<&'row Dialect> {
    language.dialects.iter().find(|dialect| {
        let pattern = Regex::new(&dialect.pattern).ok();
        let pattern = pattern.filter(|_| !dialect.pattern.is_empty());
        units.iter().any(|file| {
            dialect.extensions.iter().any(|it| it == file.extension())
                || pattern
                    .as_ref()
                    .is_some_and(|it| it.is_match(&file.content))
        })
    })
}

/// Removes a byte-order mark, and converts to UTF-8 where the compiler needs it.
fn normalize(content: &mut Vec<u8>, needs_utf8: bool) {
    static DECLARES_ENCODING: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"(?-u)\A(.*\n)?[ \t]*#.*coding[:=][ \t]*(?i:[^u\s])").ok());
    if let Some((encoding, length)) = Encoding::for_bom(content) {
        content.drain(..length);
        if encoding != encoding_rs::UTF_8 {
            *content = encoding
                .decode_without_bom_handling(content)
                .0
                .into_owned()
                .into_bytes();
        }
    }
    // Python reads a file in the encoding that it declares.
    if needs_utf8
        && str::from_utf8(content).is_err()
        && !DECLARES_ENCODING
            .as_ref()
            .is_some_and(|pattern| pattern.is_match(content))
    {
        *content = podium_formats::text::decode(content).into_bytes();
    }
}

/// Chooses the main file by name, then by `pattern`, and else takes the first. `units` must not be
/// empty.
pub(crate) fn main_file<'file>(
    units: &[&'file SourceFile],
    wanted: &str,
    pattern: &str,
) -> &'file SourceFile {
    let named = |name: &str| {
        units
            .iter()
            .find(|file| file.name == name || file.stem() == name)
    };
    let by_pattern = || {
        let pattern = Regex::new(pattern).ok().filter(|_| units.len() > 1)?;
        units.iter().find(|file| pattern.is_match(&file.content))
    };
    let found = [wanted].into_iter().chain(MAIN_STEMS).find_map(named);
    found.or_else(by_pattern).unwrap_or(&units[0])
}
