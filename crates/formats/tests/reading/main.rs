//! Opening packages, decoding text, rendering statements and reading the formats.
#![allow(clippy::unwrap_used)]

mod archives;
mod contests;
mod formats;
mod opening;
mod statements;
mod text;

/// Seeded, so that a failure repeats.
fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases: 128,
        failure_persistence: None,
        rng_seed: proptest::test_runner::RngSeed::Fixed(7),
        ..Default::default()
    }
}
