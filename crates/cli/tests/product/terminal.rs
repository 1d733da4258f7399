//! Submitting from a terminal, with `podium submit` and with the site's script.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::harness::{Event, PASSWORD, Server, pluck, program};

/// The exit code, and all that was printed.
fn submit(event: &Event, arguments: &[&str], input: &str) -> (i32, String) {
    let output = event.run(&[&["submit"], arguments].concat(), input);
    let text = String::from_utf8([output.stdout, output.stderr].concat());
    (output.status.code().unwrap(), text.unwrap())
}

fn sign_in(event: &Event, server: &Server, more: &[&str], password: &str) -> (i32, String) {
    let flags = ["--url", &server.url, "--user", "ada", "--password-stdin"];
    submit(event, &[&flags, more].concat(), &format!("{password}\n"))
}

#[track_caller]
fn assert_ends(result: (i32, String), code: i32, text: &str) {
    assert!(result.0 == code && result.1.contains(text), "{result:?}");
}

#[tokio::test]
async fn the_command_finds_the_problem_and_prints_the_verdict() {
    let event = Event::ready(&[]);
    event.write_package("twice");
    event.ok(&["import", "event", "twice"]);
    for (name, source) in [
        ("b.c", "right.c"),
        ("double/x.c", "wrong.c"),
        ("A2.c", "broken.c"),
        ("x.c", "right.c"),
    ] {
        event.write(name, program(source));
    }
    event.write("json.py", "raise SystemExit(9)");
    let server = event.serve(&[]);
    let admin = server.client("admin");
    assert_ends(submit(&event, &["b.c"], ""), 1, "Give --url.");
    assert_ends(
        sign_in(&event, &server, &["b.c"], "wrong"),
        1,
        "the password is wrong",
    );
    assert_ends(
        sign_in(&event, &server, &["b.c"], PASSWORD),
        1,
        "has not started",
    );
    let saved = event.path("settings/podium/submit.json");
    assert_eq!(
        fs::metadata(&saved).unwrap().permissions().mode() & 0o077,
        0
    );
    assert!(!fs::read_to_string(&saved).unwrap().contains(PASSWORD));

    admin.clock(json!({"action": "start"})).await;
    for (arguments, code, text) in [
        (&["b.c"][..], 0, "AC: Accepted."),
        (&["double/x.c"], 3, "WA: Wrong answer."),
        (&["A2.c"], 3, "error"),
        (
            &["x.c"],
            1,
            "x.c names no problem. Give --problem with one of: A (Double), B (Double).",
        ),
        (&["x.c", "-p", "C"], 1, "There is no problem \"C\"."),
        (&["b.c", "-l", "cobol"], 1, "\"cobol\" is not offered"),
        (&["absent.c"], 1, "absent.c"),
        (&["--help"], 0, "usage: podium submit"),
        (&["-p", "twice", "x.c", "--no-wait"], 0, "Submitted in c as"),
    ] {
        assert_ends(submit(&event, arguments, ""), code, text);
    }
    let problems = pluck(&admin.icpc("submissions").await, "problem_id");
    assert_eq!(problems, json!(["twice", "double", "double", "twice"]));
    admin.change_settings(json!({"feedback": "hidden"})).await;
    assert_ends(
        submit(&event, &["double/x.c"], ""),
        0,
        "does not tell the verdict",
    );

    assert_ends(submit(&event, &["--sign-out"], ""), 0, "");
    assert_ends(submit(&event, &["b.c"], ""), 1, "Give --user");
}

#[tokio::test]
async fn the_script_knows_its_site_and_waits_out_a_restart() {
    let event = Event::ready(&["--rules", "ioi"]);
    event.start_earlier("0:01:00").await;
    let server = event.serve(&[]);
    event.write(
        "submit.py",
        server.anonymous().bytes("/api/v1/submit.py").await,
    );
    event.write("random.py", "print(2 * int(input()))\n");
    event.write("password", PASSWORD);
    let mut script = Command::new("python3")
        .args([
            "submit.py",
            "--user",
            "ada",
            "--password-stdin",
            "random.py",
        ])
        .current_dir(event.path(""))
        .env("XDG_CONFIG_HOME", event.path("settings"))
        .stdin(fs::File::open(event.path("password")).unwrap())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(script.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert_eq!(
        lines.next().unwrap(),
        "random.py for problem A (Double), as ada."
    );
    assert!(lines.next().unwrap().starts_with("Submitted in python3"));

    let address = server.url.replace("http://", "");
    drop(server);
    let mut complaints = BufReader::new(script.stderr.take().unwrap()).lines();
    assert!(
        complaints
            .next()
            .unwrap()
            .unwrap()
            .ends_with("Trying again.")
    );
    let mut command = event.podium();
    command
        .arg("serve")
        .arg(event.path("event"))
        .args(["--listen", &address]);
    let server = Server::start(command);
    let admin = server.client("admin");
    let id = admin.icpc("submissions").await[0]["id"].take();
    let ruling = json!({"action": "override", "verdict": "PA", "score": 30, "reason": "Seen"});
    admin.send_ruling(id.as_str().unwrap(), ruling).await;
    assert_eq!(
        lines.next().unwrap(),
        "PA: Partially accepted, 30 of 100 points."
    );
    assert_eq!(script.wait().unwrap().code(), Some(3));

    let odd = server
        .anonymous()
        .request("GET", "/api/v1/submit.py")
        .header("Host", "a\"b");
    let script = odd.send().await.unwrap().text().await.unwrap();
    assert!(script.contains("SITE = \"\"\n"));
}
