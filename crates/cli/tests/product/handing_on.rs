//! A contest is exported and imported again, published as a site, and used as a template.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use serde_json::{Value, json};
use zip::ZipArchive;

use crate::harness::{Client, Event, MAIN, PASSWORD, pluck, program};

fn unzip(bytes: &[u8]) -> BTreeMap<String, Vec<u8>> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let files = (0..zip.len()).map(|index| {
        let (mut file, mut content) = (zip.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut content).unwrap();
        (file.enclosed_name().unwrap().display().to_string(), content)
    });
    files.collect()
}

fn files_of(event: &Event, zip: &str) -> BTreeMap<String, Vec<u8>> {
    unzip(&std::fs::read(event.path(zip)).unwrap())
}

fn holders(files: &BTreeMap<String, Vec<u8>>, text: &str) -> Vec<String> {
    let holding = files
        .iter()
        .filter(|(_, it)| String::from_utf8_lossy(it).contains(text));
    holding.map(|(name, _)| name.clone()).collect()
}

/// Both boards, without the count of their changes.
async fn boards(admin: &Client) -> Vec<Value> {
    let mut boards = Vec::new();
    for kind in ["public", "jury"] {
        let mut board = admin.get(&format!("{MAIN}/board?kind={kind}")).await;
        board["revision"].take();
        boards.push(board);
    }
    boards
}

