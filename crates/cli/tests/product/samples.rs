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
