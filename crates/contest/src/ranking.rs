//! Tables of ranks and medals, for one contest or a combined ranking. A combined ranking is added
//! up from boards that its reader may see, so it can tell no more than they do.

use std::collections::{HashMap, HashSet};

use podium_rules::awards::Medal;
use podium_rules::board::{Ranking, Row, Rules};
use podium_rules::places::{Contender, MedalRule, Place, places_of};
use podium_rules::{Moment, Phase, RankingId, Score, TeamId};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    Awarding, BoardChoice, BoardKind, BoardTeam, BoardView, CombinedRanking, Contest, MedalBasis,
    Medals, Refusal, Results, State, Viewer, sort_by_name,
};

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct RankingTable {
    pub name: String,
    /// The least advanced status of the contests.
    pub status: ResultStatus,
    /// A combined ranking's contests, without the hidden ones, or one contest's problems.
    pub columns: Vec<RankingColumn>,
    pub max_score: Score,
    pub categories: Vec<String>,
    /// Best first, and tied teams by name.
    pub rows: Vec<RankingRow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ResultStatus {
    /// A contest is left out, because its board is not shown to the reader.
    Partial,
    /// A board hides verdicts.
    Frozen,
    /// Some team has not finished.
    Unfinished,
    Provisional,
    Final,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct RankingColumn {
    pub title: String,
    pub weight: Score,
    pub status: ResultStatus,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct RankingRow {
    pub team: BoardTeam,
    pub score: Score,
    /// Minutes, which break ties if every contest has ICPC rules.
    pub penalty: Option<Score>,
    /// The score in each column, before its weight. Unset for a contest that the team missed, or a
    /// problem that it did not try.
    pub scores: Vec<Option<Score>>,
    /// The team has sent something that counts, or has a collected folder.
    pub took_part: bool,
    /// Unset for a team that is not ranked.
    pub place: Option<Place>,
    /// The IOI's honourable mention: no medal, but in the upper half on one day.
    pub has_mention: bool,
    pub categories: Vec<CategoryPlace>,
    #[serde(skip)]
    is_ranked: bool,
    #[serde(skip)]
    key: Vec<i64>,
    /// The team's key on each day on which it scored.
    #[serde(skip)]
    day_keys: Vec<Option<Vec<i64>>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct CategoryPlace {
    pub category: String,
    #[serde(flatten)]
    pub place: Place,
    pub has_mention: bool,
}

impl RankingRow {
    pub fn place_in(&self, category: &str) -> Option<&CategoryPlace> {
        self.categories.iter().find(|it| it.category == category)
    }

    fn new(team: BoardTeam) -> Self {
        Self {
            team,
            score: Score::ZERO,
            penalty: None,
            scores: Vec::new(),
            took_part: false,
            place: None,
            has_mention: false,
            categories: Vec::new(),
            is_ranked: false,
            key: Vec::new(),
            day_keys: Vec::new(),
        }
    }
}

impl RankingTable {
    /// Gives each ranked row its place among all, and in each of its categories.
    fn place(&mut self, awarding: &Awarding, medals: Medals) {
        for (index, place, has_mention) in self.places_in(None, awarding.overall_rule(medals)) {
            (self.rows[index].place, self.rows[index].has_mention) = (Some(place), has_mention);
        }
        for category in &awarding.categories {
            for (index, place, has_mention) in self.places_in(Some(category), awarding.rule(medals))
            {
                self.rows[index].categories.push(CategoryPlace {
                    category: category.clone(),
                    place,
                    has_mention,
                });
            }
        }
    }

    /// The index, the place and the mention of each ranked row of a category, or of all.
    fn places_in(&self, category: Option<&String>, rule: MedalRule) -> Vec<(usize, Place, bool)> {
        let members = self.rows.iter().enumerate().filter(|(_, row)| {
            row.is_ranked && category.is_none_or(|it| row.team.groups.contains(it))
        });
        let (indices, rows): (Vec<usize>, Vec<&RankingRow>) = members.unzip();
        let contenders = rows.iter().map(|row| Contender {
            key: &row.key,
            score: row.score,
        });
        let places = places_of(&Vec::from_iter(contenders), rule);
        let mut mentions = vec![false; rows.len()];
        let days = rows.first().filter(|_| rule == MedalRule::Ioi);
        for day in 0..days.map_or(0, |it| it.day_keys.len()) {
            let contenders = rows.iter().map(|row| Contender {
                key: row.day_keys[day].as_deref().unwrap_or(&[i64::MAX]),
                score: Score::ZERO,
            });
            let on_the_day = places_of(&Vec::from_iter(contenders), rule);
            for (index, row) in rows.iter().enumerate() {
                mentions[index] |= places[index].medal.is_none()
                    && row.day_keys[day].is_some()
                    && on_the_day[index].is_in_upper_half();
            }
        }
        let placed = indices.into_iter().zip(places).zip(mentions);
        placed
            .map(|((index, place), mention)| (index, place, mention))
            .collect()
    }

    /// The teams that have this medal in a category.
    pub fn medallists<'a>(
        &'a self,
        category: &'a str,
        medal: Medal,
    ) -> impl Iterator<Item = &'a TeamId> {
        let has_won = move |it: &CategoryPlace| it.place.medal == Some(medal);
        let rows = self
            .rows
            .iter()
            .filter(move |row| row.place_in(category).is_some_and(has_won));
        rows.map(|row| &row.team.id)
    }
}

impl Results<'_> {
    /// The ranks and medals on one of the contest's boards, which was chosen by `choice`.
    pub fn table(&self, board: &BoardView, choice: BoardChoice, now: Moment) -> RankingTable {
        let (settings, status) = (&self.contest.settings, self.status(choice, now));
        let columns = board.problems.iter().map(|it| RankingColumn {
            title: it.label.clone(),
            weight: Score::ONE,
            status,
        });
        let rows = board.rows.iter().map(|row| {
            let scores = row
                .cells
                .iter()
                .map(|it| (it.judged > 0).then_some(it.score));
            RankingRow {
                score: row.score,
                penalty: has_icpc_rules(board).then_some(Score::points(row.penalty)),
                scores: scores.collect(),
                took_part: self.took_part(row),
                is_ranked: row.rank.is_some(),
                key: row.key.clone(),
                ..RankingRow::new(board.teams[row.ordinal as usize].clone())
            }
        });
        let mut table = RankingTable {
            name: settings.name.clone(),
            status,
            columns: columns.collect(),
            max_score: max_score(board),
            categories: settings.awarding.categories.clone(),
            rows: rows.collect(),
        };
        table.place(&settings.awarding, settings.medals);
        table
    }

    /// A cell does not count compile errors, so an empty row needs a look at the submissions.
    fn took_part(&self, row: &Row) -> bool {
        let (state, id) = (self.state, &self.contest.id);
        let has_folder = state.collection(id).is_some() && !state.is_absent(id, &row.team);
        has_folder
            || row.cells.iter().any(|it| it.judged + it.pending > 0)
            || !self.counted(&row.team).is_empty()
    }

    fn status(&self, choice: BoardChoice, now: Moment) -> ResultStatus {
        if choice == BoardChoice::Frozen && self.contest.is_frozen(now) {
            ResultStatus::Frozen
        } else if self.contest.finalized.is_some() {
            ResultStatus::Final
        } else if self.state.last_phase(&self.contest, now) == Phase::Ended {
            ResultStatus::Provisional
        } else {
            ResultStatus::Unfinished
        }
    }
}

impl State {
    pub fn ranking(&self, id: &RankingId) -> Result<&CombinedRanking, Refusal> {
        let found = self.event.rankings.get(id);
        found.ok_or_else(|| Refusal::not_found("ranking", id))
    }

    /// Adds up the boards that `choose` picks. A contest for which it picks none is left out.
    pub fn combine(
        &self,
        ranking: &CombinedRanking,
        choose: impl Fn(&Contest) -> Option<BoardChoice>,
        now: Moment,
    ) -> Result<RankingTable, Refusal> {
        let (mut columns, mut boards, mut presences) = (Vec::new(), Vec::new(), Vec::new());
        for day in &ranking.days {
            let results = self.results(&day.contest)?;
            if let Some(choice) = choose(&results.contest) {
                columns.push(RankingColumn {
                    title: results.contest.settings.name.clone(),
                    weight: day.weight,
                    status: results.status(choice, now),
                });
                let board = results.board(choice, now);
                let rows = board.rows.iter();
                presences.push(Vec::from_iter(rows.map(|row| results.took_part(row))));
                boards.push(board);
            }
        }
        let is_whole = columns.len() == ranking.days.len();
        let status = columns
            .iter()
            .map(|it| it.status)
            .min()
            .filter(|_| is_whole);
        let weights = Vec::from_iter(columns.iter().map(|it| it.weight));
        let mut table = RankingTable {
            name: ranking.name.clone(),
            status: status.unwrap_or(ResultStatus::Partial),
            columns,
            max_score: Score::weighted_sum(boards.iter().map(max_score).zip(weights.clone())),
            categories: ranking.awarding.categories.clone(),
            rows: add_up(&boards, &presences, &weights),
        };
        // Medals from a part of the results would be taken for the real ones.
        match table.status > ResultStatus::Frozen {
            true => table.place(&ranking.awarding, ranking.medals),
            false => table.place(&without_medals(&ranking.awarding), ranking.medals),
        }
        Ok(table)
    }
}

impl Viewer<'_> {
    pub fn sees_ranking(self, ranking: &CombinedRanking) -> bool {
        self.is_judge() || ranking.is_published
    }

    /// A combined ranking, from the public boards that are shown to this viewer.
    pub fn public_ranking(
        self,
        state: &State,
        ranking: &CombinedRanking,
        now: Moment,
    ) -> Result<RankingTable, Refusal> {
        let choose = |contest: &Contest| {
            let is_shown = self.reads_public_board(state, &contest.id, now);
            is_shown.then(|| contest.board_for(BoardKind::Public))
        };
        state.combine(ranking, choose, now)
    }
}

