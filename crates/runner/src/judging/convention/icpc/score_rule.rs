//! Which scores the ICPC format lets a validator give to a test that it accepts.

use podium_problem_core::Problem;
use podium_rules::Score;
use podium_rules::scoring::{Group, Scorer};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum ScoreRule {
    /// A sample, or a test of a legacy group: the score may be anything, or missing.
    Free,
    /// A test that only passes or fails.
    Forbidden,
    /// A test with a maximum. `most` is set where adding up the tests would not notice an excess.
    Bounded { most: Option<Score> },
    /// A test with no maximum, which needs `score.txt`.
    Unbounded,
}

impl ScoreRule {
    /// The rule follows from the groups, so it still holds after the jury has edited them.
    pub fn of(problem: &Problem, index: usize) -> Self {
        let scoring = &problem.scoring;
        if scoring.is_pass_fail() {
            return Self::Forbidden;
        }
        let is_sample = problem.tests.get(index).is_some_and(|test| test.is_sample);
        let in_group = |(group, weight): (&Group, Score)| match group.scorer {
            _ if group.is_ignored => Self::Free,
            Scorer::AllOrNothing => Self::Forbidden,
            // A legacy grader program can also leave a problem without a maximum.
            Scorer::Grader(_)
                if scoring.is_open_ended && weight == Score::ZERO && problem.grader.is_none() =>
            {
                Self::Unbounded
            }
            Scorer::Grader(_) => Self::Free,
            _ if is_sample && group.points == Score::ZERO => Self::Free,
            _ => Self::Bounded {
                most: scoring.is_open_ended.then_some(weight),
            },
        };
        // A test in several groups is run once, and may have the score that any of them needs.
        let rules = scoring.places_of(index).into_iter().map(in_group);
        let rule = rules.max_by_key(|rule| match rule {
            Self::Forbidden => 0,
            Self::Free => 1,
            Self::Bounded { .. } => 2,
            Self::Unbounded => 3,
        });
        rule.unwrap_or(Self::Free)
    }
}
