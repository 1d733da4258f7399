//! Turns a problem's groups into folders that the format's default grader scores alike.

use podium_problem_core::Problem;
use podium_rules::Score;
use podium_rules::scoring::{
    Aggregate, Curve, GraderVerdict, Group, GroupMember, LegacyGrader, Scorer, apportion,
};
use serde_json::{Value, json};

use super::IcpcWriter;
use super::data::{DataFolder, DataNode};

/// The keys of `testdata.yaml` that score a folder. All are written, so that none is inherited.
pub(super) struct Grading {
    grader: LegacyGrader,
    pub accept_score: Score,
    /// Unset if the score has no upper limit.
    max_score: Option<Score>,
}

impl Grading {
    pub fn root(problem: &Problem) -> Self {
        let mut root = Self::total(Aggregate::Sum, Score::ZERO);
        root.grader.ignores_samples = true;
        root.grader.accepts_if_any_accepted = false;
        root.max_score = (!problem.scoring.is_open_ended).then(|| problem.max_score());
        root
    }

    pub fn samples() -> Self {
        Self::total(Aggregate::Sum, Score::ZERO)
    }

    /// The lowest score of the members, of which the first to fail ends the group.
    pub fn minimum(accept_score: Score) -> Self {
        let grader = LegacyGrader {
            aggregate: Aggregate::Min,
            verdict: GraderVerdict::FirstError,
            ..LegacyGrader::default()
        };
        Self {
            grader,
            accept_score,
            max_score: None,
        }
    }

    /// Every member runs and counts.
    fn total(aggregate: Aggregate, accept_score: Score) -> Self {
        let mut total = Self::minimum(accept_score);
        total.grader.aggregate = aggregate;
        total.grader.accepts_if_any_accepted = true;
        total.grader.continues_after_failure = true;
        total
    }

    pub fn fields(&self) -> Vec<(&'static str, Value)> {
        let grader = &self.grader;
        let usual_flags = [
            match grader.aggregate {
                Aggregate::Sum => "sum",
                Aggregate::Average => "avg",
                Aggregate::Min => "min",
                Aggregate::Max => "max",
            },
            match grader.verdict {
                GraderVerdict::WorstError => "worst_error",
                GraderVerdict::FirstError => "first_error",
                GraderVerdict::AlwaysAccept => "always_accept",
            },
            if grader.accepts_if_any_accepted {
                "accept_if_any_accepted"
            } else {
                ""
            },
            if grader.ignores_samples {
                "ignore_sample"
            } else {
                ""
            },
        ];
        let usual_flags = Vec::from_iter(usual_flags.into_iter().filter(|it| !it.is_empty()));
        let own_flags = grader.program_arguments.as_ref().map(|it| it.join(" "));
        let range = self
            .max_score
            .map_or("-inf inf".to_owned(), |it| format!("0 {it}"));
        vec![
            (
                "on_reject",
                json!(if grader.continues_after_failure {
                    "continue"
                } else {
                    "break"
                }),
            ),
            (
                "grading",
                json!(if own_flags.is_some() {
                    "custom"
                } else {
                    "default"
                }),
            ),
            (
                "grader_flags",
                json!(own_flags.unwrap_or_else(|| usual_flags.join(" "))),
            ),
            ("accept_score", json!(self.accept_score)),
            ("reject_score", json!(grader.reject_score)),
            ("range", json!(range)),
        ]
    }
}

/// The folder `data/secret`, which adds up the subtasks.
pub(super) fn secret(writer: &mut IcpcWriter<'_>) -> DataFolder {
    let problem = writer.problem;
    let subtasks = problem.scoring.subtasks();
    let counted = subtasks.filter(|it| it.points > Score::ZERO || problem.scoring.is_open_ended);
    let folders = counted.map(|group| DataNode::Folder(folder(writer, group, group.points)));
    DataFolder {
        name: String::new(),
        children: folders.collect(),
        grading: Some(Grading::total(Aggregate::Sum, Score::ZERO)),
    }
}

