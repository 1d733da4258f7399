//! The condition of the host machine: its sandbox, power, disk and last backup.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use bytesize::ByteSize;
use podium_rules::Moment;
use podium_runner::{IsolationFault, free_bytes, is_on_battery, probe_isolation};
use serde::Serialize;
use tokio::sync::watch;
use utoipa::ToSchema;

const PROBE_INTERVAL: Duration = Duration::from_secs(30);
/// Long enough for a jury that was away from its screen.
const FAILURE_SHOWN_FOR: Duration = Duration::from_secs(600);
const LOW_DISK_SPACE: ByteSize = ByteSize::mib(200);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct HealthStatus {
    /// Why the sandbox cannot isolate programs, if it cannot.
    pub isolation: Option<IsolationFault>,
    pub is_on_battery: bool,
    /// A contest needs the machine awake, and the system has refused to keep it so.
    pub may_sleep: bool,
    /// Set only when the event's disk is low on space.
    pub free_bytes: Option<u64>,
    pub backup: BackupStatus,
    /// When the host last failed to save something, and why. Forgotten after a while.
    pub failed_write: Option<(Instant, String)>,
    /// Why the event's folder takes no files now.
    pub unwritable: Option<String>,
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
    /// The last backup would be lost together with the event's disk.
    pub is_on_event_disk: bool,
    /// Says which backup holds more than the event does.
    pub fuller: Option<String>,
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

    pub(super) fn set_backup(&self, backup: BackupStatus) {
        self.0.send_modify(|status| status.backup = backup);
    }

    pub(super) fn set_may_sleep(&self, may_sleep: bool) {
        self.0
            .send_if_modified(|it| std::mem::replace(&mut it.may_sleep, may_sleep) != may_sleep);
    }

    pub fn note_failed_write(&self, cause: String) {
        self.0
            .send_modify(|status| status.failed_write = Some((Instant::now(), cause)));
    }

    /// Notes each of the store's writes that fails, whoever made it.
    pub async fn follow_failures(self, mut failures: watch::Receiver<Option<String>>) {
        while failures.changed().await.is_ok() {
            let cause = failures.borrow().clone();
            self.note_failed_write(cause.unwrap_or_default());
        }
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
            let unwritable = tempfile::tempfile_in(&folder).err();
            status.send_modify(|status| {
                status.unwritable =
                    unwritable.map(|cause| format!("{}: {cause}.", folder.display()));
                status
                    .failed_write
                    .take_if(|(at, _)| at.elapsed() > FAILURE_SHOWN_FOR);
                status.isolation = isolation;
                status.is_on_battery = is_on_battery;
                status.free_bytes = free.filter(|&free| free < LOW_DISK_SPACE.as_u64());
            });
        });
        let _ = probing.await;
    }
}
