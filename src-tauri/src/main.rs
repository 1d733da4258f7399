//! The desktop app: a thin shell around the server.
//!
//! With no event open, the window shows the start page. With one, it shows the same console that a
//! browser would get, signed in by a one-time ticket. `commands` are what a browser cannot do.

mod commands;
mod drawing;
mod events;
mod hosting;
mod library;
mod menu;
mod print;
mod standby;
mod windows;

use std::net::SocketAddr;
use std::path::PathBuf;

use clap::Parser;
use podium_server::{HostOptions, parse_listen};
use tauri::{AppHandle, Manager, RunEvent};

use crate::events::EventToOpen;
use crate::hosting::Hosting;
use crate::standby::StandingBy;

/// Host a programming contest from a laptop, with no internet
#[derive(Parser)]
#[command(name = "podium-desktop", version)]
struct Arguments {
    /// An event to open
    #[arg(value_name = "DIR", conflicts_with_all = ["demo", "simulate"])]
    folder: Option<PathBuf>,
    /// Open the sample contest
    #[arg(long)]
    demo: bool,
    /// Open the sample contest, and let simulated teams play it
    #[arg(long)]
    simulate: bool,
    /// Where contestants connect. By default 0.0.0.0:8080
    #[arg(long, value_name = "ADDR", value_parser = parse_listen)]
    listen: Option<SocketAddr>,
    /// How many programs this machine judges at once
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=256))]
    slots: Option<u16>,
}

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
    let simulate = arguments.simulate;
    let demo = (arguments.demo || simulate).then_some(EventToOpen::Demo { simulate });
    let first = arguments.folder.map(EventToOpen::Folder).or(demo);
    let options = HostOptions {
        listen: arguments.listen,
        slots: arguments.slots.map(usize::from),
    };
    let app = tauri::Builder::default()
        .plugin(tauri_plugin_single_instance::init(|app, _, _| {
            windows::raise(app)
        }))
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_notification::init())
        .manage(Hosting::new(options))
        .manage(StandingBy::default())
        .register_uri_scheme_protocol(windows::SCHEME, |_, request| windows::start_page(&request))
        .invoke_handler(tauri::generate_handler![
            commands::recent_events,
            commands::create_event,
            commands::open_event,
            commands::open_demo,
            commands::close_event,
            commands::open_projector,
            commands::standby_report,
            commands::start_standby,
            commands::stop_standby,
            commands::take_over,
            print::print_page,
            print::save_page_as_pdf,
        ])
        .on_window_event(windows::on_event)
        .on_menu_event(menu::on_event)
        .setup(|app| {
            windows::open_main(app.handle(), menu::build(app.handle())?)?;
            tauri::async_runtime::spawn(run(app.handle().clone(), first));
            Ok(())
        })
        .build(tauri::generate_context!())?;
    app.run(|app, event| {
        if let RunEvent::Exit = event {
            tauri::async_runtime::block_on(app.state::<Hosting>().stop());
            tauri::async_runtime::block_on(app.state::<StandingBy>().stop());
        }
    });
    Ok(())
}

/// Opens the event that the command line names, if any, then waits for a signal to stop.
async fn run(app: AppHandle, first: Option<EventToOpen>) {
    let stop = podium_server::stop_signal();
    if let Some(event) = first
        && let Err(error) = events::open(&app, event).await
    {
        windows::show_error(&app, &error);
    }
    if let Ok(stop) = stop {
        stop.await;
        app.exit(0);
    }
}
