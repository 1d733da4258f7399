//! The main window, and the windows of the projector and the manual.

use std::borrow::Cow;
use std::env;
use std::path::Path;

use anyhow::Context;
use gtk::gdk::prelude::MonitorExt;
use gtk::prelude::{GtkWindowExt, WidgetExt};
use podium_server::{PAGE_POLICY, page};
use tauri::http::{Request, Response, StatusCode, header};
use tauri::menu::Menu;
use tauri::webview::DownloadEvent;
use tauri::{AppHandle, Manager, Url, WebviewUrl, WebviewWindow, WebviewWindowBuilder, Wry};
use tauri_plugin_notification::NotificationExt;
use webkit2gtk::{WebView, WebViewExt};

use crate::dialogs::{self, MAIN};
use crate::hosting::Hosting;
use crate::{downloads, preferences, view};

const PROJECTOR: &str = "projector";
const MANUAL: &str = "manual";
/// The start page comes from this scheme, since no server runs until an event is open.
pub const SCHEME: &str = "podium";
const START_URL: &str = "podium://localhost/#/start";
const MANUAL_URL: &str = "podium://localhost/#/manual";
const FIRST_SIZE: (i32, i32) = (1280, 820);
const SMALLEST_SIZE: (i32, i32) = (720, 480);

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

/// A window that shows only Podium's own pages.
fn builder<'a>(
    app: &'a AppHandle,
    label: &'static str,
    url: Url,
) -> WebviewWindowBuilder<'a, Wry, AppHandle> {
    let handle = app.clone();
    let is_own = move |url: &Url| {
        let origin = handle.state::<Hosting>().origin();
        match url.scheme() {
            // Going back must not lead from the console to the start page.
            SCHEME => label == MANUAL || origin.is_none(),
            // WebKit shows a PDF in a frame with a scheme of its own. A blob is a page's own file.
            "about" | "webkit-pdfjs-viewer" | "blob" => true,
            _ => Some(url.origin().ascii_serialization()) == origin,
        }
    };
    let url = if url.scheme() == SCHEME {
        WebviewUrl::CustomProtocol(url)
    } else {
        WebviewUrl::External(url)
    };
    WebviewWindowBuilder::new(app, label, url)
        .prevent_overflow()
        .on_navigation(is_own)
        .on_download(|webview, event| match event {
            DownloadEvent::Requested { destination, .. } => downloads::stage(destination)
                .inspect_err(|error| dialogs::show_error(webview.app_handle(), error))
                .is_ok(),
            _ => true,
        })
}

pub fn open_main(app: &AppHandle, menu: Menu<Wry>) -> anyhow::Result<()> {
    let (size, is_maximized) = {
        let kept = preferences::current();
        (
            kept.size.unwrap_or(FIRST_SIZE).max(SMALLEST_SIZE),
            kept.is_maximized,
        )
    };
    let window = builder(app, MAIN, START_URL.parse()?)
        .title("Podium")
        .inner_size(size.0.into(), size.1.into())
        .min_inner_size(SMALLEST_SIZE.0.into(), SMALLEST_SIZE.1.into())
        .maximized(is_maximized)
        .menu(menu)
        .build()?;
    let app = app.clone();
    Ok(window.with_webview(move |it| {
        view::set_up(&it.inner());
        downloads::follow(app, &it.inner());
        keep_size_and_zoom(&it.inner());
    })?)
}

fn keep_size_and_zoom(view: &WebView) {
    let zoom = preferences::current().zoom;
    view::restore_zoom(view, zoom.unwrap_or(1.0));
    view.connect_zoom_level_notify(|view| {
        preferences::change(|it| it.zoom = Some(view.zoom_level()))
    });
    let Some(window) = view::window_of(view) else {
        return;
    };
    window.connect_size_allocate(|window, _| {
        if !view::is_full_screen(window) {
            let (is_maximized, size) = (window.is_maximized(), window.size());
            let mut kept = preferences::current();
            kept.is_maximized = is_maximized;
            kept.size = if is_maximized { kept.size } else { Some(size) };
        }
    });
}

