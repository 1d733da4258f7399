//! How a problem's tests add up, as data.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::grader::Grader;
use crate::Score;

/// With no groups, the problem is pass-fail and out of 100.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct Scoring {
    /// The subtasks, in running order. A submission's score is the sum of theirs.
    pub groups: Vec<Group>,
    pub verdict: VerdictRule,
    /// The checker's points have no ceiling, so falling short of the groups' points is no fault.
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
    pub members: Vec<Member>,
    /// Earlier groups that must be passed in full, or this one is not run and scores nothing.
    pub requires: Vec<String>,
    /// Run and shown, but left out of the submission's verdict and score.
    pub is_ignored: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = GroupMember)]
pub enum Member {
    /// `test` indexes the problem's tests, and may be in several groups. `weight` is its share of
    /// a sum, and what a checker's absolute points are out of.
    Test { test: usize, weight: Score },
    /// Its points are its weight.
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
    /// As `Sum`, but nothing if any member earns nothing, even one of no weight.
    SumIfNotZero,
    /// The lowest fraction that a member earns.
    Min,
    Product,
    /// Everything if each checker's figure is above zero and at most this (CMS's GroupThreshold).
    AtMost(f64),
    /// A legacy ICPC grader. It works in absolute points, so the group's points do not scale it.
    Grader(Grader),
}

/// How a test's result becomes a part of its weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Curve {
    #[default]
    Linear,
    /// Rounded up to whole points.
    WholePoints,
    /// Whole points, falling to one between half the time limit and the limit.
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
    /// omegaUp's: the worst, and PA for WA with points. Any test can worsen it, so all are run.
    Worst,
    /// As `ByScore`, but also PA for passing only a group that is worth nothing.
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
        let counted = self.groups.iter().filter(|group| !group.is_ignored);
        counted.map(|group| group.points).sum()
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
}

impl Group {
    /// A group in which each test is out of the group's points, or of one if it has none.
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
        let members = tests.into_iter().map(|test| Member::Test { test, weight });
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
            Member::Test { test, .. } => vec![*test],
            Member::Group(group) => group.tests(),
        });
        tests.collect()
    }

    fn inner(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.members.iter().filter_map(|member| match member {
            Member::Test { .. } => None,
            Member::Group(group) => Some(group),
        })
    }

    fn with_inner(&self) -> Vec<&Self> {
        let inner = self.inner().flat_map(Self::with_inner);
        inner.chain([self]).collect()
    }
}

impl Member {
    pub fn weight(&self) -> Score {
        match self {
            Self::Test { weight, .. } => *weight,
            Self::Group(group) => group.points,
        }
    }
}

/// Splits `total` by `weights` into parts that add up to it exactly. All are zero if the weights are.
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
