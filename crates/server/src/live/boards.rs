//! The current scoreboards. Any reader that finds a board out of date updates the board, and sends
//! the difference to the sockets that watch it. So requests and sockets see the same sequence of
//! revisions.

use std::collections::HashMap;
use std::iter::repeat_with;
use std::sync::{Arc, OnceLock};

use axum::body::Bytes;
use flate2::Compression;
use parking_lot::{MappedMutexGuard, Mutex, MutexGuard};
use podium_contest::{
    BoardCache, BoardChange, BoardKind, BoardView, Contest, Refusal, State, Viewer,
};
use podium_rules::ContestId;
use podium_store::{Store, blocking};

use super::{Hub, ServerMessage, SocketId, WatchedBoard};
use crate::http::site::gzip;

const MAX_WATCHED: usize = 4;
/// Each socket keeps a buffer as large as its longest message, so a change of more rows than this
/// becomes several revisions.
const MAX_ROWS_PER_REVISION: usize = 8;
/// After a larger change clients fetch the board, which is compressed once for all of them.
const MAX_ROWS_SENT: usize = 256;

pub struct Board {
    pub view: BoardView,
    compressed: OnceLock<Bytes>,
}

pub struct Boards {
    store: Store,
    hub: Arc<Hub>,
    cached: Mutex<HashMap<WatchedBoard, CachedBoard>>,
}

struct CachedBoard {
    cache: BoardCache,
    revision: u64,
    /// Built when a request first asks for this revision. Sockets need only the changes.
    whole: Option<Arc<Board>>,
    /// Locked while the next one is compressed.
    last_compressed: Arc<tokio::sync::Mutex<Option<Arc<Board>>>>,
}

impl Board {
    fn new(view: BoardView) -> Arc<Self> {
        Arc::new(Self {
            view,
            compressed: OnceLock::new(),
        })
    }

    /// The board as gzipped JSON. It is compressed once, however many requests ask for it.
    fn compressed(&self) -> Bytes {
        let compress = || {
            gzip(Compression::fast(), |to| {
                Ok(serde_json::to_writer(to, &self.view)?)
            })
        };
        self.compressed.get_or_init(compress).clone()
    }
}

impl Boards {
    pub fn new(store: Store, hub: Arc<Hub>) -> Arc<Self> {
        let cached = Mutex::default();
        Arc::new(Self { store, hub, cached })
    }

    /// The board, if the viewer may see it.
    pub fn get_for(
        &self,
        state: &State,
        viewer: Viewer,
        contest: &ContestId,
        kind: BoardKind,
    ) -> Result<Arc<Board>, Refusal> {
        viewer.check_reads_board(state, contest, kind, self.store.now())?;
        Ok(self.get(state, state.contest(contest)?, kind))
    }

    /// As [`Self::get_for`], as gzipped JSON. One revision is compressed at a time, and answers every
    /// request that came before it. So requests cannot pile up copies of a board that keeps changing.
    pub async fn compressed_for(
        &self,
        viewer: Viewer<'_>,
        contest: &ContestId,
        kind: BoardKind,
    ) -> Result<Bytes, Refusal> {
        let check =
            |state: &State| viewer.check_reads_board(state, contest, kind, self.store.now());
        let (least_revision, last) = {
            let state = self.store.read();
            check(&state)?;
            let board = self.update(&state, state.contest(contest)?, kind);
            (board.revision, board.last_compressed.clone())
        };
        let mut last = last.lock_owned().await;
        if let Some(board) = last
            .as_ref()
            .filter(|it| it.view.revision >= least_revision)
        {
            return check(&self.store.read()).map(|()| board.compressed());
        }
        let board = self.get_for(&self.store.read(), viewer, contest, kind)?;
        blocking(move || Ok(last.insert(board).compressed())).await
    }

