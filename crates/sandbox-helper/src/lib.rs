//! The sandbox's helper: a small, single-threaded program that confines and measures other
//! programs. Use it through `podium-sandbox`, which embeds it. This crate's API is not stable.
//!
//! ```text
//! caller ── helper      holds the user, network and mount namespaces; keeps two spare inits
//!            └─ init    PID 1 of one run: mounts, traces, measures, copies output, reports
//!                └─ launcher   confines itself, then executes the program
//! ```
//!
//! An init and its launcher are forked before they are needed, so a run starts with little more
//! than an `exec`. When an init exits, the kernel kills every other process in its namespace.
//!
//! | Process | Modules |
//! |---|---|
//! | helper | `serve`, `setup`, `root`, `filter` |
//! | init | `init`, `mounts`, `streams`, `cgroup`, `supervise`, `interaction`, and the measuring modules |
//! | launcher | `launcher` |
//!
//! [`protocol`] is what passes between the caller and these processes. `calls` lists the restricted
//! system calls, and `sys` holds all of the sandbox's unsafe code.

mod activity;
mod calls;
mod cgroup;
mod cpu_wait;
mod filter;
mod identity;
mod init;
mod interaction;
mod launcher;
mod memory;
mod mounts;
pub mod protocol;
mod root;
mod serve;
mod setup;
mod streams;
mod supervise;
mod suspend;
#[allow(unsafe_code)]
mod sys;
mod tracees;

pub use serve::serve_standard_input;
pub use sys::{copy_whole, landlock_version};
