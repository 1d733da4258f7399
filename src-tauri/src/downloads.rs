//! Save as. WebKit wants a download's path at once, so the file goes to a folder of the cache while
//! the user chooses, and is moved when both are done.

use std::fs::{self, DirBuilder, File, Permissions};
use std::io;
use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, anyhow};
use gtk::prelude::{FileChooserExt, NativeDialogExt, NativeDialogExtManual};
use gtk::{FileChooserAction, FileChooserNative, ResponseType, glib};
use tauri::{AppHandle, Emitter};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use webkit2gtk::{DownloadExt, URIRequestExt, WebContextExt, WebView, WebViewExt};

use crate::{dialogs, library, preferences, view};

static UNDER_WAY: AtomicUsize = AtomicUsize::new(0);

enum Step {
    Began(PathBuf),
    Failed(String),
    Finished,
}

pub fn is_saving() -> bool {
    UNDER_WAY.load(Ordering::Relaxed) > 0
}

/// Replaces the path that Tauri proposes, in the user's downloads, with one in a new folder.
pub fn stage(proposed: &mut PathBuf) -> anyhow::Result<()> {
    let staging = library::cache("downloads")?;
    DirBuilder::new()
        .recursive(true)
        .mode(0o700)
        .create(&staging)?;
    let name = unnumbered(proposed);
    *proposed = tempfile::tempdir_in(staging)?.keep().join(name);
    Ok(())
}

/// Tauri proposes `results (1).csv` if the user's downloads have a `results.csv`.
fn unnumbered(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let (stem, extension) = name.split_at(name.find('.').unwrap_or(name.len()));
    let numbered = stem.strip_suffix(')').and_then(|it| it.rsplit_once(" ("));
    let plain = numbered.map(|(stem, _)| format!("{stem}{extension}"));
    let plain = plain.filter(|it| path.with_file_name(it).exists());
    plain.unwrap_or_else(|| name.to_string())
}

/// Follows the downloads of every window, since all share this view's context.
pub fn follow(app: AppHandle, view: &WebView) {
    let _ = library::cache("downloads").map(fs::remove_dir_all);
    let Some(context) = view.context() else {
        return;
    };
    context.connect_download_started(move |_, download| {
        let (sender, steps) = unbounded_channel();
        let tell = move |step| drop(sender.send(step));
        let (began, failed) = (tell.clone(), tell.clone());
        download.connect_destination_notify(move |it| {
            began(Step::Began(it.destination().unwrap_or_default().into()));
        });
        download.connect_failed(move |_, error| failed(Step::Failed(error.to_string())));
        download.connect_finished(move |_| tell(Step::Finished));
        let url = download.request().and_then(|it| it.uri());
        let (app, window) = (
            app.clone(),
            download.web_view().and_then(|it| view::window_of(&it)),
        );
        glib::spawn_future_local(async move {
            UNDER_WAY.fetch_add(1, Ordering::Relaxed);
            match save(window, steps).await {
                Ok(Some(path)) => {
                    remember_folder_of(&path);
                    announce(&app, &path, url.as_deref());
                }
                Ok(None) => {}
                Err(error) => dialogs::show_error(&app, &error.context("The file was not saved")),
            }
            UNDER_WAY.fetch_sub(1, Ordering::Relaxed);
        });
    });
}

/// Returns where the file is, unless the user has cancelled.
async fn save(
    window: Option<gtk::Window>,
    mut steps: UnboundedReceiver<Step>,
) -> anyhow::Result<Option<PathBuf>> {
    let mut next = async || match steps.recv().await {
        Some(Step::Began(path)) => Ok(Some(path)),
        Some(Step::Failed(cause)) => Err(anyhow!(cause)),
        _ => Ok(None),
    };
    let staged = next().await?.context("it has no name")?;
    let chooser = chooser_for(window.as_ref(), &staged);
    let choosing = async {
        let is_chosen = chooser.run_future().await == ResponseType::Accept;
        Ok(chooser.filename().filter(|_| is_chosen))
    };
    // An unwanted download runs to its end: WebKit crashes if one is cancelled after it has ended.
    let outcome = tokio::try_join!(choosing, next());
    chooser.hide();
    let moving = tauri::async_runtime::spawn_blocking(move || {
        let moved = match outcome {
            Ok((Some(target), _)) => match copy_whole(&staged, &target) {
                Ok(()) => Ok(Some(target)),
                Err(cause) => Err(anyhow!("cannot write {}: {cause}", target.display())),
            },
            other => other.map(|_| None),
        };
        let _ = fs::remove_file(&staged);
        let _ = staged.parent().map(fs::remove_dir);
        moved
    });
    moving.await?
}

/// Tells the page of a saved file, and of the `url` that it came from.
pub fn announce(app: &AppHandle, path: &Path, url: Option<&str>) {
    let _ = app.emit_to(dialogs::MAIN, "saved", (path, url));
}

/// Where the last file was saved, or else the user's downloads.
pub fn usual_folder() -> PathBuf {
    let last = preferences::current().saving_folder.clone();
    let downloads = || glib::user_special_dir(glib::UserDirectory::Downloads);
    let folder = last.filter(|it| it.is_dir()).or_else(downloads);
    folder.unwrap_or_else(glib::home_dir)
}

pub fn remember_folder_of(file: &Path) {
    preferences::change(|it| it.saving_folder = file.parent().map(PathBuf::from));
}

fn chooser_for(window: Option<&gtk::Window>, staged: &Path) -> FileChooserNative {
    let action = FileChooserAction::Save;
    let chooser = FileChooserNative::new(Some("Save as"), window, action, None, None);
    chooser.set_modal(true);
    chooser.set_do_overwrite_confirmation(true);
    chooser.set_current_folder(usual_folder());
    chooser.set_current_name(&staged.file_name().unwrap_or_default().to_string_lossy());
    chooser
}

/// If this fails, a file that was at `target` stays as it was.
fn copy_whole(source: &Path, target: &Path) -> io::Result<()> {
    let mut part = tempfile::Builder::new()
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(target.parent().unwrap_or(target))
        .map_err(|it| io::Error::from(it.kind()))?;
    io::copy(&mut File::open(source)?, part.as_file_mut())?;
    part.as_file().sync_all()?;
    part.persist(target).map(drop).map_err(|it| it.error)
}
