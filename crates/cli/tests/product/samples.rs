//! What teams see and download of a sample.

use crate::harness::{Event, MAIN};

#[tokio::test]
async fn a_sample_is_shown_shortened_and_downloaded_whole() {
    let event = Event::ready(&[]);
    event.write_package("long");
    event.write("long/data/sample/1.in.statement", "1 ...\n");
    event.write("long/data/sample/1.in.download", "1 2 3\n");
    event.ok(&["import", "event", "long"]);
    let server = event.serve(&["--start"]);
    let (ada, problem) = (server.client("ada"), format!("{MAIN}/problems/long"));
    let material = ada.get(&format!("{problem}/material")).await;
    assert_eq!(material["samples"][0]["input"]["text"], "1 ...\n");
    for (part, content) in [("input", "1 2 3\n"), ("output", "2\n")] {
        let downloaded = ada.bytes(&format!("{problem}/samples/0/{part}")).await;
        assert_eq!(downloaded, content.as_bytes());
    }
}

#[tokio::test]
async fn a_browser_may_keep_only_the_current_revision_of_a_statement() {
    let event = Event::ready(&[]);
    let mut revisions = Vec::new();
    for content in ["%PDF-1.4 old", "%PDF-1.4 new"] {
        event.write("double/problem_statement/problem.en.pdf", content);
        event.ok(&["import", "event", "double"]);
        let server = event.serve(&["--start"]);
        let (ada, problem) = (server.client("ada"), format!("{MAIN}/problems/double"));
        let material = ada.get(&format!("{problem}/material")).await;
        revisions.push(
            material["statements"][0]["revision"]
                .as_str()
                .unwrap()
                .to_owned(),
        );
        for (index, revision) in revisions.iter().enumerate() {
            let path = format!("{problem}/statements/en/pdf?revision={revision}");
            let response = ada.request("GET", &path).send().await.unwrap();
            let is_kept = response.headers()["cache-control"] != "no-store";
            assert_eq!(is_kept, index == revisions.len() - 1);
            assert_eq!(response.headers()["vary"], "cookie");
        }
        server.terminate();
    }
}
