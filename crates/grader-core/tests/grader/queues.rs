//! Which step a free slot gets.

use std::time::Duration;

use podium_grader_core::JobState;
use podium_rules::Verdict;

use crate::event::{TestEvent, TestSubmission, submission};
use crate::scripted::ScriptedMachine;

/// A submission that the machine `earlier`, which is detached again, has accepted.
async fn accepted(event: &TestEvent, name: &'static str) -> u64 {
    let number = event.submit(submission(name)).await;
    let mut machine = ScriptedMachine::attach(event, "earlier", 1);
    machine.pass_job(name).await;
    assert_eq!(event.result(number).await, "AC on earlier");
    number
}

async fn submit_slow(event: &TestEvent, name: &'static str) -> u64 {
    let mut problem = event.problem();
    problem.limits.time = Duration::from_secs(31);
    event.put_problem("main", name, problem).await;
    let slow = TestSubmission {
        problem: name,
        ..submission(name)
    };
    event.submit(slow).await
}

#[tokio::test]
async fn the_queue_decides_the_order_before_the_age_of_a_job() {
    let event = TestEvent::new().await;
    event.add_contest("final", |it| it.is_urgent = true).await;
    event
        .rejudge(accepted(&event, "rejudged").await, true)
        .await;
    let practice = TestSubmission {
        is_practice: true,
        ..submission("practice")
    };
    event.submit(practice).await;
    submit_slow(&event, "slow").await;
    event.submit(submission("ordinary")).await;
    let urgent = TestSubmission {
        contest: "final",
        ..submission("urgent")
    };
    event.submit(urgent).await;

    let queues = event.grader.status().queues;
    let waiting: Vec<usize> = queues.iter().map(|queue| queue.waiting).collect();
    assert_eq!(waiting, [1, 0, 1, 1, 1, 0, 1, 0]);
    let mut machine = ScriptedMachine::attach(&event, "spare", 1);
    for name in ["urgent", "ordinary", "slow", "practice", "rejudged"] {
        machine.pass_job(name).await;
    }
}

#[tokio::test]
async fn teams_take_turns_except_for_a_job_that_is_moved_to_the_front() {
    let event = TestEvent::new().await;
    event.submit(submission("ada1")).await;
    event.submit(submission("ada2")).await;
    let moved = event.submit(submission("ada3")).await;
    let other_team = TestSubmission {
        team: "bob",
        ..submission("bob1")
    };
    event.submit(other_team).await;
    event.grader.move_to_front(moved);

    let mut machine = ScriptedMachine::attach(&event, "spare", 1);
    for name in ["ada3", "ada1", "bob1", "ada2"] {
        machine.pass_job(name).await;
    }
}

#[tokio::test]
async fn a_rejudge_gives_way_after_its_running_test_and_then_continues() {
    let event = TestEvent::new().await;
    let old = accepted(&event, "old").await;
    event.rejudge(old, true).await;
    let mut machine = ScriptedMachine::attach(&event, "spare", 1);
    machine.pass(&["old compile"]).await;
    let running = machine.expect("old test 0").await;

    event.submit(submission("new")).await;
    running.pass();
    machine.pass_job("new").await;
    machine.pass(&["old test 1", "old test 2"]).await;
    assert_eq!(event.result(old).await, "AC on spare");
}

#[tokio::test]
async fn a_rejudge_runs_only_the_test_that_has_changed() {
    let event = TestEvent::new().await;
    let old = accepted(&event, "old").await;
    let mut problem = event.problem();
    problem.tests[1].answer = event.store.blobs().put_bytes(b"7\n").unwrap();
    event.put_problem("main", "double", problem).await;
    event.rejudge(old, false).await;

    let mut machine = ScriptedMachine::attach(&event, "spare", 1);
    let changed = machine.expect("old test 1").await;
    changed.end_test(Verdict::WrongAnswer);
    assert_eq!(event.result(old).await, "WA on earlier, spare");
}

#[tokio::test]
async fn slow_jobs_leave_half_of_the_slots_free() {
    let event = TestEvent::new().await;
    submit_slow(&event, "slow1").await;
    submit_slow(&event, "slow2").await;
    let mut machine = ScriptedMachine::attach(&event, "spare", 2);
    let _running = machine.expect("slow1 compile").await;
    assert_eq!(event.grader.status().available_slots, 1);

    event.submit(submission("fast")).await;
    machine.pass_job("fast").await;
}

#[tokio::test]
async fn an_idle_slot_runs_a_later_test_until_an_earlier_test_fails() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("first")).await;
    let mut machine = ScriptedMachine::attach(&event, "spare", 2);
    machine.pass(&["first compile"]).await;
    let earlier = machine.expect("first test 0").await;
    let later = machine.expect("first test 1").await;

    earlier.end_test(Verdict::WrongAnswer);
    later.wait_until_cancelled().await;
    assert_eq!(event.result(number).await, "WA on spare");
}

#[tokio::test]
async fn paused_judging_leases_no_step_until_it_resumes() {
    let event = TestEvent::new().await;
    let pause = async |is_paused| {
        let pausing = event.write(move |it| {
            it.pause_judging(is_paused);
            Ok(())
        });
        pausing.await;
    };
    let mut machine = ScriptedMachine::attach(&event, "spare", 1);
    pause(true).await;
    let number = event.submit(submission("first")).await;
    let state = || event.grader.progress(number).unwrap().state;
    assert_eq!(state(), JobState::Paused);
    assert_eq!(event.grader.status().available_slots, 1);

    pause(false).await;
    let _running = machine.expect("first compile").await;
    assert_eq!(state(), JobState::Remote);
}

#[tokio::test]
async fn samples_are_announced_before_the_other_tests_end() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("first")).await;
    let mut machine = ScriptedMachine::attach(&event, "spare", 1);
    machine.pass(&["first compile"]).await;
    let sample = machine.expect("first test 0").await;
    assert_eq!(event.grader.samples(number), None);
    let mut progressed = event.grader.subscribe();

    sample.pass();
    let _running = machine.expect("first test 1").await;
    assert_eq!(progressed.try_recv(), Ok(number));
    let samples = event.grader.samples(number).unwrap();
    let verdicts: Vec<_> = samples.iter().map(|test| test.verdict).collect();
    assert_eq!(verdicts, [Some(Verdict::Accepted)]);
}
