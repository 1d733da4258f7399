//! Whether a contest's solutions get the same verdicts each time, or are marked as borderline.
//!
//! `CONTEST` names a folder of packages, and words after `--` choose among them. Every solution is
//! judged `ROUNDS` times (20 by default) on one slot, and as often with every slot busy. With
//! `SKIP_BELOW=0.1`, a test that took under a tenth of its limit in the first round is not run
//! again. The exit code is 1 if a result changed and one of its runs was not marked.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use podium_problem_core::BlobStore;
use podium_runner::import::import_without_statements;
use podium_runner::judging::{Judging, JudgingRequest, Report, perform};
use podium_runner::{LanguageSettings, Runner, Slot, SlotError, Watch};

type Outcome<T> = Result<T, Box<dyn Error>>;

struct Solution {
    name: String,
    request: Arc<JudgingRequest>,
    /// The first round's results for the tests that are not run again.
    settled: Option<Report>,
    /// Each run's report, and whether every slot was busy.
    runs: Vec<(Report, bool)>,
}

fn main() -> Outcome<ExitCode> {
    let Some(contest) = setting::<PathBuf>("CONTEST")? else {
        println!("Fairness was not measured: CONTEST names no folder of packages.");
        return Ok(ExitCode::SUCCESS);
    };
    let rounds = setting("ROUNDS")?.unwrap_or(20_u32);
    let skip_below = setting("SKIP_BELOW")?.unwrap_or(0.0);
    let slots = Runner::new(&LanguageSettings::default())?.slots(None);
    let blobs = BlobStore::temporary()?;
    let mut solutions = read_solutions(contest, &slots, &blobs)?;

    // This round compiles, and is not counted.
    let first = judge_round(&slots, &blobs, &solutions)?;
    for (solution, mut report) in solutions.iter_mut().zip(first) {
        let is_quick = |time: u64, limit: u64| (time as f64) < limit as f64 * skip_below;
        report
            .tests
            .retain(|it| is_quick(it.time_ms, it.time_limit_ms));
        solution.settled = Some(report);
    }
    for round in 1..=rounds {
        for (slots, is_busy) in [(&slots[..1], false), (&slots[..], true)] {
            let began = Instant::now();
            let reports = judge_round(slots, &blobs, &solutions)?;
            for (solution, report) in solutions.iter_mut().zip(reports) {
                solution.runs.push((report, is_busy));
            }
            eprintln!(
                "Round {round}, {}: {:.1?}",
                load_name(is_busy),
                began.elapsed()
            );
        }
    }
    println!(
        "{} solutions, each {rounds} times idle and {rounds} times on {} busy slots.",
        solutions.len(),
        slots.len()
    );
    Ok(print_findings(&solutions))
}

fn setting<T: FromStr>(name: &str) -> Outcome<Option<T>> {
    let parse = |text: String| {
        text.parse()
            .map_err(|_| format!("{name} cannot be {text:?}"))
    };
    Ok(std::env::var(name).ok().map(parse).transpose()?)
}

fn load_name(is_busy: bool) -> &'static str {
    if is_busy { "busy" } else { "idle" }
}

fn read_solutions(contest: PathBuf, slots: &[Slot], blobs: &BlobStore) -> Outcome<Vec<Solution>> {
    let words = std::env::args().skip(1);
    let chosen: Vec<String> = words.filter(|word| !word.starts_with('-')).collect();
    let entries = contest.read_dir()?.map(|entry| Ok(entry?.path()));
    let mut packages = entries.collect::<Outcome<Vec<_>>>()?;
    packages.retain(|path| chosen.is_empty() || chosen.iter().any(|name| path.ends_with(name)));
    packages.sort();
    let mut solutions = Vec::new();
    for package in packages {
        let imported = match import_without_statements(&package, blobs, slots, &Watch::default()) {
            Ok(imported) => imported,
            Err(error) => {
                eprintln!("{} is left out: {error}", package.display());
                continue;
            }
        };
        let problem = Arc::new(imported.problem);
        for solution in &problem.solutions {
            let name = format!("{}/{}", imported.id, solution.name);
            match JudgingRequest::of_solution(slots[0].runner(), blobs, &problem, solution)? {
                Ok(request) => solutions.push(Solution {
                    name,
                    request: Arc::new(request),
                    settled: None,
                    runs: Vec::new(),
                }),
                Err(reason) => eprintln!("{name} is left out. {reason}"),
            }
        }
    }
    Ok(solutions)
}