pub fn main_window(app: &AppHandle) -> anyhow::Result<WebviewWindow> {
    app.get_webview_window(MAIN)
        .context("The window has been closed.")
}

pub fn show_name(app: &AppHandle, event: &str) {
    let _ = main_window(app).map(|it| it.set_title(&format!("{event} - Podium")));
}

pub fn show_console(app: &AppHandle, event: &str, url: &str) -> anyhow::Result<()> {
    show_name(app, event);
    Ok(main_window(app)?.navigate(url.parse()?)?)
}

pub fn show_start(app: &AppHandle) -> anyhow::Result<()> {
    app.get_webview_window(PROJECTOR)
        .map(|it| it.destroy())
        .transpose()?;
    let window = main_window(app)?;
    window.set_title("Podium")?;
    Ok(window.navigate(START_URL.parse()?)?)
}

/// Opens the projector window. If there is a second screen, the window fills it.
pub fn open_projector(app: &AppHandle, route: &str) -> anyhow::Result<()> {
    let origin = app.state::<Hosting>().origin();
    let mut url: Url = origin.context("No event is open.")?.parse()?;
    url.set_fragment(Some(route.trim_start_matches('#')));
    if let Some(window) = app.get_webview_window(PROJECTOR) {
        window.navigate(url)?;
        return Ok(window.set_focus()?);
    }
    let window = builder(app, PROJECTOR, url)
        .title("Podium projector")
        .inner_size(1280.0, 720.0)
        .build()?;
    let main = main_window(app)?;
    Ok(window.with_webview(move |it| {
        view::set_up(&it.inner());
        if let (Some(window), Ok(main)) = (view::window_of(&it.inner()), main.gtk_window()) {
            fill_other_screen(&window, &main);
        }
    })?)
}

/// Asks for the screen by its number, because a Wayland window cannot choose its position.
fn fill_other_screen(window: &gtk::Window, main: &gtk::ApplicationWindow) -> Option<()> {
    let display = main.display();
    let own = display.monitor_at_window(&main.window()?)?.geometry();
    // A screen that mirrors the main window's has the same corner.
    let is_other = |it: &gtk::Rectangle| (it.x(), it.y()) != (own.x(), own.y());
    let mut screens =
        (0..display.n_monitors()).filter_map(|it| Some((it, display.monitor(it)?.geometry())));
    let (other, area) = screens.find(|(_, area)| is_other(area))?;
    window.move_(area.x(), area.y());
    window.fullscreen_on_monitor(&display.default_screen(), other);
    Some(())
}

pub fn open_manual(app: &AppHandle) -> anyhow::Result<()> {
    if let Some(window) = app.get_webview_window(MANUAL) {
        return Ok(window.set_focus()?);
    }
    let window = builder(app, MANUAL, MANUAL_URL.parse()?)
        .title("Podium manual")
        .inner_size(1040.0, 760.0)
        .build()?;
    Ok(window.with_webview(|it| view::set_up(&it.inner()))?)
}

/// Takes the main window away until the app is launched again.
pub fn hide(app: &AppHandle) {
    let Ok(window) = main_window(app) else {
        return;
    };
    // A second launch finds this one through the session's bus.
    let usual_bus = env::var_os("XDG_RUNTIME_DIR").map(|it| Path::new(&it).join("bus"));
    if env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some() || usual_bus.is_some_and(|it| it.exists())
    {
        let _ = window.hide();
        notify(
            app,
            "Podium is still running",
            "Open Podium again to get its window back.",
        );
    } else {
        let _ = window.minimize();
    }
}

pub fn raise(app: &AppHandle) {
    if let Ok(window) = main_window(app) {
        let _ = window
            .show()
            .and(window.unminimize())
            .and(window.set_focus());
    }
}

pub fn notify_if_unfocused(app: &AppHandle, title: &str, text: &str) {
    if main_window(app).is_ok_and(|window| !window.is_focused().unwrap_or(false)) {
        notify(app, title, text);
    }
}

fn notify(app: &AppHandle, title: &str, text: &str) {
    // Notification servers read a body as markup.
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    let _ = app.notification().builder().title(title).body(text).show();
}
