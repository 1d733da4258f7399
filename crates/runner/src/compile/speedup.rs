//! Speedups, which make a compiler faster and do not change its result.
//!
//! A speedup's files are prepared once for a toolchain and its flags, from Podium's own sample and
//! never from a submission. Compilers see the files read-only.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use podium_problem_core::Scrutiny;
use podium_problem_core::languages::Speedup;
use podium_sandbox::{Command, memory_file};
use regex::bytes::Regex;

use super::compilation::Compilation;
use crate::cache::CacheEntry;
use crate::language::{SourceFile, Tool};
use crate::program::{Build, CompileLimits};
use crate::slot::SlotError;

const PREPARED: &str = "/data/prepared";

pub(super) struct FasterCommand {
    pub command: Command,
    /// The speedup's files that the command reads.
    pub prepared: Option<Arc<CacheEntry>>,
}

/// A compile command that uses the language's speedups, or `None` if no speedup applies.
pub(super) fn faster_command(
    compilation: &Compilation,
) -> Result<Option<FasterCommand>, SlotError> {
    let (mut before, mut options, mut shown) = (Vec::new(), Vec::new(), None);
    for &speedup in &compilation.language.speedups {
        if speedup == Speedup::FastLinker {
            options.extend(
                fast_linker(compilation)
                    .iter()
                    .map(|&option| option.to_owned()),
            );
            continue;
        }
        if speedup == Speedup::PrecompiledHeader && !starts_with_header(compilation) {
            continue;
        }
        let Some(entry) = prepared(compilation, speedup)? else {
            continue;
        };
        match speedup {
            Speedup::PrecompiledHeader => options.push(format!("-I{PREPARED}")),
            Speedup::ClassArchive => {
                options.push(format!("-J-XX:SharedArchiveFile={PREPARED}/classes.jsa"))
            }
            // Go writes to its cache, so give Go a folder of links to the prepared cache.
            _ => before = shell(&format!("cp -rs {PREPARED}/go \"$GOCACHE\" && exec \"$@\"")),
        }
        shown = Some(entry);
    }
    if options.is_empty() && shown.is_none() {
        return Ok(None);
    }
    let mut command = compilation.command(
        &[
            before,
            compilation.command_line(&options, &compilation.sources.units),
        ]
        .concat(),
    )?;
    if let Some(entry) = &shown {
        command.show(&entry.files, PREPARED).hold(entry.clone());
    }
    Ok(Some(FasterCommand {
        command,
        prepared: shown,
    }))
}

/// The start of a command that runs `script`, with the rest of the command as its arguments.
fn shell(script: &str) -> Vec<String> {
    ["sh", "-c", script, "sh"].map(str::to_owned).into()
}

fn fast_linker(compilation: &Compilation) -> &'static [&'static str] {
    const LINKERS: [(&str, &[&str]); 3] = [
        (
            "/usr/bin/ld.mold",
            &["-fuse-ld=mold", "-Wl,--no-fork,--no-threads"],
        ),
        ("/usr/bin/ld.lld", &["-fuse-ld=lld"]),
        ("/usr/bin/ld.gold", &["-fuse-ld=gold"]),
    ];
    let mut command_line = compilation
        .toolchain
        .compile
        .iter()
        .chain(&compilation.build.arguments);
    if command_line.any(|word| word.starts_with("-fuse-ld")) {
        return &[];
    }
    let installed = LINKERS
        .iter()
        .find(|(path, _)| !Tool::candidates(path).is_empty());
    installed.map_or(&[], |(_, options)| options)
}

/// Whether the precompiled header is safe to use. If only comments come before the `#include`, the
/// header has the same meaning as when it was precompiled.
fn starts_with_header(compilation: &Compilation) -> bool {
    static START: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r#"(?-u)\A(\s|//([^\n]*[^\\\s])?[ \t\r]*\n|/\*([^*\\]|\*+[^*/\\])*\*+/)*#[ \t]*include[ \t]*[<"]bits/stdc\+\+\.h[>"]"#).ok()
    });
    let starts = |file: &SourceFile| {
        START
            .as_ref()
            .is_some_and(|start| start.is_match(&file.content))
    };
    let files = &compilation.sources.files;
    let mut units = files.iter().filter(|file| {
        compilation
            .language
            .extensions
            .iter()
            .any(|it| it == file.extension())
    });
    // A submitted file could replace a standard header that `stdc++.h` includes.
    let could_shadow =
        |file: &SourceFile| file.name.starts_with("bits/") || file.extension().is_empty();
    let mentions = |file: &SourceFile| memchr::memmem::find(&file.content, b"stdc++.h").is_some();
    compilation
        .build
        .arguments
        .iter()
        .all(|argument| argument.starts_with("-D"))
        && !files.iter().any(could_shadow)
        && files.iter().all(|file| starts(file) || !mentions(file))
        && units.any(starts)
}

