//! Runs a nats-server that cannot outlive this process, or reloads one that the organizer runs.

use std::io::{self, BufRead, BufReader};
use std::net::SocketAddr;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{self, Child, Command, Stdio};
use std::sync::Arc;
use std::time::Duration;
use std::{env, thread};

use parking_lot::Mutex;
use rustix::process::{Pid, Signal, kill_process};
use tokio::sync::watch;
use tokio::time::timeout;

use super::identity::{ACCESS_FILE, MAX_STREAM_BYTES};
use super::settings::GivenBroker;
use crate::error::LinkError;
use crate::secrets::write_secret;

pub const MAX_RUNNERS: usize = 64;
const FILE: &str = "nats-server.conf";
const TIMEOUT: Duration = Duration::from_secs(20);
/// Checks that the host is still the parent: it may have died before `setpriv` set the death
/// signal.
const EXEC_UNLESS_ORPHANED: &str = r#"[ "$PPID" = "$0" ] && exec "$@""#;

/// A running nats-server. Dropping this value kills the process.
pub struct Broker {
    /// `None` once the process has been waited for, because another process may then have its id.
    child: Arc<Mutex<Option<Child>>>,
    state: watch::Receiver<BrokerState>,
}

#[derive(Clone, PartialEq)]
enum BrokerState {
    Starting,
    Ready,
    Ended(String),
}

impl Broker {
    /// Returns once the broker listens.
    pub async fn start(
        program: Option<&Path>,
        folder: &Path,
        address: SocketAddr,
    ) -> Result<Self, LinkError> {
        // A standby and an old host have a stream each, and there is one to spare.
        let memory = MAX_STREAM_BYTES * (MAX_RUNNERS + 3);
        let configuration = format!(
            "listen: \"{address}\"\n\
             logtime: false\n\
             jetstream {{ store_dir: \".\", max_mem: {memory}, max_file: 1048576 }}\n\
             include \"{ACCESS_FILE}\"\n"
        );
        write_secret(&folder.join(FILE), &configuration)?;
        let mut command = Command::new("setpriv");
        command.args(["--pdeathsig", "KILL", "sh", "-c", EXEC_UNLESS_ORPHANED]);
        command.arg(process::id().to_string()).arg(locate(program)?);
        command.args(["--config", FILE]).current_dir(folder);
        // In a process group of its own, the broker survives Ctrl-C while the host finishes its
        // jobs.
        command.process_group(0);
        command.stdin(Stdio::null()).stdout(Stdio::null());

        let (sender, state) = watch::channel(BrokerState::Starting);
        let mut broker = Self {
            child: Arc::default(),
            state,
        };
        let child = broker.child.clone();
        // The death signal is sent when the thread that started the broker ends, so that thread
        // must last as long as the broker.
        thread::spawn(move || {
            let cause = run_to_end(command, &child, &sender);
            let cause = cause.unwrap_or_else(|error| format!("setpriv: {error}"));
            sender.send_replace(BrokerState::Ended(cause));
        });
        let started = timeout(
            TIMEOUT,
            broker.state.wait_for(|it| *it != BrokerState::Starting),
        );
        let cause = match started.await.ok().and_then(Result::ok).as_deref() {
            Some(BrokerState::Ready) => None,
            Some(BrokerState::Ended(cause)) => Some(cause.clone()),
            _ => Some("it did not begin to listen".to_owned()),
        };
        cause.map_or(Ok(broker), |it| Err(LinkError::of("start nats-server")(it)))
    }

    /// Makes the broker read its configuration again.
    pub fn reload(&self) {
        if let Some(child) = &*self.child.lock() {
            let _ = kill_process(Pid::from_child(child), Signal::HUP);
        }
    }

    /// Waits for the broker to end, and gives the cause.
    pub async fn ended(&self) -> LinkError {
        let mut state = self.state.clone();
        let ended = state
            .wait_for(|it| matches!(it, BrokerState::Ended(_)))
            .await;
        match ended.as_deref() {
            Ok(BrokerState::Ended(cause)) => {
                LinkError(format!("nats-server has stopped: {cause}."))
            }
            _ => LinkError("nats-server has stopped.".to_owned()),
        }
    }
}

impl Drop for Broker {
    fn drop(&mut self) {
        if let Some(mut child) = self.child.lock().take() {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

/// Starts the broker, and logs its output until it ends. Returns why the broker ended.
fn run_to_end(
    mut command: Command,
    shared_child: &Mutex<Option<Child>>,
    state: &watch::Sender<BrokerState>,
) -> io::Result<String> {
    let mut child = command.stderr(Stdio::piped()).spawn()?;
    let log = child.stderr.take().map(BufReader::new);
    *shared_child.lock() = Some(child);
    let mut last_error = None;
    let lines = log.into_iter().flat_map(|log| log.split(b'\n'));
    for line in lines.map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        tracing::debug!("nats-server: {line}");
        if let Some((_, fatal)) = line.split_once("[FTL] ") {
            last_error = Some(fatal.to_owned());
        } else if !line.starts_with('[') {
            last_error = Some(line.into_owned());
        } else if line.contains("Failed to reload") {
            tracing::error!("nats-server: {line}");
            last_error = Some(line.into_owned());
            // With its old configuration, the broker would still admit a revoked runner. Kill it.
            break;
        } else if line.ends_with("Server is ready") {
            state.send_replace(BrokerState::Ready);
        }
        if state.is_closed() {
            break;
        }
    }
    let Some(mut child) = shared_child.lock().take() else {
        return Ok(String::new());
    };
    child.kill()?;
    let status = child.wait()?;
    Ok(last_error.unwrap_or_else(|| status.to_string()))
}

/// Finds nats-server. Debian puts it in /usr/sbin, which is not on an ordinary user's `PATH`.
pub fn locate(program: Option<&Path>) -> Result<PathBuf, LinkError> {
    if let Some(program) = program {
        let missing = || LinkError(format!("link.program, {}, is no file.", program.display()));
        return program
            .is_file()
            .then(|| program.to_owned())
            .ok_or_else(missing);
    }
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path).chain(["/usr/sbin".into()]);
    let mut candidates = folders.map(|folder| folder.join("nats-server"));
    let missing = "nats-server is not installed. Install it with: sudo apt install nats-server";
    let found = candidates.find(|it| it.is_absolute() && it.is_file());
    found.ok_or(LinkError(missing.to_owned()))
}

impl GivenBroker {
    pub(super) async fn reload(&self, folder: &Path) -> Result<(), LinkError> {
        let failed = |cause: String| LinkError::of("run link.given.reload_command")(cause);
        let mut arguments = self.reload_command.iter();
        let mut command = tokio::process::Command::new(arguments.next().map_or("", String::as_str));
        command
            .args(arguments)
            .current_dir(folder)
            .kill_on_drop(true);
        let output = timeout(TIMEOUT, command.stdin(Stdio::null()).output()).await;
        let output = output.map_err(|_| failed("it did not end".to_owned()))?;
        let output = output.map_err(|error| failed(error.to_string()))?;
        let stderr = String::from_utf8_lossy(&output.stderr);
        match output.status.success() {
            true => Ok(()),
            false => Err(failed(format!("{} {:.300}", output.status, stderr.trim()))),
        }
    }
}
