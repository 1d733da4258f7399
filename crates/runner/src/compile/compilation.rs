//! One run of a compiler, and storing its output in the cache.

use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::sync::Arc;

use bytesize::ByteSize;
use podium_problem_core::Scrutiny;
use podium_problem_core::languages::{LanguageDefinition, Platform};
use podium_sandbox::{Command, Ending, RunReport, SandboxLimits, memory_file};

use super::sources::PreparedSources;
use super::{jvm, log, speedup};
use crate::cache::CacheEntry;
use crate::language::template::Placeholders;
use crate::language::{HostAccess, Toolchain};
use crate::program::{Build, SCRIPTS};
use crate::slot::{Runner, Slot, SlotError, should_rerun};

/// Changes when the same input would be compiled or stored differently.
const FORMAT: u32 = 1;

/// The inner error is a log that says why the sources are rejected. The outer error is a failure of
/// the host.
pub(crate) type OrRejected<T> = Result<Result<T, String>, SlotError>;

pub(super) struct Compilation<'a> {
    pub slot: &'a Slot,
    pub build: &'a Build,
    pub language: Arc<LanguageDefinition>,
    pub toolchain: Arc<Toolchain>,
    pub sources: PreparedSources,
}

impl<'a> Compilation<'a> {
    pub fn new(slot: &'a Slot, build: &'a Build) -> OrRejected<Self> {
        let (language, toolchain, sources) = if build.language == SCRIPTS {
            let (language, toolchain) = scripts(slot.runner(), build);
            (
                Arc::new(language),
                Arc::new(toolchain),
                PreparedSources::scripts(build),
            )
        } else {
            let language = slot.runner().known_language(&build.language)?;
            let definition = language.definition();
            let missing = |reason| SlotError::MissingLanguage {
                name: language.name().to_owned(),
                reason,
                remedy: language.remedy(),
            };
            (
                Arc::clone(definition),
                language.toolchain().clone().map_err(missing)?,
                PreparedSources::prepare(build, definition),
            )
        };
        Ok(sources.map(|sources| Self {
            slot,
            build,
            language,
            toolchain,
            sources,
        }))
    }

    /// The key in the compile cache: a hash of everything that decides the compiler's output.
    pub fn key(&self) -> String {
        let (language, toolchain) = (&self.language, &self.toolchain);
        let tools = (
            &toolchain.stamp,
            &toolchain.version,
            &toolchain.compile,
            &language.environment,
        );
        let keeps = (&language.keep, language.required_file(), language.platform);
        let request = (
            &self.sources.units,
            &self.sources.entry_point,
            &self.sources.arguments,
            self.build.limits,
        );
        let mut hasher = blake3::Hasher::new();
        hasher.update(format!("{FORMAT} {tools:?} {keeps:?} {request:?}").as_bytes());
        let caches = self.slot.runner().caches();
        hasher.update(caches.generation(toolchain).as_bytes());
        for file in &self.sources.files {
            hasher.update(format!("{:?} {}\n", file.name, file.content.len()).as_bytes());
            hasher.update(&file.content);
        }
        hasher.finalize().to_string()
    }

    /// The compiler's command line, with `options` first.
    pub fn command_line(&self, options: &[String], files: &[String]) -> Vec<String> {
        let entry_point = format!("./{}", self.sources.entry_point);
        let mut command_line = Placeholders {
            files,
            arguments: &self.sources.arguments,
            entry: &entry_point,
            ..self.values()
        }
        .expand(&self.toolchain.compile);
        if command_line.is_empty() {
            command_line.push("true".to_owned());
        }
        command_line.splice(1..1, options.iter().cloned());
        command_line
    }

    /// A command that runs `command_line` beside the sources, under the compile limits.
    pub fn command(&self, command_line: &[String]) -> Result<Command, SlotError> {
        let limits = self.build.limits;
        let limits = SandboxLimits {
            output: ByteSize::mib(16),
            disk: ByteSize(
                limits
                    .program
                    .0
                    .saturating_mul(2)
                    .saturating_add(ByteSize::mib(128).0),
            ),
            files: 16_384,
            processes: 512,
            ..SandboxLimits::new(limits.cpu, limits.memory)
        };
        let mut command =
            self.toolchain
                .command(command_line, limits, &self.language, &self.values());
        command.merge_output().stack(ByteSize::mib(64));
        for file in &self.sources.files {
            command.place(&file.name, memory_file(&file.content)?);
        }
        Ok(command)
    }

