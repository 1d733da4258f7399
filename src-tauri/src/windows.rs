//! The main window, the projector window, and their dialogs and notifications.

use std::borrow::Cow;

use anyhow::Context;
use podium_server::{Notice, PAGE_POLICY, page};
use tauri::http::{Request, Response, StatusCode, header};
use tauri::menu::Menu;
use tauri::webview::DownloadEvent;
use tauri::{
    AppHandle, Manager, Url, WebviewUrl, WebviewWindow, WebviewWindowBuilder, Window, WindowEvent,
    Wry,
};
use tauri_plugin_dialog::{DialogExt, MessageDialogButtons, MessageDialogKind};
use tauri_plugin_notification::NotificationExt;

use crate::drawing;
use crate::hosting::Hosting;

pub const MAIN: &str = "main";
const PROJECTOR: &str = "projector";
/// The start page comes from this scheme, since no server runs until an event is open.
pub const SCHEME: &str = "podium";
const START: &str = "podium://localhost/#/start";

pub fn start_page(request: &Request<Vec<u8>>) -> Response<Cow<'static, [u8]>> {
    let response = match page(request.uri().path()) {
        Some((content, kind)) => Response::builder()
            .header(header::CONTENT_TYPE, kind)
            .header(
                header::CONTENT_SECURITY_POLICY,
                format!("{PAGE_POLICY} ipc:"),
            )
            .body(content),
        None => Response::builder()
            .status(StatusCode::NOT_FOUND)
            .body(Cow::default()),
    };
    response.unwrap_or_default()
}

/// A window that shows only Podium's own pages, and saves files in the user's downloads.
fn builder<'a>(
    app: &'a AppHandle,
    label: &str,
    url: Url,
) -> WebviewWindowBuilder<'a, Wry, AppHandle> {
    let handle = app.clone();
    let is_own = move |url: &Url| {
        let origin = handle.state::<Hosting>().origin();
        // WebKit shows a PDF in a frame with a scheme of its own.
        matches!(url.scheme(), SCHEME | "about" | "webkit-pdfjs-viewer")
            || Some(url.origin().ascii_serialization()) == origin
    };
    let url = if url.scheme() == SCHEME {
        WebviewUrl::CustomProtocol(url)
    } else {
        WebviewUrl::External(url)
    };
    WebviewWindowBuilder::new(app, label, url)
        .zoom_hotkeys_enabled(true)
        .on_navigation(is_own)
        .on_download(|webview, event| {
            if let DownloadEvent::Finished { path, success, .. } = event {
                let text = match path.filter(|_| success) {
                    Some(path) => format!("Saved as {}", path.display()),
                    None => "The file could not be saved.".to_owned(),
                };
                webview.dialog().message(text).title("Podium").show(drop);
            }
            true
        })
}

pub fn open_main(app: &AppHandle, menu: Menu<Wry>) -> anyhow::Result<()> {
    let window = builder(app, MAIN, START.parse()?)
        .title("Podium")
        .inner_size(1280.0, 820.0)
        .min_inner_size(720.0, 480.0)
        .menu(menu)
        .build()?;
    Ok(drawing::choose_rendering(&window)?)
}

fn main_window(app: &AppHandle) -> anyhow::Result<WebviewWindow> {
    app.get_webview_window(MAIN)
        .context("The window has been closed.")
}

pub fn show_console(app: &AppHandle, event: &str, url: &str) -> anyhow::Result<()> {
    let window = main_window(app)?;
    window.set_title(&format!("{event} - Podium"))?;
    Ok(window.navigate(url.parse()?)?)
}

pub fn show_start(app: &AppHandle) -> anyhow::Result<()> {
    app.get_webview_window(PROJECTOR)
        .map(|it| it.destroy())
        .transpose()?;
    let window = main_window(app)?;
    window.set_title("Podium")?;
    Ok(window.navigate(START.parse()?)?)
}

/// Opens the projector window. If there is a second screen, the window fills it.
pub fn open_projector(app: &AppHandle, route: &str) -> anyhow::Result<()> {
    let origin = app
        .state::<Hosting>()
        .origin()
        .context("No event is open.")?;
    let mut url: Url = origin.parse()?;
    url.set_fragment(Some(route.trim_start_matches('#')));
    if let Some(window) = app.get_webview_window(PROJECTOR) {
        window.navigate(url)?;
        return Ok(window.set_focus()?);
    }
    let own = main_window(app)?
        .current_monitor()?
        .map(|it| *it.position());
    let other = app
        .available_monitors()?
        .into_iter()
        .find(|it| own.is_some_and(|own| own != *it.position()));
    let window = builder(app, PROJECTOR, url)
        .title("Podium projector")
        .inner_size(1280.0, 720.0)
        .build()?;
    drawing::choose_rendering(&window)?;
    if let Some(monitor) = other {
        window.set_position(*monitor.position())?;
        window.set_fullscreen(true)?;
    }
    Ok(())
}

pub fn raise(app: &AppHandle) {
    if let Ok(window) = main_window(app) {
        let _ = window.unminimize().and_then(|()| window.set_focus());
    }
}

pub fn on_event(window: &Window, event: &WindowEvent) {
    if let WindowEvent::CloseRequested { api, .. } = event
        && window.label() == MAIN
    {
        api.prevent_close();
        let app = window.app_handle().clone();
        tauri::async_runtime::spawn(async move {
            if may_stop(&app).await {
                app.exit(0);
            }
        });
    }
}

/// Whether hosting may stop. If a contest is under way, the user is asked.
pub async fn may_stop(app: &AppHandle) -> bool {
    if !app.state::<Hosting>().is_under_way() {
        return true;
    }
    let (answer, answered) = tokio::sync::oneshot::channel();
    let text = "Teams cannot submit while the event is closed, and the contest's clock keeps running. Nothing that has been submitted is lost.";
    let buttons =
        MessageDialogButtons::OkCancelCustom("Close anyway".into(), "Keep hosting".into());
    let dialog = app
        .dialog()
        .message(text)
        .title("A contest is running")
        .kind(MessageDialogKind::Warning);
    dialog.buttons(buttons).show(|is_sure| {
        let _ = answer.send(is_sure);
    });
    answered.await.unwrap_or(false)
}

pub fn show_error(app: &AppHandle, error: &anyhow::Error) {
    tracing::error!("{error:#}");
    let dialog = app.dialog().message(format!("{error:#}"));
    dialog
        .title("Podium")
        .kind(MessageDialogKind::Error)
        .show(drop);
}

pub fn notify_if_unfocused(app: &AppHandle, notice: &Notice) {
    if main_window(app).is_ok_and(|window| !window.is_focused().unwrap_or(false)) {
        // Notification servers read a body as markup.
        let text = notice.text.replace('&', "&amp;").replace('<', "&lt;");
        let _ = app
            .notification()
            .builder()
            .title(&notice.title)
            .body(text)
            .show();
    }
}
