//! The Tauri commands that the pages can call. An error reaches the page as its message.

use std::path::PathBuf;

use tauri::AppHandle;

use crate::events::{self, EventToOpen};
use crate::library::{self, RecentEvent};
use crate::windows;

fn message(error: anyhow::Error) -> String {
    format!("{error:#}")
}

#[tauri::command]
pub async fn recent_events() -> Vec<RecentEvent> {
    library::recent()
}

#[tauri::command]
pub async fn create_event(app: AppHandle, name: String) -> Result<(), String> {
    events::open(&app, EventToOpen::New { name })
        .await
        .map_err(message)
}

#[tauri::command]
pub async fn open_event(app: AppHandle, folder: PathBuf) -> Result<(), String> {
    events::open(&app, EventToOpen::Folder(folder))
        .await
        .map_err(message)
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

/// `route` is what follows the `#` in a page's address.
#[tauri::command]
pub async fn open_projector(app: AppHandle, route: String) -> Result<(), String> {
    windows::open_projector(&app, &route).map_err(message)
}