    fn values(&self) -> Placeholders<'_> {
        Placeholders {
            home: &self.toolchain.home,
            memory: self.build.limits.memory,
            ..Placeholders::default()
        }
    }

    pub fn run_compiler(&self) -> OrRejected<RunReport> {
        let faster = speedup::faster_command(self)?;
        let run = self.run_faster_or_plainly(faster.command, faster.prepared)?;
        if let (Ok(_), Some(header_use)) = (&run, faster.header_use) {
            header_use.count(self);
        }
        Ok(run)
    }

    /// Tries the speedups first. If that run fails, the plain compiler runs, so that its messages
    /// explain every rejection.
    fn run_faster_or_plainly(
        &self,
        faster: Option<Command>,
        prepared: Option<Arc<CacheEntry>>,
    ) -> OrRejected<RunReport> {
        if let Some(command) = faster {
            let run = self.slot.run(command);
            let scrutiny = match &run {
                Ok(report) if !report.ending.is_success() => Scrutiny::Thorough,
                _ => Scrutiny::Routine,
            };
            let is_intact = prepared.is_none_or(|entry| entry.is_intact(scrutiny));
            match run {
                Ok(_) if !is_intact => {}
                Ok(report) if report.ending.is_success() => return Ok(Ok(report)),
                Err(SlotError::Cancelled) => return Err(SlotError::Cancelled),
                // The plain compiler would run out of time too.
                Ok(report) if report.ending == Ending::CpuLimit => {
                    return Ok(Err(self.log(&report)));
                }
                Ok(_) | Err(_) => {}
            }
        }
        let command_line = self.command_line(&[], &self.sources.units);
        let mut runs = 1;
        loop {
            let report = self.slot.run(self.command(&command_line)?)?;
            if report.ending.is_success() {
                return Ok(Ok(report));
            } else if log::was_killed(&report) {
                let cause = "the compiler was killed; this machine may have run out of memory";
                return Err(SlotError::io("compile", std::io::Error::other(cause)));
            } else if !should_rerun(&report, runs) {
                return Ok(Err(self.log(&report)));
            }
            runs += 1;
        }
    }

    pub fn compile(&self, key: &str) -> OrRejected<CacheEntry> {
        let report = match self.run_compiler()? {
            Ok(report) => report,
            Err(log) => return Ok(Err(log)),
        };
        let log = self.log(&report);
        let mut kept = report.folder.list()?;
        kept.retain(|name| name.to_str().is_some_and(|name| self.language.keeps(name)));
        let entry_point = match self.find_entry_point(&report, &kept)? {
            Ok(entry_point) => entry_point,
            Err(fault) => return Ok(Err(log + &fault)),
        };
        let cache = &self.slot.runner().caches().disk;
        let pending = cache.begin_entry()?;
        for name in &kept {
            report.folder.copy_file(name, &pending.files().join(name))?;
        }
        if self.build.language == SCRIPTS {
            make_executable(pending.files().join(&entry_point))?;
        }
        Ok(Ok(cache.store(
            key,
            pending,
            kept.len(),
            entry_point,
            log,
        )?))
    }

    /// Checks that the kept files make a program, and finds its entry point.
    fn find_entry_point(&self, report: &RunReport, kept: &[PathBuf]) -> OrRejected<String> {
        let mut size = ByteSize(0);
        for name in kept {
            let metadata = report
                .folder
                .open(name)?
                .and_then(|file| file.metadata().ok());
            size += ByteSize(metadata.map_or(0, |it| it.len()));
        }
        let limit = self.build.limits.program;
        if size > limit {
            return Ok(Err(format!(
                "The compiled program takes {size}, and the limit is {limit}.\n"
            )));
        }
        let entry_point = &self.sources.entry_point;
        if self.language.platform != Platform::Native && self.language.keeps(".class") {
            let mut classes = Vec::new();
            for name in kept
                .iter()
                .filter(|name| name.extension().is_some_and(|it| it == "class"))
            {
                if report
                    .folder
                    .read(name, limit)?
                    .is_some_and(|class| jvm::has_main(&class))
                {
                    classes.push(name.with_extension("").to_string_lossy().replace('/', "."));
                }
            }
            // `java` would read such a name as an option, or as a file of options.
            classes.retain(|class| !class.starts_with(['-', '@']));
            let main = jvm::choose_main(classes, entry_point, &self.sources.files);
            return Ok(main.ok_or_else(|| {
                "No class has a method public static void main(String[]).\n".to_owned()
            }));
        }
        let required = if self.build.language == SCRIPTS {
            Some(entry_point.as_str())
        } else {
            self.language.required_file()
        };
        Ok(match required {
            Some(name) if !self.has_program(report, name)? => Err(format!(
                "Compiling left no program called {name:?} to run. Is there a main program?\n"
            )),
            _ => Ok(entry_point.clone()),
        })
    }

    /// For sources with no main program, some compilers succeed and write a library.
    fn has_program(&self, report: &RunReport, name: &str) -> Result<bool, SlotError> {
        let is_started_directly = self.toolchain.run.first() == Some(&format!("{{folder}}/{name}"));
        let metadata = report.folder.open(name)?.and_then(|it| it.metadata().ok());
        Ok(metadata.is_some_and(|it| !is_started_directly || it.permissions().mode() & 0o100 != 0))
    }

    fn log(&self, report: &RunReport) -> String {
        log::of(report, self.build.limits)
    }
}

/// The language and toolchain of a script. A script may call any compiler or interpreter, so it
/// sees every toolchain.
fn scripts(runner: &Runner, build: &Build) -> (LanguageDefinition, Toolchain) {
    let mut access = HostAccess::default();
    let mut stamp = String::new();
    for toolchain in runner
        .languages()
        .iter()
        .filter_map(|it| it.toolchain().as_ref().ok())
    {
        access.extend(&toolchain.access);
        stamp += &toolchain.stamp;
    }
    let has_build = build
        .files
        .iter()
        .any(|file| file.name.trim_start_matches("./") == "build");
    let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
    let toolchain = Toolchain {
        // Through `env`, a missing interpreter is the script's failure and not the host's.
        compile: owned(if has_build {
            &["env", "./build", "{arguments}"]
        } else {
            &[]
        }),
        run: owned(&["env", "{folder}/{entry}"]),
        stamp,
        access,
        ..Toolchain::default()
    };
    (LanguageDefinition::default(), toolchain)
}

fn make_executable(path: PathBuf) -> Result<(), SlotError> {
    std::fs::set_permissions(&path, std::fs::Permissions::from_mode(0o755))
        .map_err(|error| SlotError::io(format!("make {} executable", path.display()), error))
}
