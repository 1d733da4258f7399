//! The kinds of contest, and the settings that they begin with.

use serde_json::json;

use crate::harness::{Event, MAIN};

#[tokio::test]
async fn a_kind_gives_its_defaults_and_flags_replace_them() {
    let event = Event::ready(&["--kind", "exam", "--duration", "0:45:00"]);
    let server = event.serve(&["--slots", "0"]);
    let admin = server.client("admin");
    let summary = async |path: &str| {
        let view = admin.get(path).await;
        let it = &view["settings"];
        json!([
            it["kind"],
            it["rules"]["kind"],
            it["feedback"],
            it["board"],
            it["machine_rule"],
            it["allows_practice"]
        ])
    };
    assert_eq!(
        summary(MAIN).await,
        json!(["exam", "ioi", "tests", "jury", "first", false])
    );
    assert_eq!(admin.get(MAIN).await["schedule"]["duration"], 45 * 60_000);
    for expected in [
        json!(["icpc", "icpc", "verdict", "public", "any", false]),
        json!(["olympiad", "ioi", "groups", "jury", "any", false]),
        json!(["practice", "ioi", "tests", "public", "any", true]),
        json!([null, "icpc", "verdict", "public", "any", false]),
    ] {
        let new = json!({"name": "Round", "kind": expected[0], "duration": 60_000, "freeze": 0});
        let id = admin.post("/api/v1/contests", new).await;
        assert_eq!(
            summary(&format!("/api/v1/contests/{}", id.as_str().unwrap())).await,
            expected
        );
    }
    let refusal = event.refused(&["new", "other", "--kind", "quiz"]);
    assert!(
        refusal.contains("icpc, olympiad, exam and practice"),
        "{refusal}"
    );
}
