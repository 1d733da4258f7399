//! Makes the answers that a package lacks, with a solution that the package labels accepted.

use bytesize::ByteSize;
use podium_problem_core::{BlobId, Comparison, Problem, Solution};

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::executor::ExecutionError;
use crate::loader::PackageLoader;
use crate::message::list_names;

/// How many of the package's own answers the solution must reproduce, where it has some.
const MAX_COMPARED: usize = 3;
const MAX_COMPARED_SIZE: ByteSize = ByteSize::mib(1);

pub(crate) struct MissingAnswer {
    /// An index into the problem's tests.
    pub test: usize,
    pub input: String,
    /// The path at which the answer was expected.
    pub answer: String,
}

impl PackageLoader<'_> {
    /// The file `answer`. If the package lacks it, notes that in `missing` and gives an empty file.
    pub(crate) fn answer_of(
        &self,
        test: usize,
        [input, answer]: [String; 2],
        missing: &mut Vec<MissingAnswer>,
    ) -> Result<BlobId, ReadError> {
        if self.package.is_file(&answer) {
            return self.data(&answer);
        }
        missing.push(MissingAnswer {
            test,
            input,
            answer,
        });
        Ok(BlobId::default())
    }

    /// Uses the format's `model` solution, or else the first accepted solution that runs here.
    pub(crate) fn make_answers(
        &self,
        draft: &mut ProblemDraft,
        missing: &[MissingAnswer],
        model: Option<Solution>,
    ) -> Result<(), ReadError> {
        let Some(first) = missing.first() else {
            return Ok(());
        };
        let problem = &mut draft.problem;
        let accepted = problem.solutions.iter();
        let mut accepted =
            Vec::from_iter(accepted.filter(|it| it.is_accepted_in(problem)).cloned());
        // Compiled languages come first, since they are quickest on large tests.
        accepted.sort_by_key(crate::source_files::package_rank);
        let can_run = self.can_run() && !problem.is_output_only();
        accepted.retain(|_| can_run);
        let is_complete = missing.len() == problem.tests.len();
        let model = model.filter(|_| self.can_run() || is_complete);

        let lacking = Vec::from_iter(missing.iter().map(|it| it.test));
        let compared = self.tests_to_compare(problem, &lacking)?;
        let tests = [&compared[..], &lacking].concat();
        let mut first_fault = None;
        for solution in model.into_iter().chain(accepted) {
            let name = &solution.name;
            if let Err(fault) = self.require_compilable(name, solution.program.clone()) {
                first_fault.get_or_insert(fault);
                continue;
            }
            let outputs = match self.solve(problem, &solution, &tests) {
                Err(ExecutionError::Stopped(error)) => return Err(error),
                Err(fault) => {
                    first_fault.get_or_insert(fault.into_read_error(name));
                    continue;
                }
                Ok(outputs) => outputs,
            };
            let (checks, answers) = outputs.split_at(compared.len().min(outputs.len()));
            for (test, output) in compared.iter().zip(checks) {
                let test = &problem.tests[*test];
                if self.tokens(test.answer)? != self.tokens(*output)? {
                    let fault = format!(
                        "the missing answers are made with it, and on test {} its output differs \
                         from the package's answer; mend it, or add {}",
                        test.name, first.answer
                    );
                    return Err(ReadError::invalid(name, fault));
                }
            }
            set_answers(problem, &lacking, answers);
            let names = Vec::from_iter(lacking.iter().map(|it| &problem.tests[*it].name));
            draft.warnings.push(match is_complete {
                true => format!("The package has no answers, so they were made with {name}."),
                false => format!(
                    "The package has no answer for test {}, so it was made with {name}.",
                    list_names(&names)
                ),
            });
            return Ok(());
        }
        Err(first_fault.unwrap_or_else(|| ReadError::NoAnswer {
            input: first.input.clone(),
            answer: first.answer.clone(),
        }))
    }

    /// Some small tests that have an answer, if a right output can differ from it only in blanks.
    fn tests_to_compare(
        &self,
        problem: &Problem,
        lacking: &[usize],
    ) -> Result<Vec<usize>, ReadError> {
        let is_strict = |comparison| match comparison {
            Comparison::Tokens(it) => it.absolute_tolerance.or(it.relative_tolerance).is_none(),
            Comparison::Numbers { .. } | Comparison::Literal => false,
            _ => true,
        };
        let mut tests = Vec::new();
        for (index, test) in problem.tests.iter().enumerate() {
            if tests.len() < MAX_COMPARED
                && problem.programs().is_empty()
                && is_strict(test.comparison.unwrap_or(problem.evaluate.comparison))
                && !lacking.contains(&index)
                && self.blobs.size(test.answer)? < MAX_COMPARED_SIZE
            {
                tests.push(index);
            }
        }
        Ok(tests)
    }

    fn tokens(&self, blob: BlobId) -> Result<Vec<String>, ReadError> {
        let start = self.blobs.read_start(blob, MAX_COMPARED_SIZE * 2_u64)?;
        let text = String::from_utf8_lossy(&start).to_lowercase();
        Ok(text.split_whitespace().map(str::to_owned).collect())
    }
}

fn set_answers(problem: &mut Problem, tests: &[usize], answers: &[BlobId]) {
    let shows_answers = !problem.is_interactive();
    for (test, answer) in tests.iter().zip(answers) {
        let test = &mut problem.tests[*test];
        test.answer = *answer;
        let samples = problem.samples.iter_mut().filter(|_| shows_answers);
        for sample in samples.filter(|it| it.input == Some(test.input)) {
            sample.output.get_or_insert(*answer);
        }
    }
}
