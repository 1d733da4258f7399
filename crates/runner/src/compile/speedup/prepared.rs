//! Finds or makes the files of a speedup, once for each toolchain and its flags.
//!
//! They are made from Podium's own sample, or from a recipe, and never from a submission's code.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use podium_problem_core::Scrutiny;
use podium_problem_core::languages::{LanguageDefinition, Platform};
use podium_sandbox::memory_file;

use super::recipe::{Recipe, WHOLE_LIBRARY};
use crate::cache::CacheEntry;
use crate::compile::compilation::Compilation;
use crate::program::{Build, CompileLimits};
use crate::slot::SlotError;

/// Where a compiler sees the files.
pub(super) const PREPARED: &str = "/data/prepared";
const LAUNCHER: &str = include_str!("kotlin-java.sh");

#[derive(Clone, Copy, Debug)]
pub(super) enum Preparation<'a> {
    Header(&'a Recipe),
    ClassArchive,
    GoCache,
}

pub(super) enum Lookup {
    Found(Arc<CacheEntry>),
    /// The toolchain does not take the speedup.
    Failed,
    /// The files are not there now. Another slot may be making them.
    Later,
}

impl Lookup {
    fn found(self) -> Option<Arc<CacheEntry>> {
        match self {
            Self::Found(entry) => Some(entry),
            Self::Failed | Self::Later => None,
        }
    }
}

impl Preparation<'_> {
    pub fn find(self, compilation: &Compilation) -> Result<Option<Arc<CacheEntry>>, SlotError> {
        Ok(self.look_up(compilation, false)?.found())
    }

    pub fn find_or_make(
        self,
        compilation: &Compilation,
    ) -> Result<Option<Arc<CacheEntry>>, SlotError> {
        Ok(self.look_up(compilation, true)?.found())
    }

    /// Lets the cache drop the files.
    pub fn release(self, compilation: &Compilation) {
        let build = sample_build(&compilation.language);
        if let Ok(Ok(sample)) = Compilation::new(compilation.slot, &build) {
            let caches = compilation.slot.runner().caches();
            caches.speedups.lock().remove(&self.key(&sample));
        }
    }

    pub fn look_up(self, compilation: &Compilation, may_make: bool) -> Result<Lookup, SlotError> {
        let build = sample_build(&compilation.language);
        let Ok(sample) = Compilation::new(compilation.slot, &build)? else {
            return Ok(Lookup::Failed);
        };
        let (caches, key) = (compilation.slot.runner().caches(), self.key(&sample));
        let known = caches.speedups.lock().get(&key).cloned();
        match known {
            Some(None) => return Ok(Lookup::Failed),
            Some(Some(entry)) if entry.is_intact(Scrutiny::Routine) => {
                return Ok(Lookup::Found(entry));
            }
            _ => {}
        }
        let mut entry = caches.disk.get(&key);
        if entry.is_none() {
            let Some(_claim) = caches.disk.try_claim(&key)?.filter(|_| may_make) else {
                return Ok(Lookup::Later);
            };
            // Another slot may have stored the entry between the lookup and the claim.
            let stored = caches.disk.get(&key);
            entry = match stored.map_or_else(|| self.make(&sample, &key), |it| Ok(Some(it))) {
                Ok(entry) => entry,
                Err(SlotError::Cancelled) => return Err(SlotError::Cancelled),
                // A cache that was cleared meanwhile is no reason never to try again.
                Err(SlotError::Io { cause, .. }) if cause.kind() == ErrorKind::NotFound => {
                    return Ok(Lookup::Later);
                }
                Err(error) => {
                    tracing::warn!(%error, speedup = ?self, "compiling goes on without a speedup");
                    None
                }
            };
        }
        let entry = entry.map(Arc::new);
        caches.speedups.lock().insert(key, entry.clone());
        Ok(entry.map_or(Lookup::Failed, Lookup::Found))
    }

    fn key(self, sample: &Compilation) -> String {
        let text = format!("{:?} {}", self.steps(sample), sample.key());
        blake3::hash(text.as_bytes()).to_string()
    }

    /// The command line that leaves the files in `out`, and the text of its file `input`.
    fn steps(self, sample: &Compilation) -> (Vec<String>, String) {
        let units = &sample.sources.units;
        match self {
            Self::Header(recipe) => {
                let header = ["-c", "-x", "c++-header", "input"].map(str::to_owned);
                let keep =
                    format!("\"$@\" && mkdir out/bits && mv program out/{WHOLE_LIBRARY}.gch");
                let compile = sample.command_line(&[], &header);
                ([shell(&keep), compile].concat(), recipe.text())
            }
            Self::ClassArchive => {
                let archive = "-J-XX:ArchiveClassesAtExit=out/classes.jsa".to_owned();
                let command_line = [
                    shell("install input out/java && \"$@\" && test -s out/classes.jsa"),
                    through_launcher(sample, "out"),
                    sample.command_line(&[archive], units),
                ];
                (command_line.concat(), LAUNCHER.to_owned())
            }
            Self::GoCache => {
                let keep = shell("GOCACHE=$PWD/out/go \"$@\" && rm -f out/go/trim.txt");
                let compile = sample.command_line(&[], units);
                ([keep, compile].concat(), String::new())
            }
        }
    }

    fn make(self, sample: &Compilation, key: &str) -> Result<Option<CacheEntry>, SlotError> {
        let (command_line, input) = self.steps(sample);
        let mut command = sample.command(&command_line)?;
        let input = memory_file(input.as_bytes())?;
        command.folder("out").place("input", input);
        let report = sample.slot.run(command)?;
        let outputs: Vec<PathBuf> = report
            .folder
            .list()?
            .iter()
            .filter_map(|name| Some(name.strip_prefix("out").ok()?.to_owned()))
            .collect();
        if !report.ending.is_success() || outputs.is_empty() {
            let log = String::from_utf8_lossy(&report.stderr);
            tracing::info!(speedup = ?self, ending = %report.ending, %log, "this toolchain does not take a speedup");
            return Ok(None);
        }
        let cache = &sample.slot.runner().caches().disk;
        let pending = cache.begin_entry()?;
        for name in &outputs {
            report
                .folder
                .copy_file(&Path::new("out").join(name), &pending.files().join(name))?;
        }
        let stored = cache.store(key, pending, outputs.len(), String::new(), String::new());
        Ok(Some(stored?))
    }
}

pub(super) fn sample_build(language: &LanguageDefinition) -> Build {
    let mut sample = Build::sample(language);
    sample.limits = CompileLimits::jury();
    sample
}

/// The start of a command that runs `script`, with the rest of the command as its arguments.
pub(super) fn shell(script: &str) -> Vec<String> {
    ["sh", "-c", script, "sh"].map(str::to_owned).into()
}

/// The start of a command whose compiler starts Java through the launcher in `folder`. It is empty
/// for javac, which is no script, and where the organizer has chosen a Java.
pub(super) fn through_launcher(compilation: &Compilation, folder: &str) -> Vec<String> {
    let language = &compilation.language;
    let mut names = language.environment.keys();
    if language.platform != Platform::Jvm || names.any(|it| it == "JAVACMD" || it == "JAVA_HOME") {
        return Vec::new();
    }
    vec!["env".to_owned(), format!("JAVACMD={folder}/java")]
}
