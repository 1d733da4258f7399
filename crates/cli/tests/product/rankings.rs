//! Rankings over several contests, categories and medals.

use podium_contest::{Action, NewSubmission, Override, Participation, SubmittedFile};
use podium_rules::{ClockAction, ContestId, Span, Verdict};
use podium_store::Store;
use serde_json::{Value, json};

use crate::harness::{Event, MAIN, pluck, program};
use crate::marks::{export, lines};

/// Plays a contest of five hours that has just ended. Each submission is a team, an hour and a score.
async fn play(event: &Event, contest: &str, submissions: &'static [(&str, i64, &str)]) {
    let store = Store::open(&event.path("event")).await.unwrap();
    let contest: ContestId = contest.parse().unwrap();
    let blob = store.blobs().put_bytes(b"x").unwrap();
    let playing = store.write("test", move |it| {
        let start = it.now + Span::hours(-6);
        it.now = start;
        it.move_clock(&contest, ClockAction::Start)?;
        for &(team, hour, score) in submissions {
            it.now = start + Span::hours(hour);
            let entry = Participation::new(contest.clone(), team.parse().unwrap());
            it.perform(Action::PutParticipations(vec![entry]))?;
            let receipt = it.submit(NewSubmission {
                contest: contest.clone(),
                team: team.parse().unwrap(),
                problem: "double".parse().unwrap(),
                language: "c".into(),
                files: vec![SubmittedFile {
                    name: "a.c".into(),
                    blob,
                    bytes: 1,
                }],
                entry: None,
                at: it.now,
                upload_key: None,
                is_from_jury: false,
            })?;
            let ruling = Override {
                verdict: Verdict::PartiallyAccepted,
                score: score.parse().ok(),
                subtasks: Vec::new(),
                reason: "Seen".into(),
            };
            it.perform(Action::Override(receipt.submission.id.clone(), ruling))?;
        }
        Ok(())
    });
    playing.await.unwrap();
    store.close().await;
}

/// On day 2, which is frozen from its fourth hour, Cy is not entered.
async fn two_days() -> Event {
    let event = Event::ready(&["--rules", "ioi", "--name", "Day 1"]);
    event.ok(&[
        "contests", "add", "event", "day2", "--name", "Day 2", "--rules", "ioi", "--freeze",
        "1:30:00",
    ]);
    event.ok(&["import", "event", "double", "--contest", "day2"]);
    play(
        &event,
        "main",
        &[("ada", 1, "10"), ("bo", 1, "30"), ("cy", 1, "90")],
    )
    .await;
    play(
        &event,
        "day2",
        &[("ada", 1, "5"), ("bo", 1, "10"), ("ada", 4, "20")],
    )
    .await;
    event.ok(&[
        "rankings",
        "add",
        "event",
        "both",
        "main=0.1",
        "day2=0.2",
        "--name",
        "Final",
        "--set",
        "categories=North,South",
    ]);
    event
}

fn summary(table: &Value) -> Value {
    let rows = table["rows"].as_array().unwrap().iter();
    rows.map(|it| {
        json!([
            it["team"]["id"],
            it["place"]["rank"],
            it["score"],
            it["scores"],
            it["place"]["medal"]
        ])
    })
    .collect()
}

