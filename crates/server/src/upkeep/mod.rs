//! What the host does by itself while an event is open.

mod alarms;
pub mod backups;
pub mod linked;
pub mod logging;
pub mod memory;
mod metrics;
mod wakefulness;

use podium_runner::IsolationFault;
use tokio::sync::watch;

use crate::app::App;
use crate::upkeep::backups::BackupStatus;

/// What has been found out about this machine.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Findings {
    pub isolation: Option<IsolationFault>,
    pub is_on_battery: bool,
    /// Set when little is left.
    pub free_bytes: Option<u64>,
    pub backup: BackupStatus,
}

#[derive(Default)]
pub struct Upkeep {
    findings: watch::Sender<Findings>,
    backing_up: tokio::sync::Mutex<()>,
}

impl Upkeep {
    pub fn findings(&self) -> Findings {
        self.findings.borrow().clone()
    }

    pub fn watch(&self) -> watch::Receiver<Findings> {
        self.findings.subscribe()
    }
}

pub async fn start(app: &App) {
    app.spawn(backups::keep_current(app.clone()));
    app.spawn(wakefulness::keep_awake(app.clone()));
    app.spawn(linked::follow(app.clone()));
    alarms::look(app).await;
    app.spawn(alarms::keep_looking(app.clone()));
    metrics::serve(app);
    let state = app.store.read();
    let is_allowed = |id: &String| state.contests.values().any(|it| it.settings.allows(id));
    let languages = app.grader.languages().into_keys().filter(is_allowed);
    app.grader.runner().warm_up(languages.collect());
}
