//! Machines that are badly set up, or that break. None of their faults may become a verdict.

use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::harness::{
    Client, Event, MAIN, Runner, children, eventually, pluck, podium, program, upload,
};
use crate::machines::{host, judged_by, paths_in, wait_until_online};

/// Writes a shell script to the event's folder `tools`, in place of any earlier one of this name.
pub fn write_tool(event: &Event, name: &str, script: &str) {
    let name = format!("tools/{name}");
    event.write(&name, format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(event.path(&name), fs::Permissions::from_mode(0o755)).unwrap();
}

/// The `podium` command, with the folder `tools` first on its path.
pub fn podium_with_tools(event: &Event) -> Command {
    let path = format!(
        "{}:{}",
        event.path("tools").display(),
        env::var("PATH").unwrap()
    );
    let mut command = podium();
    command.env("PATH", path);
    command
}

/// Submits a right program that no machine has compiled yet.
async fn submit_new(team: &Client, number: usize) -> String {
    let source = [program("right.c"), vec![b'\n'; number]].concat();
    let body = json!({"problem": "double", "files": [upload("a.c", &source)]});
    let submission = team.post(&format!("{MAIN}/submissions"), body).await;
    submission["id"].as_str().unwrap().to_owned()
}

async fn machine(admin: &Client, name: &str) -> Value {
    let status = admin.get("/api/v1/grader").await;
    let mut machines = status["machines"].as_array().unwrap().iter();
    machines
        .find(|it| it["info"]["name"] == name)
        .unwrap()
        .clone()
}

#[tokio::test]
async fn a_machine_is_set_aside_while_its_compiler_is_broken() {
    let event = Event::ready(&[]);
    let (server, admin, code) = host(&event).await;
    let ada = server.client("ada");
    let set_flags =
        |flags: &str| write_tool(&event, "gcc", &format!(r#"exec /usr/bin/gcc {flags} "$@""#));
    set_flags("-nostdinc");
    let _runner = Runner::start(podium_with_tools(&event), &event, "worn", &code);
    wait_until_online(&admin, "worn").await;
    let proof = "/api/v1/grader/machines/worn/proof";

    // It is broken from the start, and later breaks in other ways after it has judged well.
    let breaks = [
        ("-nostdinc", "did not compile"),
        ("-nostdinc", "did not compile"),
        (
            "-Wl,--defsym=main=abort -Wl,-z,muldefs -Wl,-u,abort",
            "a right program was",
        ),
        (
            "-Wl,--wrap=printf -Wl,--defsym=__wrap_printf=puts -Wl,-u,puts",
            "instead of 42",
        ),
    ];
    for (number, (flags, reason)) in breaks.into_iter().enumerate() {
        set_flags(flags);
        let id = submit_new(&ada, number).await;
        admin.wait_for_alarm("worn is set aside for C").await;
        let status = machine(&admin, "worn").await;
        let cause = status["set_aside"]["c"].as_str().unwrap();
        assert!(cause.contains(reason), "{cause}");
        assert_eq!(status["failures"][0]["submission"], number + 1);

        set_flags("");
        // The first time, the machine has to come back by itself.
        if number > 0 {
            assert_eq!(
                admin.post(proof, Value::Null).await["faults"]["c"],
                Value::Null
            );
        }
        assert_eq!(admin.verdicts(&id).await, json!(["AC"]));
    }
    for (name, verdict) in [("broken.c", "CE"), ("crashes.c", "RTE"), ("wrong.c", "WA")] {
        assert_eq!(
            admin.verdict(&ada.submit("double", name).await).await,
            verdict
        );
    }
    assert_eq!(machine(&admin, "worn").await["set_aside"], json!({}));
}

#[tokio::test]
async fn a_compiler_that_is_killed_gives_no_verdict() {
    let event = Event::ready(&[]);
    let (server, admin, code) = host(&event).await;
    // The known programs are spared, as small ones are when memory runs out.
    let script = r#"grep -qs heavy ./*.c && set -- -wrapper '/bin/sh,-c,kill -9 $$' "$@"
        exec /usr/bin/gcc "$@""#;
    write_tool(&event, "gcc", script);
    let _runner = Runner::start(podium_with_tools(&event), &event, "small", &code);
    wait_until_online(&admin, "small").await;
    let ada = server.client("ada");
    let heavy = [program("right.c"), b"// heavy\n".to_vec()].concat();
    let imitation = b"#line 0 \"gcc\"\n#include <Killed signal terminated program cc1>\n".to_vec();
    for (source, verdict) in [(imitation, "CE"), (heavy, "JE")] {
        let body = json!({"problem": "double", "files": [upload("a.c", &source)]});
        let submission = ada.post(&format!("{MAIN}/submissions"), body).await;
        let id = submission["id"].as_str().unwrap();
        assert_eq!(admin.verdict(id).await, verdict);
    }
    let failures = machine(&admin, "small").await["failures"].to_string();
    assert!(failures.contains("the compiler was killed"), "{failures}");
}

#[tokio::test]
async fn a_lower_limit_than_the_problems_holds_the_work_and_is_named() {
    let event = Event::ready(&[]);
    let (server, admin, code) = host(&event).await;
    let id = server.client("ada").submit("double", "right.c").await;
    let cases = [
        (
            "shallow",
            "-s 8192",
            "shallow is set aside for C, because `ulimit -s`",
        ),
        // Enough for the known programs, but not for this problem.
        (
            "deeper",
            "-s 400000",
            "deeper cannot judge every problem: `ulimit -s`",
        ),
    ];
    for (name, limit, alarm) in cases {
        let mut limited = Command::new("sh");
        limited.args(["-c", &format!(r#"ulimit {limit} && exec "$@""#), "sh"]);
        limited.arg(podium().get_program());
        let _runner = Runner::start(limited, &event, name, &code);
        admin.wait_for_alarm(alarm).await;
    }
    let _runner = Runner::start(podium(), &event, "sound", &code);
    assert_eq!(admin.verdicts(&id).await, json!(["AC"]));
}

#[tokio::test]
async fn a_machine_that_keeps_failing_raises_an_alarm_which_the_metric_counts() {
    let event = Event::ready(&[]);
    let address = TcpListener::bind("127.0.0.1:0")
        .unwrap()
        .local_addr()
        .unwrap();
    event.configure("metrics", json!(address));
    let (server, admin, code) = host(&event).await;
    let _runner = Runner::start(podium(), &event, "failing", &code);
    wait_until_online(&admin, "failing").await;
    fs::rename(event.path("cache-failing/podium"), event.path("moved")).unwrap();
    event.write("cache-failing/podium", "");

    let id = server.client("ada").submit("double", "right.c").await;
    assert_eq!(admin.verdict(&id).await, "JE");
    admin
        .wait_for_alarm("failing has failed its last 3 steps")
        .await;
    assert_eq!(machine(&admin, "failing").await["failed_steps"], 3);
    // The alarm about the JE is the server's, and not the grader's.
    let alarms = admin.get("/api/v1/alarms").await;
    assert!(pluck(&alarms, "kind").to_string().contains("judge_error"));
    let metrics = Client::new(&format!("http://{address}"))
        .bytes("/metrics")
        .await;
    let line = format!("\npodium_alarms {}\n", alarms.as_array().unwrap().len());
    assert!(
        String::from_utf8(metrics).unwrap().contains(&line),
        "{alarms}"
    );
    admin.wait_for_alarm("Judging failed 3 times").await;
    let board = admin.get(&format!("{MAIN}/board")).await;
    assert_eq!(board["rows"][0]["cells"][0]["pending"], 1);

    fs::remove_file(event.path("cache-failing/podium")).unwrap();
    fs::rename(event.path("moved"), event.path("cache-failing/podium")).unwrap();
    admin.send_ruling(&id, json!({"action": "enqueue"})).await;
    admin.wait_for_empty_queue().await;
    assert_eq!(admin.verdicts(&id).await, json!(["JE", "AC"]));
}

/// Sends SIGSTOP to a process and to all that it has started.
fn freeze(id: u32) {
    let _ = kill_process(Pid::from_raw(id as i32).unwrap(), Signal::STOP);
    let started = fs::read_to_string(format!("/proc/{id}/task/{id}/children"));
    for child in started.unwrap_or_default().split_whitespace() {
        freeze(child.parse().unwrap());
    }
}

#[tokio::test]
async fn a_job_on_a_stuck_slot_passes_its_deadline_and_is_judged_in_a_new_sandbox() {
    let event = Event::ready(&[]);
    for file in ["b.in", "b.ans", "c.in", "c.ans"] {
        fs::remove_file(event.path("double/data/secret").join(file)).unwrap();
    }
    event.ok(&["import", "event", "double"]);
    event.keep_languages(&["c"]);
    event.configure("job_deadline_seconds", json!(1));
    let server = event.serve(&["--start", "--slots", "1"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    ada.submit_and_wait("right.c").await;
    let content = format!("{MAIN}/problems/double/content");
    let mut limits = admin.get(&content).await["content"]["limits"].take();
    (limits["time_ms"], limits["compile_time_ms"]) = (json!(250), json!(1000));
    admin
        .edit_problem(json!({"kind": "limits", "limits": limits}))
        .await;

    children(server.child.id(), false)
        .into_iter()
        .for_each(freeze);
    let id = submit_new(&ada, 1).await;
    assert_eq!(admin.verdicts(&id).await, json!(["AC"]));
    let failure = &machine(&admin, "host").await["failures"][0];
    assert_eq!(failure["cause"], "the job passed its deadline of 14 s");
}

#[tokio::test]
async fn a_stuck_broker_is_replaced() {
    let event = Event::ready(&[]);
    let (server, admin, code) = host(&event).await;
    let _runner = Runner::start(podium(), &event, "spare", &code);
    wait_until_online(&admin, "spare").await;
    let broker = children(server.child.id(), true)[0];
    freeze(broker);

    let id = server.client("ada").submit("double", "right.c").await;
    assert_eq!(judged_by(&admin, &id).await, json!(["AC", ["spare"]]));
    assert!(!children(server.child.id(), true).contains(&broker));
}

#[tokio::test]
async fn the_jury_is_warned_of_another_compiler_version() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--slots", "1"]);
    let admin = server.client("admin");
    let script = r#"[ "$1" = --version ] && echo "gcc 4.8" || exec /usr/bin/gcc "$@""#;
    write_tool(&event, "gcc", script);
    let code = admin.join_code().await;
    let _runner = Runner::start(podium_with_tools(&event), &event, "older", &code);
    admin.wait_for_alarm("different versions of c").await;
    admin.wait_for_alarm("gcc 4.8 on older").await;
}

#[tokio::test]
async fn a_runner_of_another_protocol_is_refused_and_the_jury_is_told() {
    let event = Event::ready(&[]);
    let (_server, admin, code) = host(&event).await;
    let runner = Runner::start(podium(), &event, "older", &code);
    wait_until_online(&admin, "older").await;
    drop(runner);
    let folder = paths_in(&event.path("cache-older/podium/runner")).pop_first();
    let mut files = paths_in(&folder.unwrap()).into_iter();
    let credentials = files.find(|it| it.extension().is_some_and(|it| it == "json"));

    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/product/programs/old_runner.py");
    let mut greeting = Command::new("/usr/bin/python3");
    greeting.arg(script).arg(code.split('@').nth(1).unwrap());
    greeting.arg(event.path("event/link/certificate.pem"));
    let output = greeting.arg(credentials.unwrap()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let reply: Value = serde_json::from_slice(&output.stdout).unwrap();
    let reason = reply["refused"].as_str().unwrap();
    assert!(
        reason.starts_with("older has Podium 0.1.0 (protocol 1)"),
        "{reason}"
    );
    admin.wait_for_alarm(reason).await;
    let has_no_slots = async || (admin.get("/api/v1/grader").await["slots"] == 0).then_some(());
    eventually("the runner to be detached", has_no_slots).await;
}
