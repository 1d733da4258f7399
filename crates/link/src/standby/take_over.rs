//! Turns a standby's copy into an event that can be hosted.

use std::fs;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use podium_rules::Span;
use podium_store::{Replica, STANDBY_FILE, StoreError, is_event, is_standby_copy};
use tokio::time::{Instant, sleep};

use super::folder::SavedStandby;
use crate::connect::connect;
use crate::error::LinkError;
use crate::host::move_broker;
use crate::replication::{COUNT, StandbyRecord, Succession, pass_key};

/// Asks the process that keeps the copy to tell the host, and to end.
const REQUEST_FILE: &str = "take-over";
const CHECK_INTERVAL: Duration = Duration::from_millis(100);
const RELEASE_TIMEOUT: Duration = Duration::from_secs(20);

/// A standby's copy that no longer changes. Until [`Self::finish`] it is still a copy, so a
/// take-over that fails can be repeated.
pub struct TakeOver {
    folder: PathBuf,
    replica: Replica,
    saved: SavedStandby,
}

pub(super) async fn requested(folder: &Path) {
    while !folder.join(REQUEST_FILE).exists() {
        sleep(CHECK_INTERVAL).await;
    }
}

pub(super) fn withdraw_request(folder: &Path) {
    let _ = fs::remove_file(folder.join(REQUEST_FILE));
}

fn no_copy(folder: &Path) -> LinkError {
    LinkError(format!(
        "{} has no whole copy of the event, so it cannot take over. An admin must approve the \
         standby on the host, and the standby must then be in step.",
        folder.display()
    ))
}

fn failed(error: StoreError) -> LinkError {
    LinkError(error.to_string())
}

/// An old copy that is opened by mistake must not depose a living host.
async fn check_is_not_stale(folder: &Path, saved: &SavedStandby) -> Result<(), LinkError> {
    // While a standby is running, the folder is locked and its copy is being kept current.
    let Ok(mut replica) = Replica::open(folder).await else {
        return Ok(());
    };
    let own = replica.count_records().await;
    replica.close().await;
    let hosts = async {
        let login = &saved.credentials;
        let client = connect(saved.host, &saved.pin, &login.id, &login.secret).await;
        let reply = client.ok()?.request(COUNT, Default::default()).await;
        serde_json::from_slice::<u64>(&reply.ok()?.payload).ok()
    };
    match hosts
        .await
        .unwrap_or(0)
        .saturating_sub(own.map_err(failed)?)
    {
        0 => Ok(()),
        lacking => Err(LinkError(format!(
            "The host at {} is running, and the copy in {} lacks {lacking} of its records. Start \
             the standby again and wait until it is in step, or stop that host.",
            saved.host.ip(),
            folder.display()
        ))),
    }
}

impl TakeOver {
    /// Stops the standby that keeps the copy, if one is running. `None` if the folder is not a
    /// standby's.
    pub async fn begin(folder: &Path) -> Result<Option<Self>, LinkError> {
        if !is_standby_copy(folder) {
            return Ok(None);
        }
        if !is_event(folder) {
            return Err(no_copy(folder));
        }
        check_is_not_stale(folder, &SavedStandby::load(folder)?).await?;
        let request = fs::write(folder.join(REQUEST_FILE), "");
        request.map_err(LinkError::of(format!("write in {}", folder.display())))?;
        let deadline = Instant::now() + RELEASE_TIMEOUT;
        let opened = loop {
            match Replica::open(folder).await {
                Err(StoreError::InUse(_)) if Instant::now() < deadline => {}
                opened => break opened,
            }
        };
        withdraw_request(folder);
        let replica = opened.map_err(failed)?;
        if !replica.has_database() {
            return Err(no_copy(folder));
        }
        Ok(Some(Self {
            folder: folder.to_owned(),
            replica,
            saved: SavedStandby::load(folder)?,
        }))
    }

    /// Where browsers look for the event.
    pub fn listen(&self) -> SocketAddr {
        self.saved.listen
    }

    /// The number of slots that the standby was started with.
    pub fn slots(&self) -> Option<usize> {
        self.saved.slots
    }

    /// A sentence on how current the copy is. The standby may have left long before its host died.
    pub fn currency(&self) -> String {
        let Some((noted, clock)) = self.saved.in_step.zip(self.saved.clock.as_ref()) else {
            return "Its copy was never known to be in step, so it may lack records.".to_owned();
        };
        let age = Span::seconds((clock.now() - noted).0.max(0) / 1000);
        format!(
            "Its copy was last known to be in step {age} ago. If the old host went on after that, \
             start it again on this network to bring the rest over."
        )
    }

    pub async fn finish(mut self) -> Result<(), LinkError> {
        let (folder, saved) = (&self.folder, &self.saved);
        let clock = saved.clock.as_ref().ok_or_else(|| no_copy(folder))?;
        self.replica.set_clock(clock).await.map_err(failed)?;
        move_broker(folder, saved.listen.ip(), saved.broker_port)?;
        let record = StandbyRecord {
            succession: Some(Succession {
                at: clock.now(),
                site: saved.listen,
                pass_key: pass_key(&saved.credentials),
                last_audit_entry: self.replica.last_audit_entry().await.map_err(failed)?,
                leftovers: Vec::new(),
                settled: Default::default(),
            }),
            ..StandbyRecord::default()
        };
        record.save(folder)?;
        let mark = folder.join(STANDBY_FILE);
        let removed = fs::remove_file(&mark).and_then(|()| fs::File::open(folder)?.sync_all());
        removed.map_err(LinkError::of(format!("remove {}", mark.display())))?;
        self.replica.close().await;
        Ok(())
    }
}
