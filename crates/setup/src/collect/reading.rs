//! Reads a source's files: stores those that could be judged, and finds which need which.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::LazyLock;

use bytesize::ByteSize;
use podium_contest::{Code, Content, Refusal};
use podium_formats::package::gathered::{self, Gathered, GatheredFile};
use podium_formats::package::{PackageError, PackageLimits};
use podium_formats::text;
use podium_problem_core::BlobStore;
use podium_runner::{Runner, SourceFile, Watch};
use regex::{Regex, RegexSet};

use super::names::{FileName, ProblemNames, folder_of, key, pattern};

const MAX_ENTRIES: usize = 200_000;
const MAX_FILE: ByteSize = ByteSize::mib(64);
const MAX_STORED: ByteSize = ByteSize::gib(2);
/// A larger text is not searched for a program, or for the files that it needs.
const MAX_SEARCHED: ByteSize = ByteSize::kib(256);
/// In a folder with more sources, none is taken for a part of another.
const MAX_PROJECT_FILES: usize = 100;
const HEADERS: &str = "h hh hpp hxx inc";
const BY_PRODUCTS: &str = "ans bak cbp class config csproj d depend dev dll exe filters idb ilk iml \
    in inp ini layout log lpi lps o obj out pch pdb ppu pyc res sln suo swp tlog tmp user vcxproj win";
const BUILD_FOLDERS: &str = "obj cmakefiles properties";

/// All that a source holds, by path.
#[derive(Clone, Default)]
pub(super) struct Inventory {
    pub files: BTreeMap<String, Content>,
    /// Archives too, and folders that are empty.
    pub folders: BTreeSet<String>,
}

pub(super) struct Reader<'a> {
    pub problems: &'a ProblemNames<'a>,
    pub runner: &'a Runner,
    pub staging: &'a BlobStore,
    pub watch: &'a Watch,
    /// The source may well be a problem's package. Reading then gives up early, with `None`.
    pub is_guess: bool,
    /// From [`signatures`]. Guessing a language is too slow to try on every text.
    pub signatures: RegexSet,
}

/// Matches a text that may be a source in one of the runner's languages.
pub(super) fn signatures(runner: &Runner) -> RegexSet {
    let all = runner
        .languages()
        .iter()
        .map(|it| &it.definition().signature);
    RegexSet::new(all.filter(|it| !it.is_empty())).unwrap_or_default()
}

fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|it| it == word)
}

