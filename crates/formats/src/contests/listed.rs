//! Finds the packages of the problems that a contest lists, and names those that it leaves out.

use std::collections::HashSet;

use super::search::{self, Hit, HitKind, Search, stem_of, visible_entries};
use super::{Description, FoundProblem, Listing, revision_stem};
use crate::error::ReadError;
use crate::package::{Assembly, DirEntry, Package, is_archive_name, split_extension};

/// The folder in which a contest may keep its problems.
const PROBLEMS: &str = "problems";

/// A problem in a contest's list.
pub(super) struct Entry {
    pub id: String,
    pub listing: Listing,
    /// Set where the contest's reader puts the package together itself.
    pub package: Option<Result<Package, ReadError>>,
}

/// A folder or an archive in which a listed problem may be.
struct Candidate {
    entry: DirEntry,
    is_taken: bool,
}

pub(super) fn problems(
    contest: &Hit,
    description: &mut Description,
    search: &mut Search,
) -> Result<Vec<FoundProblem>, ReadError> {
    let mut entries = visible_entries(&contest.files);
    entries.retain(|it| it.name != PROBLEMS);
    entries.splice(
        0..0,
        visible_entries(&contest.files.part(PROBLEMS))
            .into_iter()
            .map(|it| {
                let mut entry = it;
                entry.path = format!("{PROBLEMS}/{}", entry.name);
                entry
            }),
    );
    entries.retain(|it| it.is_dir || is_archive_name(&it.name));
    entries.sort_by_key(|it| !it.is_dir);
    let candidate = |entry| Candidate {
        entry,
        is_taken: false,
    };
    let mut candidates = Vec::from_iter(entries.into_iter().map(candidate));
    let (file, list) = description.list.take().unzip();
    let list = list.unwrap_or_default();
    check_list(file.as_deref().unwrap_or_default(), &list)?;

    let mut hits: Vec<Option<Hit>> = vec![None; list.len()];
    // Ids come first, since one problem's label can be another's id.
    for matches in MATCHES {
        for (entry, hit) in list.iter().zip(&mut hits) {
            if hit.is_some() || entry.package.is_some() {
                continue;
            }
            let is_own = |it: &&mut Candidate| !it.is_taken && matches(entry, stem_of(&it.entry));
            // Names are in natural order, so the last of several revisions is the newest.
            let own = candidates.iter_mut().filter(is_own);
            if let Some(own) =
                own.max_by_key(|it| (it.entry.is_dir, it.entry.path != it.entry.name))
            {
                own.is_taken = true;
                *hit = package_in(
                    contest,
                    &own.entry,
                    entry,
                    search,
                    &mut description.warnings,
                );
            }
        }
    }

    let mut used = std::mem::take(&mut description.known);
    let (mut others, mut remarks) = (Vec::new(), Vec::new());
    for Candidate { entry, is_taken } in &candidates {
        let is_known = used.contains(&entry.path);
        let is_copy = !entry.is_dir
            && list.iter().zip(&hits).any(|(listed, hit)| {
                hit.is_some() && MATCHES.iter().any(|it| it(listed, stem_of(entry)))
            });
        let mut is_accounted_for = *is_taken || is_known;
        if !is_accounted_for && !is_copy {
            let child = search.enter(contest, entry);
            let (found, warnings) = child.map(|it| search.run(&it)).unwrap_or_default();
            is_accounted_for = !found.is_empty();
            others.extend(found);
            remarks.extend(warnings);
        }
        used.extend(is_accounted_for.then(|| entry.path.clone()));
    }
    for (entry, hit) in list.iter().zip(&mut hits) {
        let is_own = |it: &Hit| it.kind != HitKind::Contest && MATCHES[1](entry, &it.name);
        if hit.is_none() && entry.package.is_none() {
            *hit = others.iter().position(is_own).map(|at| others.remove(at));
        }
    }
    let warnings = &mut description.warnings;
    let inner = search.enter(contest, &folder_entry(&contest.files, PROBLEMS));
    let prefix = format!("{PROBLEMS}/");
    let used_inside = used.iter().filter_map(|it| it.strip_prefix(&prefix));
    let used_inside = Vec::from_iter(used_inside.map(str::to_owned));
    warnings.extend(inner.and_then(|it| search::unused_warning(&it, &used_inside)));
    used.push(PROBLEMS.to_owned());
    warnings.extend(search::unused_warning(contest, &used));

    let Some(file) = file else {
        others.retain(|it| it.kind != HitKind::Contest);
        warnings.extend(remarks);
        return Ok(search::problems_of(others, warnings));
    };
    warnings.extend(others.iter().map(|it| {
        format!(
            "The package {} is left out, since {file} does not list it.",
            it.place
        )
    }));
    let found = list.into_iter().zip(hits);
    Ok(Vec::from_iter(
        found.map(|(entry, hit)| entry.into_problem(hit, &file)),
    ))
}

