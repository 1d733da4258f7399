//! Pages to print and hand out. The console shows these same pages, so they have one layout.

mod certificates;
mod code;
mod report;
mod sheets;

use podium_contest::{RankingRow, RankingTable, Refusal};

pub(super) use self::certificates::certificates;
pub(super) use self::sheets::sheets;
use super::ExportOptions;
use crate::html;

const STYLE: &str = include_str!("paper.css");

fn page(title: &str, articles: &str) -> String {
    html::page(title, STYLE, articles)
}

/// The rows of the team or the group that `options` names, or else all.
fn chosen_rows<'a>(
    table: &'a RankingTable,
    options: &ExportOptions,
) -> Result<Vec<&'a RankingRow>, Refusal> {
    let mut rows = Vec::from_iter(&table.rows);
    if let Some(team) = &options.team {
        rows.retain(|row| row.team.id == *team);
        if rows.is_empty() {
            return Err(Refusal::not_found("team on this board", team));
        }
    }
    if let Some(group) = &options.group {
        rows.retain(|row| row.team.groups.contains(group));
        if rows.is_empty() {
            return Err(Refusal::not_found("group on this board", group));
        }
    }
    Ok(rows)
}
