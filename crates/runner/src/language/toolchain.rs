//! A language's tools, as found on this machine.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::languages::{LanguageDefinition, Platform};
use podium_sandbox::{Command, SEARCH_PATH, Sandbox, SandboxLimits};

use super::locate::{self, Tool};
use super::template::{self, Placeholders};
use crate::cache::CompileCache;

const UNKNOWN_VERSION: &str = "unknown version";

#[derive(Clone, Debug, Default)]
pub(crate) struct Toolchain {
    /// The words of the command. The first word is the path of the tool.
    pub compile: Vec<String>,
    pub run: Vec<String>,
    pub version: String,
    pub home: String,
    /// Changes when any tool is replaced.
    pub stamp: String,
    pub access: HostAccess,
}

/// What the sandbox must allow for a toolchain to work.
#[derive(Clone, Debug, Default)]
pub(crate) struct HostAccess {
    pub(super) shown: BTreeSet<PathBuf>,
    pub(super) search_path: BTreeSet<PathBuf>,
    pub(super) probes_network: bool,
}

impl HostAccess {
    pub fn apply(&self, command: &mut Command) {
        for path in &self.shown {
            command.show(path, path);
        }
        let mut search_path = OsString::new();
        for folder in &self.search_path {
            search_path.extend([folder.as_os_str(), ":".as_ref()]);
        }
        search_path.push(SEARCH_PATH);
        command.env("PATH", search_path);
        if self.probes_network {
            command.allow_network_probe();
        }
    }

    pub fn extend(&mut self, other: &Self) {
        self.shown.extend(other.shown.iter().cloned());
        self.search_path.extend(other.search_path.iter().cloned());
        self.probes_network |= other.probes_network;
    }
}

impl Toolchain {
    /// The error says what is missing.
    pub fn find(definition: &LanguageDefinition, cache: &CompileCache) -> Result<Self, String> {
        let commands = [&definition.compile, &definition.run, &definition.version]
            .map(|it| template::words(it));
        let mut names: Vec<&str> = Vec::new();
        for name in commands.iter().filter_map(|words| words.first()) {
            if !name.contains('{') && !names.contains(&name.as_str()) {
                names.push(name);
            }
        }
        let mut candidates = Vec::new();
        for name in names {
            let tools = Tool::candidates(name);
            if tools.is_empty() {
                return Err(format!("{} was not found", name.replace('|', " or ")));
            }
            candidates.push((name, tools));
        }

        // Try the candidates in turn: a version manager's shim is found first, but cannot work in
        // the sandbox.
        let mut fault = String::new();
        for rank in 0..candidates
            .iter()
            .map(|(_, tools)| tools.len())
            .max()
            .unwrap_or(1)
        {
            let chosen: Vec<_> = candidates
                .iter()
                .map(|(name, tools)| (*name, &tools[rank.min(tools.len() - 1)]))
                .collect();
            let (toolchain, version_command) = Self::assemble(definition, &commands, &chosen);
            match toolchain.ask_version(&version_command, definition, cache) {
                Ok(version) => {
                    return Ok(Self {
                        version,
                        ..toolchain
                    });
                }
                Err(reason) => fault = reason,
            }
        }
        Err(fault)
    }

    /// A command that sees this toolchain, and has the language's environment variables.
    pub fn command(
        &self,
        words: &[String],
        limits: SandboxLimits,
        language: &LanguageDefinition,
        values: &Placeholders,
    ) -> Command {
        let mut command = Command::new(words.first().map_or("", String::as_str), limits);
        command.args(words.iter().skip(1));
        self.access.apply(&mut command);
        for (name, value) in &language.environment {
            command.env(name, values.fill(value));
        }
        command
    }

    fn assemble(
        definition: &LanguageDefinition,
        commands: &[Vec<String>; 3],
        tools: &[(&str, &Tool)],
    ) -> (Self, Vec<String>) {
        let [compile, run, version] = commands.clone().map(|mut words| {
            if let Some(first) = words.first_mut()
                && let Some((_, tool)) = tools.iter().find(|(name, _)| name == first)
            {
                *first = tool.path.display().to_string();
            }
            words
        });
        let tools = || tools.iter().map(|(_, tool)| *tool);
        let named = definition
            .shows
            .iter()
            .flat_map(|pattern| locate::matching(pattern));
        let access = HostAccess {
            shown: tools().filter_map(Tool::shown).chain(named).collect(),
            search_path: tools()
                .filter(|tool| !locate::is_system(&tool.path))
                .filter_map(|tool| Some(tool.path.parent()?.to_owned()))
                .collect(),
            probes_network: definition.platform != Platform::Native,
        };
        let home = tools()
            .next()
            .and_then(Tool::home)
            .unwrap_or(Path::new("/usr"));
        let toolchain = Self {
            compile,
            run,
            version: String::new(),
            home: home.display().to_string(),
            stamp: tools().map(Tool::stamp).collect(),
            access,
        };
        (toolchain, version)
    }

    fn ask_version(
        &self,
        words: &[String],
        definition: &LanguageDefinition,
        cache: &CompileCache,
    ) -> Result<String, String> {
        let values = Placeholders {
            home: &self.home,
            memory: ByteSize::gib(1),
            ..Placeholders::default()
        };
        let words = values.expand(words);
        let Some(tool) = words.first() else {
            return Ok(UNKNOWN_VERSION.to_owned());
        };
        let key = format!("{} {words:?} {:?}", self.stamp, definition.environment);
        if let Some(version) = cache.read_note(&key) {
            return Ok(version);
        }
        let limits = SandboxLimits {
            processes: 256,
            ..SandboxLimits::new(Duration::from_secs(60), values.memory)
        };
        let mut command = self.command(&words, limits, definition, &values);
        command.merge_output().stack(ByteSize::mib(8));
        let report = match Sandbox::new().run(command) {
            Ok(report) => report,
            // A machine that cannot run programs still accepts submissions, so the language counts
            // as installed.
            Err(error) => {
                tracing::debug!(%error, tool, "could not ask for a version");
                return Ok(UNKNOWN_VERSION.to_owned());
            }
        };
        let text = String::from_utf8_lossy(&report.stderr);
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let mut first: String = lines
            .next()
            .unwrap_or(UNKNOWN_VERSION)
            .chars()
            .take(200)
            .collect();
        if !report.ending.is_success() {
            return Err(format!("{tool} {} in the sandbox: {first}", report.ending));
        }
        // PyPy names the language's version first, and its own on a line in brackets.
        if let Some(second) = lines.next().filter(|line| line.starts_with('[')) {
            first = format!("{first} {second:.100}");
        }
        let version = first.trim_start_matches("info: ").to_owned();
        cache.write_note(&key, &version);
        Ok(version)
    }
}
