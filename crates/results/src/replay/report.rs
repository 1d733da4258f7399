//! A replayed board, as JSON or as a text table.

use podium_rules::awards::MedalPlaces;
use podium_rules::board::{Cell, Rules};
use serde_json::{Value, json};

use super::{Naming, Replay};
use crate::exports::{TsvStyle, results_tsv};
use crate::scoreboard;

const MAX_NAME_CHARS: usize = 40;

impl Replay {
    /// The Contest API's scoreboard, with names, first solves and awards added.
    pub fn json(&self, medals: MedalPlaces) -> Value {
        let board = self.board(Naming::Api);
        let rows = scoreboard::ranked(&board, None).into_iter();
        let rows = rows.map(|(rank, row)| {
            let mut object = scoreboard::row(&board, rank, row, str::to_owned);
            object["team_name"] = board.teams[row.ordinal as usize].name.as_str().into();
            for (column, (problem, cell)) in board.problems.iter().zip(&row.cells).enumerate() {
                object["problems"][column]["label"] = problem.label.as_str().into();
                object["problems"][column]["first_to_solve"] = cell.first_to_solve.into();
            }
            object
        });
        let mut awards = scoreboard::awards(&board, medals, str::to_owned);
        for award in &mut awards {
            if let Some(id) = award["id"]
                .as_str()
                .and_then(|it| it.strip_prefix("group-winner-"))
            {
                award["citation"] = format!("Winner of {}", self.group_name(id)).into();
            }
        }
        let last = self
            .attempts
            .iter()
            .map(|it| it.time)
            .max()
            .unwrap_or_default();
        let start = self.contest.start_time.map(|it| it.0.0);
        json!({
            "time": start.map(|start| (start + last).to_string()),
            "contest_time": format!("{last:#}"),
            "rows": rows.collect::<Value>(),
            "awards": awards,
            "warnings": self.warnings,
        })
    }

    pub fn results_tsv(&self, style: TsvStyle) -> String {
        let teams = self.teams.iter();
        let ids = teams.filter_map(|it| Some((it.id.clone(), it.icpc_id.clone()?.0)));
        results_tsv(&self.board(Naming::Display), &ids.collect(), style)
    }

    /// The board in columns of plain text.
    pub fn table(&self) -> String {
        let board = self.board(Naming::Display);
        let is_icpc = matches!(board.rules, Rules::Icpc(_));
        let totals: &[&str] = if is_icpc {
            &["Solved", "Time"]
        } else {
            &["Score"]
        };
        let labels = board.problems.iter().map(|it| it.label.as_str());
        let header = ["Rank", "Team"].iter().chain(totals).copied().chain(labels);
        let mut lines: Vec<Vec<String>> = vec![header.map(one_line).collect()];
        for (rank, row) in scoreboard::ranked(&board, None) {
            let name = one_line(&board.teams[row.ordinal as usize].name);
            let mut line = vec![rank.to_string(), name, row.score.to_string()];
            line.extend(is_icpc.then(|| row.penalty.to_string()));
            line.extend(row.cells.iter().map(|it| cell(it, is_icpc)));
            lines.push(line);
        }
        let width = |column: usize| lines.iter().map(|it| it[column].chars().count()).max();
        let widths: Vec<usize> = (0..lines[0].len()).filter_map(width).collect();
        let mut text = one_line(self.contest.name.as_deref().unwrap_or("Contest")) + "\n\n";
        for line in &lines {
            let fields = line.iter().zip(&widths).enumerate();
            let fields = fields.map(|(column, (field, &width))| match column {
                1 => format!("{field:<width$}"),
                _ => format!("{field:>width$}"),
            });
            text += &(fields.collect::<Vec<_>>().join("  ") + "\n");
        }
        let legend = if is_icpc { "tries/minute" } else { "its score" };
        text + &format!(
            "\nEach problem shows {legend}; * marks a first solve, and ? a pending try."
        )
    }
}

fn one_line(text: &str) -> String {
    let plain = |c: char| if c.is_control() { ' ' } else { c };
    text.chars().take(MAX_NAME_CHARS).map(plain).collect()
}

fn cell(cell: &Cell, is_icpc: bool) -> String {
    let result = match cell.minute {
        _ if cell.judged == 0 => ".".to_owned(),
        _ if !is_icpc => cell.score.to_string(),
        Some(minute) => format!("{}/{minute}", cell.judged),
        None => format!("{}/-", cell.judged),
    };
    let first = if cell.first_to_solve { "*" } else { "" };
    let pending = if cell.pending > 0 { "?" } else { "" };
    format!("{first}{result}{pending}")
}
