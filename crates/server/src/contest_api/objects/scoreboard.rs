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
            let found = self.group_named(given);
            found.ok_or_else(|| Refusal::not_found("group", given))
        };
        let main = group.and_then(|_| self.main_group());
        let group = group.filter(|&it| Some(it) != main.as_deref());
        let release = self.dialect.release;
        let group = group.map(named).transpose()?;
        let mut object = json!({
            "time": self.now.to_string(),
            "contest_time": names::contest_time(&self.contest.schedule, self.now),
            "state": self.state_object(),
        });
        Ok(move || {
            let rows = ranked(&board.view, group.as_ref()).into_iter();
            object["rows"] = rows
                .map(|(rank, it)| release.scoreboard_row(row(&board.view, rank, it, names::id)))
                .collect();
            object
        })
    }
}
