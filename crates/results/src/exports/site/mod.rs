//! A static site to publish after a contest. It has no scripts, and opens from a disk.
//!
//! It holds only what the public may see once the board is thawed: no secret tests, secret teams or
//! teams' sources.

mod problem;

use podium_contest::{Refusal, State};
use podium_formats::export::icpc::{FileSource, PackageFile};
use podium_problem_core::{BlobStore, languages};
use podium_rules::{ContestId, Moment, Phase};

use super::board::{BoardSelection, ExportedBoard};
use super::page;
use crate::html::{self, escape};
use crate::statistics::Statistics;

const STYLE: &str = concat!(include_str!("../page.css"), include_str!("site.css"));

struct SiteWriter<'a> {
    name: &'a str,
    blobs: &'a BlobStore,
    files: Vec<PackageFile>,
}

/// With `has_solutions`, each problem's page links to the jury's accepted solutions.
pub(super) fn files(
    state: &State,
    blobs: &BlobStore,
    id: &ContestId,
    now: Moment,
    has_solutions: bool,
) -> Result<Vec<PackageFile>, Refusal> {
    let board = ExportedBoard::new(state, id, BoardSelection::Revealed, now)?;
    let contest = &board.contest;
    if state.last_phase(contest, now) != Phase::Ended {
        return Err(Refusal::conflict(
            "The site shows the statements and the results, so it waits until the contest has ended.",
        ));
    }
    let mut writer = SiteWriter {
        name: &contest.settings.name,
        blobs,
        files: Vec::new(),
    };
    let mut rows = String::new();
    for (listed, number) in contest.problems.iter().zip(1..) {
        let problem = &state.problem(id, &listed.id)?.1.content;
        let (label, folder) = (&listed.settings.label, format!("problem-{number}"));
        writer.add_problem(&folder, label, problem, has_solutions)?;
        rows += &format!(
            "<tr><th scope=\"row\">{}<i style=\"background:{}\"></i></th>\
                 <td class=\"team\"><a href=\"{folder}/index.html\">{}</a></td><td>{}</td></tr>\n",
            escape(label),
            escape(&listed.settings.color),
            escape(&problem.name),
            problem::limits(problem),
        );
    }
    let start = jiff::Timestamp::from_millisecond(contest.schedule.start.unwrap_or_default().0);
    let day = start.unwrap_or_default().strftime("%Y-%m-%d %H:%M UTC");
    let index = format!(
        "<p>Began {day}, and lasted {}. Teams: {}.</p>\n<table class=\"narrow\">\n<thead><tr><th scope=\"col\">Problem</th>\
             <th scope=\"col\" class=\"team\">Name</th><th scope=\"col\">Limits</th></tr></thead>\n<tbody>\n{rows}</tbody>\n</table>\n",
        contest.schedule.duration,
        board.board.rows.len(),
    );
    writer.add_page("index.html", &contest.settings.name, &index);
    writer.add_page("standings.html", "Standings", &page::table(&board));
    let language_name = |id: &str| languages::by_id(id).map(|it| it.name.clone());
    let statistics = Statistics::new(state, id, now, language_name)?;
    writer.add_page("statistics.html", "Statistics", &statistics.html());
    Ok(writer.files)
}

impl SiteWriter<'_> {
    /// `title` is text, and `body` is HTML.
    fn add_page(&mut self, path: &str, title: &str, body: &str) {
        let top = "../".repeat(path.matches('/').count());
        let (name, heading) = (escape(self.name), escape(title));
        let body = format!(
            r#"<nav aria-label="Site"><b>{name}</b> <a href="{top}index.html">Problems</a> <a href="{top}standings.html">Standings</a> <a href="{top}statistics.html">Statistics</a></nav>
<main>
<h1>{heading}</h1>
{body}</main>
"#
        );
        let page = html::page(title, STYLE, &body);
        self.files
            .push(PackageFile::new(path, FileSource::Text(page)));
    }
}
