//! A board as one self-contained HTML file with no scripts.

use podium_contest::BoardTeam;
use podium_rules::Score;
use podium_rules::awards::Medal;
use podium_rules::board::{Cell, Row, Rules};
use podium_rules::places::Place;

use super::board::ExportedBoard;
use super::ranking::category_tables;
use super::sheet::total;
use crate::html::{self, escape};

pub const STYLE: &str = include_str!("page.css");

pub fn write(results: &ExportedBoard) -> String {
    let (name, table) = (&results.contest.settings.name, table(results));
    let body = format!("<main>\n<h1>{}</h1>\n{table}</main>\n", escape(name));
    html::page(name, STYLE, &body)
}

/// The board, below a line that says how final it is.
pub fn table(results: &ExportedBoard) -> String {
    let board = &results.board;
    let status = match results.contest.finalized {
        None => "These results are not final.",
        Some(_) if results.is_frozen => "The final results are not shown yet.",
        Some(_) => "Final results.",
    };
    let freeze = match results.is_frozen {
        true => " The board is frozen: ? marks submissions whose results are not shown.",
        false => "",
    };
    let totals = match board.rules {
        Rules::Icpc(_) => "<th scope=\"col\">Score</th><th scope=\"col\">Time</th>",
        Rules::Ioi(_) => "<th scope=\"col\">Score</th>",
    };
    let problems = board.problems.iter().map(|it| {
        let [name, label, color] = [&it.name, &it.label, &it.color].map(|it| escape(it));
        format!(r#"<th scope="col" title="{name}">{label}<i style="background:{color}"></i></th>"#)
    });
    let problems: String = problems.collect();
    let rows = board.rows.iter().zip(&results.table.rows);
    let rows: String = rows
        .map(|(it, placed)| row(results, it, placed.place))
        .collect();
    let made = jiff::Timestamp::from_millisecond(results.made.0).unwrap_or_default();
    let made = made.strftime("%Y-%m-%d %H:%M UTC");
    format!(
        r#"<p>{status}{freeze} As of {made}. ★ marks a first solve.</p>
<table>
<thead><tr><th scope="col">Rank</th><th scope="col" class="team">Team</th>{totals}{problems}</tr></thead>
<tbody>
{rows}</tbody>
</table>
"#
    ) + &category_tables(&results.table)
}

fn row(results: &ExportedBoard, row: &Row, place: Option<Place>) -> String {
    let team = &results.board.teams[row.ordinal as usize];
    let is_icpc = matches!(results.board.rules, Rules::Icpc(_));
    let score = total(team, row.score);
    let (rank, team) = (rank_cell(place, false), team_cell(team));
    let time = is_icpc.then(|| format!("<td>{}</td>", row.penalty));
    let time = time.unwrap_or_default();
    let cells: String = row.cells.iter().map(|it| cell(it, is_icpc)).collect();
    format!("<tr>{rank}{team}<td><b>{score}</b></td>{time}{cells}</tr>\n")
}

pub fn rank_cell(place: Option<Place>, has_mention: bool) -> String {
    let rank = place.map_or("–".to_owned(), |it| it.rank.to_string());
    match place.and_then(|it| it.medal).map(Medal::name) {
        Some(medal) => {
            let class = medal.to_lowercase();
            format!(r#"<td class="{class}">{rank}<small>{medal}</small></td>"#)
        }
        None if has_mention => format!("<td>{rank}<small>Mention</small></td>"),
        None => format!("<td>{rank}</td>"),
    }
}

pub fn team_cell(team: &BoardTeam) -> String {
    let name = escape(&team.name);
    let organization = escape(team.organization.as_deref().unwrap_or_default());
    format!(r#"<th scope="row" class="team"><bdi>{name}</bdi><small>{organization}</small></th>"#)
}

fn cell(cell: &Cell, is_icpc: bool) -> String {
    let (class, sign) = match cell {
        _ if cell.first_to_solve => ("first", "★"),
        _ if cell.solved => ("solved", "✓"),
        _ if cell.pending > 0 => ("pending", "?"),
        _ if cell.score > Score::ZERO => ("partial", ""),
        _ if cell.judged > 0 => ("failed", "✗"),
        _ => return "<td></td>".to_owned(),
    };
    let value = match is_icpc {
        true => cell.minute.map(|it| it.to_string()).unwrap_or_default(),
        false => cell.score.to_string(),
    };
    let tries = match (cell.judged, cell.pending) {
        (1, 0) => "1 try".to_owned(),
        (judged, 0) => format!("{judged} tries"),
        (judged, pending) => format!("{judged} + {pending} pending"),
    };
    format!(r#"<td class="{class}">{sign} {value}<small>{tries}</small></td>"#)
}
