//! The files of a combined ranking, and the columns and tables of categories.

use podium_contest::{
    BoardChoice, BoardKind, RankingRow, RankingTable, Refusal, ResultStatus, State, Viewer,
};
use podium_rules::places::Place;
use podium_rules::{Moment, RankingId, Score};
use podium_store::Store;

use super::handouts::certificates;
use super::sheet::{Field, Sheet, total};
use super::{BoardSelection, CSV, Export, ExportOptions, HTML, XLSX, page};
use crate::awards::distinction;
use crate::html::{self, escape};

/// A combined ranking in one view. The public view has only the boards that anyone may see.
pub fn ranking_table(
    state: &State,
    id: &RankingId,
    view: BoardSelection,
    now: Moment,
) -> Result<RankingTable, Refusal> {
    let ranking = state.ranking(id)?;
    match view {
        BoardSelection::Public => Viewer::Public.public_ranking(state, ranking, now),
        BoardSelection::Revealed => state.combine(ranking, |_| Some(BoardChoice::Revealed), now),
        BoardSelection::Jury => {
            state.combine(ranking, |it| Some(it.board_for(BoardKind::Jury)), now)
        }
    }
}

/// `file` is `standings.csv`, `standings.xlsx`, `standings.html` or `certificates.html`.
pub fn of_ranking(
    store: &Store,
    id: &RankingId,
    file: &str,
    options: &ExportOptions,
) -> Result<Export, Refusal> {
    let (state, now) = (store.read(), store.now());
    let table = ranking_table(&state, id, options.view.unwrap_or_default(), now)?;
    let days = state.ranking(id)?.days.iter();
    let made = days
        .filter_map(|it| Some(state.results(&it.contest).ok()?.as_of(now)))
        .max();
    drop(state);
    if table.columns.is_empty() {
        return Err(Refusal::conflict(
            "The public sees none of this ranking's boards. Export the revealed view.",
        ));
    }
    let (media_type, content) = match file {
        "standings.csv" => (CSV, sheet(&table).csv()?),
        "standings.xlsx" => (XLSX, sheet(&table).xlsx(made.unwrap_or(now))?),
        "standings.html" => (HTML, page(&table).into_bytes()),
        "certificates.html" => (HTML, certificates(&table, options)?.into_bytes()),
        _ => return Err(Refusal::not_found("export", file)),
    };
    let status = match table.status {
        ResultStatus::Partial => "partial-",
        ResultStatus::Frozen => "frozen-",
        ResultStatus::Unfinished | ResultStatus::Provisional => "not-final-",
        ResultStatus::Final => "",
    };
    Ok(Export {
        name: format!("{id}-{status}{file}"),
        media_type,
        content: content.into(),
    })
}

/// How far a table's results can be relied on, as a sentence.
pub fn status_sentence(status: ResultStatus) -> &'static str {
    match status {
        ResultStatus::Partial => "A contest whose scoreboard is not public is left out.",
        ResultStatus::Frozen => {
            "A scoreboard is frozen, and the results that it hides are left out."
        }
        ResultStatus::Unfinished | ResultStatus::Provisional => "These results are not final.",
        ResultStatus::Final => "Final results.",
    }
}

/// The heading of each of the table's columns, with its weight unless that is 1.
pub fn column_titles(table: &RankingTable) -> impl Iterator<Item = String> {
    table.columns.iter().map(|it| match it.weight {
        Score::ONE => it.title.clone(),
        weight => format!("{} × {weight}", it.title),
    })
}

fn has_penalty(table: &RankingTable) -> bool {
    table.rows.iter().any(|row| row.penalty.is_some())
}

