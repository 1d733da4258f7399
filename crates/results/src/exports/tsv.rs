//! `results.tsv`, as the ICPC's registration system takes it.

use std::collections::HashMap;

use podium_contest::BoardView;
use podium_rules::TeamId;
use podium_rules::awards::{Distinction, MedalPlaces, Prize, placings, prizes_by_team};
use podium_rules::board::Rules;

use crate::awards::awards_of;

#[derive(Clone, Copy, Debug)]
pub struct TsvStyle {
    pub medals: MedalPlaces,
    /// Time also separates the teams below the medals.
    pub ranks_fully: bool,
    /// Highest Honors, High Honors and Honors stand in place of Ranked.
    pub has_honors: bool,
}

/// A team with no external id appears under its Podium id.
pub fn results_tsv(
    board: &BoardView,
    external_ids: &HashMap<TeamId, String>,
    style: TsvStyle,
) -> String {
    let awards = awards_of(board, style.medals);
    let prizes = prizes_by_team(&awards);
    let mut text = String::from("results\t1\n");
    for placing in placings(&board.rows, style.medals, style.ranks_fully) {
        let row = placing.row;
        let minutes = row.cells.iter().filter_map(|cell| cell.minute);
        let mut fields = vec![
            escape(
                external_ids
                    .get(&row.team)
                    .map_or(row.team.as_str(), |it| it),
            ),
            placing.rank.map(|it| it.to_string()).unwrap_or_default(),
            award(placing.distinction, style.has_honors),
            match board.rules {
                Rules::Icpc(_) => row.solved.to_string(),
                Rules::Ioi(_) => row.score.to_string(),
            },
            row.penalty.to_string(),
            minutes.max().unwrap_or(0).to_string(),
        ];
        let won = prizes.get(&row.team).into_iter().flatten();
        let groups = won.filter_map(|prize| match prize {
            Prize::GroupWinner { group } => Some(escape(group)),
            _ => None,
        });
        let groups: Vec<String> = groups.collect();
        fields.extend((!groups.is_empty()).then(|| groups.join(", ")));
        text += &(fields.join("\t") + "\n");
    }
    text
}

fn award(distinction: Distinction, has_honors: bool) -> String {
    let name = match distinction {
        Distinction::Medal(medal) => return format!("{} Medal", medal.name()),
        Distinction::Ranked { .. } if !has_honors => "Ranked",
        Distinction::Ranked { behind_medals: 0 } => "Highest Honors",
        Distinction::Ranked { behind_medals: 1 } => "High Honors",
        Distinction::Ranked { .. } => "Honors",
        Distinction::Honorable => "Honorable",
    };
    name.to_owned()
}

fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('\t', "\\t")
        .replace('\n', "\\n")
        .replace('\r', "\\r")
}
