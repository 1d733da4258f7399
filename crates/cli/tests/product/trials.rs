//! Trials of problems whose checkers give points.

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
