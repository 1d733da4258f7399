//! Named files in any letter case, and streams in their place.

use serde_json::json;

use crate::harness::{Event, MAIN};

#[tokio::test]
async fn a_problem_takes_other_cases_and_streams_only_where_it_says_so() {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    let set = ["problems", "set", "event", "double"];
    let refusal = event.refused(&[&set[..], &["--any-case"]].concat());
    assert!(refusal.contains("--input and --output"), "{refusal}");
    let files = ["--input", "double.in", "--output", "double.out"];
    event.ok(&[&set[..], &files, &["--any-case", "--or-streams"]].concat());
    let mut run = event.json(&["problems", "list", "event"])[0]["run"].take();
    assert_eq!(
        [&run["ignores_name_case"], &run["allows_streams"]],
        [true, true]
    );

    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let cases = [
        (true, true, ["AC", "AC", "AC"]),
        (true, false, ["AC", "AC", "RTE"]),
        (false, true, ["AC", "RTE", "AC"]),
        (false, false, ["AC", "RTE", "RTE"]),
    ];
    for (any_case, streams, verdicts) in cases {
        if !(any_case && streams) {
            (run["ignores_name_case"], run["allows_streams"]) = (any_case.into(), streams.into());
            admin.edit_problem(json!({"kind": "run", "run": run})).await;
        }
        let problems = ada.get(&format!("{MAIN}/problems")).await;
        assert_eq!(problems[0]["allows_streams"], streams);
        for (name, verdict) in ["named_files.c", "windows_files.c", "right.c"]
            .iter()
            .zip(verdicts)
        {
            let id = ada.submit("double", name).await;
            assert_eq!(
                ada.verdict(&id).await,
                verdict,
                "{name} {any_case} {streams}"
            );
        }
    }
}
