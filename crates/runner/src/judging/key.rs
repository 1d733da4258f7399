//! A hash of everything that decides a test's result.

use podium_problem_core::{Convention, Test};
use serde::Serialize;

use super::Job;

/// Changes when the same test would be judged differently.
const FORMAT: u32 = 1;
const DIGITS: usize = 32;

/// One for each of the problem's tests.
pub(super) fn keys(job: &Job, language_digest: &str) -> Vec<String> {
    let problem = &job.problem;
    let (limits, prepare) = (&problem.limits, &problem.prepare);
    let mut shared = blake3::Hasher::new();
    feed(
        &mut shared,
        (
            FORMAT,
            language_digest,
            &job.language,
            &job.files,
            &job.entry,
        ),
    );
    feed(
        &mut shared,
        (
            &prepare.source_check,
            prepare.extras_for(&job.language),
            &prepare.languages,
        ),
    );
    feed(&mut shared, limits.source.map(|size| size.0));
    feed(&mut shared, (&problem.run, &problem.evaluate));
    feed(
        &mut shared,
        (
            limits.compile_time,
            limits.checker_time,
            limits.checker_memory.0,
        ),
    );
    let is_told =
        |convention| (problem.evaluate.checkers.iter()).any(|it| it.convention == convention);
    let name_matters = problem.is_output_only() || is_told(Convention::Omegaup);
    let position_matters = is_told(Convention::TiojJson);

    let key = |(index, test): (usize, &Test)| {
        let mut hasher = shared.clone();
        let limits = limits.of(test, &job.language);
        feed(&mut hasher, (limits.time, limits.memory.0, limits.output.0));
        feed(
            &mut hasher,
            (test.input, test.answer, test.is_sample, test.comparison),
        );
        feed(
            &mut hasher,
            (&test.arguments, &test.files, &test.checker_arguments),
        );
        let name = name_matters.then_some((&test.name, &test.output_name));
        feed(&mut hasher, (name, position_matters.then_some(index)));
        hasher.finalize().to_hex()[..DIGITS].to_owned()
    };
    problem.tests.iter().enumerate().map(key).collect()
}

fn feed(hasher: &mut blake3::Hasher, value: impl Serialize) {
    hasher.update(
        &serde_json::to_vec(&value).expect("the model has no map with keys other than text"),
    );
}
