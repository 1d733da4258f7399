//! The current scoreboards. Whoever finds one stale brings it up to date and tells its watchers
//! what differs, so every board that is ever served is a link in one chain of revisions.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use axum::body::Bytes;
use flate2::Compression;
use podium_rules::board::{Audience, Line, Ranking, Row, Rules, changed_rows, rows_of};
use podium_rules::{ContestId, Moment, Phase, ProblemId, Schedule, Score, TeamId};
use podium_store::{Contest, State};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::ServerMessage;
use super::messages::WatchedBoard;
use crate::app::{App, lock};
use crate::http::site::gzip;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum BoardKind {
    /// Without secret teams, and frozen when the contest is.
    #[default]
    Public,
    Jury,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct BoardView {
    /// It counts anew each time that the event is opened.
    pub revision: u64,
    pub rules: Rules,
    /// None are public before the start.
    pub problems: Vec<BoardProblem>,
    /// A row's `ordinal` is its team's position here.
    pub teams: Vec<BoardTeam>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct BoardProblem {
    pub id: ProblemId,
    pub label: String,
    pub name: String,
    pub color: String,
    /// The most that a cell can score.
    pub points: Score,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct BoardTeam {
    pub id: TeamId,
    pub name: String,
    pub organization: Option<String>,
    pub groups: Vec<String>,
    pub ranking: Ranking,
}

pub struct Board {
    pub view: BoardView,
    compressed: OnceLock<Bytes>,
}

/// What a board was computed from: the state's revision, and whether the contest had started.
type Basis = (u64, bool);

struct Kept {
    basis: Basis,
    lines: Vec<Line>,
    board: Arc<Board>,
}

#[derive(Default)]
pub struct Boards(Mutex<HashMap<WatchedBoard, Kept>>);

impl From<BoardKind> for Audience {
    fn from(kind: BoardKind) -> Self {
        match kind {
            BoardKind::Public => Self::Public,
            BoardKind::Jury => Self::Jury,
        }
    }
}

impl Board {
    /// As JSON in gzip, made once however many ask.
    pub fn compressed(&self) -> Bytes {
        let compress = || {
            gzip(Compression::fast(), |to| {
                Ok(serde_json::to_writer(to, &self.view)?)
            })
        };
        self.compressed.get_or_init(compress).clone()
    }
}

impl BoardView {
    pub fn new(state: &State, contest: &Contest, kind: BoardKind, now: Moment) -> Self {
        Self::under(&contest.public_schedule(), state, contest, kind, now).0
    }

    /// The public board as the freeze leaves it, or with nothing hidden, whether or not it has
    /// been thawed.
    pub fn public(state: &State, contest: &Contest, is_revealed: bool, now: Moment) -> Self {
        let mut schedule = contest.public_schedule();
        schedule.thawed = is_revealed.then_some(now);
        Self::under(&schedule, state, contest, BoardKind::Public, now).0
    }

    fn under(
        schedule: &Schedule,
        state: &State,
        contest: &Contest,
        kind: BoardKind,
        now: Moment,
    ) -> (Self, Vec<Line>) {
        let mut standings = state.standings(contest);
        standings.schedule = schedule;
        if kind == BoardKind::Public && contest.phase(now) == Phase::Waiting {
            standings.problems.clear();
        }
        let problems = standings.problems.iter().filter_map(|column| {
            let (problem, version) = state.problem(&contest.id, column.id).ok()?;
            let own_points = match contest.settings.rules {
                Rules::Icpc(_) => Score::ONE,
                Rules::Ioi(_) => version.content.max_score(),
            };
            Some(BoardProblem {
                id: problem.id.clone(),
                label: problem.settings.label.clone(),
                name: version.content.name.clone(),
                color: problem.settings.color.clone(),
                points: problem.settings.points.unwrap_or(own_points),
            })
        });
        let teams = standings
            .teams
            .iter()
            .filter_map(|entrant| state.teams.get(entrant.id));
        let shown = teams.filter(|team| kind == BoardKind::Jury || team.ranking != Ranking::Secret);
        let teams = shown.map(|team| BoardTeam {
            id: team.id.clone(),
            name: team.name.clone(),
            organization: team.organization.clone(),
            groups: team.groups.clone(),
            ranking: team.ranking,
        });
        let lines = standings.lines(kind.into());
        let view = Self {
            revision: 0,
            rules: contest.settings.rules,
            problems: problems.collect(),
            teams: teams.collect(),
            rows: rows_of(&lines),
        };
        (view, lines)
    }
}

impl Kept {
    /// Works out the lines of those teams alone that have changed, where that is enough.
    fn catch_up(&mut self, state: &State, contest: &Contest, kind: BoardKind) -> Option<BoardView> {
        let (revision, had_started) = self.basis;
        let changed = state
            .teams_changed_since(revision)
            .filter(|_| had_started)?;
        let schedule = contest.public_schedule();
        for line in (self.lines.iter_mut()).filter(|line| changed.contains(line.team())) {
            let mut own = state.standings_of(contest, line.team());
            own.schedule = &schedule;
            *line = own.lines(kind.into()).pop()?;
        }
        let view = &self.board.view;
        Some(BoardView {
            problems: view.problems.clone(),
            teams: view.teams.clone(),
            rows: rows_of(&self.lines),
            ..*view
        })
    }
}

impl App {
    pub fn board(&self, state: &State, contest: &Contest, kind: BoardKind) -> Arc<Board> {
        let now = self.store.now();
        let basis = (state.results_revision, contest.phase(now) != Phase::Waiting);
        let key = WatchedBoard {
            contest: contest.id.clone(),
            kind,
        };
        let mut boards = lock(&self.boards.0);
        if let Some(kept) = boards.get(&key).filter(|kept| kept.basis == basis) {
            return kept.board.clone();
        }
        let kept = boards.remove(&key);
        let old = kept.as_ref().map(|kept| kept.board.clone());
        let (mut view, lines) = (kept.filter(|kept| kept.basis.1 == basis.1))
            .and_then(|mut kept| Some((kept.catch_up(state, contest, kind)?, kept.lines)))
            .unwrap_or_else(|| {
                BoardView::under(&contest.public_schedule(), state, contest, kind, now)
            });
        view.revision = old.as_ref().map_or(1, |old| old.view.revision + 1);
        let news = old
            .as_ref()
            .map(|old| difference(&contest.id, kind, &old.view, &view));
        let board = match (old, news) {
            // Not even its revision shows that something happened behind the freeze.
            (Some(old), Some(None)) => old,
            (_, news) => {
                if let Some(message) = news.flatten() {
                    self.hub.send(&message, |it| it.boards.contains(&key));
                }
                Arc::new(Board {
                    view,
                    compressed: OnceLock::new(),
                })
            }
        };
        let kept = Kept {
            basis,
            lines,
            board: board.clone(),
        };
        boards.insert(key, kept);
        board
    }

    /// Brings the boards that someone watches up to date.
    pub(super) fn refresh_boards(&self, state: &State) {
        let known: Vec<WatchedBoard> = lock(&self.boards.0).keys().cloned().collect();
        for key in known
            .iter()
            .filter(|key| self.hub.has(|it| it.boards.contains(key)))
        {
            (state.contests.get(&key.contest)).map(|contest| self.board(state, contest, key.kind));
        }
    }
}

fn difference(
    contest: &ContestId,
    kind: BoardKind,
    old: &BoardView,
    new: &BoardView,
) -> Option<ServerMessage> {
    let (contest, revision) = (contest.clone(), new.revision);
    if (old.rules, &old.problems, &old.teams) != (new.rules, &new.problems, &new.teams) {
        return Some(ServerMessage::Board {
            contest,
            kind,
            revision,
        });
    }
    let rows = changed_rows(&old.rows, &new.rows);
    (!rows.is_empty()).then_some(ServerMessage::Rows {
        contest,
        kind,
        revision,
        rows,
    })
}
