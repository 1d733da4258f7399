//! What follows a contest: the resolver, statistics, the similarity report and the exports.

mod archive;

use jiff::Timestamp;
use podium_rules::awards::{self, Award, MedalPlaces, Prize};
use podium_rules::{Moment, Schedule};
use podium_store::{Contest, Feedback};

pub use archive::{Archive, ZIP};

use crate::live::BoardView;

/// The schedule of the public board, which is frozen throughout where verdicts are withheld.
pub fn public_schedule(contest: &Contest) -> Schedule {
    let mut schedule = contest.schedule.clone();
    if contest.settings.feedback == Feedback::Hidden {
        schedule.freeze = schedule.duration;
    }
    schedule
}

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

pub fn parse_time(text: &str) -> Result<Moment, String> {
    let time = text.trim().parse::<Timestamp>();
    time.map(|it| Moment(it.as_millisecond())).map_err(|_| {
        format!("\"{text:.60}\" is not a time with a zone, such as 2030-01-31T09:00:00Z.")
    })
}
