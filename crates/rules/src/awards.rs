//! Medals and prizes. Only a ranked team that has scored wins anything.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;
use utoipa::ToSchema;

use crate::board::Row;
use crate::{Score, TeamId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Medal {
    Gold,
    Silver,
    Bronze,
}

/// How many places earn gold, silver and bronze. Teams that share a place share its medal.
pub type MedalPlaces = [u32; 3];

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Prize {
    Winner,
    Medal {
        medal: Medal,
    },
    /// `problem` is a position among the board's problems.
    FirstToSolve {
        problem: usize,
    },
    GroupWinner {
        group: String,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Award {
    pub prize: Prize,
    /// Empty while no team has earned the prize.
    pub teams: Vec<TeamId>,
}

/// How the ICPC's final results describe a team.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distinction {
    Medal(Medal),
    /// The team has a rank but no medal. It solved `behind_medals` problems fewer than the last
    /// medallist.
    Ranked {
        behind_medals: u32,
    },
    /// The team is below the median team, or has not scored.
    Honorable,
}

/// A ranked team in the ICPC's final results.
#[derive(Clone, Copy, Debug)]
pub struct Placing<'a> {
    pub row: &'a Row,
    /// Unset for an honorable mention.
    pub rank: Option<u32>,
    pub distinction: Distinction,
}

impl Medal {
    pub const ALL: [Self; 3] = [Self::Gold, Self::Silver, Self::Bronze];

    pub fn of(row: &Row, places: MedalPlaces) -> Option<Self> {
        Self::at(earned_rank(row)?, places)
    }

    pub(crate) fn at(rank: u32, places: MedalPlaces) -> Option<Self> {
        let mut last = 0_u32;
        let mut medals = Self::ALL.into_iter().zip(places);
        medals.find_map(|(medal, count)| {
            last = last.saturating_add(count);
            (rank <= last).then_some(medal)
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gold => "Gold",
            Self::Silver => "Silver",
            Self::Bronze => "Bronze",
        }
    }
}

fn earned_rank(row: &Row) -> Option<u32> {
    row.rank.filter(|_| row.score > Score::ZERO)
}

/// Every award of the contest, whether or not a team has earned it. `rows` are the whole board,
/// best first, and `problems` is the number of its columns.
pub fn awards<'a>(
    rows: &[Row],
    problems: usize,
    places: MedalPlaces,
    groups_of: impl Fn(&Row) -> &'a [String],
) -> Vec<Award> {
    let award = |prize: Prize, earns: &dyn Fn(&Row) -> bool| {
        let teams = rows.iter().filter(|row| earns(row));
        let teams = teams.map(|row| row.team.clone()).collect();
        Award { prize, teams }
    };
    let mut awards = vec![award(Prize::Winner, &|row| earned_rank(row) == Some(1))];
    for (medal, _) in Medal::ALL.into_iter().zip(places).filter(|it| it.1 > 0) {
        let earns = |row: &Row| Medal::of(row, places) == Some(medal);
        awards.push(award(Prize::Medal { medal }, &earns));
    }
    for problem in 0..problems {
        let earns = |row: &Row| row.cells[problem].first_to_solve;
        awards.push(award(Prize::FirstToSolve { problem }, &earns));
    }
    let mut leaders: BTreeMap<&String, Vec<&Row>> = BTreeMap::new();
    for row in rows {
        for group in groups_of(row) {
            let best = leaders.entry(group).or_default();
            let is_level = best.first().is_none_or(|it| it.rank == row.rank);
            let is_new = best.last().is_none_or(|it| it.team != row.team);
            if earned_rank(row).is_some() && is_level && is_new {
                best.push(row);
            }
        }
    }
    awards.extend(leaders.into_iter().map(|(group, rows)| Award {
        prize: Prize::GroupWinner {
            group: group.clone(),
        },
        teams: rows.iter().map(|row| row.team.clone()).collect(),
    }));
    awards
}

/// Each team's prizes, in the order of `awards`.
pub fn prizes_by_team(awards: &[Award]) -> HashMap<&TeamId, Vec<Prize>> {
    let mut prizes: HashMap<&TeamId, Vec<Prize>> = HashMap::new();
    for award in awards {
        for team in &award.teams {
            prizes.entry(team).or_default().push(award.prize.clone());
        }
    }
    prizes
}

/// The ranked teams by their final rank, and then by name. As at the World Finals, time does not
/// separate the teams below the medals, unless `ranks_fully` is set.
pub fn placings(rows: &[Row], places: MedalPlaces, ranks_fully: bool) -> Vec<Placing<'_>> {
    let ranked: Vec<&Row> = rows.iter().filter(|row| row.rank.is_some()).collect();
    let median = ranked.get(ranked.len() / 2).map(|row| row.score);
    let last_medallist = ranked.iter().rfind(|row| Medal::of(row, places).is_some());
    let to_reach = last_medallist.or(ranked.first()).map_or(0, |it| it.solved);
    let mut rank_of_score: HashMap<Score, Option<u32>> = HashMap::new();
    let placings = ranked.iter().map(|&row| {
        let (rank, distinction) = match Medal::of(row, places) {
            Some(medal) => (row.rank, Distinction::Medal(medal)),
            None if earned_rank(row).is_none() || Some(row.score) < median => {
                (None, Distinction::Honorable)
            }
            None => {
                let shared = *rank_of_score.entry(row.score).or_insert(row.rank);
                let behind_medals = to_reach.saturating_sub(row.solved);
                let rank = if ranks_fully { row.rank } else { shared };
                (rank, Distinction::Ranked { behind_medals })
            }
        };
        Placing {
            row,
            rank,
            distinction,
        }
    });
    let mut placings: Vec<Placing> = placings.collect();
    placings.sort_by_key(|it| (it.rank.unwrap_or(u32::MAX), it.row.ordinal));
    placings
}
