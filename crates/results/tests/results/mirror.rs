//! What shadow mode reads of release 2026-01, whose times and judgements differ from the others'.

use podium_results::{Mirror, scoreboard_totals};
use podium_rules::{Score, Span, Verdict};
use serde_json::json;

#[test]
fn the_newest_release_s_feed_and_scoreboard_are_read() {
    let contest = json!({
        "id": "cup", "start_time": "2026-03-01T09:00:00Z", "duration": "5:00:00",
        "scoreboard_type": "pass-fail", "penalty_time": "0:20:00", "main_scoreboard_group_id": "main",
    });
    let sent = |id, team| json!({"id": id, "team_id": team, "problem_id": "a", "language_id": "c", "contest_time": "0:07:00.5"});
    let judgements = json!([
        {"id": "1", "submission_id": "s", "simplified_judgement_type_id": "RE", "current": true},
        {"id": "2", "submission_id": "s", "judgement_type_id": "AC", "current": false},
    ]);
    let mut mirror = Mirror::default();
    for (kind, data) in [
        ("contest", contest),
        (
            "teams",
            json!([{"id": "in", "group_ids": ["main"]}, {"id": "out"}]),
        ),
        (
            "submissions",
            json!([sent("s", Some("in")), sent("jury", None)]),
        ),
        ("judgements", judgements),
    ] {
        mirror.apply(json!({"type": kind, "id": null, "data": data, "token": kind}));
    }
    assert_eq!(
        mirror.position(),
        Some(("since_token", "judgements".into()))
    );
    let snapshot = mirror.snapshot().unwrap();
    assert_eq!(
        Vec::from_iter(snapshot.teams.iter().map(|it| it.is_ranked)),
        [true, false]
    );
    assert_eq!(
        snapshot.warnings,
        ["Submissions of no team are left out: 1."]
    );
    let [(only, _)] = &snapshot.submissions[..] else {
        panic!("there must be one submission");
    };
    assert_eq!(only.sent.time, Span(420_500));
    let judgement = only.judgement.as_ref().unwrap();
    assert_eq!(
        (judgement.code.as_str(), judgement.effect),
        ("RE", Verdict::WrongAnswer)
    );

    let totals = |pending: u32| {
        let score = json!({"num_solved": 2, "total_time": "2:05:00"});
        let row = json!({"rank": 1, "team_id": "in", "score": score, "problems": [{"num_pending": pending}]});
        scoreboard_totals(&json!({"rows": [row]}), snapshot.contest.rules)
    };
    let read = totals(0).unwrap()["in"];
    assert_eq!(
        (read.rank, read.score, read.penalty),
        (1, Score::points(2), 125)
    );
    assert_eq!(totals(1), None, "a frozen scoreboard is not the result");
}
