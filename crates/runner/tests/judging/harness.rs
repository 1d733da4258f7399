//! The tests' shared setup. The solution is `scripted.c`, so a test's input decides what the
//! solution does.

use std::sync::Arc;
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{BlobStore, NamedFile, Problem, Program, Test};
use podium_runner::judging::{JudgingRequest, Report, judge_all};
use podium_runner::{LanguageSettings, Runner, Slot, Watch};

#[macro_export]
macro_rules! source {
    ($name:literal) => {
        ($name, include_str!(concat!("programs/", $name)))
    };
}

pub struct Harness {
    pub slots: Vec<Slot>,
    pub blobs: BlobStore,
}

impl Harness {
    pub fn new() -> Self {
        Self {
            slots: Runner::new(&LanguageSettings::default())
                .unwrap()
                .slots(Some(2)),
            blobs: BlobStore::temporary().unwrap(),
        }
    }

    pub fn file(&self, (name, text): (&str, &str)) -> NamedFile {
        NamedFile::new(name, self.blobs.put_bytes(text.as_bytes()).unwrap())
    }

    pub fn program(&self, source: (&str, &str)) -> Program {
        Program::new(vec![self.file(source)])
    }

    /// Each test is an input, with `;` between its lines, and an answer.
    pub fn problem(&self, tests: &[(&str, &str)]) -> Problem {
        let mut problem = Problem::new("Scripted");
        problem.limits.time = Duration::from_secs(5);
        problem.limits.memory = ByteSize::mib(32);
        problem.limits.output = ByteSize::mib(2);
        for (index, (input, answer)) in tests.iter().enumerate() {
            let input = self
                .blobs
                .put_bytes(format!("{}\n", input.replace("; ", "\n")).as_bytes());
            let answer = self.blobs.put_bytes(answer.as_bytes());
            problem.tests.push(Test::new(
                index.to_string(),
                input.unwrap(),
                answer.unwrap(),
            ));
        }
        problem
    }

    pub fn request(&self, problem: Problem) -> JudgingRequest {
        problem.validate().unwrap();
        JudgingRequest {
            problem: Arc::new(problem),
            language: "c".to_owned(),
            files: vec![self.file(source!("scripted.c"))],
            entry: None,
            runs_all_tests: false,
        }
    }

    pub fn run(&self, request: JudgingRequest) -> Report {
        judge_all(&self.slots, &self.blobs, vec![request], &Watch::default())
            .unwrap()
            .remove(0)
    }

    pub fn judge(&self, problem: Problem) -> Report {
        self.run(self.request(problem))
    }
}

/// The verdict and the score, such as `PA 30`.
pub fn result(report: &Report) -> String {
    format!("{} {}", report.verdict, report.score)
}

/// Each test's verdict, such as `AC WA -`.
pub fn verdicts(report: &Report) -> String {
    let codes = report
        .tests
        .iter()
        .map(|test| test.verdict.map_or("-", |verdict| verdict.code()));
    Vec::from_iter(codes).join(" ")
}

/// An input that makes the solution print these lines.
pub fn printing(lines: &str) -> String {
    format!("say {}", lines.replace("; ", "; say "))
}
