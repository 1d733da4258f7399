//! Adding a combined ranking.

use podium_contest::{Action, CombinedRanking, Refusal};
use podium_rules::RankingId;
use podium_store::Transaction;

use crate::ids::unused_id;

/// Returns the new ranking's id: `id` if that is given, or else one made from the name.
pub fn add_ranking(
    it: &mut Transaction,
    id: Option<RankingId>,
    ranking: CombinedRanking,
) -> Result<RankingId, Refusal> {
    let is_taken = |id: &RankingId| it.state.event.rankings.contains_key(id);
    let id = match id {
        Some(id) if is_taken(&id) => {
            return Err(Refusal::conflict(format!(
                "There is already a ranking \"{id}\"."
            )));
        }
        Some(id) => id,
        None => unused_id(&ranking.name, is_taken)?,
    };
    it.perform(Action::PutRanking(id.clone(), ranking))?;
    Ok(id)
}
