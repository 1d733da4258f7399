//! Keeps a copy of the event in a second folder.

use std::path::PathBuf;
use std::time::Duration;

use podium_rules::Moment;
use podium_store::{Refusal, Role, StoreError};
use serde::Serialize;
use utoipa::ToSchema;

use crate::app::App;
use crate::live::Topic;

#[derive(Clone, Debug, Default, PartialEq, Serialize, ToSchema)]
pub struct BackupStatus {
    /// Where the last one was made, since the event was opened.
    #[schema(value_type = Option<String>)]
    pub folder: Option<PathBuf>,
    /// It holds everything from before this moment.
    pub made: Option<Moment>,
    /// Why the latest try failed.
    pub failure: Option<String>,
}

/// Backs up at the start, whenever the settings change, and an interval after each change.
pub async fn keep_current(app: App) {
    let (mut commits, mut config) = (app.store.subscribe(), app.config.subscribe());
    loop {
        while commits.try_recv().is_ok() {}
        let has_failed = back_up(&app).await.is_err();
        let interval = Duration::from_secs(app.config().backup_interval_seconds);
        let due = async {
            if !has_failed {
                commits.recv().await;
            }
            tokio::time::sleep(interval).await;
        };
        tokio::select! {
            () = due => {}
            _ = config.changed() => {}
        }
    }
}

/// Does nothing unless a folder has been chosen.
pub async fn back_up(app: &App) -> Result<(), StoreError> {
    let _turn = app.upkeep.backing_up.lock().await;
    let Some(parent) = app.config().backup_folder.clone() else {
        app.upkeep
            .findings
            .send_modify(|it| it.backup.failure = None);
        return Ok(());
    };
    let folder = parent.join(format!("podium-backup-{:.8}", app.store.read().event.id));
    let began = app.store.now();
    // A stick that was pulled out must not be replaced by a folder on the host's own disk.
    let made = match parent.is_dir() {
        true => app.store.back_up(&folder).await,
        false => {
            Err(Refusal::invalid(format!("The folder {} is not there.", parent.display())).into())
        }
    };
    app.upkeep.findings.send_modify(|findings| match &made {
        Ok(()) => {
            findings.backup = BackupStatus {
                folder: Some(folder),
                made: Some(began),
                failure: None,
            }
        }
        Err(StoreError::DiskFull) => {
            findings.backup.failure = Some(format!("{} is full.", parent.display()))
        }
        Err(error) => findings.backup.failure = Some(error.to_string()),
    });
    app.hub.changed(Role::Judge, Topic::Host);
    made
}
