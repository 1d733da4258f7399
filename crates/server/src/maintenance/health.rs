//! The condition of the host machine: its sandbox, power, disk and last backup.

use std::path::PathBuf;
use std::time::Duration;

use bytesize::ByteSize;
use podium_rules::Moment;
use podium_runner::{IsolationFault, free_bytes, is_on_battery, probe_isolation};
use serde::Serialize;
use tokio::sync::watch;
use utoipa::ToSchema;

const PROBE_INTERVAL: Duration = Duration::from_secs(30);
const LOW_DISK_SPACE: ByteSize = ByteSize::mib(200);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct HealthStatus {
    /// Why the sandbox cannot isolate programs, if it cannot.
    pub isolation: Option<IsolationFault>,
    pub is_on_battery: bool,
    /// Set only when the event's disk is low on space.
    pub free_bytes: Option<u64>,
    pub backup: BackupStatus,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, ToSchema)]
pub struct BackupStatus {
    /// The folder of the last backup. Unset if none was made since the event was opened.
    #[schema(value_type = Option<String>)]
    pub folder: Option<PathBuf>,
    /// The backup holds everything from before this moment.
    pub made: Option<Moment>,
    /// Why the latest backup failed.
    pub failure: Option<String>,
}

/// Clones share one status.
#[derive(Clone, Default)]
pub struct Health(watch::Sender<HealthStatus>);

impl Health {
    pub fn status(&self) -> HealthStatus {
        self.0.borrow().clone()
    }

    pub fn lacks_isolation(&self) -> bool {
        self.0.borrow().isolation.is_some()
    }

    pub fn watch(&self) -> watch::Receiver<HealthStatus> {
        self.0.subscribe()
    }

    pub(super) fn edit_backup(&self, edit: impl FnOnce(&mut BackupStatus)) {
        self.0.send_modify(|status| edit(&mut status.backup));
    }

    /// Probes the sandbox, the power supply and the disk that holds `folder`.
    pub async fn probe(&self, folder: PathBuf) {
        self.update(folder, true).await;
    }

    /// Repeats the probes. The sandbox is probed again only for as long as it fails.
    pub async fn keep_probing(self, folder: PathBuf) {
        loop {
            tokio::time::sleep(PROBE_INTERVAL).await;
            self.update(folder.clone(), self.lacks_isolation()).await;
        }
    }

    async fn update(&self, folder: PathBuf, probes_isolation: bool) {
        let status = self.0.clone();
        let probing = tokio::task::spawn_blocking(move || {
            let isolation = probes_isolation.then(probe_isolation).and_then(Result::err);
            let free = free_bytes(&folder);
            let is_on_battery = is_on_battery();
            status.send_modify(|status| {
                status.isolation = isolation;
                status.is_on_battery = is_on_battery;
                status.free_bytes = free.filter(|&free| free < LOW_DISK_SPACE.as_u64());
            });
        });
        let _ = probing.await;
    }
}
