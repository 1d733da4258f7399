//! Creating and editing problems on a running host.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, eventually, pluck, program};

const CONTENT: &str = "/api/v1/contests/main/problems/double/content";

async fn blob(judge: &Client, content: impl Into<Vec<u8>>) -> Value {
    let response = judge
        .request("POST", "/api/v1/blobs")
        .body(content.into())
        .send()
        .await;
    response.unwrap().json().await.unwrap()
}

async fn send_archive(judge: &Client, name: &str, archive: Vec<u8>) -> Value {
    let request = judge
        .request("POST", &format!("{MAIN}/uploads?name={name}"))
        .body(archive);
    judge
        .wait_for_task(&request.send().await.unwrap().json().await.unwrap())
        .await
}

#[tokio::test]
async fn a_problem_is_created_without_a_package_and_survives_export() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (judge, ada) = (server.client("judge"), server.client("ada"));
    let text = blob(&judge, "Copy **it**. <script>alert(1)</script>").await;
    let edits = json!([
        {"kind": "statement_text", "language": "en", "markup": "markdown", "text": text},
        {"kind": "add_test", "input": blob(&judge, "5\n").await, "answer": blob(&judge, "5\n").await, "is_sample": true},
    ]);
    let created = judge
        .post(
            &format!("{MAIN}/new-problem"),
            json!({"name": "Copy It!", "edits": edits}),
        )
        .await;
    assert_eq!(created["problem"], "copy-it");
    let material = ada.get(&format!("{MAIN}/problems/copy-it/material")).await;
    let html = material["statements"][0]["html"].as_str().unwrap();
    assert!(
        html.contains("<strong>it</strong>") && !html.contains("script"),
        "{html}"
    );
    assert_eq!(material["samples"][0]["input"]["text"], "5\n");

    let archive = judge
        .bytes(&format!("{MAIN}/problems/copy-it/package"))
        .await;
    assert_eq!(
        send_archive(&judge, "twin.zip", archive).await["result"]["summary"]["problem"],
        "twin"
    );
    for problem in ["copy-it", "twin"] {
        assert_eq!(
            ada.verdict(&ada.submit(problem, "wrong.c").await).await,
            "AC"
        );
        assert_eq!(
            ada.verdict(&ada.submit(problem, "right.c").await).await,
            "WA"
        );
    }
    let failed = send_archive(&judge, "junk.zip", b"junk".into()).await;
    assert!(
        failed["error"].as_str().unwrap().contains("junk.zip"),
        "{failed}"
    );
    assert_eq!(
        pluck(&ada.get(&format!("{MAIN}/problems")).await, "label"),
        json!(["A", "B", "C"])
    );
}

#[tokio::test]
async fn an_edit_that_could_not_be_judged_is_refused() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let judge = server.client("judge");
    let base = judge.get(CONTENT).await["version"].clone();
    let broken =
        json!({"files": [{"name": "check.c", "blob": blob(&judge, program("broken.c")).await}]});
    let cases = [
        (
            json!({"kind": "limits", "limits": {"time_ms": 0}}),
            "time limit",
        ),
        (json!({"kind": "mend_test", "index": 9}), "no test"),
        (
            json!({"kind": "mend_test", "index": 1, "input": "0".repeat(64)}),
            "no uploaded file",
        ),
        (
            json!({"kind": "evaluate", "evaluate": {"checkers": [{"program": broken, "convention": "icpc"}]}}),
            "undeclared",
        ),
        (
            json!({"kind": "programs", "controller": broken}),
            "Only an admin",
        ),
    ];
    for (edit, cause) in cases {
        let message = judge
            .refused("POST", CONTENT, json!({"base": base, "edits": [edit]}))
            .await;
        assert!(message.contains(cause), "{message} lacks {cause}");
    }
    let rename = |name| json!({"base": base, "edits": [{"kind": "rename", "name": name}]});
    let renamed = judge.post(CONTENT, rename("Twice")).await;
    assert!(
        judge
            .refused("POST", CONTENT, rename("Two times"))
            .await
            .contains("meanwhile")
    );
    judge
        .post(
            CONTENT,
            json!({"base": renamed["version"], "edits": [{"kind": "revert", "version": base}]}),
        )
        .await;
    let content = judge.get(CONTENT).await;
    assert_eq!(
        (
            &content["content"]["name"],
            content["versions"].as_array().unwrap().len()
        ),
        (&json!("Double"), 3)
    );
}

