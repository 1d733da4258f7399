//! A problem that takes a program, output files or both.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, pluck, program, upload, zip_of};

const SUBMISSIONS: &str = "/api/v1/contests/main/submissions";

async fn set_output(judge: &Client, index: usize, kind: &str) {
    let edit = json!({"kind": "test_output", "index": index, "submitted_output": kind});
    judge.edit_problem(edit).await;
}

fn request(files: &[(&str, &[u8])]) -> Value {
    let files = files.iter().map(|(name, content)| upload(name, content));
    json!({"problem": "double", "files": Vec::from_iter(files)})
}

#[tokio::test]
async fn a_team_sends_a_source_or_outputs_or_both_and_a_rejudge_follows_the_editor() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.divide_into_subtasks().await;
    set_output(&admin, 1, "required").await;
    set_output(&admin, 2, "optional").await;

    let problem = ada.get(&format!("{MAIN}/problems")).await[0].take();
    let required = problem["required_outputs"][0].as_str().unwrap();
    let optional = problem["optional_outputs"][0].as_str().unwrap();
    assert_eq!(
        [required, optional],
        ["output_secret_a.txt", "output_secret_b.txt"]
    );
    let attachment = |index: usize| format!("{MAIN}/problems/double/attachments/{index}");
    assert_eq!(ada.bytes(&attachment(1)).await, b"300\n");
    let languages = pluck(&admin.icpc("languages").await, "id");
    assert!(languages.as_array().unwrap().contains(&json!("output")));

    // The first output is larger than a source may be.
    let (right, long) = (program("right.c"), format!("40{}", " ".repeat(300_000)));
    let outputs = [(required, long.as_bytes()), (optional, b"600")];
    let (source, zip) = (("a.c", &right[..]), zip_of(&outputs));
    let mut ids = Vec::new();
    for (files, language, score) in [
        (&[source][..], "c", 20),
        (&outputs, "output", 20),
        (&[source, ("outputs.zip", &zip)], "c", 30),
    ] {
        let id = ada.post(SUBMISSIONS, request(files)).await["id"].take();
        let judged = admin.judged(id.as_str().unwrap()).await["submission"].take();
        assert_eq!(
            (&judged["language"], &judged["score"]),
            (&json!(language), &json!(score))
        );
        ids.push(id.as_str().unwrap().to_owned());
    }
    let too_long = request(&[("a.c", long.as_bytes())]);
    let refusal = ada.refused("POST", SUBMISSIONS, too_long).await;
    assert!(
        refusal.starts_with("too_large: The source has"),
        "{refusal}"
    );

    let trials = format!("{MAIN}/trials");
    let trial = ada.post(&trials, request(&[source, outputs[1]])).await;
    assert_eq!(trial["verdict"], "AC");
    let refusal = ada.refused("POST", &trials, request(&outputs)).await;
    assert_eq!(refusal, "invalid: A trial runs a program. Send its source.");

    set_output(&admin, 1, "never").await;
    assert_eq!(ada.bytes(&attachment(0)).await, b"300\n");
    let (path, _) = admin.rejudge(json!({"selection": {}})).await;
    admin.post(&path, json!({"action": "apply"})).await;
    for (id, score) in ids.iter().zip([30, 10, 30]) {
        assert_eq!(admin.judged(id).await["submission"]["score"], score);
    }
}

#[test]
fn the_command_line_judges_a_source_or_outputs_or_both() {
    let event = Event::blank();
    std::fs::create_dir_all(event.path("task/input")).unwrap();
    std::fs::create_dir_all(event.path("task/output")).unwrap();
    for (name, content) in [
        (
            "task/task.yaml",
            "infile: ''\noutfile: ''\noutput_only_testcases: '0'",
        ),
        ("task/input/input0.txt", "1"),
        ("task/input/input1.txt", "2"),
        ("task/output/output0.txt", "2"),
        ("task/output/output1.txt", "4"),
        ("output_000.txt", "2"),
    ] {
        event.write(name, content);
    }
    event.write("a.c", program("right.c"));
    for (files, expected) in [
        (&["a.c"][..], ["WA", "AC"]),
        (&["output_000.txt"], ["AC", "WA"]),
        (&["output_000.txt", "a.c"], ["AC", "AC"]),
    ] {
        let report = event.json(&[&["judge", "task"], files].concat());
        assert_eq!(pluck(&report["tests"], "verdict"), json!(expected));
    }
}
