//! Plans the award ceremony, from the frozen board to the true one.

use podium_contest::{
    BoardChoice, BoardView, Eligibility, RankingRow, RankingTable, Refusal, RejudgeState,
};
use podium_problem_core::BlobId;
use podium_rules::ContestId;
use podium_rules::awards::{Award, Medal, Prize};
use podium_rules::resolver::{ResolverStep, resolve};
use podium_store::Store;
use serde::Serialize;
use utoipa::ToSchema;

use crate::awards::{awards_of, medal_places};

const FINGERPRINT_CHARS: usize = 16;

#[derive(Serialize, ToSchema)]
pub struct Resolution {
    /// The frozen public board, even if the contest has been thawed.
    pub board: BoardView,
    pub steps: Vec<ResolverStep>,
    /// Submissions that have no verdict yet, and so stay pending to the end.
    pub unjudged: u32,
    /// Late submissions that a judge may still admit.
    pub late: usize,
    pub open_rejudges: usize,
    /// Changes whenever `board` or `steps` does.
    pub fingerprint: String,
}

impl Resolution {
    pub fn new(store: &Store, contest: &ContestId) -> Result<Self, Refusal> {
        let (state, now) = (store.read(), store.now());
        let results = state.results(contest)?;
        let [board, revealed] =
            [BoardChoice::Frozen, BoardChoice::Revealed].map(|it| results.board(it, now));
        let places = medal_places(&results.contest, &revealed);
        let table = results.table(&revealed, BoardChoice::Revealed, now);
        let has_overall_medals = results.contest.settings.awarding.has_overall_medals;
        let late = results.submissions().filter(|it| {
            results.contest.finalized.is_none()
                && state.eligibility(&results.contest, it) == Eligibility::Late
        });
        let rejudges = state.rejudges.values();
        let open = rejudges.filter(|it| it.contest == *contest && it.state == RejudgeState::Open);
        let (late, open_rejudges) = (late.count(), open.count());
        drop(state);
        let mut awards = awards_of(&revealed, places);
        if !has_overall_medals {
            awards.splice(1..1, best_category_medals(&table));
        }
        let cells = revealed.rows.iter().flat_map(|row| &row.cells);
        let steps = resolve(board.rules, &board.rows, &revealed.rows, &awards);
        let shown = serde_json::to_vec(&(&board, &steps)).map_err(Refusal::internal)?;
        Ok(Self {
            fingerprint: format!("{:.FINGERPRINT_CHARS$}", BlobId::of(&shown).to_string()),
            steps,
            late,
            open_rejudges,
            unjudged: cells.map(|cell| cell.pending).sum(),
            board,
        })
    }
}

/// Each team's best medal from its categories, for a ceremony that has no overall medals.
fn best_category_medals(table: &RankingTable) -> [Award; 3] {
    let best = |row: &RankingRow| {
        let has = |medal: &Medal| {
            row.categories
                .iter()
                .any(|it| it.place.medal == Some(*medal))
        };
        Medal::ALL.into_iter().find(has)
    };
    Medal::ALL.map(|medal| {
        let rows = table.rows.iter().filter(|row| best(row) == Some(medal));
        Award {
            prize: Prize::Medal { medal },
            teams: rows.map(|row| row.team.id.clone()).collect(),
        }
    })
}
