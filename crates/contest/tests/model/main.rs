//! Checks the eight rules of `docs/rules.md` under random sequences of everything that teams and
//! the jury can do.
#![cfg(test)]

mod core_system;
mod shadowing;
mod simulation;
mod sittings;

use core_system::CoreSystem;
use simulation::{Coverage, play};

const STEPS_PER_SEED: usize = 250;

fn run(seeds: std::ops::Range<u64>) -> Coverage {
    let mut coverage = Coverage::new();
    for seed in seeds {
        play(&mut CoreSystem::new(), seed, STEPS_PER_SEED, &mut coverage);
    }
    coverage
}

#[test]
fn the_rules_hold_after_every_step() {
    let coverage = run(0..60);
    let situations = [
        "Reveal taken",
        "Undo taken",
        "Undo refused",
        "SetLengths taken",
        "Collect taken",
        "Collect refused",
        "Print taken",
        "Dismiss taken",
        "Template taken",
        "Mark taken",
        "WithdrawMark taken",
        "Appeal taken",
        "Appeal refused",
        "Answer taken",
        "Rank taken",
        "RestorePlay taken",
        "RestorePlay refused",
        "a freeze is held",
        "an early end is taken back",
        "breaks are merged",
        "a thaw is taken back",
        "a final contest is thawed",
        "a team is edited under final results",
        "extra time is paused",
        "a problem's id is taken over",
    ];
    for situation in situations {
        assert!(
            coverage.contains_key(situation),
            "{situation} never came up"
        );
    }
}

#[test]
#[ignore = "takes minutes; scripts/model runs it"]
fn the_rules_hold_for_a_million_steps() {
    println!("{:#?}", run(1000..5000));
}

#[test]
fn each_fault_in_breaks_tsv_still_matches_the_source() {
    let crates = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for line in include_str!("breaks.tsv").lines().skip(1) {
        let fields: Vec<&str> = line.split('\t').collect();
        let source = std::fs::read_to_string(crates.join(fields[2])).unwrap();
        assert_eq!(source.matches(fields[3]).count(), 1, "{line}");
    }
}
