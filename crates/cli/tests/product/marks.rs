//! Marks by hand, and what a teacher hands back.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, pluck};

pub async fn mark(judge: &Client, submission: &str, mark: Value) {
    judge
        .post(&format!("/api/v1/submissions/{submission}/marks"), mark)
        .await;
}

pub async fn export(judge: &Client, file: &str) -> String {
    String::from_utf8(judge.bytes(&format!("{MAIN}/exports/{file}")).await).unwrap()
}

/// A CSV file's lines, without their quotes.
pub fn lines(csv: &str) -> Vec<String> {
    let text = csv.trim_start_matches('\u{feff}').replace('"', "");
    text.lines().map(String::from).collect()
}

async fn score(judge: &Client, team: &str) -> Value {
    let board = judge.get(&format!("{MAIN}/board?kind=jury")).await;
    let mut rows = board["rows"].as_array().unwrap().iter();
    rows.find(|it| it["team"] == team).unwrap()["score"].clone()
}

#[tokio::test]
async fn a_deduction_outlasts_better_submissions_rejudges_and_every_way_of_counting() {
    let event = Event::ready(&["--rules", "ioi"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.divide_into_subtasks().await;
    let first = ada.submit_and_wait("small_only.c").await;
    mark(
        &admin,
        &first,
        json!({"points": -4, "text": "Copied", "lines": {"from": 5, "to": 6}}),
    )
    .await;
    ada.submit_and_wait("right.c").await;
    for counts in ["best_submission", "last_submission", "best_per_subtask"] {
        admin
            .change_settings(json!({"rules": {"kind": "ioi", "counts": counts, "decimals": 2}}))
            .await;
        assert_eq!(score(&admin, "ada").await, 26, "{counts}");
    }
    admin.replace_answer(3, "1\n").await;
    admin
        .rejudge(json!({"selection": {}, "applies_itself": true}))
        .await;
    assert_eq!(score(&admin, "ada").await, 16);
    let standing = ada.get(&format!("{MAIN}/standing")).await["problems"][0].take();
    assert_eq!(
        (&standing["score"], &standing["marks"]),
        (&json!(16), &json!(-4))
    );
    let own = ada.get(&format!("/api/v1/submissions/{first}")).await["marks"][0].take();
    assert_eq!((&own["text"], &own["by"]), (&json!("Copied"), &Value::Null));
    assert_eq!(
        server.client("bo").get(&format!("{MAIN}/marks")).await,
        json!([])
    );

    admin.set_points(300).await;
    assert_eq!(score(&admin, "ada").await, 160);
    let mut settings = admin.get(MAIN).await["settings"].take();
    settings["rules"] = json!({"kind": "icpc", "penalty_minutes": 20, "compile_errors_cost": false, "time_from": "contest_start"});
    let (status, refusal) = admin.call("PUT", MAIN, settings).await;
    assert!(
        status == 409 && refusal.to_string().contains("Withdraw"),
        "{refusal}"
    );

    admin
        .send_ruling(&first, json!({"action": "ignore", "reason": "A test"}))
        .await;
    assert_eq!(score(&admin, "ada").await, 200);
    assert_eq!(
        pluck(&admin.get(&format!("{MAIN}/marks")).await, "counts"),
        json!([false])
    );
}

#[tokio::test]
async fn marks_keep_their_bounds_and_are_hidden_with_the_verdict() {
    let event = Event::ready(&["--rules", "ioi"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.change_settings(json!({"feedback": "hidden"})).await;
    let id = ada.submit_and_wait("broken.c").await;
    let (path, marks) = (
        format!("/api/v1/submissions/{id}"),
        format!("/api/v1/submissions/{id}/marks"),
    );
    for (body, words) in [
        (json!({"points": 101, "text": "x"}), "from -100 to 100"),
        (json!({"points": 0.125, "text": "x"}), "at most 2 decimals"),
        (json!({"points": 1, "text": " "}), "cannot be empty"),
        (json!({"text": "x".repeat(4001)}), "at most 4000"),
        (
            json!({"text": "x", "lines": {"from": 1, "to": 2}}),
            "ends at line 1",
        ),
        (
            json!({"text": "x", "lines": {"from": 0, "to": 1}}),
            "count from 1",
        ),
        (
            json!({"text": "x", "lines": {"file": 1, "from": 1, "to": 1}}),
            "no file",
        ),
        (json!({"text": "x", "point": 5}), "point"),
    ] {
        let (status, refusal) = admin.call("POST", &marks, body).await;
        assert!(
            status >= 400 && refusal.to_string().contains(words),
            "{refusal}"
        );
    }
    for points in [70, 60] {
        mark(
            &admin,
            &id,
            json!({"points": points, "text": "The idea is right"}),
        )
        .await;
    }
    let breakdown = admin.get(&path).await["breakdown"].take();
    assert_eq!(
        [
            &breakdown["tested"],
            &breakdown["marks"],
            &breakdown["score"]
        ],
        [0, 130, 100]
    );
    let own = ada.get(&path).await;
    assert_eq!(
        (&own["marks"], &own["submission"]["marks"]),
        (&json!([]), &json!(0))
    );
    assert_eq!(ada.get(&format!("{MAIN}/standing")).await["score"], 0);
    assert_eq!(ada.board_column("score").await["ada"], 0);
    assert!(!export(&admin, "standings.csv").await.contains("by hand"));
    let (status, _) = admin
        .call("GET", &format!("{MAIN}/exports/sheets.html"), Value::Null)
        .await;
    assert_eq!(status, 409);

    admin.ok("DELETE", &format!("{marks}/1"), Value::Null).await;
    admin.clock(json!({"action": "end"})).await;
    admin.clock(json!({"action": "thaw"})).await;
    assert_eq!(pluck(&ada.get(&path).await["marks"], "number"), json!([2]));
    assert_eq!(ada.board_column("score").await["ada"], 60);
    admin.finalize().await;
    assert_eq!(
        admin
            .call("DELETE", &format!("{marks}/2"), Value::Null)
            .await
            .0,
        409
    );
    assert_eq!(
        admin.call("POST", &marks, json!({"text": "Late"})).await.0,
        409
    );
    let log = admin.get("/api/v1/audit").await.to_string();
    assert!(
        log.contains("mark.withdraw") && log.contains("+70 points, The idea is right"),
        "{log}"
    );
}

#[tokio::test]
async fn a_teacher_marks_by_command_and_hands_back_sheets_that_a_package_keeps() {
    let event = Event::ready(&["--rules", "ioi"]);
    {
        let server = event.serve(&["--start"]);
        let admin = server.client("admin");
        admin.divide_into_subtasks().await;
        for (team, program) in [
            ("ada", "wrong.c"),
            ("ada", "small_only.c"),
            ("ada", "middle_only.c"),
            ("bo", "right.c"),
        ] {
            server.client(team).submit_and_wait(program).await;
        }
        admin.clock(json!({"action": "end"})).await;
    }
    let said = event.ok(&[
        "marks",
        "add",
        "event",
        "Ada/a",
        "<b>Why</b> 777?",
        "--points",
        "-2.5",
        "--lines",
        "6",
    ]);
    assert!(
        said.contains("submission 3") && said.contains("17.5 of 30"),
        "{said}"
    );
    event.ok(&["marks", "add", "event", "4", "Neat"]);
    event.ok(&["marks", "withdraw", "event", "bo/double", "1"]);
    assert!(
        event
            .refused(&["marks", "add", "event", "cy/A", "x"])
            .contains("no submission")
    );
    assert_eq!(
        pluck(&event.json(&["marks", "list", "event"]), "points"),
        json!([-2.5])
    );

    let written = |folder: &str, file: &str| {
        event.ok(&["export", folder, file, "--replace"]);
        std::fs::read_to_string(event.path(file)).unwrap()
    };
    let table = [
        "Rank,Id,Team,Organization,Groups,Solved,Score,A,Awards,A: 1,A: 2,A: 3,A: by hand",
        "1,bo,Bo,,North,1,30,30,Winner; Gold medal; First to solve problem A; Winner of North,10,10,10,",
        "2,ada,Ada,,North,0,17.5,17.5,Silver medal,10,10,0,-2.5",
        "3,cy,Cy,,South,0,0,,,,,,",
    ];
    assert_eq!(lines(&written("event", "standings.csv")), table);
    let sheets = written("event", "sheets.html");
    let [_, ada, bo] = sheets.split("<article").collect::<Vec<_>>()[..] else {
        panic!("{sheets}");
    };
    for part in [
        "Submission 2",
        "Submission 3",
        "✗ Wrong answer",
        "&lt;b&gt;Why&lt;/b&gt; 777?",
        "by hand: -2.5",
        "#include &lt;stdio.h&gt;",
    ] {
        assert!(ada.contains(part), "{part} is not in {ada}");
    }
    assert!(!ada.contains("Submission 1") && !ada.contains("Bo<") && !bo.contains("Neat"));
    let certificates = written("event", "certificates.html");
    assert_eq!(certificates.matches("<article").count(), 2);
    assert!(
        certificates.contains("<strong>Silver medal</strong> Place 2 of 3"),
        "{certificates}"
    );

    event.ok(&["export", "event", "package.zip"]);
    event.ok(&["new", "copy"]);
    event.ok(&["import", "copy", "package.zip"]);
    assert_eq!(lines(&written("copy", "standings.csv")), table);
}
