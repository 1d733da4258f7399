//! The Tauri commands that the pages can call. An error reaches the page as its message.

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use serde::Serialize;
use tauri::{AppHandle, Manager, WebviewWindow};

use crate::documents::{self, DocumentAction};
use crate::hosting::Hosting;
use crate::joining::{self, JoinReport, Joining};
use crate::library::{RecentEvent, recent, usual_place};
use crate::obstacles::{EventToOpen, Obstacle, Waiting, folder_of};
use crate::view::{self, ViewAction};
use crate::{closing, events, file_manager, preferences, windows};

#[derive(Serialize)]
pub struct Library {
    recent: Vec<RecentEvent>,
    /// Where a new event goes unless the user chooses.
    place: PathBuf,
}

fn message(error: anyhow::Error) -> String {
    format!("{error:#}")
}

#[tauri::command]
pub async fn library() -> Result<Library, String> {
    let (recent, place) = (recent(), usual_place().map_err(message)?);
    Ok(Library { recent, place })
}

#[tauri::command]
pub async fn open_event(
    app: AppHandle,
    event: EventToOpen,
    listen: Option<SocketAddr>,
) -> Result<Option<Obstacle>, String> {
    events::open(&app, event, listen).await.map_err(message)
}

/// For a path that was dropped on the window. Returns false if it is no event and no backup.
#[tauri::command]
pub async fn open_if_event(app: AppHandle, path: PathBuf) -> Result<bool, String> {
    let is_openable = |it: &PathBuf| Obstacle::in_folder(it).is_ok();
    let folder = folder_of(&path).ok().filter(is_openable);
    // A roster that is kept in an event's folder is still a roster.
    let Some(folder) = folder.filter(|_| path.is_dir() || path.ends_with("podium.db")) else {
        return Ok(false);
    };
    let switching = events::switch_to(&app, EventToOpen::Folder { folder });
    switching.await.map(|()| true).map_err(message)
}

#[tauri::command]
pub async fn take_obstacle(app: AppHandle) -> Option<Obstacle> {
    app.state::<Waiting>().0.lock().take()
}

#[tauri::command]
pub async fn close_event(app: AppHandle) -> Result<bool, String> {
    closing::close_event(&app).await.map_err(message)
}

#[tauri::command]
pub async fn act_on_event(folder: PathBuf, action: DocumentAction) -> Result<(), String> {
    documents::act(&folder, action).await.map_err(message)
}

#[tauri::command]
pub fn note_unsaved_passwords(app: AppHandle, has_any: bool) {
    let unsaved = &app.state::<Hosting>().inner().has_unsaved_passwords;
    unsaved.store(has_any, Ordering::Relaxed);
}

/// `route` is what follows the `#` in a page's address.
#[tauri::command]
pub async fn open_projector(app: AppHandle, route: String) -> Result<(), String> {
    windows::open_projector(&app, &route).map_err(message)
}

/// Tauri's own command does not know of a full screen that F11 has entered.
#[tauri::command]
pub async fn toggle_full_screen(window: WebviewWindow) -> tauri::Result<()> {
    window.with_webview(|it| view::act(&it.inner(), ViewAction::FullScreen))
}

#[tauri::command]
pub async fn join_report(app: AppHandle) -> JoinReport {
    app.state::<Joining>().report()
}

#[tauri::command]
pub async fn join(app: AppHandle, code: String, stands_by: bool) -> Result<(), String> {
    joining::start(&app, &code, stands_by)
        .await
        .map_err(message)
}

#[tauri::command]
pub async fn leave(app: AppHandle) {
    app.state::<Joining>().stop().await;
}

#[tauri::command]
pub async fn read_join_code(file: PathBuf) -> Result<String, String> {
    podium_server::read_join_code(&file).map_err(message)
}

#[tauri::command]
pub async fn show_in_folder(path: PathBuf) -> Result<(), String> {
    file_manager::show(&path).map_err(message)
}

#[tauri::command]
pub async fn remembered() -> BTreeMap<String, String> {
    preferences::current().pages.clone()
}

#[tauri::command]
pub fn remember(key: String, value: Option<String>) {
    preferences::change(|it| {
        match value {
            Some(value) => it.pages.insert(key, value),
            None => it.pages.remove(&key),
        };
    });
}
