//! What protects the host on a network that cannot be trusted.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Command;

use serde_json::{Value, json};

use crate::harness::{Event, MAIN, PASSWORD, TIMEOUT};

const SESSION: &str = "/api/v1/session";

#[tokio::test]
async fn a_session_is_a_guarded_cookie_that_outlasts_a_restart() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let credentials = json!({"username": " ADA ", "password": PASSWORD});
    let response = server
        .anonymous()
        .request("POST", SESSION)
        .json(&credentials)
        .send()
        .await
        .unwrap();
    let cookie = response.headers()["set-cookie"].to_str().unwrap();
    assert!(cookie.contains("HttpOnly") && cookie.contains("SameSite=Strict"));
    let mut ada = server
        .anonymous()
        .with_cookie_from(SESSION, credentials)
        .await;

    drop(server);
    let server = event.serve(&[]);
    ada.url.clone_from(&server.url);
    let origins = [
        ("http://elsewhere.example", 403),
        ("null", 403),
        (&server.url, 200),
    ];
    for (origin, status) in origins {
        let request = ada
            .request("POST", &format!("{MAIN}/clarifications"))
            .header("origin", origin);
        assert_eq!(
            request
                .json(&json!({"text": "?"}))
                .send()
                .await
                .unwrap()
                .status(),
            status
        );
    }
    let socket = ada
        .request("GET", "/api/v1/live")
        .header("upgrade", "websocket")
        .header("origin", "null");
    assert_eq!(socket.send().await.unwrap().status(), 403);
    ada.ok("DELETE", SESSION, Value::Null).await;
    assert!(ada.get(SESSION).await["user"].is_null());
    let page = ada.request("GET", "/").send().await.unwrap();
    let policy = page.headers()["content-security-policy"].to_str().unwrap();
    assert!(policy.starts_with("default-src 'self';") && !policy.contains("unsafe"));
}

#[tokio::test]
async fn guessing_is_slowed_at_its_own_seat_alone_and_a_seat_can_sign_in() {
    let event = Event::ready(&[]);
    event.write("seats.csv", "id,name,ip\nbo,Bo,127.0.0.2\n");
    event.ok(&["teams", "import", "event", "seats.csv"]);
    event.configure("seat_sign_in", json!(true));
    let server = event.serve(&[]);
    let guess = json!({"username": "ada", "password": "guess"});
    let mut statuses = Vec::new();
    while statuses.last() != Some(&429) && statuses.len() < 40 {
        statuses.push(
            server
                .anonymous()
                .call("POST", SESSION, guess.clone())
                .await
                .0,
        );
    }
    assert_eq!(
        (&statuses[..10], statuses.last()),
        (&[401; 10][..], Some(&429))
    );

    let seat = reqwest::Client::builder()
        .no_proxy()
        .local_address(Some([127, 0, 0, 2].into()))
        .build()
        .unwrap();
    let own = seat
        .post(format!("{}{SESSION}", server.url))
        .json(&json!({"username": "ada", "password": PASSWORD}));
    assert_eq!(own.send().await.unwrap().status(), 204);
    let by_seat = format!("{SESSION}/seat");
    assert_eq!(
        seat.post(format!("{}{by_seat}", server.url))
            .send()
            .await
            .unwrap()
            .status(),
        204
    );
    assert_eq!(
        server
            .anonymous()
            .call("POST", &by_seat, Value::Null)
            .await
            .0,
        401
    );
}

#[tokio::test]
async fn malformed_large_and_stalled_requests_are_turned_away() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let mut stalled = TcpStream::connect(&server.url["http://".len()..]).unwrap();
    stalled
        .write_all(b"GET / HTTP/1.1\r\nHost: podium\r\n")
        .unwrap();
    let admin = server.client("admin");
    let cases = [
        ("POST", SESSION, json!({"username": 1}), "invalid"),
        (
            "POST",
            SESSION,
            json!({"username": "x".repeat(1 << 20), "password": ""}),
            "too_large",
        ),
        ("GET", "/api/v1/rejudges/first", Value::Null, "invalid"),
        ("GET", "/api/v1/nothing", Value::Null, "not_found"),
        (
            "GET",
            "/assets/..%2f..%2fpodium.db",
            Value::Null,
            "not_found",
        ),
        (
            "GET",
            "/api/v1/session/window?ticket=guess",
            Value::Null,
            "unauthenticated",
        ),
    ];
    for (method, path, body, code) in cases {
        assert!(
            admin.refused(method, path, body).await.starts_with(code),
            "{path}"
        );
    }
    stalled.set_read_timeout(Some(TIMEOUT)).unwrap();
    let mut answer = String::new();
    stalled.read_to_string(&mut answer).unwrap();
    assert!(!answer.contains("200 OK"));
}

#[test]
fn https_serves_the_certificate_that_the_event_keeps() {
    let event = Event::new(&[]);
    event.configure("https", json!(true));
    let server = event.serve(&[]);
    assert!(server.url.starts_with("https://"));
    let mut curl = Command::new("curl");
    curl.args(["--silent", "--show-error", "--noproxy", "*", "--cacert"])
        .arg(event.path("event/certificate.pem"));
    let output = curl
        .arg(format!("{}{SESSION}", server.url))
        .output()
        .unwrap();
    let session: Value =
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    assert_eq!(session["event"], "event");
}

#[tokio::test]
async fn an_upload_that_is_refused_early_can_be_sent_to_its_end() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let body = vec![b' '; 8 << 20];
    for (origin, status) in [("", "401"), ("Origin: null\r\n", "403")] {
        let mut socket = TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
        socket.set_read_timeout(Some(TIMEOUT)).unwrap();
        let length = body.len();
        let head = format!(
            "POST {MAIN}/submissions HTTP/1.1\r\nHost: h\r\n{origin}Content-Length: {length}\r\n\r\n"
        );
        socket.write_all(head.as_bytes()).unwrap();
        let mut refusal = [0; 12];
        socket.read_exact(&mut refusal).unwrap();
        assert_eq!(refusal, format!("HTTP/1.1 {status}").as_bytes());

        socket.write_all(&body).unwrap();
        let next = format!("GET {SESSION} HTTP/1.1\r\nHost: h\r\nConnection: close\r\n\r\n");
        socket.write_all(next.as_bytes()).unwrap();
        let mut rest = String::new();
        socket.read_to_string(&mut rest).unwrap();
        assert!(rest.contains("HTTP/1.1 200 OK"), "{rest}");
    }
}
