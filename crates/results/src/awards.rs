//! A board's awards, and their names.

use podium_contest::{BoardView, Contest};
use podium_rules::awards::{self, Award, MedalPlaces, Prize};

pub fn medal_places(contest: &Contest) -> MedalPlaces {
    let medals = contest.settings.medals;
    [medals.gold, medals.silver, medals.bronze]
}

pub fn awards_of(board: &BoardView, places: MedalPlaces) -> Vec<Award> {
    awards::awards(&board.rows, board.problems.len(), places, |row| {
        &board.teams[row.ordinal as usize].groups
    })
}

pub fn citation(board: &BoardView, prize: &Prize) -> String {
    match prize {
        Prize::Winner => "Winner".to_owned(),
        Prize::Medal { medal } => format!("{} medal", medal.name()),
        Prize::FirstToSolve { problem } => {
            format!("First to solve problem {}", board.problems[*problem].label)
        }
        Prize::GroupWinner { group } => format!("Winner of {group}"),
    }
}
