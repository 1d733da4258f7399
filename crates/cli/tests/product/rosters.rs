//! Importing, generating and registering teams.

use serde_json::{Value, json};

use crate::harness::{Event, MAIN, pluck, upload, zip_of};

const ROSTER: &str = "/api/v1/contests/main/roster";

fn preview(name: &str, content: &[u8]) -> Value {
    json!({"is_preview": true, "source": {"kind": "file", "file": upload(name, content)}})
}

fn workbook(rows: &[&[&str]]) -> Vec<u8> {
    let cell = |text: &&str| format!("<c t=\"inlineStr\"><is><t>{text}</t></is></c>");
    let rows: String = rows
        .iter()
        .map(|row| format!("<row>{}</row>", row.iter().map(cell).collect::<String>()))
        .collect();
    let relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |kind, target| {
        format!(
            "<Relationships><Relationship Id=\"a\" Type=\"{relations}/{kind}\" Target=\"{target}\"/></Relationships>"
        )
    };
    let book = format!(
        "<workbook xmlns:r=\"{relations}\"><sheets><sheet name=\"Class\" r:id=\"a\"/></sheets></workbook>"
    );
    zip_of(&[
        (
            "_rels/.rels",
            relation("officeDocument", "xl/workbook.xml").as_bytes(),
        ),
        ("xl/workbook.xml", book.as_bytes()),
        (
            "xl/_rels/workbook.xml.rels",
            relation("worksheet", "worksheets/sheet1.xml").as_bytes(),
        ),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>").as_bytes(),
        ),
    ])
}

#[tokio::test]
async fn a_roster_past_the_limit_of_teams_is_refused_in_its_preview() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let request = json!({"source": {"kind": "count", "count": 19_998}, "is_preview": true});
    let refusal = server
        .client("admin")
        .refused("POST", "/api/v1/contests/main/roster", request)
        .await;
    assert!(refusal.contains("at most 20000 teams"), "{refusal}");
}

#[tokio::test]
async fn a_roster_reads_the_same_in_every_file_format() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let plain =
        "id,name,school\n007,\"Muñoz, José\",Colegio Cervantes\n8,Zoë Müller,Colegio Cervantes\n";
    let utf16: Vec<u8> = format!("\u{feff}{plain}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let forms: [Vec<u8>; 10] = [
 format!("```csv\n{plain}```\n").into(),
"\"teams\";\"1\"\n007;;;\"Muñoz, José\";Colegio Cervantes\n8;;;Zoë Müller;Colegio Cervantes".into(),
        plain.into(),
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into(),
        utf16,
        plain.chars().map(|c| c as u8).collect(),
        "Class 3B;;\n\n Team ID ;NAME;School;\n=\"007\";Muñoz, José;Colegio Cervantes;\n;;\n8; Zoë Müller ;Colegio Cervantes".into(),
        "Name\tid\tinstitution\rMuñoz, José\t007\tColegio Cervantes\rZoë Müller\t8\tColegio Cervantes\r".into(),
        "teams\t1\n007\t\t\tMuñoz, José\tColegio Cervantes\n8\t\t\tZoë Müller\tColegio Cervantes\n".into(),
        workbook(&[&["Class 3B"], &["id", "name", "school"], &["007", "Muñoz, José", "Colegio Cervantes"], &["8", "Zoë Müller", "Colegio Cervantes"]]),
    ];
    for (index, form) in forms.iter().enumerate() {
        let plan = server
            .client("admin")
            .post(ROSTER, preview("roster", form))
            .await;
        let teams = pluck(&plan["accounts"], "team");
        let read = ["id", "name", "organization"].map(|field| pluck(&teams, field));
        let expected = json!([
            ["007", "8"],
            ["Muñoz, José", "Zoë Müller"],
            ["Colegio Cervantes", "Colegio Cervantes"]
        ]);
        assert_eq!(json!(read), expected, "form {index}");
    }
    let teams = server.client("admin").get(&format!("{MAIN}/teams")).await;
    assert_eq!(teams.as_array().unwrap().len(), 3);
}

#[test]
fn a_faulty_roster_names_its_row_and_changes_nothing() {
    let event = Event::ready(&[]);
    let before = event.json(&["teams", "list", "event"]);
    let cases = [
        (
            "id,name\n1,One\n\n1,Two\n",
            "row 4: the id \"1\" is also on row 2",
        ),
        ("name,username\nOne,Kim\nTwo,kim\n", "row 3: the username"),
        ("name\nOne\nTwo\none\n", "row 4: the name"),
        (
            "name,username\nOne,judge\n",
            "row 2: the username \"judge\" belongs to another",
        ),
        ("id,name\n1,One\n2,\n", "row 3 has no name"),
        ("id,name\n1,Doe, Jo\n", "row 2 has more cells"),
        ("id,name\n1,\"One\n2,Two\n", "row 2 opens a quote"),
        ("id,name\n../x,One\n", "row 2"),
        ("id,username\n1,one\n", "no column called \"name\""),
        ("1,One,one\n2,Two,two\n", "no header"),
        ("name\nZo\u{fffd}\n", "line 2 has a damaged letter"),
        ("name\n", "no teams"),
    ];
    for (text, cause) in cases {
        event.write("class.csv", text);
        let message = event.refused(&["teams", "import", "event", "class.csv"]);
        assert!(
            message.contains("class.csv") && message.contains(cause),
            "{message} lacks {cause}"
        );
    }
    assert_eq!(event.json(&["teams", "list", "event"]), before);
}

