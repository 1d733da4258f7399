//! The process that confines itself, waits to be told what to run, and becomes the program.

use std::convert::Infallible;
use std::ffi::{CString, OsStr, OsString};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use landlock::{
    ABI, Access, AccessFs, AccessNet, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetError,
    Scope, path_beneath_rules,
};
use nix::sched::CloneFlags;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use nix::sys::signal::Signal;
use nix::unistd::{Pid, chdir, execvpe, setpgid};

use crate::protocol::{Channel, HelperContext, HelperError, Launch, WORK_FOLDER};
use crate::sys::{self, Tracee};
use crate::tracees::Tracees;

const MAX_OPEN_FILES: u64 = 512;

/// The init's handle on its launcher.
pub(crate) struct Launcher {
    pub tracee: Tracee,
    /// The launcher reports on this channel that it is confined, and later any failure to start the
    /// program.
    channel: Channel,
}

impl Launcher {
    pub fn start(
        filter: &[libc::sock_filter],
        cgroup: Option<BorrowedFd>,
    ) -> Result<Self, HelperError> {
        let (channel, theirs) = Channel::pair().step("make a socket")?;
        let pid = sys::fork(CloneFlags::empty(), cgroup, move || main(theirs, filter))
            .step("start a process")?;
        let tracee = Tracee::seize(pid).step("trace a process")?;
        let launcher = Self { tracee, channel };
        // The launcher waits for this message. Otherwise it could exit before it is traced, or stop
        // in its exit with nobody to resume it.
        launcher
            .channel
            .send(&true, &[])
            .step("start the launcher")?;
        match launcher
            .channel
            .receive::<Result<(), HelperError>>()
            .step("hear from the launcher")?
        {
            Some((confined, _)) => confined.map(|()| launcher),
            None => Err(HelperError::new("the launcher ended as it started")),
        }
    }

    pub fn launch(&self, launch: &Launch, streams: &[(RawFd, OwnedFd)]) -> Result<(), HelperError> {
        let (numbers, descriptors): (Vec<RawFd>, Vec<_>) = streams
            .iter()
            .map(|(number, fd)| (*number, fd.as_fd()))
            .unzip();
        self.channel
            .send(&(launch, numbers), &descriptors)
            .step("launch the program")
    }

    /// Fails if the launcher could not execute the program. Call this after the run has ended.
    pub fn check(&self) -> Result<(), HelperError> {
        match self
            .channel
            .receive::<HelperError>()
            .step("hear from the launcher")?
        {
            Some((error, _)) => Err(error),
            None => Ok(()),
        }
    }
}

impl Drop for Launcher {
    fn drop(&mut self) {
        Tracees::new(self.tracee).end_all();
    }
}

fn main(mut channel: Channel, filter: &[libc::sock_filter]) {
    let confined = confine(&channel, filter);
    if channel.send(&confined, &[]).is_err() || confined.is_err() {
        return;
    }
    if let Ok(Some(((launch, numbers), descriptors))) = channel.receive::<(Launch, Vec<RawFd>)>() {
        let streams: Vec<_> = numbers.into_iter().zip(descriptors).collect();
        let Err(error) = execute_program(&launch, &streams, &mut channel);
        let _ = channel.send(&error, &[]);
        sys::exit(1);
    }
}

fn confine(channel: &Channel, filter: &[libc::sock_filter]) -> Result<(), HelperError> {
    sys::close_all_but(&[channel.as_fd()]).step("close descriptors")?;
    channel.receive::<bool>().step("wait for the tracer")?;
    setpgid(Pid::from_raw(0), Pid::from_raw(0)).step("make a process group")?;
    chdir(WORK_FOLDER).step("enter the working folder")?;
    restrict_files()
        .map_err(|error| HelperError::new(format!("could not apply Landlock: {error}")))?;
    sys::install_filter(filter).step("install the system call filter")
}

/// Restricts file access with Landlock, as far as this kernel supports it, in case the mounts leave
/// a gap.
fn restrict_files() -> Result<(), RulesetError> {
    let abi = ABI::V6;
    Ruleset::default()
        .handle_access(AccessFs::from_all(abi))?
        .handle_access(AccessNet::from_all(abi))?
        .scope(Scope::from_all(abi))?
        .create()?
        .add_rules(path_beneath_rules(["/"], AccessFs::from_read(abi)))?
        .add_rules(path_beneath_rules(
            [WORK_FOLDER, "/tmp", "/dev"],
            AccessFs::from_all(abi),
        ))?
        .restrict_self()?;
    Ok(())
}

fn execute_program(
    launch: &Launch,
    streams: &[(RawFd, OwnedFd)],
    channel: &mut Channel,
) -> Result<Infallible, HelperError> {
    let preserved = sys::arrange_descriptors(streams, channel.as_fd()).step("pass descriptors")?;
    // The channel's old number may belong to one of the program's descriptors, so it must not be
    // closed.
    std::mem::forget(std::mem::replace(&mut channel.0, preserved));
    if launch.ignore_sigpipe {
        sys::ignore_signal(Signal::SIGPIPE, true).step("ignore SIGPIPE")?;
    }
    // A program may raise its stack limit, as many templates do. The memory limit still holds.
    let (_, ceiling) = getrlimit(Resource::RLIMIT_STACK).step("read a limit")?;
    setrlimit(Resource::RLIMIT_STACK, launch.stack.0.min(ceiling), ceiling).step("set a limit")?;
    for (resource, wanted) in [
        // A sparse file takes no room, so the filesystem's quota does not bound its length.
        (Resource::RLIMIT_FSIZE, launch.limits.disk.0),
        (Resource::RLIMIT_NOFILE, MAX_OPEN_FILES),
        (Resource::RLIMIT_MEMLOCK, 0),
        (Resource::RLIMIT_RTPRIO, 0),
        (Resource::RLIMIT_SIGPENDING, 1024),
    ] {
        let (_, ceiling) = getrlimit(resource).step("read a limit")?;
        setrlimit(resource, wanted.min(ceiling), wanted.min(ceiling)).step("set a limit")?;
    }

    let arguments = c_strings(launch.arguments.iter().cloned())?;
    let environment = c_strings(
        launch
            .environment
            .iter()
            .map(|(key, value)| [key.as_os_str(), value].join(OsStr::new("="))),
    )?;
    let program = c_strings([find_program(launch).into()])?;
    execvpe(&program[0], &arguments, &environment)
        .step(format_args!("start {}", launch.arguments[0].display()))
}

/// Searches the program's `PATH`. `execvpe` would search the launcher's own.
fn find_program(launch: &Launch) -> PathBuf {
    let name = &launch.arguments[0];
    let search_path = launch.environment.iter().filter(|(key, _)| key == "PATH");
    search_path
        .filter(|_| !name.as_bytes().contains(&b'/'))
        .flat_map(|(_, folders)| std::env::split_paths(folders))
        .map(|folder| folder.join(name))
        .find(|path| path.is_file())
        .unwrap_or_else(|| name.into())
}

fn c_strings(texts: impl IntoIterator<Item = OsString>) -> Result<Vec<CString>, HelperError> {
    texts
        .into_iter()
        .map(|text| CString::new(text.into_encoded_bytes()))
        .collect::<Result<_, _>>()
        .step("pass the arguments")
}
