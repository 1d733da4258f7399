//! The current scoreboards. Whoever finds one stale brings it up to date and tells its watchers
//! what differs, so every board that is ever served is a link in one chain of revisions.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use axum::body::Bytes;
use flate2::Compression;
use podium_contest::{BoardCache, BoardKind, BoardView};
use podium_rules::ContestId;
use podium_rules::board::changed_rows;
use podium_store::{Contest, State};

use super::ServerMessage;
use super::messages::WatchedBoard;
use crate::app::{App, lock};
use crate::http::site::gzip;

pub struct Board {
    pub view: BoardView,
    compressed: OnceLock<Bytes>,
}

#[derive(Default)]
pub struct Boards(Mutex<HashMap<WatchedBoard, (BoardCache, Arc<Board>)>>);

impl Board {
    fn new(view: BoardView) -> Arc<Self> {
        Arc::new(Self {
            view,
            compressed: OnceLock::new(),
        })
    }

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

impl App {
    pub fn board(&self, state: &State, contest: &Contest, kind: BoardKind) -> Arc<Board> {
        let now = self.store.now();
        let key = WatchedBoard {
            contest: contest.id.clone(),
            kind,
        };
        let mut boards = lock(&self.boards.0);
        let (cache, board) = boards.entry(key.clone()).or_insert_with(|| {
            let (cache, view) = BoardCache::new(state, contest, kind, now);
            (
                cache,
                Board::new(BoardView {
                    revision: 1,
                    ..view
                }),
            )
        });
        if let Some(mut view) = cache.update(state, contest, now) {
            view.revision = board.view.revision + 1;
            // Not even its revision shows that something happened behind the freeze.
            if let Some(message) = difference(&contest.id, kind, &board.view, &view) {
                self.hub.send(&message, |it| it.boards.contains(&key));
                *board = Board::new(view);
            }
        }
        board.clone()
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
