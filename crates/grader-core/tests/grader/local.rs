//! Judging on this machine's own slots, in the real sandbox.

use std::fs;
use std::io::{self, ErrorKind};

use podium_grader_core::{Failure, GraderSettings};
use prometheus_client::encoding::text::encode;

use crate::event::{RIGHT, TestEvent, TestSubmission, WRONG, settings, submission, within_timeout};

const INVALID: &str = include_str!("programs/invalid.c");

#[tokio::test]
async fn local_slots_give_each_program_its_verdict_and_the_metrics_count_them() {
    let event = TestEvent::with_settings(settings(2)).await;
    let mut expected = Vec::new();
    for (source, verdict) in [(RIGHT, "AC"), (WRONG, "WA"), (INVALID, "CE")] {
        let sent = TestSubmission {
            source,
            ..submission("main")
        };
        expected.push((event.submit(sent).await, verdict));
    }

    for (number, verdict) in expected {
        assert_eq!(event.result(number).await, format!("{verdict} on host"));
        let mut metrics = String::new();
        encode(&mut metrics, &event.grader.registry()).unwrap();
        let counted = format!("podium_judgements_total{{verdict=\"{verdict}\"}} 1\n");
        assert!(metrics.contains(&counted), "{metrics}");
    }
    assert!(!event.store.folder().join("debug").exists());
}

#[tokio::test]
async fn new_settings_add_a_slot_and_save_the_files_of_a_waiting_job() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("main")).await;
    let queued = event.grader.progress(number).unwrap().queued;
    let new = GraderSettings {
        keeps_files: true,
        ..settings(1)
    };
    event.grader.configure(new).await.unwrap();

    assert_eq!(event.result(number).await, "AC on host");
    assert_eq!(event.grader.status().machines.len(), 1);
    let name = format!("debug/submission-{number}-{}", queued.0);
    let read = |file| fs::read_to_string(event.store.folder().join(&name).join(file)).unwrap();
    assert_eq!(read("source/main.c"), RIGHT);
    assert!(read("report.json").contains(r#""verdict": "AC""#));
}

#[tokio::test]
async fn work_for_an_idle_slot_waits_for_the_jobs() {
    let event = TestEvent::with_settings(settings(1)).await;
    let number = event.submit(submission("main")).await;
    let grader = event.grader.clone();
    let tests_left = event.grader.run_on_idle_slot(move |_| {
        let progress = grader.progress(number);
        progress.map_or(0, |job| job.tests - job.tests_done)
    });
    assert_eq!(within_timeout("an idle slot", tests_left).await, Some(0));
}

#[tokio::test]
async fn work_for_an_idle_slot_has_no_result_after_a_panic_or_without_slots() {
    let event = TestEvent::with_settings(settings(1)).await;
    let run = |work: fn() -> u32| {
        let running = event.grader.run_on_idle_slot(move |_| work());
        within_timeout("an idle slot", running)
    };
    assert_eq!(run(|| panic!("on purpose")).await, None);
    assert_eq!(run(|| 7).await, Some(7));

    event.grader.configure(settings(0)).await.unwrap();
    assert_eq!(run(|| 7).await, None);
}

#[test]
fn only_a_lack_of_space_counts_as_a_full_disk() {
    let cases = [
        (ErrorKind::StorageFull, Failure::DiskFull),
        (ErrorKind::QuotaExceeded, Failure::DiskFull),
        (ErrorKind::NotFound, Failure::Host("why".into())),
    ];
    for (kind, expected) in cases {
        let failure = Failure::from_io(&io::Error::from(kind), "why".into());
        assert_eq!(failure, expected, "{kind}");
    }
}
