//! The main window's menu bar.

use anyhow::Context;
use gtk::glib;
use tauri::menu::{CheckMenuItem, Menu, MenuEvent, MenuItem, PredefinedMenuItem, Submenu};
use tauri::{AppHandle, Manager, Wry};
use tauri_plugin_dialog::DialogExt;

use crate::hosting::Hosting;
use crate::obstacles::EventToOpen;
use crate::view::{self, ViewAction};
use crate::{
    closing, dialogs, downloads, events, file_manager, library, preferences, print, windows,
};

pub fn build(app: &AppHandle) -> tauri::Result<Menu<Wry>> {
    let item = |id: &str, text: &str, keys: &str| {
        MenuItem::with_id(app, id, text, true, Some(keys).filter(|it| !it.is_empty()))
    };
    let line = || PredefinedMenuItem::separator(app);
    let is_plain = preferences::current().is_drawing_plain;
    let plain = "&Plain drawing, from the next start";
    let event = Submenu::with_items(
        app,
        "&Event",
        true,
        &[
            &item("open", "&Open…", "Ctrl+O")?,
            &item("show", "Show in &folder", "")?,
            &line()?,
            &item("pdf", "&Save as PDF…", "")?,
            &item("print", "&Print…", "Ctrl+P")?,
            &line()?,
            &item("close", "&Close event", "Ctrl+W")?,
            &item("quit", "&Quit", "Ctrl+Q")?,
        ],
    )?;
    let edit = Submenu::with_items(
        app,
        "E&dit",
        true,
        &[
            &item("undo", "&Undo", "Ctrl+Z")?,
            &item("redo", "&Redo", "Ctrl+Shift+Z")?,
            &line()?,
            &PredefinedMenuItem::cut(app, None)?,
            &PredefinedMenuItem::copy(app, None)?,
            &PredefinedMenuItem::paste(app, None)?,
            &PredefinedMenuItem::select_all(app, None)?,
            &line()?,
            &item("find", "&Find…", "Ctrl+F")?,
        ],
    )?;
    let view = Submenu::with_items(
        app,
        "&View",
        true,
        &[
            &item("zoom-in", "Zoom &in", "Ctrl+=")?,
            &item("zoom-out", "Zoom &out", "Ctrl+-")?,
            &item("reset-zoom", "&Actual size", "Ctrl+0")?,
            &line()?,
            &item("reload", "&Reload", "Ctrl+R")?,
            &item("fullscreen", "&Full screen", "F11")?,
            &CheckMenuItem::with_id(app, "plain", plain, true, is_plain, None::<&str>)?,
        ],
    )?;
    let help = Submenu::with_items(
        app,
        "&Help",
        true,
        &[
            &item("manual", "&Manual", "F1")?,
            &item("about", "&About Podium", "")?,
        ],
    )?;
    Menu::with_items(app, &[&event, &edit, &view, &help])
}

pub fn on_event(app: &AppHandle, event: MenuEvent) {
    let app = app.clone();
    tauri::async_runtime::spawn(async move {
        if let Err(error) = act(&app, event.id().as_ref()).await {
            dialogs::show_error(&app, &error);
        }
    });
}

async fn act(app: &AppHandle, item: &str) -> anyhow::Result<()> {
    let window = windows::main_window(app)?;
    let in_view = |action| window.with_webview(move |it| view::act(&it.inner(), action));
    match item {
        "open" => open(app).await?,
        "show" => {
            let host = app.state::<Hosting>().host().context("No event is open.")?;
            file_manager::show(host.store().folder())?;
        }
        "print" => drop(print::print(&window).await?),
        "pdf" => {
            if let Some(path) = print::save_as_pdf(&window).await? {
                downloads::announce(app, &path, None);
            }
        }
        "close" => drop(closing::close_event(app).await?),
        "quit" => closing::quit(app).await,
        "undo" => in_view(ViewAction::Edit("Undo"))?,
        "redo" => in_view(ViewAction::Edit("Redo"))?,
        "find" => in_view(ViewAction::Find)?,
        "zoom-in" => in_view(ViewAction::ZoomIn)?,
        "zoom-out" => in_view(ViewAction::ZoomOut)?,
        "reset-zoom" => in_view(ViewAction::ResetZoom)?,
        "reload" => in_view(ViewAction::Reload)?,
        "fullscreen" => in_view(ViewAction::FullScreen)?,
        "plain" => preferences::change(|it| it.is_drawing_plain = !it.is_drawing_plain),
        "manual" => windows::open_manual(app)?,
        "about" => dialogs::show_about(app),
        _ => {}
    }
    Ok(())
}

async fn open(app: &AppHandle) -> anyhow::Result<()> {
    let place = library::usual_place()?;
    let (answer, answered) = tokio::sync::oneshot::channel();
    let chooser = app.dialog().file().set_title("Open an event");
    let chooser = chooser.set_directory(if place.is_dir() {
        place
    } else {
        glib::home_dir()
    });
    chooser.pick_folder(|it| drop(answer.send(it)));
    let Some(chosen) = answered.await? else {
        return Ok(());
    };
    let folder = chosen.into_path()?;
    events::switch_to(app, EventToOpen::Folder { folder }).await
}
