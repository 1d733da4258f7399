//! Keeping the machine awake, against a stand-in for logind on a bus of the test's own.

use std::io::{BufRead, BufReader, Read};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};
use std::sync::mpsc;

use serde_json::json;
use zbus::blocking::Connection;
use zbus::blocking::connection::Builder;

use crate::harness::{Event, Runner, Server, TIMEOUT, podium};

/// Grants locks as logind does for a remote session, which may not block the lid switch.
struct Logind(mpsc::Sender<Lock>);

struct Lock {
    /// What is blocked, by whom, why, and how.
    request: [String; 4],
    /// The other end of the descriptor that the holder got.
    socket: UnixStream,
}

#[zbus::interface(name = "org.freedesktop.login1.Manager")]
impl Logind {
    fn inhibit(
        &self,
        what: String,
        who: String,
        why: String,
        mode: String,
    ) -> zbus::fdo::Result<zbus::zvariant::OwnedFd> {
        if what.contains("lid") {
            return Err(zbus::fdo::Error::AccessDenied(what));
        }
        let (socket, theirs) = UnixStream::pair().unwrap();
        let request = [what, who, why, mode];
        self.0.send(Lock { request, socket }).unwrap();
        Ok(OwnedFd::from(theirs).into())
    }
}

impl Lock {
    fn is_held(&self) -> bool {
        self.socket.set_nonblocking(true).unwrap();
        (&self.socket).read(&mut [0]).is_err()
    }

    fn wait_until_released(&self) {
        self.socket.set_nonblocking(false).unwrap();
        self.socket.set_read_timeout(Some(TIMEOUT)).unwrap();
        assert_eq!((&self.socket).read(&mut [0]).unwrap(), 0);
    }
}

struct PrivateBus {
    address: String,
    locks: mpsc::Receiver<Lock>,
    _logind: Connection,
    _daemon: Runner,
}

impl PrivateBus {
    fn start(event: &Event) -> Self {
        let address = format!("unix:path={}", event.path("bus").display());
        let policy = r#"<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>"#;
        let config = format!(
            r#"<busconfig><listen>{address}</listen><policy context="default">{policy}</policy></busconfig>"#
        );
        event.write("bus.conf", config);
        let mut daemon = Command::new("dbus-daemon");
        daemon.args(["--nofork", "--print-address", "--config-file"]);
        daemon.arg(event.path("bus.conf")).stdout(Stdio::piped());
        let mut daemon = Runner(daemon.spawn().unwrap());
        BufReader::new(daemon.0.stdout.take().unwrap())
            .lines()
            .next();
        let (sender, locks) = mpsc::channel();
        let logind = Builder::address(address.as_str())
            .and_then(|it| it.serve_at("/org/freedesktop/login1", Logind(sender)))
            .and_then(|it| it.name("org.freedesktop.login1")?.build());
        Self {
            address,
            locks,
            _logind: logind.unwrap(),
            _daemon: daemon,
        }
    }

    fn podium(&self) -> Command {
        let mut command = podium();
        command.env("DBUS_SYSTEM_BUS_ADDRESS", &self.address);
        command
    }

    fn next_lock(&self, why: &str) -> Lock {
        let lock = self.locks.recv_timeout(TIMEOUT).unwrap();
        assert_eq!(lock.request, ["sleep:idle", "Podium", why, "block"]);
        lock
    }
}

#[tokio::test]
async fn the_host_stays_awake_during_the_contest_and_a_runner_while_it_runs() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    let bus = PrivateBus::start(&event);
    let mut command = bus.podium();
    command.arg("serve").arg(event.path("event"));
    command.args(["--listen", "127.0.0.1:0", "--slots", "0"]);
    let server = Server::start(command);
    let admin = server.client("admin");

    // No contest is planned yet, so the first lock is the runner's.
    let runner = Runner::start(bus.podium(), &event, "spare", &admin.join_code().await);
    let of_runner = bus.next_lock("Judging a contest");
    admin.clock(json!({"action": "start"})).await;
    let of_host = bus.next_lock("A contest is running");
    server.client("ada").submit_and_wait("right.c").await;
    assert!(of_host.is_held() && of_runner.is_held());

    admin.clock(json!({"action": "end"})).await;
    of_host.wait_until_released();
    drop(runner);
    of_runner.wait_until_released();
}
