//! The scoreboard object.

use podium_contest::Refusal;
use podium_results::scoreboard::{ranked, row};
use serde_json::{Value, json};

use crate::contest_api::names;
use crate::contest_api::projection::Projection;

impl Projection<'_> {
    /// Building the rows' JSON is slow, so the returned closure does that after the store is
    /// unlocked.
    pub fn scoreboard(
        &self,
        group: Option<&str>,
    ) -> Result<impl FnOnce() -> Value + use<>, Refusal> {
        let board = self.board()?;
        let named = |given: &str| {
            let mut known = self.teams().into_iter().flat_map(|team| &team.groups);
            let found = known.find(|it| names::matches_id(given, it)).cloned();
            found.ok_or_else(|| Refusal::not_found("group", given))
        };
        let group = group.map(named).transpose()?;
        let mut object = json!({
            "time": self.now.to_string(),
            "contest_time": names::contest_time(&self.contest.schedule, self.now),
            "state": self.state_object(),
        });
        Ok(move || {
            let rows = ranked(&board.view, group.as_ref()).into_iter();
            object["rows"] = rows
                .map(|(rank, it)| row(&board.view, rank, it, names::id))
                .collect();
            object
        })
    }
}
