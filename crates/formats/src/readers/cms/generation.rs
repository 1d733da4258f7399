//! `gen/GEN`, which lists the tests by subtask, and the generator that is run with its lines.

use podium_problem_core::BlobId;
use podium_rules::Score;

use crate::error::ReadError;
use crate::executor::{Invocation, ProgramBatch};
use crate::loader::PackageLoader;
use crate::package::resolve;
use crate::settings::non_negative;

pub(super) const PATH: &str = "gen/GEN";

#[derive(Default)]
pub(super) struct GenFile {
    pub tests: Vec<TestOrigin>,
    pub subtasks: Vec<GenSubtask>,
}

pub(super) enum TestOrigin {
    Arguments(String),
    Copy(String),
}

pub(super) struct GenSubtask {
    pub name: Option<String>,
    pub points: Score,
    /// The index of the subtask's first test.
    pub start: usize,
}

impl GenFile {
    pub fn parse(text: &str) -> Result<Self, ReadError> {
        let mut gen_file = Self::default();
        for (line, number) in text.lines().zip(1..) {
            let invalid = |fault| ReadError::invalid(PATH, format!("line {number}: {fault}"));
            let (arguments, comment) = line.split_once('#').unwrap_or((line, ""));
            let (key, value) = comment.split_once(':').unwrap_or_default();
            let value = value.trim();
            match (arguments.trim(), key.trim()) {
                ("", "ST") => {
                    let points = non_negative(value).and_then(Score::from_f64);
                    let fault = "write a subtask's points as in \"#ST: 20\"";
                    gen_file.subtasks.push(GenSubtask {
                        name: None,
                        points: points.ok_or_else(|| invalid(fault))?,
                        start: gen_file.tests.len(),
                    });
                }
                ("", "STNAME") => {
                    if let Some(subtask) = gen_file.subtasks.last_mut() {
                        subtask.name = Some(value.to_owned()).filter(|name| !name.is_empty());
                    }
                }
                ("", "COPY") => gen_file.tests.push(TestOrigin::Copy(value.to_owned())),
                ("", _) => {}
                (_, "ST" | "COPY") => return Err(invalid("give #ST or #COPY a line of its own")),
                (arguments, _) => gen_file
                    .tests
                    .push(TestOrigin::Arguments(arguments.to_owned())),
            }
        }
        Ok(gen_file)
    }

    pub fn generate(&self, loader: &PackageLoader<'_>) -> Result<Vec<BlobId>, ReadError> {
        let mut orders = Vec::new();
        for (index, origin) in self.tests.iter().enumerate() {
            if let TestOrigin::Arguments(words) = origin {
                orders.push(Invocation {
                    subject: format!("test {index:03}"),
                    arguments: words.split_whitespace().map(str::to_owned).collect(),
                    ..Invocation::default()
                });
            }
        }
        let mut outputs = Vec::new().into_iter();
        if !orders.is_empty() {
            let fault = "input/ is empty and there is no generator; add the tests, or \
                         gen/generator.py";
            let path = loader.find_source("gen", &["generator", "generatore"]);
            let path = path.ok_or_else(|| ReadError::invalid(PATH, fault))?;
            let batch = ProgramBatch {
                doing: "Generating tests",
                program: loader.jury_program(&path, &[])?,
                orders,
                ..ProgramBatch::default()
            };
            outputs = loader
                .run(&batch)
                .map_err(|it| it.into_read_error(&path))?
                .into_iter();
        }
        let inputs = self.tests.iter().map(|origin| match origin {
            TestOrigin::Arguments(_) => Ok(outputs.next().unwrap_or_default().output),
            TestOrigin::Copy(path) => {
                loader.data(&resolve("", path).unwrap_or_else(|| path.clone()))
            }
        });
        inputs.collect()
    }
}
