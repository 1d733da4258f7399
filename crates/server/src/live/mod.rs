//! Keeps every screen current, over a WebSocket.
//!
//! Each message is made for one audience from the same views as the routes use, so a socket can
//! learn nothing that a request could not.

mod boards;
mod hub;
mod messages;
mod publisher;
pub mod socket;

pub use boards::{Board, Boards};
pub use hub::{Hub, Notice};
pub use messages::{ClientMessage, ServerMessage, Topic};
pub use publisher::publish;
