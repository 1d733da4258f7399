//! Chooses the name under which the team's main source is compiled and run.

use std::collections::BTreeSet;
use std::path::Path;

use podium_problem_core::NamedFile;
use podium_problem_core::languages::Platform;

use super::imports::Modules;
use super::{Additions, Source, extension_of, has_module, is_source, mentions, stem_of};
use crate::SourceFile;
use crate::compile::dialect_of;

const NEUTRAL_STEM: &str = "submission";

impl Additions<'_> {
    /// The names of the team's main source. There are several if the added files ask for it by
    /// several.
    pub fn names_for(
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
            false => self.neutral_name(main, own),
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

    /// A name beside `source` that no other file has, with any extension.
    fn neutral_name(&self, source: &Source, own: &[NamedFile]) -> String {
        let old = &*source.name;
        let others = own.iter().filter(|file| file.name != old);
        let taken = Vec::from_iter(others.chain(&self.extras.files).map(|it| &it.name));
        let mut stem = NEUTRAL_STEM.to_owned();
        while taken
            .iter()
            .any(|name| has_module(&name.to_lowercase(), &stem))
        {
            stem.push('_');
        }
        let dialect = dialect_of(&[&SourceFile::new(old, &*source.text)], self.language);
        let mut like = dialect
            .map(|it| &*it.lone_file_name)
            .into_iter()
            .chain([old]);
        let like = like.find(|name| is_source(self.language, name));
        let extension = like.map_or(&*self.language.extensions[0], extension_of);
        let folder = Path::new(old).parent().filter(|_| own.len() > 1);
        let path = folder
            .unwrap_or(Path::new(""))
            .join(format!("{stem}.{extension}"));
        path.display().to_string()
    }
}
