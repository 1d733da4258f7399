//! Closing the event and quitting. Both ask first if something would be lost.

use std::sync::atomic::Ordering;

use tauri::{AppHandle, Manager, Window, WindowEvent};

use crate::hosting::Hosting;
use crate::joining::Joining;
use crate::{dialogs, downloads, windows};

/// A title and a sentence about something that would be lost.
type Stake = (&'static str, &'static str);

const RUNNING: Stake = (
    "A contest is running",
    "Teams cannot submit while the event is closed, and the contest's clock keeps running. \
     Nothing that has been submitted is lost.",
);
const SCHEDULED: Stake = (
    "A contest is scheduled",
    "Its clock starts at the set time even if the event is closed, and teams could not reach it.",
);
const PASSWORDS: Stake = (
    "Passwords would be lost",
    "New passwords have not been printed or saved. Podium keeps no copy, so those teams would \
     need new ones.",
);
const IMPORT: Stake = (
    "An import is under way",
    "It would be cancelled. The problems that are already imported stay.",
);
const SAVING: Stake = ("A file is being saved", "It would not be written.");
const STANDING_BY: Stake = (
    "This computer is a standby",
    "Its copy of the event would fall behind, and the host would lose its judging slots.",
);
const JUDGING: Stake = (
    "This computer judges for another",
    "Its work would move to the host's other machines.",
);

/// Held while a question is open, so that a repeated key opens no second one.
static ASKING: tokio::sync::Mutex<()> = tokio::sync::Mutex::const_new(());

/// The most serious first.
fn stakes(app: &AppHandle) -> Vec<Stake> {
    let (hosting, joining) = (app.state::<Hosting>(), app.state::<Joining>());
    let (host, is_standby) = (hosting.host(), joining.is_standing_by());
    let host = host.as_deref();
    let all = [
        (RUNNING, host.is_some_and(|it| it.is_under_way())),
        (SCHEDULED, host.is_some_and(|it| it.has_scheduled_start())),
        (
            PASSWORDS,
            hosting.has_unsaved_passwords.load(Ordering::Relaxed),
        ),
        (IMPORT, host.is_some_and(|it| it.is_importing())),
        (SAVING, downloads::is_saving()),
        (STANDING_BY, is_standby),
        (JUDGING, joining.is_running() && !is_standby),
    ];
    Vec::from_iter(all.into_iter().filter_map(|(it, is)| is.then_some(it)))
}

/// The index of the button that the user chose: the first is the safe one, and the last goes ahead.
async fn ask(app: &AppHandle, buttons: &'static [&'static str]) -> usize {
    let stakes = stakes(app);
    let Some((title, _)) = stakes.first() else {
        return buttons.len() - 1;
    };
    let Ok(_asking) = ASKING.try_lock() else {
        return 0;
    };
    let text = Vec::from_iter(stakes.iter().map(|(_, text)| *text)).join("\n\n");
    dialogs::choose(app, title, text, buttons).await
}

/// Closes the event and shows the start page. Returns false if the user keeps it open.
pub async fn close_event(app: &AppHandle) -> anyhow::Result<bool> {
    let hosting = app.state::<Hosting>();
    if hosting.host().is_none() {
        return Ok(true);
    }
    if ask(app, &["_Keep hosting", "_Close anyway"]).await == 0 {
        return Ok(false);
    }
    let _guard = hosting.open_close_lock.lock().await;
    hosting.stop().await;
    windows::show_start(app)?;
    Ok(true)
}

pub async fn quit(app: &AppHandle) {
    let buttons = match app.state::<Hosting>().host() {
        Some(_) => &["_Keep hosting", "Host in the _background", "_Quit anyway"],
        None => &["_Keep running", "Run in the _background", "_Quit anyway"],
    };
    match ask(app, buttons).await {
        0 => {}
        1 => windows::hide(app),
        _ => app.exit(0),
    }
}

pub fn on_window_event(window: &Window, event: &WindowEvent) {
    if let WindowEvent::CloseRequested { api, .. } = event
        && window.label() == dialogs::MAIN
    {
        api.prevent_close();
        let app = window.app_handle().clone();
        tauri::async_runtime::spawn(async move { quit(&app).await });
    }
}