/// The ways in which the name of a folder or an archive can be a problem's, the surest first.
const MATCHES: [fn(&Entry, &str) -> bool; 4] = [
    |entry, name| entry.id == name,
    |entry, name| entry.id.to_lowercase() == name.to_lowercase(),
    |entry, name| entry.id.eq_ignore_ascii_case(revision_stem(name)),
    |entry, name| {
        entry.listing.label.as_ref().is_some_and(|label| {
            let (first, rest) = name
                .split_once(['-', '_', ' '])
                .unwrap_or((name, &entry.id));
            first.eq_ignore_ascii_case(label) && rest.eq_ignore_ascii_case(&entry.id)
        })
    },
];

fn folder_entry(folder: &Package, name: &str) -> DirEntry {
    DirEntry {
        name: name.to_owned(),
        path: name.to_owned(),
        is_dir: folder.is_dir(name),
    }
}

fn check_list(file: &str, list: &[Entry]) -> Result<(), ReadError> {
    let mut seen = HashSet::new();
    for entry in list {
        let label = entry.listing.label.iter().map(|it| ("label", it));
        for (what, value) in [("id", &entry.id)].into_iter().chain(label) {
            if !seen.insert((what, value)) {
                let fault = format!("two problems have the {what} {value:.70}; change one");
                return Err(ReadError::invalid(file, fault));
            }
        }
    }
    Ok(())
}

/// The package in a problem's own folder or archive. A contest package keeps it as an archive in
/// that folder, with the statement beside it.
fn package_in(
    contest: &Hit,
    place: &DirEntry,
    entry: &Entry,
    search: &mut Search,
    warnings: &mut Vec<String>,
) -> Option<Hit> {
    let folder = search.enter(contest, place)?;
    let (mut hits, mut remarks) = search.run(&folder);
    let is_named = |it: &Hit| it.kind == HitKind::Described && MATCHES[1](entry, &it.name);
    let mut hit = match hits.iter().position(is_named) {
        Some(index) => hits.remove(index),
        None if hits.len() == 1 && hits[0].kind != HitKind::Contest => hits.remove(0),
        None => return Some(folder.joined_with(&hits)),
    };
    if hit.place != folder.place {
        let inside = &hit.place[folder.place.len() + 1..];
        let mut used = Vec::from_iter(inside.split('/').next().map(str::to_owned));
        if let Some(pdf) = statement_beside(&folder.files, entry) {
            used.push(pdf.clone());
            add_statement(&mut hit, &folder.files, &pdf);
        }
        remarks = Vec::from_iter(search::unused_warning(&folder, &used));
    }
    warnings.extend(remarks);
    Some(hit)
}

fn statement_beside(folder: &Package, entry: &Entry) -> Option<String> {
    let mut names = folder.list("").into_iter().map(|it| it.name);
    names.find(|name| {
        let (stem, extension) = split_extension(name);
        let is_named =
            ["statement", "problem"].contains(&stem) || MATCHES.iter().any(|it| it(entry, stem));
        is_named && extension.eq_ignore_ascii_case("pdf")
    })
}

/// Gives an ICPC package the PDF, unless it has one.
fn add_statement(hit: &mut Hit, folder: &Package, pdf: &str) {
    let files = hit.files.unwrapped(&hit.name);
    let is_statement = |path: &str| {
        let name = path.trim_start_matches("problem_statement/");
        let name = name.trim_start_matches("statement/");
        name.starts_with("problem.") && name.ends_with(".pdf")
    };
    if files.is_file("problem.yaml") && !files.files("").any(is_statement) {
        let mut joined = Assembly::default();
        joined.add_folder("", &files, "");
        joined.add("problem.pdf", folder, pdf);
        hit.files = joined.finish(files.name(), files.folder_name());
        hit.on_disk = None;
    }
}

impl Entry {
    pub fn new(id: String, listing: Listing) -> Self {
        Self {
            id,
            listing,
            package: None,
        }
    }

    fn into_problem(self, hit: Option<Hit>, file: &str) -> FoundProblem {
        let Self { id, listing, .. } = self;
        if let Some(hit) = hit {
            return hit.into_problem(id, listing);
        }
        let missing = || {
            let fault = format!(
                "it lists {id}, which has no folder or archive here; add its package, and import \
                 the contest's whole folder"
            );
            Err(ReadError::invalid(file, fault))
        };
        FoundProblem {
            source: id.clone(),
            package: self.package.unwrap_or_else(missing),
            path: None,
            id,
            listing,
        }
    }
}
