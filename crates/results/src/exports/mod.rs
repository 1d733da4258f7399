//! The files that the jury can export from a contest.

mod board;
mod handouts;
mod package;
mod page;
mod ranking;
mod record;
mod sheet;
mod site;
mod submissions;
mod subtasks;
mod tables;
mod tsv;
mod zips;

use podium_contest::{Refusal, State};
use podium_rules::{ContestId, TeamId};
use podium_store::{Store, blocking};
use serde::Deserialize;
use utoipa::IntoParams;

use self::board::ExportedBoard;
use self::submissions::ExportedSubmissions;
use crate::archive::{Archive, Content, ZIP};

pub use board::{BoardSelection, contest_table};
pub use package::{ContestPackage, Gap};
pub use ranking::{column_titles, of_ranking, ranking_table, status_sentence};
pub use tsv::TsvStyle;
pub(crate) use tsv::results_tsv;
pub use zips::submission_files;

/// The files that [`of_contest`] writes, as `podium export` lists them.
pub const FILES: &[&str] = &[
    "standings.csv",
    "standings.xlsx",
    "standings.html",
    "results.tsv",
    "submissions.csv",
    "sources.zip",
    "site.zip",
    "sheets.html",
    "certificates.html",
];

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
    /// `sheets.html` and `certificates.html` are only for this team.
    pub team: Option<TeamId>,
    /// `sheets.html` and `certificates.html` are only for this team group.
    pub group: Option<String>,
    /// `sheets.html` also gives each team's place and medal.
    pub ranks: Option<bool>,
    /// `certificates.html` is only for the teams with a medal or a mention.
    pub awarded: Option<bool>,
    /// The place and date at the foot of a certificate, as any text.
    pub date: Option<String>,
    /// Who signs the certificates: up to three, separated by semicolons.
    pub signers: Option<String>,
}

pub struct Export {
    /// The name to save the file under. It says so if the results are frozen or not final.
    pub name: String,
    pub media_type: &'static str,
    pub content: Content,
}

/// `file` is `standings.csv`, `standings.xlsx`, `standings.html`, `results.tsv`, `submissions.csv`,
/// `sources.zip`, `site.zip`, `sheets.html` or `certificates.html`.
pub fn of_contest(
    store: &Store,
    id: &ContestId,
    file: &str,
    options: &ExportOptions,
) -> Result<Export, Refusal> {
    // A copy, so that every part of a file describes one moment and no write waits for it.
    let state = State::clone(&store.read());
    let board = ExportedBoard::new(&state, id, options.view.unwrap_or_default(), store.now())?;
    let is_public = options.view == Some(BoardSelection::Public);
    let submissions = || {
        let has_practice = options.practice == Some(true);
        ExportedSubmissions::new(&state, id, is_public, has_practice, store.now())
    };
    let (media_type, content) = match file {
        "standings.csv" => (CSV, tables::standings(&state, &board)?.csv()?.into()),
        "standings.xlsx" => (
            XLSX,
            tables::standings(&state, &board)?.xlsx(board.made)?.into(),
        ),
        "standings.html" => (HTML, page::write(&board).into_bytes().into()),
        "results.tsv" => (TSV, final_ranks(&board, options)?.into_bytes().into()),
        "submissions.csv" => (CSV, tables::submissions(&submissions()?).csv()?.into()),
        "sources.zip" => (ZIP, zips::sources(store, &submissions()?)?),
        "site.zip" => (ZIP, site_zip(store, id, options)?),
        "sheets.html" => (
            HTML,
            handouts::sheets(store, &state, &board, options)?
                .into_bytes()
                .into(),
        ),
        "certificates.html" => (
            HTML,
            handouts::certificates(&board.table, options)?
                .into_bytes()
                .into(),
        ),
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
        medals: board.medal_places,
        ranks_fully: options.full_ranks.unwrap_or(false),
        has_honors: options.honors.unwrap_or(false),
    };
    Ok(results_tsv(&board.board, &board.external_ids, style))
}
