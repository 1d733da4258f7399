//! Judges one submission: prepare, then run and evaluate each test, then score.
//!
//! A [`Judging`] decides which steps a [`JudgingRequest`] needs and gathers their results. It does
//! no I/O. [`perform`] carries out one [`StepRequest`], on any slot of any machine.

mod assemble;
mod batch;
mod blame;
mod borderline;
mod context;
mod controller;
mod convention;
mod error;
mod evaluate;
mod excerpt;
mod garbage;
mod intact;
mod interact;
mod key;
mod layout;
mod letter_case;
mod output_memory;
mod outputs;
mod perform;
mod prepare;
mod programs;
mod report;
mod request;
mod score;
mod solution;
mod state;
mod test;
mod timed;
mod trial;
mod two_steps;

#[allow(deprecated)]
pub use crate::deprecated::{Job, Task};
pub use batch::judge_all;
pub(crate) use batch::judge_timed;
pub use convention::read_reply_in_every_convention;
pub use layout::own_entry_point;
pub use perform::perform;
pub use programs::compile_program;
pub use report::{GroupReport, Report, TestReport};
pub use request::{JudgingRequest, Step, StepRequest, StepResult};
pub use state::Judging;
use timed::TimedReport;
pub use trial::{produce_output, try_input};
