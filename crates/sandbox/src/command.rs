//! Describes a program to run, and turns the description into a request to the helper.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io;
use std::os::fd::{OwnedFd, RawFd};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use bytesize::ByteSize;
use podium_sandbox_helper::protocol::{
    BindMount, HelperContext, HelperError, Launch, Part, RunRequest, SandboxLimits, StreamKind,
    USER_NAME, WORK_FOLDER,
};

use crate::own_exit::{MemoryErrorTest, OwnExit};
use crate::sealed;

/// A place to [`show`](Command::show) the program's own files.
pub const PROGRAM_FOLDER: &str = "/program";
/// A program's `PATH`.
pub const SEARCH_PATH: &str = "/usr/local/bin:/usr/bin:/bin";

/// One message carries at most 253 descriptors.
const MAX_DESCRIPTORS: usize = 250;
/// The stack limit is this much above the memory limit, so that endless recursion reaches the
/// memory limit first.
const STACK_MARGIN: ByteSize = ByteSize::mib(8);

/// A program to run, with everything that it may see.
pub struct Command {
    launch: Launch,
    streams: BTreeMap<RawFd, File>,
    part: Part,
    part_descriptors: Vec<OwnedFd>,
    placed: Vec<(PathBuf, File)>,
    folders: Vec<PathBuf>,
    shown: Vec<BindMount>,
    merge_output: bool,
    may_probe_network: bool,
    memory_error_tests: Vec<MemoryErrorTest>,
    held: Vec<Arc<dyn Send + Sync>>,
}

/// What the caller keeps of a command until its report comes.
pub(crate) struct PendingReport {
    pub limits: SandboxLimits,
    pub stdout: File,
    pub mount_points: Vec<PathBuf>,
    pub memory_error_tests: Vec<MemoryErrorTest>,
    pub _held: Vec<Arc<dyn Send + Sync>>,
}

impl Command {
    /// `program` is a path inside the sandbox, or a name on its `PATH`.
    pub fn new(program: impl AsRef<OsStr>, limits: SandboxLimits) -> Self {
        let environment = [
            ("PATH", SEARCH_PATH),
            ("HOME", "/tmp"),
            ("LANG", "C.UTF-8"),
            ("USER", USER_NAME),
            ("LOGNAME", USER_NAME),
        ];
        Self {
            launch: Launch {
                arguments: vec![program.as_ref().to_owned()],
                environment: environment
                    .map(|(key, value)| (key.into(), value.into()))
                    .into(),
                limits,
                cpu_cutoff: limits.cpu_cutoff(),
                stack: ByteSize(limits.memory.0.saturating_add(STACK_MARGIN.0)),
                ignore_sigpipe: false,
            },
            streams: BTreeMap::new(),
            part: Part::Alone,
            part_descriptors: Vec::new(),
            placed: Vec::new(),
            folders: Vec::new(),
            shown: Vec::new(),
            merge_output: false,
            may_probe_network: false,
            memory_error_tests: Vec::new(),
            held: Vec::new(),
        }
    }

    pub fn limits(&self) -> SandboxLimits {
        self.launch.limits
    }

    /// Raises the memory limit, and leaves the stack limit as it is.
    pub fn add_memory(&mut self, more: ByteSize) -> &mut Self {
        let memory = &mut self.launch.limits.memory;
        *memory = ByteSize(memory.0.saturating_add(more.0));
        self
    }

    pub fn arg(&mut self, argument: impl AsRef<OsStr>) -> &mut Self {
        self.args([argument])
    }

