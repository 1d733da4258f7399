//! A board and its awards as the Contest API's JSON. The server and feed replay both use this code.

use std::collections::BTreeMap;

use podium_contest::{BoardView, RankingTable};
use podium_rules::Score;
use podium_rules::awards::{Distinction, Medal, MedalPlaces, Prize, placings};
use podium_rules::board::{Cell, Row, Rules};
use serde_json::{Value, json};

use crate::awards::{awards_of, citation};

/// Turns one of the board's ids into the id that the JSON shows.
pub type IdFormat = fn(&str) -> String;

/// The ranked rows of one team group, or of all teams, each with its rank among those rows.
pub fn ranked<'a>(board: &'a BoardView, group: Option<&String>) -> Vec<(usize, &'a Row)> {
    let is_in = |row: &&Row| {
        let groups = &board.teams[row.ordinal as usize].groups;
        row.rank.is_some() && group.is_none_or(|group| groups.contains(group))
    };
    let rows: Vec<&Row> = board.rows.iter().filter(is_in).collect();
    let mut ranked = Vec::new();
    for tie in rows.chunk_by(|a, b| a.key == b.key) {
        let rank = ranked.len() + 1;
        ranked.extend(tie.iter().map(|&row| (rank, row)));
    }
    ranked
}

pub fn row(board: &BoardView, rank: usize, row: &Row, id: IdFormat) -> Value {
    let is_pass_fail = matches!(board.rules, Rules::Icpc(_));
    let time = row.cells.iter().filter_map(|cell| cell.minute).max();
    let score = match is_pass_fail {
        true => json!({"num_solved": row.solved, "total_time": row.penalty.max(0), "time": time}),
        false => json!({"score": row.score, "time": time}),
    };
    let cells = board.problems.iter().zip(&row.cells);
    let cells = cells.map(|(problem, it)| cell(&id(problem.id.as_str()), it, is_pass_fail));
    json!({
        "rank": rank,
        "team_id": id(row.team.as_str()),
        "score": without_nulls(score),
        "problems": cells.collect::<Value>(),
    })
}

fn cell(problem: &str, cell: &Cell, is_pass_fail: bool) -> Value {
    without_nulls(json!({
        "problem_id": problem,
        "num_judged": cell.judged,
        "num_pending": cell.pending,
        "solved": is_pass_fail.then_some(cell.solved),
        "score": (!is_pass_fail).then_some(cell.score.max(Score::ZERO)),
        "time": cell.minute,
    }))
}

pub fn awards(board: &BoardView, places: MedalPlaces, id: IdFormat) -> Vec<Value> {
    let objects = awards_of(board, places).into_iter().map(|award| {
        let own_id = match &award.prize {
            Prize::Winner => "winner".to_owned(),
            Prize::Medal { medal } => format!("{}-medal", medal.name().to_lowercase()),
            Prize::FirstToSolve { problem } => {
                format!(
                    "first-to-solve-{}",
                    id(board.problems[*problem].id.as_str())
                )
            }
            Prize::GroupWinner { group } => format!("group-winner-{}", id(group)),
        };
        let teams = award.teams.iter().map(|team| id(team.as_str()));
        json!({
            "id": own_id,
            "citation": citation(board, &award.prize),
            "team_ids": teams.collect::<Value>(),
        })
    });
    objects.collect()
}

/// The World Finals' awards for the teams below the medals.
pub fn finals_awards(board: &BoardView, places: MedalPlaces, id: IdFormat) -> Vec<Value> {
    let mut awards: BTreeMap<(String, String), Vec<String>> = BTreeMap::new();
    for placing in placings(&board.rows, places, false) {
        let (key, citation) = match placing.distinction {
            Distinction::Medal(_) => continue,
            Distinction::Ranked { behind_medals: 0 } => ("highest-honors", "Highest Honors"),
            Distinction::Ranked { behind_medals: 1 } => ("high-honors", "High Honors"),
            Distinction::Ranked { .. } => ("honors", "Honors"),
            Distinction::Honorable => ("honorable-mention", "Honorable Mention"),
        };
        let rank = (placing.rank).map(|it| (format!("rank-{it}"), format!("Rank {it}")));
        for award in rank
            .into_iter()
            .chain([(key.to_owned(), citation.to_owned())])
        {
            awards
                .entry(award)
                .or_default()
                .push(id(placing.row.team.as_str()));
        }
    }
    let object =
        |((key, citation), teams)| json!({"id": key, "citation": citation, "team_ids": teams});
    awards.into_iter().map(object).collect()
}

/// The schemas allow many properties to be absent, but not to be null.
pub fn without_nulls(mut object: Value) -> Value {
    if let Value::Object(properties) = &mut object {
        properties.retain(|_, value| !value.is_null());
    }
    object
}

/// The medals in each category, as awards.
pub fn category_awards(table: &RankingTable, id: IdFormat) -> Vec<Value> {
    let medals = table
        .categories
        .iter()
        .flat_map(|it| Medal::ALL.map(|medal| (it, medal)));
    let objects = medals.map(|(category, medal)| {
        let teams = table
            .medallists(category, medal)
            .map(|team| id(team.as_str()));
        json!({
            "id": id(&format!("group-{}-medal-{category}", medal.name().to_lowercase())),
            "citation": format!("{} medal in {category}", medal.name()),
            "team_ids": teams.collect::<Value>(),
        })
    });
    objects.collect()
}
