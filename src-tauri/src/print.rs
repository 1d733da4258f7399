//! Prints a window's page, or saves it as a PDF. Unlike `window.print()`, this tells a finished job
//! from one that was cancelled or that failed.

use std::cell::RefCell;
use std::path::PathBuf;

use anyhow::{Context, anyhow};
use gtk::prelude::{Cast, DialogExt as _, ObjectExt, WidgetExt};
use gtk::{PageSetup, PrintSettings, Unit, glib};
use tauri::{Url, WebviewWindow};
use tauri_plugin_dialog::DialogExt;
use tokio::sync::{mpsc, oneshot};
use webkit2gtk::{PrintOperation, PrintOperationExt, PrintOperationResponse, WebView, WebViewExt};

use crate::downloads;

/// As in the pages' `@page` rule, which WebKit ignores.
const MARGIN_MM: f64 = 12.0;
/// Tells the page that it is on paper or in a file, whether a button or the menu asked for that.
const PRINTED: &str = "dispatchEvent(new Event('printed'))";

thread_local! {
    /// The printer and the paper that were last chosen in the dialog.
    static LAST_CHOICE: RefCell<Option<(Option<glib::GString>, PageSetup)>> = const { RefCell::new(None) };
}

/// Whether the job was carried out, and not cancelled. An error is GTK's own message.
type Outcome = Result<bool, String>;

/// Shows the system's print dialog. Returns `false` if the user cancels.
#[tauri::command]
pub async fn print_page(window: WebviewWindow) -> Result<bool, String> {
    print(&window).await.map_err(|it| format!("{it:#}"))
}

/// Asks for a file, and returns its path, or nothing if the user cancels.
#[tauri::command]
pub async fn save_page_as_pdf(window: WebviewWindow) -> Result<Option<PathBuf>, String> {
    save_as_pdf(&window).await.map_err(|it| format!("{it:#}"))
}

pub async fn print(window: &WebviewWindow) -> anyhow::Result<bool> {
    let job = run(window, |view, operation| {
        glib::idle_add_local_once(add_margins_on_response);
        let parent = view.toplevel().and_then(|it| it.downcast().ok());
        if operation.run_dialog(parent.as_ref() as Option<&gtk::Window>)
            != PrintOperationResponse::Print
        {
            return false;
        }
        let printer = operation.print_settings().and_then(|it| it.printer());
        LAST_CHOICE.set(operation.page_setup().map(|setup| (printer, setup)));
        true
    });
    job.await.context("The page was not printed")
}

pub async fn save_as_pdf(window: &WebviewWindow) -> anyhow::Result<Option<PathBuf>> {
    let Some(path) = ask_for_file(window).await? else {
        return Ok(None);
    };
    let uri =
        Url::from_file_path(&path).map_err(|()| anyhow!("Choose a file on this computer."))?;
    let job = run(window, move |_, operation| {
        let settings = PrintSettings::new();
        // GTK names its file printer in the user's language.
        settings.set_printer(&glib::dgettext(Some("gtk30"), "Print to File"));
        settings.set(gtk::PRINT_SETTINGS_OUTPUT_FILE_FORMAT, Some("pdf"));
        settings.set(gtk::PRINT_SETTINGS_OUTPUT_URI, Some(uri.as_str()));
        operation.set_print_settings(&settings);
        let setup = operation.page_setup().unwrap_or_default();
        add_margins(&setup);
        operation.set_page_setup(&setup);
        operation.print();
        true
    });
    job.await
        .with_context(|| format!("{} was not saved", path.display()))?;
    downloads::remember_folder_of(&path);
    Ok(Some(path))
}

async fn ask_for_file(window: &WebviewWindow) -> anyhow::Result<Option<PathBuf>> {
    let (tell, title) = oneshot::channel();
    window.with_webview(|view| _ = tell.send(view.inner().title().map(String::from)))?;
    let dialog = window
        .dialog()
        .file()
        .set_parent(window)
        .set_title("Save as PDF")
        .set_file_name(file_name(&title.await?.unwrap_or_default()))
        .set_directory(downloads::usual_folder())
        .add_filter("PDF", &["pdf"]);
    let (tell, chosen) = oneshot::channel();
    dialog.save_file(|path| _ = tell.send(path));
    Ok(chosen.await?.map(|it| it.into_path()).transpose()?)
}

