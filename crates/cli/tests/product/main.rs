//! The whole product, as scripts and browsers meet it: the real command, server, database and sandbox.
#![cfg(test)]

mod backups;
mod clarifications;
mod clock;
mod commands;
mod desk;
mod editing;
mod freeze;
mod guards;
mod harness;
mod live;
mod rejudging;
mod released;
mod roles;
mod rosters;
mod submitting;
