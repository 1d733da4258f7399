//! A contest's results and reports. Everything here reads the event and changes nothing.
//!
//! [`exports`] writes files for download, [`assessment`] lists marks and appeals,
//! [`resolver`] plans the award ceremony, [`statistics`]
//! counts submissions and solves, and [`similarity`] compares sources. [`Replay`] ranks the teams
//! of any system's event feed, and [`Mirror`] follows one. The functions block, so async callers run
//! them on another thread.

mod archive;
pub mod assessment;
pub mod awards;
pub mod exports;
mod html;
mod replay;
pub mod resolver;
pub mod scoreboard;
pub mod similarity;
pub mod statistics;
mod time;

pub use archive::{Content, ZIP};
pub use replay::{ListedTeam, Mirror, Replay, Snapshot, scoreboard_totals};
pub use time::parse_time;
