//! Exported standings, submissions, sources and whole events.

use std::io::{Cursor, read_to_string};

use calamine::{Data, Reader, Xlsx};
use serde_json::{Value, json};
use zip::ZipArchive;

use crate::harness::{Client, Event, MAIN, program};

async fn export(client: &Client, file: &str) -> Vec<u8> {
    client.bytes(&format!("{MAIN}/exports/{file}")).await
}

async fn text(client: &Client, file: &str) -> String {
    String::from_utf8(export(client, file).await).unwrap()
}

async fn csv_rows(client: &Client, file: &str) -> Vec<Vec<String>> {
    let bytes = export(client, file).await;
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(&bytes[..]);
    reader.deserialize().map(Result::unwrap).collect()
}

async fn xlsx_rows(client: &Client) -> Vec<Vec<Data>> {
    let mut book = Xlsx::new(Cursor::new(export(client, "standings.xlsx").await)).unwrap();
    let name = book.sheet_names().remove(0);
    assert!(book.worksheet_formula(&name).unwrap().is_empty());
    book.worksheet_range(&name)
        .unwrap()
        .rows()
        .map(Vec::from)
        .collect()
}

#[tokio::test]
async fn a_frozen_export_hides_results_and_a_final_one_has_nothing_pending() {
    let event = Event::ready(&["--duration", "5:00:00", "--freeze", "1:00:00"]);
    event.start_earlier("4:30:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin
        .add_submissions("bo double 1:00:00 WA, bo double 4:07:00 AC, cy double 4:20:00 WA")
        .await;
    admin.clock(json!({"action": "end"})).await;
    let tables = async || {
        let sheet = format!("{:?}", xlsx_rows(&admin).await);
        let page = text(&admin, "standings.html").await;
        let body = page.split_once("<tbody>").unwrap().1.to_owned();
        [text(&admin, "standings.csv").await, sheet, body]
    };
    for table in tables().await {
        assert!(
            table.contains("pending") && !table.contains("247"),
            "{table}"
        );
    }
    let refusal = admin
        .refused("GET", &format!("{MAIN}/exports/results.tsv"), Value::Null)
        .await;
    assert!(refusal.contains("frozen"), "{refusal}");
    let expected = "results\t1\nbo\t1\tGold Medal\t1\t267\t247\tNorth\n\
                    ada\t\tHonorable\t0\t0\t0\ncy\t\tHonorable\t0\t0\t0\n";
    assert_eq!(text(&admin, "results.tsv?view=revealed").await, expected);

    admin.clock(json!({"action": "thaw"})).await;
    admin.finalize().await;
    for table in tables().await {
        assert!(
            !table.contains("pending") && table.contains("247"),
            "{table}"
        );
    }
    assert_eq!(text(&admin, "results.tsv").await, expected);
    assert!(
        text(&admin, "standings.html")
            .await
            .contains("Final results.")
    );
    let awards = "Winner; Gold medal; First to solve problem A; Winner of North";
    let first = [
        "1", "bo", "Bo", "", "North", "1", "1", "267", "2", "247", awards,
    ];
    assert_eq!(csv_rows(&admin, "standings.csv").await[1], first);
}

#[tokio::test]
async fn names_stay_text_in_every_export() {
    let event = Event::ready(&[]);
    event.write("more.csv", "id,name\n007,Bond\n");
    event.ok(&["teams", "import", "event", "more.csv"]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let (name, awkward) = ("=1+1 <script>\"é\"</script>", "tab\tline\nslash\\n");
    let teams = admin.get(&format!("{MAIN}/teams")).await;
    let mut bond = teams
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["team"]["id"] == "007")
        .unwrap()
        .clone();
    bond["team"]["name"] = name.into();
    bond["team"]["organization"] = awkward.into();
    bond["team"]["groups"] = json!([awkward]);
    admin.ok("PUT", &format!("{MAIN}/teams/007"), bond).await;
    admin.add_submissions("007 double 0:10:00 AC").await;

    let quoted = format!("'{name}");
    assert_eq!(
        csv_rows(&admin, "standings.csv").await[1][1..4],
        ["007", &quoted, awkward]
    );
    assert_eq!(csv_rows(&admin, "submissions.csv").await[1][5], quoted);
    let cells = ["007", name, awkward].map(|it| Data::String(it.into()));
    assert_eq!(xlsx_rows(&admin).await[1][1..4], cells);
    let page = text(&admin, "standings.html").await;
    assert!(page.contains("=1+1 &lt;script&gt;") && !page.contains("<script"));

    let results = text(&admin, "results.tsv").await;
    let fields: Vec<&str> = results.lines().nth(1).unwrap().split('\t').collect();
    assert_eq!((results.lines().count(), fields.len()), (5, 7));
    let roster = json!({"source": {"kind": "text", "text": format!("teams\t1\n9\t\t{}\tNine\n", fields[6])}});
    admin.post(&format!("{MAIN}/roster"), roster).await;
    let (bond, nine) = (admin.icpc("teams/007").await, admin.icpc("teams/9").await);
    assert_eq!(nine["group_ids"], bond["group_ids"]);
}

#[tokio::test]
async fn a_contest_time_of_189_hours_survives_export_and_replay() {
    let event = Event::ready(&["--duration", "192:00:00", "--freeze", "4:00:00"]);
    event.start_earlier("190:00:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin
        .add_submissions("bo double 21:00:00 WA, bo double 189:28:47 AC, cy double 1:00:00 CE")
        .await;
    assert_eq!(csv_rows(&admin, "submissions.csv").await[2][3], "189:28:47");
    assert_eq!(
        admin.icpc("submissions").await[1]["contest_time"],
        "189:28:47.000"
    );
    let steps = admin.get(&format!("{MAIN}/resolver")).await["steps"].take();
    let reveal = steps
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["kind"] == "reveal");
    assert_eq!(reveal.unwrap()["cell"]["minute"], 189 * 60 + 28);

    for client in [admin, server.anonymous()] {
        let events = client.events("").await;
        event.write(
            "feed",
            events
                .iter()
                .map(|it| format!("{it}\n"))
                .collect::<String>(),
        );
        let mut rows = event.json(&["replay", "feed"])["rows"].take();
        for row in rows.as_array_mut().unwrap() {
            row.as_object_mut().unwrap().remove("team_name");
            let cell = row["problems"][0].as_object_mut().unwrap();
            cell.retain(|name, _| name != "label" && name != "first_to_solve");
        }
        assert_eq!(rows, client.icpc("scoreboard").await["rows"]);
    }
}

#[tokio::test]
async fn sources_keep_their_bytes_and_the_whole_event_opens_again() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let id = ada.submit("double", "right.c").await;
    let judged = ada.judged(&id).await;
    let mut sources = ZipArchive::new(Cursor::new(export(&admin, "sources.zip").await)).unwrap();
    let source = read_to_string(sources.by_name("ada/double/1-AC/right.c").unwrap()).unwrap();
    assert_eq!(source.into_bytes(), program("right.c"));
    assert!(
        read_to_string(sources.by_name("submissions.csv").unwrap())
            .unwrap()
            .contains(&id)
    );

    let mut whole = ZipArchive::new(Cursor::new(admin.bytes("/api/v1/export").await)).unwrap();
    drop(server);
    let elsewhere = Event::blank();
    whole.extract(elsewhere.path("")).unwrap();
    let server = elsewhere.serve(&[]);
    assert_eq!(server.client("ada").judged(&id).await, judged);
    let bo = server.client("bo");
    assert_eq!(
        bo.verdict(&bo.submit("double", "right.c").await).await,
        "AC"
    );
}
