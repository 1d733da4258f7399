//! A LemonLime contest: a `.cdf` file beside `data/`. Each task becomes a package of its own.

use std::collections::{BTreeSet, HashSet};

use serde_json::json;

use super::listed::Entry;
use super::people::text;
use super::settings::name;
use super::{Description, Entrant, Listing, RosterSource, StatedRules, StatedSettings};
use crate::error::ReadError;
use crate::message::list_names;
use crate::package::{Assembly, Package, folder_of};
use crate::readers::lemon::{DATA, named_files, read_manifest};
use crate::settings::SettingsFile;

pub(super) fn read(folder: &Package, manifest: &str) -> Result<Description, ReadError> {
    let value = read_manifest(folder, manifest)?;
    let file = SettingsFile::new(manifest, value.clone())?;
    let tasks = file.get("tasks").items();
    let named = tasks.iter().map(|task| named_files(folder, task));
    let named: Vec<BTreeSet<String>> = named.collect::<Result<_, _>>()?;
    let folders = |paths: &BTreeSet<String>| -> BTreeSet<String> {
        paths.iter().map(|it| folder_of(it).to_owned()).collect()
    };
    let folders = Vec::from_iter(named.iter().map(folders));
    let (mut entries, mut ids, mut taken) = (Vec::new(), HashSet::new(), HashSet::new());
    for (index, task) in tasks.iter().enumerate() {
        let stem = name(&task.get("sourceFileName"))?.or(name(&task.get("problemTitle"))?);
        let stem = stem.unwrap_or_else(|| "task".to_owned());
        let id = match ids.insert(stem.clone()) {
            true => stem,
            false => format!("{stem}-{}", index + 1),
        };
        // The task also gets the other files of the folders that it has to itself.
        let is_own = |dir: &&String| {
            *dir != DATA && folders.iter().filter(|it| it.contains(*dir)).count() == 1
        };
        let beside = folders[index]
            .iter()
            .filter(is_own)
            .flat_map(|dir| folder.list(dir));
        let mut files = Assembly::default();
        for path in beside.map(|it| it.path).chain(named[index].iter().cloned()) {
            files.add(&path, folder, &path);
            taken.insert(path);
        }
        let alone = json!({"tasks": [value["tasks"][index]]});
        files.add_bytes(manifest, alone.to_string().as_bytes())?;
        entries.push(Entry {
            package: Some(Ok(files.finish(&id, &id))),
            ..Entry::new(id, Listing::default())
        });
    }
    if entries.is_empty() {
        return Err(ReadError::invalid(
            manifest,
            "it has no tasks; add them in LemonLime",
        ));
    }
    let mut teams = Vec::new();
    for contestant in file.get("contestants").items() {
        let name = text(&contestant.get("contestantName"))?;
        teams.push(Entrant {
            name,
            ..Entrant::default()
        });
    }
    let unused = folder.files(DATA).filter(|path| !taken.contains(*path));
    let unused = unused.map(|path| Vec::from_iter(path.split('/').take(2)).join("/"));
    let unused = Vec::from_iter(BTreeSet::from_iter(unused));
    let mut warnings = Vec::from_iter((!unused.is_empty()).then(|| {
        format!(
            "No task of {manifest} uses the files in {}.",
            list_names(&unused)
        )
    }));
    if folder.is_dir("source") {
        warnings.push("The contestants' programs in source are not imported.".to_owned());
    }
    Ok(Description {
        format: "LemonLime contest",
        settings: StatedSettings {
            name: name(&file.get("contestTitle"))?,
            rules: Some(StatedRules::Ioi),
            ..StatedSettings::default()
        },
        roster: RosterSource::of(manifest, teams),
        list: Some((manifest.to_owned(), entries)),
        known: Vec::from([manifest, DATA, "source"].map(str::to_owned)),
        warnings,
    })
}
