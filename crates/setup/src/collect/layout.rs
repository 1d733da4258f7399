//! Tells the contestants' folders from the folders around them and inside them.

use std::collections::{BTreeMap, BTreeSet};

use podium_contest::Content;
use podium_formats::package::gathered::folder_name;

use super::names::{FileName, ProblemNames, is_class_folder, is_common_folder, key};
use super::reading::Inventory;
use super::roster::RosterNames;

/// A contestant's folder, with the names of the folders around it that tell classes apart.
pub(super) struct Found {
    pub path: String,
    pub classes: Vec<String>,
}

#[derive(Default)]
struct Folder<'a> {
    /// Without an archive's extension.
    name: &'a str,
    inner: BTreeMap<&'a str, Self>,
    /// What the sources directly in it are for: a slash and a problem's id, or else the key of their stem.
    own_work: BTreeSet<String>,
    /// The same at any depth, with the folders that are named for a problem.
    work: BTreeSet<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Contestant,
    /// A class, a room, or a folder that only wraps others.
    Container,
    /// A small class, or a contestant who has kept two copies of the work.
    LikelyContainer,
    Unsure,
}

impl Role {
    fn is_container(self) -> bool {
        matches!(self, Self::Container | Self::LikelyContainer)
    }
}

pub(super) struct Layout<'a> {
    pub problems: &'a ProblemNames<'a>,
    pub roster: &'a RosterNames<'a>,
}

impl Layout<'_> {
    /// `source` is the name of the folder that holds everything.
    pub fn contestants(&self, source: &str, inventory: &Inventory) -> Vec<Found> {
        let mut root = Folder::default();
        for path in &inventory.folders {
            root.at(path.split('/'));
        }
        for (path, content) in &inventory.files {
            let mut folders = Vec::from_iter(path.split('/'));
            folders.pop();
            let folder = root.at(folders.into_iter());
            if matches!(content, Content::Stored { .. }) {
                let stem = FileName::of(path).stem;
                // `sum/b.cpp` is no sign of the problem that is labelled B.
                let is_label = self.problems.named(stem).is_some_and(|it| it.1);
                let work = self.work_named(stem).filter(|_| !is_label);
                folder.own_work.insert(work.unwrap_or_else(|| key(stem)));
            }
        }
        self.add_up(&mut root);
        let mut found = Vec::new();
        let classes = Vec::from_iter(self.is_class(source).then(|| source.to_owned()));
        self.descend(&root, "", &classes, true, &mut found);
        found
    }

    fn work_named(&self, name: &str) -> Option<String> {
        self.problems.named(name).map(|it| format!("/{}", it.0))
    }

    fn add_up(&self, folder: &mut Folder) {
        folder.work.clone_from(&folder.own_work);
        for inner in folder.inner.values_mut() {
            self.add_up(inner);
            folder.work.extend(inner.work.iter().cloned());
            if self.is_problem_folder(inner) && !inner.work.is_empty() {
                folder.work.extend(self.work_named(inner.name));
            }
        }
    }

    fn is_class(&self, name: &str) -> bool {
        is_class_folder(name) || self.roster.has_group(name)
    }

    /// A pupil may be called Max where a problem is too, and then has other problems' files.
    fn is_problem_folder(&self, folder: &Folder) -> bool {
        let own = self.work_named(folder.name);
        let mut named = folder.work.iter().filter(|it| it.starts_with('/'));
        own.is_some_and(|own| named.all(|it| *it == own))
    }

    /// Whether a folder's name could be a person's.
    fn is_personal(&self, folder: &Folder) -> bool {
        !self.is_problem_folder(folder) && !is_common_folder(folder.name)
    }

    fn role(&self, folder: &Folder) -> Role {
        let inner = || folder.inner.values();
        let personal =
            inner().filter(|it| self.is_personal(it) && key(it.name) != key(folder.name));
        let personal = Vec::from_iter(personal);
        let holders = Vec::from_iter(personal.iter().filter(|it| !it.work.is_empty()));
        // Any two projects have a `main`, and only two contestants solve one problem.
        let is_telling =
            |it: &&String| it.starts_with('/') || !(is_common_folder(it) || *it == "program");
        let mut seen = BTreeSet::new();
        let mut work = holders.iter().flat_map(|it| &it.work).filter(is_telling);
        let do_the_same = work.any(|it| !seen.insert(it));
        let has_own_work = !folder.own_work.is_empty()
            || inner().any(|it| self.is_problem_folder(it) && !it.work.is_empty());
        // A number may be a pupil's id and a task's number alike.
        let is_listed =
            |it: &&Folder| self.roster.knows(it.name) && key(it.name).parse::<u8>().is_err();
        let (is_class, holds_listed) = (self.is_class(folder.name), personal.iter().any(is_listed));
        let holds_many = |it: &Folder| {
            !self.is_problem_folder(it) && !it.work.is_empty() && self.role(it).is_container()
        };
        match () {
            _ if is_listed(&folder) && (has_own_work || !holds_listed) => Role::Contestant,
            _ if holds_listed || (is_class && !holders.is_empty()) => Role::Container,
            _ if do_the_same && holders.len() >= 3 => Role::Container,
            _ if has_own_work => Role::Contestant,
            _ if do_the_same || inner().any(holds_many) => Role::LikelyContainer,
            _ if self.roster.knows(folder.name) => Role::Contestant,
            _ if is_class && folder.work.is_empty() => Role::Container,
            _ => Role::Unsure,
        }
    }

    fn descend(
        &self,
        folder: &Folder,
        path: &str,
        classes: &[String],
        wraps_all: bool,
        found: &mut Vec<Found>,
    ) {
        let roles = Vec::from_iter(folder.inner.values().map(|it| self.role(it)));
        let contestants = roles.iter().filter(|it| **it == Role::Contestant).count();
        let containers = roles.iter().filter(|it| it.is_container()).count();
        let is_lone = folder
            .inner
            .values()
            .filter(|it| !it.work.is_empty())
            .count()
            <= 1;
        // A folder that shows nothing by itself is what most of its neighbours are.
        let are_containers = containers > contestants || (is_lone && wraps_all && contestants == 0);
        for ((name, inner), role) in folder.inner.iter().zip(&roles) {
            let path = if path.is_empty() {
                (*name).to_owned()
            } else {
                format!("{path}/{name}")
            };
            let holds_people = inner
                .inner
                .values()
                .any(|it| self.is_personal(it) && !it.work.is_empty());
            let is_container = match role {
                Role::Container => true,
                Role::LikelyContainer => containers >= contestants || !self.is_personal(inner),
                Role::Unsure => are_containers && holds_people,
                Role::Contestant => false,
            };
            if is_container {
                let wraps_all = wraps_all && is_lone;
                let mut classes = classes.to_vec();
                if !is_lone || self.is_class(inner.name) {
                    classes.push(inner.name.to_owned());
                }
                self.descend(inner, &path, &classes, wraps_all, found);
            } else if self.is_personal(inner) || self.roster.knows(inner.name) {
                let classes = classes.to_vec();
                found.push(Found { path, classes });
            }
        }
    }
}

impl<'a> Folder<'a> {
    fn at(&mut self, names: impl Iterator<Item = &'a str>) -> &mut Self {
        names.fold(self, |folder, name| {
            folder.inner.entry(name).or_insert_with(|| Self {
                name: folder_name(name),
                ..Self::default()
            })
        })
    }
}
