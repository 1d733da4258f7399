//! Shows a file or a folder in the desktop's file manager.

use std::path::Path;

use anyhow::{anyhow, ensure};
use gtk::gio::prelude::FileExt;
use gtk::gio::{self, AppInfo, AppLaunchContext, BusType, Cancellable, DBusCallFlags};
use gtk::glib::{self, prelude::ToVariant};

const INTERFACE: &str = "org.freedesktop.FileManager1";
const TIMEOUT_MS: i32 = 10_000;

/// Blocks until a file manager has been told.
pub fn show(path: &Path) -> anyhow::Result<()> {
    ensure!(path.exists(), "{} is no longer there.", path.display());
    if select(path).is_ok() {
        return Ok(());
    }
    // Only a folder is opened, because opening a file could run it.
    let folder = path.ancestors().find(|it| it.is_dir()).unwrap_or(path);
    let uri = gio::File::for_path(folder).uri();
    AppInfo::launch_default_for_uri(&uri, AppLaunchContext::NONE)
        .map_err(|cause| anyhow!("No file manager can show {}: {cause}.", folder.display()))
}

fn select(path: &Path) -> Result<(), glib::Error> {
    let uris = vec![gio::File::for_path(path).uri().to_string()];
    let call = gio::bus_get_sync(BusType::Session, Cancellable::NONE)?.call_sync(
        Some(INTERFACE),
        "/org/freedesktop/FileManager1",
        INTERFACE,
        "ShowItems",
        Some(&(uris, "").to_variant()),
        None,
        DBusCallFlags::NONE,
        TIMEOUT_MS,
        Cancellable::NONE,
    );
    call.map(drop)
}
