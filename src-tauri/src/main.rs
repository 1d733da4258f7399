//! The desktop app: a thin shell around the server.
//!
//! With no event open, the window shows the start page. With one, it shows the same console that a
//! browser would get, signed in by a one-time ticket. `commands` are what a browser cannot do.
//!
//! - `hosting` and `joining` hold what the app runs. `events` and `closing` start and end it, and
//!   `obstacles` are the questions on the way.
//! - `library` lists event folders, `documents` acts on them, and `preferences` keeps the rest.
//! - `windows` makes the windows. `view`, `find`, `drawing`, `downloads`, `dialogs` and `menu` give
//!   them a desktop's habits.

mod closing;
mod commands;
mod dialogs;
mod documents;
mod downloads;
mod drawing;
mod events;
mod file_manager;
mod find;
mod hosting;
mod joining;
mod launch;
mod library;
mod menu;
mod obstacles;
mod preferences;
mod print;
mod view;
mod windows;

use clap::Parser;
use tauri::{AppHandle, Manager, RunEvent};

use crate::hosting::Hosting;
use crate::joining::Joining;
use crate::launch::Arguments;

fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    let has_display = ["DISPLAY", "WAYLAND_DISPLAY"]
        .iter()
        .any(|it| std::env::var_os(it).is_some());
    anyhow::ensure!(
        has_display,
        "there is no display; without one, use `podium serve` or `podium demo`"
    );
    podium_server::start_logging();
    drawing::prepare(arguments.plain_drawing || preferences::current().is_drawing_plain);
    let app = tauri::Builder::default()
        .plugin(tauri_plugin_single_instance::init(launch::again))
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_notification::init())
        .manage(Hosting::default())
        .manage(Joining::default())
        .manage(obstacles::Waiting::default())
        .register_uri_scheme_protocol(windows::SCHEME, |_, request| windows::start_page(&request))
        .invoke_handler(tauri::generate_handler![
            commands::library,
            commands::open_event,
            commands::open_if_event,
            commands::take_obstacle,
            commands::close_event,
            commands::act_on_event,
            commands::note_unsaved_passwords,
            commands::open_projector,
            print::print_page,
            print::save_page_as_pdf,
            commands::toggle_full_screen,
            commands::join_report,
            commands::join,
            commands::leave,
            commands::read_join_code,
            commands::show_in_folder,
            commands::remembered,
            commands::remember,
        ])
        .on_window_event(closing::on_window_event)
        .on_menu_event(menu::on_event)
        .setup(|app| {
            windows::open_main(app.handle(), menu::build(app.handle())?)?;
            tauri::async_runtime::spawn(run(app.handle().clone(), arguments));
            Ok(())
        })
        .build(tauri::generate_context!())?;
    app.run(|app, event| {
        if let RunEvent::Exit = event {
            preferences::save();
            tauri::async_runtime::block_on(app.state::<Hosting>().stop());
            tauri::async_runtime::block_on(app.state::<Joining>().stop());
        }
    });
    Ok(())
}

/// Does what the command line asks for, then waits for a signal to stop.
async fn run(app: AppHandle, arguments: Arguments) {
    let stop = podium_server::stop_signal();
    launch::follow(&app, arguments).await;
    if let Ok(stop) = stop {
        stop.await;
        app.exit(0);
    }
}
