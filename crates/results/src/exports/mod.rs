//! The files that the jury can export from a contest.

mod board;
mod package;
mod page;
mod record;
mod sheet;
mod site;
mod submissions;
mod tables;
mod tsv;
mod zips;

use podium_contest::{Refusal, State};
use podium_rules::ContestId;
use podium_store::{Store, blocking};
use serde::Deserialize;
use utoipa::IntoParams;

use self::board::ExportedBoard;
use self::submissions::ExportedSubmissions;
use crate::archive::{Archive, Content, ZIP};
use crate::awards::medal_places;

pub use board::BoardSelection;
pub use package::{ContestPackage, Gap};
pub use tsv::TsvStyle;
pub(crate) use tsv::results_tsv;
pub use zips::submission_files;

const CSV: &str = "text/csv; charset=utf-8";
const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
const TSV: &str = "text/tab-separated-values; charset=utf-8";
const HTML: &str = "text/html; charset=utf-8";

#[derive(Debug, Default, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ExportOptions {
    /// Which board to export. `submissions.csv` and `sources.zip` hold every verdict, unless this
    /// is `public`: then they hold the submissions that the public board counts, without the
    /// verdicts that the board hides.
    #[param(inline)]
    pub view: Option<BoardSelection>,
    /// `submissions.csv` and `sources.zip` also hold the practice submissions made since the
    /// results became final.
    pub practice: Option<bool>,
    /// In `results.tsv`, time also separates the teams below the medals.
    pub full_ranks: Option<bool>,
    /// In `results.tsv`, Highest Honors, High Honors and Honors stand in place of Ranked.
    pub honors: Option<bool>,
    /// `site.zip` also holds the jury's accepted solutions.
    pub solutions: Option<bool>,
}

pub struct Export {
    /// The name to save the file under. It says so if the results are frozen or not final.
    pub name: String,
    pub media_type: &'static str,
    pub content: Content,
}

/// `file` is `standings.csv`, `standings.xlsx`, `standings.html`, `results.tsv`, `submissions.csv`,
/// `sources.zip` or `site.zip`.
pub fn of_contest(
    store: &Store,
    id: &ContestId,
    file: &str,
    options: &ExportOptions,
) -> Result<Export, Refusal> {
    let board = ExportedBoard::new(
        &store.read(),
        id,
        options.view.unwrap_or_default(),
        store.now(),
    )?;
    let is_public = options.view == Some(BoardSelection::Public);
    let submissions = || {
        let has_practice = options.practice == Some(true);
        ExportedSubmissions::new(&store.read(), id, is_public, has_practice, store.now())
    };
    let (media_type, content) = match file {
        "standings.csv" => (CSV, tables::standings(&board).csv()?.into()),
        "standings.xlsx" => (XLSX, tables::standings(&board).xlsx(board.made)?.into()),
        "standings.html" => (HTML, page::write(&board).into_bytes().into()),
        "results.tsv" => (TSV, final_ranks(&board, options)?.into_bytes().into()),
        "submissions.csv" => (CSV, tables::submissions(&submissions()?).csv()?.into()),
        "sources.zip" => (ZIP, zips::sources(store, &submissions()?)?),
        "site.zip" => (ZIP, site_zip(store, id, options)?),
        _ => return Err(Refusal::not_found("export", file)),
    };
    // A list of submissions hides verdicts only if the public view is asked for by name.
    let hides_verdicts =
        board.is_frozen && (file.starts_with("standings.") || (is_public && file != "site.zip"));
    let name = [
        (file != "results.tsv").then_some(id.as_str()),
        hides_verdicts.then_some("frozen"),
        board.contest.finalized.is_none().then_some("not-final"),
        Some(file),
    ];
    let name = Vec::from_iter(name.into_iter().flatten()).join("-");
    Ok(Export {
        name,
        media_type,
        content,
    })
}

/// The whole event, secrets included. Unpacked, it is a folder that Podium opens.
pub async fn of_event(store: &Store) -> Result<Export, Refusal> {
    let folder = zips::folder_name(&store.read().event.name);
    let backup = store.scratch()?;
    store.back_up(backup.path()).await?;
    let (store, name) = (store.clone(), format!("{folder}.zip"));
    Ok(Export {
        name,
        media_type: ZIP,
        content: blocking(move || zips::event(&store, backup.path(), &folder)).await?,
    })
}

fn site_zip(store: &Store, id: &ContestId, options: &ExportOptions) -> Result<Content, Refusal> {
    let state = State::clone(&store.read());
    let files = site::files(
        &state,
        store.blobs(),
        id,
        store.now(),
        options.solutions == Some(true),
    )?;
    let mut archive = Archive::new(store);
    archive.add_files(store.blobs(), &files)?;
    archive.finish()
}

fn final_ranks(board: &ExportedBoard, options: &ExportOptions) -> Result<String, Refusal> {
    if board.is_frozen {
        return Err(Refusal::conflict(
            "The public board is frozen. Thaw it, or export the revealed board.",
        ));
    }
    let style = TsvStyle {
        medals: medal_places(&board.contest),
        ranks_fully: options.full_ranks.unwrap_or(false),
        has_honors: options.honors.unwrap_or(false),
    };
    Ok(results_tsv(&board.board, &board.external_ids, style))
}
