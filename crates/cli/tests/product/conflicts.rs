//! Two people who act on one thing at once, and saves that are refused.

use serde_json::{Value, json};

use crate::harness::{Event, MAIN, pluck};

/// `record` with one field changed, based on `record`.
fn edited(record: &Value, pointer: &str, value: Value) -> Value {
    let mut edit = record.clone();
    *edit.pointer_mut(pointer).unwrap() = value;
    edit["base"] = record.clone();
    edit
}

#[tokio::test]
async fn a_save_on_an_old_base_is_refused() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let team = admin.team_record("ada", json!({})).await;
    let name = json!({"name": admin.get("/api/v1/host").await["name"]});
    let (settings, config) = (admin.get(MAIN).await, admin.get("/api/v1/config").await);
    let records = [
        (MAIN, &settings["settings"], "/board", json!("jury")),
        (
            &format!("{MAIN}/teams/ada"),
            &team,
            "/team/name",
            json!("A"),
        ),
        ("/api/v1/host", &name, "/name", json!("Cup")),
        ("/api/v1/config", &config, "/seat_sign_in", json!(true)),
        (
            "/api/v1/accounts/judge",
            &json!({"role": "judge"}),
            "/role",
            json!("staff"),
        ),
    ];
    for (path, record, pointer, value) in records {
        let edit = edited(record, pointer, value);
        admin.ok("PUT", path, edit.clone()).await;
        let refusal = admin.refused("PUT", path, edit).await;
        assert!(
            refusal.starts_with("conflict: Someone else"),
            "{path}: {refusal}"
        );
    }
}

#[tokio::test]
async fn settings_and_lengths_are_saved_together_or_not_at_all() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let before = admin.get(MAIN).await;
    let save = |name: &str, duration: u64| {
        let mut edit = before["settings"].clone();
        edit["name"] = name.into();
        edit["lengths"] = json!({"duration": duration, "freeze": 0});
        edit
    };
    admin.refused("PUT", MAIN, save(" ", 600_000)).await;
    assert_eq!(admin.get(MAIN).await["schedule"], before["schedule"]);
    admin.ok("PUT", MAIN, save("Cup", 600_000)).await;
    admin.clock(json!({"action": "start"})).await;
    let refusal = admin.refused("PUT", MAIN, save("Late", 900_000)).await;
    assert!(refusal.contains("has started"), "{refusal}");
    let after = admin.get(MAIN).await;
    assert_eq!(after["settings"]["name"], "Cup");
    assert_eq!(after["schedule"]["duration"], 600_000);
}

#[tokio::test]
async fn a_wrong_field_is_named_with_its_remedy() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let mut team = admin.team_record("ada", json!({})).await;
    team["seat_address"] = "desk 4".into();
    let proposal = json!({"action": "edit_team", "record": team});
    let seat = "invalid: The seat's address must be an IP address with no port, such as";
    let listen = "invalid: The address to listen on must be an IP address and a port, such as";
    let (config, preview) = ("/api/v1/config", &format!("{MAIN}/preview"));
    let cases: [(&str, &str, Value, &str); 5] = [
        ("PUT", &format!("{MAIN}/teams/ada"), team, seat),
        ("POST", preview, proposal, seat),
        ("PUT", config, json!({"listen": "8080"}), listen),
        (
            "PUT",
            config,
            json!({"slots": "two"}),
            "invalid: The request is not valid: slots",
        ),
        (
            "PUT",
            config,
            json!({"slot": 2}),
            "invalid: The request is not valid: slot",
        ),
    ];
    for (method, path, body, expected) in cases {
        let refusal = admin.refused(method, path, body).await;
        assert!(refusal.starts_with(expected), "{refusal}");
    }
}

#[tokio::test]
async fn the_second_judge_is_told_of_the_first_answer() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (judge, admin) = (server.client("judge"), server.client("admin"));
    let path = format!("{MAIN}/clarifications");
    server
        .client("ada")
        .post(&path, json!({"text": "May n be 0?"}))
        .await;
    let answer = |text, seen| json!({"text": text, "reply_to": 1, "answers_seen": seen, "question": "Can n\nbe 0?"});
    judge.post(&path, answer("No.", 0)).await;
    let refusal = admin.refused("POST", &path, answer("Yes.", 0)).await;
    assert!(refusal.contains("judge has just answered this question: \"No.\""));
    let late_claim = json!({"is_claimed": true, "base": {"handler": null, "is_done": false}});
    let refusal = admin.refused("PUT", &format!("{path}/1"), late_claim).await;
    assert_eq!(refusal, "conflict: judge has just dealt with this.");
    admin.post(&path, answer("Sorry: yes.", 1)).await;

    let bo = server.client("bo");
    let seen = bo.get(&path).await;
    assert_eq!(pluck(&seen, "text"), json!(["No.", "Sorry: yes."]));
    assert_eq!(seen[0]["question"], "Can n\nbe 0?");
    let standard = bo.icpc("clarifications").await;
    assert_eq!(standard[0]["text"], "> Can n\n> be 0?\n\nNo.");
}
