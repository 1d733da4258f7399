//! The main window's menu bar.

use tauri::menu::{Menu, MenuEvent, MenuItem, Submenu};
use tauri::{AppHandle, Manager, Wry};

use crate::{events, windows};

pub fn build(app: &AppHandle) -> tauri::Result<Menu<Wry>> {
    let item =
        |id: &str, text: &str, keys: &str| MenuItem::with_id(app, id, text, true, Some(keys));
    let event = Submenu::with_items(
        app,
        "&Event",
        true,
        &[
            &item("close", "&Close event", "Ctrl+W")?,
            &item("quit", "&Quit", "Ctrl+Q")?,
        ],
    )?;
    let view = Submenu::with_items(
        app,
        "&View",
        true,
        &[
            &item("reload", "&Reload", "Ctrl+R")?,
            &item("fullscreen", "&Full screen", "F11")?,
        ],
    )?;
    Menu::with_items(app, &[&event, &view])
}

pub fn on_event(app: &AppHandle, event: MenuEvent) {
    let app = app.clone();
    tauri::async_runtime::spawn(async move {
        if let Err(error) = act(&app, event.id().as_ref()).await {
            windows::show_error(&app, &error);
        }
    });
}

async fn act(app: &AppHandle, item: &str) -> anyhow::Result<()> {
    let Some(window) = app.get_webview_window(windows::MAIN) else {
        return Ok(());
    };
    match item {
        "close" => events::close(app).await?,
        "quit" => window.close()?,
        "reload" => window.reload()?,
        "fullscreen" => window.set_fullscreen(!window.is_fullscreen()?)?,
        _ => {}
    }
    Ok(())
}
