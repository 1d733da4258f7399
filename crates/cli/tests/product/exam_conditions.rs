//! Accounts that are kept to one machine. Each machine is a loopback address of its own.

use serde_json::{Value, json};

use crate::harness::{Client, Event, ICPC, MAIN, PASSWORD, Server, pluck};

const SESSION: &str = "/api/v1/session";

fn at(server: &Server, machine: u8) -> Client {
    Client::at_machine(&server.url, Some(machine))
}

fn login(username: &str) -> Value {
    json!({"username": username, "password": PASSWORD})
}

async fn is_signed_in(client: &Client) -> bool {
    !client.get(SESSION).await["user"].is_null()
}

/// The address of each alert of Ada's that has not been dismissed, and whether it was refused.
async fn alerts(judge: &Client) -> Value {
    let all = judge.get(&format!("{MAIN}/sittings")).await["teams"][0]["alerts"].take();
    let open = all
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["is_seen"] == false);
    open.map(|it| json!([it["address"], it["was_refused"]]))
        .collect()
}

#[tokio::test]
async fn an_account_stays_on_its_first_machine_until_the_jury_releases_it() {
    let event = Event::ready(&["--kind", "exam"]);
    event.keep_languages(&["c"]);
    let server = event.serve(&["--slots", "0"]);
    let (admin, judge) = (server.client("admin"), server.client("judge"));
    let early = at(&server, 1).with_cookie_from(SESSION, login("ada")).await;
    let mut early_socket = early.socket().await;
    let own = at(&server, 2).with_cookie_from(SESSION, login("ada")).await;
    let mut console = judge.socket().await;
    admin.clock(json!({"action": "start"})).await;
    own.submit("double", "right.c").await;
    early_socket.next_of("signed_out").await;
    assert!(!is_signed_in(&early).await);
    console.until(|it| it["topic"] == "sittings").await;

    let (status, refusal) = at(&server, 3).call("POST", SESSION, login("ada")).await;
    assert_eq!(
        (status, &refusal["reason"]["kind"]),
        (403, &json!("other_machine"))
    );
    let basic = |machine| at(&server, machine).with_basic_auth("ada", PASSWORD);
    for (machine, status) in [(2, 200), (4, 403), (4, 403)] {
        let answer = basic(machine)
            .call("GET", &format!("{ICPC}/problems"), Value::Null)
            .await;
        assert_eq!(answer.0, status);
    }
    let guess = json!({"username": "ada", "password": "guess"});
    assert_eq!(at(&server, 5).call("POST", SESSION, guess).await.0, 401);
    assert_eq!(
        alerts(&judge).await,
        json!([
            ["127.0.0.1", true],
            ["127.0.0.3", true],
            ["127.0.0.4", true]
        ])
    );
    judge
        .arrange(json!({"action": "dismiss_alerts", "team": "ada"}))
        .await;
    assert!(!is_signed_in(&early).await);
    at(&server, 2).with_cookie_from(SESSION, login("ada")).await;
    assert_eq!(alerts(&judge).await, json!([["127.0.0.2", false]]));

    drop((early_socket, console, server));
    let server = event.serve(&["--slots", "0"]);
    let (admin, judge) = (server.client("admin"), server.client("judge"));
    at(&server, 3).refused("POST", SESSION, login("ada")).await;
    judge
        .arrange(json!({"action": "release", "team": "ada"}))
        .await;
    let mut dead = at(&server, 2);
    dead.headers = own.headers.clone();
    assert!(!is_signed_in(&dead).await);
    let spare = at(&server, 3).with_cookie_from(SESSION, login("ada")).await;
    assert_eq!(spare.get(&format!("{MAIN}/submissions")).await["total"], 1);
    at(&server, 2).refused("POST", SESSION, login("ada")).await;
    assert_eq!(
        judge.audited("sitting.release").await,
        ["sitting.release by judge: Ada"]
    );

    admin.clock(json!({"action": "end"})).await;
    at(&server, 2).with_cookie_from(SESSION, login("ada")).await;
}

#[tokio::test]
async fn single_accounts_are_kept_to_their_seats_or_only_watched() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    event.write(
        "seats.csv",
        "id,name,ip\nbo,Bo,127.0.0.7\ncy,Cy,127.0.0.8\n",
    );
    event.ok(&["teams", "import", "event", "seats.csv"]);
    for (team, rule) in [("ada", "watched"), ("bo", "seat"), ("cy", "seat")] {
        event.ok(&["sittings", "restrict", "event", team, rule]);
    }
    event.ok(&["sittings", "release", "event", "cy"]);
    let server = event.serve(&["--slots", "0"]);
    let admin = server.client("admin");
    at(&server, 2).refused("POST", SESSION, login("bo")).await;
    at(&server, 7).with_cookie_from(SESSION, login("bo")).await;
    admin.clock(json!({"action": "start"})).await;
    for (machine, team) in [(2, "ada"), (3, "ada"), (9, "cy")] {
        assert!(
            is_signed_in(
                &at(&server, machine)
                    .with_cookie_from(SESSION, login(team))
                    .await
            )
            .await
        );
    }
    at(&server, 8).refused("POST", SESSION, login("cy")).await;
    assert_eq!(alerts(&admin).await, json!([["127.0.0.3", false]]));
    let teams = admin.get(&format!("{MAIN}/sittings")).await["teams"].take();
    assert_eq!(
        pluck(&teams, "machine"),
        json!(["127.0.0.2", "127.0.0.7", "127.0.0.9"])
    );
}
