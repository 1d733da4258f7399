//! A host that judges nothing itself, and real runners in the same process.

use std::net::Ipv4Addr;

use bytesize::ByteSize;
use podium_link::{
    Link, LinkError, LinkSettings, LinkStatus, RunnerOptions, RunnerStatus, judge_for_host,
};
use tempfile::TempDir;
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use crate::event::{TestEvent, within_timeout};

pub struct TestHost {
    pub event: TestEvent,
    pub link: Link,
    runner_folder: TempDir,
}

/// Dropping the runner stops it.
pub struct TestRunner {
    stop: oneshot::Sender<()>,
    task: JoinHandle<Result<(), LinkError>>,
}

pub fn enabled() -> LinkSettings {
    LinkSettings {
        enabled: true,
        ..LinkSettings::default()
    }
}

impl TestHost {
    pub async fn start() -> Self {
        let host = Self::with_settings(&enabled()).await;
        assert_eq!(host.status().fault, None);
        host
    }

    pub async fn with_settings(settings: &LinkSettings) -> Self {
        let event = TestEvent::new().await;
        let link = Link::new(event.grader.clone(), Ipv4Addr::LOCALHOST.into());
        link.configure(settings).await;
        Self {
            event,
            link,
            runner_folder: tempfile::tempdir().unwrap(),
        }
    }

    pub fn status(&self) -> LinkStatus {
        self.link.status(&[])
    }

    pub fn code(&self) -> String {
        self.status().join_codes.remove(0)
    }

    pub fn runner_names(&self) -> Vec<String> {
        let runners = self.status().runners.into_iter();
        runners.map(|runner| runner.name).collect()
    }

    /// For a runner with one slot. Runners of the same name have the same credentials and cache.
    pub fn options(&self, name: &str, code: &str) -> RunnerOptions {
        RunnerOptions {
            code: code.parse().unwrap(),
            name: name.into(),
            slots: Some(1),
            folder: self.runner_folder.path().into(),
            cache_size: ByteSize::mib(64),
        }
    }

    /// Starts a runner with the current code, and waits until it is online.
    pub async fn add_runner(&self, name: &str) -> TestRunner {
        let runner = TestRunner::start(self.options(name, &self.code()));
        self.wait_for_runner(name, |it| it.is_online).await;
        runner
    }

    pub async fn wait_for_runner(
        &self,
        name: &str,
        condition: impl Fn(&RunnerStatus) -> bool,
    ) -> RunnerStatus {
        let mut changed = self.event.grader.watch();
        let waiting = async {
            loop {
                let mut runners = self.status().runners.into_iter();
                match runners.find(|it| it.name == name && condition(it)) {
                    Some(runner) => return runner,
                    None => changed.changed().await.unwrap(),
                }
            }
        };
        within_timeout(&format!("the runner {name}"), waiting).await
    }
}

impl TestRunner {
    pub fn start(options: RunnerOptions) -> Self {
        let (stop, stopped) = oneshot::channel();
        let stopped = async {
            let _ = stopped.await;
        };
        let task = tokio::spawn(judge_for_host(options, stopped, |state| {
            println!("{state}")
        }));
        Self { stop, task }
    }

    pub async fn stop(self) {
        drop(self.stop);
        let ended = within_timeout("a runner to stop", self.task).await;
        ended.unwrap().unwrap();
    }

    /// Waits until the runner gives up, and returns its message.
    pub async fn error(self) -> String {
        let ended = within_timeout("a runner to give up", self.task).await;
        ended.unwrap().unwrap_err().to_string()
    }
}
