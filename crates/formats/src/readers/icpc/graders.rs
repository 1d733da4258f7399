//! Legacy scoring, in which every folder is a group and a legacy grader combines the members'
//! results.

use podium_rules::Score;
use podium_rules::scoring::{
    Aggregate, GraderVerdict, Group, GroupMember, LegacyGrader, Scorer, Scoring, VerdictRule,
};

use super::IcpcReader;
use super::data::{DataFolder, DataNode, words};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::settings::Setting;

/// Each field is inherited separately, from the nearest folder that states it.
#[derive(Clone)]
struct LegacyGroupSettings {
    continues: bool,
    is_custom: bool,
    flags: Vec<String>,
    accept_score: Score,
    reject_score: Score,
    max_score: Option<Score>,
}

/// A group and its highest possible score, if that is known.
struct BoundedGroup {
    group: Group,
    max_score: Option<Score>,
}

impl IcpcReader<'_> {
    /// With `is_early_draft`, groups have the keys `score`, for each test, and `aggregation`.
    pub(super) fn read_graders(
        &self,
        draft: &mut ProblemDraft,
        data: &DataFolder,
        is_early_draft: bool,
    ) -> Result<(), ReadError> {
        let defaults = LegacyGroupSettings {
            continues: false,
            is_custom: false,
            flags: Vec::new(),
            accept_score: Score::ONE,
            reject_score: Score::ZERO,
            max_score: None,
        };
        let common = self
            .metadata
            .get("grading")
            .or(self.metadata.get("scoring"));
        if common.get("objective").text()?.as_deref() == Some("min") {
            return Err(ReadError::Unsupported(
                "a score that is better when lower (objective: min)".to_owned(),
            ));
        }
        let root = self.group(data, &defaults.with(&common)?, is_early_draft)?;
        let mut scoring = Scoring {
            is_open_ended: root.max_score.is_none(),
            ..Scoring::default()
        };
        match subtasks(&root.group) {
            Some(groups) => (scoring.groups, scoring.verdict) = (groups, VerdictRule::AnyPassed),
            None => {
                (scoring.groups, scoring.verdict) = (vec![root.group], VerdictRule::FirstFailure)
            }
        }
        let is_custom = |group: &&Group| matches!(&group.scorer, Scorer::Grader(it) if it.program_arguments.is_some());
        if scoring.outline().iter().any(is_custom) {
            draft.problem.grader = Some(self.only_program("graders", "grading: custom")?);
        }
        draft.problem.scoring = scoring;
        Ok(())
    }

    fn group(
        &self,
        folder: &DataFolder,
        inherited: &LegacyGroupSettings,
        is_early_draft: bool,
    ) -> Result<BoundedGroup, ReadError> {
        let rules = if is_early_draft {
            inherited.with_early_draft(folder)?
        } else {
            inherited.with(&folder.settings.root())?
        };
        let grader = rules.grader();
        let (mut members, mut bounds) = (Vec::new(), Vec::new());
        for child in &folder.children {
            let (member, max_score) = match child {
                DataNode::Test { index, .. } => {
                    let max_score =
                        (!self.problem_type.validator_must_score).then_some(rules.accept_score);
                    (
                        GroupMember::Test {
                            test: *index,
                            weight: rules.accept_score,
                        },
                        max_score,
                    )
                }
                DataNode::Folder(inner) => {
                    let BoundedGroup { group, max_score } =
                        self.group(inner, &rules, is_early_draft)?;
                    (GroupMember::Group(group), max_score)
                }
            };
            members.push(member);
            bounds.push(max_score);
        }
        let first = if grader.ignores_samples {
            members.len().saturating_sub(1)
        } else {
            0
        };
        let weights: Vec<Score> = members[first..].iter().map(GroupMember::weight).collect();
        let nominal = grader.aggregate.of(&weights);
        let is_exact =
            members.is_empty() || (!rules.is_custom && bounds[first..].iter().all(Option::is_some));
        let max_score = if is_exact {
            Some(
                rules
                    .max_score
                    .map_or(nominal, |max_score| max_score.min(nominal)),
            )
        } else {
            rules.max_score
        };
        let group = Group {
            name: if folder.name.is_empty() {
                "data".to_owned()
            } else {
                folder.name.clone()
            },
            points: max_score.unwrap_or(nominal),
            scorer: Scorer::Grader(grader),
            members,
            ..Group::default()
        };
        Ok(BoundedGroup { group, max_score })
    }
}

