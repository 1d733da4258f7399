//! Following feeds as DOMjudge and PC² write them.

use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use super::other_system::{CONTEST, OtherSystem, Script};
use super::{SHADOW, report_with, shadow};
use crate::harness::{Event, pluck, program, zip_of};

const USUAL: Value = Value::Null;

fn request(other: &OtherSystem, password: &str) -> Value {
    let address = format!("{}{CONTEST}", other.origin);
    json!({"address": address, "username": "reader", "password": password})
}

/// Team 1 is on our roster as `ada`. Collections come whole, as newer releases allow.
fn describe(script: &mut Script, start: &str) {
    let contest = json!({
        "name": "The Cup", "start_time": start, "duration": "1:00:00.000",
        "scoreboard_freeze_duration": "0:10:00", "penalty_time": "0:20:00",
    });
    script.tell("contest", "cup", contest);
    script.tell("languages", "", json!([{"id": "c", "name": "C"}]));
    script.tell(
        "problems",
        "",
        json!([{"id": "double", "label": "A", "name": "Double"}]),
    );
    script.tell("groups", "system", json!({"hidden": true}));
    let teams = json!([
        {"id": "1", "name": "Ada"},
        {"id": "2", "name": "Newcomers"},
        {"id": "jury", "name": "Jury", "group_ids": ["system"]},
    ]);
    script.tell("teams", "", teams);
}

#[tokio::test]
async fn a_feed_is_followed_through_breaks_restarts_rejudgings_and_deletions() {
    let (event, other) = (Event::ready(&[]), OtherSystem::start().await);
    {
        let mut script = other.script();
        // The other system's clock is far ahead.
        describe(&mut script, "2099-01-01T09:00:00.000+01:00");
        script.breaks_after = Some(6);
        script.submit(1, "1", "right.c", USUAL);
        script.judge(1, "AC");
        script.submit(2, "2", "all_but_large.c", USUAL);
        script.judge(2, "AC");
        script.submit(3, "jury", "wrong.c", USUAL);
        script.judge(3, "NO");
    }
    let server = event.serve(&[]);
    let (admin, judge) = (server.client("admin"), server.client("judge"));
    let refusal = admin.refused("PUT", SHADOW, request(&other, "wrong")).await;
    assert!(
        refusal.contains("Check the username and the password"),
        "{refusal}"
    );
    assert_eq!(judge.get(SHADOW).await["report"], Value::Null);
    admin.ok("PUT", SHADOW, request(&other, "sesame")).await;

    let report = report_with(&judge, [2, 1, 0, 0]).await;
    let difference = &report["verdicts"][0];
    assert_eq!(difference["their_id"], "2");
    assert_eq!(difference["contest_time"], 120_000);
    assert_eq!(difference["theirs"]["verdict"], "AC");
    assert_eq!(difference["theirs"]["time_ms"], 250);
    assert_eq!(difference["ours"]["verdict"], "WA");
    assert_eq!(
        report["deciding_tests"][difference["key"].as_str().unwrap()]["name"],
        "secret/c"
    );
    assert_eq!(pluck(&report["ranks"], "team_name"), json!(["Newcomers"]));
    assert_eq!(
        report["ranks"][0]["theirs"],
        json!({"rank": 2, "score": 1, "penalty": 2})
    );
    assert!(
        other
            .script()
            .requests
            .iter()
            .any(|it| it.contains("since_token"))
    );
    let explanation = json!({"keys": [difference["key"]], "reason": "Their test 4 is missing"});
    judge
        .post(&format!("{SHADOW}/explanations"), explanation.clone())
        .await;

    // While this host is dead, the other system restarts with a feed that has lost submission 3.
    drop(server);
    {
        let mut script = other.script();
        script
            .events
            .retain(|it| it["type"] != "submissions" || it["id"] != "3");
        (script.generation, script.breaks_after) = (1, None);
        script.submit(4, "1", "broken.c", USUAL);
        script.judge(4, "CE");
    }
    let server = event.serve(&[]);
    let (admin, judge) = (server.client("admin"), server.client("judge"));
    let report = report_with(&judge, [2, 1, 0, 1]).await;
    assert_eq!(report["verdicts"][0]["explanation"]["by"], "judge");
    assert_eq!(admin.audited("shadow.explain").await.len(), 1);

    {
        let mut script = other.script();
        // A rejudging that has not been applied, one that has, and a deletion.
        let pending = json!({"submission_id": "1", "judgement_type_id": "WA", "valid": false});
        script.tell("judgements", "pending", pending);
        let judgement = script.judge(2, "TLE");
        let run = json!({"judgement_id": judgement, "ordinal": 3, "judgement_type_id": "TLE"});
        script.tell("runs", "r1", run);
        script.tell("submissions", "4", Value::Null);
    }
    let report = report_with(&judge, [1, 1, 0, 2]).await;
    let difference = &report["verdicts"][0];
    assert_eq!(difference["theirs"]["failed_test"], 3);
    assert_eq!(difference["changes_result"], false);
    assert_eq!(difference["explanation"], Value::Null);
    assert_eq!(report["ranks"], json!([]));
    judge
        .refused("POST", &format!("{SHADOW}/explanations"), explanation)
        .await;

    let mut teams = pluck(&admin.submissions().await, "team");
    teams
        .as_array_mut()
        .unwrap()
        .sort_by_key(ToString::to_string);
    assert_eq!(teams, json!(["2", "ada", "ada", "jury"]));
    let fetches = other
        .script()
        .requests
        .iter()
        .filter(|it| it.ends_with("/files"))
        .count();
    assert_eq!(fetches, 4);

    let mut holders = Vec::new();
    for entry in walk(&event.path("")) {
        if std::fs::read(&entry).is_ok_and(|it| it.windows(6).any(|it| it == b"sesame")) {
            holders.push(entry.metadata().unwrap().permissions().mode() & 0o777);
        }
    }
    assert_eq!(holders, [0o600]);
    admin.ok("DELETE", SHADOW, Value::Null).await;
    let refusal = admin.refused("PUT", SHADOW, request(&other, "")).await;
    assert!(refusal.contains("Give the password"), "{refusal}");
}