/// Judges each solution once. A slot that has none left judges others again until all have been
/// judged, so that every slot stays busy.
fn judge_round(slots: &[Slot], blobs: &BlobStore, solutions: &[Solution]) -> Outcome<Vec<Report>> {
    let next = AtomicUsize::new(0);
    let reports = parking_lot::Mutex::new(BTreeMap::new());
    let work = |slot: &Slot| {
        while reports.lock().len() < solutions.len() {
            let turn = next.fetch_add(1, Ordering::Relaxed);
            let report = judge(slot, blobs, &solutions[turn % solutions.len()]);
            if turn < solutions.len() {
                reports.lock().insert(turn, report);
            }
        }
        slots.iter().for_each(|slot| slot.canceller().cancel());
    };
    std::thread::scope(|scope| {
        for slot in slots {
            scope.spawn(|| work(slot));
        }
    });
    slots.iter().for_each(|slot| slot.canceller().reset());
    Ok(reports
        .into_inner()
        .into_values()
        .collect::<Result<_, _>>()?)
}

fn judge(slot: &Slot, blobs: &BlobStore, solution: &Solution) -> Result<Report, SlotError> {
    let request = &solution.request;
    let mut judging = Judging::new(Arc::clone(request), "", solution.settled.as_ref());
    while let Some(step) = judging.next_step(false) {
        judging.record(step.step, perform(slot, blobs, request, &step)?);
    }
    let unfinished = || Report::failure(request, "The judging did not finish.".to_owned());
    Ok(judging.report().unwrap_or_else(unfinished))
}

/// Lists the solutions whose result changed, or that were ever marked.
fn print_findings(solutions: &[Solution]) -> ExitCode {
    println!(
        "\n| Solution | Host | Result | Runs | Marked | Slowest test |\n|---|---|---|---|---|---|"
    );
    let (mut changed, mut missed, mut marked) = (0, 0, 0);
    let mut spreads = Vec::new();
    for Solution { name, runs, .. } in solutions {
        let result = |report: &Report| format!("{} {}", report.verdict, report.score);
        let has_changed = runs.iter().any(|(it, _)| result(it) != result(&runs[0].0));
        let marks = runs.iter().filter(|(it, _)| it.is_borderline).count();
        changed += usize::from(has_changed);
        missed += usize::from(has_changed && marks < runs.len());
        marked += usize::from(marks > 0);
        let (least, most) = time_range(runs.iter().map(|(report, _)| report));
        if least >= 200 {
            spreads.push((most as f64 / least as f64, name));
        }
        let mut rows: BTreeMap<_, Vec<&Report>> = BTreeMap::new();
        for (report, is_busy) in runs.iter().filter(|_| has_changed || marks > 0) {
            rows.entry((*is_busy, result(report)))
                .or_default()
                .push(report);
        }
        for ((is_busy, result), reports) in rows {
            let marks = reports.iter().filter(|it| it.is_borderline).count();
            let (least, most) = time_range(reports.iter().copied());
            let (load, count) = (load_name(is_busy), reports.len());
            println!("| {name} | {load} | {result} | {count} | {marks} | {least} to {most} ms |");
        }
    }
    println!(
        "\nChanged: {changed}. Of those, with a run that was not marked: {missed}. Ever marked: {marked}."
    );
    spreads.sort_by(|one, other| one.0.total_cmp(&other.0));
    if let Some((widest, name)) = spreads.last() {
        println!(
            "Slowest run over quickest, for the {} solutions of 200 ms or more: median {:.2}, at most {widest:.2} ({name}).",
            spreads.len(),
            spreads[spreads.len() / 2].0
        );
    }
    ExitCode::from(u8::from(missed > 0))
}

fn time_range<'a>(reports: impl Iterator<Item = &'a Report> + Clone) -> (u64, u64) {
    let times = reports.map(|report| report.time_ms);
    (times.clone().min().unwrap_or(0), times.max().unwrap_or(0))
}
