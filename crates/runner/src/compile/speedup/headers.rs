//! Chooses the precompiled header for a build, and decides when to make a new one.
//!
//! A source only gets headers that it includes itself, so what compiles here compiles plainly too.

use std::cell::OnceCell;
use std::path::Path;
use std::sync::Arc;

use bytesize::ByteSize;
use podium_problem_core::languages::Speedup;

use super::ledger::{Ledger, Progress};
use super::preamble::recipe_for;
use super::prepared::{Lookup, PREPARED, Preparation, sample_build};
use super::recipe::{Recipe, WHOLE_LIBRARY};
use super::vocabulary::{NameUse, Vocabulary};
use crate::cache::{CacheEntry, free_bytes};
use crate::compile::compilation::Compilation;
use crate::language::SourceFile;
use crate::slot::{Slot, SlotError};

/// These are precompiled as soon as a source includes them. Others must prove common first.
const BASIC_HEADERS: [&str; 2] = [WHOLE_LIBRARY, "iostream"];
/// With less room than this on the cache's disk, only the basic headers are precompiled.
const ROOM_TO_LEARN: ByteSize = ByteSize::gib(4);

/// How a build starts.
pub(in crate::compile) struct HeaderUse {
    wanted: Recipe,
    /// Several sources seldom start alike, so each takes the header only where it includes it.
    has_several_units: bool,
}

impl HeaderUse {
    /// `None` if no precompiled header is safe to use.
    pub(super) fn of(compilation: &Compilation) -> Result<Option<Self>, SlotError> {
        let (files, units) = (&compilation.sources.files, &compilation.sources.units);
        let is_unit = |file: &&SourceFile| units.iter().any(|it| it[2..] == file.name);
        let Some(given) = given_macros(compilation) else {
            return Ok(None);
        };
        if files.iter().any(|it| !is_unit(&it) && could_shadow(it)) {
            return Ok(None);
        }
        // Most sources have no macro before their headers, and so need no vocabulary.
        let vocabulary = OnceCell::new();
        let use_of = |name: &str| match vocabulary.get_or_init(|| Vocabulary::of(compilation)) {
            Ok(vocabulary) => vocabulary.use_of(name),
            Err(_) => NameUse::Set,
        };
        let recipe = |file: &SourceFile| recipe_for(&file.content, &given, &use_of);
        let has_several_units = units.len() > 1;
        let wanted = if has_several_units {
            let whole = Recipe::of_header(WHOLE_LIBRARY);
            let mentions = |file: &&SourceFile| {
                memchr::memmem::find(&file.content, WHOLE_LIBRARY.as_bytes()).is_some()
            };
            let mut users = files.iter().filter(mentions).peekable();
            let is_safe = users.peek().is_some()
                && users.all(|file| recipe(file).is_some_and(|it| whole.serves(&it)));
            is_safe.then_some(whole)
        } else {
            files.iter().find(is_unit).and_then(recipe)
        };
        if let Some(Err(SlotError::Cancelled)) = vocabulary.into_inner() {
            return Err(SlotError::Cancelled);
        }
        Ok(wanted.map(|wanted| Self {
            wanted,
            has_several_units,
        }))
    }

    /// The options that make the compiler read the header. Only its precompiled form is there, so
    /// `-include` fails at once where GCC finds that a macro of the command line changes it.
    pub(super) fn options(&self) -> Vec<String> {
        match self.has_several_units {
            true => vec![format!("-I{PREPARED}")],
            false => vec!["-include".to_owned(), format!("{PREPARED}/{WHOLE_LIBRARY}")],
        }
    }

    /// The best header there is. A machine that is never idle makes the exact one here, once it has
    /// been wanted often enough to repay the wait.
    pub(super) fn precompiled(
        &self,
        compilation: &Compilation,
    ) -> Result<Option<Arc<CacheEntry>>, SlotError> {
        let mut basics = BASIC_HEADERS.map(Recipe::of_header).into_iter();
        let basic = basics.find(|it| it.serves(&self.wanted));
        if basic.as_ref() != Some(&self.wanted) {
            let ledger = read_ledger(compilation);
            let best = ledger.best_for(&self.wanted);
            let patience = if best.is_some() || basic.is_some() {
                2
            } else {
                1
            };
            let is_due = |(recipe, uses)| recipe == &self.wanted && uses >= patience;
            if ledger.wanted().any(is_due)
                && has_room(compilation)
                && let Lookup::Found(entry) = make(compilation, &self.wanted)?
            {
                return Ok(Some(entry));
            }
            let is_whole = |it: &Recipe| it.headers.contains(WHOLE_LIBRARY);
            if let Some(best) = best.filter(|it| is_whole(it) || !is_whole(&self.wanted)) {
                match Preparation::Header(best).find(compilation)? {
                    Some(entry) => return Ok(Some(entry)),
                    None => edit_ledger(compilation, |it| it.set(best, Progress::Wanted)),
                }
            }
        }
        match basic {
            Some(basic) => Preparation::Header(&basic).find_or_make(compilation),
            None => Ok(None),
        }
    }

