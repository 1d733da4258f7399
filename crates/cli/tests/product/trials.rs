//! Teams' trials of their code.

use serde_json::json;

use crate::harness::{Event, MAIN, program, upload};

#[tokio::test]
async fn a_validator_may_score_the_samples_of_a_trial() {
    let event = Event::ready(&[]);
    for (problem, file) in [("points", "score.txt"), ("share", "score_multiplier.txt")] {
        event.write_package(problem);
        let metadata = "problem_format_version: 2025-09\nname: Scored\ntype: scoring\n";
        event.write(&format!("{problem}/problem.yaml"), metadata);
        let validator = format!("#!/bin/sh\necho 1 >\"$3{file}\"; exit 42\n");
        event.write(&format!("{problem}/output_validator/run"), validator);
        event.ok(&["import", "event", problem]);
    }
    let server = event.serve(&["--start"]);
    for problem in ["points", "share"] {
        let request = json!({"problem": problem, "files": [upload("a.c", &program("right.c"))]});
        let path = format!("{MAIN}/trials");
        let report = server.client("ada").post(&path, request).await;
        assert_eq!(report["verdict"], "AC", "{report}");
    }
}

#[tokio::test]
async fn a_trial_runs_the_named_main_file() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let files = [
        upload("main.py", b"print('main')"),
        upload("other.py", b"print('other')"),
    ];
    for name in ["main", "other"] {
        let entry = format!("{name}.py");
        let request = json!({"problem": "double", "files": files, "entry": entry, "input": ""});
        let report = server
            .client("ada")
            .post(&format!("{MAIN}/trials"), request)
            .await;
        assert_eq!(report["tests"][0]["output"], format!("{name}\n"));
    }
}

#[tokio::test]
async fn a_trial_says_which_streams_it_has_cut() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let files = [upload("a.c", &program("repeats.c"))];
    for (input, expected) in [
        (Some("16384"), (16384, false, false)),
        (Some("65536"), (65536, false, true)),
        (Some("65537"), (65536, true, true)),
        (None, (2048, true, true)),
    ] {
        let request = json!({"problem": "double", "files": files, "input": input});
        let report = server
            .client("ada")
            .post(&format!("{MAIN}/trials"), request)
            .await;
        let test = &report["tests"][0];
        let shown = test["output"].as_str().unwrap().len();
        let found = (
            shown,
            test["is_output_cut"] == true,
            test["is_stderr_cut"] == true,
        );
        assert_eq!(found, expected, "{input:?}");
    }
}
