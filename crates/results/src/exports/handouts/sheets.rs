//! A sheet for each team: its scores, and the tests, code and marks of the submissions behind them.

use podium_contest::{
    Breakdown, Eligibility, RankingRow, Refusal, Results, State, Submission, Viewer, sort_by_name,
};
use podium_problem_core::OUTPUT_LANGUAGE;
use podium_rules::board::Rules;
use podium_rules::places::Place;
use podium_rules::{Score, TeamId};
use podium_store::Store;
use tokio::runtime::Handle;

use super::report::RunReport;
use super::{chosen_rows, code, page};
use crate::assessment::{AppealView, Assessments};
use crate::awards::distinction;
use crate::exports::board::ExportedBoard;
use crate::exports::sheet::total;
use crate::exports::{ExportOptions, status_sentence};
use crate::html::escape;

struct SheetWriter<'a> {
    store: &'a Store,
    state: &'a State,
    results: Results<'a>,
    exported: &'a ExportedBoard,
    assessments: Assessments<'a>,
}

/// In the order of the teams' names. Call this on a blocking thread of the async runtime.
pub fn sheets(
    store: &Store,
    state: &State,
    exported: &ExportedBoard,
    options: &ExportOptions,
) -> Result<String, Refusal> {
    if exported.is_frozen {
        return Err(Refusal::conflict(
            "The sheets show results that the public board still hides. Export the revealed view.",
        ));
    }
    let writer = SheetWriter {
        store,
        state,
        results: state.results(&exported.contest.id)?,
        exported,
        assessments: Assessments::new(state, &exported.contest.id, Viewer::Judge)?,
    };
    let mut rows = chosen_rows(&exported.table, options)?;
    rows.retain(|row| row.took_part || options.team.is_some());
    if rows.is_empty() {
        return Err(Refusal::conflict("No team has taken part."));
    }
    sort_by_name(&mut rows, |row| &row.team.name);
    let articles = rows
        .iter()
        .map(|row| writer.sheet(row, options.ranks == Some(true)));
    let articles: String = articles.collect::<Result<_, _>>()?;
    Ok(page(&format!("Sheets: {}", exported.table.name), &articles))
}

impl SheetWriter<'_> {
    fn sheet(&self, row: &RankingRow, has_ranks: bool) -> Result<String, Refusal> {
        let (table, name) = (&self.exported.table, escape(&row.team.name));
        let facts = row
            .team
            .organization
            .iter()
            .chain(&row.team.groups)
            .chain([&table.name]);
        let facts =
            Vec::from_iter(facts.map(|it| format!("<bdi>{}</bdi>", escape(it)))).join(" · ");
        let places = if has_ranks {
            places(row)
        } else {
            String::new()
        };
        let mut html = format!(
            "<article class=\"sheet\">\n<h2><bdi>{name}</bdi></h2>\n<p>{facts}</p>\n\
             <p class=\"total\">Score: <b>{}</b> of {}</p>\n{places}<p class=\"message\">{}</p>\n",
            total(&row.team, row.score),
            table.max_score,
            status_sentence(table.status),
        );
        let breakdowns = self.results.breakdown(&row.team.id, self.exported.choice);
        let problems = Vec::from_iter(self.exported.board.problems.iter().zip(&breakdowns));
        html += "<table>\n<thead><tr><th>Problem</th><th>How it adds up</th><th>Score</th></tr></thead>\n<tbody>\n";
        for (problem, breakdown) in &problems {
            let (label, title, parts) = (
                escape(&problem.label),
                escape(&problem.name),
                parts(breakdown),
            );
            let Breakdown {
                score, max_score, ..
            } = breakdown;
            html += &format!(
                "<tr><td>{label} · <bdi>{title}</bdi></td><td>{parts}</td><td><b>{score}</b> / {max_score}</td></tr>\n"
            );
        }
        html += "</tbody>\n</table>\n";
        for (problem, breakdown) in problems {
            let (label, title) = (escape(&problem.label), escape(&problem.name));
            html += &format!(
                "<h3>{label} · <bdi>{title}</bdi> <small><bdi>{name}</bdi></small></h3>\n"
            );
            html += &self.submissions(&row.team.id, breakdown)?;
        }
        Ok(html + "</article>\n")
    }

    /// The submissions that make the score, and any others that have marks or appeals.
    fn submissions(
        &self,
        team: &TeamId,
        Breakdown { problem, .. }: &Breakdown,
    ) -> Result<String, Refusal> {
        let own = self.state.submissions_of(team).filter(|it| {
            it.contest == self.results.contest.id
                && it.problem == *problem
                && (it.is_admitted || !it.is_trial)
        });
        let decisive = self.results.decisive(team, problem);
        let mut html = String::new();
        for (number, submission) in (1..).zip(own) {
            let is_decisive = decisive.contains(&submission);
            if is_decisive
                || submission.standing_marks().next().is_some()
                || !submission.appeals.is_empty()
            {
                html += &self.heading(submission, number);
                html += &self.submission(submission)?;
            }
        }
        Ok(if html.is_empty() {
            "<p>No submission counts.</p>\n".to_owned()
        } else {
            html
        })
    }

    fn heading(&self, submission: &Submission, number: usize) -> String {
        let contest = &self.results.contest;
        let judgement = self
            .results
            .judgement_of(submission)
            .filter(|it| it.is_verdict());
        let mut facts = vec![format!("Submission {number}")];
        facts.push(
            judgement
                .map_or("Not judged yet", |it| it.outcome.verdict.name())
                .to_owned(),
        );
        if let (Some(judgement), Rules::Ioi(_)) = (judgement, contest.settings.rules) {
            facts.push(format!(
                "{} points",
                self.results.score_of(submission, judgement)
            ));
        }
        facts.extend(
            judgement
                .filter(|it| it.is_override())
                .map(|_| "set by the jury".to_owned()),
        );
        if self.state.eligibility(contest, submission) != Eligibility::Official {
            facts.push("does not count".to_owned());
        }
        format!("<h4>{}</h4>\n", facts.join(" · "))
    }

    fn submission(&self, submission: &Submission) -> Result<String, Refusal> {
        let marks = self.assessments.marks_of(submission);
        let mut html =
            String::from_iter(marks.iter().filter(|it| it.lines.is_none()).map(code::mark));
        html.extend(self.assessments.appeals_of(submission).iter().map(appeal));
        if let Some(run) = self
            .state
            .last_run_judgement(submission)
            .filter(|it| it.is_verdict())
        {
            let runtime = Handle::try_current().map_err(Refusal::internal)?;
            let report = runtime.block_on(self.store.report::<RunReport>(run.number))?;
            html.extend(report.map(|it| it.html()));
        }
        let version = self
            .state
            .problem(&submission.contest, &submission.problem)?
            .1;
        let outputs = version.content.output_names();
        for (index, file) in submission.files.iter().enumerate() {
            let own = Vec::from_iter(
                marks
                    .iter()
                    .filter(|it| it.lines.is_some_and(|it| it.file == index)),
            );
            let is_output = submission.language == OUTPUT_LANGUAGE || outputs.is_output(&file.name);
            if !is_output || !own.is_empty() {
                html += &code::source(self.store.blobs(), file, &own)?;
            }
        }
        Ok(html)
    }
}