fn sheet(table: &RankingTable) -> Sheet {
    let fixed = ["Rank", "Id", "Team", "Organization", "Groups", "Score"].into_iter();
    let fixed = fixed
        .chain(has_penalty(table).then_some("Penalty"))
        .map(String::from);
    let header = fixed
        .chain(column_titles(table))
        .chain(["Award".to_owned()]);
    let rows = table.rows.iter().map(|row| {
        let mut fields = vec![
            row.place.map(|it| Field::count(it.rank)).into(),
            Field::text(&row.team.id),
            Field::text(&row.team.name),
            row.team.organization.as_ref().map(Field::text).into(),
            Field::text(row.team.groups.join("; ")),
            Field::total(&row.team, row.score),
        ];
        fields.extend(row.penalty.map(Field::Number));
        fields.extend(
            row.scores
                .iter()
                .map(|it| Field::from(it.map(Field::Number))),
        );
        let award = row.place.and_then(|it| distinction(it, row.has_mention));
        fields.push(award.map(Field::Text).into());
        fields
    });
    let mut sheet = Sheet {
        title: match table.status {
            ResultStatus::Partial => "Partial standings",
            ResultStatus::Frozen => "Frozen standings",
            ResultStatus::Unfinished | ResultStatus::Provisional => "Standings (not final)",
            ResultStatus::Final => "Standings",
        },
        header: header.collect(),
        rows: rows.collect(),
    };
    add_categories(&mut sheet, table);
    sheet
}

/// Adds a rank and an award for each category to a sheet that has the table's rows.
pub(super) fn add_categories(sheet: &mut Sheet, table: &RankingTable) {
    for category in &table.categories {
        sheet.header.extend([
            format!("Rank in {category}"),
            format!("Award in {category}"),
        ]);
        for (fields, row) in sheet.rows.iter_mut().zip(&table.rows) {
            let own = row.place_in(category);
            fields.push(own.map(|it| Field::count(it.place.rank)).into());
            let award = own.and_then(|it| distinction(it.place, it.has_mention));
            fields.push(award.map(Field::Text).into());
        }
    }
}

fn page(table: &RankingTable) -> String {
    let rows = table
        .rows
        .iter()
        .map(|row| (row, row.place, row.has_mention));
    let body = format!(
        "<main>\n<h1>{}</h1>\n<p>{} – marks a contest that a team missed.</p>\n{}{}</main>\n",
        escape(&table.name),
        status_sentence(table.status),
        html_table(table, rows),
        category_tables(table),
    );
    html::page(&table.name, page::STYLE, &body)
}

/// A heading and a table for each category.
pub(super) fn category_tables(table: &RankingTable) -> String {
    let sections = table.categories.iter().map(|category| {
        let rows = table.rows.iter().filter_map(|row| {
            let own = row.place_in(category)?;
            Some((row, Some(own.place), own.has_mention))
        });
        format!("<h2>{}</h2>\n{}", escape(category), html_table(table, rows))
    });
    sections.collect()
}

fn html_table<'a>(
    table: &RankingTable,
    rows: impl Iterator<Item = (&'a RankingRow, Option<Place>, bool)>,
) -> String {
    let titles = has_penalty(table).then(|| "Time".to_owned()).into_iter();
    let titles = titles.chain(column_titles(table));
    let titles =
        String::from_iter(titles.map(|it| format!("<th scope=\"col\">{}</th>", escape(&it))));
    let rows = String::from_iter(rows.map(|(row, place, has_mention)| {
        let rank = page::rank_cell(place, has_mention);
        let scores = row
            .penalty
            .map(Some)
            .into_iter()
            .chain(row.scores.iter().copied());
        let cells = String::from_iter(scores.map(|it| match it {
            Some(score) => format!("<td>{score}</td>"),
            None => "<td>–</td>".to_owned(),
        }));
        let (team, score) = (page::team_cell(&row.team), total(&row.team, row.score));
        format!("<tr>{rank}{team}<td><b>{score}</b></td>{cells}</tr>\n")
    }));
    format!(
        "<table>\n<thead><tr><th scope=\"col\">Rank</th><th scope=\"col\" class=\"team\">Team</th>\
         <th scope=\"col\">Score</th>{titles}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table>\n"
    )
}
