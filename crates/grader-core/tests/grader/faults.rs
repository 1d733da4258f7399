//! What happens to a job when a machine fails. No such fault may become the team's verdict.

use std::time::Duration;

use podium_grader_core::{AlarmKind, Failure, GraderSettings};
use podium_rules::Verdict;
use podium_runner::IsolationFault;

use crate::event::{TestEvent, settings, submission};
use crate::scripted::ScriptedMachine;

fn crash() -> Failure {
    Failure::Host("the helper crashed".into())
}

fn failed_tries(event: &TestEvent, submission: u64) -> u32 {
    event.grader.progress(submission).unwrap().failed_tries
}

#[tokio::test]
async fn a_job_leaves_the_machine_on_which_it_failed_to_another() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("first")).await;
    let mut broken = ScriptedMachine::attach(&event, "broken", 1);
    let failing = broken.expect("first compile").await;
    let mut healthy = ScriptedMachine::attach(&event, "healthy", 1);
    failing.fail(crash());

    healthy.pass(&["first compile"]).await;
    let running = healthy.expect("first test 0").await;
    assert_eq!(failed_tries(&event, number), 1);
    // Two tests are still open when the broken machine's backoff ends, and it must get neither.
    let has_recovered = || event.grader.status().available_slots == 1 || broken.has_new_step();
    event.wait_until("the backoff to end", has_recovered).await;
    assert!(!broken.has_new_step());

    running.pass();
    healthy.pass(&["first test 1", "first test 2"]).await;
    assert_eq!(event.result(number).await, "AC on healthy");
}

#[tokio::test]
async fn the_third_failure_is_a_judging_error_that_names_the_cause() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("first")).await;
    let mut machine = ScriptedMachine::attach(&event, "broken", 1);
    machine.pass(&["first compile"]).await;
    for _ in 0..3 {
        machine.expect("first test 0").await.fail(crash());
    }

    let judgement = event.judgement(number).await;
    assert_eq!(judgement.outcome.verdict, Verdict::JudgeError);
    let cause = "Judging failed 3 times, last because the helper crashed";
    assert_eq!(judgement.flag.as_deref(), Some(cause));
}

#[tokio::test]
async fn steps_that_fail_together_cost_one_try() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("first")).await;
    let mut machine = ScriptedMachine::attach(&event, "spare", 3);
    machine.pass(&["first compile"]).await;
    let running = [
        machine.next().await,
        machine.next().await,
        machine.next().await,
    ];
    for step in running {
        step.fail(crash());
    }

    for _ in 0..3 {
        let retried = machine.next().await;
        assert_eq!(failed_tries(&event, number), 1);
        retried.pass();
    }
    assert_eq!(event.result(number).await, "AC on spare");
}

#[tokio::test]
async fn a_fault_that_needs_repair_raises_an_alarm_and_costs_no_try() {
    let no_isolation = Failure::NoIsolation(IsolationFault {
        detail: "no namespaces".into(),
        remedy: "Allow them.".into(),
    });
    let check = async |failure, expected: AlarmKind| {
        let event = TestEvent::new().await;
        let number = event.submit(submission("first")).await;
        let mut machine = ScriptedMachine::attach(&event, "spare", 1);
        machine.expect("first compile").await.fail(failure);
        let is_raised = || event.grader.alarms().iter().any(|it| it.kind == expected);
        event.wait_until("the alarm", is_raised).await;
        assert_eq!(failed_tries(&event, number), 0);

        machine.pass_job("first").await;
        assert_eq!(event.result(number).await, "AC on spare");
        assert_eq!(event.grader.alarms(), []);
    };
    tokio::join!(
        check(Failure::DiskFull, AlarmKind::Disk),
        check(no_isolation, AlarmKind::Isolation),
    );
}

#[tokio::test]
async fn another_machine_continues_where_a_detached_machine_stopped() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("first")).await;
    let mut gone = ScriptedMachine::attach(&event, "gone", 1);
    gone.pass(&["first compile", "first test 0"]).await;
    let never_answered = gone.expect("first test 1").await;
    drop(gone);
    never_answered.wait_until_cancelled().await;

    let mut spare = ScriptedMachine::attach(&event, "spare", 1);
    let repeated = spare.expect("first test 1").await;
    assert_eq!(failed_tries(&event, number), 0);
    never_answered.end_test(Verdict::WrongAnswer);
    repeated.pass();
    spare.pass(&["first test 2"]).await;
    assert_eq!(event.result(number).await, "AC on gone, spare");
}

#[tokio::test]
async fn a_step_that_never_ends_fails_at_the_deadline_that_the_limits_allow() {
    let event = TestEvent::with_settings(GraderSettings {
        deadline: Duration::from_secs(1),
        ..settings(0)
    })
    .await;
    // These limits allow 4 s, which is the least that a problem can get, and more than the setting.
    let mut problem = event.problem();
    problem.tests.truncate(1);
    problem.limits.time = Duration::from_millis(10);
    problem.limits.compile_time = Some(Duration::from_millis(10));
    event.put_problem("main", "double", problem).await;
    let number = event.submit(submission("first")).await;
    let mut machine = ScriptedMachine::attach(&event, "stuck", 1);
    // Two failures use up the other tries, so that the test waits for only one deadline.
    for _ in 0..2 {
        machine.expect("first compile").await.fail(crash());
    }
    let stuck = machine.expect("first compile").await;

    let judgement = event.judgement(number).await;
    assert_eq!(judgement.outcome.verdict, Verdict::JudgeError);
    let cause = "Judging failed 3 times, last because the job passed its deadline of 4 s";
    assert_eq!(judgement.flag.as_deref(), Some(cause));
    stuck.wait_until_cancelled().await;
    let slot = || event.grader.status().machines[1].slots[0].clone();
    assert_eq!(slot().map(|work| work.submission), Some(None));

    stuck.fail(Failure::Withdrawn);
    event.wait_until("a free slot", || slot().is_none()).await;
}
