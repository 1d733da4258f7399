//! Output files that a team sent, in an output-only or a mixed problem.

use podium_problem_core::{NamedFile, OUTPUT_LANGUAGE, SubmittedOutput, Test};
use podium_rules::Verdict;
use podium_rules::scoring::{SentTest, TestOutcome};

use super::JudgingRequest;
use super::context::{StepContext, TestFile};
use super::error::StepError;
use super::evaluate::Evaluation;
use super::test::TestRun;

const MAX_UNUSED_NAMED: usize = 10;

impl JudgingRequest {
    /// The submitted files, without a mixed problem's output files.
    pub fn sources(&self) -> Vec<NamedFile> {
        let outputs = self.problem.output_names();
        let files = self.files.iter();
        Vec::from_iter(files.filter(|it| !outputs.is_output(&it.name)).cloned())
    }

    /// Whether there is anything to compile and run.
    pub(super) fn has_program(&self) -> bool {
        !self.problem.takes_outputs()
            || !(self.problem.is_output_only()
                || self.language == OUTPUT_LANGUAGE
                || self.sources().is_empty())
    }

    /// The submitted file that is judged on `test`, in place of a run.
    pub(super) fn output_for(&self, test: &Test) -> Option<&NamedFile> {
        let takes_file = self.problem.is_output_only() || !test.submitted_output.is_never();
        test.output_among(&self.files).filter(|_| takes_file)
    }

    /// Whether the program runs on `test`.
    pub(super) fn runs_on(&self, test: &Test) -> bool {
        test.submitted_output != SubmittedOutput::Required
            && self.output_for(test).is_none()
            && self.has_program()
    }

    /// Which tests the submission answers. `None` unless the problem takes output files.
    pub(super) fn sent_tests(&self, outcomes: &[Option<TestOutcome>]) -> Option<Vec<SentTest<'_>>> {
        if !self.problem.takes_outputs() {
            return None;
        }
        let has_program = self.has_program();
        let tests = self.problem.tests.iter().zip(outcomes);
        let tests = tests.map(|(test, &outcome)| SentTest {
            name: &test.name,
            takes_file: self.problem.is_output_only() || !test.submitted_output.is_never(),
            is_answered: self.output_for(test).is_some()
                || (has_program && test.submitted_output != SubmittedOutput::Required),
            outcome,
        });
        Some(tests.collect())
    }

    /// A line for each file of a submission to a mixed problem that is neither compiled nor judged.
    pub(super) fn unused_files_note(&self) -> String {
        if !self.problem.is_mixed() {
            return String::new();
        }
        let tests = self.problem.mixed_tests();
        let mut used = Vec::from_iter(tests.filter_map(|test| self.output_for(test)).cloned());
        if self.has_program() {
            used.extend(self.sources());
        }
        let unused = self.files.iter().filter(|file| !used.contains(file));
        let note = |file: &NamedFile| {
            let name = &file.name;
            format!("{name} is not used: no test takes a file of that name.\n")
        };
        unused.take(MAX_UNUSED_NAMED).map(note).collect()
    }
}

impl StepContext<'_> {
    /// Judges a test on which no program runs.
    pub(super) fn submitted_output(
        &self,
        test_run: &mut TestRun<'_>,
    ) -> Result<Evaluation, StepError> {
        let (test, name) = (test_run.test, test_run.test.output_file());
        let Some(file) = self.request.output_for(test) else {
            let message = match test.submitted_output.is_never() && self.problem.is_mixed() {
                true => "This test needs a program, and none was submitted.".to_owned(),
                false => format!("No file called {name} was submitted."),
            };
            return Ok(Evaluation::with_team_message(Verdict::WrongAnswer, message));
        };
        test_run.output = Some(TestFile::Stored(file.blob));
        if self.blobs.size(file.blob)? > self.problem.limits.output {
            return Ok(Evaluation::with_team_message(
                Verdict::OutputLimit,
                format!("{name} is larger than {}.", self.problem.limits.output),
            ));
        }
        self.evaluate_or_chain(test_run, &TestFile::Stored(file.blob))
    }
}