fn walk(folder: &std::path::Path) -> Vec<std::path::PathBuf> {
    let paths = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|it| it.path());
    paths
        .flat_map(|it| if it.is_dir() { walk(&it) } else { vec![it] })
        .collect()
}

#[tokio::test]
async fn what_cannot_be_matched_or_fetched_is_held_until_it_can() {
    let event = Event::ready(&[]);
    let (other, stranger) = (OtherSystem::start().await, OtherSystem::start().await);
    let missing;
    {
        let mut script = other.script();
        (script.is_old, script.breaks_after) = (true, Some(12));
        let contest = json!({"start_time": "2020-02-25T14:00:00.004-05", "duration": "5:00:00", "penalty_time": 20});
        script.tell("contests", "Default-1", contest);
        for (id, name) in [
            ("C-33", "C"),
            ("Python_2-58", "Python 2"),
            ("Clang--7", "Clang"),
        ] {
            script.tell("languages", id, json!({"name": name}));
        }
        script.tell(
            "problems",
            "Double-1",
            json!({"label": "B", "name": "B: Double"}),
        );
        script.tell(
            "problems",
            "Twice-1",
            json!({"label": "A", "name": "A: Twice"}),
        );
        script.tell("teams", "7", json!({"name": "Seven"}));
        let elsewhere = format!("{}{CONTEST}/submissions/1/files", stranger.origin);
        let cases = [
            ("Double-1", "C-33", "/contest/one"),
            ("Double-1", "C-33", &elsewhere),
            ("Twice-1", "C-33", "none"),
            ("Double-1", "Clang--7", "none"),
            ("Double-1", "Python_2-58", "none"),
            ("Double-1", "C-33", "/leaves"),
            ("Double-1", "C-33", "contests/cup/submissions/7/files"),
            ("Double-1", "C-33", "none"),
        ];
        for ((problem, language, link), id) in cases.into_iter().zip(1..) {
            let fields =
                json!({"problem_id": problem, "language_id": language, "files": [{"href": link}]});
            script.submit(id, "7", "right.c", fields);
            script.judge(id, "AC");
        }
        script.submit(9, "7", "right.c", json!({"contest_time": "soon"}));
        let files = |id| format!("{CONTEST}/submissions/{id}/files");
        missing = script.files.remove(&files(7)).map(|it| (files(7), it));
        let moved = script.files.remove(&files(1)).unwrap();
        script.files.insert("/contest/one".into(), moved);
        script.files.remove(&files(6));
        script.redirects.insert("/leaves".into(), elsewhere);
        script.files.insert(files(8), b"int main() {}".to_vec());
    }
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin.ok("PUT", SHADOW, request(&other, "sesame")).await;
    let report = report_with(&admin, [2, 0, 7, 0]).await;
    for (id, reason) in [
        ("3", "The problem \"A: Twice\" has no match"),
        ("4", "The language \"Clang\" has no match"),
        ("5", "The language \"Python 2\" has no match"),
        ("6", "goes to no address but"),
        ("7", "404 Not Found"),
        ("8", "The zip cannot be read"),
        ("9", "cannot be read: \"soon\""),
    ] {
        let held = report["held"].as_array().unwrap();
        let held = held
            .iter()
            .find(|it| it["their_ids"] == json!([id]))
            .unwrap();
        assert!(held["reason"].as_str().unwrap().contains(reason), "{held}");
    }
    assert_eq!(
        pluck(&admin.submissions().await, "verdict"),
        json!(["AC", "AC"])
    );
    assert!(
        other
            .script()
            .requests
            .iter()
            .any(|it| it.contains("since_id"))
    );

    other.script().files.extend(missing);
    let choices = json!({"problems": {"Twice-1": "double"}, "languages": {"Clang--7": "c"}});
    admin.post(&format!("{SHADOW}/matches"), choices).await;
    report_with(&admin, [5, 0, 4, 0]).await;

    let elsewhere =
        json!({"address": format!("{}{CONTEST}", stranger.origin), "username": "reader"});
    let refusal = admin.refused("PUT", SHADOW, elsewhere).await;
    assert!(refusal.contains("Give the password"), "{refusal}");
    assert_eq!(stranger.script().requests, [""; 0]);
}

