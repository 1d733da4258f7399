//! The names that the standard headers use. A source's macro with another name cannot change them.

use std::collections::BTreeSet;

use bytesize::ByteSize;
use podium_sandbox::memory_file;
use serde::{Deserialize, Serialize};

use super::prepared::{sample_build, shell};
use super::recipe::ORDER_FREE_HEADERS;
use crate::compile::compilation::Compilation;
use crate::slot::SlotError;

/// What the standard headers do with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameUse {
    Unused,
    /// They contain it, or test whether it is a macro.
    Read,
    /// They, or the compiler, define or undefine it.
    Set,
}

/// Each list has a space on both sides of every name. Both are empty if the names are not known.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Vocabulary {
    read: String,
    set: String,
}

impl Vocabulary {
    /// Asks the preprocessor, once for each toolchain and its flags.
    pub fn of(compilation: &Compilation) -> Result<Self, SlotError> {
        let build = sample_build(&compilation.language);
        let Ok(sample) = Compilation::new(compilation.slot, &build)? else {
            return Ok(Self::default());
        };
        let cache = &sample.slot.runner().caches().disk;
        let key = format!("vocabulary {} {ORDER_FREE_HEADERS}", sample.key());
        if let Some(known) = cache.read_note(&key) {
            return Ok(known);
        }
        let vocabulary = Self::ask(&sample)?;
        cache.write_note(&key, &vocabulary);
        Ok(vocabulary)
    }

    fn ask(sample: &Compilation) -> Result<Self, SlotError> {
        let include = |name| format!("#if __has_include(<{name}>)\n#include <{name}>\n#endif\n");
        let all: String = ORDER_FREE_HEADERS.split(' ').map(include).collect();
        // `-dD` keeps each `#define` and `#undef`, and `-dU` reports each macro that is tested.
        let twice = shell("\"$@\" -dD && mv program defined && \"$@\" -dU && mv program tested");
        let files = ["-E", "-x", "c++", "all.h"].map(str::to_owned);
        let mut command = sample.command(&[twice, sample.command_line(&[], &files)].concat())?;
        command.place("all.h", memory_file(all.as_bytes())?);
        let report = sample.slot.run(command)?;
        let read = |name| report.folder.read(name, ByteSize::mib(64));
        Ok(match (read("defined")?, read("tested")?) {
            (Some(defined), Some(tested)) if report.ending.is_success() => Self::from_output(
                &String::from_utf8_lossy(&defined),
                &String::from_utf8_lossy(&tested),
            ),
            _ => Self::default(),
        })
    }

    pub fn from_output(defined: &str, tested: &str) -> Self {
        let (mut read, mut set) = (BTreeSet::new(), BTreeSet::new());
        for line in defined.lines() {
            let target = (line.strip_prefix("#define ")).or_else(|| line.strip_prefix("#undef "));
            set.extend(target.and_then(|it| names_in(it).next()));
        }
        let is_line_marker = |line: &&str| line.starts_with("# ");
        let lines = defined.lines().chain(tested.lines());
        read.extend(lines.filter(|it| !is_line_marker(it)).flat_map(names_in));
        let list = |names: BTreeSet<&str>| format!(" {} ", Vec::from_iter(names).join(" "));
        Self {
            read: list(read),
            set: list(set),
        }
    }

    pub fn use_of(&self, name: &str) -> NameUse {
        let spaced = format!(" {name} ");
        if self.set.is_empty() || self.set.contains(&spaced) || name.starts_with("__") {
            NameUse::Set
        } else if self.read.contains(&spaced) || name.starts_with("_GLIBCXX") {
            NameUse::Read
        } else {
            NameUse::Unused
        }
    }
}

/// The identifiers and numbers in `text`.
pub(super) fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|it: char| !it.is_alphanumeric() && it != '_' && it != '$');
    words.filter(|word| !word.is_empty())
}
