//! The blob store, and the problem model's validation and methods.
#![allow(clippy::unwrap_used)]

mod blobs;
mod model;
mod validation;

use podium_problem_core::{BlobId, NamedFile, Problem, Program, Test};

fn blob(content: &str) -> BlobId {
    BlobId::of(content.as_bytes())
}

fn program(content: &str) -> Program {
    Program::new(vec![NamedFile::new("main.cpp", blob(content))])
}

/// A valid pass-fail problem with the tests `0`, `1` and `2`.
fn problem() -> Problem {
    let mut problem = Problem::new("Sum");
    for name in ["0", "1", "2"] {
        problem
            .tests
            .push(Test::new(name, blob("input"), blob("answer")));
    }
    problem
}
