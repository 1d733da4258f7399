//! The whole product, as scripts and browsers meet it: the real command, server, database and sandbox.
#![cfg(test)]

mod backups;
mod clarifications;
mod clock;
mod commands;
mod contest_api;
mod desk;
mod editing;
mod event_feed;
mod exports;
mod faults;
mod freeze;
mod guards;
mod harness;
mod live;
mod machines;
mod queues;
mod rejudging;
mod released;
mod replay;
mod results;
mod roles;
mod rosters;
mod submitting;
