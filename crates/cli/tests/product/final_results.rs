//! Final results change only by reopening them.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN};

async fn results(admin: &Client) -> Vec<Vec<u8>> {
    let paths = "board board?kind=jury resolver statistics exports/standings.csv exports/standings.xlsx \
                 exports/standings.html exports/results.tsv exports/submissions.csv exports/sources.zip";
    let mut all = vec![
        admin.icpc("scoreboard").await["rows"]
            .to_string()
            .into_bytes(),
    ];
    for path in paths.split(' ') {
        all.push(admin.bytes(&format!("{MAIN}/{path}")).await);
    }
    all
}

#[tokio::test]
async fn final_results_survive_edits_in_another_contest_practice_and_a_restart() {
    let event = Event::ready(&["--duration", "1:00:00"]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    ada.submit_and_wait("right.c").await;
    admin.clock(json!({"action": "end"})).await;
    admin.finalize().await;
    let sealed = results(&admin).await;

    let second = json!({"id": "second", "name": "Round 2", "duration": 3_600_000, "freeze": 0, "teams_from": "main"});
    admin.post("/api/v1/contests", second).await;
    let record = admin
        .team_record("ada", json!({"ranking": "secret", "name": "Guests"}))
        .await;
    admin
        .ok("PUT", "/api/v1/contests/second/teams/ada", record)
        .await;
    admin
        .change_settings(json!({"name": "Practice", "allows_practice": true, "feedback": "tests"}))
        .await;
    server.client("bo").submit_and_wait("right.c").await;
    assert!(results(&admin).await == sealed);
    let with_practice = admin
        .bytes(&format!("{MAIN}/exports/submissions.csv?practice=true"))
        .await;
    assert!(
        String::from_utf8(with_practice)
            .unwrap()
            .contains("practice")
    );

    drop(server);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    assert!(results(&admin).await == sealed);
    admin
        .ok("DELETE", &format!("{MAIN}/final"), Value::Null)
        .await;
    assert_eq!(
        admin.board_column("solved").await,
        json!({"bo": 0, "cy": 0})
    );
    assert_eq!(
        admin.get("/api/v1/audit").await[0]["action"],
        "contest.reopen"
    );
}

#[tokio::test]
async fn opening_a_problem_after_solving_it_does_not_shorten_the_time() {
    let event = Event::ready(&["--duration", "1:00:00"]);
    event.start_earlier("0:30:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let mut rules = admin.get(MAIN).await["settings"]["rules"].take();
    rules["time_from"] = "first_opening".into();
    admin.change_settings(json!({"rules": rules})).await;
    admin
        .add_submissions("ada double 0:10:00 AC, bo double 0:20:00 AC")
        .await;
    let material = format!("{MAIN}/problems/double/material");
    server.client("ada").get(&material).await;
    admin.clock(json!({"action": "end"})).await;
    admin.finalize().await;
    server.client("bo").get(&material).await;
    let times = json!({"ada": 10, "bo": 20, "cy": 0});
    assert_eq!(admin.board_column("penalty").await, times);
    admin
        .ok("DELETE", &format!("{MAIN}/final"), Value::Null)
        .await;
    assert_eq!(admin.board_column("penalty").await, times);
}

#[tokio::test]
async fn a_thaw_only_chooses_which_sealed_board_the_public_sees() {
    let event = Event::ready(&["--duration", "1:00:00", "--freeze", "0:30:00"]);
    event.start_earlier("2:00:00").await;
    let server = event.serve(&[]);
    let (admin, public) = (server.client("admin"), server.anonymous());
    let ids = admin
        .add_submissions("bo double 0:10:00 AC, ada double 0:40:00 AC")
        .await;
    admin.finalize().await;
    admin.edit_team("ada", json!({"ranking": "secret"})).await;
    let ruling = format!("/api/v1/submissions/{}/rulings", ids[0]);
    let refused = [
        (
            "POST",
            ruling.clone(),
            json!({"action": "override", "verdict": "WA", "reason": "Copied"}),
        ),
        (
            "POST",
            ruling,
            json!({"action": "admit", "is_admitted": true}),
        ),
        (
            "POST",
            format!("{MAIN}/rejudges"),
            json!({"selection": {"includes_overridden": true}}),
        ),
        (
            "POST",
            format!("{MAIN}/clock"),
            json!({"action": "resize", "duration": 9_000_000, "freeze": 0}),
        ),
        (
            "PUT",
            format!("{MAIN}/teams/bo"),
            admin
                .team_record("bo", json!({"adjustment_minutes": 5}))
                .await,
        ),
        ("DELETE", format!("{MAIN}/teams/cy"), Value::Null),
        ("DELETE", format!("{MAIN}/problems/double"), Value::Null),
    ];
    for (method, path, body) in refused {
        let refusal = admin.refused(method, &path, body).await;
        assert!(refusal.contains("Reopen it"), "{path}: {refusal}");
    }
    assert_eq!(
        public.board_column("solved").await,
        json!({"ada": 0, "bo": 1, "cy": 0})
    );
    admin.clock(json!({"action": "thaw"})).await;
    assert_eq!(
        public.board_column("solved").await,
        json!({"ada": 1, "bo": 1, "cy": 0})
    );
}