#[tokio::test]
async fn a_linked_folder_offers_a_new_version_whose_solutions_can_be_verified() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let tasks = admin
        .post(
            &format!("{MAIN}/imports"),
            json!({"paths": [event.path("double")], "links": true}),
        )
        .await;
    assert_eq!(
        admin.wait_for_task(&tasks[0]).await["result"]["summary"]["is_update"],
        true
    );
    let notes = async || admin.get(&format!("{MAIN}/problems")).await[0]["jury"].clone();
    assert_eq!(notes().await["has_changed_on_disk"], false);

    tokio::time::sleep(std::time::Duration::from_millis(50)).await;
    event.write("double/submissions/accepted/right.c", program("right.c"));
    event.write(
        "double/submissions/accepted/small_only.c",
        program("small_only.c"),
    );
    eventually("the change to be seen", async || {
        (notes().await["has_changed_on_disk"] == true).then_some(())
    })
    .await;
    assert_eq!(notes().await["solutions"], 0);
    admin
        .wait_for_task(
            &admin
                .post(&format!("{MAIN}/problems/double/link"), Value::Null)
                .await,
        )
        .await;
    eventually("the offer to go", async || {
        (notes().await["has_changed_on_disk"] == false).then_some(())
    })
    .await;

    let task = admin
        .post(&format!("{MAIN}/problems/double/verification"), json!({}))
        .await;
    let solutions = &admin.wait_for_task(&task).await["result"]["solutions"];
    assert_eq!(
        pluck(solutions, "agreement"),
        json!(["agrees", "disagrees"])
    );
}

