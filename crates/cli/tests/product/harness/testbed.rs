//! A private network for one test: machines in network namespaces, joined by a bridge, and small
//! disks that the test can fill.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use super::{Event, Server};

const INSIDE_VARIABLE: &str = "PODIUM_TEST_IS_IN_TESTBED";
const HOST: &str = "10.0.0.1";
/// Runs a program without the capabilities that the test holds in its namespaces.
const WITHOUT_CAPABILITIES: [&str; 3] = ["setpriv", "--ambient-caps=-all", "--inh-caps=-all"];

#[derive(Default)]
pub struct Testbed {
    /// One process for each machine, which keeps that machine's namespace alive.
    machines: Vec<Child>,
    disks: Vec<PathBuf>,
}

fn shell(script: &str, arguments: &[&Path]) {
    let script = format!("PATH=$PATH:/usr/sbin; {script}");
    let mut command = Command::new("sh");
    let status = command
        .args(["-ec", &script, "sh"])
        .args(arguments)
        .status();
    assert!(status.unwrap().success(), "{script}");
}

impl Testbed {
    /// Runs the named test again in new namespaces. Returns the testbed in that inner run, and
    /// `None` in the outer run once the inner one has passed. Every process that the inner run
    /// starts ends with it.
    pub fn enter(test: &str) -> Option<Self> {
        if env::var_os(INSIDE_VARIABLE).is_some() {
            shell(
                &format!(
                    "ip link set lo up; ip link add switch up type bridge; ip address add {HOST}/24 dev switch"
                ),
                &[],
            );
            return Some(Self::default());
        }
        let mut command = Command::new("unshare");
        command.args(["--map-current-user", "--keep-caps", "--net", "--pid"]);
        command.args(["--kill-child", "--mount-proc"]);
        command
            .arg(env::current_exe().unwrap())
            .env(INSIDE_VARIABLE, "yes");
        command.args(["--exact", test, "--nocapture"]);
        let output = command.stderr(Stdio::inherit()).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        println!("{text}");
        assert!(output.status.success() && text.contains("ok. 1 passed"));
        None
    }

    /// Adds a machine to the network. Machines are numbered from 0.
    pub fn add_machine(&mut self) {
        let mut holder = Command::new("unshare");
        holder.args(["--net", "sh", "-c", "echo; exec cat"]);
        let holder = holder.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut holder = holder.spawn().unwrap();
        BufReader::new(holder.stdout.take().unwrap()).lines().next();
        let (number, id) = (self.machines.len(), holder.id());
        let script = format!(
            "ip link add cable{number} up master switch type veth peer name lan netns {id}
             nsenter --net -t {id} ip link set lo up
             nsenter --net -t {id} ip link set lan up
             nsenter --net -t {id} ip address add 10.0.0.{}/24 dev lan",
            number + 2
        );
        shell(&script, &[]);
        self.machines.push(holder);
    }

    /// Connects or disconnects a machine. A disconnected machine's packets are dropped without an
    /// error.
    pub fn set_connected(&self, machine: usize, is_connected: bool) {
        let place = if is_connected {
            "master switch"
        } else {
            "nomaster"
        };
        shell(&format!("ip link set cable{machine} {place}"), &[]);
    }

    /// The `podium` command, to run on one of the added machines.
    pub fn podium(&self, machine: usize) -> Command {
        let mut command = Command::new("nsenter");
        command.args(["--net", "-t", &self.machines[machine].id().to_string()]);
        command
            .args(WITHOUT_CAPABILITIES)
            .arg(env!("CARGO_BIN_EXE_podium"));
        command
    }

    /// Serves the event with one slot, always at the same address, with the cache on the event's
    /// disk.
    pub fn serve(&self, event: &Event) -> Server {
        let mut command = Command::new(WITHOUT_CAPABILITIES[0]);
        command
            .args(&WITHOUT_CAPABILITIES[1..])
            .arg(env!("CARGO_BIN_EXE_podium"));
        command.arg("serve").arg(event.path("event"));
        command.args([
            "--start",
            "--slots",
            "1",
            "--listen",
            &format!("{HOST}:8080"),
        ]);
        command.env("XDG_CACHE_HOME", event.path("event/cache"));
        command.env("XDG_DATA_HOME", event.path("data"));
        Server::start(command)
    }

    /// Moves a folder to a small disk of its own.
    pub fn move_to_small_disk(&mut self, folder: &Path) {
        let script = r#"mv "$1" "$1.old"; mkdir "$1"
            mount -t tmpfs -o size=128m disk "$1"; cp -r "$1.old/." "$1""#;
        shell(script, &[folder]);
        self.disks.push(folder.to_owned());
    }

    /// Fills the small disks completely, or frees that space again.
    pub fn fill_disks(&self, is_full: bool) {
        for filler in self.disks.iter().map(|it| it.join("filler")) {
            if is_full {
                let mut file = File::options()
                    .append(true)
                    .create(true)
                    .open(filler)
                    .unwrap();
                let filling = io::copy(&mut io::repeat(0).take(1 << 30), &mut file);
                assert_eq!(filling.unwrap_err().kind(), ErrorKind::StorageFull);
            } else {
                fs::remove_file(filler).unwrap();
            }
        }
    }
}
