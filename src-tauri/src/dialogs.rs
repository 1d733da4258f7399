//! The shell's own dialogs. They are GTK's, so they work when a page does not.

use gtk::prelude::{DialogExt, GtkWindowExt, WidgetExt};
use gtk::{AboutDialog, ApplicationWindow, MessageDialog, MessageType, ResponseType};
use tauri::{AppHandle, Manager};

/// The label of the main window, to which the dialogs belong.
pub const MAIN: &str = "main";

/// Runs `work` on GTK's thread.
fn with_main_window(app: &AppHandle, work: impl FnOnce(&ApplicationWindow) + Send + 'static) {
    let window = app.get_webview_window(MAIN);
    let _ = app.run_on_main_thread(move || {
        if let Some(window) = window.and_then(|it| it.gtk_window().ok()) {
            work(&window);
        }
    });
}

fn message(
    parent: &ApplicationWindow,
    kind: MessageType,
    title: &str,
    text: &str,
) -> MessageDialog {
    let builder = MessageDialog::builder().transient_for(parent).modal(true);
    let builder = builder.message_type(kind).title(title);
    builder.text(title).secondary_text(text).build()
}

/// Returns the index of the chosen button. Enter, Space and Escape all choose the first.
pub async fn choose(
    app: &AppHandle,
    title: &'static str,
    text: String,
    buttons: &'static [&'static str],
) -> usize {
    let (answer, mut answered) = tokio::sync::mpsc::unbounded_channel();
    with_main_window(app, move |parent| {
        let dialog = message(parent, MessageType::Warning, title, &text);
        for (index, label) in (0..).zip(buttons) {
            let button = dialog.add_button(label, ResponseType::Other(index));
            if index == 0 {
                button.grab_focus();
            }
        }
        dialog.set_default_response(ResponseType::Other(0));
        dialog.connect_response(move |dialog, response| {
            let _ = answer.send(response);
            dialog.close();
        });
        dialog.present();
    });
    match answered.recv().await {
        Some(ResponseType::Other(index)) => index.into(),
        _ => 0,
    }
}

pub fn show_error(app: &AppHandle, error: &anyhow::Error) {
    let text = format!("{error:#}");
    tracing::error!("{text}");
    with_main_window(app, move |parent| {
        let dialog = message(parent, MessageType::Error, "That did not work", &text);
        dialog.add_button("_Close", ResponseType::Close);
        dialog.connect_response(|dialog, _| dialog.close());
        dialog.present();
    });
}

pub fn show_about(app: &AppHandle) {
    with_main_window(app, |parent| {
        let dialog = AboutDialog::builder()
            .transient_for(parent)
            .modal(true)
            .program_name("Podium")
            .version(env!("CARGO_PKG_VERSION"))
            .comments(env!("CARGO_PKG_DESCRIPTION"))
            .copyright("Under the MIT licence or the Apache License 2.0")
            .build();
        gtk::prelude::AboutDialogExt::set_logo(&dialog, parent.icon().as_ref());
        dialog.connect_response(|dialog, _| dialog.close());
        dialog.present();
    });
}
