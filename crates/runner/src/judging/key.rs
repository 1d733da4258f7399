//! The rejudge key: a hash of everything that decides a test's result.
//!
//! Each struct is taken apart without `..`, so a new field does not compile until it is either
//! hashed or ignored here. Events store the keys: what is hashed keeps its order and grouping, and
//! a new field is hashed only when it does not have its default.

use std::collections::HashMap;

use podium_problem_core::{Limits, Prepare, Problem, RunLimits, Test};
use podium_rules::scoring::GroupMember;
use serde::Serialize;

use super::{JudgingRequest, convention};

/// Changes when the same test would be judged differently.
const FORMAT: u32 = 2;
const DIGITS: usize = 32;

/// A key for each of the problem's tests.
pub(super) fn keys(request: &JudgingRequest, language_digest: &str) -> Vec<String> {
    let problem = &request.problem;
    let shared = hash_shared_parts(request, language_digest);
    let name_matters = problem.is_output_only()
        || problem.is_libinteractive()
        || convention::used_by(problem).any(|it| it.sees_test_name());
    let index_matters = convention::used_by(problem).any(|it| it.sees_test_index());

    let seen_of = |index| {
        let weight = convention::seen_weight(problem, index);
        (convention::seen_of_groups(problem, index), weight)
    };
    // What a checker sees of the groups takes a walk over all of them to find.
    let (places, mut seen_by_place) = (places(problem), HashMap::new());

    let key = |index: usize| {
        let test = &problem.tests[index];
        let Test {
            name,
            input,
            answer,
            is_sample,
            arguments,
            files,
            checker_arguments,
            comparison,
            output_name,
            submitted_output,
            // Hashed as the `RunLimits` that they give.
            limits: _,
            // Hashed with what else a checker sees of the groups.
            group: _,
            description: _,
        } = test;
        let RunLimits {
            time,
            memory,
            output,
        } = problem.limits.of(test, &request.language);
        let mut hasher = shared.clone();
        feed(&mut hasher, (time, memory.0, output.0));
        feed(&mut hasher, (input, answer, is_sample, comparison));
        feed(&mut hasher, (arguments, files, checker_arguments));
        let names = name_matters.then_some((name, output_name));
        feed(&mut hasher, (names, index_matters.then_some(index)));
        if !submitted_output.is_never() {
            feed(&mut hasher, (submitted_output, test.output_file()));
        }
        let place = (&places[index], is_sample, &test.group);
        let (seen, weight) = *seen_by_place.entry(place).or_insert_with(|| seen_of(index));
        debug_assert_eq!((seen, weight), seen_of(index));
        if seen != (None, None) {
            feed(&mut hasher, seen);
        }
        if let Some(weight) = weight {
            feed(&mut hasher, weight);
        }
        hasher.finalize().to_hex()[..DIGITS].to_owned()
    };
    (0..problem.tests.len()).map(key).collect()
}

/// For each test, the position of each group that holds it, and its weight there in millionths.
fn places(problem: &Problem) -> Vec<Vec<(usize, i64)>> {
    let mut places = vec![Vec::new(); problem.tests.len()];
    for (position, group) in problem.scoring.outline().into_iter().enumerate() {
        for member in &group.members {
            if let GroupMember::Test { test, weight } = member
                && let Some(own) = places.get_mut(*test)
            {
                own.push((position, weight.millionths()));
            }
        }
    }
    places
}

/// Hashes what is the same for every test.
fn hash_shared_parts(request: &JudgingRequest, language_digest: &str) -> blake3::Hasher {
    let JudgingRequest {
        problem,
        language,
        files,
        entry,
        // Decides which tests run, and not their results.
        runs_all_tests: _,
    } = request;
    let Problem {
        limits,
        prepare,
        run,
        evaluate,
        // Each test is hashed into its own key.
        tests: _,
        // These work from the tests' results, and run again in every judging.
        scoring: _,
        grader: _,
        summary: _,
        // No result is reused in a problem that has a controller.
        controller: _,
        // These take no part in judging a submission.
        name: _,
        color: _,
        statements: _,
        samples: _,
        attachments: _,
        solutions: _,
        unused_files: _,
    } = &**problem;
    let Prepare {
        languages,
        source_check,
        // Only the extras for the submission's language are hashed.
        extras: _,
    } = prepare;
    let Limits {
        source,
        compile_time,
        compile_memory,
        checker_time,
        checker_memory,
        checker_output,
        // Hashed as the `RunLimits` that they give for each test.
        time: _,
        memory: _,
        output: _,
        overrides: _,
    } = limits;

    let mut hasher = blake3::Hasher::new();
    feed(
        &mut hasher,
        (FORMAT, language_digest, language, files, entry),
    );
    feed(
        &mut hasher,
        (source_check, prepare.extras_for(language), languages),
    );
    // Which files are sources depends on the tests that take an output file.
    let sources = request.sources();
    if sources != *files || (problem.is_mixed() && !request.has_program()) {
        feed(&mut hasher, sources);
    }
    feed(&mut hasher, source.map(|size| size.0));
    feed(&mut hasher, (run, evaluate));
    feed(&mut hasher, (compile_time, checker_time, checker_memory.0));
    let sizes = [compile_memory, checker_output].map(|size| size.map(|it| it.0));
    if sizes != [None, None] {
        feed(&mut hasher, sizes);
    }
    hasher
}

fn feed(hasher: &mut blake3::Hasher, value: impl Serialize) {
    hasher.update(
        &serde_json::to_vec(&value).expect("the model has no map with keys other than text"),
    );
}
