//! Limits the questions and printouts that one team can send.

use crate::{Code, Reason, Refusal};

const MAX_OPEN_PER_TEAM: usize = 10;
const MAX_PER_TEAM: usize = 500;

/// Refuses another request if the team has too many. `done` has one item for each earlier request
/// of the team, which is true if the request has been handled.
pub(super) fn check_backlog(what: &str, done: impl Iterator<Item = bool>) -> Result<(), Refusal> {
    let done: Vec<bool> = done.collect();
    if done.len() >= MAX_PER_TEAM {
        let message = format!("A team can send at most {MAX_PER_TEAM} {what}.");
        let limit = MAX_PER_TEAM;
        return Err(Refusal::forbidden(message).because(Reason::QuotaUsed { limit }));
    }
    if done.iter().filter(|is_done| !**is_done).count() >= MAX_OPEN_PER_TEAM {
        let message = format!(
            "{MAX_OPEN_PER_TEAM} of your {what} are waiting. Send more once they are dealt with."
        );
        let limit = MAX_OPEN_PER_TEAM;
        return Err(Refusal::new(Code::TooSoon, message).because(Reason::TooManyWaiting { limit }));
    }
    Ok(())
}
