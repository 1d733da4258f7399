//! Draining a machine, rejudging away from one, and machines that are away or have moved.

use serde_json::{Value, json};

use crate::bad_machines::{podium_with_tools, write_tool};
use crate::harness::{
    Client, Event, MAIN, Runner, Server, eventually, pluck, podium, program, upload,
};
use crate::machines::{host, judged_by, paths_in, wait_until_online};

async fn drain(admin: &Client, name: &str, is_drained: bool) {
    let path = format!("/api/v1/grader/machines/{name}");
    admin
        .ok("PUT", &path, json!({"is_drained": is_drained}))
        .await;
    let has_effect = |status: &Value| {
        let mut machines = status["machines"].as_array().unwrap().iter();
        machines.any(|it| it["info"]["name"] == name && it["is_drained"] == is_drained)
    };
    admin.wait_for_grader("the drain", has_effect).await;
}

#[tokio::test]
async fn a_machine_can_be_drained_and_rejudged_away_from() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--start", "--slots", "1"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let _runner = Runner::start(podium(), &event, "spare", &admin.join_code().await);
    wait_until_online(&admin, "spare").await;
    let absent = "/api/v1/grader/machines/absent";
    assert_eq!(
        admin
            .call("PUT", absent, json!({"is_drained": true}))
            .await
            .0,
        404
    );

    drain(&admin, "host", true).await;
    let id = ada.submit("double", "right.c").await;
    let machines = async || pluck(&admin.judged(&id).await["report"]["tests"], "machine");
    assert_eq!(
        machines().await,
        json!(["spare", "spare", "spare", "spare"])
    );
    assert!(!ada.judged(&id).await.to_string().contains("spare"));

    // Selecting by machine keeps away from that machine, although its slot is idle.
    drain(&admin, "host", false).await;
    let selection = json!({"runners": ["spare"]});
    admin
        .rejudge(json!({"selection": selection, "applies_itself": true}))
        .await;
    assert_eq!(machines().await, json!(["host", "host", "host", "host"]));

    drain(&admin, "spare", true).await;
    let request = json!({"selection": {}, "away_from": ["host"]});
    admin.post(&format!("{MAIN}/rejudges"), request).await;
    admin.wait_for_alarm("a machine other than host").await;

    drop(server);
    let server = event.serve(&["--slots", "0"]);
    let admin = server.client("admin");
    wait_until_online(&admin, "spare").await;
    let is_still_drained = |it: &Value| it["machines"][1]["is_drained"] == true;
    let status = admin.wait_for_grader("the runner", is_still_drained).await;
    assert_eq!(status["jobs"][0]["state"], "queued");
    drain(&admin, "spare", false).await;
    admin.wait_for_empty_queue().await;
}

#[tokio::test]
async fn a_language_that_only_a_runner_has_is_tried_there_and_offered_while_it_is_away() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c", "python3"]);
    let config = std::fs::read(event.path("event/config.json")).unwrap();
    let mut languages = serde_json::from_slice::<Value>(&config).unwrap()["languages"].take();
    languages["overrides"]["c"] = json!({"compile": "spare-gcc -static -o program {files}"});
    event.configure("languages", languages);
    write_tool(&event, "spare-gcc", r#"exec /usr/bin/gcc "$@""#);
    let server = event.serve(&["--start", "--slots", "1"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let code = admin.join_code().await;
    let runner = Runner::start(podium_with_tools(&event), &event, "spare", &code);
    let account = wait_until_online(&admin, "spare").await["id"].take();
    admin
        .wait_for_grader("its slot", |it| it["slots"] == 2)
        .await;

    let trials = format!("{MAIN}/trials");
    let files = [upload("a.c", &program("right.c"))];
    let trial = |input: Value| json!({"problem": "double", "files": files, "input": input});
    for (input, output) in [(Value::Null, "2\n"), (json!("21"), "42\n")] {
        let report = ada.post(&trials, trial(input)).await;
        assert_eq!(report["verdict"], "AC");
        assert_eq!(report["tests"][0]["output"], output);
    }
    ada.submit_and_wait("right.c").await;

    drop((runner, server));
    let server = event.serve(&["--slots", "1"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let (status, refusal) = ada.call("POST", &trials, trial(Value::Null)).await;
    assert_eq!(status, 409);
    assert!(
        refusal.to_string().contains("trial_without_machine"),
        "{refusal}"
    );
    ada.submit("double", "right.c").await;
    admin.wait_for_alarm("waiting for a machine").await;

    let path = format!("/api/v1/machines/{}", account.as_str().unwrap());
    admin.ok("DELETE", &path, Value::Null).await;
    let is_withdrawn = async || {
        let languages = pluck(&ada.get("/api/v1/languages").await, "id");
        (languages == json!(["python3"])).then_some(())
    };
    eventually("C to be withdrawn", is_withdrawn).await;
}

#[tokio::test]
async fn a_runner_follows_its_host_to_an_address_that_was_announced() {
    let event = Event::ready(&[]);
    let (server, _, code) = host(&event).await;
    drop(server);
    let port = code.rsplit(':').next().unwrap();
    let link = json!({"enabled": true, "other_addresses": [format!("127.0.0.2:{port}")]});
    event.configure("link", link);
    let server = event.serve(&["--slots", "0"]);
    let runner = Runner::start(podium(), &event, "spare", &code);
    let saved_addresses = async || {
        let folder = paths_in(&event.path("cache-spare/podium/runner")).pop_first()?;
        let mut files = paths_in(&folder).into_iter();
        files.find(|it| it.extension().is_some_and(|it| it == "addresses"))
    };
    eventually("the announcement", saved_addresses).await;
    drop(server);

    let mut moved = podium();
    moved.arg("serve").arg(event.path("event"));
    moved.args(["--listen", "127.0.0.2:0", "--slots", "0"]);
    let server = Server::start(moved);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let id = ada.submit("double", "right.c").await;
    assert_eq!(judged_by(&admin, &id).await, json!(["AC", ["spare"]]));

    // The old command still works after the runner's own restart.
    drop(runner);
    let _runner = Runner::start(podium(), &event, "spare", &code);
    let id = ada.submit("double", "wrong.c").await;
    assert_eq!(judged_by(&admin, &id).await, json!(["WA", ["spare"]]));
}
