//! A nats-server that cannot outlive this process.

use std::io::{self, BufRead, BufReader};
use std::net::SocketAddr;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{self, Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{env, thread};

use podium_grader_core::lock;
use rustix::process::{Pid, Signal, kill_process};
use tokio::sync::watch;
use tokio::time::timeout;

use super::GivenBroker;
use super::identity::{ACCESS_FILE, STREAM_BYTES};
use crate::{LinkError, write_secret};

pub const MAX_RUNNERS: usize = 64;
const FILE: &str = "nats-server.conf";
const PATIENCE: Duration = Duration::from_secs(20);
/// The host may have died before the kernel was asked to watch it.
const UNLESS_ORPHANED: &str = r#"[ "$PPID" = "$0" ] && exec "$@""#;

/// It is killed when this is dropped.
pub struct Broker {
    /// Unset once it has been waited for, when its id may be another's.
    child: Arc<Mutex<Option<Child>>>,
    state: watch::Receiver<State>,
}

#[derive(Clone, PartialEq)]
enum State {
    Starting,
    Ready,
    Ended(String),
}

impl Broker {
    /// Returns once it listens.
    pub async fn start(
        program: Option<&Path>,
        folder: &Path,
        address: SocketAddr,
    ) -> Result<Self, LinkError> {
        let memory = STREAM_BYTES * (MAX_RUNNERS + 1);
        let configuration = format!(
            "listen: \"{address}\"\n\
             logtime: false\n\
             jetstream {{ store_dir: \".\", max_mem: {memory}, max_file: 1048576 }}\n\
             include \"{ACCESS_FILE}\"\n"
        );
        write_secret(&folder.join(FILE), &configuration)?;
        let mut command = Command::new("setpriv");
        command.args(["--pdeathsig", "KILL", "sh", "-c", UNLESS_ORPHANED]);
        command.arg(process::id().to_string()).arg(locate(program)?);
        command.args(["--config", FILE]).current_dir(folder);
        // In a group of its own, Ctrl-C leaves it running while the host finishes its jobs.
        command.process_group(0);
        command.stdin(Stdio::null()).stdout(Stdio::null());

        let (sender, state) = watch::channel(State::Starting);
        let mut broker = Self {
            child: Arc::default(),
            state,
        };
        let child = broker.child.clone();
        // The kernel kills it when the thread that started it ends, so that must be its own.
        thread::spawn(move || {
            let cause = attend(command, &child, &sender);
            let cause = cause.unwrap_or_else(|error| format!("setpriv: {error}"));
            sender.send_replace(State::Ended(cause));
        });
        let settled = timeout(PATIENCE, broker.state.wait_for(|it| *it != State::Starting));
        let cause = match settled.await.ok().and_then(Result::ok).as_deref() {
            Some(State::Ready) => None,
            Some(State::Ended(cause)) => Some(cause.clone()),
            _ => Some("it did not begin to listen".to_owned()),
        };
        cause.map_or(Ok(broker), |it| Err(LinkError::of("start nats-server")(it)))
    }

    pub fn reload(&self) {
        if let Some(child) = &*lock(&self.child) {
            let _ = kill_process(Pid::from_child(child), Signal::HUP);
        }
    }

    pub async fn ended(&self) -> LinkError {
        let mut state = self.state.clone();
        let ended = state.wait_for(|it| matches!(it, State::Ended(_))).await;
        match ended.as_deref() {
            Ok(State::Ended(cause)) => LinkError(format!("nats-server has stopped: {cause}.")),
            _ => LinkError("nats-server has stopped.".to_owned()),
        }
    }
}

impl Drop for Broker {
    fn drop(&mut self) {
        if let Some(mut child) = lock(&self.child).take() {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

/// Logs what it says until it ends, and gives the cause of that.
fn attend(
    mut command: Command,
    place: &Mutex<Option<Child>>,
    state: &watch::Sender<State>,
) -> io::Result<String> {
    let mut child = command.stderr(Stdio::piped()).spawn()?;
    let log = child.stderr.take().map(BufReader::new);
    *lock(place) = Some(child);
    let mut complaint = None;
    let lines = log.into_iter().flat_map(|log| log.split(b'\n'));
    for line in lines.map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        tracing::debug!("nats-server: {line}");
        if let Some((_, fatal)) = line.split_once("[FTL] ") {
            complaint = Some(fatal.to_owned());
        } else if !line.starts_with('[') {
            complaint = Some(line.into_owned());
        } else if line.contains("Failed to reload") {
            tracing::error!("nats-server: {line}");
            complaint = Some(line.into_owned());
            // It would go on admitting a machine that has been revoked.
            break;
        } else if line.ends_with("Server is ready") {
            state.send_replace(State::Ready);
        }
        if state.is_closed() {
            break;
        }
    }
    let Some(mut child) = lock(place).take() else {
        return Ok(String::new());
    };
    child.kill()?;
    let status = child.wait()?;
    Ok(complaint.unwrap_or_else(|| status.to_string()))
}

/// Debian puts it in /usr/sbin, which is not on an ordinary user's path.
fn locate(program: Option<&Path>) -> Result<PathBuf, LinkError> {
    if let Some(program) = program {
        let missing = || LinkError(format!("link.program, {}, is no file.", program.display()));
        return (program.is_file().then(|| program.to_owned())).ok_or_else(missing);
    }
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).chain(["/usr/sbin".into()]);
    let mut candidates = folders.map(|folder| folder.join("nats-server"));
    let missing = "nats-server is not installed. Install it with: sudo apt install nats-server";
    (candidates.find(|it| it.is_absolute() && it.is_file())).ok_or(LinkError(missing.to_owned()))
}

impl GivenBroker {
    pub(super) async fn reload(&self, folder: &Path) -> Result<(), LinkError> {
        let failed = |cause: String| LinkError::of("run link.given.reload_command")(cause);
        let mut words = self.reload_command.iter();
        let mut command = tokio::process::Command::new(words.next().map_or("", String::as_str));
        command.args(words).current_dir(folder).kill_on_drop(true);
        let output = timeout(PATIENCE, command.stdin(Stdio::null()).output()).await;
        let output = output.map_err(|_| failed("it did not end".to_owned()))?;
        let output = output.map_err(|error| failed(error.to_string()))?;
        let said = String::from_utf8_lossy(&output.stderr);
        match output.status.success() {
            true => Ok(()),
            false => Err(failed(format!("{} {:.300}", output.status, said.trim()))),
        }
    }
}
