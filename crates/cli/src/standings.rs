//! `podium standings`.

use podium_contest::{BoardChoice, BoardKind, BoardView};
use podium_results::exports::BoardSelection;
use podium_rules::board::{Cell, Row, Rules};
use serde_json::{Value, json};

use crate::event::{Target, reading_event};
use crate::{say_json, say_row};

/// Print the scoreboard. `podium export` writes it as a file
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    #[arg(long, value_enum, default_value_t = View::Public)]
    view: View,
    /// Print it as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum View {
    /// As the public sees it now
    Public,
    /// As the public will see it once it is unfrozen
    Revealed,
    /// With secret teams too
    Jury,
}

impl From<View> for BoardSelection {
    fn from(view: View) -> Self {
        match view {
            View::Public => Self::Public,
            View::Revealed => Self::Revealed,
            View::Jury => Self::Jury,
        }
    }
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    reading_event(&arguments.target.folder, async |store| {
        let (id, now) = (arguments.target.contest(store)?, store.now());
        let state = store.read();
        let results = state.results(&id)?;
        let choice = match arguments.view {
            View::Public => results.contest.board_for(BoardKind::Public),
            View::Revealed => BoardChoice::Revealed,
            View::Jury => BoardChoice::Jury,
        };
        let board = results.board(choice, now);
        let is_frozen = arguments.view == View::Public && results.contest.is_frozen(now);
        if is_frozen {
            eprintln!("warning: the public board is frozen. --view revealed shows the true one.");
        }
        if !arguments.json {
            print(&board);
            return Ok(());
        }
        say_json(&json!({
            "contest": id,
            "is_frozen": is_frozen,
            "is_final": results.contest.finalized.is_some(),
            "problems": board.problems,
            "teams": teams(&board),
        }))
    })
    .await
}

/// The rows, best first.
fn teams(board: &BoardView) -> Vec<Value> {
    let rows = board.rows.iter().map(|row| {
        let team = &board.teams[row.ordinal as usize];
        let problems = board.problems.iter().zip(&row.cells);
        let problems = problems.map(|(problem, cell)| {
            json!({
                "id": problem.id,
                "score": (cell.judged > 0).then_some(cell.score),
                "solved": cell.solved,
                "judged": cell.judged,
                "pending": cell.pending,
            })
        });
        json!({
            "rank": row.rank,
            "id": team.id,
            "name": team.name,
            "groups": team.groups,
            "score": (!team.is_absent).then_some(row.score),
            "absent": team.is_absent,
            "solved": row.solved,
            "penalty": row.penalty,
            "problems": Vec::from_iter(problems),
        })
    });
    rows.collect()
}

pub fn print(board: &BoardView) {
    let is_icpc = matches!(board.rules, Rules::Icpc(_));
    let totals = ["Rank", "Score"]
        .into_iter()
        .chain(is_icpc.then_some("Time"));
    let labels = board.problems.iter().map(|it| it.label.as_str());
    say_row(totals.chain(labels).chain(["Team"]));
    board
        .rows
        .iter()
        .for_each(|it| print_row(board, it, is_icpc));
}

fn print_row(board: &BoardView, row: &Row, is_icpc: bool) {
    let team = &board.teams[row.ordinal as usize];
    let cell = |cell: &Cell| match cell {
        _ if cell.pending > 0 => "?".to_owned(),
        _ if cell.judged == 0 => "-".to_owned(),
        _ => cell.score.to_string(),
    };
    let mut fields = vec![
        row.rank.map_or("-".to_owned(), |it| it.to_string()),
        match team.is_absent {
            true => "absent".to_owned(),
            false => row.score.to_string(),
        },
    ];
    fields.extend(is_icpc.then(|| row.penalty.to_string()));
    fields.extend(row.cells.iter().map(cell));
    fields.push(match &team.groups[..] {
        [] => team.name.clone(),
        groups => format!("{} ({})", team.name, groups.join(", ")),
    });
    say_row(fields.iter().map(String::as_str));
}
