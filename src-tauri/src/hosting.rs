//! Opens and closes the event that the app hosts. Only one event is open at a time.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::ensure;
use parking_lot::Mutex;
use podium_server::demo::Demo;
use podium_server::{Host, HostOptions};
use podium_setup::event::{NewEvent, open_event};
use podium_store::{Store, is_backup, restore};
use tauri::{AppHandle, Manager};
use tokio::sync::broadcast::error::RecvError;

use crate::{library, windows};

pub enum EventToOpen {
    /// The folder of an event, or of a backup. A backup is restored into a new event folder.
    Folder(PathBuf),
    New {
        name: String,
    },
    Demo {
        simulate: bool,
    },
}

pub struct Hosting {
    options: HostOptions,
    /// The host, and the origin of its pages.
    open: Mutex<Option<(Arc<Host>, String)>>,
    /// Held while an event opens or closes.
    open_close_lock: tokio::sync::Mutex<()>,
}

impl Hosting {
    pub fn new(options: HostOptions) -> Self {
        Self {
            options,
            open: Mutex::default(),
            open_close_lock: tokio::sync::Mutex::default(),
        }
    }

    pub fn origin(&self) -> Option<String> {
        self.open.lock().as_ref().map(|(_, origin)| origin.clone())
    }

    pub fn is_under_way(&self) -> bool {
        self.open
            .lock()
            .as_ref()
            .is_some_and(|(host, _)| host.is_under_way())
    }

    pub async fn stop(&self) {
        let open = self.open.lock().take();
        if let Some((host, _)) = open {
            host.stop().await;
        }
    }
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
            Self::New { name } => {
                NewEvent::named(&name)
                    .create(&library::new_folder(&name)?)
                    .await?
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
    *hosting.open.lock() = Some((host, origin));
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
