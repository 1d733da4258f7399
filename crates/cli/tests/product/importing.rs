//! Importing a whole contest, and packages whose ids are in doubt.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, pluck, zip_of};

/// The contest `harbour`, with the problems `tide` and `buoy`, one team and a judge.
fn write_contest(event: &Event) {
    for name in ["tide", "buoy", "anchor"] {
        event.write_package(&format!("harbour/{name}"));
        event.write(
            &format!("harbour/{name}/problem.yaml"),
            format!("name: The {name}\n"),
        );
    }
    for (name, text) in [
        (
            "contest.yaml",
            "name: Harbour Open\nduration: 2:30:00\nscoreboard_freeze_duration: 0:20:00\npenalty_time: 10\n",
        ),
        (
            "problems.yaml",
            "- {id: tide, label: A, rgb: '#aa3311'}\n- {id: buoy, label: C, color: Red}\n",
        ),
        ("groups.json", r#"[{"id": 31, "name": "Juniors"}]"#),
        (
            "organizations.json",
            r#"[{"id": "o4", "name": "Elm", "formal_name": "Elm College"}]"#,
        ),
        (
            "teams.json",
            r#"[{"id": "12", "name": "Herons", "organization_id": "o4", "group_ids": ["31"]}]"#,
        ),
        (
            "accounts.yaml",
            "- {username: herons, password: 0044, type: team, team_id: 12}\n- {username: second, password: gavel-1, type: judge}\n",
        ),
    ] {
        event.write(&format!("harbour/{name}"), text);
    }
}

/// Each problem's label and id, in the contest's order.
async fn labels(judge: &Client) -> Vec<String> {
    let problems = judge.get("/api/contests/main/problems").await;
    let shown = |it: &Value| format!("{} {}", it["label"], it["id"]).replace('"', "");
    problems.as_array().unwrap().iter().map(shown).collect()
}

async fn name_and_minutes(judge: &Client) -> Value {
    let view = judge.get(MAIN).await;
    let minutes = |key: &str| view["schedule"][key].as_i64().unwrap() / 60_000;
    json!([
        view["settings"]["name"],
        minutes("duration"),
        minutes("freeze")
    ])
}

#[tokio::test]
async fn a_contest_comes_with_its_settings_and_logins_after_a_dry_run_that_changes_nothing() {
    let event = Event::ready(&[]);
    write_contest(&event);
    let said = event.ok(&["import", "event", "harbour", "--dry-run"]);
    for line in [
        "Would add buoy: The buoy (ICPC legacy, 4 tests, 1 s) as C",
        "Duration: 5:00:00 -> 2:30:00",
        "Label of Double: A -> D",
        "judge second (new)",
        "anchor is left out",
    ] {
        assert!(said.contains(line), "{said}");
    }
    assert_eq!(
        event
            .json(&["teams", "list", "event"])
            .as_array()
            .unwrap()
            .len(),
        3
    );

    let said = event.ok(&["import", "event", "harbour/contest.yaml"]);
    assert!(
        said.contains("Added tide") && said.contains("5:00:00 -> 2:30:00"),
        "{said}"
    );
    let herons = &event.json(&["teams", "list", "event"])[0];
    assert_eq!(
        json!([herons["id"], herons["organization"], herons["groups"]]),
        json!(["12", "Elm College", ["Juniors"]])
    );
    let server = event.serve(&[]);
    let judge = server.anonymous().with_basic_auth("second", "gavel-1");
    assert_eq!(labels(&judge).await, ["A tide", "C buoy", "D double"]);
    assert_eq!(
        name_and_minutes(&judge).await,
        json!(["Harbour Open", 150, 20])
    );
    assert_eq!(judge.get("/api/contests/main").await["penalty_time"], 10);
    let colors = pluck(&judge.get("/api/contests/main/problems").await, "rgb");
    assert_eq!(colors.as_array().unwrap()[..2], ["#aa3311", "#ff0000"]);
    let team = server.anonymous().with_basic_auth("herons", "0044");
    team.get(&format!("{MAIN}/submissions")).await;
}

#[tokio::test]
async fn a_running_contest_keeps_its_settings_labels_and_logins_unless_asked() {
    let event = Event::ready(&[]);
    write_contest(&event);
    event.write(
        "harbour/accounts.yaml",
        "- {username: judge, password: other, type: judge}\n",
    );
    event.serve(&["--start"]).terminate();
    let said = event.ok(&["import", "event", "harbour"]);
    assert_eq!(said.matches("--replace-settings").count(), 2, "{said}");
    let server = event.serve(&[]);
    let judge = server.client("judge");
    assert_eq!(labels(&judge).await, ["A double", "B tide", "C buoy"]);
    assert_eq!(name_and_minutes(&judge).await, json!(["event", 300, 60]));
    server.terminate();

    event.ok(&["import", "event", "harbour", "--replace-settings"]);
    let server = event.serve(&[]);
    let judge = server.anonymous().with_basic_auth("judge", "other");
    assert_eq!(labels(&judge).await, ["A tide", "C buoy", "D double"]);
    assert_eq!(
        name_and_minutes(&judge).await,
        json!(["Harbour Open", 150, 20])
    );
}

#[test]
fn a_faulty_problem_or_team_refuses_the_whole_contest() {
    let event = Event::new(&[]);
    write_contest(&event);
    event.write("harbour/buoy/problem.yaml", "validation: custom\n");
    let message = event.refused(&["import", "event", "harbour"]);
    assert!(message.contains("--leave-out buoy"), "{message}");
    let rest = ["import", "event", "harbour", "--leave-out", "buoy"];
    event.write("harbour/teams.json", r#"[{"id": "a/b", "name": "Herons"}]"#);
    assert!(event.refused(&rest).contains("teams.json"));

    let plan = &event.json(&[&rest[..], &["--problems-only"]].concat())["plan"];
    assert_eq!(pluck(&plan["problems"], "own_id"), json!(["tide"]));
    assert_eq!(plan["problems"][0]["summary"]["is_update"], false);
    assert_eq!(plan["contest"]["takes_settings"], false);
}

#[test]
fn the_command_warns_of_another_problem_or_a_revision_until_an_id_settles_it() {
    let event = Event::new(&[]);
    let import = |name: &str, input: &str, flags: &[&str]| {
        event.write(
            name,
            zip_of(&[("1.in", input.as_bytes()), ("1.out", b"1\n")]),
        );
        event.ok(&[&["import", "event", name], flags].concat())
    };
    for (name, input, flags, done, doubt) in [
        ("tests.zip", "1", &[][..], "Added tests", None),
        ("tests.zip", "1", &[], "Updated tests", None),
        (
            "tests.zip",
            "2",
            &["--dry-run"],
            "Would update tests",
            Some("--id tests-2"),
        ),
        ("tests.zip", "2", &["--id", "second"], "Added second", None),
        ("tests.zip", "3", &["--id", "tests"], "Updated tests", None),
        ("sum-7$linux.zip", "4", &[], "Added sum-7$linux", None),
        (
            "sum-8$linux.zip",
            "5",
            &["--dry-run"],
            "Would add sum-8",
            Some("--id sum-7$linux"),
        ),
        (
            "sum-8$linux.zip",
            "5",
            &["--id", "sum-7$linux"],
            "Updated sum-7",
            None,
        ),
        ("part1.zip", "6", &[], "Added part1", None),
        ("part2.zip", "7", &[], "Added part2", None),
    ] {
        let said = import(name, input, flags);
        assert!(said.starts_with(done), "{said}");
        assert_eq!(
            said.contains(doubt.unwrap_or("--id")),
            doubt.is_some(),
            "{said}"
        );
    }
    let two = ["import", "event", "part1.zip", "part2.zip", "--id", "part"];
    assert!(event.refused(&two).contains("one problem"));
}

#[tokio::test]
async fn an_import_that_asks_changes_nothing_until_it_is_confirmed_once() {
    let event = Event::ready(&[]);
    write_contest(&event);
    let server = event.serve(&[]);
    let (admin, judge) = (server.client("admin"), server.client("judge"));
    let request = json!({"paths": [event.path("harbour")], "asks": true});
    let tasks = admin.post(&format!("{MAIN}/imports"), request).await;
    let task = admin.wait_for_task(&tasks[0]).await;
    assert_eq!(task["result"]["kind"], "import_review");
    let path = format!("/api/v1/tasks/{}/import", task["number"]);
    assert!(
        judge
            .refused("POST", &path, json!({}))
            .await
            .starts_with("forbidden")
    );
    let preview = admin.post(&path, json!({"is_preview": true})).await;
    assert_eq!(preview["plan"]["contest"]["takes_settings"], true);
    assert_eq!(labels(&judge).await, ["A double"]);

    // The contest starts between the preview and the confirmation.
    admin.clock(json!({"action": "start"})).await;
    let report = admin.post(&path, json!({})).await;
    assert_eq!(
        pluck(&report["roster"]["accounts"], "password"),
        json!(["0044", "gavel-1"])
    );
    assert_eq!(labels(&judge).await, ["A double", "B tide", "C buoy"]);
    assert_eq!(name_and_minutes(&judge).await, json!(["event", 300, 60]));
    assert!(
        !judge
            .get("/api/v1/tasks")
            .await
            .to_string()
            .contains("gavel")
    );
    assert!(
        admin
            .refused("POST", &path, json!({}))
            .await
            .starts_with("not_found")
    );
}

#[tokio::test]
async fn several_problems_are_shown_first_where_a_file_is_in_doubt_or_teams_would_see_them() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--slots", "0"]);
    let admin = server.client("admin");
    let is_shown = async |round: &str, extra: &str| {
        for name in ["a", "b"] {
            for file in ["1.in", "1.out", "statement.md"] {
                event.write(
                    &format!("{round}/{round}-{name}/{file}"),
                    format!("# {round} {name}\n"),
                );
            }
        }
        event.write(&format!("{round}/{round}-a/{extra}"), "text");
        let request = json!({"paths": [event.path(round)], "asks": true});
        let tasks = admin.post(&format!("{MAIN}/imports"), request).await;
        admin.wait_for_task(&tasks[0]).await["result"]["kind"] == "import_review"
    };
    admin
        .call("DELETE", &format!("{MAIN}/problems/double"), Value::Null)
        .await;
    assert!(is_shown("checked", "spj.cpp").await);
    assert!(!is_shown("first", "razbor.pdf").await);
    assert!(is_shown("second", "razbor.pdf").await);
    assert!(!is_shown("clean", "LICENSE").await);
    admin.clock(json!({"action": "start"})).await;
    assert!(is_shown("late", "LICENSE").await);
    assert_eq!(labels(&admin).await.len(), 4);
}

#[tokio::test]
async fn a_judges_upload_brings_a_contests_problems_and_no_accounts() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let judge = server.client("judge");
    let problem = zip_of(&[("1.in", b"1\n"), ("1.out", b"2\n")]);
    let archive = zip_of(&[
        ("contest.yaml", b"name: Mine\n"),
        (
            "accounts.yaml",
            b"- {username: boss, password: boss, type: admin}\n",
        ),
        ("mast.zip", &problem),
    ]);
    let upload = judge.request("POST", &format!("{MAIN}/uploads?name=mine.zip"));
    let task = upload
        .body(archive)
        .send()
        .await
        .unwrap()
        .json()
        .await
        .unwrap();
    let plan = &judge.wait_for_task(&task).await["result"]["plan"];
    assert!(
        plan["warnings"][0]
            .as_str()
            .unwrap()
            .contains("Only an admin"),
        "{plan}"
    );
    assert_eq!(labels(&judge).await, ["A double", "B mast"]);
    assert_eq!(name_and_minutes(&judge).await[0], "event");
    let boss = server.anonymous().with_basic_auth("boss", "boss");
    assert_eq!(boss.call("GET", "/api/v1/tasks", Value::Null).await.0, 401);
}

