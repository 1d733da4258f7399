//! Submitting: its rules, retries, feedback levels and trials.

use std::process::Command;

use serde_json::{Value, json};

use crate::harness::{Event, MAIN, Server, pluck, program, upload, zip_of};

const SUBMISSIONS: &str = "/api/v1/contests/main/submissions";

fn request_for(name: &str, content: &[u8]) -> Value {
    json!({"problem": "double", "files": [upload(name, content)]})
}

fn with_field(mut request: Value, key: &str, value: Value) -> Value {
    request[key] = value;
    request
}

#[tokio::test]
async fn every_rule_for_a_submission_is_enforced_and_named_in_the_refusal() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let (admin, ada, right) = (
        server.client("admin"),
        server.client("ada"),
        request_for("a.c", &program("right.c")),
    );
    let early = ada.refused("POST", SUBMISSIONS, right.clone()).await;
    assert_eq!(early, "not_open: The contest has not started.");
    assert_eq!(
        ada.refused(
            "POST",
            SUBMISSIONS,
            with_field(right.clone(), "problem", json!("guess"))
        )
        .await,
        early
    );

    admin.clock(json!({"action": "start"})).await;
    admin.change_settings(json!({"languages": ["c"]})).await;
    admin
        .ok("DELETE", &format!("{MAIN}/teams/cy"), Value::Null)
        .await;
    let cases = [
        (
            with_field(right.clone(), "problem", json!("nope")),
            "not_found: There is no problem",
        ),
        (
            with_field(right.clone(), "language", json!("cobol")),
            "language_not_allowed",
        ),
        (
            with_field(right.clone(), "language", json!("cpp")),
            "language_not_allowed",
        ),
        (with_field(right.clone(), "team", json!("bo")), "forbidden"),
        (with_field(right.clone(), "files", json!([])), "invalid"),
        (
            with_field(
                right.clone(),
                "files",
                json!([{"name": "a.c", "data": "*"}]),
            ),
            "not base64",
        ),
        (request_for("a.c", b""), "empty"),
        (request_for("../a.c", b"x"), "cannot be called"),
        (
            request_for("a.c", &vec![b' '; 256 * 1024 + 1]),
            "the limit is 262144",
        ),
        (request_for("a.c", &vec![b' '; 600 * 1024]), "too_large"),
        (
            request_for("a.zip", &zip_of(&[("a.c", &vec![b' '; 4 << 20])])),
            "too_large: Unpacked",
        ),
        (request_for("a.zip", b"no zip"), "zip cannot be read"),
    ];
    for (request, cause) in cases {
        let message = ada.refused("POST", SUBMISSIONS, request).await;
        assert!(message.contains(cause), "{message} lacks {cause}");
    }
    admin.clock(json!({"action": "pause"})).await;
    assert!(
        ada.refused("POST", SUBMISSIONS, right.clone())
            .await
            .contains("paused")
    );
    assert!(
        server
            .client("cy")
            .refused("POST", SUBMISSIONS, right)
            .await
            .starts_with("unauthenticated")
    );
    assert_eq!(admin.get(SUBMISSIONS).await["total"], 0);
}

#[tokio::test]
async fn a_retried_upload_counts_once_and_a_new_one_waits_for_the_gap() {
    let event = Event::ready(&["--submit-gap", "3600"]);
    let server = event.serve(&["--start"]);
    let request = with_field(
        request_for("a.c", &program("right.c")),
        "upload_key",
        json!("first"),
    );
    let ada = server.client("ada");
    let tries = (0..8).map(|_| ada.call("POST", SUBMISSIONS, request.clone()));
    let answers = futures_util::future::join_all(tries).await;
    assert_eq!(
        answers.iter().filter(|(status, _)| *status == 201).count(),
        1
    );
    let id = &answers[0].1["id"];
    assert!(answers.iter().all(|(_, answer)| answer["id"] == *id));

    drop(server);
    let server = event.serve(&[]);
    let ada = server.client("ada");
    assert_eq!(ada.post(SUBMISSIONS, request.clone()).await["id"], *id);
    let (status, refusal) = ada
        .call(
            "POST",
            SUBMISSIONS,
            with_field(request.clone(), "upload_key", json!("second")),
        )
        .await;
    assert_eq!((status, &refusal["code"]), (429, &json!("too_soon")));
    assert!(refusal["retry_after_seconds"].as_u64().unwrap() > 3000);
    assert_ne!(
        server.client("bo").post(SUBMISSIONS, request).await["id"],
        *id
    );
    assert_eq!(ada.verdict(id.as_str().unwrap()).await, "AC");
    assert_eq!(ada.get(SUBMISSIONS).await["total"], 1);
}

