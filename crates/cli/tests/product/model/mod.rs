//! The contest core's model test, played through the server and SQLite.

mod observe;
mod server_system;
#[path = "../../../../contest/tests/model/simulation/mod.rs"]
mod simulation;

use server_system::ServerSystem;
use simulation::{Coverage, play};

fn run(seeds: std::ops::Range<u64>, steps: usize) -> Coverage {
    let mut coverage = Coverage::new();
    for seed in seeds {
        play(&mut ServerSystem::new(), seed, steps, &mut coverage);
    }
    coverage
}

#[test]
fn the_rules_hold_through_the_server() {
    let coverage = run(0..2, 250);
    for situation in [
        "Finalize taken",
        "Restart taken",
        "Undo taken",
        "Pause taken",
    ] {
        assert!(
            coverage.contains_key(situation),
            "{situation} never came up"
        );
    }
}

#[test]
#[ignore = "takes minutes; scripts/model runs it"]
fn the_rules_hold_through_the_server_for_ten_thousand_steps() {
    println!("{:#?}", run(1000..1040, 250));
}
