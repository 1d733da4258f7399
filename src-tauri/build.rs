//! Generates Tauri's context and the permissions of the commands.

use tauri_build::{AppManifest, Attributes};

/// Each command listed here gets a permission, which `tauri.conf.json` grants.
const COMMANDS: &[&str] = &[
    "library",
    "open_event",
    "open_if_event",
    "take_obstacle",
    "close_event",
    "act_on_event",
    "note_unsaved_passwords",
    "open_projector",
    "print_page",
    "save_page_as_pdf",
    "toggle_full_screen",
    "join_report",
    "join",
    "leave",
    "read_join_code",
    "show_in_folder",
    "remembered",
    "remember",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let manifest = AppManifest::new().commands(COMMANDS);
    Ok(tauri_build::try_build(
        Attributes::new().app_manifest(manifest),
    )?)
}
