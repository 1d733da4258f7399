//! The spreadsheet's columns for subtasks and marks. They follow all other columns.

use podium_contest::{Breakdown, Refusal, State};
use podium_rules::Score;
use podium_rules::board::Rules;

use super::board::ExportedBoard;
use super::sheet::{Field, Sheet};

/// A problem with more subtasks gets no columns for them, so that the sheet fits a spreadsheet.
const MAX_SUBTASKS: usize = 100;

/// `sheet` has the board's rows.
pub(super) fn add_columns(
    sheet: &mut Sheet,
    state: &State,
    exported: &ExportedBoard,
) -> Result<(), Refusal> {
    let results = state.results(&exported.contest.id)?;
    if matches!(exported.board.rules, Rules::Icpc(_)) || !results.has_subtask_columns() {
        return Ok(());
    }
    let rows = &exported.board.rows;
    let breakdowns = Vec::from_iter(
        rows.iter()
            .map(|row| results.breakdown(&row.team, exported.choice)),
    );
    let problems = exported
        .board
        .problems
        .iter()
        .zip(&results.contest.problems);
    for (column, (shown, problem)) in problems.enumerate() {
        let own = rows.iter().zip(&breakdowns);
        let own = own.map(|(row, all)| all.get(column).filter(|_| row.cells[column].judged > 0));
        let mut add = |heading: &str, value: &dyn Fn(&Breakdown) -> Option<Score>| {
            sheet.header.push(format!("{}: {heading}", shown.label));
            for (fields, breakdown) in sheet.rows.iter_mut().zip(own.clone()) {
                fields.push(breakdown.and_then(value).map(Field::Number).into());
            }
        };
        let version = state.versions.get(&problem.version).into_iter();
        let subtasks = Vec::from_iter(version.flat_map(|it| it.content.scoring.subtasks()));
        if (2..=MAX_SUBTASKS).contains(&subtasks.len()) {
            for (index, subtask) in subtasks.iter().enumerate() {
                add(&subtask.name, &|it| Some(it.subtasks.get(index)?.score));
            }
        }
        let by_hand = |it: &Breakdown| (it.marks != Score::ZERO).then(|| it.score - it.tested);
        if own.clone().flatten().any(|it| by_hand(it).is_some()) {
            add("by hand", &by_hand);
        }
    }
    Ok(())
}
