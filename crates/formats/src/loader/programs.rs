//! Loads a program together with the files that it includes or imports.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use podium_problem_core::languages::{self, Dependencies};
use podium_problem_core::{NamedFile, Program};
use regex::bytes::{Captures, Regex};

use super::PackageLoader;
use crate::error::ReadError;
use crate::package::{file_name_of, folder_of, resolve, split_extension};
use crate::pattern::byte_pattern;
use crate::source_files::{built_in_languages, is_built_in, language_of};

const MAX_INCLUDED_FILES: usize = 200;

impl PackageLoader<'_> {
    /// The path of a source in `dir` that has one of `stems`. An earlier stem wins, and then the
    /// language with the lower package rank.
    pub(crate) fn find_source(&self, dir: &str, stems: &[&str]) -> Option<String> {
        let rank = |path: &str| {
            let stem = split_extension(file_name_of(path)).0;
            let language = language_of(path)?;
            let known = built_in_languages().position(|id| id == language);
            let stem = stems.iter().position(|it| it.eq_ignore_ascii_case(stem))?;
            Some((stem, known.unwrap_or(usize::MAX)))
        };
        let files = self.package.list(dir).into_iter().filter(|it| !it.is_dir);
        let ranked = files.filter_map(|file| Some((rank(&file.path)?, file.path)));
        ranked.min().map(|(_, path)| path)
    }

    /// The source at `path` with the files that it includes or imports. Included files are looked
    /// for beside the source, and then in `folders`.
    pub(crate) fn program(&self, path: &str, folders: &[&str]) -> Result<Program, ReadError> {
        self.program_in(language_of(path), path, folders)
    }

    pub(crate) fn program_in(
        &self,
        language: Option<&str>,
        path: &str,
        folders: &[&str],
    ) -> Result<Program, ReadError> {
        let definition = language.and_then(languages::by_id);
        let usual_extension = definition.and_then(|it| it.extensions.first());
        let dependencies = definition.and_then(|it| it.dependencies);
        let mut program = Program::new(match (dependencies, usual_extension) {
            (Some(Dependencies::Includes), _) => self.with_includes(path, folders)?,
            (Some(Dependencies::Imports), Some(extension)) => self.with_imports(path, extension)?,
            _ => vec![self.source(path)?],
        });
        program.language = language.map(str::to_owned);
        program.entry = (program.files.len() > 1).then(|| file_name_of(path).to_owned());
        Ok(program)
    }

    /// As [`Self::program`], for a program that judging or generating tests cannot do without.
    pub(crate) fn jury_program(&self, path: &str, folders: &[&str]) -> Result<Program, ReadError> {
        self.require_compilable(path, self.program(path, folders)?)
    }

    /// Refuses a program that no machine could compile: its language is unsupported, or its
    /// `testlib.h` is missing.
    pub(crate) fn require_compilable(
        &self,
        path: &str,
        program: Program,
    ) -> Result<Program, ReadError> {
        let language = program.language.as_deref();
        if let Some(id) = language.filter(|id| !is_built_in(id)) {
            return Err(ReadError::Unsupported(format!("{id} to run {path}")));
        }
        let has_testlib = program.files.iter().any(|file| file.name == "testlib.h");
        if !has_testlib && self.includes_testlib(&program)? {
            let fault = "it includes testlib.h, which is not in the package; put the testlib.h \
                         that it was written for beside it";
            return Err(ReadError::invalid(path, fault));
        }
        Ok(program)
    }

    pub(crate) fn includes_testlib(&self, program: &Program) -> Result<bool, ReadError> {
        for file in &program.files {
            let source = self.blobs.read(file.blob)?;
            if INCLUDE
                .captures_iter(&source)
                .any(|found| found[2].ends_with(b"testlib.h"))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A small file's content, as [`PackageLoader::source`] stores it.
    fn normalized(&self, path: &str) -> Result<Vec<u8>, ReadError> {
        self.package.check_is_small(path)?;
        Ok(self.blobs.read(self.data(path)?)?)
    }

    /// The source and all that it includes, flattened into one folder. An included source file gets
    /// the ending `.inc`, so that it is not also compiled by itself.
    fn with_includes(&self, path: &str, folders: &[&str]) -> Result<Vec<NamedFile>, ReadError> {
        let mut names = BTreeMap::from([(path.to_owned(), file_name_of(path).to_owned())]);
        let mut waiting = vec![path.to_owned()];
        let mut files = Vec::new();
        while let Some(current) = waiting.pop() {
            let source = self.normalized(&current)?;
            let rewritten = INCLUDE.replace_all(&source, |found: &Captures<'_>| {
                let wanted = String::from_utf8_lossy(&found[2]).replace('\\', "/");
                let places = [folder_of(&current)].into_iter().chain(folders.to_vec());
                let mut paths = places.filter_map(|folder| resolve(folder, &wanted));
                let is_usable = |path: &String| {
                    self.package.is_file(path) && (&found[1] != b"<" || wanted.contains('.'))
                };
                let Some(included) = paths.find(is_usable) else {
                    return found[0].to_vec();
                };
                if !names.contains_key(&included) {
                    names.insert(included.clone(), flat_name(&included, &names));
                    waiting.push(included.clone());
                }
                match &names[&included] {
                    name if *name == wanted => found[0].to_vec(),
                    name => format!("#include \"{name}\"").into_bytes(),
                }
            });
            if names.len() > MAX_INCLUDED_FILES {
                let fault = format!("it includes more than {MAX_INCLUDED_FILES} files; join some");
                return Err(ReadError::invalid(path, fault));
            }
            let blob = self.blobs.put_bytes(&rewritten)?;
            files.push(NamedFile::new(&names[&current], blob));
        }
        Ok(files)
    }

    fn with_imports(&self, path: &str, extension: &str) -> Result<Vec<NamedFile>, ReadError> {
        let mut paths = vec![path.to_owned()];
        let mut files = Vec::new();
        while let Some(current) = paths.get(files.len()).cloned() {
            for module in imported_modules(&self.normalized(&current)?) {
                let name = format!("{module}.{extension}");
                let module = resolve(folder_of(path), &name);
                let is_new = |it: &String| self.package.is_file(it) && !paths.contains(it);
                paths.extend(module.filter(|it| paths.len() < MAX_INCLUDED_FILES && is_new(it)));
            }
            files.push(self.source(&current)?);
        }
        Ok(files)
    }
}

/// The modules that a Python source names in its import statements.
pub(crate) fn imported_modules(source: &[u8]) -> impl Iterator<Item = &str> {
    static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
        byte_pattern(r"(?m-u)^[ \t]*(?:from[ \t]+(\w+)|import[ \t]+([\w, \t.]+))")
    });
    let lists = IMPORT
        .captures_iter(source)
        .filter_map(|found| found.get(1).or(found.get(2)));
    let names = lists.flat_map(|list| {
        str::from_utf8(list.as_bytes())
            .unwrap_or_default()
            .split(',')
    });
    names.filter_map(|name| name.trim().split([' ', '\t', '.']).next())
}

static INCLUDE: LazyLock<Regex> =
    LazyLock::new(|| byte_pattern(r#"(?m-u)^[ \t]*#[ \t]*include[ \t]*(["<])([^">\n]+)[">]"#));

fn flat_name(path: &str, taken: &BTreeMap<String, String>) -> String {
    let mut name = file_name_of(path).to_owned();
    if language_of(path).is_some() {
        name += ".inc";
    }
    while taken.values().any(|other| *other == name) {
        name.insert(0, '_');
    }
    name
}
