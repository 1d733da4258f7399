//! A standby, on a machine of its own in a network of namespaces.

mod copying;
mod taking_over;
mod window;

use std::process::Command;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::harness::{
    Client, Event, MAIN, PASSWORD, Runner, Server, Testbed, eventually, program, upload,
};

const STANDBY: &str = "/api/v1/standby";
/// The standby is machine 0.
const STANDBY_URL: &str = "http://10.0.0.2:8080";

/// A running contest, and a machine for its standby.
struct Hall {
    testbed: Testbed,
    event: Event,
    code: String,
}

impl Hall {
    async fn open(mut testbed: Testbed) -> (Self, Server) {
        let event = Event::ready(&[]);
        event.keep_languages(&["c"]);
        let host = testbed.serve(&event);
        let code = on_host("admin").join_code().await;
        testbed.add_machine();
        let hall = Self {
            testbed,
            event,
            code,
        };
        (hall, host)
    }

    /// `podium` on the standby's machine, whose clock says that it booted five hours earlier than
    /// the host.
    fn on_standby(&self) -> Command {
        let inner = self.testbed.podium(0);
        let mut command = Command::new("unshare");
        command.args(["--time", "--boottime", "18000"]);
        command.arg(inner.get_program()).args(inner.get_args());
        command.env("XDG_CACHE_HOME", self.event.path("standby-cache"));
        command.env("XDG_DATA_HOME", self.event.path("standby-data"));
        command
    }

    fn start_standby(&self) -> Runner {
        let mut command = self.on_standby();
        command.args(["runner", "--slots", "1", "--name", "spare"]);
        command.args(["--join", &self.code, "--standby"]);
        Runner(command.arg(self.event.path("copy")).spawn().unwrap())
    }

    async fn request(&self) -> Value {
        let poll = async || {
            on_host("admin").get(STANDBY).await["requests"]
                .get(0)
                .cloned()
        };
        eventually("the standby's request", poll).await
    }

    async fn approve(&self) {
        let id = self.request().await["id"].take();
        let approval = json!({"action": "approve", "id": id});
        on_host("admin").post(STANDBY, approval).await;
        self.wait_for_phase("in_step").await;
    }

    async fn wait_for_phase(&self, phase: &str) {
        let poll = async || {
            let status = on_host("admin").get(STANDBY).await;
            (status["standby"]["phase"] == phase).then_some(())
        };
        eventually(phase, poll).await;
    }

    fn take_over(&self, flags: &[&str]) -> Server {
        let mut command = self.on_standby();
        command.arg("serve").arg(self.event.path("copy"));
        command.args(flags);
        let mut server = Server::start(command);
        server.url = STANDBY_URL.to_owned();
        server
    }
}

/// A client of the first host. It has no connection left from before a restart.
fn on_host(username: &str) -> Client {
    Client::new("http://10.0.0.1:8080").with_basic_auth(username, PASSWORD)
}

/// A right solution whose file no other submission has.
fn solution(mark: &str) -> Value {
    let source = [program("right.c"), format!("// {mark}\n").into_bytes()].concat();
    json!({"problem": "double", "files": [upload("right.c", &source)], "upload_key": mark})
}

async fn submit(team: &Client, mark: &str) -> String {
    let path = format!("{MAIN}/submissions");
    let submitted = team.post(&path, solution(mark)).await;
    submitted["id"].as_str().unwrap().to_owned()
}

async fn assert_refuses_submissions(team: &Client) {
    let path = format!("{MAIN}/submissions");
    let (status, refusal) = team.call("POST", &path, solution("refused")).await;
    assert_eq!(
        (status, &refusal["reason"]["kind"]),
        (409, &json!("not_host")),
        "{refusal}"
    );
}

fn signal(process: &Runner, signal: Signal) {
    kill_process(Pid::from_child(&process.0), signal).unwrap();
}
