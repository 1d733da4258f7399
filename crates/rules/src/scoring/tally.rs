//! Scores a submission from the test results known so far, and lists the tests that are still
//! needed. It walks the groups as if their tests ran in order.

use std::collections::BTreeMap;

use super::combine::{self, first_failure, weighted_mean};
use super::credit::{fraction_of, part_of};
use super::{
    Credit, Curve, Group, GroupMember, LegacyGrader, ScoredResult, Scorer, Scoring, TestOutcome,
    VerdictRule,
};
use crate::{Score, Verdict};

/// Runs the problem's legacy grader program on its arguments and the members' results. `None`
/// leaves the group undecided.
pub type Grade<'a> = dyn FnMut(&[String], &[ScoredResult]) -> Option<(Verdict, Score)> + 'a;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally<'a> {
    /// The submission's result, once no test is wanted and every legacy grader program has
    /// answered.
    pub result: Option<ScoredResult>,
    /// The groups that are decided and were not skipped.
    pub groups: BTreeMap<&'a str, ScoredResult>,
    /// The tests whose results were looked at.
    pub used: Vec<usize>,
    /// The tests that still have to run, in running order. A test that is in several groups may be
    /// listed several times.
    pub wanted: Vec<Wanted>,
    /// Why the result is VE, where no test's verdict says so.
    pub excess: Option<Excess>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wanted {
    pub test: usize,
    /// Whether the test is needed whatever the results of the tests wanted before it.
    pub is_certain: bool,
}

/// A score above the maximum of its test or group.
#[derive(Clone, Debug, PartialEq)]
pub struct Excess {
    pub subject: Subject,
    pub score: Score,
    pub most: Score,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Test(usize),
    Group(String),
}

#[derive(Clone, Copy)]
enum MemberState {
    Decided(ScoredResult),
    /// A required group was not passed.
    Skipped,
    AwaitsTests,
    AwaitsGrader,
}

struct Walk<'a, 'b, 'c> {
    scoring: &'a Scoring,
    outcomes: &'b [Option<TestOutcome>],
    grade: &'b mut Grade<'c>,
    tally: Tally<'a>,
    seen: BTreeMap<&'a str, MemberState>,
}

/// JE or VE, which ends the walk.
type HostFault = Verdict;

impl Scoring {
    /// `outcomes` has an element for each of the problem's tests, unset while the test has no
    /// result.
    pub fn tally(&self, outcomes: &[Option<TestOutcome>], grade: &mut Grade<'_>) -> Tally<'_> {
        let mut walk = Walk {
            scoring: self,
            outcomes,
            grade,
            tally: Tally::default(),
            seen: BTreeMap::new(),
        };
        let result = if self.is_pass_fail() {
            walk.pass_fail()
        } else {
            walk.subtasks()
        };
        let result = result.unwrap_or_else(|fault| Some(ScoredResult::nothing(fault)));
        let awaits_grader = walk
            .seen
            .values()
            .any(|it| matches!(it, MemberState::AwaitsGrader));
        walk.tally.result = result.filter(|result| {
            walk.tally.wanted.is_empty() && (!awaits_grader || result.verdict.is_host_fault())
        });
        walk.tally
    }
}

impl<'a> Walk<'a, '_, '_> {
    fn pass_fail(&mut self) -> Result<Option<ScoredResult>, HostFault> {
        for test in 0..self.outcomes.len() {
            let Some(outcome) = self.outcome(test, self.tally.wanted.is_empty())? else {
                continue;
            };
            let scored = outcome.scored(Score::HUNDRED, Curve::Linear);
            match outcome.credit {
                Some(Credit::Points(score)) => {
                    return Err(self.excess(Subject::Test(test), score, Score::ZERO));
                }
                _ if scored.fraction > 1.0 => {
                    return Err(self.excess(Subject::Test(test), scored.score, Score::HUNDRED));
                }
                _ if !scored.is_full() => {
                    let verdict = VerdictRule::ByScore.of(&[scored], 0.0);
                    return Ok(Some(ScoredResult::nothing(verdict)));
                }
                _ => {}
            }
        }
        Ok(Some(ScoredResult {
            verdict: Verdict::Accepted,
            score: Score::HUNDRED,
            fraction: 1.0,
        }))
    }

