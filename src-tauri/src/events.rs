//! Opens and closes an event, and moves the window between the start page and the console.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::ensure;
use podium_server::demo::Demo;
use podium_server::{Host, take_over};
use podium_setup::event::{NewEvent, open_event, open_event_despite_loss};
use podium_setup::template::EventTemplate;
use podium_store::{Store, is_backup, restore, restore_what_is_left};
use tauri::{AppHandle, Manager};
use tokio::sync::broadcast::error::RecvError;

use crate::hosting::Hosting;
use crate::standby::StandingBy;
use crate::{library, windows};

pub enum EventToOpen {
    /// The folder of an event, or of a backup. A backup is restored into a new event folder.
    Folder(PathBuf),
    /// The same, for a user who has accepted that it lacks some records or files.
    WhatIsLeft(PathBuf),
    /// Opening it takes over from its host.
    StandbyCopy(PathBuf),
    New {
        name: String,
    },
    Like(EventTemplate),
    Demo {
        simulate: bool,
    },
}

impl EventToOpen {
    async fn store(self) -> anyhow::Result<Store> {
        Ok(match self {
            Self::Folder(backup) if is_backup(&backup) => {
                let folder = library::new_folder("restored")?;
                restore(&backup, &folder)?;
                open_event(&folder).await?
            }
            Self::Folder(folder) => open_event(&folder).await?,
            Self::WhatIsLeft(backup) if is_backup(&backup) => {
                let folder = library::new_folder("restored")?;
                restore_what_is_left(&backup, &folder)?;
                open_event(&folder).await?
            }
            Self::WhatIsLeft(folder) => open_event_despite_loss(&folder).await?,
            Self::StandbyCopy(folder) => {
                take_over(&folder).await?;
                open_event(&folder).await?
            }
            Self::New { name } => {
                NewEvent::named(&name)
                    .create(&library::new_folder(&name)?)
                    .await?
            }
            Self::Like(template) => {
                let folder = library::new_folder(&template.name)?;
                template.create(&folder).await?
            }
            Self::Demo { simulate } => {
                Demo::open(&library::fresh_demo_folder()?, simulate)
                    .await?
                    .store
            }
        })
    }
}

/// Hosts an event, and shows its console.
pub async fn open(app: &AppHandle, event: EventToOpen) -> anyhow::Result<()> {
    let hosting = app.state::<Hosting>();
    let _guard = hosting.open_close_lock.lock().await;
    ensure!(
        hosting.origin().is_none(),
        "Another event is open. Close it first."
    );
    ensure!(
        matches!(event, EventToOpen::StandbyCopy(_)) || !app.state::<StandingBy>().is_running(),
        "This computer is standing by for another host. Stop that first."
    );
    let simulates = matches!(event, EventToOpen::Demo { simulate: true });
    let is_demo = matches!(event, EventToOpen::Demo { .. });
    let host = Arc::new(Host::start(event.store().await?, hosting.options.clone()).await?);
    let name = host.store().read().event.name.clone();
    if !is_demo {
        library::remember(&name, host.store().folder());
    }
    if simulates {
        host.simulate();
    }
    let (mut notices, handle) = (host.notices(), app.clone());
    tauri::async_runtime::spawn(async move {
        loop {
            match notices.recv().await {
                Ok(notice) => windows::notify_if_unfocused(&handle, &notice),
                Err(RecvError::Lagged(_)) => {}
                Err(RecvError::Closed) => break,
            }
        }
    });
    let (origin, url) = (host.window_origin().await?, host.window_url().await?);
    hosting.set(host, origin);
    windows::show_console(app, &name, &url)
}

/// Closes the event and shows the start page. During a contest, it asks the user first.
pub async fn close(app: &AppHandle) -> anyhow::Result<()> {
    if !windows::may_stop(app).await {
        return Ok(());
    }
    let hosting = app.state::<Hosting>();
    let _guard = hosting.open_close_lock.lock().await;
    hosting.stop().await;
    windows::show_start(app)
}
