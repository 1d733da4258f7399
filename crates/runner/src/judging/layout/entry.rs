//! Finds where the program starts: in a driver that the problem adds, or in one of the team's sources.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use podium_problem_core::languages::Platform;
use regex::Regex;

use super::imports::{Import, Modules, declared_names, pattern, without_comments};
use super::{Additions, Source, mentions, stem_of};
use crate::SourceFile;
use crate::compile::{MAIN_STEMS, main_file};

static MAIN_FUNCTION: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"\b(?:int|void|fun|func|fn)\s+main\s*\("));

impl Additions<'_> {
    /// The added source at which the program starts, if the team's does not.
    pub fn driver(&self, own: &[Source]) -> Option<&Source> {
        let sources = || self.sources.iter();
        if let Some(entry) = &self.extras.entry {
            let stem = entry.strip_suffix("Kt").unwrap_or(entry);
            let by_stem = || sources().find(|it| stem_of(&it.name).eq_ignore_ascii_case(stem));
            return sources().find(|it| it.name == *entry).or_else(by_stem);
        }
        let rename_to = self.extras.rename_to.as_ref();
        let named = MAIN_STEMS.into_iter().find_map(|stem| {
            sources().find(|it| {
                !it.name.contains('/') && stem_of(&it.name) == stem && Some(&it.name) != rename_to
            })
        });
        let are_units = !own.is_empty() && own.iter().all(|it| self.unit_name(it).is_some());
        let calls_submission = |source: &&Source| {
            let is_submission =
                |it: &Import| it.is_certain && rename_to.is_none_or(|name| *name == it.file);
            match self.modules {
                Some(Modules::Pascal) => are_units && self.unit_name(source).is_none(),
                Some(_) => self.missing_imports(source).any(|it| is_submission(&it)),
                None => {
                    self.language.platform != Platform::Native && self.starts_class_of(source, own)
                }
            }
        };
        named.or_else(|| sources().find(calls_submission))
    }

    /// Whether an added Java or Kotlin source has a main method, and uses something that only the
    /// team declares. A library's main method only tests the library.
    fn starts_class_of(&self, source: &Source, own: &[Source]) -> bool {
        let code = without_comments(&source.text);
        let declared = |sources: &[Source]| {
            BTreeSet::from_iter(sources.iter().flat_map(|it| declared_names(&it.text)))
        };
        let (teams, added) = (declared(own), declared(&self.sources));
        let is_used = |name: &String| {
            let mut ends = code.match_indices(name.as_str()).filter_map(|(start, _)| {
                let continues =
                    code[..start].ends_with(|it: char| it.is_alphanumeric() || "_.".contains(it));
                (!continues).then(|| &code[start + name.len()..])
            });
            ends.any(|rest| rest.starts_with(['.', '(']))
        };
        // A team calls a library by its name, but may also call back into a grader.
        let stem = stem_of(&source.name);
        let is_library = !["grader", "stub"].contains(&&*stem.to_lowercase())
            && own.iter().any(|it| mentions(&it.text, stem));
        !is_library && MAIN_FUNCTION.is_match(&code) && teams.difference(&added).any(is_used)
    }

    /// Whether a source with a library's name is the team's main program: unlike the library, it
    /// has a main function or imports one of the team's `others`.
    pub fn is_no_copy(&self, source: &Source, others: &[Source]) -> bool {
        let starts_program = |source: &Source| {
            let mut imports = self.imports(source).into_iter();
            MAIN_FUNCTION.is_match(&source.text)
                || imports.any(|import| others.iter().any(|it| it.name == import.file))
        };
        let library = self.sources.iter().find(|it| it.name == source.name);
        starts_program(source) && !library.is_some_and(starts_program)
    }

    /// The team's source at which its part of the program starts.
    pub fn main_source<'s>(&self, own: &'s [Source], entry: Option<&str>) -> Option<&'s Source> {
        if own.len() <= 1 {
            return own.first();
        }
        let entry = entry.unwrap_or_default();
        let imports = own.iter().flat_map(|source| {
            let imports = self.imports(source).into_iter();
            imports.filter(|import| import.file != source.name)
        });
        let imported = BTreeSet::from_iter(imports.map(|it| stem_of(&it.file).to_owned()));
        let may_be_main = |source: &&Source| {
            let stem = stem_of(&source.name);
            let is_library = imported.contains(stem) || self.unit_name(source).is_some();
            !is_library || MAIN_STEMS.contains(&stem) || [&source.name, stem].contains(&entry)
        };
        let mut candidates = Vec::from_iter(own.iter().filter(may_be_main));
        if candidates.is_empty() {
            candidates.extend(own);
        }
        candidates.sort_by_key(|source| &source.name);
        let files = candidates
            .iter()
            .map(|it| SourceFile::new(&it.name, &*it.text));
        let files = Vec::from_iter(files);
        let entry_pattern = match &*self.language.entry_pattern {
            "" => MAIN_FUNCTION.as_str(),
            own => own,
        };
        let main = main_file(&Vec::from_iter(&files), entry, entry_pattern);
        own.iter().find(|source| source.name == main.name)
    }

    /// Whether the main class is left to the compile step: the team named one of its classes, or
    /// no added class could be taken for the team's.
    pub fn leaves_class(&self, own: &[Source], entry: Option<&str>) -> bool {
        let class = entry.and_then(|entry| entry.rsplit('.').next());
        let declares =
            |source: &Source| class.is_some_and(|it| declared_names(&source.text).contains(it));
        let has_choice = own.len() > 1 && (self.sources.is_empty() || entry.is_some());
        self.language.platform != Platform::Native && (has_choice || own.iter().any(declares))
    }
}
