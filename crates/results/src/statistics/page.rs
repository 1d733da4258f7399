//! The statistics as HTML tables, for the static site.

use podium_rules::Span;

use super::{Counts, Statistics};
use crate::html::escape;

/// Each row's first cell is its heading. The cells are HTML.
fn table(title: &str, columns: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let head = columns
        .iter()
        .map(|it| format!("<th scope=\"col\">{it}</th>"));
    let rows = rows.map(|cells| {
        let cells = cells.iter().enumerate().map(|(index, cell)| match index {
            0 => format!("<th scope=\"row\">{cell}</th>"),
            _ => format!("<td>{cell}</td>"),
        });
        format!("<tr>{}</tr>\n", String::from_iter(cells))
    });
    format!(
        "<h2>{title}</h2>\n<table class=\"narrow\">\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table>\n",
        String::from_iter(head),
        String::from_iter(rows),
    )
}

impl Counts {
    fn all(self) -> u32 {
        self.accepted + self.rejected + self.pending
    }

    /// The cells below [`COUNT_COLUMNS`]. The bar is as long as its cell at `most` submissions.
    fn cells(self, heading: String, most: u32) -> Vec<String> {
        let part = |class: &str, count: u32| {
            let percent = 100.0 * f64::from(count) / f64::from(most.max(1));
            format!("<span class=\"{class}\" style=\"width:{percent:.1}%\"></span>")
        };
        let bar = part("first", self.accepted) + &part("failed", self.all() - self.accepted);
        vec![
            heading,
            self.all().to_string(),
            self.accepted.to_string(),
            format!("<div class=\"bar\">{bar}</div>"),
        ]
    }
}

const COUNT_COLUMNS: [&str; 3] = ["Submissions", "Accepted", "Accepted and others"];

fn counts_table(title: &str, first: &str, rows: Vec<(String, Counts)>) -> String {
    let most = rows
        .iter()
        .map(|(_, it)| it.all())
        .max()
        .unwrap_or_default();
    let rows = rows
        .into_iter()
        .map(|(heading, counts)| counts.cells(heading, most));
    table(title, &[&[first][..], &COUNT_COLUMNS].concat(), rows)
}

impl Statistics {
    pub(crate) fn html(&self) -> String {
        let total = self.overall.total;
        let summary = format!(
            "<p>Teams: {}. Submissions: {}. Accepted: {}.</p>\n",
            self.teams,
            total.all(),
            total.accepted
        );
        let problems = self.problems.iter().map(|it| {
            let first = it.first_solve_minute.map(|minute| {
                format!(
                    "<bdi>{}</bdi><small>minute {minute}</small>",
                    escape(&it.first_solvers.join(", "))
                )
            });
            vec![
                escape(&format!("{}. {}", it.problem.label, it.problem.name)),
                it.activity.total.all().to_string(),
                it.teams_tried.to_string(),
                it.teams_solved.to_string(),
                it.mean_score.round(2).to_string(),
                first.unwrap_or_default(),
            ]
        });
        let columns = [
            "Problem",
            "Submissions",
            "Teams that tried",
            "Teams that solved",
            "Mean score",
            "First solve",
        ];
        let intervals = self.overall.timeline.iter().zip(0..);
        let timeline =
            intervals.map(|(counts, index)| (Span(self.interval.0 * index).to_string(), *counts));
        let languages = self.languages.iter().map(|it| (escape(&it.name), it.total));
        let verdicts = self.overall.verdicts.iter();
        let verdicts = verdicts.map(|it| vec![it.verdict.name().to_owned(), it.count.to_string()]);
        [
            summary,
            table("Problems", &columns, problems),
            counts_table("Over time", "From", timeline.collect()),
            counts_table("Languages", "Language", languages.collect()),
            table("Verdicts", &["Verdict", "Submissions"], verdicts),
        ]
        .concat()
    }
}
