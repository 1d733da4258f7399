//! Judging or standing by for another host. The app does that or hosts an event, never both.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::ensure;
use parking_lot::Mutex;
use podium_server::{JoinedRunner, RunnerProgress, Standby, StandbyProgress};
use podium_store::{is_event, is_standby_copy};
use serde::Serialize;
use tauri::{AppHandle, Manager};

use crate::hosting::Hosting;
use crate::library;

/// The latest runner, which may have ended, and the standby that it is a part of.
#[derive(Default)]
pub struct Joining(Mutex<Option<(JoinedRunner, Option<Arc<Standby>>)>>);

#[derive(Serialize)]
pub struct JoinReport {
    runner: RunnerProgress,
    standby: Option<StandbyProgress>,
    may_sleep: bool,
    /// The folder of a whole copy, from which this machine can take over.
    copy: Option<PathBuf>,
}

impl Joining {
    pub fn is_running(&self) -> bool {
        let joined = self.0.lock();
        joined.as_ref().is_some_and(|(it, _)| it.is_running())
    }

    pub fn is_standing_by(&self) -> bool {
        let joined = self.0.lock();
        matches!(&*joined, Some((_, Some(standby))) if standby.is_running())
    }

    pub fn is_copying_to(&self, folder: &Path) -> bool {
        let is_same = |it: &Standby| it.folder().canonicalize().ok() == folder.canonicalize().ok();
        matches!(&*self.0.lock(), Some((_, Some(standby))) if is_same(standby))
    }

    /// After a restart of the app, the copy that was kept last is still offered.
    pub fn report(&self) -> JoinReport {
        let (runner, standby) = self.0.lock().clone().unzip();
        let standby = standby.flatten();
        let folder = standby.as_ref().map(|it| it.folder().to_owned());
        let folder = folder.or_else(library::latest_standby_copy);
        JoinReport {
            may_sleep: runner.as_ref().is_some_and(JoinedRunner::may_sleep),
            runner: runner.map_or(RunnerProgress::Stopped { fault: None }, |it| it.progress()),
            standby: standby.map(|it| it.progress()),
            copy: folder.filter(|it| is_standby_copy(it) && is_event(it)),
        }
    }

    pub async fn stop(&self) {
        let joined = self.0.lock().clone();
        if let Some((runner, _)) = joined {
            runner.stop().await;
        }
    }
}

pub async fn start(app: &AppHandle, code: &str, stands_by: bool) -> anyhow::Result<()> {
    let (hosting, joining) = (app.state::<Hosting>(), app.state::<Joining>());
    let _guard = hosting.open_close_lock.lock().await;
    ensure!(
        hosting.host().is_none(),
        "An event is open. Close it first."
    );
    ensure!(
        !joining.is_running(),
        "This computer has joined a host already."
    );
    let (options, cache) = (hosting.options.lock().clone(), library::cache("runner")?);
    let joined = if stands_by {
        let standby = Standby::start(code, &library::events_folder()?, cache, &options)?;
        (standby.runner().clone(), Some(Arc::new(standby)))
    } else {
        (JoinedRunner::start(code, cache, &options)?, None)
    };
    *joining.0.lock() = Some(joined);
    Ok(())
}
