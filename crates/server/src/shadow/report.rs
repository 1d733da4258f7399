//! All that the jury is told of a shadow.

use std::collections::{BTreeMap, HashMap};

use parking_lot::Mutex;
use podium_contest::{Refusal, Shadow, ShadowComparison, ShadowSource, State};
use podium_rules::board::Rules;
use podium_rules::{ContestId, Verdict};
use podium_runner::judging::Report;
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::status::{ShadowPhase, ShadowStatus};

#[derive(Serialize, ToSchema)]
pub struct ShadowReport {
    pub source: ShadowSource,
    /// What the other system calls its contest.
    pub name: Option<String>,
    pub status: ShadowStatus,
    #[serde(flatten)]
    pub comparison: ShadowComparison,
    /// How many differences nobody has explained.
    pub unexplained: usize,
    /// The first test that failed here, by the key of each verdict that differs.
    pub deciding_tests: BTreeMap<String, DecidingTest>,
    pub problems: Vec<ShadowMatch>,
    pub languages: Vec<ShadowMatch>,
}

#[derive(Clone, Serialize, ToSchema)]
pub struct DecidingTest {
    /// Counts from 1.
    pub number: i64,
    pub name: String,
    pub time_ms: u64,
    pub time_limit_ms: u64,
}

/// A problem or a language of the other system.
#[derive(Serialize, ToSchema)]
pub struct ShadowMatch {
    pub id: String,
    pub name: String,
    /// The id here. While it is unset, the submissions are held.
    pub ours: Option<String>,
}

/// By the number of the judgement, which never changes.
pub type DecidingTests = Mutex<HashMap<u64, Option<DecidingTest>>>;

impl ShadowReport {
    /// The comparison of an event that this process does not host.
    pub async fn saved(store: &Store, contest: &ContestId) -> Result<Self, Refusal> {
        let status = ShadowStatus::at(ShadowPhase::Stopped);
        Self::new(store, contest, status, &DecidingTests::default()).await
    }

    pub(super) async fn new(
        store: &Store,
        contest: &ContestId,
        status: ShadowStatus,
        known: &DecidingTests,
    ) -> Result<Self, Refusal> {
        let (reader, contest) = (store.clone(), contest.clone());
        let mut report = blocking(move || Self::of(&reader.read(), &contest, status)).await?;
        for difference in &mut report.comparison.verdicts {
            let cached = known.lock().get(&difference.judgement).cloned();
            let test = match cached {
                Some(test) => test,
                None => store
                    .report(difference.judgement)
                    .await?
                    .and_then(first_failure),
            };
            known.lock().insert(difference.judgement, test.clone());
            difference.ours.failed_test = test.as_ref().map(|it| it.number);
            report
                .deciding_tests
                .extend(test.map(|it| (difference.key.clone(), it)));
        }
        Ok(report)
    }

    fn of(state: &State, id: &ContestId, mut status: ShadowStatus) -> Result<Self, Refusal> {
        let (shadow, comparison) = (
            state.required_shadow(id)?,
            ShadowComparison::new(state, id)?,
        );
        status
            .warnings
            .extend(rules_warning(shadow, state.contest(id)?.settings.rules));
        let mut problems = Vec::from_iter(shadow.theirs.iter().flat_map(|it| &it.problems));
        problems.sort_by_key(|it| (it.1.label.len(), &it.1.label));
        let problems = problems.into_iter().map(|(theirs, it)| {
            let ours = shadow
                .problem_for(theirs)
                .filter(|it| state.problem(id, it).is_ok());
            ShadowMatch {
                id: theirs.clone(),
                name: it.name.clone(),
                ours: ours.map(ToString::to_string),
            }
        });
        let languages = shadow.theirs.iter().flat_map(|it| &it.languages);
        let languages = languages.map(|(theirs, it)| ShadowMatch {
            id: theirs.clone(),
            name: it.name.clone(),
            ours: shadow.language_for(theirs).cloned(),
        });
        Ok(Self {
            source: shadow.source.clone(),
            name: shadow.theirs.as_ref().map(|it| it.name.clone()),
            status,
            unexplained: comparison.unexplained(),
            comparison,
            deciding_tests: BTreeMap::new(),
            problems: problems.collect(),
            languages: languages.collect(),
        })
    }
}

fn first_failure(report: Report) -> Option<DecidingTest> {
    let mut tests = report.tests.into_iter().zip(1..);
    let (test, number) = tests.find(|it| it.0.verdict.is_some_and(|it| it != Verdict::Accepted))?;
    Some(DecidingTest {
        number,
        name: test.name,
        time_ms: test.time_ms,
        time_limit_ms: test.time_limit_ms,
    })
}

fn rules_warning(shadow: &Shadow, ours: Rules) -> Option<String> {
    let words = |rules| match rules {
        Rules::Icpc(it) => format!(
            "ICPC rules with a penalty of {} minutes",
            it.penalty_minutes
        ),
        Rules::Ioi(_) => "scores".to_owned(),
    };
    let (theirs, ours) = (words(shadow.theirs.as_ref()?.rules), words(ours));
    (theirs != ours)
        .then(|| format!("The other system ranks by {theirs}, and this contest by {ours}."))
}
