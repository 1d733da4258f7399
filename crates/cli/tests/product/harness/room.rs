//! A contest room of the test's own: machines in network namespaces, joined by a switch.

use std::env;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use super::{Event, Server};

const INSIDE: &str = "PODIUM_TEST_IS_IN_ITS_ROOM";
const HOST: &str = "10.0.0.1";
/// Podium gets none of the rights that the test has over its room.
const WITHOUT_RIGHTS: [&str; 3] = ["setpriv", "--ambient-caps=-all", "--inh-caps=-all"];

#[derive(Default)]
pub struct Room {
    /// Each keeps one machine's namespace alive.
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

impl Room {
    /// Runs the named test again in namespaces of its own, where alone this gives a room.
    /// Whatever is started there ends with it.
    pub fn enter(test: &str) -> Option<Self> {
        if env::var_os(INSIDE).is_some() {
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
        command.arg(env::current_exe().unwrap()).env(INSIDE, "yes");
        command.args(["--exact", test, "--nocapture"]);
        let output = command.stderr(Stdio::inherit()).output().unwrap();
        let said = String::from_utf8_lossy(&output.stdout);
        println!("{said}");
        assert!(output.status.success() && said.contains("ok. 1 passed"));
        None
    }

    /// Plugs in another machine. They are numbered from 0.
    pub fn add_machine(&mut self) {
        let mut holder = Command::new("unshare");
        holder.args(["--net", "sh", "-c", "echo; exec cat"]);
        let holder = holder.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut holder = holder.spawn().unwrap();
        BufReader::new(holder.stdout.take().unwrap()).lines().next();
        let (number, id) = (self.machines.len(), holder.id());
        let script = format!(
            "ip link add cable{number} up master switch type veth peer name lan netns {id}
             nsenter --net -t {id} ip link set lan up
             nsenter --net -t {id} ip address add 10.0.0.{}/24 dev lan",
            number + 2
        );
        shell(&script, &[]);
        self.machines.push(holder);
    }

    /// Without its cable's other end, a machine's packets vanish and nothing tells it.
    pub fn plug(&self, machine: usize, is_in: bool) {
        let place = if is_in { "master switch" } else { "nomaster" };
        shell(&format!("ip link set cable{machine} {place}"), &[]);
    }

    /// The command, on another machine.
    pub fn podium(&self, machine: usize) -> Command {
        let mut command = Command::new("nsenter");
        command.args(["--net", "-t", &self.machines[machine].id().to_string()]);
        command
            .args(WITHOUT_RIGHTS)
            .arg(env!("CARGO_BIN_EXE_podium"));
        command
    }

    /// Hosts with one slot, always at the same address, and with its cache on the event's disk.
    pub fn serve(&self, event: &Event) -> Server {
        let mut command = Command::new(WITHOUT_RIGHTS[0]);
        command
            .args(&WITHOUT_RIGHTS[1..])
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
        Server::start(command)
    }

    /// Moves a folder to a small disk of its own.
    pub fn shrink_disk(&mut self, folder: &Path) {
        let script = r#"mv "$1" "$1.old"; mkdir "$1"
            mount -t tmpfs -o size=128m disk "$1"; cp -r "$1.old/." "$1""#;
        shell(script, &[folder]);
        self.disks.push(folder.to_owned());
    }

    /// Leaves no free byte on the small disks, or undoes that.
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
