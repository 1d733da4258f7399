//! Scores under IOI rules: subtasks, output files, a problem's scale, and a team's own standing.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, pluck, program, upload};

const RULES: [&str; 3] = ["best_per_subtask", "best_submission", "last_submission"];

async fn count_by(admin: &Client, counts: &str) {
    let rules = json!({"kind": "ioi", "counts": counts, "decimals": 2});
    admin.change_settings(json!({"rules": rules})).await;
}

async fn standing(team: &Client) -> Value {
    team.get(&format!("{MAIN}/standing")).await["problems"][0].take()
}

/// Sends files, waits for the verdict, and returns the submission.
async fn send(team: &Client, problem: &str, files: Vec<Value>) -> Value {
    let body = json!({"problem": problem, "files": files});
    let id = team.post(&format!("{MAIN}/submissions"), body).await["id"].take();
    team.judged(id.as_str().unwrap()).await["submission"].take()
}

#[tokio::test]
async fn the_same_subtasks_score_the_same_in_one_submission_or_in_two() {
    let event = Event::ready(&["--rules", "ioi"]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    admin.divide_into_subtasks().await;
    admin.set_points(100).await;
    for (team, program) in [
        ("ada", "all_but_large.c"),
        ("bo", "small_only.c"),
        ("bo", "middle_only.c"),
        ("cy", "right.c"),
    ] {
        server.client(team).submit_and_wait(program).await;
    }
    assert_eq!(
        admin.board_column("score").await,
        json!({"ada": 66.66, "bo": 66.66, "cy": 100})
    );
    assert_eq!(
        admin.board_column("rank").await,
        json!({"ada": 2, "bo": 2, "cy": 1})
    );
}

#[tokio::test]
async fn an_override_keeps_the_points_of_subtasks_that_it_does_not_name() {
    let event = Event::ready(&["--rules", "ioi"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.divide_into_subtasks().await;
    let id = ada.submit_and_wait("small_only.c").await;
    ada.submit_and_wait("middle_only.c").await;
    let rulings = [
        (json!({"verdict": "PA"}), 20),
        (json!({"verdict": "PA", "score": 10}), 20),
        (
            json!({"verdict": "PA", "subtasks": [{"name": "3", "score": 4}]}),
            24,
        ),
        (json!({"verdict": "PA", "score": 7}), 17),
        (json!({"verdict": "WA"}), 10),
        (json!({"verdict": "AC"}), 30),
    ];
    for (mut ruling, total) in rulings {
        (ruling["action"], ruling["reason"]) = ("override".into(), "Appeal".into());
        admin.send_ruling(&id, ruling.clone()).await;
        assert_eq!(ada.board_column("score").await["ada"], total, "{ruling}");
    }
    // The team still sees what its feedback level promises.
    let report = ada.judged(&id).await["report"].take();
    assert_eq!(
        (&report["verdict"], pluck(&report["groups"], "score")),
        (&json!("AC"), json!([10, 10, 10]))
    );
    assert_eq!(report["tests"][0]["output"], "2\n");

    for (name, score, cause) in [("4", 1, "no subtask"), ("1", 11, "from 0 to 10")] {
        let ruling = json!({"action": "override", "verdict": "PA", "reason": "x", "subtasks": [{"name": name, "score": score}]});
        let refusal = admin
            .refused("POST", &format!("/api/v1/submissions/{id}/rulings"), ruling)
            .await;
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[tokio::test]
async fn output_files_add_up_over_submissions_under_every_counting_rule() {
    let event = Event::ready(&["--rules", "ioi"]);
    std::fs::create_dir_all(event.path("files/input")).unwrap();
    std::fs::create_dir_all(event.path("files/output")).unwrap();
    event.write("files/task.yaml", "output_only: true\nn_input: 5\n");
    for test in 0..5 {
        event.write(&format!("files/input/input{test}.txt"), test.to_string());
        event.write(&format!("files/output/output{test}.txt"), "yes");
    }
    event.ok(&["import", "event", "files"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let names = ada.get(&format!("{MAIN}/problems")).await[1]["output_files"].take();
    let files = |tests: &[usize], content: &[u8]| {
        Vec::from_iter(
            tests
                .iter()
                .map(|&it| upload(names[it].as_str().unwrap(), content)),
        )
    };
    let scores = async || {
        let mut scores = Vec::new();
        for counts in RULES {
            count_by(&admin, counts).await;
            scores.push(ada.board_column("score").await["ada"].take());
        }
        Value::from(scores)
    };

    let first = send(&ada, "files", files(&[0, 1], b"yes")).await;
    let second = send(&ada, "files", files(&[2, 3, 4], b"yes")).await;
    assert_eq!([&first["score"], &second["score"]], [40, 60]);
    assert_eq!(scores().await, json!([100, 100, 100]));
    let own = ada.get(&format!("{MAIN}/standing")).await;
    assert_eq!(
        pluck(&own["problems"], "status"),
        json!(["untried", "solved"])
    );

    send(&ada, "files", files(&[4], b"no")).await;
    assert_eq!(scores().await, json!([100, 100, 80]));
    let ignore = json!({"action": "ignore", "reason": "Copied"});
    admin
        .send_ruling(first["id"].as_str().unwrap(), ignore)
        .await;
    assert_eq!(scores().await, json!([60, 60, 40]));
    send(&ada, "files", files(&[0, 1], b"yes")).await;
    assert_eq!(scores().await, json!([100, 80, 80]));
}

#[tokio::test]
async fn a_group_of_a_mixed_problem_is_passed_by_a_program_and_a_file_sent_apart() {
    let event = Event::ready(&["--rules", "ioi"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let members = [1, 2, 3].map(|test| json!({"test": {"test": test, "weight": 1}}));
    let groups = json!([{"name": "all", "points": 30, "members": members}]);
    admin
        .edit_problem(json!({"kind": "scoring", "scoring": {"groups": groups}}))
        .await;
    admin
        .edit_problem(json!({"kind": "test_output", "index": 1, "submitted_output": "required"}))
        .await;
    send(&ada, "double", vec![upload("a.c", &program("right.c"))]).await;
    assert_eq!(standing(&ada).await["score"], 0);
    send(&ada, "double", vec![upload("output_secret_a.txt", b"40")]).await;
    for counts in RULES {
        count_by(&admin, counts).await;
        let subtasks = json!([{"name": "all", "score": 30, "max_score": 30}]);
        assert_eq!(standing(&ada).await["subtasks"], subtasks, "{counts}");
    }
}

#[tokio::test]
async fn a_team_is_told_what_the_board_counts_and_no_more_than_its_feedback() {
    let event = Event::ready(&[
        "--rules",
        "ioi",
        "--duration",
        "1:00:00",
        "--freeze",
        "1:00:00",
    ]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.divide_into_subtasks().await;
    admin.change_settings(json!({"board": "jury"})).await;
    for program in ["small_only.c", "middle_only.c", "broken.c"] {
        ada.submit_and_wait(program).await;
    }
    let ignore = json!({"action": "ignore", "reason": "Copied"});
    admin
        .send_ruling(&ada.submit_and_wait("right.c").await, ignore)
        .await;
    let told = async || {
        let it = standing(&ada).await;
        json!([
            it["status"],
            it["score"],
            pluck(&it["subtasks"], "score"),
            it["uncounted"]
        ])
    };
    assert_eq!(told().await, json!(["partial", 20, [10, 10, 0], 1]));
    count_by(&admin, "last_submission").await;
    assert_eq!(told().await, json!(["partial", 10, [0, 10, 0], 1]));
    admin.change_settings(json!({"feedback": "verdict"})).await;
    assert_eq!(told().await, json!(["partial", 10, [], 1]));
    admin.change_settings(json!({"feedback": "hidden"})).await;
    assert_eq!(told().await, json!(["pending", 0, [], 1]));
}

#[tokio::test]
async fn a_problem_that_is_given_other_points_has_one_scale_everywhere() {
    let event = Event::ready(&["--rules", "ioi"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.divide_into_subtasks().await;
    admin.set_points(10).await;
    let id = ada.submit_and_wait("all_but_large.c").await;
    let detail = ada.judged(&id).await;
    assert_eq!(
        detail["submission"]["points"],
        json!({"score": 6.66, "max_score": 10})
    );
    assert_eq!(
        pluck(&detail["group_points"], "score"),
        json!([3.33, 3.33, 0])
    );
    assert_eq!(
        [
            &detail["submission"]["score"],
            &detail["submission"]["max_score"]
        ],
        [20, 30]
    );
    let report = admin.get("/api/v1/judgements/1").await;
    assert_eq!(report["group_points"], detail["group_points"]);
    assert_eq!(report["score"], 20);
    assert_eq!(ada.icpc("judgements").await[0]["score"], 6.66);
    let sheet = admin
        .bytes(&format!("{MAIN}/exports/submissions.csv"))
        .await;
    assert!(String::from_utf8(sheet).unwrap().contains(r#""PA",6.66,"#));

    let ruling = |mut points: Value| {
        (points["action"], points["verdict"]) = ("override".into(), "PA".into());
        (points["reason"], points["is_scaled"]) = ("Appeal".into(), true.into());
        points
    };
    for (points, expected) in [
        (json!({"score": 6.66}), json!(6.66)),
        (json!({"score": 5}), json!(5)),
        (
            json!({"subtasks": [{"name": "3", "score": 3.33}]}),
            json!(8.33),
        ),
    ] {
        admin.send_ruling(&id, ruling(points)).await;
        assert_eq!(ada.board_column("score").await["ada"], expected);
        let notes = admin.judged(&id).await["submission"]["jury"].take();
        assert_eq!(notes["judgement"]["points"]["score"], expected);
    }
    let path = format!("/api/v1/submissions/{id}/rulings");
    let refusal = admin
        .refused("POST", &path, ruling(json!({"score": 11})))
        .await;
    assert_eq!(refusal, "invalid: The score must be from 0 to 10.");
}
