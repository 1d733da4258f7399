//! Scoring in 2025-09: `secret`, or the groups directly inside it.

use podium_rules::Score;
use podium_rules::scoring::{
    Aggregate, GraderVerdict, Group, GroupMember, LegacyGrader, Scorer, apportion,
};

use super::IcpcReader;
use super::data::{DataFolder, words};
use super::metadata::FormatVersion;
use crate::draft::ProblemDraft;
use crate::error::ReadError;

const LEGACY_KEYS: [&str; 6] = [
    "on_reject",
    "grading",
    "grader_flags",
    "accept_score",
    "reject_score",
    "range",
];
const EARLY_DRAFT_KEYS: [&str; 3] = ["scoring", "score", "aggregation"];
const FINAL_KEYS: [&str; 3] = ["max_score", "score_aggregation", "require_pass"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aggregation {
    PassFail,
    Sum,
    Min,
}

struct GroupSettings {
    /// `None` means that the score is unbounded.
    max_score: Option<Score>,
    aggregation: Aggregation,
    requires: Vec<String>,
}

impl IcpcReader<'_> {
    pub(super) fn read_scoring(
        &self,
        draft: &mut ProblemDraft,
        data: &DataFolder,
    ) -> Result<(), ReadError> {
        match self.version {
            FormatVersion::Legacy => self.read_graders(draft, data, false),
            _ if data.has_any_key(&FINAL_KEYS) => read_groups(draft, data),
            _ if data.has_any_key(&LEGACY_KEYS) => self.read_graders(draft, data, false),
            _ if data.has_any_key(&EARLY_DRAFT_KEYS) => self.read_graders(draft, data, true),
            _ => read_groups(draft, data),
        }
    }
}

fn read_groups(draft: &mut ProblemDraft, data: &DataFolder) -> Result<(), ReadError> {
    let named = |name: &str| data.folders().find(|folder| folder.name == name);
    let secret = named("secret")
        .ok_or_else(|| ReadError::invalid("data/secret", "no test gives points; add tests here"))?;
    let mut rules = GroupSettings::of(secret, Some(Score::HUNDRED), Aggregation::Sum)?;
    let inner: Vec<&DataFolder> = secret
        .folders()
        .filter(|folder| folder.has_settings)
        .collect();
    let mut subtasks = Vec::new();
    for folder in &inner {
        let mut own = GroupSettings::of(folder, None, Aggregation::PassFail)?;
        if own.max_score.is_none()
            && (rules.max_score.is_some() || own.aggregation == Aggregation::PassFail)
        {
            return Err(folder
                .settings
                .get("max_score")
                .invalid("the group's points"));
        }
        own.requires.extend_from_slice(&rules.requires);
        subtasks.push(own.of_tests(folder));
    }
    let grouped: usize = inner.iter().map(|folder| folder.tests().len()).sum();
    if !inner.is_empty() && grouped != secret.tests().len() {
        let fault = "it holds both groups and tests that are in none; give every folder in it a test_group.yaml, and move the tests into those";
        return Err(ReadError::invalid("data/secret", fault));
    }

    let scoring = &mut draft.problem.scoring;
    scoring.is_open_ended = rules.max_score.is_none();
    let samples = named("sample").map(DataFolder::tests).unwrap_or_default();
    let runs_all = LegacyGrader {
        continues_after_failure: true,
        verdict: GraderVerdict::FirstError,
        ..LegacyGrader::default()
    };
    let mut groups = vec![Group {
        is_ignored: true,
        ..Group::new(
            "sample",
            Score::ZERO,
            Scorer::Grader(runs_all),
            samples.iter().map(|(_, index)| *index),
        )
    }];
    let total: Score = subtasks.iter().map(|group| group.points).sum();
    match rules.aggregation {
        _ if subtasks.is_empty() => groups.push(rules.of_tests(secret)),
        Aggregation::Sum => {
            if let Some(max_score) = rules.max_score.filter(|max_score| *max_score != total) {
                draft.warnings.push(format!(
                    "The groups add up to {total} points, though data/secret is out of {max_score}."
                ));
            }
            groups.append(&mut subtasks);
        }
        Aggregation::PassFail | Aggregation::Min => {
            let members = subtasks.into_iter().map(GroupMember::Group).collect();
            // The minimum is taken over the groups' points, not over the fractions that they
            // scored.
            let points = rules
                .max_score
                .take_if(|_| rules.aggregation == Aggregation::Min);
            let group = rules.group(secret, members);
            groups.push(Group {
                points: points.unwrap_or(group.points),
                ..group
            });
        }
    }
    scoring.groups = groups;
    Ok(())
}

impl GroupSettings {
    fn of(
        folder: &DataFolder,
        max_score: Option<Score>,
        aggregation: Aggregation,
    ) -> Result<Self, ReadError> {
        let settings = &folder.settings;
        let stated_max_score = settings.get("max_score").parsed(
            "a number of points, or unbounded",
            |text| match text {
                "unbounded" => Some(None),
                _ => text.parse().ok().map(Some),
            },
        );
        let stated_aggregation =
            settings
                .get("score_aggregation")
                .parsed("pass-fail, sum or min", |text| match text {
                    "pass-fail" => Some(Aggregation::PassFail),
                    "sum" => Some(Aggregation::Sum),
                    "min" => Some(Aggregation::Min),
                    _ => None,
                });
        let in_full = |name: String| {
            if name == "sample" || name.contains('/') {
                name
            } else {
                format!("secret/{name}")
            }
        };
        Ok(Self {
            max_score: stated_max_score?.unwrap_or(max_score),
            aggregation: stated_aggregation?.unwrap_or(aggregation),
            requires: words(&settings.get("require_pass"))?
                .into_iter()
                .map(in_full)
                .collect(),
        })
    }

    fn of_tests(&self, folder: &DataFolder) -> Group {
        let (tests, max_score) = (folder.tests(), self.max_score.unwrap_or_default());
        let weights = match self.aggregation {
            Aggregation::Sum => apportion(max_score, &vec![Score::ONE; tests.len()]),
            Aggregation::PassFail | Aggregation::Min => vec![max_score; tests.len()],
        };
        let members = tests.into_iter().zip(weights);
        self.group(
            folder,
            members
                .map(|((_, test), weight)| GroupMember::Test { test, weight })
                .collect(),
        )
    }

    fn group(&self, folder: &DataFolder, members: Vec<GroupMember>) -> Group {
        let absolute = |aggregate: Aggregate| {
            Scorer::Grader(LegacyGrader {
                aggregate,
                verdict: GraderVerdict::FirstError,
                accepts_if_any_accepted: aggregate == Aggregate::Sum,
                continues_after_failure: aggregate == Aggregate::Sum,
                ..LegacyGrader::default()
            })
        };
        Group {
            name: folder.name.clone(),
            points: self.max_score.unwrap_or_default(),
            scorer: match (self.aggregation, self.max_score) {
                (Aggregation::PassFail, _) => Scorer::AllOrNothing,
                (Aggregation::Sum, Some(_)) => Scorer::Sum,
                (Aggregation::Min, Some(_)) => Scorer::Min,
                (Aggregation::Sum, None) => absolute(Aggregate::Sum),
                (Aggregation::Min, None) => absolute(Aggregate::Min),
            },
            members,
            requires: self.requires.clone(),
            ..Group::default()
        }
    }
}
