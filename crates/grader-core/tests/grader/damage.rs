//! Jobs that meet a damaged file.

use std::fs;

use podium_grader_core::{Failure, JobState};
use podium_rules::Verdict;

use crate::event::{RIGHT, TestEvent, TestSubmission, WRONG, settings, submission};
use crate::scripted::ScriptedMachine;

#[tokio::test]
async fn only_the_job_with_a_damaged_source_is_held_and_it_goes_on_once_the_file_is_back() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("main")).await;
    let source = event.store.read().submissions[&number].files[0].blob;
    fs::write(event.store.blobs().path(source), &RIGHT[..20]).unwrap();
    event.grader.configure(settings(1)).await.unwrap();
    let job = || event.grader.progress(number).unwrap();
    event
        .wait_until("the hold", || job().state == JobState::Held)
        .await;

    let other = TestSubmission {
        source: WRONG,
        ..submission("main")
    };
    let other = event.submit(other).await;
    assert_eq!(event.result(other).await, "WA on host");
    assert_eq!((job().state, job().failed_tries), (JobState::Held, 0));
    assert_eq!(event.grader.held_jobs(), [(source, 1)].into());

    fs::write(event.store.blobs().path(source), RIGHT).unwrap();
    assert_eq!(event.result(number).await, "AC on host");
}

#[tokio::test]
async fn a_rejudge_reuses_no_result_from_before_a_runner_found_damage() {
    let event = TestEvent::new().await;
    let mut machine = ScriptedMachine::attach(&event, "worn", 1);
    let first = event.submit(submission("first")).await;
    machine.pass(&["first compile"]).await;
    machine
        .expect("first test 0")
        .await
        .end_test(Verdict::WrongAnswer);
    assert_eq!(event.result(first).await, "WA on worn");

    let second = event.submit(submission("second")).await;
    let damaged = Failure::Damaged(event.problem().tests[0].answer);
    machine.expect("second compile").await.fail(damaged);
    machine.pass_job("second").await;
    assert_eq!(event.result(second).await, "AC on worn");

    event.rejudge(first, false).await;
    machine.pass_job("first").await;
    assert_eq!(event.result(first).await, "AC on worn");
}

#[tokio::test]
async fn a_machine_that_cannot_keep_a_file_uses_up_the_jobs_tries_in_the_end() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("first")).await;
    let mut machine = ScriptedMachine::attach(&event, "worn", 1);
    for tries in [0, 0, 0, 0, 0, 0, 1, 2] {
        let step = machine.expect("first compile").await;
        assert_eq!(event.grader.progress(number).unwrap().failed_tries, tries);
        step.fail(Failure::Damaged(event.problem().tests[0].input));
    }
    assert_eq!(event.result(number).await, "JE on worn");
}
