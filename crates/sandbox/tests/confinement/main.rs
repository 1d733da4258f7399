//! Runs small, real programs in the sandbox, and checks how they are confined and measured.
//!
//! Tests that need a mock are beside the code, here and in `podium-sandbox-helper`. Tests of
//! languages and compilers are in `podium-runner`.
#![allow(clippy::unwrap_used)]

mod helper;
mod host;
mod interactive;
mod leaks;
mod memory;
mod probe;
mod processes;
mod refuse;
mod runs;
mod time;
