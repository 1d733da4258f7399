//! The tests of `podium_rules`, one module for each of its parts.

#![allow(clippy::unwrap_used)]

mod awards;
mod board;
mod places;
mod queue;
mod resolver;
mod schedule;
mod scoring;
mod shared_cases;
mod similarity;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..Config::default()
    }
}
