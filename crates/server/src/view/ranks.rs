//! How a change would move teams on the board.

use std::collections::HashMap;

use podium_contest::State;
use podium_rules::board::Row;
use podium_rules::{Score, TeamId};
use serde::Serialize;
use utoipa::ToSchema;

/// A team whose rank or totals would change.
#[derive(Serialize, ToSchema)]
pub struct RankChange {
    team: TeamId,
    team_name: String,
    before: Totals,
    after: Totals,
}

#[derive(PartialEq, Serialize, ToSchema)]
struct Totals {
    rank: Option<u32>,
    solved: u32,
    score: Score,
    penalty: i64,
}

pub fn rank_changes(state: &State, before: &[Row], after: &[Row]) -> Vec<RankChange> {
    let totals = |row: &Row| Totals {
        rank: row.rank,
        solved: row.solved,
        score: row.score,
        penalty: row.penalty,
    };
    let before: HashMap<&TeamId, &Row> = before.iter().map(|row| (&row.team, row)).collect();
    let changes = after.iter().filter_map(|row| {
        Some(RankChange {
            team: row.team.clone(),
            team_name: state.teams.get(&row.team)?.name.clone(),
            before: totals(before.get(&row.team)?),
            after: totals(row),
        })
    });
    changes.filter(|it| it.before != it.after).collect()
}