    /// Call this only for sources that compiled, so that no header is made from lines that do not.
    pub fn count(self, compilation: &Compilation) {
        if BASIC_HEADERS.map(Recipe::of_header).contains(&self.wanted) {
            return;
        }
        if let Some(outranked) = edit_ledger(compilation, |it| it.count(&self.wanted)) {
            Preparation::Header(&outranked).release(compilation);
        }
        let (runner, id) = (compilation.slot.runner(), compilation.language.id.clone());
        if runner.idle_time().is_allowed() && read_ledger(compilation).wanted().next().is_some() {
            let slot = Slot::for_idle_work(runner);
            std::thread::spawn(move || {
                let step = || {
                    let made = make_commonest(&slot, &id);
                    matches!(made, Ok(true) | Err(SlotError::Cancelled))
                };
                slot.runner().idle_time().work(&id, slot.canceller(), step);
            });
        }
    }
}

pub(in crate::compile) fn prepare_basic_headers(sample: &Compilation) -> Result<(), SlotError> {
    if (sample.language.speedups).contains(&Speedup::PrecompiledHeader) {
        for header in BASIC_HEADERS {
            Preparation::Header(&Recipe::of_header(header)).find_or_make(sample)?;
        }
    }
    Ok(())
}

/// Makes the header that is missed most in this language. Returns whether there was one to make.
fn make_commonest(slot: &Slot, language_id: &str) -> Result<bool, SlotError> {
    let build = sample_build(slot.runner().known_language(language_id)?.definition());
    let Ok(sample) = Compilation::new(slot, &build)? else {
        return Ok(false);
    };
    let ledger = read_ledger(&sample);
    match ledger.wanted().next().filter(|_| has_room(&sample)) {
        Some((recipe, _)) => Ok(!matches!(make(&sample, recipe)?, Lookup::Later)),
        None => Ok(false),
    }
}

fn make(compilation: &Compilation, recipe: &Recipe) -> Result<Lookup, SlotError> {
    let lookup = Preparation::Header(recipe).look_up(compilation, true)?;
    let progress = match &lookup {
        Lookup::Found(entry) => Progress::Made {
            bytes: entry.manifest.bytes,
        },
        Lookup::Failed => Progress::Failed,
        Lookup::Later => return Ok(lookup),
    };
    edit_ledger(compilation, |it| it.set(recipe, progress));
    Ok(lookup)
}

fn has_room(compilation: &Compilation) -> bool {
    let cache = &compilation.slot.runner().caches().disk;
    free_bytes(cache.folder()).is_some_and(|free| free >= ROOM_TO_LEARN.0)
}

fn ledger_key(compilation: &Compilation) -> String {
    let toolchain = &compilation.toolchain;
    format!("header ledger {} {:?}", toolchain.stamp, toolchain.compile)
}

fn read_ledger(compilation: &Compilation) -> Ledger {
    let cache = &compilation.slot.runner().caches().disk;
    (cache.read_note(&ledger_key(compilation))).unwrap_or_default()
}

fn edit_ledger<T>(compilation: &Compilation, edit: impl FnOnce(&mut Ledger) -> T) -> T {
    let cache = &compilation.slot.runner().caches().disk;
    let mut ledger = read_ledger(compilation);
    let result = edit(&mut ledger);
    cache.write_note(&ledger_key(compilation), &ledger);
    result
}

/// The names of the macros that the command line defines. `None` if it could change the headers in
/// another way.
fn given_macros<'a>(compilation: &'a Compilation) -> Option<Vec<&'a str>> {
    const HIDDEN_INPUT: [&str; 6] = ["-include", "-imacros", "-U", "-Wp", "-Xpreprocessor", "@"];
    let (fixed, added) = (
        &compilation.toolchain.compile,
        &compilation.sources.arguments,
    );
    let is_hidden =
        |word: &String| word == "-D" || HIDDEN_INPUT.iter().any(|it| word.starts_with(it));
    if fixed.iter().chain(added).any(is_hidden) || !added.iter().all(|it| it.starts_with("-D")) {
        return None;
    }
    let defines = fixed
        .iter()
        .chain(added)
        .filter_map(|it| it.strip_prefix("-D"));
    Some(
        defines
            .filter_map(|it| it.split(['=', '(']).next())
            .collect(),
    )
}

/// Whether the compiler could take this submitted file for one of the system's headers.
fn could_shadow(file: &SourceFile) -> bool {
    let name = file.name.as_str();
    // The compiler keeps `float.h`, and those that start with `std`, in a folder of its own.
    let is_compilers = name == "float.h" || name == "syslimits.h" || name.starts_with("std");
    is_compilers
        || name.contains('/')
        || file.extension().is_empty()
        || Path::new("/usr/include").join(name).exists()
}