    fn subtasks(&mut self) -> Result<Option<ScoredResult>, HostFault> {
        let (mut counted, mut ignored, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for group in &self.scoring.groups {
            let weight = group.points.as_f64();
            match self.group(group, true)? {
                MemberState::Decided(scored) if group.is_ignored => ignored.push(scored),
                MemberState::Decided(scored) => {
                    if scored.score > group.points && !self.scoring.is_open_ended {
                        let subject = Subject::Group(group.name.clone());
                        return Err(self.excess(subject, scored.score, group.points));
                    }
                    parts.push((scored.fraction, weight));
                    counted.push(scored);
                }
                _ if group.is_ignored => {}
                _ => parts.push((0.0, weight)),
            }
        }
        let score: Score = counted.iter().map(|group| group.score).sum();
        let is_complete = counted.len() == parts.len();
        let fraction = if !self.scoring.is_open_ended {
            weighted_mean(&parts)
        } else if is_complete && counted.iter().all(ScoredResult::is_full) {
            1.0
        } else {
            // With no maximum there is no true fraction: 0.5 stands for some points, and 0 for
            // none.
            f64::from(score > Score::ZERO) / 2.0
        };
        if !is_complete && first_failure(&counted).is_none() {
            // Groups were skipped though no counted group failed, so take the verdict from the
            // ignored groups, such as the samples.
            counted.append(&mut ignored);
        }
        Ok(Some(ScoredResult {
            verdict: self.scoring.verdict.of(&counted, fraction),
            score,
            fraction,
        }))
    }

    fn group(&mut self, group: &'a Group, is_certain: bool) -> Result<MemberState, HostFault> {
        let progress = self.members(group, is_certain)?;
        self.seen.insert(&group.name, progress);
        if let MemberState::Decided(scored) = progress {
            self.tally.groups.insert(&group.name, scored);
        }
        Ok(progress)
    }

    fn members(
        &mut self,
        group: &'a Group,
        mut is_certain: bool,
    ) -> Result<MemberState, HostFault> {
        let (mut awaits_tests, mut awaits_grader) = (false, false);
        for required in &group.requires {
            match self.seen.get(required.as_str()) {
                Some(MemberState::Decided(scored)) if scored.is_full() => {}
                Some(MemberState::AwaitsTests) => (awaits_tests, is_certain) = (true, false),
                Some(MemberState::AwaitsGrader) => awaits_grader = true,
                _ => return Ok(MemberState::Skipped),
            }
        }
        let skips = self.scoring.verdict != VerdictRule::Worst && group.scorer.can_stop();
        let mut members = Vec::with_capacity(group.members.len());
        for member in &group.members {
            let progress = match member {
                GroupMember::Test { test, weight } => {
                    self.test(group, *test, *weight, is_certain)?
                }
                GroupMember::Group(inner) => self.group(inner, is_certain)?,
            };
            match progress {
                MemberState::Decided(scored) => members.push(scored),
                MemberState::Skipped => members.push(ScoredResult::nothing(Verdict::WrongAnswer)),
                MemberState::AwaitsTests => {
                    (awaits_tests, is_certain) = (true, is_certain && !skips)
                }
                MemberState::AwaitsGrader => awaits_grader = true,
            }
            if skips
                && members
                    .last()
                    .is_some_and(|last| group.scorer.stops_at(last))
            {
                break;
            }
        }
        Ok(match &group.scorer {
            _ if awaits_tests => MemberState::AwaitsTests,
            _ if awaits_grader => MemberState::AwaitsGrader,
            Scorer::Grader(grader) => self.graded(group, grader, &members)?,
            _ => {
                let fraction = combine::fraction(group, &members);
                MemberState::Decided(ScoredResult {
                    verdict: self.scoring.verdict.of(&members, fraction),
                    score: self.points_earned(group, &members, fraction),
                    fraction,
                })
            }
        })
    }

    /// A sum with no maximum also counts the points of members that have no weight.
    fn points_earned(&self, group: &Group, members: &[ScoredResult], fraction: f64) -> Score {
        let is_open_sum = self.scoring.is_open_ended
            && matches!(group.scorer, Scorer::Sum | Scorer::SumIfNotZero)
            && group.members.iter().map(GroupMember::weight).sum::<Score>() == group.points;
        if is_open_sum && !members.iter().any(|it| group.scorer.stops_at(it)) {
            return members.iter().map(|member| member.score).sum();
        }
        part_of(group.points, fraction)
    }

    fn graded(
        &mut self,
        group: &Group,
        grader: &LegacyGrader,
        members: &[ScoredResult],
    ) -> Result<MemberState, HostFault> {
        let graded = match &grader.program_arguments {
            Some(arguments) if !members.is_empty() => (self.grade)(arguments, members),
            _ => Some(grader.grade(members)),
        };
        let Some((verdict, score)) = graded else {
            return Ok(MemberState::AwaitsGrader);
        };
        let fraction = match verdict {
            _ if verdict.is_host_fault() => return Err(verdict),
            Verdict::Accepted if self.scoring.is_open_ended => 1.0,
            Verdict::Accepted => fraction_of(score, group.points),
            _ if group.points == Score::ZERO => 0.0,
            // A rejected group keeps its score, but has not been passed.
            _ => fraction_of(score, group.points).min(1.0 - 1e-9),
        };
        let is_short = verdict == Verdict::Accepted && fraction < 1.0;
        Ok(MemberState::Decided(ScoredResult {
            verdict: if is_short {
                Verdict::PartiallyAccepted
            } else {
                verdict
            },
            score,
            fraction,
        }))
    }

    fn test(
        &mut self,
        group: &Group,
        test: usize,
        weight: Score,
        is_certain: bool,
    ) -> Result<MemberState, HostFault> {
        let Some(outcome) = self.outcome(test, is_certain)? else {
            return Ok(MemberState::AwaitsTests);
        };
        let mut scored = outcome.scored(weight, group.curve);
        match &group.scorer {
            Scorer::Grader(grader) if !scored.is_accepted() => scored.score = grader.reject_score,
            Scorer::Grader(_) => {}
            Scorer::AtMost(most) if scored.is_accepted() => {
                scored = if scored.fraction > 0.0 && scored.fraction <= *most {
                    ScoredResult {
                        verdict: Verdict::Accepted,
                        score: weight,
                        fraction: 1.0,
                    }
                } else {
                    ScoredResult::nothing(Verdict::WrongAnswer)
                };
            }
            _ if scored.score > weight && !self.scoring.is_open_ended && !group.is_ignored => {
                return Err(self.excess(Subject::Test(test), scored.score, weight));
            }
            _ => {}
        }
        Ok(MemberState::Decided(scored))
    }

    fn outcome(&mut self, test: usize, is_certain: bool) -> Result<Option<TestOutcome>, HostFault> {
        let Some(&known) = self.outcomes.get(test) else {
            return Err(Verdict::JudgeError);
        };
        let Some(outcome) = known else {
            self.tally.wanted.push(Wanted { test, is_certain });
            return Ok(None);
        };
        self.tally.used.push(test);
        if outcome.verdict.is_host_fault() {
            return Err(outcome.verdict);
        }
        Ok(Some(outcome))
    }

    fn excess(&mut self, subject: Subject, score: Score, most: Score) -> HostFault {
        self.tally.excess = Some(Excess {
            subject,
            score,
            most,
        });
        Verdict::ValidatorError
    }
}
