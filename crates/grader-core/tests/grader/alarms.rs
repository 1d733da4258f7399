//! Alarms about jobs that no machine can take, and about machines that differ.

use podium_grader_core::{Alarm, AlarmKind, Failure, JobState, MachineInfo};

use crate::event::{TestEvent, TestSubmission, submission};
use crate::scripted::{ScriptedMachine, machine_info};

#[tokio::test]
async fn a_job_waits_with_an_alarm_until_a_machine_has_its_language() {
    let event = TestEvent::new().await;
    let mut only_c = ScriptedMachine::attach(&event, "only-c", 1);
    let java = TestSubmission {
        language: "java",
        ..submission("java")
    };
    let number = event.submit(java).await;
    let message = "Submissions are waiting for a machine that can judge \"java\".";
    let alarm = Alarm::new(AlarmKind::NoMachine, message);
    assert_eq!(event.grader.alarms(), [alarm]);
    let progress = event.grader.progress(number).unwrap();
    assert_eq!(progress.state, JobState::Queued);

    event.submit(submission("later")).await;
    only_c.pass_job("later").await;

    let info = MachineInfo {
        languages: [("java".into(), "17".into())].into(),
        ..machine_info("only-java", 1)
    };
    let mut only_java = ScriptedMachine::attach_with(&event, info);
    assert_eq!(event.grader.alarms(), []);
    only_java.pass_job("java").await;
    assert_eq!(event.result(number).await, "AC on only-java");
}

#[tokio::test]
async fn a_job_that_its_only_machine_cannot_judge_waits_with_the_reason() {
    let event = TestEvent::new().await;
    let number = event.submit(submission("first")).await;
    let mut small = ScriptedMachine::attach(&event, "small", 1);
    let failure = Failure::Unable("a test is too large.".into());
    small.expect("first compile").await.fail(failure);
    let has_alarm = || !event.grader.alarms().is_empty();
    event.wait_until("the alarm", has_alarm).await;
    let message = "Submissions to double are waiting: a test is too large.";
    let alarm = Alarm::new(AlarmKind::NoMachine, message);
    assert_eq!(event.grader.alarms(), [alarm]);

    let mut large = ScriptedMachine::attach(&event, "large", 1);
    large.pass_job("first").await;
    assert_eq!(event.result(number).await, "AC on large");
    assert!(!small.has_new_step());
}

#[tokio::test]
async fn machines_that_would_judge_differently_raise_an_alarm() {
    let event = TestEvent::new().await;
    let attach = |name, slots, version: &str, speed| {
        let info = MachineInfo {
            languages: [("c".into(), version.into())].into(),
            speed: Some(speed),
            ..machine_info(name, slots)
        };
        ScriptedMachine::attach_with(&event, info)
    };
    let _first = attach("first", 1, "gcc 12", 100.0);
    let versions = "The machines have different versions of c: gcc 12 on first; gcc 13 on second.";
    let speeds = "second is 1.3 times as fast as first, so a time limit is not the same on both.";
    let cases = [
        (1, "gcc 12", 125.0, None),
        (1, "gcc 12", 130.0, Some(speeds)),
        (1, "gcc 13", 100.0, Some(versions)),
        (0, "gcc 13", 130.0, None),
    ];
    for (slots, version, speed, message) in cases {
        let _second = attach("second", slots, version, speed);
        let expected = message.map(|it| Alarm::new(AlarmKind::MachinesDiffer, it));
        assert_eq!(event.grader.alarms(), expected.as_slice());
    }
}