    pub fn args(&mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> &mut Self {
        let arguments = arguments
            .into_iter()
            .map(|argument| OsString::from(&argument));
        self.launch.arguments.extend(arguments);
        self
    }

    pub fn env(&mut self, key: impl AsRef<OsStr>, value: impl AsRef<OsStr>) -> &mut Self {
        let environment = &mut self.launch.environment;
        environment.retain(|(existing, _)| existing != key.as_ref());
        environment.push(((&key).into(), (&value).into()));
        self
    }

    /// Sets standard input. A pipe is passed as it is. For a regular file, the program gets a
    /// sealed copy.
    pub fn stdin(&mut self, input: impl Into<OwnedFd>) -> &mut Self {
        self.descriptor(0, input)
    }

    /// Sets standard output. A pipe is passed as it is, and does not count towards the output
    /// limit. For a file, the sandbox copies the output into it. By default the output is in
    /// [`RunReport::stdout`](crate::RunReport::stdout).
    pub fn stdout(&mut self, output: impl Into<OwnedFd>) -> &mut Self {
        self.descriptor(1, output)
    }

    /// Sets standard error, like [`stdout`](Self::stdout). By default its start is in the report.
    pub fn stderr(&mut self, output: impl Into<OwnedFd>) -> &mut Self {
        self.descriptor(2, output)
    }

    /// Sends standard output to wherever standard error goes, as `1>&2` does.
    pub fn merge_output(&mut self) -> &mut Self {
        self.merge_output = true;
        self
    }

    /// Gives the program a pipe, or a sealed copy of a file, as descriptor `number`. The program
    /// may also open it as `/dev/fd/N`.
    pub fn descriptor(&mut self, number: RawFd, descriptor: impl Into<OwnedFd>) -> &mut Self {
        self.streams.insert(number, descriptor.into().into());
        self
    }

    /// Makes this program the interactor of `solution`, which must run in the same sandbox. The two
    /// must already have their pipes: this program reads and writes the descriptors `pipes`, and the
    /// solution writes `solution_output`. A sandbox can have one interactor at a time.
    ///
    /// The solution's wall clock then runs only while this program waits for a solution, or has
    /// ended. This program sees the end of the solution's output only once it waits for more.
    pub fn interact_with(
        &mut self,
        pipes: (RawFd, RawFd),
        solution: &mut Self,
        solution_output: RawFd,
    ) -> io::Result<()> {
        let output = solution.streams.get(&solution_output);
        let held_end = output.ok_or(io::ErrorKind::NotConnected)?.try_clone()?;
        let (lifeline, solution_lifeline) = io::pipe()?;
        match &mut self.part {
            Part::Interactor { pipes: all } => all.push(pipes),
            part => *part = Part::Interactor { pipes: vec![pipes] },
        }
        self.part_descriptors
            .extend([held_end.into(), lifeline.into()]);
        solution.part = Part::Solution {
            output: solution_output,
        };
        solution.part_descriptors = vec![solution_lifeline.into()];
        Ok(())
    }

    /// Shows a file or folder, read-only. `inside` is relative to the working folder, or is
    /// [`PROGRAM_FOLDER`], or lies under `/data`. Any other path is for a toolchain: its empty
    /// mount point stays visible to later runs.
    pub fn show(&mut self, host: impl AsRef<Path>, inside: impl AsRef<Path>) -> &mut Self {
        self.shown.push(BindMount {
            host: host.as_ref().to_owned(),
            inside: Path::new(WORK_FOLDER).join(inside),
        });
        self
    }

    /// Puts a writable, executable copy of `file` in the working folder.
    pub fn place(&mut self, name: impl AsRef<Path>, file: File) -> &mut Self {
        self.placed.push((name.as_ref().to_owned(), file));
        self
    }

    /// Makes an empty folder in the working folder.
    pub fn folder(&mut self, name: impl AsRef<Path>) -> &mut Self {
        self.folders.push(name.as_ref().to_owned());
        self
    }

    /// Makes a write to a closed pipe fail with `EPIPE`, instead of ending the program.
    pub fn ignore_sigpipe(&mut self) -> &mut Self {
        self.launch.ignore_sigpipe = true;
        self
    }

    /// Sets the CPU time at which the program is killed, in place of
    /// [`SandboxLimits::cpu_cutoff`].
    pub fn cpu_cutoff(&mut self, time: Duration) -> &mut Self {
        self.launch.cpu_cutoff = time;
        self
    }

    /// Sets the stack limit, which is also the stack size that each thread reserves. By default the
    /// stack may use all of the memory limit.
    pub fn stack(&mut self, size: ByteSize) -> &mut Self {
        self.launch.stack = size;
        self
    }

    /// Lets the program make an IP socket, as the JVM does to look for IPv6. Connecting or binding
    /// the socket stays forbidden.
    pub fn allow_network_probe(&mut self) -> &mut Self {
        self.may_probe_network = true;
        self
    }

    /// A program that fails with this text on standard error has run out of memory.
    pub fn out_of_memory_message(&mut self, text: impl Into<String>) -> &mut Self {
        let text = text.into();
        self.out_of_memory_if(move |exit| {
            exit.is_crash && (exit.stderr_start.contains(&text) || exit.stderr_end.contains(&text))
        })
    }

    /// A program that ends by itself, having written to standard error, has run out of memory if
    /// `test` says so.
    pub fn out_of_memory_if(
        &mut self,
        test: impl Fn(&OwnExit) -> bool + Send + Sync + 'static,
    ) -> &mut Self {
        self.memory_error_tests.push(Box::new(test));
        self
    }

    /// Keeps `value` alive until the run is over, such as a lock on a folder that is shown.
    pub fn hold(&mut self, value: Arc<dyn Send + Sync>) -> &mut Self {
        self.held.push(value);
        self
    }

    pub(crate) fn into_request(
        mut self,
    ) -> Result<(RunRequest, Vec<File>, PendingReport), HelperError> {
        self.check()?;
        let stdout = sealed::empty()?;
        let (streams, mut descriptors) = self.take_streams(&stdout)?;
        let (placed, files): (Vec<_>, Vec<_>) = self.placed.into_iter().unzip();
        descriptors.extend(self.part_descriptors.into_iter().map(File::from));
        descriptors.extend(files);
        for shown in &mut self.shown {
            shown.host = std::path::absolute(&shown.host).step("find a file to show")?;
        }
        let pending = PendingReport {
            limits: self.launch.limits,
            stdout,
            mount_points: self
                .shown
                .iter()
                .filter_map(|shown| Some(shown.inside.strip_prefix(WORK_FOLDER).ok()?.to_owned()))
                .collect(),
            memory_error_tests: self.memory_error_tests,
            _held: self.held,
        };
        let request = RunRequest {
            launch: self.launch,
            streams,
            part: self.part,
            placed,
            folders: self.folders,
            shown: self.shown,
            may_probe_network: self.may_probe_network,
        };
        Ok((request, descriptors, pending))
    }

    fn check(&self) -> Result<(), HelperError> {
        let count = self.streams.len() + self.part_descriptors.len() + self.placed.len();
        if count > MAX_DESCRIPTORS {
            return Err(HelperError::new(format!(
                "a run takes at most {MAX_DESCRIPTORS} files and pipes, not {count}"
            )));
        }
        let is_in_range = |number: &RawFd| (0..MAX_DESCRIPTORS as RawFd).contains(number);
        if !self.streams.keys().all(is_in_range) {
            return Err(HelperError::new(format!(
                "a descriptor's number must be under {MAX_DESCRIPTORS}"
            )));
        }
        let shown = self
            .shown
            .iter()
            .filter_map(|shown| shown.inside.strip_prefix("/").ok());
        let made = self
            .placed
            .iter()
            .map(|(name, _)| name)
            .chain(&self.folders);
        let stays_inside = |name: &Path| {
            name.components()
                .all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
        };
        match made
            .map(PathBuf::as_path)
            .chain(shown)
            .find(|name| !stays_inside(name))
        {
            Some(name) => Err(HelperError::new(format!(
                "{name:?} leads out of its folder"
            ))),
            None => Ok(()),
        }
    }

    fn take_streams(
        &mut self,
        capture: &File,
    ) -> Result<(NumberedStreams, Vec<File>), HelperError> {
        let (mut streams, mut descriptors) = (Vec::new(), Vec::new());
        let mut given = std::mem::take(&mut self.streams);
        if !given.contains_key(&0) {
            streams.push((0, StreamKind::Direct(ByteSize(0))));
            descriptors.push(sealed::seal(sealed::empty()?)?);
        }
        if !given.contains_key(&2) {
            streams.push((2, StreamKind::Excerpt));
        }
        if self.merge_output {
            given.remove(&1);
        } else if !given.contains_key(&1) {
            streams.push((1, StreamKind::Copied));
            descriptors.push(capture.try_clone().step("share the output file")?);
        }
        for (number, file) in given {
            let metadata = file.metadata().step("inspect a descriptor")?;
            let (stream, file) = match (number, metadata.is_file()) {
                _ if metadata.is_dir() => {
                    return Err(HelperError::new(format!("descriptor {number} is a folder")));
                }
                (_, false) => (StreamKind::Direct(ByteSize(0)), file),
                (1 | 2, true) => (StreamKind::Copied, file),
                (_, true) => (
                    StreamKind::Direct(ByteSize(metadata.len())),
                    sealed::copy_of(&file)?,
                ),
            };
            streams.push((number, stream));
            descriptors.push(file);
        }
        if self.merge_output {
            streams.push((1, StreamKind::Stderr));
        }
        Ok((streams, descriptors))
    }
}

type NumberedStreams = Vec<(RawFd, StreamKind)>;
