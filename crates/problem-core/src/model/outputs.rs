//! Tests that a team answers with a file, in a problem that also takes programs.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{NamedFile, Problem, Test};

/// Whether a team may send a test's output as a file, beside its program or without one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum SubmittedOutput {
    #[default]
    Never,
    /// The file is judged if it was sent. Otherwise the program runs.
    Optional,
    /// Only the file is judged. The program does not run on this test.
    Required,
}

impl SubmittedOutput {
    pub fn is_never(&self) -> bool {
        *self == Self::Never
    }
}

/// Tells a submission's output files from its sources, by their names.
///
/// Only the letters of a name count, in any case. So where `output_001.txt` is wanted, `Output2.txt`
/// is an output that answers no test, and cannot spoil the program beside it.
#[derive(Debug)]
pub struct OutputNames(HashSet<String>);

impl OutputNames {
    pub fn is_output(&self, path: &str) -> bool {
        self.0.contains(&letters(path))
    }
}

fn letters(path: &str) -> String {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.to_lowercase()
        .replace(|it: char| !it.is_alphabetic(), "")
}

impl Test {
    /// The name of the attachment that hands out this test's input.
    pub fn input_file(&self) -> String {
        format!("input_{}.txt", self.name.replace('/', "_"))
    }

    /// The one of a submission's `files` that answers this test. It may lie in a folder.
    pub fn output_among<'a>(&self, files: &'a [NamedFile]) -> Option<&'a NamedFile> {
        let name = self.output_file();
        let in_folder = |file: &&NamedFile| file.name.rsplit('/').next() == Some(&name);
        let exact = files.iter().find(|file| file.name == name);
        exact.or_else(|| files.iter().find(in_folder))
    }
}

impl Problem {
    /// Whether a submission is a program, output files, or both.
    pub fn is_mixed(&self) -> bool {
        self.mixed_tests().next().is_some()
    }

    /// Whether a submission may consist of output files alone.
    pub fn takes_outputs(&self) -> bool {
        self.is_output_only() || self.is_mixed()
    }

    /// The tests of a mixed problem that take an output file.
    pub fn mixed_tests(&self) -> impl Iterator<Item = &Test> {
        let tests = self.tests.iter();
        tests.filter(|test| !test.submitted_output.is_never() && !self.is_output_only())
    }

    /// Unless the problem is mixed, no name is an output's.
    pub fn output_names(&self) -> OutputNames {
        let names = self.mixed_tests().map(|test| letters(&test.output_file()));
        OutputNames(names.collect())
    }

    /// Makes a test take a file called `output_NAME.txt`, and hands out its input unless an
    /// attachment has that name. `Never` takes the input back.
    pub fn set_submitted_output(&mut self, index: usize, submitted_output: SubmittedOutput) {
        let Some(test) = self.tests.get_mut(index) else {
            return;
        };
        let input = NamedFile::new(test.input_file(), test.input);
        if !submitted_output.is_never() {
            let name = format!("output_{}.txt", test.name.replace('/', "_"));
            test.output_name.get_or_insert(name);
            if self.attachments.iter().all(|file| file.name != input.name) {
                self.attachments.push(input);
            }
        } else if !test.submitted_output.is_never() {
            self.attachments.retain(|file| *file != input);
        }
        test.submitted_output = submitted_output;
    }
}
