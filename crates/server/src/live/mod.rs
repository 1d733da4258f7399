//! What keeps every screen current: the connected sockets, their messages, and the cached boards.
//!
//! Each message is made for one audience, from the same views that the routes use, so a socket can
//! learn nothing that a request could not. `publisher` decides when each message is sent.

mod boards;
mod hub;
mod messages;
mod outbox;

pub use boards::{Board, Boards};
pub use hub::{Hub, Notice, SocketId};
pub use messages::{ClientMessage, ServerMessage, Topic, WatchedBoard};
pub use outbox::Outbox;
