//! Legacy scoring, in which every folder is a group and a grader folds its members.

use podium_rules::Score;
use podium_rules::scoring::{
    Aggregate, Grader, GraderVerdict, Group, Member, Scorer, Scoring, VerdictRule,
};

use super::Reading;
use super::data::{Folder, Node, words};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::settings::Setting;

/// Each is inherited by itself from the nearest folder that states it.
#[derive(Clone)]
struct Rules {
    continues: bool,
    is_custom: bool,
    flags: Vec<String>,
    accept_score: Score,
    reject_score: Score,
    most: Option<Score>,
}

/// With the most that it can score, where that is known.
struct Built {
    group: Group,
    most: Option<Score>,
}

impl Reading<'_> {
    /// `is_early_draft`: groups have a `score` for each test, and an `aggregation`.
    pub(super) fn read_graders(
        &self,
        draft: &mut ProblemDraft,
        data: &Folder,
        is_early_draft: bool,
    ) -> Result<(), ReadError> {
        let usual = Rules {
            continues: false,
            is_custom: false,
            flags: Vec::new(),
            accept_score: Score::ONE,
            reject_score: Score::ZERO,
            most: None,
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
        let root = self.group(data, &usual.with(&common)?, is_early_draft)?;
        let mut scoring = Scoring {
            is_open_ended: root.most.is_none(),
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
        folder: &Folder,
        inherited: &Rules,
        is_early_draft: bool,
    ) -> Result<Built, ReadError> {
        let rules = if is_early_draft {
            inherited.drafted(folder)?
        } else {
            inherited.with(&folder.settings.root())?
        };
        let grader = rules.grader();
        let (mut members, mut bounds) = (Vec::new(), Vec::new());
        for child in &folder.children {
            let (member, most) = match child {
                Node::Test { index, .. } => {
                    let most = (!self.kind.validator_must_score).then_some(rules.accept_score);
                    (
                        Member::Test {
                            test: *index,
                            weight: rules.accept_score,
                        },
                        most,
                    )
                }
                Node::Folder(inner) => {
                    let Built { group, most } = self.group(inner, &rules, is_early_draft)?;
                    (Member::Group(group), most)
                }
            };
            members.push(member);
            bounds.push(most);
        }
        let first = if grader.ignores_samples {
            members.len().saturating_sub(1)
        } else {
            0
        };
        let weights: Vec<Score> = members[first..].iter().map(Member::weight).collect();
        let nominal = grader.aggregate.of(&weights);
        let is_exact =
            members.is_empty() || (!rules.is_custom && bounds[first..].iter().all(Option::is_some));
        let most = if is_exact {
            Some(rules.most.map_or(nominal, |most| most.min(nominal)))
        } else {
            rules.most
        };
        let group = Group {
            name: if folder.name.is_empty() {
                "data".to_owned()
            } else {
                folder.name.clone()
            },
            points: most.unwrap_or(nominal),
            scorer: Scorer::Grader(grader),
            members,
            ..Group::default()
        };
        Ok(Built { group, most })
    }
}

/// The usual olympiad package ignores the samples and adds up the groups of `secret`. Lifted to the
/// top, those are subtasks that a scoreboard can take the best of.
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
            Member::Group(group) => Some(group.clone()),
            Member::Test { .. } => None,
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

impl Rules {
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
        let most = settings.get("range").parsed(
            "the lowest and the highest score, such as 0 100",
            |text| match text
                .split_whitespace()
                .map(str::parse::<f64>)
                .collect::<Vec<_>>()[..]
            {
                [Ok(least), Ok(most)] if least <= most => Some(Score::from_f64(most)),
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
            most: most?.unwrap_or(self.most),
        })
    }

    /// The sum at the top and in `secret`, and the minimum below.
    fn drafted(&self, folder: &Folder) -> Result<Self, ReadError> {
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

    /// The default grader passes over flags that it does not know, and the last of a kind counts.
    fn grader(&self) -> Grader {
        let mut grader = Grader {
            continues_after_failure: self.continues,
            reject_score: self.reject_score,
            program_arguments: self.is_custom.then(|| self.flags.clone()),
            ..Grader::default()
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
