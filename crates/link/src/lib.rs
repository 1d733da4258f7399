//! Lets other machines judge for a host, over NATS JetStream.
//!
//! ```text
//! Grader ── RemoteMachine ── channel ══ nats-server ══ channel ── LinkSession ── LocalSlots
//! └─────────────── host ───────────┘                   └────────────── runner ────────────┘
//! ```
//!
//! - `host`: the [`Link`], which runs the broker, admits runners and attaches them to the grader.
//! - `runner`: [`judge_for_host`], which is all that another machine runs.
//! - `standby`: [`stand_by`], which also keeps a live copy of the event, and [`TakeOver`].
//!   `replication` has its messages.
//! - `code`, `connect`, `protocol`, `channel` and `transfer`, which both sides use: the
//!   [`JoinCode`], TLS, the messages, and how messages and files travel.
//!
//! Each runner has a NATS account to itself, in which the host is the only other user. A runner and
//! the host have one link session at a time, on a stream that is created for that session. Any
//! fault ends the session: the grader gives the runner's steps to other machines, and the runner
//! asks for a new session. So the broker keeps nothing that matters, and its streams are in memory.

mod channel;
mod code;
mod connect;
mod error;
mod host;
mod protocol;
mod replication;
mod runner;
mod secrets;
mod standby;
mod transfer;

pub use code::{InvalidCode, JoinCode};
pub use error::LinkError;
pub use host::{GivenBroker, Link, LinkSettings, LinkStatus, RunnerStatus};
pub use host::{LeftoverStatus, StandbyMachine, StandbyPhase, StandbySite, StandbyStatus};
pub use runner::{RunnerNews, RunnerOptions, judge_for_host, judge_with_news};
pub use standby::{StandbyNews, StandbyOptions, TakeOver, stand_by, stand_by_with_news};
