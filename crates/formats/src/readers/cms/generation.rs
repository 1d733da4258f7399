//! `gen/GEN`, which lists the tests and opens the subtasks, and the generator that it drives.

use podium_problem_core::BlobId;
use podium_rules::Score;

use crate::error::ReadError;
use crate::executor::{Invocation, ProgramBatch};
use crate::loader::PackageLoader;
use crate::package::resolve;
use crate::settings::amount;

pub(super) const PATH: &str = "gen/GEN";

#[derive(Default)]
pub(super) struct Plan {
    pub tests: Vec<Recipe>,
    pub subtasks: Vec<Subtask>,
}

pub(super) enum Recipe {
    Arguments(String),
    Copy(String),
}

pub(super) struct Subtask {
    pub name: Option<String>,
    pub points: Score,
    /// The index of its first test.
    pub start: usize,
}

impl Plan {
    pub fn parse(text: &str) -> Result<Self, ReadError> {
        let mut plan = Self::default();
        for (line, number) in text.lines().zip(1..) {
            let refusal = |fault| ReadError::invalid(PATH, format!("line {number}: {fault}"));
            let (arguments, comment) = line.split_once('#').unwrap_or((line, ""));
            let (key, value) = comment.split_once(':').unwrap_or_default();
            let value = value.trim();
            match (arguments.trim(), key.trim()) {
                ("", "ST") => {
                    let points = amount(value).and_then(Score::from_f64);
                    let fault = "write a subtask's points as in \"#ST: 20\"";
                    plan.subtasks.push(Subtask {
                        name: None,
                        points: points.ok_or_else(|| refusal(fault))?,
                        start: plan.tests.len(),
                    });
                }
                ("", "STNAME") => {
                    if let Some(subtask) = plan.subtasks.last_mut() {
                        subtask.name = Some(value.to_owned()).filter(|name| !name.is_empty());
                    }
                }
                ("", "COPY") => plan.tests.push(Recipe::Copy(value.to_owned())),
                ("", _) => {}
                (_, "ST" | "COPY") => return Err(refusal("give #ST or #COPY a line of its own")),
                (arguments, _) => plan.tests.push(Recipe::Arguments(arguments.to_owned())),
            }
        }
        Ok(plan)
    }

    pub fn generate(&self, loader: &PackageLoader<'_>) -> Result<Vec<BlobId>, ReadError> {
        let mut orders = Vec::new();
        for (index, recipe) in self.tests.iter().enumerate() {
            if let Recipe::Arguments(words) = recipe {
                orders.push(Invocation {
                    subject: format!("test {index:03}"),
                    arguments: words.split_whitespace().map(str::to_owned).collect(),
                    ..Invocation::default()
                });
            }
        }
        let mut made = Vec::new().into_iter();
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
            made = (loader.run(&batch).map_err(|it| it.refusal(&path))?).into_iter();
        }
        let inputs = self.tests.iter().map(|recipe| match recipe {
            Recipe::Arguments(_) => Ok(made.next().unwrap_or_default().output),
            Recipe::Copy(path) => loader.data(&resolve("", path).unwrap_or_else(|| path.clone())),
        });
        inputs.collect()
    }
}
