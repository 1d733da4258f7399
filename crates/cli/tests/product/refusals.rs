//! What a team's page needs of a refusal: its reason, and that no other user sends in its place.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, program, upload};

async fn reason(client: &Client, route: &str, body: Value) -> Value {
    let (_, refusal) = client.call("POST", &format!("{MAIN}/{route}"), body).await;
    refusal["reason"].clone()
}

#[tokio::test]
async fn a_refusal_of_a_team_names_its_reason() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin
        .change_settings(json!({"allows_printing": true, "is_open": true}))
        .await;
    let sent = |files: &[(&str, &[u8])]| {
        let files = Vec::from_iter(files.iter().map(|(name, content)| upload(name, content)));
        json!({"problem": "double", "language": "c", "files": files})
    };
    let team = |name, username| json!({"name": name, "username": username, "password": "secret"});
    let large = vec![b' '; (256 << 10) + 1];
    let cases = [
        (
            "submissions",
            sent(&[("a.c", b"")]),
            "empty_submission",
            None,
        ),
        (
            "submissions",
            sent(&[("a.c", &large)]),
            "too_many_bytes",
            Some(256 << 10),
        ),
        ("submissions", sent(&[]), "too_many_files", Some(1000)),
        (
            "submissions",
            sent(&[("a.c", b"1"), ("a.c", b"2")]),
            "duplicate_file_name",
            None,
        ),
        (
            "submissions",
            sent(&[("a\\b.c", b"1")]),
            "invalid_file_name",
            None,
        ),
        ("submissions", sent(&[("a.zip", b"1")]), "damaged_zip", None),
        ("clarifications", json!({"text": " "}), "blank_text", None),
        (
            "clarifications",
            json!({"text": "?".repeat(8001)}),
            "too_many_characters",
            Some(8000),
        ),
        (
            "printouts",
            json!({"name": "a", "text": "a\n".repeat(1501)}),
            "too_many_lines",
            Some(1500),
        ),
        ("registrations", team("Ada", "new"), "team_name_taken", None),
        ("registrations", team("New", "ada"), "username_taken", None),
        (
            "registrations",
            team("New", "a:b"),
            "invalid_username",
            None,
        ),
    ];
    for (route, body, kind, limit) in cases {
        let found = reason(&ada, route, body).await;
        assert_eq!(
            (found["kind"].as_str(), found["limit"].as_u64()),
            (Some(kind), limit)
        );
    }

    for number in 0..10 {
        let question = json!({"text": format!("Question {number}")});
        ada.post(&format!("{MAIN}/clarifications"), question).await;
    }
    let eleventh = reason(&ada, "clarifications", json!({"text": "One more"})).await;
    assert_eq!(eleventh, json!({"kind": "too_many_waiting", "limit": 10}));

    admin.clock(json!({"action": "pause"})).await;
    let paused = reason(&ada, "submissions", sent(&[("a.c", b"1")])).await;
    assert_eq!(paused, json!({"kind": "paused"}));
}

#[tokio::test]
async fn a_submission_from_one_team_is_refused_to_every_other_user() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let files = [upload("a.c", &program("right.c"))];
    let body = json!({"problem": "double", "files": files, "from_team": "ada"});
    let path = format!("{MAIN}/submissions");
    for (user, expected) in [("bo", 401), ("judge", 401), ("ada", 201)] {
        let (status, _) = server.client(user).call("POST", &path, body.clone()).await;
        assert_eq!(status, expected, "{user}");
    }
    assert_eq!(server.client("judge").get(&path).await["total"], 1);
}

#[tokio::test]
async fn the_description_gives_each_api_the_form_of_its_refusals() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let public = server.anonymous();
    let document = public.get("/api/v1/openapi.json").await;
    for base in ["/api", "/api/2026-01", "/api/v1"] {
        let route = &document["paths"][format!("{base}/contests/{{contest}}")]["get"];
        let form = &route["responses"]["default"]["content"]["application/json"]["schema"]["$ref"];
        let form = document.pointer(&form.as_str().unwrap()[1..]).unwrap();
        let (_, refusal) = public
            .call("GET", &format!("{base}/contests/absent"), json!(null))
            .await;
        let is_number = form["properties"]["code"]["type"] == "integer";
        assert_eq!(refusal["code"].is_number(), is_number, "{base}");
    }
}
