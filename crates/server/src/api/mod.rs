//! Podium's own routes.

mod accounts;
mod balloons;
mod board;
mod clarifications;
mod clock;
mod contests;
mod editing;
mod grader;
mod host;
mod imports;
mod machines;
mod previews;
mod printouts;
mod problems;
mod rejudges;
mod reports;
mod roster;
mod rulings;
mod session;
mod statements;
mod submissions;
mod tasks;
mod teams;
pub mod trials;

use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::app::App;
use crate::live::socket;

type Routes = OpenApiRouter<App>;

/// What one of the jury does about something that waits at the desk.
#[derive(Debug, Deserialize, ToSchema)]
struct Handling {
    /// The caller takes it on, or with `false` lets anyone have it.
    is_claimed: bool,
    #[serde(default)]
    is_done: bool,
}

pub fn routes() -> Routes {
    let parts = [
        accounts::routes(),
        balloons::routes(),
        board::routes(),
        clarifications::routes(),
        clock::routes(),
        contests::routes(),
        editing::routes(),
        grader::routes(),
        host::routes(),
        imports::routes(),
        machines::routes(),
        previews::routes(),
        printouts::routes(),
        problems::routes(),
        rejudges::routes(),
        reports::routes(),
        roster::routes(),
        rulings::routes(),
        session::routes(),
        statements::routes(),
        submissions::routes(),
        tasks::routes(),
        teams::routes(),
        trials::routes(),
    ];
    (parts.into_iter().fold(Routes::new(), Routes::merge)).routes(routes!(socket::connect))
}
