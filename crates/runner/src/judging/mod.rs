//! Judges one submission: prepare, then run and evaluate each test, then score.
//!
//! A [`Judging`] decides which [`Task`]s a [`Job`] needs and gathers their results. It does no I/O.
//! [`perform`] carries out one task, on any slot of any machine.

mod assemble;
mod batch;
mod controller;
mod convention;
mod evaluate;
mod interact;
mod job;
mod key;
mod prepare;
mod programs;
mod report;
mod score;
mod solution;
mod state;
mod test;
mod timed;
mod trial;
mod work;

pub use batch::judge_all;
pub(crate) use batch::judge_timed;
pub use job::{Job, Step, StepResult, Task};
pub(crate) use programs::Programs;
pub use programs::compile_program;
pub use report::{GroupReport, Report, TestReport};
pub use state::Judging;
use timed::Timed;
pub use trial::{produce_output, try_input};
pub use work::perform;