/// A folder that is worth `points`, unless its group has a legacy grader, which is not scaled.
fn folder(writer: &mut IcpcWriter<'_>, group: &Group, points: Score) -> DataFolder {
    let problem = writer.problem;
    let mut members = &group.members[..];
    let weights = Vec::from_iter(members.iter().map(GroupMember::weight));
    let are_alike = weights.windows(2).all(|it| it[0] == it[1]);
    let mut shares = vec![points; members.len()];
    let mut grading = match &group.scorer {
        Scorer::Grader(grader) => {
            // Only the top folder may ignore samples.
            let skipped = if grader.ignores_samples {
                members.len().saturating_sub(1)
            } else {
                0
            };
            (members, shares) = (&members[skipped..], weights[skipped..].to_vec());
            let grader = LegacyGrader {
                ignores_samples: false,
                ..grader.clone()
            };
            let mut tests = members
                .iter()
                .filter(|it| matches!(it, GroupMember::Test { .. }));
            let accept_score = tests.next().map_or(Score::ZERO, GroupMember::weight);
            Grading {
                grader,
                accept_score,
                max_score: None,
            }
        }
        Scorer::Sum if are_alike => Grading::total(Aggregate::Average, points),
        Scorer::Sum => {
            shares = apportion(points, &weights);
            Grading::total(Aggregate::Sum, shares.first().copied().unwrap_or_default())
        }
        _ => Grading::minimum(points),
    };
    let is_legacy = matches!(group.scorer, Scorer::Grader(_));
    grading.max_score = (!problem.scoring.is_open_ended
        && grading.grader.reject_score >= Score::ZERO)
        .then_some(points)
        .filter(|_| !is_legacy || grading.grader.program_arguments.is_some());
    name_gaps(writer, group);

    let mut children = Vec::new();
    // A group that needs others holds their tests too.
    if grading.grader.aggregate == Aggregate::Min {
        let (own, required) = (group.tests(), required_tests(problem, group));
        let others = required.into_iter().filter(|it| !own.contains(it));
        children.extend(others.map(|it| DataNode::test(&problem.tests[it], points)));
    } else if !group.requires.is_empty() {
        writer.gap(format!(
            "Group {} needs other groups to pass. Other systems will score it alone.",
            group.name
        ));
    }
    for (member, share) in members.iter().zip(shares) {
        children.push(match member {
            GroupMember::Test { test, weight } => {
                let test = &problem.tests[*test];
                match share == grading.accept_score {
                    true => DataNode::test(test, *weight),
                    false => DataNode::Folder(DataFolder {
                        name: test.name.clone(),
                        grading: Some(Grading::minimum(share)),
                        children: vec![DataNode::test(test, *weight)],
                    }),
                }
            }
            GroupMember::Group(inner) if inner.tests().is_empty() => continue,
            GroupMember::Group(inner) => DataNode::Folder(folder(writer, inner, share)),
        });
    }
    DataFolder {
        name: group.name.clone(),
        grading: Some(grading),
        children,
    }
}

fn name_gaps(writer: &mut IcpcWriter<'_>, group: &Group) {
    let may_give_part = !writer.problem.programs().is_empty();
    let takes_lowest = !matches!(group.scorer, Scorer::Min | Scorer::Sum | Scorer::Grader(_));
    if matches!(group.scorer, Scorer::AtMost(_)) {
        writer.gap("The format has no place for a threshold on scores, so other systems will score differently.");
    } else if takes_lowest && may_give_part && group.members.len() > 1 {
        writer.gap("If the checker gives part of a test's points, other systems will give its group the lowest such part.");
    }
    if group.curve == Curve::TimeThreshold {
        writer.gap("Points fall with the running time. Other systems will give them in full.");
    }
}

/// The tests of the groups that `group` requires, directly or not, in order.
fn required_tests(problem: &Problem, group: &Group) -> Vec<usize> {
    let mut names = Vec::from_iter(&group.requires);
    let mut tests = Vec::new();
    // A group requires only earlier groups.
    for other in problem.scoring.all_groups().into_iter().rev() {
        if names.contains(&&other.name) {
            names.extend(&other.requires);
            tests.extend(other.tests());
        }
    }
    tests.sort_unstable();
    tests.dedup();
    tests
}
