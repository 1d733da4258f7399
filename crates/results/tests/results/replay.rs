//! Ranking the teams of an event feed.

use podium_results::Replay;
use serde_json::{Value, json};

/// One team solves the one problem at minute 30, after a wrong answer at minute 10.
fn feed(more: &[(&str, &str, Value)]) -> String {
    let submission = |time| json!({"team_id": "t", "problem_id": "a", "contest_time": time});
    let judgement = |of, kind| json!({"submission_id": of, "judgement_type_id": kind});
    let events = [
        (
            "contest",
            "c",
            json!({"duration": "5:00:00", "penalty_time": 20}),
        ),
        ("problems", "a", json!({"label": "A"})),
        ("teams", "t", json!({"name": "Ada"})),
        ("submissions", "1", submission("0:10:00")),
        ("submissions", "2", submission("0:30:00")),
        ("judgements", "1", judgement("1", "WA")),
        ("judgements", "2", judgement("2", "AC")),
    ];
    let line = |(kind, id, data): &(&str, &str, Value)| {
        json!({"type": kind, "id": id, "data": data}).to_string() + "\n"
    };
    events.iter().chain(more).map(line).collect()
}

#[test]
fn the_last_copy_of_each_object_decides_the_board() {
    let rejudged = |kind| json!({"submission_id": "1", "judgement_type_id": kind});
    for (more, penalty) in [
        (vec![], 50),
        (vec![("judgements", "1", rejudged("AC"))], 10),
        (vec![("judgements", "1", rejudged("CE"))], 30),
        (vec![("submissions", "1", Value::Null)], 30),
    ] {
        let board = Replay::read(feed(&more).as_bytes())
            .unwrap()
            .json([0, 0, 0]);
        assert_eq!(board["rows"][0]["score"]["total_time"], penalty, "{more:?}");
    }
}

#[test]
fn submissions_that_are_left_out_are_counted_in_a_warning() {
    let late = json!({"team_id": "t", "problem_id": "a", "contest_time": "5:00:00"});
    let replay = Replay::read(feed(&[("submissions", "3", late)]).as_bytes()).unwrap();
    assert_eq!(
        replay.warnings,
        ["Submissions made after the end are left out: 1."]
    );
}

#[test]
fn a_feed_that_is_cut_short_is_refused_with_its_line() {
    let feed = feed(&[]);
    let error = Replay::read(&feed.as_bytes()[..feed.len() - 5])
        .err()
        .unwrap();
    assert!(
        error
            .to_string()
            .contains("breaks off within the event at line 7"),
        "{error}"
    );
}
