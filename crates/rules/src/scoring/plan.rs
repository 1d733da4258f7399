//! How a problem's tests add up, as data.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::legacy_grader::LegacyGrader;
use crate::Score;

/// How a problem is scored. With no groups, it is pass-fail and out of 100.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct Scoring {
    /// The subtasks, in running order. A submission's score is the sum of their scores.
    pub groups: Vec<Group>,
    pub verdict: VerdictRule,
    /// The checker's points have no upper limit, so an accepted result need not reach the groups'
    /// points.
    pub is_open_ended: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = TestGroup)]
pub struct Group {
    pub name: String,
    pub points: Score,
    pub scorer: Scorer,
    pub curve: Curve,
    pub members: Vec<GroupMember>,
    /// Earlier groups that must be passed in full. Otherwise this group is skipped and scores
    /// nothing.
    pub requires: Vec<String>,
    /// Run and shown, but left out of the submission's verdict and score.
    pub is_ignored: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum GroupMember {
    /// `test` is an index into the problem's tests, and a test may be in several groups. `weight`
    /// is the test's share of a sum, and the maximum for a checker that gives points.
    Test { test: usize, weight: Score },
    /// A nested group, whose weight is its points.
    #[schema(no_recursion)]
    Group(Group),
}

/// How much of a group's points its members earn.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Scorer {
    /// Everything if each member earns its full weight.
    #[default]
    AllOrNothing,
    /// Each member's share by weight.
    Sum,
    /// Like `Sum`, but nothing if any member earns nothing, even a member of weight zero.
    SumIfNotZero,
    /// The lowest fraction that a member earns.
    Min,
    Product,
    /// Everything if the checker's score on each test is above zero and at most this threshold
    /// (CMS's GroupThreshold).
    AtMost(f64),
    /// A legacy ICPC grader. It works in absolute points, so the group's points do not scale it.
    Grader(LegacyGrader),
}

/// How a test's result becomes a part of its weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Curve {
    #[default]
    Linear,
    /// Rounded up to whole points.
    WholePoints,
    /// Whole points, which fall to 1 as the time used goes from half the limit to the limit.
    TimeThreshold,
}

/// How the verdicts of tests become that of a group or a submission.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum VerdictRule {
    /// AC with full points, PA with some, and otherwise the first failure.
    #[default]
    ByScore,
    /// The first failure, whatever the score.
    FirstFailure,
    /// omegaUp's rule: the worst verdict, except that WA with points is PA. Any test can make it
    /// worse, so all tests are run.
    Worst,
    /// Like `ByScore`, but also PA when the only group passed is worth no points.
    AnyPassed,
}

impl Scoring {
    pub fn is_pass_fail(&self) -> bool {
        self.groups.is_empty()
    }

    pub fn max_score(&self) -> Score {
        if self.is_pass_fail() {
            return Score::HUNDRED;
        }
        self.subtasks().map(|group| group.points).sum()
    }

    /// The groups whose scores add up to a submission's.
    pub fn subtasks(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().filter(|group| !group.is_ignored)
    }

    /// The groups at every depth, each after those inside it.
    pub fn all_groups(&self) -> Vec<&Group> {
        self.groups.iter().flat_map(Group::with_inner).collect()
    }

    /// The groups at every depth, each before those inside it.
    pub fn outline(&self) -> Vec<&Group> {
        let mut outline = Vec::new();
        let mut pending: Vec<&Group> = self.groups.iter().rev().collect();
        while let Some(group) = pending.pop() {
            outline.push(group);
            pending.extend(group.inner().rev());
        }
        outline
    }

    /// Each group that holds the test itself, with the test's weight there.
    pub fn places_of(&self, index: usize) -> Vec<(&Group, Score)> {
        let mut places = Vec::new();
        for group in self.outline() {
            places.extend(group.members.iter().filter_map(|member| match member {
                GroupMember::Test { test, weight } if *test == index => Some((group, *weight)),
                _ => None,
            }));
        }
        places
    }
}

impl Group {
    /// A group of tests. Each test's weight is the group's points, or 1 if the group has no points.
    pub fn new(
        name: impl Into<String>,
        points: Score,
        scorer: Scorer,
        tests: impl IntoIterator<Item = usize>,
    ) -> Self {
        let weight = if points > Score::ZERO {
            points
        } else {
            Score::ONE
        };
        let members = tests
            .into_iter()
            .map(|test| GroupMember::Test { test, weight });
        Self {
            name: name.into(),
            points,
            scorer,
            members: members.collect(),
            ..Self::default()
        }
    }

    /// The tests at any depth, in running order.
    pub fn tests(&self) -> Vec<usize> {
        let tests = self.members.iter().flat_map(|member| match member {
            GroupMember::Test { test, .. } => vec![*test],
            GroupMember::Group(group) => group.tests(),
        });
        tests.collect()
    }

    fn inner(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.members.iter().filter_map(|member| match member {
            GroupMember::Test { .. } => None,
            GroupMember::Group(group) => Some(group),
        })
    }

    fn with_inner(&self) -> Vec<&Self> {
        let inner = self.inner().flat_map(Self::with_inner);
        inner.chain([self]).collect()
    }
}

impl GroupMember {
    pub fn weight(&self) -> Score {
        match self {
            Self::Test { weight, .. } => *weight,
            Self::Group(group) => group.points,
        }
    }
}

/// Splits `total` by `weights` into parts that add up to it exactly. If all weights are zero, so
/// are all parts.
pub fn apportion(total: Score, weights: &[Score]) -> Vec<Score> {
    let whole = weights.iter().copied().sum();
    let (mut weighed, mut given) = (Score::ZERO, Score::ZERO);
    let parts = weights.iter().map(|weight| {
        weighed = weighed + *weight;
        let part = total.share(weighed, whole) - given;
        given = given + part;
        part
    });
    parts.collect()
}
