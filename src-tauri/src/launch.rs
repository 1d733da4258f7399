//! The command line, of this launch or of a later one that has found the app running.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use anyhow::anyhow;
use clap::Parser;
use podium_server::parse_listen;
use tauri::{AppHandle, Manager};

use crate::hosting::Hosting;
use crate::obstacles::EventToOpen;
use crate::{dialogs, drawing, events, windows};

/// Host a programming contest from a laptop, with no internet
#[derive(Parser)]
#[command(name = "podium-desktop", version)]
pub struct Arguments {
    /// An event or a backup to open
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
    /// Draw without the graphics processor, if the window is blank or garbled
    #[arg(long)]
    pub plain_drawing: bool,
}

pub async fn follow(app: &AppHandle, arguments: Arguments) {
    {
        let hosting = app.state::<Hosting>();
        let mut options = hosting.options.lock();
        options.listen = arguments.listen.or(options.listen);
        options.slots = arguments.slots.map(usize::from).or(options.slots);
    }
    let simulate = arguments.simulate;
    let demo = (arguments.demo || simulate).then_some(EventToOpen::Demo { simulate });
    let folder = arguments.folder.map(|folder| EventToOpen::Folder {
        folder: std::path::absolute(&folder).unwrap_or(folder),
    });
    if let Some(event) = folder.or(demo)
        && let Err(error) = events::switch_to(app, event).await
    {
        dialogs::show_error(app, &error);
    }
}

/// A second launch has checked its arguments already. `directory` is the one that it ran in.
pub fn again(app: &AppHandle, words: Vec<String>, directory: String) {
    let app = app.clone();
    tauri::async_runtime::spawn(async move {
        windows::raise(&app);
        match Arguments::try_parse_from(words) {
            Ok(arguments) if arguments.plain_drawing && !drawing::is_plain() => {
                let error = anyhow!("Podium is running already. Quit it to change how it draws.");
                dialogs::show_error(&app, &error);
            }
            Ok(mut arguments) => {
                arguments.folder = arguments.folder.map(|it| Path::new(&directory).join(it));
                follow(&app, arguments).await;
            }
            Err(error) => dialogs::show_error(&app, &error.into()),
        }
    });
}
