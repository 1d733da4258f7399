//! The requests of DOMjudge's `submit` client.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::harness::{Client, Event, ICPC, MAIN, pluck, program};

async fn send(client: &Client, path: &str, kind: &str, body: String) -> (u16, Value) {
    let request = client.request("POST", path).header("Content-Type", kind);
    let response = request.body(body).send().await.unwrap();
    (response.status().as_u16(), response.json().await.unwrap())
}

fn form(parts: &[(&str, &str)]) -> String {
    let parts = parts.iter().map(|(name, value)| {
        format!("--cut\r\nContent-Disposition: form-data; name={name}\r\n\r\n{value}\r\n")
    });
    String::from_iter(parts) + "--cut--\r\n"
}

#[tokio::test]
async fn the_client_finds_the_contest_and_submits_a_form() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let ada = server.client("ada");
    assert_eq!(
        pluck(&ada.get("/api/contests").await, "shortname"),
        json!(["main"])
    );
    let submit = async |body: String| {
        let path = format!("{ICPC}/submissions");
        send(&ada, &path, "multipart/form-data; boundary=cut", body).await
    };
    let source = String::from_utf8(program("right.c")).unwrap();
    let parts = [
        ("\"problem\"", "double"),
        ("\"language\"", "c"),
        ("\"code[]\"; filename=\"größe.c\"", &source),
        ("\"code[]\"; filename=\"more.h\"", "int more;"),
    ];
    let (status, created) = submit(form(&parts)).await;
    assert_eq!(status, 201, "{created}");
    assert!(created["time"].as_str().unwrap().ends_with("+00:00"));
    let id = created["id"].as_str().unwrap();
    assert_eq!(ada.verdict(id).await, "AC");
    let files = ada.get(&format!("/api/v1/submissions/{id}")).await["files"].take();
    assert_eq!(pluck(&files, "name"), json!(["größe.c", "more.h"]));
    let page = ada.request("GET", &format!("/team/submission/{id}")).send();
    let page = page.await.unwrap();
    let location = page
        .headers()
        .get("location")
        .map(|it| it.to_str().unwrap());
    let shown = location.map_or(page.url().as_str(), |it| it);
    assert!(
        shown.ends_with(&format!("/#/submissions/{id}?contest=main")),
        "{shown}"
    );

    let huge = "x".repeat(4 << 20);
    for (body, expected) in [
        (form(&parts[..2]), "A submission has from 1 to 1000 files."),
        (form(&parts[1..]), "missing field `problem_id`"),
        (
            form(&parts).replace("--cut--", ""),
            "The form cannot be read",
        ),
        (
            form(&[parts[0], (parts[2].0, &huge)]),
            "A submission can have at most",
        ),
    ] {
        let (status, refusal) = submit(body).await;
        let message = refusal["message"].as_str().unwrap();
        assert!(status >= 400 && message.contains(expected), "{message}");
    }

    // The client takes the first language with a file's extension, and needs one for each.
    for caller in [&ada, &server.anonymous()] {
        let languages = caller.icpc("languages").await;
        let languages = languages.as_array().unwrap();
        assert!(languages.iter().all(|it| it["extensions"][0].is_string()));
        let python = languages.iter().find(|it| it["extensions"][0] == "py");
        assert_eq!(python.unwrap()["id"], "python3");
    }
}

#[tokio::test]
async fn the_client_prints_in_the_contest_that_is_running() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    let print = async |content: &[u8]| {
        let fields = [
            ("original_name", "src/a.c"),
            ("file_contents", &STANDARD.encode(content)),
        ];
        let body = serde_urlencoded::to_string(fields).unwrap();
        let kind = "application/x-www-form-urlencoded";
        send(&server.client("ada"), "/api/printing/team", kind, body).await
    };
    admin
        .change_settings(json!({"allows_printing": false}))
        .await;
    let refusal = json!({"code": 403, "message": "This contest has no printing."});
    assert_eq!(print(b"int a;").await.1, refusal);
    admin
        .change_settings(json!({"allows_printing": true}))
        .await;
    assert_eq!(print(b"\x7fELF\x02\x01\x01\0\0\0\0\0\x03").await.0, 400);
    assert_eq!(
        print("int größe = 1 >> 2;\r\n".as_bytes()).await.1["success"],
        true
    );
    assert_eq!(
        pluck(&admin.get(&format!("{MAIN}/printouts")).await, "name"),
        json!(["a.c"])
    );
    assert_eq!(
        admin.get("/api/v1/printouts/1").await["text"],
        "int größe = 1 >> 2;\n"
    );
}
