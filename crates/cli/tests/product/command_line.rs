//! Running a whole event by commands: contests, settings, limits, standings and exports.

use std::fs;

use podium_results::exports::FILES;
use serde_json::{Value, json};

use crate::harness::{Event, MAIN, pluck};

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn settings_are_changed_by_key_and_a_refusal_changes_nothing() {
    let event = Event::new(&[]);
    let line = "contests set event decimals=0 rules=IOI duration=3h freeze=0 submit-gap=30s \
                languages=c,cpp medals.gold=4 max_source_bytes=64KiB allows_practice=yes name=12";
    assert!(event.ok(&words(line)).contains("rules: icpc -> ioi"));
    let shown = event.json(&words("contests show event"));
    let expected = [
        ("/rules/kind", json!("ioi")),
        ("/rules/decimals", json!(0)),
        ("/lengths/duration", json!(10_800_000)),
        ("/submit_gap", json!(30_000)),
        ("/languages", json!(["c", "cpp"])),
        ("/medals/gold", json!(4)),
        ("/max_source_bytes", json!(65536)),
        ("/allows_practice", json!(true)),
        ("/name", json!("12")),
    ];
    for (pointer, value) in expected {
        assert_eq!(shown.pointer(pointer), Some(&value), "{pointer}");
    }
    let refusals = [
        ("colour=red", "no setting \"colour\""),
        ("submit_gap=30", "H:MM:SS"),
        ("feedback=lots", "hidden, verdict, groups, tests"),
        ("penalty_minutes=5", "does not apply"),
        ("decimals=9", "0 to 6 decimals"),
        ("medals.gold=-1", "medals.gold"),
        ("board", "KEY=VALUE"),
    ];
    for (pair, cause) in refusals {
        let refusal = event.refused(&["contests", "set", "event", "duration=1h", pair]);
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert_eq!(event.json(&words("contests show event")), shown);

    let line = "contests set event own_time.length=1h own_time.is_self_started=yes";
    assert!(
        event
            .ok(&words(line))
            .contains("own_time.length: none -> 1:00:00")
    );
    event.ok(&words("contests set event own_time=none"));
    assert_eq!(event.json(&words("contests show event")), shown);

    // What `show` prints, `set` takes.
    let listing = event.ok(&words("contests show event"));
    let pairs = listing.lines().filter_map(|it| it.split(" #").next());
    let line = words("contests set event").into_iter();
    event.ok(&Vec::from_iter(line.chain(pairs.map(str::trim))));
    assert_eq!(event.json(&words("contests show event")), shown);
}

#[test]
fn a_contest_is_added_whole_or_not_at_all() {
    let event = Event::ready(&[]);
    let adding = "contests add event day2 --rules ioi --duration 2:00:00 --teams-from main";
    event.refused(&words(&format!("{adding} decimals=9")));
    event.ok(&words(&format!("{adding} feedback=tests")));
    assert!(event.refused(&words(adding)).contains("already a contest"));
    let listed = event.json(&words("contests list event"));
    assert_eq!(pluck(&listed, "rules"), json!(["icpc", "ioi"]));
    assert_eq!(pluck(&listed, "teams"), json!([3, 3]));
    let shown = event.json(&words("contests show event --contest day2"));
    assert_eq!(shown["feedback"], "tests");
    for step in ["start", "end", "finalize"] {
        event.ok(&["contests", step, "event", "--contest", "day2"]);
    }
    let refusal = event.refused(&words("contests set event --contest day2 rules=icpc"));
    assert!(refusal.contains("final"), "{refusal}");
}

#[test]
fn a_problems_limits_are_changed_together_or_not_at_all() {
    let event = Event::ready(&[]);
    let set = |flags: &str| format!("problems set event double {flags}");
    for _ in 0..2 {
        event.ok(&words(&set(
            "--time-limit 1.5 --memory-limit 512MB --label D",
        )));
    }
    event.ok(&words(&set("--language java --time-limit 4000ms")));
    let listed = event.json(&words("problems list event"));
    let limits = &listed[0]["limits"];
    assert_eq!(
        json!([
            limits["time_ms"],
            limits["memory_bytes"],
            listed[0]["label"]
        ]),
        json!([1500, 512 << 20, "D"])
    );
    assert_eq!(pluck(&limits["overrides"], "time_ms"), json!([4000]));
    for flags in [
        "--time-limit 3 --color red",
        "--time-limit 0 --label E",
        "--memory-limit 0 --label E",
        "--time-limit 3 --language cobol",
        "--input ../x --label E",
    ] {
        event.refused(&words(&set(flags)));
    }
    assert_eq!(event.json(&words("problems list event")), listed);
    let refusal = event.refused(&words("problems set event triple --time-limit 1"));
    assert!(refusal.contains("It has: double."), "{refusal}");
}

#[tokio::test]
async fn commands_that_only_read_work_while_the_event_is_served() {
    let event = Event::ready(&["--duration", "1:00:00", "--freeze", "1:00:00"]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--start"]);
    let (judge, ada) = (server.client("judge"), server.client("ada"));
    ada.submit_and_wait("right.c").await;

    let score = |line| -> Value { event.json(&words(line))["teams"][0]["score"].take() };
    assert_eq!(score("standings event"), 0);
    assert_eq!(score("standings event --view revealed"), 1);
    assert!(
        event
            .ok(&words("export event out.csv"))
            .contains("is frozen")
    );
    let served = judge.bytes(&format!("{MAIN}/exports/standings.csv")).await;
    assert_eq!(fs::read(event.path("out.csv")).unwrap(), served);
    server.client("admin").clock(json!({"action": "end"})).await;
    for name in FILES.iter().chain(&["package.zip", "event.zip"]) {
        event.ok(&["export", "event", name, "--as", name, "--view", "jury"]);
        assert!(fs::metadata(event.path(name)).unwrap().len() > 0, "{name}");
    }
    let path = format!("{MAIN}/exports/standings.csv?view=jury");
    let written = fs::read(event.path("standings.csv")).unwrap();
    assert_eq!(written, judge.bytes(&path).await);
    assert_ne!(written, served);
    let refusal = event.refused(&words("export event x.csv --as scores"));
    assert!(refusal.contains("submissions.csv"), "{refusal}");

    assert!(event.ok(&words("teams list event")).contains("Ada"));
    for line in [
        "contests list event",
        "contests show event",
        "problems list event",
        "files event",
        "teams import event teams.csv --dry-run",
        "import event double --dry-run",
    ] {
        event.ok(&words(line));
    }
    for line in [
        "contests set event name=x",
        "contests add event day2",
        "problems set event double --time-limit 2",
        "rejudge event",
    ] {
        let refusal = event.refused(&words(line));
        assert!(
            refusal.contains("This command changes the event"),
            "{refusal}"
        );
    }
    let id = ada.submit("double", "wrong.c").await;
    assert_eq!(ada.verdict(&id).await, "WA");
}
