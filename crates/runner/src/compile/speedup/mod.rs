//! Speedups, which make a compiler faster and do not change its result.
//!
//! `prepared` makes their files, which compilers see read-only. For C++, `preamble` reads how a
//! source starts, `ledger` counts the ways in which sources start, and `headers` chooses among them.

mod headers;
mod ledger;
mod preamble;
mod prepared;
mod recipe;
mod vocabulary;

use std::sync::Arc;

use podium_problem_core::languages::Speedup;
use podium_sandbox::Command;

use super::compilation::Compilation;
use crate::cache::CacheEntry;
use crate::language::Tool;
use crate::slot::SlotError;
pub(super) use headers::{HeaderUse, prepare_basic_headers};
use prepared::{PREPARED, Preparation, shell};

#[derive(Default)]
pub(super) struct FasterCommand {
    /// `None` if no speedup applies.
    pub command: Option<Command>,
    /// The speedup's files that the command reads.
    pub prepared: Option<Arc<CacheEntry>>,
    /// To be counted if the sources compile.
    pub header_use: Option<HeaderUse>,
}

/// A compile command that uses the language's speedups.
pub(super) fn faster_command(compilation: &Compilation) -> Result<FasterCommand, SlotError> {
    let mut faster = FasterCommand::default();
    let (mut before, mut options) = (Vec::new(), Vec::new());
    for &speedup in &compilation.language.speedups {
        match speedup {
            Speedup::FastLinker => {
                options.extend(fast_linker(compilation).iter().map(|&it| it.to_owned()));
            }
            Speedup::PrecompiledHeader => {
                faster.header_use = HeaderUse::of(compilation)?;
                if let Some(header_use) = &faster.header_use
                    && let Some(entry) = header_use.precompiled(compilation)?
                {
                    options.extend(header_use.options());
                    faster.prepared = Some(entry);
                }
            }
            Speedup::ClassArchive => {
                if let Some(entry) = Preparation::ClassArchive.find_or_make(compilation)? {
                    options.push(format!("-J-XX:SharedArchiveFile={PREPARED}/classes.jsa"));
                    before = prepared::through_launcher(compilation, PREPARED);
                    faster.prepared = Some(entry);
                }
            }
            Speedup::GoCache => {
                if let Some(entry) = Preparation::GoCache.find_or_make(compilation)? {
                    // Go writes to its cache, so give Go a folder of links to the prepared cache.
                    before = shell(&format!("cp -rs {PREPARED}/go \"$GOCACHE\" && exec \"$@\""));
                    faster.prepared = Some(entry);
                }
            }
        }
    }
    if options.is_empty() && faster.prepared.is_none() {
        return Ok(faster);
    }
    before.extend(compilation.command_line(&options, &compilation.sources.units));
    let command = faster.command.insert(compilation.command(&before)?);
    if let Some(entry) = &faster.prepared {
        command.show(&entry.files, PREPARED).hold(entry.clone());
    }
    Ok(faster)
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
