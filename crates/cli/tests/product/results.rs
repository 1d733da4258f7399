//! The resolver, the statistics and the similarity report.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, pluck, program, upload};

const EXCLUSIONS: &str = "/api/v1/similarity/exclusions";

#[tokio::test]
async fn the_resolver_leads_from_the_public_board_to_the_thawed_one() {
    let event = Event::ready(&["--duration", "0:50:00", "--freeze", "0:45:00"]);
    event.start_earlier("0:45:00").await;
    let server = event.serve(&[]);
    let (admin, public) = (server.client("admin"), server.anonymous());
    let script = "bo double 0:02:00 WA, bo double 0:04:00 AC, ada double 0:40:00 WA, \
                 cy double 0:10:00 AC, cy double 0:20:00 WA, cy double 0:30:00 AC";
    admin.add_submissions(script).await;
    admin.clock(json!({"action": "end"})).await;
    let resolution = admin.get(&format!("{MAIN}/resolver")).await;
    let frozen = public.get(&format!("{MAIN}/board")).await;
    assert_eq!(resolution["board"]["rows"], frozen["rows"]);
    let steps = &resolution["steps"];
    assert_eq!(
        pluck(steps, "team"),
        json!(["cy", "ada", "ada", "bo", "cy"])
    );
    assert_eq!(pluck(steps, "rank"), json!([null, null, 3, 2, 1]));
    assert_eq!(
        (&steps[0]["penalty"], &steps[0]["to"]),
        (&json!(10), &json!(0))
    );
    assert_eq!(steps[2]["prizes"], json!([]));
    let prizes = json!([
        {"kind": "medal", "medal": "silver"},
        {"kind": "first_to_solve", "problem": 0},
        {"kind": "group_winner", "group": "North"},
    ]);
    assert_eq!(steps[3]["prizes"], prizes);

    admin.clock(json!({"action": "thaw"})).await;
    let thawed = public.get(&format!("{MAIN}/board")).await;
    assert_eq!(thawed["rows"][0]["cells"][0], steps[0]["cell"]);
    assert_eq!(admin.get(&format!("{MAIN}/resolver")).await, resolution);
}

