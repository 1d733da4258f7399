//! Standing by for another host. The app does that or hosts an event, never both.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, ensure};
use parking_lot::Mutex;
use podium_server::{Standby, StandbyProgress};
use podium_store::{is_event, is_standby_copy};
use serde::Serialize;
use tauri::{AppHandle, Manager};

use crate::hosting::Hosting;
use crate::library;

/// The latest standby, which may have ended.
#[derive(Default)]
pub struct StandingBy(Mutex<Option<Arc<Standby>>>);

#[derive(Serialize)]
pub struct StandbyReport {
    #[serde(flatten)]
    progress: StandbyProgress,
    /// The folder of a whole copy, from which this machine can take over.
    copy: Option<PathBuf>,
}

impl StandingBy {
    pub fn is_running(&self) -> bool {
        self.0.lock().as_ref().is_some_and(|it| it.is_running())
    }

    /// After a restart of the app, the copy that was kept last is still offered.
    pub fn report(&self) -> StandbyReport {
        let standby = self.0.lock().clone();
        let folder = standby.as_ref().map(|it| it.folder().to_owned());
        let folder = folder.or_else(library::latest_standby_copy);
        StandbyReport {
            progress: standby.map_or(StandbyProgress::Stopped { fault: None }, |it| it.progress()),
            copy: folder.filter(|it| is_standby_copy(it) && is_event(it)),
        }
    }

    pub fn copy(&self) -> anyhow::Result<PathBuf> {
        let copy = self.report().copy;
        copy.context("This computer has no whole copy of an event.")
    }

    pub async fn stop(&self) {
        let standby = self.0.lock().clone();
        if let Some(standby) = standby {
            standby.stop().await;
        }
    }
}

pub async fn start(app: &AppHandle, code: &str) -> anyhow::Result<()> {
    let (hosting, standing_by) = (app.state::<Hosting>(), app.state::<StandingBy>());
    let _guard = hosting.open_close_lock.lock().await;
    ensure!(
        hosting.origin().is_none(),
        "An event is open. Close it first."
    );
    ensure!(
        !standing_by.is_running(),
        "This computer is standing by already."
    );
    let (events, cache) = (library::events_folder()?, library::runner_folder()?);
    let standby = Standby::start(code, &events, cache, &hosting.options)?;
    *standing_by.0.lock() = Some(Arc::new(standby));
    Ok(())
}
