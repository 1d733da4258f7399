//! Starting and stopping the grader, and jobs that change while they run.

use std::time::Duration;

use futures_util::FutureExt;
use podium_rules::Verdict;

use crate::event::{TestEvent, submission, within_timeout};
use crate::scripted::ScriptedMachine;

#[tokio::test]
async fn a_new_grader_resumes_the_jobs_that_were_running_or_waiting() {
    let event = TestEvent::new().await;
    let running = event.submit(submission("running")).await;
    let waiting = event.submit(submission("waiting")).await;
    let mut before = ScriptedMachine::attach(&event, "before", 1);
    before.pass(&["running compile"]).await;
    let _never_answered = before.expect("running test 0").await;

    let event = within_timeout("a restart", event.restart()).await;
    let mut after = ScriptedMachine::attach(&event, "after", 1);
    for (number, name) in [(running, "running"), (waiting, "waiting")] {
        after.pass_job(name).await;
        assert_eq!(event.result(number).await, "AC on after");
        assert_eq!(event.store.read().judgements_of(number).count(), 1);
    }
}

#[tokio::test]
async fn stopping_stores_the_running_job_and_starts_no_other() {
    let event = TestEvent::new().await;
    let running = event.submit(submission("running")).await;
    let waiting = event.submit(submission("waiting")).await;
    let mut machine = ScriptedMachine::attach(&event, "spare", 1);
    let compiling = machine.expect("running compile").await;
    let mut stopping = Box::pin(event.grader.stop(Duration::from_secs(3600)));
    assert_eq!(stopping.as_mut().now_or_never(), None);

    compiling.pass();
    let tests = ["running test 0", "running test 1", "running test 2"];
    machine.pass(&tests).await;
    within_timeout("the grader to stop", stopping).await;
    assert_eq!(event.store.read().judgements_of(running).count(), 1);
    assert!(event.has_job(waiting));
    assert!(!machine.has_new_step());
}

#[tokio::test]
async fn the_result_of_a_cancelled_job_does_not_count_for_the_next_job() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("first")).await;
    let mut machine = ScriptedMachine::attach(&event, "spare", 2);
    let stale = machine.expect("first compile").await;
    let id = event.grader.progress(number).unwrap().submission;
    let cancelled = id.clone();
    event.write(move |it| it.cancel_job(&cancelled)).await;
    stale.wait_until_cancelled().await;

    event.write(move |it| it.enqueue(&id)).await;
    let current = machine.expect("first compile").await;
    // If it counted, this answer to a compile step would end the job as a judging error.
    stale.end_test(Verdict::WrongAnswer);
    let has_ended = || event.grader.status().available_slots == 1;
    event.wait_until("the stale step to end", has_ended).await;
    current.pass();
    let tests = ["first test 0", "first test 1", "first test 2"];
    machine.pass(&tests).await;
    assert_eq!(event.result(number).await, "AC on spare");
}