#[tokio::test]
async fn an_edit_does_not_hide_a_change_on_disk_and_outlives_its_import() {
    let event = Event::ready(&[]);
    event.ok(&["import", "event", "double", "--link"]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin
        .edit_problem(json!({"kind": "rename", "name": "Twice"}))
        .await;
    drop(server);
    event.write("double/data/secret/d.in", "5\n");
    event.write("double/data/secret/d.ans", "10\n");
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin
        .edit_problem(json!({"kind": "limits", "limits": {"time_ms": 3000}}))
        .await;
    // A host that has just started knows of no change until it has compared the folder.
    drop(server);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    eventually("the change to be seen", async || {
        let problems = admin.get(&format!("{MAIN}/problems")).await;
        (problems[0]["jury"]["has_changed_on_disk"] == true).then_some(())
    })
    .await;
    drop(server);

    let kept = event.ok(&["import", "event", "double"]);
    assert!(
        kept.contains("Twice (ICPC legacy, 5 tests, 3 s)")
            && kept.contains("kept as edited: the name, the time limit"),
        "{kept}"
    );
    let discarded = event.ok(&["import", "event", "double", "--discard-edits"]);
    assert!(
        discarded.contains("Double (ICPC legacy, 5 tests, 1 s)") && !discarded.contains("kept"),
        "{discarded}"
    );
}

#[tokio::test]
async fn a_verification_outlives_a_restart_and_counts_the_accepted_solutions() {
    let event = Event::ready(&[]);
    event.write(
        "double/submissions/wrong_answer/wrong.c",
        program("wrong.c"),
    );
    let report = event.json(&["verify", "double"]);
    let warnings = report["problems"][0]["warnings"].to_string();
    assert!(warnings.contains("No solution is accepted"), "{warnings}");

    event.ok(&["import", "event", "double"]);
    let server = event.serve(&[]);
    let judge = server.client("judge");
    let task = judge
        .post(&format!("{MAIN}/problems/double/verification"), json!({}))
        .await;
    let result = judge.wait_for_task(&task).await["result"].take();
    assert_eq!([&result["disagreements"], &result["accepted"]], [0, 0]);
    drop(server);

    let server = event.serve(&[]);
    let judge = server.client("judge");
    let tasks = judge.get("/api/v1/tasks").await;
    assert_eq!(pluck(&tasks, "subject"), json!(["double"]));
    assert_eq!(judge.wait_for_task(&tasks[0]).await["result"], result);
}

#[tokio::test]
async fn labels_stay_in_order_when_a_problem_is_replaced() {
    let event = Event::ready(&[]);
    for name in ["b", "c", "d"] {
        event.write_package(name);
    }
    event.ok(&["import", "event", "b", "c", "d"]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let replace = async |old: &str, new: &str| {
        let archive = admin.bytes(&format!("{MAIN}/problems/b/package")).await;
        admin
            .ok("DELETE", &format!("{MAIN}/problems/{old}"), Value::Null)
            .await;
        send_archive(&admin, &format!("{new}.zip"), archive).await;
        let problems = admin.get(&format!("{MAIN}/problems")).await;
        assert_eq!(pluck(&problems, "label"), json!(["A", "B", "C", "D"]));
        pluck(&problems, "id")
    };
    let now = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs();
    let tomorrow = (now + 86_400) * 1000;
    admin
        .clock(json!({"action": "plan", "start": tomorrow}))
        .await;
    assert_eq!(replace("c", "e").await, json!(["double", "b", "d", "e"]));
    admin.clock(json!({"action": "start"})).await;
    assert_eq!(replace("d", "f").await, json!(["double", "b", "f", "e"]));
}

#[tokio::test]
async fn a_problem_written_under_a_removed_ones_name_is_unsolved() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    ada.submit_and_wait("right.c").await;
    assert_eq!(admin.board_column("score").await["ada"], 1);
    admin
        .ok("DELETE", &format!("{MAIN}/problems/double"), Value::Null)
        .await;
    let (input, answer) = (blob(&admin, "1\n").await, blob(&admin, "2\n").await);
    let test = json!({"kind": "add_test", "input": input, "answer": answer, "is_sample": true});
    let body = json!({"name": "Double", "edits": [test]});
    admin.post(&format!("{MAIN}/new-problem"), body).await;
    assert_eq!(admin.board_column("score").await["ada"], 0);
}

#[tokio::test]
async fn settings_and_orders_are_refused_if_their_base_has_changed() {
    let event = Event::ready(&[]);
    event.write_package("other");
    event.ok(&["import", "event", "other"]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let list = async || admin.get(&format!("{MAIN}/problems")).await;

    let base = list().await[0]["jury"]["settings"].take();
    let path = format!("{MAIN}/problems/double");
    for (field, status) in [("is_paused", 204), ("is_slow", 409)] {
        let mut body = base.clone();
        (body[field], body["base"]) = (true.into(), base.clone());
        assert_eq!(admin.call("PUT", &path, body).await.0, status);
    }
    let saved = list().await[0]["jury"]["settings"].take();
    assert_eq!([&saved["is_paused"], &saved["is_slow"]], [true, false]);

    let (first, second) = (json!(["double", "other"]), json!(["other", "double"]));
    for (body, status, result) in [
        (json!({"order": second, "base": first}), 204, &second),
        (json!({"order": first, "base": first}), 409, &second),
        (first.clone(), 204, &first),
    ] {
        let path = format!("{MAIN}/problem-order");
        assert_eq!(admin.call("PUT", &path, body).await.0, status);
        assert_eq!(pluck(&list().await, "id"), *result);
    }
}

#[tokio::test]
async fn files_that_are_dropped_on_the_window_are_stored_as_text() {
    let event = Event::ready(&[]);
    event.write("more/in/1.txt", "7\r\n");
    event.write("more/.hidden", "");
    event.write("2.in", "8\n");
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let store = async |paths: &[&str]| {
        let paths = Vec::from_iter(paths.iter().map(|it| event.path(it)));
        admin
            .call("POST", "/api/v1/host-files", json!({"paths": paths}))
            .await
    };
    let blob = blob(&admin, "7\n").await;
    assert_eq!(
        store(&["more"]).await.1,
        json!([{"name": "in/1.txt", "blob": blob}])
    );
    let names = pluck(&store(&["2.in", "more"]).await.1, "name");
    assert_eq!(names, json!(["2.in", "more/in/1.txt"]));
    let refusal = store(&["absent.in"]).await.1;
    assert_eq!(refusal["code"], "invalid");
}