/// A page's title is `(2) Heading · Podium`, where the number counts unread news.
fn file_name(title: &str) -> String {
    let heading = title.strip_suffix(" · Podium").unwrap_or(title);
    let counted = heading.strip_prefix('(').and_then(|it| it.split_once(") "));
    let heading = counted
        .filter(|(count, _)| count.parse::<u32>().is_ok())
        .map_or(heading, |(_, rest)| rest);
    // Sticks are formatted for Windows, which forbids these characters.
    let plain = heading.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), "-");
    match plain.trim_matches([' ', '.']) {
        "" => "Podium.pdf".to_owned(),
        stem => format!("{stem:.60}.pdf"),
    }
}

/// Has `start` begin a job on GTK's thread, and waits for its end. `start` returns `false` to cancel.
async fn run(
    window: &WebviewWindow,
    start: impl FnOnce(&WebView, &PrintOperation) -> bool + Send + 'static,
) -> anyhow::Result<bool> {
    let (tell, mut outcomes) = mpsc::unbounded_channel::<Outcome>();
    window.with_webview(|view| {
        let view = view.inner();
        // The dialog runs a loop of its own, which must not be inside a handler of Tauri's.
        glib::idle_add_local_once(move || {
            let operation = operation_for(&view);
            let (failed, finished) = (tell.clone(), tell.clone());
            // A job that fails also finishes, afterwards.
            operation.connect_failed(move |_, error| _ = failed.send(Err(error.to_string())));
            operation.connect_finished(move |_| _ = finished.send(Ok(true)));
            if !start(&view, &operation) {
                _ = tell.send(Ok(false));
            }
        });
    })?;
    let outcome = outcomes.recv().await.context("the window was closed")?;
    let is_done = outcome.map_err(anyhow::Error::msg)?;
    if is_done {
        window.eval(PRINTED)?;
    }
    Ok(is_done)
}

/// Before the first job, the dialog takes the printer's own paper, and a PDF that of the user's region.
fn operation_for(view: &WebView) -> PrintOperation {
    let operation = PrintOperation::new(view);
    // Copies and page ranges are not kept: they would spoil the next, different, job.
    if let Some((printer, setup)) = LAST_CHOICE.with_borrow(Clone::clone) {
        let settings = PrintSettings::new();
        settings.set(gtk::PRINT_SETTINGS_PRINTER, printer.as_deref());
        operation.set_print_settings(&settings);
        operation.set_page_setup(&setup);
    }
    operation
}

/// GTK's margins are the least that the printer allows, which leaves no room to hold or to staple.
fn add_margins(setup: &PageSetup) {
    setup.set_top_margin(setup.top_margin(Unit::Mm).max(MARGIN_MM), Unit::Mm);
    setup.set_bottom_margin(setup.bottom_margin(Unit::Mm).max(MARGIN_MM), Unit::Mm);
    setup.set_left_margin(setup.left_margin(Unit::Mm).max(MARGIN_MM), Unit::Mm);
    setup.set_right_margin(setup.right_margin(Unit::Mm).max(MARGIN_MM), Unit::Mm);
}

/// WebKit starts the job as soon as its dialog closes, so the margins are set in the open dialog.
/// Margins that were set beforehand would fix the paper too, whatever the printer holds.
fn add_margins_on_response() {
    let windows = gtk::Window::list_toplevels().into_iter();
    let dialogs = windows.filter(|it| it.type_().name() == "GtkPrintUnixDialog");
    for dialog in dialogs.filter_map(|it| it.downcast::<gtk::Dialog>().ok()) {
        dialog.connect_response(|dialog, _| {
            let setup: Option<PageSetup> = dialog.property("page-setup");
            setup.iter().for_each(add_margins);
        });
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_pdf_is_named_after_its_page() {
        for (title, name) in [
            ("(12) Login slips · Podium", "Login slips.pdf"),
            ("(a) ../b: c · Podium", "(a) ..-b- c.pdf"),
            ("", "Podium.pdf"),
        ] {
            assert_eq!(super::file_name(title), name);
        }
    }
}
