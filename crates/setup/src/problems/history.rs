//! A problem's versions, and which of them came from a package.

use std::sync::Arc;

use podium_contest::{State, Submission, Version};
use podium_problem_core::Problem;
use podium_rules::{ContestId, ProblemId};

use super::differing_parts;

/// Begins the note of each version that is a package as it was read, and of no other version.
pub(super) const IMPORT_NOTE: &str = "Imported ";

/// The versions of a problem, newest first. Empty if the contest does not have the problem now.
pub struct History(Vec<Arc<Version>>);

impl History {
    pub fn of(state: &State, contest: &ContestId, problem: &ProblemId) -> Self {
        match state.problem(contest, problem) {
            Ok(_) => Self(state.versions_of(contest, problem).cloned().collect()),
            Err(_) => Self(Vec::new()),
        }
    }

    pub fn versions(&self) -> &[Arc<Version>] {
        &self.0
    }

    pub fn current(&self) -> Option<&Version> {
        self.0.first().map(Arc::as_ref)
    }

    /// The package as it was last imported, without the jury's edits.
    pub fn last_import(&self) -> Option<&Version> {
        let mut versions = self.0.iter().map(Arc::as_ref);
        versions.find(|it| it.note.starts_with(IMPORT_NOTE))
    }

    /// The parts in which the current version differs from the last import.
    pub fn edited_parts(&self) -> Vec<String> {
        match (self.last_import(), self.current()) {
            (Some(package), Some(current)) if package.number != current.number => {
                differing_parts(&package.content, &current.content)
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn with_warnings(&self) -> impl Iterator<Item = (&Problem, &[String])> {
        self.0.iter().map(|it| (&*it.content, &it.warnings[..]))
    }

    pub(super) fn content_of(&self, number: u64) -> Option<Problem> {
        let version = self.0.iter().find(|it| it.number == number);
        version.map(|it| Problem::clone(&it.content))
    }
}

/// The submissions whose verdict came from running them on an earlier version of their problem,
/// and that are neither ignored nor being rejudged.
pub fn outdated<'a>(
    state: &'a State,
    contest: &'a ContestId,
) -> impl Iterator<Item = &'a Arc<Submission>> {
    let is_open = |number| state.rejudges.values().any(|it| it.is_open_for(number));
    state.submissions_in(contest).filter(move |submission| {
        let judgement = state.judgement_of(submission);
        let judgement = judgement.filter(|it| it.is_verdict() && !it.is_override());
        let problem = state.problem(contest, &submission.problem).ok();
        let versions = judgement.zip(problem);
        versions.is_some_and(|(judgement, (problem, _))| judgement.version != problem.version)
            && submission.ignored.is_none()
            && !is_open(submission.number)
    })
}