#[tokio::test]
async fn statistics_count_what_the_board_counts() {
    let event = Event::ready(&["--duration", "5:00:00"]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let script = "ada double 0:01:00 AC, bo double 0:05:00 WA, bo double 0:12:00 AC, \
                 cy double 0:15:00 TLE, cy double 0:25:00 ?";
    let ids = admin.add_submissions(script).await;
    admin
        .send_ruling(&ids[0], json!({"action": "ignore", "reason": "Copied"}))
        .await;
    let statistics = admin.get(&format!("{MAIN}/statistics")).await;
    let total = json!({"accepted": 1, "rejected": 2, "pending": 1});
    assert_eq!(
        statistics["languages"],
        json!([{"id": "c", "name": "C", "total": total}])
    );
    assert_eq!(statistics["teams_by_solved"], json!([2, 1]));
    let problem = &statistics["problems"][0];
    assert_eq!(problem["activity"], statistics["overall"]);
    let facts = [
        "teams_tried",
        "teams_solved",
        "first_solve_minute",
        "first_solvers",
    ];
    assert_eq!(
        json!(facts.map(|it| &problem[it])),
        json!([2, 1, 12, ["Bo"]])
    );
    let timeline = problem["activity"]["timeline"].as_array().unwrap();
    assert_eq!(
        (timeline.len(), &statistics["interval"]),
        (30, &json!(600_000))
    );
    assert_eq!(
        timeline[1],
        json!({"accepted": 1, "rejected": 1, "pending": 0})
    );
}

#[tokio::test]
async fn a_disguised_copy_is_reported_and_shown_side_by_side() {
    let event = Event::ready(&[]);
    event.start_earlier("0:01:00").await;
    let server = event.serve(&[]);
    let (judge, report) = (server.client("judge"), format!("{MAIN}/similarity"));
    let original = server.client("ada").submit("double", "digits.c").await;
    server
        .client("ada")
        .submit("double", "digits_disguised.c")
        .await;
    server.client("cy").submit("double", "halving.c").await;
    assert_eq!(judge.get(&report).await["pairs"], json!([]));

    let copy = server
        .client("bo")
        .submit("double", "digits_disguised.c")
        .await;
    let pairs = judge.get(&report).await["pairs"].take();
    assert_eq!(pluck(&pairs, "percent"), json!([100]));
    let teams: [&Value; 2] = ["first", "second"].map(|side| &pairs[0][side]["team"]);
    assert_eq!(teams, ["ada", "bo"]);
    let sides = judge
        .get(&format!("/api/v1/submissions/{original}/similarity/{copy}"))
        .await;
    let whole = json!([{"first": {"from": 4, "to": 16}, "second": {"from": 4, "to": 13}}]);
    assert_eq!(sides["passages"], whole);
    assert!(
        sides["second"]["text"]
            .as_str()
            .unwrap()
            .contains("overflow")
    );
}

#[tokio::test]
async fn the_resolvers_fingerprint_changes_with_the_results_and_it_counts_late_submissions() {
    let event = Event::ready(&["--duration", "0:50:00", "--freeze", "0:45:00"]);
    event.start_earlier("0:30:00").await;
    let server = event.serve(&[]);
    let (admin, path) = (server.client("admin"), format!("{MAIN}/resolver"));
    let mut ids = admin.add_submissions("bo double 0:20:00 AC").await;
    admin.clock(json!({"action": "end"})).await;
    ids.push(server.client("cy").submit("double", "right.c").await);
    let before = admin.get(&path).await;
    assert_eq!([&before["late"], &before["open_rejudges"]], [1, 0]);
    admin
        .send_ruling(&ids[0], json!({"action": "claim", "is_claimed": true}))
        .await;
    assert_eq!(admin.get(&path).await["fingerprint"], before["fingerprint"]);
    admin
        .send_ruling(&ids[1], json!({"action": "admit", "is_admitted": true}))
        .await;
    let after = admin.get(&path).await;
    assert_eq!(after["late"], 0);
    assert_ne!(after["fingerprint"], before["fingerprint"]);
}

/// The teams of each pair in one of the similarity report's lists.
async fn teams_in(judge: &Client, list: &str) -> Value {
    let pairs = judge.get(&format!("{MAIN}/similarity")).await[list].take();
    let pairs = pairs.as_array().unwrap().iter();
    pairs
        .map(|it| json!([it["first"]["team"], it["second"]["team"]]))
        .collect()
}

#[tokio::test]
async fn excluding_a_template_clears_its_honest_users_and_keeps_a_real_copy() {
    let event = Event::ready(&[]);
    event.start_earlier("0:01:00").await;
    let server = event.serve(&[]);
    let judge = server.client("judge");
    let template = program("school_template.c");
    for (team, name) in [("ada", "digits.c"), ("bo", "halving.c")] {
        let files = [upload(name, &[template.clone(), program(name)].concat())];
        let body = json!({"problem": "double", "files": files});
        server
            .client(team)
            .post(&format!("{MAIN}/submissions"), body)
            .await;
    }
    server
        .client("cy")
        .submit("double", "digits_disguised.c")
        .await;
    let before = teams_in(&judge, "pairs").await;
    assert_eq!(before[0], json!(["ada", "bo"]));

    let add = |text: &str| json!({"action": "add_template", "name": "Hill School", "text": text});
    let text = str::from_utf8(&template).unwrap();
    judge.post(EXCLUSIONS, add(text)).await;
    assert_eq!(teams_in(&judge, "pairs").await, json!([["ada", "cy"]]));
    for (text, cause) in [
        (text, "already"),
        ("int x;", "too short"),
        (&"a+".repeat(40_000), "64 KiB"),
    ] {
        let refusal = judge.refused("POST", EXCLUSIONS, add(text)).await;
        assert!(refusal.contains(cause), "{refusal}");
    }

    drop(server);
    let server = event.serve(&[]);
    let judge = server.client("judge");
    let stored = judge.get(&format!("{MAIN}/similarity")).await["templates"].take();
    assert_eq!(pluck(&stored, "name"), json!(["Hill School"]));
    let removal = json!({"action": "remove_template", "text": stored[0]["text"]});
    judge.post(EXCLUSIONS, removal).await;
    assert_eq!(teams_in(&judge, "pairs").await, before);
    let log = pluck(&judge.get("/api/v1/audit").await, "action");
    assert_eq!(
        [&log[0], &log[1]],
        ["similarity.include", "similarity.exclude"]
    );
}

#[tokio::test]
async fn a_dismissal_lasts_until_it_is_undone_or_one_of_its_teams_submits_again() {
    let event = Event::ready(&[]);
    event.start_earlier("0:01:00").await;
    let server = event.serve(&[]);
    let first = server.client("ada").submit("double", "digits.c").await;
    let second = server
        .client("bo")
        .submit("double", "digits_disguised.c")
        .await;
    let dismiss =
        |ids: [&str; 2]| json!({"action": "dismiss", "submissions": ids, "reason": "One textbook"});
    server
        .client("judge")
        .post(EXCLUSIONS, dismiss([&second, &first]))
        .await;

    drop(server);
    let server = event.serve(&[]);
    let (judge, pair) = (server.client("judge"), json!([["ada", "bo"]]));
    server.client("cy").submit("double", "halving.c").await;
    assert_eq!(teams_in(&judge, "pairs").await, json!([]));
    assert_eq!(teams_in(&judge, "dismissed").await, pair);
    for (other, cause) in [
        (&second, "judge has already dismissed"),
        (&first, "two teams"),
    ] {
        let refusal = judge
            .refused("POST", EXCLUSIONS, dismiss([&first, other]))
            .await;
        assert!(refusal.contains(cause), "{refusal}");
    }
    let restore = json!({"action": "restore", "submissions": [&first, &second]});
    judge.post(EXCLUSIONS, restore).await;
    assert_eq!(teams_in(&judge, "pairs").await, pair);
    let log = judge.get("/api/v1/audit").await;
    assert_eq!(
        [&log[0]["action"], &log[1]["action"]],
        ["similarity.restore", "similarity.dismiss"]
    );

    judge.post(EXCLUSIONS, dismiss([&first, &second])).await;
    server.client("bo").submit("double", "digits.c").await;
    assert_eq!(teams_in(&judge, "pairs").await, pair);
}