#[tokio::test]
async fn weights_add_up_exactly_so_that_equal_results_tie() {
    let event = two_days().await;
    let show = || event.json(&["rankings", "show", "event", "both", "--view", "revealed"]);
    let expected = json!([
        ["cy", 1, 9, [90, null], "gold"],
        ["ada", 2, 5, [10, 20], "silver"],
        ["bo", 2, 5, [30, 10], "silver"]
    ]);
    assert_eq!(summary(&show()), expected);

    event.ok(&[
        "rankings",
        "set",
        "event",
        "both",
        "days=main,day2=4",
        "medals_by=scores",
        "cutoffs.gold=90",
        "cutoffs.bronze=70",
        "has_overall_medals=no",
    ]);
    event.ok(&[
        "export",
        "event",
        "--ranking",
        "both",
        "both.csv",
        "--view",
        "revealed",
    ]);
    let table = [
        "Rank,Id,Team,Organization,Groups,Score,Day 1,Day 2 × 4,Award,Rank in North,Award in North,Rank in South,Award in South",
        "1,ada,Ada,,North,90,10,20,,1,Gold medal,,",
        "1,cy,Cy,,South,90,90,,,,,1,Gold medal",
        "3,bo,Bo,,North,70,30,10,,2,Bronze medal,,",
    ];
    assert_eq!(
        lines(&std::fs::read_to_string(event.path("both.csv")).unwrap()),
        table
    );
    let certificates = [
        "export",
        "event",
        "--ranking",
        "both",
        "certificates.html",
        "--signers",
        "The <head>",
    ];
    assert!(event.refused(&certificates).contains("true results"));
    event.ok(&[
        &certificates[..],
        &["--view", "revealed", "--group", "South"],
    ]
    .concat());
    let page = std::fs::read_to_string(event.path("certificates.html")).unwrap();
    assert!(
        page.contains("Gold medal</strong> Place 1 of 1 in <bdi>South")
            && page.contains("The &lt;head&gt;")
    );
    assert!(!page.contains("Ada"));

    for (setting, words) in [
        ("days=main,main", "listed twice"),
        ("days=main=0", "above 0"),
        ("days=main=1/3", "not a weight"),
        ("days=day3", "no contest"),
        ("cutoffs.silver=95", "more points than silver"),
        ("categories=North,North", "listed twice"),
    ] {
        let refusal = event.refused(&["rankings", "set", "event", "both", setting]);
        assert!(refusal.contains(words), "{setting}: {refusal}");
    }
    event.ok(&["new", "next", "--from", "event"]);
    let list = |folder| event.json(&["rankings", "list", folder]);
    assert_eq!(list("next"), list("event"));
    event.ok(&["rankings", "remove", "event", "both"]);
    assert_eq!(list("event"), json!([]));
}

#[tokio::test]
async fn a_ranking_tells_each_reader_no_more_than_its_boards_do() {
    let event = two_days().await;
    let server = event.serve(&[]);
    let (admin, public, path) = (
        server.client("admin"),
        server.anonymous(),
        "/api/v1/rankings/both",
    );
    assert_eq!(public.get("/api/v1/rankings").await, json!([]));
    assert_eq!(public.call("GET", path, Value::Null).await.0, 404);
    let mut settings = admin.get("/api/v1/rankings").await[0]["settings"].take();
    settings["is_published"] = true.into();
    admin.ok("PUT", path, settings).await;
    assert_eq!(
        public.get("/api/v1/rankings").await,
        json!([{"id": "both", "name": "Final", "settings": null}])
    );

    let frozen = public.get(path).await;
    assert_eq!(frozen["status"], "frozen");
    assert_eq!(
        summary(&frozen),
        json!([
            ["cy", 1, 9, [90, null], null],
            ["bo", 2, 5, [30, 10], null],
            ["ada", 3, 2, [10, 5], null]
        ])
    );
    let ada = server.client("ada");
    assert_eq!(
        ada.call("GET", &format!("{path}?view=revealed"), Value::Null)
            .await
            .0,
        403
    );

    admin.change_settings(json!({"board": "teams"})).await;
    admin.edit_team("bo", json!({"ranking": "secret"})).await;
    let partial = public.get(path).await;
    assert_eq!(
        (&partial["status"], pluck(&partial["columns"], "title")),
        (&json!("partial"), json!(["Day 2"]))
    );
    assert_eq!(summary(&partial), json!([["ada", 1, 1, [5], null]]));
    assert_eq!(pluck(&ada.get(path).await["rows"], "score"), json!([9, 2]));
    let file =
        String::from_utf8(admin.bytes(&format!("{path}/exports/standings.html")).await).unwrap();
    assert!(file.contains("is left out") && !file.contains("Day 1") && !file.contains("Bo<"));
}

