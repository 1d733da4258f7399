//! Tests of the whole product, as scripts and browsers use it: the real command, server, database
//! and sandbox.
#![cfg(test)]

mod accounts;
mod backups;
mod bad_machines;
mod clarifications;
mod clock;
mod commands;
mod conflicts;
mod contest_api;
mod damaged_events;
mod damaged_files;
mod deliveries;
mod editing;
mod event_feed;
mod exports;
mod faults;
mod final_results;
mod freeze;
mod guards;
mod harness;
mod idempotency;
mod importing;
mod keep_awake;
mod live;
mod machine_care;
mod machines;
mod mixed;
mod model;
mod queues;
mod refusals;
mod rejudging;
mod released;
mod removals;
mod replay;
mod results;
mod revealing;
mod roles;
mod rosters;
mod samples;
mod scores;
mod standby;
mod submitting;
mod trials;
mod undoing;
