//! Joins a submission's files with those that the problem adds, and chooses the entry point.
//!
//! The name that a team gave its source must not decide its verdict. So the source is given the
//! name by which the problem's driver asks for it, or else one that is in nothing's way.

mod entry;
mod imports;
mod naming;

use std::path::Path;

use bytesize::ByteSize;
use podium_problem_core::languages::{LanguageDefinition, Platform};
use podium_problem_core::{BlobStore, Extras, NamedFile};

use crate::compile::main_class_in;
use crate::{SlotError, SourceFile};
use imports::{Import, Modules, pascal_unit};

/// How much of the start of a source is searched for imports.
const SEARCHED_SIZE: ByteSize = ByteSize::kib(256);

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
        let mut sources = read(blobs, additions.own_sources(&own))?;
        let driver = additions.driver(&sources);
        if driver.is_none() {
            let is_left_out = |file: &&NamedFile| sources.iter().all(|it| it.name != file.name);
            let mut others = read(blobs, own.iter().filter(is_source).filter(is_left_out))?;
            others.retain(|it| {
                entry.as_ref() == Some(&it.name) || additions.is_no_copy(it, &sources)
            });
            sources.append(&mut others);
        }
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

/// Where a team's files start when a problem adds nothing to them: at a file under the name that
/// the team gave it or, on the JVM, at a class. `named` is the team's hint. Nothing is compiled.
pub fn own_entry_point(
    blobs: &BlobStore,
    language: &LanguageDefinition,
    own: &[NamedFile],
    named: Option<&str>,
) -> Result<Option<String>, SlotError> {
    if let (Platform::Native, [only]) = (language.platform, own) {
        return Ok(Some(only.name.clone()));
    }
    let additions = Additions {
        language,
        modules: Modules::of(language),
        extras: &Extras::default(),
        sources: Vec::new(),
    };
    let sources = read(blobs, additions.own_sources(own))?;
    if language.platform == Platform::Native {
        let main = additions.main_source(&sources, named);
        return Ok(main.map(|it| it.name.clone()));
    }
    let files = sources.into_iter();
    let files = files.map(|it| SourceFile::new(it.name, it.text)).collect();
    let wanted = named.unwrap_or_default();
    Ok(main_class_in(files, language.platform, wanted))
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
