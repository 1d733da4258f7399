//! Walks the groups as if their tests ran in order, over whatever results are known.

use std::collections::BTreeMap;

use super::combine::{self, first_failure, weighted_mean};
use super::credit::{fraction_of, part_of};
use super::{
    Credit, Curve, Grader, Group, Member, Scorer, Scoring, Standing, TestOutcome, VerdictRule,
};
use crate::{Score, Verdict};

/// Asks the problem's own grader, with its arguments. `None` leaves the group undecided.
pub type Grade<'a> = dyn FnMut(&[String], &[Standing]) -> Option<(Verdict, Score)> + 'a;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally<'a> {
    /// The submission's, once nothing is wanted and every grader has answered.
    pub result: Option<Standing>,
    /// The groups that are decided and were not skipped.
    pub groups: BTreeMap<&'a str, Standing>,
    /// The tests whose results were looked at.
    pub used: Vec<usize>,
    /// In running order. A test that is in several groups may be here several times.
    pub wanted: Vec<Wanted>,
    /// Why the result is VE, where no test's verdict says so.
    pub excess: Option<Excess>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wanted {
    pub test: usize,
    /// Otherwise a test that is wanted before it may make it needless.
    pub is_certain: bool,
}

/// More points than there are to give.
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
enum Progress {
    Decided(Standing),
    /// A group that it requires was not passed.
    Skipped,
    AwaitsTests,
    AwaitsGrader,
}

struct Walk<'a, 'b, 'c> {
    scoring: &'a Scoring,
    outcomes: &'b [Option<TestOutcome>],
    grade: &'b mut Grade<'c>,
    tally: Tally<'a>,
    seen: BTreeMap<&'a str, Progress>,
}

/// JE or VE, which ends the walk.
type Fault = Verdict;

impl Scoring {
    /// `outcomes` has a place for each of the problem's tests.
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
        let result = result.unwrap_or_else(|fault| Some(Standing::nothing(fault)));
        let awaits_grader = (walk.seen.values()).any(|it| matches!(it, Progress::AwaitsGrader));
        walk.tally.result = result.filter(|result| {
            walk.tally.wanted.is_empty() && (!awaits_grader || result.verdict.is_host_fault())
        });
        walk.tally
    }
}

impl<'a> Walk<'a, '_, '_> {
    fn pass_fail(&mut self) -> Result<Option<Standing>, Fault> {
        for test in 0..self.outcomes.len() {
            let Some(outcome) = self.outcome(test, self.tally.wanted.is_empty())? else {
                continue;
            };
            let standing = outcome.standing(Score::HUNDRED, Curve::Linear);
            match outcome.credit {
                Some(Credit::Points(score)) => {
                    return Err(self.excess(Subject::Test(test), score, Score::ZERO));
                }
                _ if standing.fraction > 1.0 => {
                    return Err(self.excess(Subject::Test(test), standing.score, Score::HUNDRED));
                }
                _ if !standing.is_full() => {
                    let verdict = VerdictRule::ByScore.of(&[standing], 0.0);
                    return Ok(Some(Standing::nothing(verdict)));
                }
                _ => {}
            }
        }
        Ok(Some(Standing {
            verdict: Verdict::Accepted,
            score: Score::HUNDRED,
            fraction: 1.0,
        }))
    }

