//! A standby that runs in the background of a window.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::Mutex;
use podium_link::{JoinCode, StandbyNews, StandbyOptions, stand_by_with_news};
use podium_store::is_event;
use serde::Serialize;

use super::HostOptions;
use super::joined::{JoinedRunner, RunnerProgress, runner_options};

/// Judges for another host and keeps a copy of its event. [`super::take_over`] on its folder ends
/// it too.
pub struct Standby {
    folder: PathBuf,
    phase: Arc<Mutex<StandbyProgress>>,
    runner: JoinedRunner,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "phase", rename_all = "snake_case")]
pub enum StandbyProgress {
    Starting,
    Unapproved { check: String },
    Copying,
    InStep,
    Lagging,
    Waiting { cause: String },
    Stopped { fault: Option<String> },
}

impl From<StandbyNews> for StandbyProgress {
    fn from(news: StandbyNews) -> Self {
        match news {
            StandbyNews::Unapproved { check } => Self::Unapproved { check },
            StandbyNews::Copying => Self::Copying,
            StandbyNews::InStep => Self::InStep,
            StandbyNews::Lagging => Self::Lagging,
            StandbyNews::Waiting { cause, .. } => Self::Waiting { cause },
            StandbyNews::TakingOver => Self::Stopped { fault: None },
        }
    }
}

impl Standby {
    /// `code` is a join code, or a whole command that has one. The copy goes into a folder of
    /// `events` that is named after the host. `cache` is where runners keep their tests.
    pub fn start(
        code: &str,
        events: &Path,
        cache: PathBuf,
        options: &HostOptions,
    ) -> anyhow::Result<Self> {
        let runner = runner_options(code, cache, options)?;
        let folder = folder_for(&runner.code, events);
        let options = StandbyOptions {
            folder: folder.clone(),
            listen: options.listen,
        };
        let phase = Arc::new(Mutex::new(StandbyProgress::Starting));
        let noted = phase.clone();
        let runner = JoinedRunner::spawn(async move |joined| {
            let note = |news: StandbyNews| *noted.lock() = news.into();
            let stop = joined.stop_requested();
            stand_by_with_news(runner, options, stop, |it| joined.note(it), note).await
        });
        Ok(Self {
            folder,
            phase,
            runner,
        })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The part that judges.
    pub fn runner(&self) -> &JoinedRunner {
        &self.runner
    }

    pub fn progress(&self) -> StandbyProgress {
        match self.runner.progress() {
            RunnerProgress::Stopped { fault } => StandbyProgress::Stopped { fault },
            _ => self.phase.lock().clone(),
        }
    }

    pub fn is_running(&self) -> bool {
        self.runner.is_running()
    }

    pub async fn stop(&self) {
        self.runner.stop().await;
    }
}

/// The same host always gets the same folder, until that has taken over and is an event.
fn folder_for(code: &JoinCode, events: &Path) -> PathBuf {
    let host = &code.to_string()[..5];
    let mut number = 1;
    loop {
        let folder = events.join(format!("standby-{host}-{number}"));
        if podium_store::is_standby_copy(&folder) || !is_event(&folder) {
            return folder;
        }
        number += 1;
    }
}