/// A final contest that is still frozen, with every ruling that changes a board. Returns its boards.
async fn played(flags: &[&str], script: &str) -> (Event, Vec<Value>) {
    let event = Event::ready(&[flags, &["--duration", "5:00:00", "--freeze", "1:00:00"]].concat());
    event.write_package("Dos veces");
    event.write("Dos veces/submissions/accepted/right.c", program("right.c"));
    event.ok(&["import", "event", "Dos veces"]);
    event.write("more.csv", "id,name,username\nÑ 4,\"Dee, <b>\",dee\n");
    event.ok(&["teams", "import", "event", "more.csv"]);
    event.start_earlier("4:30:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin.set_points(30).await;
    admin
        .edit_team("cy", json!({"ranking": "secret", "name": "Cyril"}))
        .await;
    admin
        .edit_team(
            "bo",
            json!({"ranking": "unranked", "adjustment_minutes": 7}),
        )
        .await;
    let ids = admin.add_submissions(script).await;
    admin
        .send_ruling(
            &ids[0],
            json!({"action": "ignore", "reason": "Sent by mistake"}),
        )
        .await;
    admin
        .post(
            &format!("{MAIN}/clarifications"),
            json!({"text": "Lunch is at noon."}),
        )
        .await;
    admin.clock(json!({"action": "end"})).await;
    admin.finalize().await;
    let boards = boards(&admin).await;
    server.terminate();
    (event, boards)
}

const ICPC_SCRIPT: &str = "ada double 0:05:00 AC, ada double 0:10:00 WA, ada double 0:20:00 CE, \
    bo double 1:00:00 AC, cy double 2:00:00 AC, ada double 4:10:00 AC";

fn blank_event() -> Event {
    let event = Event::new(&[]);
    let add = [
        "accounts",
        "add",
        "event",
        "admin",
        "--role",
        "admin",
        "--password-stdin",
    ];
    assert!(event.run(&add, PASSWORD).status.success());
    event
}

#[tokio::test]
async fn an_exported_contest_is_read_back_to_the_same_boards() {
    let ioi_script = "ada double 0:05:00 AC, ada double 0:10:00 PA 12, bo double 4:10:00 PA 20";
    for (rules, script) in [("icpc", ICPC_SCRIPT), ("ioi", ioi_script)] {
        let (old, before) = played(&["--rules", rules], script).await;
        old.ok(&["export", "event", "out.zip"]);
        let files = files_of(&old, "out.zip");
        assert_eq!(holders(&files, "$argon2"), [""; 0]);
        assert!(
            old.refused(&["export", "event", "out.zip"])
                .contains("--replace")
        );

        let new = blank_event();
        let said = new.ok(&["import", "event", old.path("out.zip").to_str().unwrap()]);
        assert!(!said.contains("warning"), "{said}");
        let server = new.serve(&[]);
        let admin = server.client("admin");
        assert_eq!(boards(&admin).await, before, "{rules}");
        assert!(admin.get(MAIN).await["finalized"].is_number());
        let messages = admin.icpc("clarifications").await;
        assert_eq!(pluck(&messages, "text"), json!(["Lunch is at noon."]));
        let id = admin.icpc("submissions").await[0]["id"].take();
        let path = format!(
            "/api/contests/main/submissions/{}/files",
            id.as_str().unwrap()
        );
        assert_eq!(
            unzip(&admin.bytes(&path).await)["right.c"],
            program("right.c")
        );
        let (status, _) = server
            .client("ada")
            .call("GET", &format!("{MAIN}/submissions"), Value::Null)
            .await;
        assert_eq!(status, 401);
    }
}

#[tokio::test]
async fn the_package_serves_other_systems_and_holds_passwords_only_when_asked() {
    let (old, before) = played(&[], ICPC_SCRIPT).await;
    let said = old.ok(&["export", "event", "out.zip", "--passwords"]);
    assert!(
        said.contains("double: It has no accepted solution") && said.contains("time adjustment"),
        "{said}"
    );
    let files = files_of(&old, "out.zip");
    assert_eq!(holders(&files, "$argon2"), ["podium-contest.json"]);
    assert_eq!(holders(&files, "\"judge\""), [""; 0]);
    old.write("feed.ndjson", &files["event-feed.ndjson"]);
    let scoreboard: Value = serde_json::from_slice(&files["scoreboard.json"]).unwrap();
    let replayed = old.json(&["replay", "feed.ndjson"]);
    let total = |board: &Value| board["rows"][0]["score"]["total_time"].clone();
    assert_eq!(
        [total(&scoreboard), total(&replayed)],
        [json!(270), json!(270)]
    );

    let path = old.path("out.zip");
    let new = blank_event();
    new.ok(&["import", "event", path.to_str().unwrap()]);
    let server = new.serve(&[]);
    assert_eq!(
        server
            .client("ada")
            .submissions()
            .await
            .as_array()
            .unwrap()
            .len(),
        4
    );

    // Without Podium's own files, it is what another system would have written.
    let foreign = blank_event();
    for (name, content) in files.iter().filter(|(name, _)| !name.contains("podium")) {
        foreign.write(&format!("foreign/{name}"), content);
    }
    foreign.ok(&["import", "event", "foreign"]);
    let server = foreign.serve(&[]);
    let ada = |board: &Value| {
        let row = board["rows"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["team"] == "ada")
            .unwrap();
        json!([row["score"], row["penalty"]])
    };
    let after = boards(&server.client("admin")).await;
    assert_eq!(
        [ada(&after[0]), ada(&after[1])].map(|it| it[1].clone()),
        [ada(&before[0]), ada(&before[1])].map(|it| it[1].clone())
    );

    let practice = blank_event();
    practice.ok(&[
        "import",
        "event",
        path.to_str().unwrap(),
        "--no-submissions",
    ]);
    let server = practice.serve(&[]);
    let admin = server.client("admin");
    assert_eq!(admin.get(MAIN).await["phase"], "waiting");
    assert_eq!(admin.submissions().await, json!([]));
}

#[tokio::test]
async fn the_site_holds_what_the_public_may_see_and_every_link_leads_to_a_file() {
    let early = Event::ready(&[]);
    assert!(
        early
            .refused(&["export", "event", "site.zip", "--site"])
            .contains("has ended")
    );

    let (event, _) = played(&[], ICPC_SCRIPT).await;
    assert!(
        event
            .ok(&["export", "event", "site.zip", "--site"])
            .contains("still frozen")
    );
    let files = files_of(&event, "site.zip");
    for secret in ["4000", "Cyril", "#include", "<b>\"", "<script"] {
        assert_eq!(holders(&files, secret), [""; 0], "{secret}");
    }
    assert_eq!(holders(&files, "Dee, &lt;b&gt;"), ["standings.html"]);
    assert_eq!(holders(&files, "<td>270</td>"), ["standings.html"]);
    assert_eq!(
        holders(&files, "<mi>n</mi>"),
        ["problem-1/index.html", "problem-2/index.html"]
    );

    event.ok(&[
        "export",
        "event",
        "site.zip",
        "--site",
        "--solutions",
        "--replace",
    ]);
    let files = files_of(&event, "site.zip");
    assert!(holders(&files, "#include").contains(&"problem-2/solutions.html".to_owned()));
    for (name, page) in files.iter().filter(|(name, _)| name.ends_with(".html")) {
        let folder = name.rsplit_once('/').unwrap_or_default().0;
        for rest in String::from_utf8_lossy(page).split("href=\"").skip(1) {
            let target = podium_formats::package::resolve(folder, rest.split('"').next().unwrap());
            assert!(files.contains_key(&target.unwrap()), "{name}: {rest:.40}");
        }
    }
}

#[tokio::test]
async fn an_event_from_a_template_has_the_old_set_up_and_nothing_that_happened() {
    let (old, _) = played(&["--rules", "ioi"], ICPC_SCRIPT).await;
    let source = old.path("event");
    for (flags, teams, problems) in [
        (&[][..], 0, 0),
        (&["--with-teams", "--with-problems"], 4, 2),
    ] {
        let new = Event::blank();
        new.ok(&[
            &[
                "new",
                "event",
                "--name",
                "Next year",
                "--from",
                source.to_str().unwrap(),
            ],
            flags,
        ]
        .concat());
        let server = new.serve(&[]);
        let admin = server.client("admin");
        let (view, overview) = (
            admin.get(MAIN).await,
            admin.get(&format!("{MAIN}/overview")).await,
        );
        assert_eq!(
            json!([
                view["settings"]["name"],
                view["settings"]["rules"]["kind"],
                view["phase"]
            ]),
            json!(["Next year", "ioi", "waiting"])
        );
        // The old contest was ended early.
        assert_eq!(
            json!([view["schedule"]["duration"], view["schedule"]["freeze"]]),
            json!([18_000_000, 3_600_000])
        );
        assert_eq!(
            json!([
                overview["teams"],
                overview["problems"],
                overview["submissions"]
            ]),
            json!([teams, problems, 0])
        );
        if problems > 0 {
            admin.clock(json!({"action": "start"})).await;
            let ada = server.client("ada");
            assert_eq!(
                ada.verdict(&ada.submit("double", "right.c").await).await,
                "AC"
            );
        }
    }
}

#[tokio::test]
async fn submissions_that_cannot_be_taken_are_left_out_with_the_reason() {
    let (old, _) = played(&[], ICPC_SCRIPT).await;
    old.ok(&["export", "event", "out.zip"]);
    let files = files_of(&old, "out.zip");
    let record: Value = serde_json::from_slice(&files["podium-contest.json"]).unwrap();
    let first = "/play/submissions/0";
    for (pointer, value, reason) in [
        (
            format!("{first}/submission/at"),
            json!(i64::MAX),
            "between 1970 and 2200",
        ),
        (
            format!("{first}/submission/at"),
            json!(7_000_000_000_000_i64),
            "Set the clock",
        ),
        (
            format!("{first}/submission/team"),
            json!("nobody"),
            "with their problem or team: 1",
        ),
        (
            format!("{first}/submission/id"),
            json!("unknown"),
            "missing or unreadable: 1",
        ),
    ] {
        let (new, mut record) = (Event::new(&[]), record.clone());
        files
            .iter()
            .for_each(|(name, content)| new.write(&format!("in/{name}"), content));
        *record.pointer_mut(&pointer).unwrap() = value;
        new.write("in/podium-contest.json", record.to_string());
        let said = new.ok(&["import", "event", "in", "--dry-run"]);
        assert!(said.contains(reason), "{said}");
    }
    let said = old.ok(&[
        "import",
        "event",
        "out.zip",
        "--leave-out",
        "double",
        "--leave-out",
        "Dos veces",
    ]);
    assert!(said.contains("has started or has submissions"), "{said}");
}