impl Reader<'_> {
    pub fn read(&self, path: &Path) -> Result<Option<Inventory>, Refusal> {
        let mut limits = PackageLimits::default();
        limits.entries = MAX_ENTRIES;
        limits.size = if self.is_guess {
            ByteSize::mib(256)
        } else {
            limits.size
        };
        let (mut inventory, mut stored) = (Inventory::default(), 0);
        let (mut failure, mut is_package) = (None, false);
        let walked = gathered::walk(path, limits, &mut |path, found| {
            is_package = self.is_guess && gathered::is_manifest(path);
            let content = match found {
                Gathered::Folder => {
                    inventory.folders.insert(path.to_owned());
                    return ControlFlow::Continue(());
                }
                Gathered::ToolFolder => Ok(Content::ByProduct),
                Gathered::Unreadable(cause) => Ok(Content::Unreadable(cause)),
                Gathered::File(file) => self.take(path, &file, &mut stored),
            };
            self.watch.report(format!("Reading {path}"), 0, 0);
            match content.and_then(|it| self.check_goes_on(stored).map(|()| it)) {
                Ok(content) => drop(inventory.files.insert(path.to_owned(), content)),
                Err(refusal) => failure = Some(refusal),
            }
            match failure.is_some() || is_package {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        walked.map_err(|error| match error {
            PackageError::NotAnArchive(_) => Refusal::invalid(
                "It is not a folder, a zip or a tar. Unpack it, and collect its folder.",
            ),
            error => Refusal::invalid(format!("It cannot be read: {error}.")),
        })?;
        failure.map_or(Ok(()), Err)?;
        if is_package {
            return Ok(None);
        }
        self.find_needs(&mut inventory)?;
        Ok(Some(inventory))
    }

    fn check_goes_on(&self, stored: u64) -> Result<(), Refusal> {
        if stored > MAX_STORED.as_u64() {
            let message = format!("Its sources pass {MAX_STORED}. Collect one class at a time.");
            return Err(Refusal::new(Code::TooLarge, message));
        }
        (self.watch.check())
            .map_err(|_| Refusal::conflict("It was stopped, and nothing was changed."))
    }

    fn take(
        &self,
        path: &str,
        file: &GatheredFile<'_>,
        stored: &mut u64,
    ) -> Result<Content, Refusal> {
        let name = FileName::of(path);
        let is_output = !self.problems.taking_output(path).is_empty();
        let mut folders = folder_of(path).split('/');
        let is_built = folders.any(|it| is_among(&it.to_lowercase(), BUILD_FOLDERS));
        let is_data = ["input", "output"].contains(&&*key(name.stem)) && name.extension == "txt";
        let is_left_behind = is_among(&name.extension, BY_PRODUCTS)
            || path.ends_with('~')
            || name.stem.starts_with('.')
            || name.stem.is_empty();
        if (is_built || is_data || is_left_behind) && !is_output {
            return Ok(Content::ByProduct);
        }
        let language_of = |content: &[u8]| {
            let file = SourceFile::new(name.plain(), content);
            Some(self.runner.guess_language(&[file])?.id().to_owned())
        };
        let mut extensions = self
            .runner
            .languages()
            .iter()
            .flat_map(|it| it.extensions());
        let is_source = !is_output && extensions.any(|it| it.eq_ignore_ascii_case(&name.extension));
        let mut language = is_source.then(|| language_of(&[])).flatten();
        let is_wanted = language.is_some() || is_output || is_among(&name.extension, HEADERS);
        let may_be_source =
            ["txt", ""].contains(&&*name.extension) && file.length() <= MAX_SEARCHED.as_u64();
        if !is_wanted && !may_be_source {
            return Ok(Content::Other);
        }
        if file.length() > MAX_FILE.as_u64() {
            return Ok(Content::Unreadable(format!("it has more than {MAX_FILE}")));
        }
        let content = match file.read() {
            Ok(content) => content,
            Err(cause) => return Ok(Content::Unreadable(cause.to_string())),
        };
        if !is_wanted {
            if content.starts_with(b"\x7fELF") {
                return Ok(Content::ByProduct);
            }
            let text = text::decode(&content);
            let reads_like_code = self.signatures.is_match(&text);
            language = reads_like_code
                .then(|| language_of(text.as_bytes()))
                .flatten();
            if language.is_none() {
                return Ok(Content::Other);
            }
        }
        *stored += file.length();
        Ok(Content::Stored {
            blob: self.staging.put_bytes(&content)?,
            bytes: content.len() as u64,
            language,
            needs: Vec::new(),
        })
    }

    fn find_needs(&self, inventory: &mut Inventory) -> Result<(), Refusal> {
        let mut projects: BTreeMap<&str, Vec<Part>> = BTreeMap::new();
        for (path, content) in &inventory.files {
            if let Content::Stored {
                blob,
                bytes,
                language,
                ..
            } = content
                && *bytes <= MAX_SEARCHED.as_u64()
                && (language.is_some() || is_among(&FileName::of(path).extension, HEADERS))
            {
                let text = text::decode(&self.staging.read(*blob)?);
                let part = Part::new(path, language.as_deref(), &text);
                projects.entry(folder_of(path)).or_default().push(part);
            }
        }
        let projects = projects.values().filter(|it| it.len() <= MAX_PROJECT_FILES);
        let all =
            projects.flat_map(|parts| parts.iter().map(|it| (it.path.to_owned(), it.needs(parts))));
        for (path, found) in Vec::from_iter(all) {
            if let Some(Content::Stored { needs, .. }) = inventory.files.get_mut(&path) {
                *needs = found;
            }
        }
        Ok(())
    }
}

/// A source or a header, among those of one folder.
struct Part<'a> {
    path: &'a str,
    stem: String,
    language: Option<&'a str>,
    has_main: bool,
    /// The words by which it may name other files, in lower case.
    named: BTreeSet<String>,
}

impl<'a> Part<'a> {
    fn new(path: &'a str, language: Option<&'a str>, text: &str) -> Self {
        static MAIN: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?im)\bmain\s*\(|^\s*program\s"));
        static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
            pattern(
                r#"(?m)^\s*(?:#\s*include\s*"|import\s+|from\s+|(?:pub\s+)?mod\s+|(?i:uses)\s+)(.*)|\brequire\s*\((.*)"#,
            )
        });
        // In these languages a class is found by its name alone.
        let searched = match language {
            Some("java" | "kotlin" | "csharp") => vec![text],
            _ => (IMPORT.captures_iter(text))
                .filter_map(|it| Some(it.get(1).or(it.get(2))?.as_str()))
                .collect(),
        };
        let words = searched
            .iter()
            .flat_map(|it| it.split(|it: char| !it.is_alphanumeric() && it != '_'));
        Self {
            path,
            stem: FileName::of(path).stem.to_lowercase(),
            language,
            has_main: MAIN.is_match(text),
            named: words.map(str::to_lowercase).collect(),
        }
    }

    /// The files that it names, and those that they name. Another program is never one of them.
    fn needs(&self, parts: &[Self]) -> Vec<String> {
        let is_c = |it: &Self| matches!(it.language, None | Some("c" | "cpp"));
        let fits = |it: &&Self| match it.language {
            None => is_c(self),
            Some(_) if it.has_main || it.stem == self.stem || FileName::of(it.path).is_mangled => {
                false
            }
            language => language == self.language || (is_c(self) && is_c(it)),
        };
        let mut found: Vec<&Self> = vec![self];
        let mut waiting =
            Vec::from_iter(parts.iter().filter(|it| it.path != self.path).filter(fits));
        while let Some(at) =
            (waiting.iter()).position(|it| found.iter().any(|user| user.named.contains(&it.stem)))
        {
            found.push(waiting.remove(at));
        }
        found[1..].iter().map(|it| it.path.to_owned()).collect()
    }
}
