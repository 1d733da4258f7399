//! A board's awards, and their names.

use podium_contest::{BoardView, Contest};
use podium_rules::awards::{self, Award, MedalPlaces, Prize};
use podium_rules::places::Place;

/// The places on this board of the contest that earn its overall medals.
pub fn medal_places(contest: &Contest, board: &BoardView) -> MedalPlaces {
    let ranked = board.rows.iter().filter(|row| row.rank.is_some());
    let rule = contest
        .settings
        .awarding
        .overall_rule(contest.settings.medals);
    rule.places(&Vec::from_iter(ranked.map(|row| row.score)))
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

/// The medal or the mention that goes with a place, in words.
pub fn distinction(place: Place, has_mention: bool) -> Option<String> {
    let medal = place.medal.map(|it| format!("{} medal", it.name()));
    medal.or_else(|| has_mention.then(|| "Honourable mention".to_owned()))
}
