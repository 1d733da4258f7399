//! Joins a submission's files with those that the problem adds, and chooses the entry point.
//!
//! The name that a team gave its source must not decide its verdict. So the source is given the
//! name by which the problem's driver asks for it, or else one that is in nothing's way.

mod imports;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use bytesize::ByteSize;
use podium_problem_core::languages::{LanguageDefinition, Platform};
use podium_problem_core::{BlobStore, Extras, NamedFile};
use regex::Regex;

use crate::compile::{MAIN_STEMS, main_file};
use crate::{SlotError, SourceFile};
use imports::{Import, Modules, declared_names, pascal_unit, pattern, without_comments};

/// How much of the start of a source is searched for imports.
const SEARCHED_SIZE: ByteSize = ByteSize::kib(256);
const NEUTRAL_STEM: &str = "submission";

static MAIN_METHOD: LazyLock<Regex> = LazyLock::new(|| pattern(r"\b(?:void|fun)\s+main\s*\("));

/// The files of the program that is judged.
pub(super) struct Layout {
    /// The team's files under their final names. None clashes with a file that the problem adds.
    pub own: Vec<NamedFile>,
    pub entry: Option<String>,
}

struct Source {
    name: String,
    text: String,
}

/// What the problem adds to a submission in one language.
struct Additions<'a> {
    language: &'a LanguageDefinition,
    modules: Option<Modules>,
    extras: &'a Extras,
    sources: Vec<Source>,
}

impl Layout {
    /// `entry` is the entry point that the team named.
    pub fn new(
        blobs: &BlobStore,
        language: &LanguageDefinition,
        extras: &Extras,
        mut own: Vec<NamedFile>,
        mut entry: Option<String>,
    ) -> Result<Self, SlotError> {
        if own.len() == 1 && extras.files.is_empty() && extras.rename_to.is_none() {
            // The compile step names a file that is alone.
            let entry = extras.entry.clone().or(entry);
            return Ok(Self { own, entry });
        }
        for name in own.iter_mut().map(|file| &mut file.name).chain(&mut entry) {
            *name = name.trim_start_matches("./").to_owned();
        }
        let is_source = |file: &&NamedFile| is_source(language, &file.name);
        let additions = Additions {
            language,
            modules: Modules::of(language),
            extras,
            sources: read(blobs, extras.files.iter().filter(is_source))?,
        };
        let sources = read(blobs, additions.own_sources(&own))?;
        let driver = additions.driver(&sources);
        let main = additions.main_source(&sources, entry.as_deref());
        let mut names = Vec::new();
        if let Some(main) = main {
            names = additions.names_for(main, sources.len() == 1, driver, &own);
            if let Some(index) = own.iter().position(|file| file.name == main.name) {
                let blob = own.remove(index).blob;
                own.retain(|file| !names.iter().any(|name| clash(name, &file.name)));
                own.extend(names.iter().map(|name| NamedFile::new(name, blob)));
            }
        }
        own.retain(|file| !additions.has(&file.name));
        let entry = match (driver, &extras.entry) {
            (Some(driver), _) => Some(driver.name.clone()),
            (None, Some(stated)) => Some(stated.clone()),
            (None, None) if additions.leaves_class(&sources, entry.as_deref()) => entry,
            (None, None) => names.into_iter().next().or(entry),
        };
        Ok(Self { own, entry })
    }
}

