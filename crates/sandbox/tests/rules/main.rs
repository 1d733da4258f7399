//! The rules that a judge's sandbox has to get right, each tried with a real program.
//!
//! Rules that need a mock are beside the code in `src`. Those about languages and compilers
//! (6, 7, 17 to 19) are in `podium-runner`.
#![allow(clippy::unwrap_used)]

mod host;
mod interactive;
mod leaks;
mod memory;
mod probe;
mod processes;
mod runs;
mod time;
