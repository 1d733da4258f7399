//! The tests: read from a full package, or built with a standard package's generators.

use std::collections::BTreeMap;

use podium_problem_core::{BlobId, NamedFile, Problem, Solution, Test};

use super::xml::{self, ProblemXml, TestSet};
use super::{MANIFEST, is_true, programs};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::executor::{ExecutionError, Invocation, InvocationOutput, ProgramBatch};
use crate::loader::PackageLoader;
use crate::package::{file_name_of, split_extension};

/// The exit code of a testlib checker that gives points.
const POINTS_EXIT_CODE: i32 = 7;

pub(super) struct TestReader<'a> {
    pub loader: &'a PackageLoader<'a>,
    pub description: &'a ProblemXml,
    pub set: &'a TestSet,
    pub listed: &'a [xml::TestElement],
}

impl TestReader<'_> {
    /// Returns whether the package is a full package, for which nothing had to be run.
    pub fn read(&self, draft: &mut ProblemDraft) -> Result<bool, ReadError> {
        let (loader, problem) = (self.loader, &mut draft.problem);
        let (mut to_generate, mut to_solve) = (Vec::new(), Vec::new());
        for (index, listed) in self.listed.iter().enumerate() {
            let (input, answer) = self.paths(index)?;
            let mut test = Test::new(
                (index + 1).to_string(),
                BlobId::default(),
                BlobId::default(),
            );
            test.is_sample = is_true(&listed.sample);
            test.group = Some(listed.group.clone()).filter(|group| !group.is_empty());
            if loader.package.is_file(&input) || listed.command.trim().is_empty() {
                test.input = loader.data(&input)?;
            } else {
                to_generate.push(index);
            }
            test.answer = loader.answer_of(index, [input, answer], &mut to_solve)?;
            problem.tests.push(test);
        }
        let mut solutions = self.description.assets.solutions.items.iter();
        let main = solutions.find(|solution| solution.tag == "main");
        let main = main.filter(|_| !to_solve.is_empty());
        let main = main.map(|it| {
            programs::program(loader, &it.source).map(|program| Solution {
                name: it.source.path.clone(),
                program,
                ..Solution::default()
            })
        });
        let main = main.transpose()?;
        self.generate(&to_generate, problem)?;
        self.validate(&to_generate, draft)?;
        loader.make_answers(draft, &to_solve, main)?;
        if !to_solve.is_empty() {
            self.check_answers(&Vec::from_iter(to_solve.iter().map(|it| it.test)), draft)?;
        }
        Ok(to_generate.is_empty() && to_solve.is_empty())
    }

    fn paths(&self, index: usize) -> Result<(String, String), ReadError> {
        let path = |element: &str, pattern: &str| {
            numbered(pattern, index + 1).ok_or_else(|| {
                let fault = format!("{element} is \"{pattern:.80}\"; write one like tests/%02d");
                ReadError::invalid(MANIFEST, fault)
            })
        };
        Ok((
            path("input-path-pattern", &self.set.input_path_pattern)?,
            path("answer-path-pattern", &self.set.answer_path_pattern)?,
        ))
    }

    /// Each command is run once, since one run may write several tests.
    fn generate(&self, tests: &[usize], problem: &mut Problem) -> Result<(), ReadError> {
        let mut generators: BTreeMap<&str, BTreeMap<Vec<&str>, Vec<usize>>> = BTreeMap::new();
        for &index in tests {
            let mut words = self.listed[index].command.split_whitespace();
            let commands = generators
                .entry(words.next().unwrap_or_default())
                .or_default();
            commands.entry(words.collect()).or_default().push(index);
        }
        for (name, commands) in generators {
            let executables = &self.description.files.executables.items;
            let mut sources = executables.iter().map(|it| &it.source);
            let stem = name.strip_suffix(".exe").unwrap_or(name);
            let source = sources.find(|it| split_extension(file_name_of(&it.path)).0 == stem);
            let fault = format!("a test is made by {name}, which is not among the executables");
            let source = source.ok_or_else(|| ReadError::invalid(MANIFEST, fault))?;
            let invocation = |(words, tests): (&Vec<&str>, &Vec<usize>)| Invocation {
                subject: format!("test {}", tests[0] + 1),
                arguments: words.iter().map(|word| (*word).to_owned()).collect(),
                ..Invocation::default()
            };
            let outputs = self.loader.run(&ProgramBatch {
                doing: "Generating tests",
                program: programs::required_program(self.loader, source)?,
                orders: commands.iter().map(invocation).collect(),
                ..ProgramBatch::default()
            });
            let outputs = outputs.map_err(|error| error.into_read_error(&source.path))?;
            for (tests, produced) in commands.values().zip(outputs) {
                for &index in tests {
                    let fault = || format!("it wrote no file for test {}", index + 1);
                    let input = input_in(&produced, &self.listed[index], index + 1);
                    problem.tests[index].input =
                        input.ok_or_else(|| ReadError::invalid(&source.path, fault()))?;
                }
            }
        }
        Ok(())
    }

    /// A generator can give different tests under another compiler, so generated tests are
    /// validated again.
    fn validate(&self, tests: &[usize], draft: &mut ProblemDraft) -> Result<(), ReadError> {
        let assets = &self.description.assets;
        let invocation = |&index: &usize| {
            let mut arguments = vec!["--testset".to_owned(), self.set.name.clone()];
            let group = &self.listed[index].group;
            if !group.is_empty() {
                arguments.extend(["--group".to_owned(), group.clone()]);
            }
            Invocation {
                subject: format!("test {}", index + 1),
                arguments,
                input: Some(draft.problem.tests[index].input),
                files: Vec::new(),
            }
        };
        let orders = Vec::from_iter(tests.iter().map(invocation));
        let validators = assets.validators.items.iter().chain(&assets.validator);
        for validator in validators.filter(|_| !tests.is_empty()) {
            let batch = ProgramBatch {
                doing: "Validating inputs",
                program: programs::program(self.loader, &validator.source)?,
                orders: orders.clone(),
                ..ProgramBatch::default()
            };
            self.loader
                .validate(&validator.source.path, &batch, &mut draft.warnings)?;
        }
        Ok(())
    }

    fn check_answers(&self, tests: &[usize], draft: &mut ProblemDraft) -> Result<(), ReadError> {
        let problem = &draft.problem;
        let invocation = |test: &Test| Invocation {
            subject: format!("test {}", test.name),
            arguments: ["input", "answer", "answer"].map(str::to_owned).into(),
            input: None,
            files: vec![
                NamedFile::new("input", test.input),
                NamedFile::new("answer", test.answer),
            ],
        };
        for checker in &problem.evaluate.checkers {
            let checked = self.loader.run(&ProgramBatch {
                doing: "Checking answers",
                program: checker.program.clone(),
                passing_exits: &[POINTS_EXIT_CODE],
                orders: Vec::from_iter(
                    tests.iter().map(|index| invocation(&problem.tests[*index])),
                ),
            });
            match checked {
                Err(ExecutionError::Stopped(error)) => return Err(error),
                Err(ExecutionError::Failed(fault)) => draft.warnings.push(format!(
                    "The checker does not accept the main solution's own answer: {fault}"
                )),
                // A later step of the import compiles the checker, and reports a compile error.
                Ok(_) | Err(ExecutionError::CannotCompile(_)) => {}
            }
        }
        Ok(())
    }
}

/// A test's input among a generator's outputs: the file that the test names, or the file named with
/// the test's number, or else the standard output.
fn input_in(produced: &InvocationOutput, test: &xml::TestElement, number: usize) -> Option<BlobId> {
    let find = |is_wanted: &dyn Fn(&str) -> bool| {
        let mut files = produced.files.iter();
        files.find_map(|file| is_wanted(&file.name).then_some(file.blob))
    };
    if !test.from_file.is_empty() {
        return find(&|name| name == test.from_file);
    }
    let is_silent = produced.output == BlobId::default() && !produced.files.is_empty();
    find(&|name| name.parse() == Ok(number)).or((!is_silent).then_some(produced.output))
}

/// Fills in the `%d` or `%02d` of a pattern.
fn numbered(pattern: &str, number: usize) -> Option<String> {
    let (before, rest) = pattern.trim().split_once('%')?;
    let (width, after) = rest.split_once('d')?;
    let width = usize::from(format!("0{width}").parse::<u8>().ok()?);
    Some(format!("{before}{number:0width$}{after}").replace('\\', "/"))
}