    /// Makes a socket watch these boards and no others. Returns one message for each board, with
    /// its revision.
    pub fn watch(
        &self,
        socket: &SocketId,
        viewer: Viewer,
        boards: Vec<WatchedBoard>,
    ) -> Result<Vec<ServerMessage>, Refusal> {
        if boards.len() > MAX_WATCHED {
            return Err(Refusal::invalid("A socket can watch at most 4 boards."));
        }
        // Keep the state locked, so that no board gets a new revision between building the answers
        // and subscribing the socket.
        let state = self.store.read();
        let answers = boards.iter().map(|it| {
            viewer.check_reads_board(&state, &it.contest, it.kind, self.store.now())?;
            Ok(ServerMessage::Board {
                contest: it.contest.clone(),
                kind: it.kind,
                revision: self
                    .update(&state, state.contest(&it.contest)?, it.kind)
                    .revision,
            })
        });
        let answers = answers.collect::<Result<_, Refusal>>()?;
        self.hub
            .edit(socket, |subscriber| subscriber.boards = boards);
        Ok(answers)
    }

    pub fn get(&self, state: &State, contest: &Contest, kind: BoardKind) -> Arc<Board> {
        let board = &mut *self.update(state, contest, kind);
        let build = || {
            Board::new(BoardView {
                revision: board.revision,
                ..board.cache.view()
            })
        };
        board.whole.get_or_insert_with(build).clone()
    }

    fn update(
        &self,
        state: &State,
        contest: &Contest,
        kind: BoardKind,
    ) -> MappedMutexGuard<'_, CachedBoard> {
        let now = self.store.now();
        let key = WatchedBoard {
            contest: contest.id.clone(),
            kind,
        };
        let mut board = MutexGuard::map(self.cached.lock(), |boards| {
            boards.entry(key.clone()).or_insert_with(|| CachedBoard {
                cache: BoardCache::new(state, contest, kind, now),
                revision: 1,
                whole: None,
                last_compressed: Arc::default(),
            })
        });
        // A board that looks the same keeps its revision, which would otherwise reveal that
        // something happened behind the freeze.
        if let Some(change) = board.cache.update(state, contest, now) {
            board.whole = None;
            for step in steps(change) {
                board.revision += 1;
                let message = announcement(key.clone(), board.revision, step);
                self.hub.send(&message, |it| it.boards.contains(&key));
            }
        }
        board
    }

    /// Brings the boards that someone watches up to date.
    pub fn refresh(&self, state: &State) {
        let known: Vec<WatchedBoard> = self.cached.lock().keys().cloned().collect();
        for key in known
            .iter()
            .filter(|key| self.hub.has(|it| it.boards.contains(key)))
        {
            state
                .contests
                .get(&key.contest)
                .map(|contest| self.update(state, contest, key.kind));
        }
    }
}

/// The change as sockets get it, one revision at a time.
fn steps(change: BoardChange) -> Vec<BoardChange> {
    match change {
        BoardChange::Rows(rows) if rows.len() <= MAX_ROWS_SENT => {
            let mut rows = rows.into_iter();
            let parts = repeat_with(|| Vec::from_iter(rows.by_ref().take(MAX_ROWS_PER_REVISION)));
            parts
                .take_while(|it| !it.is_empty())
                .map(BoardChange::Rows)
                .collect()
        }
        _ => vec![BoardChange::Frame],
    }
}

fn announcement(board: WatchedBoard, revision: u64, change: BoardChange) -> ServerMessage {
    let WatchedBoard { contest, kind } = board;
    match change {
        BoardChange::Frame => ServerMessage::Board {
            contest,
            kind,
            revision,
        },
        BoardChange::Rows(rows) => ServerMessage::Rows {
            contest,
            kind,
            revision,
            rows,
        },
    }
}

#[cfg(test)]
#[allow(clippy::unwrap_used)]
mod tests {
    use podium_contest::BoardChange;
    use podium_rules::Score;
    use podium_rules::board::RowChange;

    use super::{MAX_ROWS_SENT, steps};

    fn change_of(teams: std::ops::Range<usize>) -> BoardChange {
        let row = |team: usize| RowChange {
            team: format!("team{team}").parse().unwrap(),
            key: Vec::new(),
            solved: 0,
            score: Score::ZERO,
            penalty: 0,
            cells: Default::default(),
        };
        BoardChange::Rows(teams.map(row).collect())
    }

    #[test]
    fn a_change_is_sent_in_short_steps_unless_it_is_worth_a_fetch() {
        assert_eq!(steps(change_of(0..8)), [change_of(0..8)]);
        assert_eq!(
            steps(change_of(0..17)),
            [0..8, 8..16, 16..17].map(change_of)
        );
        assert_eq!(steps(change_of(0..MAX_ROWS_SENT + 1)), [BoardChange::Frame]);
    }
}
