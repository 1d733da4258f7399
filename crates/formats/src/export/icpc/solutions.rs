//! The jury's solutions, in the folders that name their verdicts.

use podium_problem_core::{Problem, Program, Scope, Solution};
use podium_rules::{Score, Verdict};

use super::IcpcWriter;
use super::programs::has_unusable_grader;
use crate::package::{file_name_of, split_extension};
use crate::source_files::{is_built_in, language_of};

impl IcpcWriter<'_> {
    pub(super) fn add_solutions(&mut self, stand_in: Option<&Program>) {
        let problem = self.problem;
        let mut has_accepted = false;
        for solution in problem
            .solutions
            .iter()
            .filter(|it| can_run(&it.program, problem))
        {
            if let Some(folder) = folder_of(solution, problem) {
                has_accepted |= folder == "accepted";
                self.add_solution(folder, file_name_of(&solution.name), &solution.program);
            }
        }
        match stand_in.filter(|it| can_run(it, problem)) {
            _ if has_accepted => {}
            Some(program) => self.add_solution("accepted", "team", program),
            None => self.gap("It has no accepted solution, which problemtools requires."),
        }
    }

    fn add_solution(&mut self, folder: &str, name: &str, program: &Program) {
        let folder = format!("submissions/{folder}");
        if let [only] = &program.files[..]
            && !self
                .taken
                .contains(&format!("{folder}/{}", only.name).to_lowercase())
        {
            return self.add_blob(&format!("{folder}/{}", file_name_of(&only.name)), only.blob);
        }
        // A file keeps its name, which Java needs, in a folder of its own.
        let own = format!(
            "{folder}/{:.60}-{}",
            split_extension(name).0,
            self.files.len()
        );
        self.add_files(&own, &program.files);
    }
}

fn can_run(program: &Program, problem: &Problem) -> bool {
    let of_files = || program.files.iter().find_map(|it| language_of(&it.name));
    program
        .language
        .as_deref()
        .or_else(of_files)
        .is_some_and(|it| is_built_in(it) && !has_unusable_grader(problem, it))
}

/// `None` if the label leaves open which verdict other systems will give.
fn folder_of(solution: &Solution, problem: &Problem) -> Option<&'static str> {
    use Verdict::{
        MemoryLimit, PartiallyAccepted, PresentationError, RuntimeError, TimeLimit, WrongAnswer,
    };
    if solution.is_accepted_in(problem) {
        return Some("accepted");
    }
    let mut overall = solution
        .expectations
        .iter()
        .filter(|it| it.scope == Scope::Submission);
    if !problem.scoring.is_pass_fail() {
        // Any points make a solution accepted there, so only a label about points carries over.
        let is_partial = overall.any(|it| match it.score {
            Some(range) => range.min >= Score::ONE && range.max < problem.max_score(),
            None => {
                solution.label == "partially_accepted" && it.verdicts.contains(&PartiallyAccepted)
            }
        });
        return is_partial.then_some("partially_accepted");
    }
    let verdicts = overall.find_map(|it| {
        let is_only_failure = !it.permitted.is_empty();
        [&it.verdicts]
            .into_iter()
            .chain(is_only_failure.then_some(&it.required))
            .find(|it| !it.is_empty())
    })?;
    let folders: [(&str, &[Verdict]); 3] = [
        (
            "wrong_answer",
            &[
                WrongAnswer,
                PresentationError,
                PartiallyAccepted,
                Verdict::OutputLimit,
            ],
        ),
        ("time_limit_exceeded", &[TimeLimit]),
        (
            "run_time_error",
            &[
                RuntimeError,
                MemoryLimit,
                Verdict::RestrictedFunction,
                Verdict::OutputLimit,
            ],
        ),
    ];
    let mut fitting = folders
        .into_iter()
        .filter(|(_, covered)| verdicts.iter().all(|it| covered.contains(it)));
    // An output that is too long fits two folders, and other systems have a verdict of its own for it.
    fitting
        .next()
        .filter(|_| fitting.next().is_none())
        .map(|(folder, _)| folder)
}