impl Additions<'_> {
    fn has(&self, name: &str) -> bool {
        self.extras.files.iter().any(|file| clash(&file.name, name))
    }

    /// The team's sources. One that has an added file's name is the team's copy of that file,
    /// unless the team sent no other source.
    fn own_sources<'f>(&self, own: &'f [NamedFile]) -> Vec<&'f NamedFile> {
        let extension = &self.language.extensions[0];
        let kinds: [&dyn Fn(&str) -> bool; 3] = [
            &|name| is_source(self.language, name) && !self.has(name),
            &|name| extension_of(name).eq_ignore_ascii_case(extension) && !self.has(name),
            &|name| own.len() == 1 || is_source(self.language, name),
        ];
        let of_kind =
            |is: &dyn Fn(&str) -> bool| Vec::from_iter(own.iter().filter(|it| is(&it.name)));
        let [new, in_other_case, clashing] = kinds.map(of_kind);
        if !new.is_empty() {
            return new;
        }
        let not_added = of_kind(&|name| !self.has(name));
        let mut lone = [in_other_case, clashing, not_added].into_iter();
        lone.find(|it| it.len() == 1).unwrap_or_default()
    }

    /// The added source at which the program starts, if the team's does not.
    fn driver(&self, own: &[Source]) -> Option<&Source> {
        let sources = || self.sources.iter();
        if let Some(entry) = &self.extras.entry {
            let stem = entry.strip_suffix("Kt").unwrap_or(entry);
            let by_stem = || sources().find(|it| stem_of(&it.name).eq_ignore_ascii_case(stem));
            return sources().find(|it| it.name == *entry).or_else(by_stem);
        }
        let rename_to = self.extras.rename_to.as_ref();
        let named = MAIN_STEMS.into_iter().find_map(|stem| {
            sources().find(|it| {
                is_at_top(&it.name) && stem_of(&it.name) == stem && Some(&it.name) != rename_to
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
        !is_library && MAIN_METHOD.is_match(&code) && teams.difference(&added).any(is_used)
    }

    /// The team's source at which its part of the program starts.
    fn main_source<'s>(&self, own: &'s [Source], entry: Option<&str>) -> Option<&'s Source> {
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
        let entry_pattern = match self.language.platform {
            Platform::Native => &self.language.entry_pattern,
            _ => MAIN_METHOD.as_str(),
        };
        let main = main_file(&Vec::from_iter(&files), entry, entry_pattern);
        own.iter().find(|source| source.name == main.name)
    }

    /// The names of the team's main source. There are several if the added files ask for it by
    /// several.
    fn names_for(
        &self,
        main: &Source,
        is_lone: bool,
        driver: Option<&Source>,
        own: &[NamedFile],
    ) -> Vec<String> {
        let stated = self.extras.rename_to.clone().filter(|name| !self.has(name));
        let unit = self.unit_name(main).filter(|name| !self.has(name));
        if is_lone && let Some(name) = stated.clone().or(unit) {
            return vec![name];
        }
        if self.extras.commands.is_some() && !self.has(&main.name) {
            // The jury's own commands may name the file.
            return vec![main.name.clone()];
        }
        let mut wanted = self.wanted_names(driver);
        if driver.is_some() && self.modules.is_some_and(|it| it != Modules::C) {
            wanted.extend(stated);
        }
        let is_sent = |name: &String| *name != main.name && own.iter().any(|it| it.name == *name);
        if !wanted.is_empty() && !wanted.iter().any(is_sent) {
            return Vec::from_iter(wanted);
        }
        let stem = stem_of(&main.name);
        let name_matters = match self.modules {
            // The team's other files may name this one.
            Some(Modules::C) => own.len() > 1,
            // A driver may import the team's file under a standard module's name.
            Some(Modules::Python) if driver.is_some_and(|it| mentions(&it.text, stem)) => true,
            Some(modules) => !is_lone && !modules.is_standard(stem),
            // A Java file's name tells which of its classes is the main one.
            None => {
                !is_lone || (self.language.platform == Platform::Java && mentions(&main.text, stem))
            }
        };
        let is_usable = is_source(self.language, &main.name) && !self.has(&main.name);
        vec![match name_matters && is_usable {
            true => main.name.clone(),
            false => self.neutral_name(&main.name, own),
        }]
    }

    /// The files that the added sources ask for and do not have. Imports under a condition count
    /// only for a driver that has no others.
    fn wanted_names(&self, driver: Option<&Source>) -> BTreeSet<String> {
        if driver.is_none() {
            return BTreeSet::new();
        }
        let missing = self.sources.iter().flat_map(|it| self.missing_imports(it));
        let (certain, others): (Vec<_>, Vec<_>) = missing.partition(|it| it.is_certain);
        let wanted = if certain.is_empty() { others } else { certain };
        wanted.into_iter().map(|import| import.file).collect()
    }

    /// A name beside `old` that no other file has, with any extension.
    fn neutral_name(&self, old: &str, own: &[NamedFile]) -> String {
        let others = own.iter().filter(|file| file.name != old);
        let taken = Vec::from_iter(others.chain(&self.extras.files).map(|it| &it.name));
        let mut stem = NEUTRAL_STEM.to_owned();
        while taken
            .iter()
            .any(|name| has_module(&name.to_lowercase(), &stem))
        {
            stem.push('_');
        }
        let extension = match is_source(self.language, old) {
            true => extension_of(old),
            false => &self.language.extensions[0],
        };
        let folder = Path::new(old).parent().filter(|_| own.len() > 1);
        let path = folder
            .unwrap_or(Path::new(""))
            .join(format!("{stem}.{extension}"));
        path.display().to_string()
    }

    /// Whether the main class is left to the compile step: the team named one of its classes, or
    /// no added class could be taken for the team's.
    fn leaves_class(&self, own: &[Source], entry: Option<&str>) -> bool {
        let class = entry.and_then(|entry| entry.rsplit('.').next());
        let declares =
            |source: &Source| class.is_some_and(|it| declared_names(&source.text).contains(it));
        let has_choice = own.len() > 1 && (self.sources.is_empty() || entry.is_some());
        self.language.platform != Platform::Native && (has_choice || own.iter().any(declares))
    }

    fn imports(&self, source: &Source) -> Vec<Import> {
        self.modules
            .map_or(Vec::new(), |it| it.imports(&source.text))
    }

    fn missing_imports(&self, source: &Source) -> impl Iterator<Item = Import> {
        self.imports(source).into_iter().filter(|import| {
            !self.extras.files.iter().any(|file| match self.modules {
                Some(Modules::C | Modules::Pascal) => {
                    file.name.rsplit('/').next() == Some(&import.file)
                }
                _ => has_module(&file.name, stem_of(&import.file)) && self.is_module(&file.name),
            })
        })
    }

    /// A header or a data file that shares a module's stem is not that module.
    fn is_module(&self, name: &str) -> bool {
        is_source(self.language, name) || ["json", "so"].contains(&extension_of(name))
    }

    /// Pascal finds a unit only in a file with the unit's name.
    fn unit_name(&self, source: &Source) -> Option<String> {
        let is_pascal = self.modules == Some(Modules::Pascal);
        let unit = is_pascal.then(|| pascal_unit(&source.text))??;
        Some(format!("{unit}.pas"))
    }
}

/// Whether the two names cannot be in one folder: they are the same, or one is a folder of the
/// other.
pub(super) fn clash(one: &str, other: &str) -> bool {
    Path::new(one).starts_with(other) || Path::new(other).starts_with(one)
}

fn read<'f>(
    blobs: &BlobStore,
    files: impl IntoIterator<Item = &'f NamedFile>,
) -> Result<Vec<Source>, SlotError> {
    let read = |file: &NamedFile| {
        Ok(Source {
            name: file.name.clone(),
            text: podium_formats::text::decode(&blobs.read_start(file.blob, SEARCHED_SIZE)?),
        })
    };
    files.into_iter().map(read).collect()
}

fn is_source(language: &LanguageDefinition, name: &str) -> bool {
    language
        .extensions
        .iter()
        .any(|it| it == extension_of(name))
}

fn is_at_top(name: &str) -> bool {
    !name.contains('/')
}

/// Whether the file, or one of its folders, is called `stem`.
fn has_module(name: &str, stem: &str) -> bool {
    name.split('/').any(|part| stem_of(part) == stem)
}

fn mentions(text: &str, word: &str) -> bool {
    let mut words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.any(|it| it == word)
}

fn stem_of(name: &str) -> &str {
    Path::new(name)
        .file_stem()
        .and_then(|it| it.to_str())
        .unwrap_or_default()
}

fn extension_of(name: &str) -> &str {
    Path::new(name)
        .extension()
        .and_then(|it| it.to_str())
        .unwrap_or_default()
}
