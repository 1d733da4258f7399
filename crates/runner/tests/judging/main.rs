//! Judging, comparing, importing and verifying, in the real sandbox.
#![allow(clippy::unwrap_used)]

mod blame;
mod borderline;
mod checker_points;
mod checkers;
mod cms;
mod comparing;
mod damage;
mod exporting;
mod harness;
mod importing;
mod included;
mod interactive;
mod keys;
mod libinteractive;
mod order;
mod scoring;
mod stages;
mod testlib;
mod validators;

/// Seeded, so that a failure repeats.
fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases: 200,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(4),
        ..Default::default()
    }
}
