//! An event in a temporary folder, and the `podium` commands that act on it.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use super::Server;

/// The password of every account that [`Event::ready`] creates.
pub const PASSWORD: &str = "correct horse";

pub fn podium() -> Command {
    Command::new(env!("CARGO_BIN_EXE_podium"))
}

/// The content of a file in `programs/`.
pub fn program(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/product/programs");
    fs::read(folder.join(name)).unwrap()
}

pub fn write_files(folder: &Path, files: &[(&str, &str)]) {
    for (name, content) in files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
}

/// A temporary folder, in which commands run and the event is called `event`.
pub struct Event {
    folder: TempDir,
    program: PathBuf,
}

impl Event {
    /// An empty folder, with no event in it yet.
    pub fn blank() -> Self {
        Self::blank_for(podium().get_program().as_ref())
    }

    /// As [`Self::blank`], with another `podium` than this build's.
    pub fn blank_for(program: &Path) -> Self {
        Self {
            folder: tempfile::tempdir().unwrap(),
            program: program.to_owned(),
        }
    }

    /// Runs `podium new` with `flags`. There is no gap between submissions unless the flags set
    /// one.
    pub fn new(flags: &[&str]) -> Self {
        let event = Self::blank();
        let gap: &[&str] = if flags.contains(&"--submit-gap") {
            &[]
        } else {
            &["--submit-gap", "0"]
        };
        event.ok(&[&["new", "event"], flags, gap].concat());
        event.configure("metrics", Value::Null);
        event
    }

    /// An event with the problem `double`, the teams `ada`, `bo` and `cy` (each name is both id and
    /// username), and the accounts `admin`, `judge` and `staff`.
    pub fn ready(flags: &[&str]) -> Self {
        let event = Self::new(flags);
        event.write_package("double");
        event.ok(&["import", "event", "double"]);
        let rows = [
            ("ada", "Ada", "North"),
            ("bo", "Bo", "North"),
            ("cy", "Cy", "South"),
        ];
        let rows = rows.map(|(id, name, group)| format!("{id},{name},{id},{PASSWORD},{group}\n"));
        event.write(
            "teams.csv",
            format!("id,name,username,password,group\n{}", rows.concat()),
        );
        event.ok(&["teams", "import", "event", "teams.csv"]);
        let jury = ["admin", "judge", "staff"].map(|it| format!("{it}\t{it}\t{it}\t{PASSWORD}\n"));
        event.write("accounts.tsv", format!("accounts\t1\n{}", jury.concat()));
        event.ok(&["teams", "import", "event", "accounts.tsv"]);
        event
    }

    /// A problem that asks for twice a number. Its sample is 1, and its secret tests 20, 300, 4000.
    pub fn write_package(&self, name: &str) -> PathBuf {
        let files = [
            ("problem.yaml", "name: Double\n"),
            (".timelimit", "1\n"),
            (
                "problem_statement/problem.en.md",
                "Print twice the number $n$.\n",
            ),
            ("data/sample/1.in", "1\n"),
            ("data/sample/1.ans", "2\n"),
            ("data/secret/a.in", "20\n"),
            ("data/secret/a.ans", "40\n"),
            ("data/secret/b.in", "300\n"),
            ("data/secret/b.ans", "600\n"),
            ("data/secret/c.in", "4000\n"),
            ("data/secret/c.ans", "8000\n"),
        ];
        write_files(&self.path(name), &files);
        self.path(name)
    }

    /// A plain folder that asks for twice a number. Each test is a path without its extension, and
    /// its input.
    pub fn write_plain_folder(&self, name: &str, tests: &[(&str, u32)]) {
        for (test, input) in tests {
            self.write(&format!("{name}/{test}.in"), format!("{input}\n"));
            self.write(&format!("{name}/{test}.out"), format!("{}\n", input * 2));
        }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Sets one key of `config.json`.
    pub fn configure(&self, key: &str, value: Value) {
        let text = fs::read(self.path("event/config.json")).unwrap();
        let mut config: Value = serde_json::from_slice(&text).unwrap();
        config[key] = value;
        self.write("event/config.json", config.to_string());
    }

    /// Makes all other languages look uninstalled, so that a host with an empty cache starts
    /// quickly.
    pub fn keep_languages(&self, kept: &[&str]) {
        let all = "c cpp java python3 cpython3 rust javascript kotlin go pascal csharp".split(' ');
        let absent = json!({"compile": "not-installed {files}", "run": "not-installed {folder}"});
        let others = all.filter(|it| !kept.contains(it));
        let overrides: Value = others.map(|it| (it, absent.clone())).collect();
        self.configure("languages", json!({"overrides": overrides}));
    }

    /// The command, with a data folder that keeps backups out of the user's own.
    pub fn podium(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.env("XDG_DATA_HOME", self.path("data"));
        command.env("XDG_CONFIG_HOME", self.path("settings"));
        command
    }

    pub fn run(&self, arguments: &[&str], input: &str) -> Output {
        let mut command = self.podium();
        command.args(arguments).current_dir(self.folder.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        child.wait_with_output().unwrap()
    }

    /// The standard output of a command that must succeed.
    pub fn ok(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments, "");
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{arguments:?} failed: {errors}");
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn json(&self, arguments: &[&str]) -> Value {
        serde_json::from_str(&self.ok(&[arguments, &["--json"]].concat())).unwrap()
    }

    /// The standard error of a command that must be refused.
    pub fn refused(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments, "");
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(
            matches!(output.status.code(), Some(1 | 2)),
            "{arguments:?} was not refused: {errors}"
        );
        errors
    }

    /// Runs `podium serve` with `flags`, on a free loopback port.
    pub fn serve(&self, flags: &[&str]) -> Server {
        let mut command = self.podium();
        command.arg("serve").arg(self.path("event"));
        command.args(["--listen", "127.0.0.1:0"]).args(flags);
        Server::start(command)
    }
}
