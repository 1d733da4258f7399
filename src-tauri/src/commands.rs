//! The Tauri commands that the pages can call. An error reaches the page as its message.

use std::path::PathBuf;

use podium_setup::template::EventTemplate;
use podium_store::StoreError;
use serde::{Deserialize, Serialize};
use tauri::{AppHandle, Manager};

use crate::events::{self, EventToOpen};
use crate::library::{self, RecentEvent};
use crate::standby::{self, StandbyReport, StandingBy};
use crate::windows;

/// Why an event did not open, when the user has a way to go on.
#[derive(Serialize)]
pub struct Damage {
    message: String,
    backup: Option<PathBuf>,
    is_acceptable: bool,
}

impl Damage {
    fn of(error: &anyhow::Error) -> Option<Self> {
        let error: &StoreError = error.downcast_ref()?;
        let damage = Self {
            message: error.to_string(),
            backup: error.offered_backup().map(PathBuf::from),
            is_acceptable: error.is_acceptable_loss(),
        };
        (damage.backup.is_some() || damage.is_acceptable).then_some(damage)
    }
}

fn message(error: anyhow::Error) -> String {
    format!("{error:#}")
}

#[tauri::command]
pub async fn recent_events() -> Vec<RecentEvent> {
    library::recent()
}

/// An earlier event that a new one is set up like.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Template {
    folder: PathBuf,
    keeps_teams: bool,
    keeps_problems: bool,
}

#[tauri::command]
pub async fn create_event(
    app: AppHandle,
    name: String,
    template: Option<Template>,
) -> Result<(), String> {
    let event = match template {
        None => EventToOpen::New { name },
        Some(template) => EventToOpen::Like(EventTemplate {
            source: template.folder,
            name,
            keeps_teams: template.keeps_teams,
            keeps_problems: template.keeps_problems,
        }),
    };
    events::open(&app, event).await.map_err(message)
}

#[tauri::command]
pub async fn open_event(
    app: AppHandle,
    folder: PathBuf,
    accepts_loss: Option<bool>,
) -> Result<Option<Damage>, String> {
    let event = match accepts_loss {
        Some(true) => EventToOpen::WhatIsLeft(folder),
        _ => EventToOpen::Folder(folder),
    };
    match events::open(&app, event).await {
        Ok(()) => Ok(None),
        Err(error) => Damage::of(&error).map(Some).ok_or_else(|| message(error)),
    }
}

#[tauri::command]
pub async fn open_demo(app: AppHandle, simulate: bool) -> Result<(), String> {
    events::open(&app, EventToOpen::Demo { simulate })
        .await
        .map_err(message)
}

#[tauri::command]
pub async fn close_event(app: AppHandle) -> Result<(), String> {
    events::close(&app).await.map_err(message)
}

#[tauri::command]
pub async fn standby_report(app: AppHandle) -> StandbyReport {
    app.state::<StandingBy>().report()
}

#[tauri::command]
pub async fn start_standby(app: AppHandle, code: String) -> Result<(), String> {
    standby::start(&app, &code).await.map_err(message)
}

#[tauri::command]
pub async fn stop_standby(app: AppHandle) {
    app.state::<StandingBy>().stop().await;
}

#[tauri::command]
pub async fn take_over(app: AppHandle) -> Result<(), String> {
    let copy = app.state::<StandingBy>().copy().map_err(message)?;
    events::open(&app, EventToOpen::StandbyCopy(copy))
        .await
        .map_err(message)
}

/// `route` is what follows the `#` in a page's address.
#[tauri::command]
pub async fn open_projector(app: AppHandle, route: String) -> Result<(), String> {
    windows::open_projector(&app, &route).map_err(message)
}
