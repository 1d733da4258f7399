//! Shortcuts that make a compiler faster and leave its answer the same.
//!
//! Each rests on something prepared once for a toolchain and its flags, from Podium's own sample
//! and never from a submission. Compilers see it read-only.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use podium_sandbox::{Command, memory_file};
use regex::bytes::Regex;

use super::cache::Entry;
use super::job::Job;
use super::{CompileLimits, SourceFile};
use crate::SlotError;
use crate::language::{Speedup, Tool};

const PREPARED: &str = "/data/prepared";

/// By speedup and language. `None` is a failure, not to be repeated.
type Known = HashMap<(Speedup, String), Option<Arc<Entry>>>;

/// What this process has prepared or found.
#[derive(Debug, Default)]
pub(crate) struct Preparations(Mutex<Known>);

impl Preparations {
    fn known(&self) -> MutexGuard<'_, Known> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A faster command for the job, if there is one.
pub(super) fn shortcut(job: &Job) -> Result<Option<Command>, SlotError> {
    let (mut before, mut options, mut shown) = (Vec::new(), Vec::new(), None);
    for &speedup in &job.language.speedups {
        if speedup == Speedup::FastLinker {
            options.extend(fast_linker(job).iter().map(|&option| option.to_owned()));
            continue;
        }
        if speedup == Speedup::PrecompiledHeader && !starts_with_header(job) {
            continue;
        }
        let Some(entry) = prepared(job, speedup)? else {
            continue;
        };
        match speedup {
            Speedup::PrecompiledHeader => options.push(format!("-I{PREPARED}")),
            Speedup::ClassArchive => {
                options.push(format!("-J-XX:SharedArchiveFile={PREPARED}/classes.jsa"))
            }
            // Go writes to its cache, so it gets a folder of links to the prepared one.
            _ => before = shell(&format!("cp -rs {PREPARED}/go \"$GOCACHE\" && exec \"$@\"")),
        }
        shown = Some(entry);
    }
    if options.is_empty() && shown.is_none() {
        return Ok(None);
    }
    let mut command = job.command(&[before, job.words(&options, &job.sources.units)].concat())?;
    if let Some(entry) = shown {
        command.show(&entry.files, PREPARED).hold(entry);
    }
    Ok(Some(command))
}

/// The start of a command that runs `script`, with the rest of the command as its arguments.
fn shell(script: &str) -> Vec<String> {
    ["sh", "-c", script, "sh"].map(str::to_owned).into()
}

fn fast_linker(job: &Job) -> &'static [&'static str] {
    const LINKERS: [(&str, &[&str]); 3] = [
        (
            "/usr/bin/ld.mold",
            &["-fuse-ld=mold", "-Wl,--no-fork,--no-threads"],
        ),
        ("/usr/bin/ld.lld", &["-fuse-ld=lld"]),
        ("/usr/bin/ld.gold", &["-fuse-ld=gold"]),
    ];
    let mut words = job.toolchain.compile.iter().chain(&job.build.arguments);
    if words.any(|word| word.starts_with("-fuse-ld")) {
        return &[];
    }
    let installed = LINKERS
        .iter()
        .find(|(path, _)| !Tool::candidates(path).is_empty());
    installed.map_or(&[], |(_, options)| options)
}

/// With only comments before it, the header means just what it meant when it was precompiled.
fn starts_with_header(job: &Job) -> bool {
    static START: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r#"(?-u)\A(\s|//([^\n]*[^\\\s])?[ \t\r]*\n|/\*([^*\\]|\*+[^*/\\])*\*+/)*#[ \t]*include[ \t]*[<"]bits/stdc\+\+\.h[>"]"#).ok()
    });
    let starts = |file: &SourceFile| {
        START
            .as_ref()
            .is_some_and(|start| start.is_match(&file.content))
    };
    let files = &job.sources.files;
    let mut units = files.iter().filter(|file| {
        job.language
            .extensions
            .iter()
            .any(|it| it == file.extension())
    });
    // A file of the program's own could stand in for one that the header includes.
    let could_shadow =
        |file: &SourceFile| file.name.starts_with("bits/") || file.extension().is_empty();
    let mentions = |file: &SourceFile| memchr::memmem::find(&file.content, b"stdc++.h").is_some();
    job.build
        .arguments
        .iter()
        .all(|argument| argument.starts_with("-D"))
        && !files.iter().any(could_shadow)
        && files.iter().all(|file| starts(file) || !mentions(file))
        && units.any(starts)
}

/// Finds or makes what a speedup needs. While another slot is making it, there is none.
fn prepared(job: &Job, speedup: Speedup) -> Result<Option<Arc<Entry>>, SlotError> {
    let runner = job.slot.runner();
    let name = (speedup, job.language.id.clone());
    if let Some(known) = runner.preparations().known().get(&name)
        && known.as_ref().is_none_or(|entry| entry.is_in_place())
    {
        return Ok(known.clone());
    }
    let mut sample = super::sample(&job.language);
    sample.limits = CompileLimits::jury();
    let Ok(sample) = Job::new(job.slot, &sample)? else {
        return Ok(None);
    };
    let key = blake3::hash(format!("{speedup:?} {}", sample.key()).as_bytes()).to_string();
    let mut entry = runner.cache().get(&key);
    if entry.is_none() {
        let Some(_claim) = runner.cache().try_claim(&key)? else {
            return Ok(None);
        };
        entry = match runner
            .cache()
            .get(&key)
            .map_or_else(|| prepare(&sample, speedup, &key), |it| Ok(Some(it)))
        {
            Err(SlotError::Cancelled) => return Err(SlotError::Cancelled),
            Err(error) => {
                tracing::warn!(%error, ?speedup, "compiling goes on without a speedup");
                None
            }
            Ok(entry) => entry,
        };
    }
    let entry = entry.map(Arc::new);
    runner.preparations().known().insert(name, entry.clone());
    Ok(entry)
}

fn prepare(sample: &Job, speedup: Speedup, key: &str) -> Result<Option<Entry>, SlotError> {
    let units = &sample.sources.units;
    let words = match speedup {
        Speedup::PrecompiledHeader => {
            let header = ["-c", "-x", "c++-header", "all.h"].map(str::to_owned);
            let rename = shell("\"$@\" && mkdir out/bits && mv program 'out/bits/stdc++.h.gch'");
            [rename, sample.words(&[], &header)].concat()
        }
        Speedup::ClassArchive => sample.words(
            &["-J-XX:ArchiveClassesAtExit=out/classes.jsa".to_owned()],
            units,
        ),
        _ => [
            shell("GOCACHE=$PWD/out/go \"$@\" && rm -f out/go/trim.txt"),
            sample.words(&[], units),
        ]
        .concat(),
    };
    let mut command = sample.command(&words)?;
    command
        .folder("out")
        .place("all.h", memory_file(b"#include <bits/stdc++.h>\n")?);
    let report = sample.slot.run(command)?;
    let made: Vec<PathBuf> = (report.folder.list()?.iter())
        .filter_map(|name| Some(name.strip_prefix("out").ok()?.to_owned()))
        .collect();
    if !report.ending.is_success() || made.is_empty() {
        let log = String::from_utf8_lossy(&report.stderr);
        tracing::info!(?speedup, ending = %report.ending, %log, "this toolchain does not take a speedup");
        return Ok(None);
    }
    let cache = sample.slot.runner().cache();
    let draft = cache.draft()?;
    for name in made {
        report
            .folder
            .copy_file(&Path::new("out").join(&name), &draft.files().join(name))?;
    }
    cache
        .store(key, draft, String::new(), String::new())
        .map(Some)
}