/// A row for each team on any of the boards, best first. `presences` tells for each board's
/// rows whether their teams took part.
fn add_up(boards: &[BoardView], presences: &[Vec<bool>], weights: &[Score]) -> Vec<RankingRow> {
    let mut teams: HashMap<&TeamId, (BoardTeam, Vec<Option<&Row>>)> = HashMap::new();
    for (day, board) in boards.iter().enumerate() {
        for (row, &took_part) in board.rows.iter().zip(&presences[day]) {
            let team = &board.teams[row.ordinal as usize];
            let new = || (team.clone(), vec![None; boards.len()]);
            let entry = teams.entry(&team.id).or_insert_with(new);
            // Sealed boards can differ in what they say of a team. The last one holds.
            entry.0 = BoardTeam {
                is_absent: entry.0.is_absent && team.is_absent,
                ..team.clone()
            };
            entry.1[day] = took_part.then_some(row);
        }
    }
    let rows = boards.iter().flat_map(|it| &it.rows);
    let ranked: HashSet<&TeamId> = rows.filter_map(|it| it.rank.and(Some(&it.team))).collect();
    let counts_time = boards.iter().all(has_icpc_rules);
    let rows = teams.into_values().map(|(team, days)| {
        let sum = |value: fn(&Row) -> Score| {
            let terms = days.iter().zip(weights);
            Score::weighted_sum(terms.filter_map(|(row, &weight)| Some((value((*row)?), weight))))
        };
        let score = sum(|row| row.score);
        let penalty = counts_time.then(|| sum(|row| Score::points(row.penalty)));
        let scored = days
            .iter()
            .map(|row| row.filter(|it| it.score > Score::ZERO));
        RankingRow {
            score,
            penalty,
            scores: days.iter().map(|row| row.map(|it| it.score)).collect(),
            took_part: days.iter().any(Option::is_some),
            is_ranked: team.ranking == Ranking::Ranked && ranked.contains(&team.id),
            key: vec![-score.millionths(), penalty.map_or(0, Score::millionths)],
            day_keys: scored.map(|row| row.map(|it| it.key.clone())).collect(),
            ..RankingRow::new(team)
        }
    });
    let mut rows = Vec::from_iter(rows);
    rows.sort_by(|a, b| a.team.id.cmp(&b.team.id));
    sort_by_name(&mut rows, |row| &row.team.name);
    rows.sort_by(|a, b| a.key.cmp(&b.key));
    rows
}

fn without_medals(awarding: &Awarding) -> Awarding {
    Awarding {
        medals_by: MedalBasis::Scores,
        categories: awarding.categories.clone(),
        ..Awarding::default()
    }
}

fn has_icpc_rules(board: &BoardView) -> bool {
    matches!(board.rules, Rules::Icpc(_))
}

fn max_score(board: &BoardView) -> Score {
    board.problems.iter().map(|it| it.points).sum()
}