#[tokio::test]
async fn a_list_of_names_gets_ids_and_logins_and_a_second_import_adds_no_duplicates() {
    let event = Event::new(&[]);
    event.write("class.csv", "name\nKim\nLee, Sam\n");
    let created = event.json(&["teams", "import", "event", "class.csv"]);
    assert_eq!(pluck(&created, "username"), json!(["team1", "team2"]));
    event.write("class.csv", "Noor\nLee, Sam\n");
    assert_eq!(
        pluck(
            &event.json(&["teams", "import", "event", "class.csv"]),
            "is_new"
        ),
        json!([true, false])
    );
    assert_eq!(
        pluck(&event.json(&["teams", "list", "event"]), "name"),
        json!(["Kim", "Lee, Sam", "Noor"])
    );

    let password = created[1]["password"].as_str().unwrap();
    let database = std::fs::read(event.path("event/podium.db")).unwrap();
    assert!(
        !database
            .windows(password.len())
            .any(|it| it == password.as_bytes())
    );
    let session = event
        .serve(&[])
        .anonymous()
        .with_basic_auth("team2", password)
        .get("/api/v1/session")
        .await;
    assert_eq!(session["user"]["team"]["name"], "Lee, Sam");
}

#[tokio::test]
async fn the_icpc_account_files_give_teams_their_logins() {
    let event = Event::new(&[]);
    event.write(
        "teams.tsv",
        "File_Version\t2\r\n7\t500\t3\t\"The\" Seven\tU\tU\tSWE\r\n8\t501\t3\tEight\tU\tU\tSWE\r\n",
    );
    event.write(
        "accounts.tsv",
        "accounts\t1\nteam\tx\tteam-007\ta\\tb\nanalyst\ty\tnerd\tz\n",
    );
    event.write("accounts.yaml", "- id: 1\n  username: eight\n  password: 007\n  type: team\n  team_id: 8\n- {id: 2, username: boss, password: 1e3, type: admin}\n");
    for file in ["teams.tsv", "accounts.tsv", "accounts.yaml"] {
        event.ok(&["teams", "import", "event", file]);
    }
    let server = event.serve(&[]);
    for (username, password, name) in [
        ("team-007", "a\\tb", json!("\"The\" Seven")),
        ("eight", "007", json!("Eight")),
        ("boss", "1e3", Value::Null),
    ] {
        let session = server
            .anonymous()
            .with_basic_auth(username, password)
            .get("/api/v1/session")
            .await;
        assert_eq!(session["user"]["team"]["name"], name);
    }
}

#[tokio::test]
async fn teams_can_be_made_by_number_or_register_in_an_open_contest() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let created = admin
        .post(ROSTER, json!({"source": {"kind": "count", "count": 2}}))
        .await;
    assert_eq!(
        pluck(&pluck(&created["accounts"], "team"), "name"),
        json!(["Team 1", "Team 2"])
    );

    let path = format!("{MAIN}/registrations");
    let form = |name, username| json!({"name": name, "username": username, "password": "secret"});
    assert!(
        server
            .anonymous()
            .refused("POST", &path, form("New", "new"))
            .await
            .contains("listed teams")
    );
    admin.change_settings(json!({"is_open": true})).await;
    for (name, username) in [("ADA", "new"), ("New", "Admin"), ("New", "bo")] {
        assert!(
            server
                .anonymous()
                .refused("POST", &path, form(name, username))
                .await
                .starts_with("conflict")
        );
    }
    let newcomer = server
        .anonymous()
        .with_cookie_from(&path, form("New", "new"))
        .await;
    assert_eq!(newcomer.get(MAIN).await["takes_part"], true);
}

#[tokio::test]
async fn numbered_teams_skip_a_name_in_use() {
    let event = Event::ready(&[]);
    event.write("class.csv", "id,name\nx,team 4\n");
    event.json(&["teams", "import", "event", "class.csv"]);
    let server = event.serve(&[]);
    let request = json!({"source": {"kind": "count", "count": 4}});
    let plan = server.client("admin").post(ROSTER, request).await;
    let names = pluck(&pluck(&plan["accounts"], "team"), "name");
    assert_eq!(names, json!(["Team 1", "Team 2", "Team 3", "Team 5"]));
}

#[test]
fn the_command_names_a_doubt_and_takes_a_mapping() {
    let event = Event::new(&[]);
    event.write("class.csv", "Naam;Wachtwoord\nOtters;plum\n");
    let import = ["teams", "import", "event", "class.csv"];
    let message = event.refused(&import);
    assert!(
        message.contains("Columns: A=unused, B=unused") && message.contains("--column"),
        "{message}"
    );

    let mapped = [
        &import[..],
        &["--column", "Naam=team-name", "--column", "B=password"],
    ]
    .concat();
    let preview = event.json(&[&mapped[..], &["--dry-run"]].concat());
    assert_eq!(pluck(&preview, "password"), json!(["plum"]));
    let names = || pluck(&event.json(&["teams", "list", "event"]), "name");
    assert_eq!(names(), json!([]));
    event.ok(&mapped);
    assert_eq!(names(), json!(["Otters"]));
}