#[tokio::test]
async fn a_script_gets_a_task_for_each_problem_of_a_folder() {
    let event = Event::ready(&[]);
    event.write_package("round/good");
    event.write("round/bad/problem.yaml", "validation: custom\n");
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let request = json!({"paths": [event.path("round")]});
    let tasks = admin.post(&format!("{MAIN}/imports"), request).await;
    assert_eq!(pluck(&tasks, "subject"), json!(["bad", "good"]));
    let good = admin.wait_for_task(&tasks[1]).await;
    assert_eq!(good["result"]["summary"]["problem"], "good");
    assert_eq!(
        pluck(&admin.get("/api/v1/tasks").await, "state"),
        json!(["failed", "done"])
    );
}

#[tokio::test]
async fn logos_and_descriptions_of_tests_come_in_and_go_out_again() {
    const LOGO: &[u8] = b"\x89PNG\r\n\x1a\nsmall";
    let first = Event::new(&[]);
    write_contest(&first);
    first.write("harbour/organizations/o4/logo.png", "<svg/>");
    first.write("harbour/tide/data/secret/9.in", "4\n");
    first.write("harbour/tide/data/secret/9.ans", "8\n");
    first.write("harbour/tide/data/secret/9.desc", "The last one\n");
    let said = first.ok(&["import", "event", "harbour", "--dry-run"]);
    assert!(said.contains("logos are left out"), "{said}");
    first.write("harbour/organizations/o4/logo.56x56.png", LOGO);
    first.write(
        "harbour/organizations/o4/logo.160x160.png",
        [LOGO, b"er"].concat(),
    );
    first.ok(&["import", "event", "harbour"]);
    first.ok(&["export", "event", "out.zip"]);

    let event = Event::ready(&[]);
    event.ok(&["import", "event", first.path("out.zip").to_str().unwrap()]);
    let server = event.serve(&["--start"]);
    let (judge, public) = (server.client("judge"), server.anonymous());
    let logos = pluck(&public.get(&format!("{MAIN}/board")).await["teams"], "logo");
    let logo = logos
        .as_array()
        .unwrap()
        .iter()
        .find_map(Value::as_str)
        .unwrap();
    assert_eq!(public.bytes(&format!("/api/v1/logos/{logo}")).await, LOGO);
    let id = server.client("ada").submit("tide", "right.c").await;
    judge.judged(&id).await;
    let test = judge.get("/api/v1/judgements/1/tests/1").await;
    assert_eq!(test["description"], "The last one");
    let answer = format!("/api/v1/logos/{}", podium_problem_core::BlobId::of(b"8\n"));
    assert_eq!(public.call("GET", &answer, Value::Null).await.0, 404);
}
