//! Judges one submission: prepare, then run and evaluate each test, then score.

mod job;
mod report;

pub use job::{Job, Step, StepResult, Task};
pub use report::{GroupReport, Report, TestReport};
