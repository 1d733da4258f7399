//! The rules of a contest, as pure functions: no I/O and no async.
//!
//! [`Verdict`] and [`Score`] are the types that every other crate uses for a result. [`scoring`]
//! adds up one submission's tests, [`board`] ranks teams, [`Schedule`] is the contest clock, and
//! [`queue`] decides what is judged next. After a contest come [`awards`], [`places`], the [`resolver`] and
//! [`similarity`].

pub mod awards;
pub mod board;
mod deprecated;
mod id;
pub mod places;
pub mod queue;
pub mod resolver;
mod schedule;
mod score;
pub mod scoring;
pub mod similarity;
mod time;
pub mod tokens;
mod verdict;

pub use id::{ContestId, InvalidId, ProblemId, RankingId, SubmissionId, TeamId};
pub use schedule::{Break, ClockAction, Lengths, Phase, Schedule, ScheduleError};
pub use score::{ParseScoreError, Score};
pub use time::{Moment, ParseSpanError, Span};
pub use verdict::{UnknownVerdict, Verdict};