    fn subtasks(&mut self) -> Result<Option<Standing>, Fault> {
        let (mut counted, mut ignored, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for group in &self.scoring.groups {
            let weight = group.points.as_f64();
            match self.group(group, true)? {
                Progress::Decided(standing) if group.is_ignored => ignored.push(standing),
                Progress::Decided(standing) => {
                    if standing.score > group.points && !self.scoring.is_open_ended {
                        let subject = Subject::Group(group.name.clone());
                        return Err(self.excess(subject, standing.score, group.points));
                    }
                    parts.push((standing.fraction, weight));
                    counted.push(standing);
                }
                _ if group.is_ignored => {}
                _ => parts.push((0.0, weight)),
            }
        }
        let score: Score = counted.iter().map(|group| group.score).sum();
        let is_complete = counted.len() == parts.len();
        let fraction = if !self.scoring.is_open_ended {
            weighted_mean(&parts)
        } else if is_complete && counted.iter().all(Standing::is_full) {
            1.0
        } else {
            // There is no whole to take a part of: only some and none differ.
            f64::from(score > Score::ZERO) / 2.0
        };
        if !is_complete && first_failure(&counted).is_none() {
            // Only an ignored group, such as the samples, can tell why the others were skipped.
            counted.append(&mut ignored);
        }
        Ok(Some(Standing {
            verdict: self.scoring.verdict.of(&counted, fraction),
            score,
            fraction,
        }))
    }

    fn group(&mut self, group: &'a Group, is_certain: bool) -> Result<Progress, Fault> {
        let progress = self.members(group, is_certain)?;
        self.seen.insert(&group.name, progress);
        if let Progress::Decided(standing) = progress {
            self.tally.groups.insert(&group.name, standing);
        }
        Ok(progress)
    }

    fn members(&mut self, group: &'a Group, mut is_certain: bool) -> Result<Progress, Fault> {
        let (mut awaits_tests, mut awaits_grader) = (false, false);
        for required in &group.requires {
            match self.seen.get(required.as_str()) {
                Some(Progress::Decided(standing)) if standing.is_full() => {}
                Some(Progress::AwaitsTests) => (awaits_tests, is_certain) = (true, false),
                Some(Progress::AwaitsGrader) => awaits_grader = true,
                _ => return Ok(Progress::Skipped),
            }
        }
        let skips = self.scoring.verdict != VerdictRule::Worst && group.scorer.can_stop();
        let mut members = Vec::with_capacity(group.members.len());
        for member in &group.members {
            let progress = match member {
                Member::Test { test, weight } => self.test(group, *test, *weight, is_certain)?,
                Member::Group(inner) => self.group(inner, is_certain)?,
            };
            match progress {
                Progress::Decided(standing) => members.push(standing),
                Progress::Skipped => members.push(Standing::nothing(Verdict::WrongAnswer)),
                Progress::AwaitsTests => (awaits_tests, is_certain) = (true, is_certain && !skips),
                Progress::AwaitsGrader => awaits_grader = true,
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
            _ if awaits_tests => Progress::AwaitsTests,
            _ if awaits_grader => Progress::AwaitsGrader,
            Scorer::Grader(grader) => self.graded(group, grader, &members)?,
            _ => {
                let fraction = combine::fraction(group, &members);
                Progress::Decided(Standing {
                    verdict: self.scoring.verdict.of(&members, fraction),
                    score: part_of(group.points, fraction),
                    fraction,
                })
            }
        })
    }

    fn graded(
        &mut self,
        group: &Group,
        grader: &Grader,
        members: &[Standing],
    ) -> Result<Progress, Fault> {
        let graded = match &grader.program_arguments {
            Some(arguments) if !members.is_empty() => (self.grade)(arguments, members),
            _ => Some(grader.grade(members)),
        };
        let Some((verdict, score)) = graded else {
            return Ok(Progress::AwaitsGrader);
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
        Ok(Progress::Decided(Standing {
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
    ) -> Result<Progress, Fault> {
        let Some(outcome) = self.outcome(test, is_certain)? else {
            return Ok(Progress::AwaitsTests);
        };
        let mut standing = outcome.standing(weight, group.curve);
        match &group.scorer {
            Scorer::Grader(grader) if !standing.is_accepted() => {
                standing.score = grader.reject_score
            }
            Scorer::Grader(_) => {}
            Scorer::AtMost(most) if standing.is_accepted() => {
                standing = if standing.fraction > 0.0 && standing.fraction <= *most {
                    Standing {
                        verdict: Verdict::Accepted,
                        score: weight,
                        fraction: 1.0,
                    }
                } else {
                    Standing::nothing(Verdict::WrongAnswer)
                };
            }
            _ if standing.score > weight && !self.scoring.is_open_ended && !group.is_ignored => {
                return Err(self.excess(Subject::Test(test), standing.score, weight));
            }
            _ => {}
        }
        Ok(Progress::Decided(standing))
    }

    fn outcome(&mut self, test: usize, is_certain: bool) -> Result<Option<TestOutcome>, Fault> {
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

    fn excess(&mut self, subject: Subject, score: Score, most: Score) -> Fault {
        self.tally.excess = Some(Excess {
            subject,
            score,
            most,
        });
        Verdict::ValidatorError
    }
}
