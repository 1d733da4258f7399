//! One Podium shadows another.

use serde_json::json;

use super::shadow;
use crate::harness::{Client, Event, PASSWORD, pluck};

/// An event with the problem, and no teams.
fn shadow_event(flags: &[&str]) -> Event {
    let event = Event::new(flags);
    event.write_package("double");
    event.ok(&["import", "event", "double"]);
    event
}

async fn play(ada: &Client, bo: &Client) {
    ada.submit_and_wait("wrong.c").await;
    ada.submit_and_wait("right.c").await;
    bo.submit_and_wait("all_but_large.c").await;
}

#[tokio::test]
async fn a_shadow_agrees_with_the_first_podium_but_for_its_ruling() {
    let first = Event::ready(&[]);
    let server = first.serve(&["--start"]);
    let admin = server.client("admin");
    play(&server.client("ada"), &server.client("bo")).await;
    let newest = admin.submissions().await[0]["id"].clone();
    let ruling = json!({"action": "override", "verdict": "AC", "reason": "Mercy"});
    admin
        .post(
            &format!("/api/v1/submissions/{}/rulings", newest.as_str().unwrap()),
            ruling,
        )
        .await;
    admin.clock(json!({"action": "end"})).await;
    admin.finalize().await;

    let second = shadow_event(&[]);
    let newest_release = format!("{}/api/2026-01/", server.url);
    let report = shadow(
        &second,
        &[&newest_release, "--user", "judge", "--password-stdin"],
        PASSWORD,
    );
    assert_eq!(report["counts"]["agreeing"], 2);
    assert_eq!(pluck(&report["verdicts"], "their_id"), json!([newest]));
    assert_eq!(report["has_their_scoreboard"], true);
    assert!(
        pluck(&report["ranks"], "their_id")
            .as_array()
            .unwrap()
            .contains(&"bo".into())
    );

    let refusal = first.refused(&["shadow", "event"]);
    assert!(refusal.contains("shadows no other system"), "{refusal}");
}

#[tokio::test]
async fn a_scored_contest_agrees_in_every_score_and_rank_as_a_package_and_live() {
    let first = Event::ready(&["--rules", "ioi"]);
    let server = first.serve(&["--start"]);
    let admin = server.client("admin");
    admin.divide_into_subtasks().await;
    play(&server.client("ada"), &server.client("bo")).await;
    admin.clock(json!({"action": "end"})).await;
    admin.finalize().await;
    let second = Event::new(&["--rules", "ioi"]);
    let package = second.path("cup.zip");
    first.ok(&["export", "event", package.to_str().unwrap()]);
    second.ok(&["import", "event", "cup.zip", "--no-submissions"]);
    let live = format!("{}/api/2026-01/contests/main", server.url);
    for source in [
        &["cup.zip"][..],
        &[&live, "--user", "judge", "--password-stdin"],
    ] {
        let report = shadow(&second, source, PASSWORD);
        assert_eq!(report["counts"]["agreeing"], 3, "{report}");
        assert_eq!(
            (&report["ranks"], &report["has_their_scoreboard"]),
            (&json!([]), &true.into())
        );
    }
    let teams = second.json(&["teams", "list", "event"]);
    assert_eq!(teams.as_array().unwrap().len(), 3);

    server.terminate();
    let refusal = first.refused(&["shadow", "event", package.to_str().unwrap()]);
    assert!(refusal.contains("has started"), "{refusal}");
}

#[test]
fn a_self_signed_certificate_is_trusted_only_by_its_fingerprint() {
    let first = Event::ready(&[]);
    first.configure("https", true.into());
    let server = first.serve(&["--start"]);
    let second = shadow_event(&[]);
    let url = format!("{}/api/contests/main", server.url);
    let with_password = url.replace("://", "://judge:correct%20horse@");
    let refusal = second.refused(&["shadow", "event", &with_password]);
    assert!(
        refusal.contains("Use --user") && !refusal.contains("horse"),
        "{refusal}"
    );
    let fingerprint = refusal.split("--trust ").nth(1).unwrap().trim();
    let another = "00".repeat(32);
    let refusal = second.refused(&["shadow", "event", &url, "--trust", &another]);
    assert!(refusal.contains(fingerprint), "{refusal}");

    let report = shadow(
        &second,
        &[&with_password, "--trust", fingerprint, "--once"],
        "",
    );
    let source = json!({"address": url, "username": "judge", "certificate": fingerprint});
    assert_eq!(
        (&report["source"], &report["status"]["phase"]),
        (&source, &"following".into())
    );
}
