//! Printing for DOMjudge's `submit` client, which names no contest.

use podium_contest::{Contest, Refusal};
use podium_rules::{ContestId, TeamId};

use crate::contest_api::ContestApi;
use crate::services::printing;

impl ContestApi {
    /// Asks for a printout in the contest that the team can print in now, or in the one of those
    /// that began last. Returns that contest.
    pub async fn print(
        &self,
        team: TeamId,
        name: String,
        content: &[u8],
    ) -> Result<ContestId, Refusal> {
        let text = podium_formats::text::decode(content);
        if text.contains('\0') {
            return Err(Refusal::invalid("Only text can be printed."));
        }
        let contest = {
            let (state, now) = (self.store.read(), self.store.now());
            let contests = state.contests.values().map(AsRef::as_ref);
            let own = contests.filter(|it: &&Contest| state.participation(&it.id, &team).is_some());
            let best = own.max_by_key(|it| {
                let can_print = state.check_printout(&it.id, &team, &name, now).is_ok();
                (can_print, it.has_started(now), it.schedule.start)
            });
            let missing = || Refusal::forbidden("This team is in no contest.");
            best.ok_or_else(missing)?.id.clone()
        };
        printing::request(&self.store, contest.clone(), team, name, text).await?;
        Ok(contest)
    }
}
