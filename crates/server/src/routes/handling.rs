//! The request that claims, releases or completes a balloon, a printout or a question.

use podium_contest::Refusal;
use serde::Deserialize;
use utoipa::ToSchema;

/// Claims, releases or completes a balloon, a printout or an unanswered question.
#[derive(Debug, Deserialize, ToSchema)]
pub struct Handling {
    /// `true` claims the item for the caller, and `false` releases it.
    pub is_claimed: bool,
    #[serde(default)]
    pub is_done: bool,
    /// The item as the caller last read it. If someone else has claimed or completed it since, the
    /// request is refused with `conflict`.
    base: Option<HandlingState>,
}

#[derive(Debug, Deserialize, ToSchema)]
struct HandlingState {
    handler: Option<String>,
    is_done: bool,
}

impl Handling {
    /// Refuses the request of the user `by`, if it would undo or repeat the work of the item's
    /// current `handler` unawares.
    pub fn check(&self, by: &str, handler: Option<&str>, is_done: bool) -> Result<(), Refusal> {
        let Some(base) = &self.base else {
            return Ok(());
        };
        let is_news = (base.handler.as_deref(), base.is_done) != (handler, is_done);
        match handler.filter(|it| is_news && *it != by) {
            Some(other) if is_done => Err(Refusal::conflict(format!(
                "{other} has just dealt with this."
            ))),
            Some(other) => Err(Refusal::conflict(format!("{other} has just taken this."))),
            None => Ok(()),
        }
    }
}
