//! The link between a host and its runners, through a real nats-server on loopback.
#![cfg(test)]

mod broker;
#[expect(dead_code, reason = "some of it serves only the grader's tests")]
#[path = "../../../grader-core/tests/grader/event.rs"]
mod event;
mod files;
mod harness;
mod joining;
mod judging;
mod raw_client;
mod wire;