fn places(row: &RankingRow) -> String {
    let line = |place: Place, has_mention, scope: String| {
        let award = distinction(place, has_mention).map(|it| format!(": <b>{it}</b>"));
        format!(
            "<p>Place {} of {}{scope}{}</p>\n",
            place.rank,
            place.among,
            award.unwrap_or_default()
        )
    };
    let overall = row.place.map(|it| line(it, row.has_mention, String::new()));
    let categories = row.categories.iter();
    let categories = categories.map(|it| {
        line(
            it.place,
            it.has_mention,
            format!(" in <bdi>{}</bdi>", escape(&it.category)),
        )
    });
    overall.into_iter().chain(categories).collect()
}

/// The subtasks and the marks that make a problem's score.
fn parts(breakdown: &Breakdown) -> String {
    let subtasks = breakdown
        .subtasks
        .iter()
        .filter(|_| breakdown.subtasks.len() > 1);
    let mut parts = Vec::from_iter(subtasks.map(|it| {
        format!(
            "<bdi>{}</bdi>: {}/{}",
            escape(&it.name),
            it.score,
            it.max_score
        )
    }));
    if breakdown.marks != Score::ZERO {
        parts.extend(
            parts
                .is_empty()
                .then(|| format!("tests: {}", breakdown.tested)),
        );
        let is_bounded = breakdown.tested + breakdown.marks != breakdown.score;
        let bound = is_bounded.then(|| format!(", and the score stops at {}", breakdown.score));
        parts.push(format!(
            "<b>by hand: {}</b>{}",
            breakdown.marks.signed(),
            bound.unwrap_or_default()
        ));
    }
    String::from_iter(parts.iter().map(|it| format!("<span>{it}</span> ")))
}

fn appeal(appeal: &AppealView) -> String {
    let answer = match &appeal.answer {
        None => "<b>Not answered yet</b>".to_owned(),
        Some(it) => {
            let decision = if it.is_upheld { "Upheld" } else { "Rejected" };
            format!("<b>{decision}</b> <bdi>{}</bdi>", escape(&it.text))
        }
    };
    format!(
        "<p class=\"remark\"><b>Appeal</b> <bdi>{}</bdi>\n{answer}</p>\n",
        escape(&appeal.text)
    )
}
