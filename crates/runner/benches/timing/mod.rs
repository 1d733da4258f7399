//! Times Podium against a baseline. The two take turns, so that both run under the same load. Each
//! figure is a median.

use std::error::Error;
use std::process::{Command, Stdio};
use std::time::Instant;

use podium_problem_core::languages;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

pub const HEADING: &str = "| Work | Podium | Baseline | Ratio |\n|---|---|---|---|";

/// Each call of a side does `count` pieces of the work. One extra round comes first, to warm up
/// both sides. With no `rounds`, that one is reported.
pub fn compare(
    work: &str,
    count: u32,
    rounds: usize,
    mut podium: impl FnMut() -> Outcome,
    mut baseline: impl FnMut() -> Outcome,
) -> Outcome {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..=rounds {
        let sides: [&mut dyn FnMut() -> Outcome; 2] = [&mut podium, &mut baseline];
        for (side, times) in sides.into_iter().zip(&mut times) {
            let started = Instant::now();
            side()?;
            times.push(started.elapsed() / count);
        }
    }
    let [ours, theirs] = times.map(|mut times| {
        times[1..].sort();
        times[rounds.min(1) + rounds / 2]
    });
    let ratio = ours.div_duration_f64(theirs);
    println!("| {work} | {ours:.2?} | {theirs:.2?} | {ratio:.3} |");
    Ok(())
}

/// Whether the command line names this group of rows, or none.
pub fn is_chosen(name: &str) -> bool {
    let words = std::env::args().skip(1);
    let chosen: Vec<String> = words.filter(|word| !word.starts_with('-')).collect();
    chosen.is_empty() || chosen.iter().any(|word| word == name)
}

/// A built-in language's program that adds two numbers.
pub fn sample(language: &str) -> Outcome<&'static str> {
    Ok(&languages::by_id(language).ok_or(language)?.sample)
}

pub fn succeed(command: &mut Command) -> Outcome {
    let status = command.stdout(Stdio::null()).status()?;
    match status.success() {
        true => Ok(()),
        false => Err(format!("{command:?} ended with {status}").into()),
    }
}