/// The usual olympiad package ignores the samples and adds up the groups of `secret`. For such a
/// package, returns those groups as top-level subtasks, so that a scoreboard can take a team's best
/// score on each.
fn subtasks(root: &Group) -> Option<Vec<Group>> {
    let adds_up = |group: &Group| match &group.scorer {
        Scorer::Grader(grader)
            if grader.program_arguments.is_none() && grader.continues_after_failure =>
        {
            Some(grader.clone()).filter(|grader| grader.aggregate == Aggregate::Sum)
        }
        _ => None,
    };
    let inner = |group: &Group| -> Option<Vec<Group>> {
        let groups = group.members.iter().map(|member| match member {
            GroupMember::Group(group) => Some(group.clone()),
            GroupMember::Test { .. } => None,
        });
        groups.collect()
    };
    let mut groups = inner(root)?;
    let secret = groups.pop()?;
    let (top, grader, subtasks) = (adds_up(root)?, adds_up(&secret)?, inner(&secret)?);
    let is_usual = (top.ignores_samples || groups.is_empty())
        && !grader.ignores_samples
        && (grader.accepts_if_any_accepted || grader.verdict == GraderVerdict::AlwaysAccept)
        && subtasks.iter().map(|group| group.points).sum::<Score>() == root.points;
    for samples in &mut groups {
        (samples.is_ignored, samples.points) = (true, Score::ZERO);
    }
    groups.extend(subtasks);
    is_usual.then_some(groups)
}

impl LegacyGroupSettings {
    fn with(&self, settings: &Setting<'_>) -> Result<Self, ReadError> {
        let continues = settings
            .get("on_reject")
            .parsed("break or continue", |text| match text {
                "break" | "first_error" => Some(false),
                "continue" | "grade" | "worst_error" => Some(true),
                _ => None,
            });
        let is_custom = settings
            .get("grading")
            .parsed("default or custom", |text| match text {
                "default" => Some(false),
                "custom" => Some(true),
                _ => None,
            });
        let max_score = settings.get("range").parsed(
            "the lowest and the highest score, such as 0 100",
            |text| match text
                .split_whitespace()
                .map(str::parse::<f64>)
                .collect::<Vec<_>>()[..]
            {
                [Ok(min_score), Ok(max_score)] if min_score <= max_score => {
                    Some(Score::from_f64(max_score))
                }
                _ => None,
            },
        );
        let flags = settings.get("grader_flags");
        let reject_score = settings
            .get("reject_score")
            .parsed("a number of points", |text| text.parse().ok());
        Ok(Self {
            continues: continues?.unwrap_or(self.continues),
            is_custom: is_custom?.unwrap_or(self.is_custom),
            flags: if flags.is_set() {
                words(&flags)?
            } else {
                self.flags.clone()
            },
            accept_score: settings
                .get("accept_score")
                .score()?
                .unwrap_or(self.accept_score),
            reject_score: reject_score?.unwrap_or(self.reject_score),
            max_score: max_score?.unwrap_or(self.max_score),
        })
    }

    /// The settings of a folder in an early 2023-07 draft. By default `data` and `secret` add up
    /// their members, and deeper folders take the minimum.
    fn with_early_draft(&self, folder: &DataFolder) -> Result<Self, ReadError> {
        let stated = |key: &str| {
            folder
                .settings
                .get("scoring")
                .get(key)
                .or(folder.settings.get(key))
        };
        let is_sum = stated("aggregation").parsed("sum or min", |text| match text {
            "sum" => Some(true),
            "min" => Some(false),
            _ => None,
        });
        let is_sum = is_sum?.unwrap_or(!folder.name.contains('/'));
        let flags: &[&str] = match &*folder.name {
            "" => &["ignore_sample"],
            _ if is_sum => &["first_error", "accept_if_any_accepted"],
            _ => &["first_error", "min"],
        };
        Ok(Self {
            continues: is_sum,
            flags: flags.iter().map(|&flag| flag.to_owned()).collect(),
            accept_score: stated("score").score()?.unwrap_or(self.accept_score),
            ..self.clone()
        })
    }

    /// The format's default grader ignores unknown flags. Of conflicting flags, the last wins.
    fn grader(&self) -> LegacyGrader {
        let mut grader = LegacyGrader {
            continues_after_failure: self.continues,
            reject_score: self.reject_score,
            program_arguments: self.is_custom.then(|| self.flags.clone()),
            ..LegacyGrader::default()
        };
        for flag in &self.flags {
            match &**flag {
                "sum" => grader.aggregate = Aggregate::Sum,
                "avg" => grader.aggregate = Aggregate::Average,
                "min" => grader.aggregate = Aggregate::Min,
                "max" => grader.aggregate = Aggregate::Max,
                "worst_error" | "no_errors" => grader.verdict = GraderVerdict::WorstError,
                "first_error" => grader.verdict = GraderVerdict::FirstError,
                "always_accept" => grader.verdict = GraderVerdict::AlwaysAccept,
                "accept_if_any_accepted" => grader.accepts_if_any_accepted = true,
                "ignore_sample" => grader.ignores_samples = true,
                _ => {}
            }
        }
        grader
    }
}