#[tokio::test]
async fn a_team_learns_only_what_the_feedback_allows() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let (wrong, broken) = (
        ada.submit("double", "small_only.c").await,
        ada.submit("double", "broken.c").await,
    );
    assert_eq!(
        admin.judged(&wrong).await["report"]["tests"][2]["output"],
        "777\n"
    );
    let levels = [
        ("verdict", json!(["AC"])),
        ("groups", json!(["AC", "WA"])),
        ("tests", json!(["AC", "AC", "WA", null])),
    ];
    for (feedback, verdicts) in levels {
        admin.change_settings(json!({"feedback": feedback})).await;
        let report = &ada.judged(&wrong).await["report"];
        assert_eq!(pluck(&report["tests"], "verdict"), verdicts, "{feedback}");
        for secret in ["777\\n", "secret", "jury_message", "\"key\""] {
            assert!(
                !report.to_string().contains(secret),
                "{feedback} shows {secret}: {report}"
            );
        }
    }
    admin.change_settings(json!({"feedback": "hidden"})).await;
    let details = ada.judged(&wrong).await;
    assert!(details["submission"]["verdict"].is_null() && details["report"].is_null());
    assert!(
        ada.judged(&broken).await["report"]["compile_log"]
            .as_str()
            .unwrap()
            .contains("undeclared")
    );
    assert_eq!(
        ada.get(&format!("{MAIN}/board")).await["rows"][0]["cells"][0]["pending"],
        2
    );

    for path in [
        format!("/api/v1/submissions/{wrong}"),
        format!("/api/v1/submissions/{wrong}/files/0"),
    ] {
        assert!(
            server
                .client("bo")
                .refused("GET", &path, Value::Null)
                .await
                .starts_with("not_found")
        );
    }
}

#[tokio::test]
async fn a_source_keeps_its_bytes_whatever_its_encoding_or_name() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let source = [b"// \xd6\xd0\xce\xc4\r\n".as_slice(), &program("right.c")].concat();
    let archive = zip_of(&[("my \"new\" año.c", &source), ("__MACOSX/._a.c", b"\0")]);
    let submission = server
        .client("ada")
        .post(SUBMISSIONS, request_for("work.zip", &archive))
        .await;
    let (judge, id) = (server.client("judge"), submission["id"].as_str().unwrap());
    let details = judge.judged(id).await;
    assert_eq!(details["submission"]["verdict"], "AC");
    assert!(
        details["files"][0]["content"]["text"]
            .as_str()
            .unwrap()
            .contains("int main")
    );
    assert_eq!(
        judge
            .bytes(&format!("/api/v1/submissions/{id}/files/0"))
            .await,
        source
    );
}

#[tokio::test]
async fn trials_run_samples_or_own_input_and_leave_no_trace() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (ada, trials) = (server.client("ada"), format!("{MAIN}/trials"));
    let samples = ada
        .post(&trials, request_for("a.c", &program("wrong.c")))
        .await;
    assert_eq!(pluck(&samples["tests"], "verdict"), json!(["WA"]));
    let own = ada
        .post(
            &trials,
            with_field(
                request_for("a.c", &program("right.c")),
                "input",
                json!("21"),
            ),
        )
        .await;
    assert_eq!(own["tests"][0]["output"], "42\n");
    assert_eq!(ada.get(SUBMISSIONS).await["total"], 0);
    server
        .client("admin")
        .change_settings(json!({"allows_trials": false}))
        .await;
    assert!(
        ada.refused("POST", &trials, request_for("a.c", b"x"))
            .await
            .contains("no trials")
    );
}

#[tokio::test]
async fn without_isolation_submissions_are_kept_unjudged_and_the_remedy_is_shown() {
    let event = Event::ready(&[]);
    // The limit is that of a user namespace made here, not the machine's.
    let script = "echo 0 > /proc/sys/user/max_user_namespaces && exec \"$@\"";
    let mut command = Command::new("unshare");
    command.args([
        "--user",
        "--map-root-user",
        "sh",
        "-c",
        script,
        "sh",
        env!("CARGO_BIN_EXE_podium"),
        "serve",
    ]);
    command
        .arg(event.path("event"))
        .args(["--listen", "127.0.0.1:0", "--start"]);
    let server = Server::start(command);
    let id = server.client("ada").submit("double", "right.c").await;
    let judge = server.client("judge");
    let alarms = judge.get("/api/v1/alarms").await;
    assert_eq!(alarms[0]["kind"], "isolation");
    assert!(
        alarms[0]["message"]
            .as_str()
            .unwrap()
            .contains("max_user_namespaces"),
        "{alarms}"
    );
    assert_eq!(
        judge.get("/grader/status/").await["grader"]["running"],
        false
    );
    assert!(server.terminate().success());

    let server = event.serve(&[]);
    let details = server.client("judge").judged(&id).await;
    assert_eq!(pluck(&details["judgements"], "verdict"), json!(["AC"]));
}

#[tokio::test]
async fn a_python_file_is_judged_by_the_python_that_the_contest_takes() {
    let event = Event::ready(&[]);
    event.keep_languages(&["python3", "cpython3"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let source =
        b"import sys\nassert sys.implementation.name == 'cpython'\nprint(2 * int(input()))";
    let sent = ada.post(SUBMISSIONS, request_for("a.py", source)).await;
    assert_eq!(sent["language"], "python3");

    admin
        .change_settings(json!({"languages": ["cpython3"]}))
        .await;
    let sent = ada.post(SUBMISSIONS, request_for("a.py", source)).await;
    assert_eq!(sent["language"], "cpython3");
    assert_eq!(ada.verdict(sent["id"].as_str().unwrap()).await, "AC");
}
