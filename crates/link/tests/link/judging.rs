//! Real runners that fetch their files through the broker, and judge in the real sandbox.

use bytesize::ByteSize;
use podium_grader_core::{Alarm, AlarmKind, GraderSettings};
use podium_link::{RunnerOptions, RunnerStatus};

use crate::event::{TestSubmission, WRONG, only_language, settings, submission};
use crate::harness::{TestHost, TestRunner};

/// Enough for several chunks.
const LARGE: u64 = 2_500_000;

/// Puts spaces before the last test's number, so that only the whole file gives the right answer.
async fn enlarge_a_test(host: &TestHost) {
    let input = format!("{}5\n", " ".repeat(LARGE as usize));
    let mut problem = host.event.problem();
    problem.tests[2].input = host.event.store.blobs().put(input.as_bytes()).unwrap();
    host.event.put_problem("main", "double", problem).await;
}

#[tokio::test]
async fn a_runner_gives_each_program_its_verdict() {
    let host = TestHost::start().await;
    let _runner = host.add_runner("spare").await;
    let wrong = TestSubmission {
        source: WRONG,
        ..submission("main")
    };
    let wrong = host.event.submit(wrong).await;
    let right = host.event.submit(submission("main")).await;
    assert_eq!(host.event.result(wrong).await, "WA on spare");
    assert_eq!(host.event.result(right).await, "AC on spare");

    let machines = host.event.grader.status().machines;
    let has_speed: Vec<bool> = machines.iter().map(|it| it.info.speed.is_some()).collect();
    assert_eq!(has_speed, [true, true]);
}

#[tokio::test]
async fn a_restarted_runner_keeps_its_account_and_downloads_no_file_again() {
    let host = TestHost::start().await;
    enlarge_a_test(&host).await;
    let mut bytes_sent = Vec::new();
    for _ in 0..2 {
        let runner = host.add_runner("spare").await;
        let number = host.event.submit(submission("main")).await;
        assert_eq!(host.event.result(number).await, "AC on spare");
        runner.stop().await;
        let status = host.wait_for_runner("spare", |it| !it.is_online).await;
        bytes_sent.push(status.bytes_sent);
    }
    assert!(bytes_sent[0] > LARGE, "{bytes_sent:?}");
    assert_eq!(bytes_sent[1], bytes_sent[0]);
    assert_eq!(host.runner_names(), ["spare"]);
}

#[tokio::test]
async fn a_test_that_is_larger_than_the_cache_raises_an_alarm_and_gets_no_verdict() {
    let host = TestHost::start().await;
    enlarge_a_test(&host).await;
    let _runner = TestRunner::start(RunnerOptions {
        cache_size: ByteSize::mib(1),
        ..host.options("small", &host.code())
    });
    let number = host.event.submit(submission("main")).await;

    let message = "Submissions to double are waiting: \
                   a test does not fit in a runner's cache of 1.0 MiB. Raise its --cache-size.";
    let alarm = Alarm::new(AlarmKind::NoMachine, message);
    let is_raised = || host.event.grader.alarms().contains(&alarm);
    host.event.wait_until("the alarm", is_raised).await;
    assert!(host.event.has_job(number));
}

#[tokio::test]
async fn a_runner_follows_a_change_of_the_hosts_language_settings() {
    let host = TestHost::start().await;
    let has_c = |runner: &RunnerStatus| {
        let mut info = runner.info.iter();
        info.any(|it| it.languages.contains_key("c"))
    };
    let _runner = host.add_runner("spare").await;
    assert!(has_c(&host.status().runners[0]));

    let without_c = GraderSettings {
        languages: only_language("none"),
        ..settings(0)
    };
    host.event.grader.configure(without_c).await.unwrap();
    host.wait_for_runner("spare", |it| it.is_online && !has_c(it))
        .await;
}
