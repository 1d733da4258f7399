//! A standby that runs in the background of a window.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bytesize::ByteSize;
use parking_lot::Mutex;
use podium_link::{JoinCode, RunnerOptions, StandbyNews, StandbyOptions, stand_by};
use podium_runner::SleepInhibitor;
use podium_store::is_event;
use serde::Serialize;
use tokio::runtime::Handle;
use tokio_util::sync::CancellationToken;

use super::HostOptions;

/// Judges for another host and keeps a copy of its event. [`super::take_over`] on its folder ends
/// it too.
pub struct Standby {
    folder: PathBuf,
    phase: Arc<Mutex<StandbyProgress>>,
    stopping: CancellationToken,
    ended: CancellationToken,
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
        let after_flag = code.split_once("--join").map_or(code, |it| it.1);
        let code = after_flag.split_once(" --").map_or(after_flag, |it| it.0);
        let code: JoinCode = code.parse()?;
        let name = std::fs::read_to_string("/proc/sys/kernel/hostname");
        let standby = Self {
            folder: folder_for(&code, events),
            phase: Arc::new(Mutex::new(StandbyProgress::Starting)),
            stopping: CancellationToken::new(),
            ended: CancellationToken::new(),
        };
        let runner = RunnerOptions {
            code,
            name: name.as_deref().map_or("standby", str::trim).to_owned(),
            slots: options.slots.filter(|it| *it > 0),
            folder: cache,
            cache_size: ByteSize::gib(4),
        };
        let options = StandbyOptions {
            folder: standby.folder.clone(),
            listen: options.listen,
        };
        let (phase, runtime) = (standby.phase.clone(), Handle::current());
        let stop = standby.stopping.clone().cancelled_owned();
        let ended = standby.ended.clone().drop_guard();
        std::thread::spawn(move || {
            let _awake = SleepInhibitor::acquire("Standing by for a contest's host");
            let note = |news: StandbyNews| *phase.lock() = news.into();
            let log = |news: &str| tracing::info!("{news}");
            let result = runtime.block_on(stand_by(runner, options, stop, log, note));
            let fault = result.err().map(|it| it.to_string());
            *phase.lock() = StandbyProgress::Stopped { fault };
            drop(ended);
        });
        Ok(standby)
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn progress(&self) -> StandbyProgress {
        self.phase.lock().clone()
    }

    pub fn is_running(&self) -> bool {
        !self.ended.is_cancelled()
    }

    pub async fn stop(&self) {
        self.stopping.cancel();
        self.ended.cancelled().await;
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
