//! The standings and the submissions, as rows.

use podium_contest::{Eligibility, Refusal, State};
use podium_rules::awards::prizes_by_team;
use podium_rules::board::{Cell, Rules};

use super::board::ExportedBoard;
use super::sheet::{Field, Sheet};
use super::submissions::ExportedSubmissions;
use super::{ranking, subtasks};
use crate::awards::{awards_of, citation};

type ProblemColumn = (&'static str, fn(&Cell) -> Field);

const TRIES: ProblemColumn = (" tries", |cell| Field::count(cell.judged));
const MINUTE: ProblemColumn = (" minute", |cell| cell.minute.map(Field::count).into());
const SCORE: ProblemColumn = ("", |cell| {
    (cell.judged > 0)
        .then_some(Field::Number(cell.score))
        .into()
});
const PENDING: ProblemColumn = (" pending", |cell| Field::count(cell.pending));

/// Programs read the board's columns by position, so those of categories and subtasks follow them.
pub fn standings(state: &State, results: &ExportedBoard) -> Result<Sheet, Refusal> {
    let mut sheet = board(results);
    ranking::add_categories(&mut sheet, &results.table);
    subtasks::add_columns(&mut sheet, state, results)?;
    Ok(sheet)
}

fn board(results: &ExportedBoard) -> Sheet {
    let board = &results.board;
    let is_icpc = matches!(board.rules, Rules::Icpc(_));
    let mut columns = if is_icpc {
        vec![TRIES, MINUTE]
    } else {
        vec![SCORE]
    };
    let mut cells = board.rows.iter().flat_map(|row| &row.cells);
    columns.extend(cells.any(|cell| cell.pending > 0).then_some(PENDING));
    let fixed = [
        "Rank",
        "Id",
        "Team",
        "Organization",
        "Groups",
        "Solved",
        "Score",
    ];
    let fixed = fixed.into_iter().chain(is_icpc.then_some("Penalty"));
    let of_problems = board.problems.iter().flat_map(|problem| {
        columns
            .iter()
            .map(|(suffix, _)| format!("{}{suffix}", problem.label))
    });
    let header = fixed.map(String::from).chain(of_problems);
    let awards = awards_of(board, results.medal_places);
    let prizes = prizes_by_team(&awards);
    let rows = board.rows.iter().map(|row| {
        let team = &board.teams[row.ordinal as usize];
        let mut fields = vec![
            row.rank.map(Field::count).into(),
            Field::text(&team.id),
            Field::text(&team.name),
            team.organization.as_ref().map(Field::text).into(),
            Field::text(team.groups.join("; ")),
            Field::count(row.solved),
            Field::total(team, row.score),
        ];
        fields.extend(is_icpc.then(|| Field::count(row.penalty)));
        for cell in &row.cells {
            fields.extend(columns.iter().map(|(_, field)| field(cell)));
        }
        let won = prizes.get(&row.team).into_iter().flatten();
        let won: Vec<String> = won.map(|prize| citation(board, prize)).collect();
        fields.push(Field::text(won.join("; ")));
        fields
    });
    Sheet {
        title: match (results.is_frozen, results.contest.finalized) {
            (true, None) => "Frozen standings (not final)",
            (true, Some(_)) => "Frozen standings",
            (false, None) => "Standings (not final)",
            (false, Some(_)) => "Standings",
        },
        header: header.chain(["Awards".to_owned()]).collect(),
        rows: rows.collect(),
    }
}

pub fn submissions(listing: &ExportedSubmissions) -> Sheet {
    let contest = &listing.contest;
    let header = "Number,Id,Time,Contest time,Team id,Team,Problem,Label,Language,Standing,\
                  Verdict,Score,Time (ms),Memory (KiB)";
    let rows = listing.items.iter().map(|listed| {
        let (it, judgement) = (&listed.submission, listed.judgement.as_ref());
        let label = contest.problem(&it.problem).map(|it| &it.settings.label);
        vec![
            Field::count(it.number),
            Field::text(&it.id),
            Field::text(it.at),
            Field::text(listed.contest_time),
            Field::text(&it.team),
            listed.team.as_ref().map(|it| Field::text(&it.name)).into(),
            Field::text(&it.problem),
            label.map(Field::text).into(),
            Field::text(&it.language),
            Field::text(match listed.standing {
                Eligibility::Official => "official",
                Eligibility::Late => "late",
                Eligibility::Practice => "practice",
                Eligibility::Ignored => "ignored",
            }),
            judgement.map(|it| Field::text(it.outcome.verdict)).into(),
            listed.score.map(Field::Number).into(),
            judgement.map(|it| Field::count(it.time_ms)).into(),
            judgement.map(|it| Field::count(it.memory_kib)).into(),
        ]
    });
    Sheet {
        title: "Submissions",
        header: header.split(',').map(String::from).collect(),
        rows: rows.collect(),
    }
}
