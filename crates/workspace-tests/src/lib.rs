//! Checks on the workspace as a whole. No program depends on this crate.
//!
//! [`ModuleGraph`] finds import circles between a crate's top-level modules. The tests apply it to
//! every crate, check the direction of imports between crates, and name every released public path.

mod imports;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use imports::{RootItems, referenced_root_names};
use walkdir::WalkDir;

/// A module with this name only keeps released paths. Other modules re-export from it.
const DEPRECATED: &str = "deprecated";

/// Which top-level modules of a crate import from which.
pub struct ModuleGraph(BTreeMap<String, BTreeSet<String>>);

impl ModuleGraph {
    /// Reads the crate whose `lib.rs` or `main.rs` is `root`. An item that the root re-exports
    /// counts as part of the module that defines it.
    pub fn read(root: &Path) -> io::Result<Self> {
        let folder = root.parent().unwrap_or(root);
        let items = RootItems::parse(&fs::read_to_string(root)?)?;
        let mut graph: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for file in WalkDir::new(folder) {
            let file = file?.into_path();
            let path = module_path(file.strip_prefix(folder).unwrap_or(&file));
            let is_source = file.extension().is_some_and(|it| it == "rs");
            let Some(module) = path.first().filter(|it| is_source && items.is_module(it)) else {
                continue;
            };
            let names = referenced_root_names(&fs::read_to_string(&file)?, path.len())?;
            let targets = names.iter().filter_map(|name| items.module_of(name));
            let others = targets.filter(|&it| it != module && it != DEPRECATED);
            graph
                .entry(module.clone())
                .or_default()
                .extend(others.map(str::to_owned));
        }
        Ok(Self(graph))
    }

    /// The modules of one import circle, with the first repeated at the end.
    pub fn circle(&self) -> Option<Vec<&str>> {
        let mut acyclic = BTreeSet::new();
        self.0
            .keys()
            .find_map(|start| self.search(start, &mut Vec::new(), &mut acyclic))
    }

    fn search<'a>(
        &'a self,
        module: &'a str,
        trail: &mut Vec<&'a str>,
        acyclic: &mut BTreeSet<&'a str>,
    ) -> Option<Vec<&'a str>> {
        if let Some(first) = trail.iter().position(|&it| it == module) {
            return Some([&trail[first..], &[module]].concat());
        }
        if acyclic.contains(module) {
            return None;
        }
        trail.push(module);
        let mut targets = self.0.get(module).into_iter().flatten();
        let circle = targets.find_map(|target| self.search(target, trail, acyclic));
        trail.pop();
        acyclic.insert(module);
        circle
    }
}

/// `a/b.rs` and `a/b/mod.rs` both give `["a", "b"]`.
fn module_path(file: &Path) -> Vec<String> {
    let stem: PathBuf = file.with_extension("");
    let parts = stem.iter().map(|part| part.to_string_lossy().into_owned());
    parts.filter(|part| part != "mod").collect()
}
