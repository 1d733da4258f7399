//! Splits a subtask into the parts that a team can send separately, in a problem that takes output
//! files.

use super::credit::part_of;
use super::{Group, GroupMember, ScoredResult, Scorer, Tally, TestOutcome, apportion};
use crate::Score;
use crate::board::{Part, Split, SplitRule};

/// One test of a submission.
#[derive(Clone, Copy, Debug)]
pub struct SentTest<'a> {
    pub name: &'a str,
    pub takes_file: bool,
    /// The submission has the test's file, or a program that runs on the test.
    pub is_answered: bool,
    pub outcome: Option<TestOutcome>,
}

impl Tally<'_> {
    /// Each member of `subtask` that takes a file is a part, and the members that need the program
    /// are one more. A subtask that is neither a sum nor a minimum, or that requires another, is a
    /// single part. `tests` has an element for each of the problem's tests.
    pub fn split(&self, subtask: &Group, tests: &[SentTest]) -> Split {
        let rule = match subtask.scorer {
            _ if !subtask.requires.is_empty() => return self.whole(subtask, tests),
            Scorer::Sum => SplitRule::Sum,
            Scorer::AllOrNothing | Scorer::Min => SplitRule::Min,
            _ => return self.whole(subtask, tests),
        };
        let (mut parts, mut of_program) = (Vec::new(), Vec::new());
        for (member, max_score) in subtask.members.iter().zip(maxima(subtask, rule)) {
            let (name, indexes, result) = self.member(subtask, member, tests);
            let own = || indexes.iter().filter_map(|&index| tests.get(index));
            let score = match result {
                Some(it) if subtask.scorer == Scorer::AllOrNothing && !it.is_full() => Score::ZERO,
                Some(it) if max_score == member.weight() => it.score,
                Some(it) => part_of(max_score, it.fraction),
                None => Score::ZERO,
            };
            let part = Part {
                name: name.to_owned(),
                score: own().any(|it| it.is_answered).then_some(score),
                max_score,
            };
            match own().any(|it| it.takes_file) {
                true => parts.push(part),
                false => of_program.push(part),
            }
        }
        if !of_program.is_empty() {
            let scores = || of_program.iter().filter_map(|it| it.score);
            parts.push(Part {
                name: String::new(),
                score: scores().next().map(|_| rule.combine(scores())),
                max_score: rule.combine(of_program.iter().map(|it| it.max_score)),
            });
        }
        Split { rule, parts }
    }

    /// A member's name, its tests and its result.
    fn member<'a>(
        &self,
        subtask: &Group,
        member: &'a GroupMember,
        tests: &[SentTest<'a>],
    ) -> (&'a str, Vec<usize>, Option<ScoredResult>) {
        match member {
            GroupMember::Test { test, weight } => {
                let sent = tests.get(*test);
                let result = sent.and_then(|it| Some(it.outcome?.scored(*weight, subtask.curve)));
                (sent.map_or("", |it| it.name), vec![*test], result)
            }
            GroupMember::Group(inner) => {
                let result = self.groups.get(&*inner.name).copied();
                (&inner.name, inner.tests(), result)
            }
        }
    }

    fn whole(&self, subtask: &Group, tests: &[SentTest]) -> Split {
        let mut own = subtask.tests().into_iter().filter_map(|it| tests.get(it));
        let result = self.groups.get(&*subtask.name);
        let score = result.map_or(Score::ZERO, |it| it.score);
        Split {
            rule: SplitRule::Sum,
            parts: vec![Part {
                name: String::new(),
                score: own.any(|it| it.is_answered).then_some(score),
                max_score: subtask.points,
            }],
        }
    }
}

/// The most that each member of `subtask` can give it.
fn maxima(subtask: &Group, rule: SplitRule) -> Vec<Score> {
    let mut weights: Vec<Score> = subtask.members.iter().map(GroupMember::weight).collect();
    if weights.iter().all(|&it| it == Score::ZERO) {
        weights.fill(Score::ONE);
    }
    match rule {
        SplitRule::Sum => apportion(subtask.points, &weights),
        SplitRule::Min => vec![subtask.points; weights.len()],
    }
}
