//! Balloons follow the public board, so none is delivered for a solve that the freeze hides.

use podium_contest::{BoardView, Refusal, State};
use podium_rules::{ContestId, ProblemId, TeamId};
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Serialize, ToSchema)]
pub struct Balloon {
    team: TeamId,
    team_name: String,
    location: Option<String>,
    problem: ProblemId,
    label: String,
    color: String,
    /// The contest minute of the solve.
    minute: i64,
    is_first_solve: bool,
    handler: Option<String>,
    is_done: bool,
    /// It was delivered, but the public board no longer shows the solve.
    is_overturned: bool,
}

impl Balloon {
    /// One balloon for each solved cell of `board`, in the order of the solves, and then the
    /// overturned ones.
    pub fn list(
        state: &State,
        contest: &ContestId,
        board: &BoardView,
    ) -> Result<Vec<Self>, Refusal> {
        let mut balloons = Vec::new();
        for row in &board.rows {
            let team = state.team(&row.team)?;
            for (cell, problem) in row.cells.iter().zip(&board.problems) {
                let delivery =
                    state
                        .deliveries
                        .get(&(contest.clone(), team.id.clone(), problem.id.clone()));
                let is_done = delivery.is_some_and(|it| it.is_done);
                if !cell.solved && !is_done {
                    continue;
                }
                balloons.push(Self {
                    team: team.id.clone(),
                    team_name: team.name.clone(),
                    location: team.location.clone(),
                    problem: problem.id.clone(),
                    label: problem.label.clone(),
                    color: problem.color.clone(),
                    minute: cell.minute.unwrap_or(0),
                    is_first_solve: cell.first_to_solve,
                    handler: delivery.and_then(|it| it.handler.clone()),
                    is_done,
                    is_overturned: !cell.solved,
                });
            }
        }
        balloons.sort_by_key(|it| (it.is_overturned, it.minute, !it.is_first_solve));
        Ok(balloons)
    }
}