#[tokio::test]
async fn one_contest_gives_the_same_medals_in_every_export_and_seals_them() {
    let event = two_days().await;
    event.ok(&[
        "contests",
        "set",
        "event",
        "--contest",
        "main",
        "medals_by=ioi",
        "categories=North",
    ]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let table = lines(&export(&admin, "standings.csv").await);
    assert!(
        table[0].ends_with(",A,Awards,Rank in North,Award in North"),
        "{table:?}"
    );
    assert!(
        table[2].ends_with("Bronze medal; Winner of North,1,Gold medal"),
        "{table:?}"
    );
    assert!(table[3].ends_with(",10,,2,"), "{table:?}");
    assert!(
        export(&admin, "results.tsv")
            .await
            .contains("bo\t2\tBronze Medal")
    );
    assert!(
        export(&admin, "standings.html")
            .await
            .contains("<h2>North</h2>")
    );
    let awards = admin.icpc("awards").await;
    let winners = |id: &str| {
        awards
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["id"] == id)
            .map(|it| it["team_ids"].clone())
    };
    assert_eq!(winners("bronze-medal"), Some(json!(["bo"])));
    assert_eq!(winners("group-gold-medal-North"), Some(json!(["bo"])));

    let awarding =
        json!({"medals_by": "ioi", "categories": ["North", "South"], "has_overall_medals": false});
    admin.change_settings(json!({"awarding": awarding})).await;
    let ceremony = admin.get(&format!("{MAIN}/resolver")).await["steps"].to_string();
    assert_eq!(
        ["gold", "bronze"].map(|it| ceremony.matches(it).count()),
        [2, 0]
    );

    let mut known = admin.get(MAIN).await["settings"].take();
    let awarding = known.as_object_mut().unwrap().remove("awarding").unwrap();
    known["base"] = known.clone();
    admin.ok("PUT", MAIN, known).await;
    assert_eq!(admin.get(MAIN).await["settings"]["awarding"], awarding);

    admin.finalize().await;
    let mut settings = admin.get(MAIN).await["settings"].take();
    settings["awarding"]["medals_by"] = "places".into();
    assert_eq!(admin.call("PUT", MAIN, settings).await.0, 409);
}

#[test]
fn a_pupil_who_is_absent_on_the_last_collected_day_keeps_the_first() {
    let event = Event::ready(&["--rules", "ioi"]);
    event.ok(&[
        "contests",
        "add",
        "event",
        "day2",
        "--rules",
        "ioi",
        "--teams-from",
        "main",
    ]);
    event.ok(&["import", "event", "double", "--contest", "day2"]);
    for path in ["one/Ada/double.c", "one/Bo/notes.txt", "two/Bo/double.c"] {
        std::fs::create_dir_all(event.path(path).parent().unwrap()).unwrap();
        event.write(
            path,
            if path.ends_with(".c") {
                program("right.c")
            } else {
                b"None".into()
            },
        );
    }
    event.ok(&["collect", "event", "one", "--contest", "main"]);
    event.ok(&["collect", "event", "two", "--contest", "day2"]);
    event.ok(&[
        "marks",
        "add",
        "event",
        "bo/A",
        "Late",
        "--points",
        "-10",
        "--contest",
        "day2",
    ]);
    event.ok(&["rankings", "add", "event", "both", "main", "day2"]);
    event.ok(&["export", "event", "both.csv", "--ranking", "both"]);
    let table = [
        "1,ada,Ada,,North,100,100,,Gold medal",
        "2,bo,Bo,,North,90,0,90,Silver medal",
        ",cy,Cy,,South,absent,,,",
    ];
    assert_eq!(
        lines(&std::fs::read_to_string(event.path("both.csv")).unwrap())[1..],
        table
    );
    event.ok(&["export", "event", "sheets.html", "--contest", "main"]);
    let sheets = std::fs::read_to_string(event.path("sheets.html")).unwrap();
    assert_eq!(
        ["<article", "No submission counts"].map(|it| sheets.matches(it).count()),
        [2, 1]
    );
}