#[test]
fn a_saved_feed_is_judged_with_its_entry_points_and_explained_from_the_command_line() {
    let (event, mut script) = (Event::ready(&[]), Script::default());
    describe(&mut script, "2020-01-01T09:00:00Z");
    script.tell("languages", "py3", json!({"name": "Python 3"}));
    script.submit(
        1,
        "1",
        "right.c",
        json!({"language_id": "py3", "entry_point": "z.py"}),
    );
    script.judge(1, "AC");
    script.submit(2, "2", "crashes.c", USUAL);
    script.judge(2, "AC");
    let lines = Vec::from_iter(script.events.iter().map(ToString::to_string));
    event.write(
        "saved/event-feed.ndjson",
        lines.join("\r\n\n") + "\n{\"type\": \"tea",
    );
    let sources: [(&str, &[u8]); 2] = [
        ("main.py", b"print(0)"),
        ("z.py", b"print(2 * int(input()))"),
    ];
    event.write("saved/submissions/1/files.zip", zip_of(&sources));
    event.write(
        "saved/submissions/2/files.zip",
        zip_of(&[("a.c", &program("crashes.c"))]),
    );

    let refusal = event.refused(&["shadow", "event", "double"]);
    assert!(refusal.contains("holds no played contest"), "{refusal}");
    let report = shadow(&event, &["saved"], "");
    assert_eq!(
        (&report["counts"]["agreeing"], &report["unexplained"]),
        (&1.into(), &2.into())
    );
    assert!(
        report["status"]["warnings"][0]
            .as_str()
            .unwrap()
            .contains("not JSON")
    );
    let explain = [
        "shadow",
        "event",
        "--explain",
        "2",
        "--explain-rank",
        "2",
        "--reason",
        "Luck",
    ];
    event.ok(&explain);
    let text = event.ok(&["shadow", "event", "saved"]);
    for line in [
        "Submission 2 at 0:02:00 by Newcomers to double: AC in 250 ms there, RTE in ",
        "Team 2, Newcomers: rank 2 with 1 in 2 minutes there, rank 2 with 0 here. Explained by command line: Luck",
        "1 agree, 1 differ, 0 held",
        "Not explained: 0.",
    ] {
        assert!(text.contains(line), "{text}");
    }
}
