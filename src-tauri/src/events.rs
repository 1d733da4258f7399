//! Opens an event, and moves the window from the start page to its console.

use std::net::SocketAddr;
use std::path::Path;
use std::sync::Arc;

use anyhow::ensure;
use podium_server::demo::Demo;
use podium_server::{Host, take_over};
use podium_setup::Config;
use podium_setup::event::{NewEvent, open_event, open_event_despite_loss};
use podium_setup::template::EventTemplate;
use podium_store::{Store, backups_at, is_backup, restore, restore_what_is_left};
use tauri::{AppHandle, Emitter, Manager};
use tokio::sync::broadcast::error::RecvError;

use crate::hosting::Hosting;
use crate::joining::Joining;
use crate::library::{self, Origin};
use crate::obstacles::{EventToOpen, Obstacle, Waiting, folder_of};
use crate::{closing, preferences, windows};

/// Hosts an event and shows its console, unless the user has to decide something first. `listen`
/// replaces an address that has failed.
pub async fn open(
    app: &AppHandle,
    mut event: EventToOpen,
    listen: Option<SocketAddr>,
) -> anyhow::Result<Option<Obstacle>> {
    let (hosting, joining) = (app.state::<Hosting>(), app.state::<Joining>());
    let _guard = hosting.open_close_lock.lock().await;
    ensure!(
        hosting.host().is_none(),
        "Another event is open. Close it first."
    );
    if let EventToOpen::Folder { folder } = &mut event {
        *folder = folder_of(folder)?;
        if let Some(obstacle) = Obstacle::in_folder(folder)? {
            return Ok(Some(obstacle));
        }
    }
    let takes_over =
        matches!(&event, EventToOpen::StandbyCopy { folder } if joining.is_copying_to(folder));
    ensure!(
        takes_over || !joining.is_running(),
        "This computer works for another host. Stop that first."
    );
    let (store, origin) = match store_of(&event).await {
        Ok(opened) => opened,
        Err(error) => return Obstacle::of(error, event).map(Some),
    };
    let (name, folder) = (store.read().event.name.clone(), store.folder().to_owned());
    if !matches!(event, EventToOpen::Demo { .. }) {
        library::remember(&name, &folder, origin);
        event = EventToOpen::Folder {
            folder: folder.clone(),
        };
    }
    if let Some(listen) = listen {
        keep_address(&hosting, &folder, listen);
    }
    let mut options = hosting.options.lock().clone();
    options.listen = listen.or(options.listen);
    let host = match Host::start(store, options).await {
        Ok(host) => Arc::new(host),
        Err(error) => return Obstacle::of(error, event).map(Some),
    };
    if matches!(event, EventToOpen::Demo { simulate: true }) {
        host.simulate();
    }
    let (origin, url) = (host.window_origin().await?, host.window_url().await?);
    hosting.set(host.clone(), origin);
    follow(app, &host, name.clone());
    windows::show_console(app, &name, &url)?;
    Ok(None)
}

/// Opens an event that was named outside the start page, in place of the one that is open.
pub async fn switch_to(app: &AppHandle, event: EventToOpen) -> anyhow::Result<()> {
    if let Some(host) = app.state::<Hosting>().host() {
        let is_open = match &event {
            EventToOpen::Folder { folder } => {
                // Nothing is closed for a folder that has nothing to open.
                let folder = folder_of(folder)?;
                Obstacle::in_folder(&folder)?;
                folder == host.store().folder()
            }
            _ => library::is_demo(host.store().folder()),
        };
        if is_open || !closing::close_event(app).await? {
            return Ok(());
        }
    }
    if let Some(obstacle) = open(app, event, None).await? {
        *app.state::<Waiting>().0.lock() = Some(obstacle);
        app.emit("obstacle", ())?;
    }
    Ok(())
}

/// Puts the new address where the failed one came from: the command line, or the event's settings.
fn keep_address(hosting: &Hosting, folder: &Path, address: SocketAddr) {
    if let Some(given) = &mut hosting.options.lock().listen {
        *given = address;
        return;
    }
    let listen = Some(address);
    let saving = Config::load(folder).and_then(|it| Config { listen, ..it }.save(folder));
    if let Err(error) = saving {
        tracing::warn!(%error, "the new address holds for this start only");
    }
}

async fn store_of(event: &EventToOpen) -> anyhow::Result<(Store, Option<Origin>)> {
    Ok(match event {
        EventToOpen::Folder { folder } => (open_event(folder).await?, None),
        EventToOpen::Backup { folder } => restored(folder, false).await?,
        EventToOpen::WhatIsLeft { folder } if is_backup(folder) => restored(folder, true).await?,
        EventToOpen::WhatIsLeft { folder } => (open_event_despite_loss(folder).await?, None),
        EventToOpen::StandbyCopy { folder } => {
            take_over(folder).await?;
            (open_event(folder).await?, Some(Origin::Standby))
        }
        EventToOpen::New {
            name,
            place,
            template,
            contest_kind,
        } => {
            let place = library::typed_path(place)?;
            let folder = library::new_folder(&place, name)?;
            let store = match template {
                None => {
                    NewEvent::named(name)
                        .create_as(*contest_kind, &folder)
                        .await?
                }
                Some(template) => {
                    let source = folder_of(&template.folder)?;
                    Obstacle::in_folder(&source)?;
                    let template = EventTemplate {
                        source,
                        name: name.clone(),
                        keeps_teams: template.keeps_teams,
                        keeps_problems: template.keeps_problems,
                    };
                    template.create(&folder).await?
                }
            };
            preferences::change(|it| it.events_folder = Some(place));
            (store, None)
        }
        EventToOpen::Demo { simulate } => {
            let demo = Demo::open(&library::fresh_demo_folder()?, *simulate).await?;
            (demo.store, None)
        }
    })
}

async fn restored(backup: &Path, accepts_loss: bool) -> anyhow::Result<(Store, Option<Origin>)> {
    let (name, made) = backups_at(backup)
        .pop()
        .map(|it| (it.name, it.made))
        .unzip();
    let name = format!("restored {}", name.flatten().unwrap_or_default());
    let folder = library::new_folder(&library::usual_place()?, &name)?;
    match accepts_loss {
        true => restore_what_is_left(backup, &folder).map(drop)?,
        false => restore(backup, &folder)?,
    }
    let made = made.flatten();
    Ok((open_event(&folder).await?, Some(Origin::Backup { made })))
}

/// Passes the host's notices and the event's name on to the desktop, until the event closes.
fn follow(app: &AppHandle, host: &Arc<Host>, mut shown: String) {
    let (mut notices, mut commits) = (host.notices(), host.store().subscribe());
    let (app, host) = (app.clone(), Arc::downgrade(host));
    tauri::async_runtime::spawn(async move {
        loop {
            tokio::select! {
                notice = notices.recv() => match notice {
                    Ok(notice) => windows::notify_if_unfocused(&app, &notice.title, &notice.text),
                    Err(RecvError::Lagged(_)) => {}
                    Err(RecvError::Closed) => break,
                },
                commit = commits.recv() => {
                    let Some(host) = commit.and(host.upgrade()) else { break };
                    let name = host.store().read().event.name.clone();
                    if name != shown {
                        library::note_name(&name, host.store().folder());
                        windows::show_name(&app, &name);
                        shown = name;
                    }
                }
            }
        }
    });
}
