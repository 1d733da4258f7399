//! The contest core's model test, played through the server and SQLite.

mod hosted;
mod looking;
#[path = "../../../../contest/tests/model/simulation/mod.rs"]
mod simulation;

use hosted::Hosted;
use simulation::{Tally, play};

fn run(seeds: std::ops::Range<u64>, steps: usize) -> Tally {
    let mut tally = Tally::new();
    for seed in seeds {
        play(&mut Hosted::new(), seed, steps, &mut tally);
    }
    tally
}

#[test]
fn the_rules_hold_through_the_server() {
    let tally = run(0..2, 250);
    for situation in [
        "Finalize taken",
        "Restart taken",
        "Undo taken",
        "Pause taken",
    ] {
        assert!(tally.contains_key(situation), "{situation} never came up");
    }
}

#[test]
#[ignore = "takes minutes; scripts/model runs it"]
fn the_rules_hold_through_the_server_for_ten_thousand_steps() {
    println!("{:#?}", run(1000..1040, 250));
}
