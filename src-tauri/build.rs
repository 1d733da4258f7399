//! Generates Tauri's context and the permissions of the commands.

use tauri_build::{AppManifest, Attributes};

/// Each command listed here gets a permission, which `tauri.conf.json` grants.
const COMMANDS: [&str; 12] = [
    "recent_events",
    "create_event",
    "open_event",
    "open_demo",
    "close_event",
    "open_projector",
    "standby_report",
    "start_standby",
    "stop_standby",
    "take_over",
    "print_page",
    "save_page_as_pdf",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let manifest = AppManifest::new().commands(&COMMANDS);
    Ok(tauri_build::try_build(
        Attributes::new().app_manifest(manifest),
    )?)
}