/// Finds or prepares a speedup's files. `None` if preparing fails, or while another slot is
/// preparing them.
fn prepared(
    compilation: &Compilation,
    speedup: Speedup,
) -> Result<Option<Arc<CacheEntry>>, SlotError> {
    let caches = compilation.slot.runner().caches();
    let name = (speedup, compilation.language.id.clone());
    let cached = caches.speedups.lock().get(&name).cloned();
    if let Some(cached) = cached
        && cached
            .as_ref()
            .is_none_or(|it| it.is_intact(Scrutiny::Routine))
    {
        return Ok(cached);
    }
    let mut sample = Build::sample(&compilation.language);
    sample.limits = CompileLimits::jury();
    let Ok(sample) = Compilation::new(compilation.slot, &sample)? else {
        return Ok(None);
    };
    let key = blake3::hash(format!("{speedup:?} {}", sample.key()).as_bytes()).to_string();
    let mut entry = caches.disk.get(&key);
    if entry.is_none() {
        let Some(_claim) = caches.disk.try_claim(&key)? else {
            return Ok(None);
        };
        entry = match caches
            .disk
            .get(&key)
            .map_or_else(|| prepare(&sample, speedup, &key), |it| Ok(Some(it)))
        {
            Err(SlotError::Cancelled) => return Err(SlotError::Cancelled),
            Err(error) => {
                tracing::warn!(%error, ?speedup, "compiling goes on without a speedup");
                // A cache that was cleared meanwhile is no reason never to try again.
                if matches!(&error, SlotError::Io { cause, .. } if cause.kind() == ErrorKind::NotFound)
                {
                    return Ok(None);
                }
                None
            }
            Ok(entry) => entry,
        };
    }
    let entry = entry.map(Arc::new);
    caches.speedups.lock().insert(name, entry.clone());
    Ok(entry)
}

fn prepare(
    sample: &Compilation,
    speedup: Speedup,
    key: &str,
) -> Result<Option<CacheEntry>, SlotError> {
    let units = &sample.sources.units;
    let command_line = match speedup {
        Speedup::PrecompiledHeader => {
            let header = ["-c", "-x", "c++-header", "all.h"].map(str::to_owned);
            let rename = shell("\"$@\" && mkdir out/bits && mv program 'out/bits/stdc++.h.gch'");
            [rename, sample.command_line(&[], &header)].concat()
        }
        Speedup::ClassArchive => sample.command_line(
            &["-J-XX:ArchiveClassesAtExit=out/classes.jsa".to_owned()],
            units,
        ),
        _ => [
            shell("GOCACHE=$PWD/out/go \"$@\" && rm -f out/go/trim.txt"),
            sample.command_line(&[], units),
        ]
        .concat(),
    };
    let mut command = sample.command(&command_line)?;
    command
        .folder("out")
        .place("all.h", memory_file(b"#include <bits/stdc++.h>\n")?);
    let report = sample.slot.run(command)?;
    let outputs: Vec<PathBuf> = report
        .folder
        .list()?
        .iter()
        .filter_map(|name| Some(name.strip_prefix("out").ok()?.to_owned()))
        .collect();
    if !report.ending.is_success() || outputs.is_empty() {
        let log = String::from_utf8_lossy(&report.stderr);
        tracing::info!(?speedup, ending = %report.ending, %log, "this toolchain does not take a speedup");
        return Ok(None);
    }
    let cache = &sample.slot.runner().caches().disk;
    let pending = cache.begin_entry()?;
    for name in &outputs {
        report
            .folder
            .copy_file(&Path::new("out").join(name), &pending.files().join(name))?;
    }
    Ok(Some(cache.store(
        key,
        pending,
        outputs.len(),
        String::new(),
        String::new(),
    )?))
}
