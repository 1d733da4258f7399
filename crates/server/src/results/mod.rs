//! What follows a contest: the resolver, statistics, the similarity report and the exports.

mod archive;
mod exports;
mod replay;
mod resolver;
mod similarity;
mod statistics;

use jiff::Timestamp;
use podium_contest::BoardView;
use podium_rules::Moment;
use podium_rules::awards::{self, Award, MedalPlaces, Prize};
use podium_store::Contest;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

pub use archive::{Archive, ZIP};
pub use exports::TsvStyle;
pub use replay::Replay;
pub use similarity::Comparisons;

use crate::app::App;

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(resolver::resolver))
        .routes(routes!(statistics::statistics))
        .routes(routes!(similarity::report))
        .routes(routes!(similarity::compare))
        .routes(routes!(exports::of_contest))
        .routes(routes!(exports::of_event))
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
