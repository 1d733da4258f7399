//! What every window's web view does: zoom, keys, and recovery from the end of its web process.

use std::cell::Cell;
use std::time::{Duration, Instant};

use gtk::gdk::keys::constants as key;
use gtk::gdk::{EventKey, ModifierType, ScrollDirection, WindowState};
use gtk::glib::{self, Propagation};
use gtk::prelude::{Cast, GtkWindowExt, ObjectExt, WidgetExt};
use webkit2gtk::{ContextMenuAction, ContextMenuExt, ContextMenuItemExt, WebView, WebViewExt};

use crate::find;

const ZOOM_LEVELS: [f64; 11] = [0.5, 0.67, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0, 3.0];
const FIRST_RELOAD_PAUSE: Duration = Duration::from_millis(250);
/// A page that keeps ending its process is reloaded ever more slowly, up to this.
const LONGEST_RELOAD_PAUSE: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
pub enum ViewAction {
    /// One of WebKit's editing commands.
    Edit(&'static str),
    Find,
    ZoomIn,
    ZoomOut,
    ResetZoom,
    Reload,
    FullScreen,
}

pub fn window_of(view: &WebView) -> Option<gtk::Window> {
    view.toplevel()?.downcast().ok()
}

pub fn set_up(view: &WebView) {
    reload_after_crashes(view);
    zoom_by_wheel(view);
    if let Some(window) = window_of(view) {
        let view = view.downgrade();
        window.connect_key_press_event(move |_, event| {
            match view.upgrade().zip(action_of(event)) {
                Some((view, action)) => {
                    act(&view, action);
                    Propagation::Stop
                }
                None => Propagation::Proceed,
            }
        });
    }
    view.connect_context_menu(|_, menu, _, _| {
        use ContextMenuAction::{OpenFrameInNewWindow, OpenImageInNewWindow, OpenLinkInNewWindow};
        // These would do nothing.
        let dead = [
            OpenLinkInNewWindow,
            OpenImageInNewWindow,
            OpenFrameInNewWindow,
        ];
        for item in menu.items() {
            if dead.contains(&item.stock_action()) {
                menu.remove(&item);
            }
        }
        false
    });
}

/// The keys of the main window's menu, for windows that have none and for other keyboards.
fn action_of(event: &EventKey) -> Option<ViewAction> {
    let held = event.state() & (ModifierType::CONTROL_MASK | ModifierType::MOD1_MASK);
    Some(match event.keyval().to_lower() {
        key::F11 => ViewAction::FullScreen,
        key::F5 => ViewAction::Reload,
        _ if held != ModifierType::CONTROL_MASK => return None,
        key::plus | key::equal | key::KP_Add => ViewAction::ZoomIn,
        key::minus | key::KP_Subtract => ViewAction::ZoomOut,
        key::_0 | key::KP_0 => ViewAction::ResetZoom,
        key::f => ViewAction::Find,
        key::r => ViewAction::Reload,
        key::y => ViewAction::Edit("Redo"),
        _ => return None,
    })
}

pub fn act(view: &WebView, action: ViewAction) {
    let (mut levels, level) = (ZOOM_LEVELS.into_iter(), view.zoom_level());
    let zoom = |next: Option<f64>| view.set_zoom_level(next.unwrap_or(level));
    match action {
        ViewAction::Edit(command) => view.execute_editing_command(command),
        ViewAction::Find => drop(find::show(view)),
        ViewAction::ZoomIn => zoom(levels.find(|it| *it > level + 0.01)),
        ViewAction::ZoomOut => zoom(levels.rfind(|it| *it < level - 0.01)),
        ViewAction::ResetZoom => zoom(Some(1.0)),
        ViewAction::Reload => view.reload(),
        ViewAction::FullScreen => match window_of(view) {
            Some(window) if is_full_screen(&window) => window.unfullscreen(),
            Some(window) => window.fullscreen(),
            None => {}
        },
    }
}

pub fn restore_zoom(view: &WebView, level: f64) {
    view.set_zoom_level(level.clamp(ZOOM_LEVELS[0], ZOOM_LEVELS[ZOOM_LEVELS.len() - 1]));
}

pub fn is_full_screen(window: &gtk::Window) -> bool {
    let state = window.window().map(|it| it.state());
    state.is_some_and(|it| it.contains(WindowState::FULLSCREEN))
}

fn zoom_by_wheel(view: &WebView) {
    // A touchpad scrolls by fractions of a wheel's notch.
    let turned = Cell::new(0.0_f64);
    view.connect_scroll_event(move |view, event| {
        if !event.state().contains(ModifierType::CONTROL_MASK) {
            return Propagation::Proceed;
        }
        turned.set(match event.direction() {
            ScrollDirection::Up => -1.0,
            ScrollDirection::Down => 1.0,
            _ => turned.get() + event.delta().1,
        });
        if turned.get().abs() >= 1.0 {
            match turned.take() < 0.0 {
                true => act(view, ViewAction::ZoomIn),
                false => act(view, ViewAction::ZoomOut),
            }
        }
        Propagation::Stop
    });
}

fn reload_after_crashes(view: &WebView) {
    let last = Cell::new(None::<(Instant, Duration)>);
    view.connect_web_process_terminated(move |view, reason| {
        let recent = last
            .get()
            .filter(|(at, _)| at.elapsed() < 2 * LONGEST_RELOAD_PAUSE);
        let pause = recent.map_or(FIRST_RELOAD_PAUSE, |(_, it)| {
            LONGEST_RELOAD_PAUSE.min(2 * it)
        });
        last.set(Some((Instant::now(), pause)));
        tracing::warn!(
            ?reason,
            "a window's web process has ended, and its page is reloaded"
        );
        let view = view.downgrade();
        glib::timeout_add_local_once(pause, move || {
            if let Some(view) = view.upgrade() {
                view.reload();
            }
        });
    });
}
