//! A server process that a test has started.

use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};

use rustix::process::{Pid, Signal, kill_process};

use super::{Client, PASSWORD};

/// A running `podium serve` or `podium demo`. Dropping it is a `kill -9`.
pub struct Server {
    pub url: String,
    pub child: Child,
    /// The lines that the server prints after its address.
    pub output: Lines<BufReader<ChildStdout>>,
}

impl Server {
    /// Returns once the command has printed its address.
    pub fn start(mut command: Command) -> Self {
        let mut child = command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        let line = output.next().expect("the server did not start").unwrap();
        let url = line[line.find("http").unwrap()..].to_owned();
        Self { url, child, output }
    }

    /// A client that signs in with Basic authentication and [`PASSWORD`].
    pub fn client(&self, username: &str) -> Client {
        self.anonymous().with_basic_auth(username, PASSWORD)
    }

    pub fn anonymous(&self) -> Client {
        Client::new(&self.url)
    }

    /// Sends SIGTERM, and waits for the process to exit.
    pub fn terminate(mut self) -> ExitStatus {
        kill_process(Pid::from_child(&self.child), Signal::TERM).unwrap();
        self.child.wait().unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
