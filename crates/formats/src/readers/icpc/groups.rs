//! Scoring in 2025-09: `secret`, or the groups directly inside it.

use podium_rules::Score;
use podium_rules::scoring::{Aggregate, Grader, GraderVerdict, Group, Member, Scorer, apportion};

use super::Reading;
use super::data::{Folder, words};
use super::metadata::Version;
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

struct Rules {
    /// `None` is unbounded.
    most: Option<Score>,
    aggregation: Aggregation,
    requires: Vec<String>,
}

impl Reading<'_> {
    pub(super) fn read_scoring(
        &self,
        draft: &mut ProblemDraft,
        data: &Folder,
    ) -> Result<(), ReadError> {
        match self.version {
            Version::Legacy => self.read_graders(draft, data, false),
            _ if data.mentions(&FINAL_KEYS) => read_groups(draft, data),
            _ if data.mentions(&LEGACY_KEYS) => self.read_graders(draft, data, false),
            _ if data.mentions(&EARLY_DRAFT_KEYS) => self.read_graders(draft, data, true),
            _ => read_groups(draft, data),
        }
    }
}

fn read_groups(draft: &mut ProblemDraft, data: &Folder) -> Result<(), ReadError> {
    let named = |name: &str| data.folders().find(|folder| folder.name == name);
    let secret = named("secret")
        .ok_or_else(|| ReadError::invalid("data/secret", "no test gives points; add tests here"))?;
    let mut rules = Rules::of(secret, Some(Score::HUNDRED), Aggregation::Sum)?;
    let inner: Vec<&Folder> = secret
        .folders()
        .filter(|folder| folder.has_settings)
        .collect();
    let mut subtasks = Vec::new();
    for folder in &inner {
        let mut own = Rules::of(folder, None, Aggregation::PassFail)?;
        if own.most.is_none() && (rules.most.is_some() || own.aggregation == Aggregation::PassFail)
        {
            return Err(folder
                .settings
                .get("max_score")
                .refusal("the group's points"));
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
    scoring.is_open_ended = rules.most.is_none();
    let samples = named("sample").map(Folder::tests).unwrap_or_default();
    let runs_all = Grader {
        continues_after_failure: true,
        verdict: GraderVerdict::FirstError,
        ..Grader::default()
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
            if let Some(most) = rules.most.filter(|most| *most != total) {
                draft.warnings.push(format!(
                    "The groups add up to {total} points, though data/secret is out of {most}."
                ));
            }
            groups.append(&mut subtasks);
        }
        Aggregation::PassFail | Aggregation::Min => {
            let members = subtasks.into_iter().map(Member::Group).collect();
            // The minimum is of the groups' own points, and not of their fractions.
            let points = rules
                .most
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

impl Rules {
    fn of(
        folder: &Folder,
        most: Option<Score>,
        aggregation: Aggregation,
    ) -> Result<Self, ReadError> {
        let settings = &folder.settings;
        let stated_most = settings.get("max_score").parsed(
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
            most: stated_most?.unwrap_or(most),
            aggregation: stated_aggregation?.unwrap_or(aggregation),
            requires: words(&settings.get("require_pass"))?
                .into_iter()
                .map(in_full)
                .collect(),
        })
    }

    fn of_tests(&self, folder: &Folder) -> Group {
        let (tests, most) = (folder.tests(), self.most.unwrap_or_default());
        let weights = match self.aggregation {
            Aggregation::Sum => apportion(most, &vec![Score::ONE; tests.len()]),
            Aggregation::PassFail | Aggregation::Min => vec![most; tests.len()],
        };
        let members = tests.into_iter().zip(weights);
        self.group(
            folder,
            members
                .map(|((_, test), weight)| Member::Test { test, weight })
                .collect(),
        )
    }

    fn group(&self, folder: &Folder, members: Vec<Member>) -> Group {
        let absolute = |aggregate: Aggregate| {
            Scorer::Grader(Grader {
                aggregate,
                verdict: GraderVerdict::FirstError,
                accepts_if_any_accepted: aggregate == Aggregate::Sum,
                continues_after_failure: aggregate == Aggregate::Sum,
                ..Grader::default()
            })
        };
        Group {
            name: folder.name.clone(),
            points: self.most.unwrap_or_default(),
            scorer: match (self.aggregation, self.most) {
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
