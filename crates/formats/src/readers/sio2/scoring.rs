//! Groups, their points and their dependencies.

use std::collections::BTreeMap;

use podium_problem_core::Test;
use podium_rules::Score;
use podium_rules::scoring::{Curve, Group, Scorer, Scoring, VerdictRule};

use super::names::TestName;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::settings::SettingsFile;
use crate::text::natural_order;

/// The group that holds the examples.
const EXAMPLES: &str = "0";

type TestsByGroup<'a> = BTreeMap<&'a str, Vec<usize>>;

/// The indices of each group's tests, without the tests of the groups that it depends on.
pub(super) fn groups_of(tests: &[Test]) -> TestsByGroup<'_> {
    let mut groups = TestsByGroup::new();
    for (index, test) in tests.iter().enumerate() {
        let name = TestName(&test.name);
        let group = if name.is_example() {
            EXAMPLES
        } else {
            name.number()
        };
        groups.entry(group).or_default().push(index);
    }
    groups
}

pub(super) fn read(config: &SettingsFile, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    let kind = config.get("sinol_contest_type");
    let curve = match kind.text()?.unwrap_or_default().to_lowercase().as_str() {
        "" | "default" | "oij" => Curve::WholePoints,
        "oi" => Curve::TimeThreshold,
        "icpc" => return Ok(()),
        _ => return Err(kind.invalid("default, oi, oij or icpc")),
    };
    let mut tests = groups_of(&draft.problem.tests);
    let examples = tests.remove(EXAMPLES);
    let mut names = Vec::from_iter(tests.keys().copied());
    names.sort_by(|one, other| natural_order(one, other));
    let points = points(config, &names)?;
    if names.is_empty() {
        let warning = "All the tests are examples, so the problem is judged pass-fail on those.";
        draft.warnings.push(warning.to_owned());
        return Ok(());
    }
    let needs = dependencies(config, &tests)?;
    let examples = examples.map(|tests| Group {
        is_ignored: true,
        ..Group::new(EXAMPLES, Score::ZERO, Scorer::Min, tests)
    });
    let scored = names.iter().zip(points).map(|(name, points)| {
        let needed = needs.get(*name).into_iter().flatten();
        let members = needed.flat_map(|other| &tests[other.as_str()]);
        let members = members.chain(&tests[name]).copied();
        Group {
            curve,
            ..Group::new(*name, points, Scorer::Min, members)
        }
    });
    let groups = examples.into_iter().chain(scored).collect();
    draft.problem.scoring = Scoring {
        groups,
        verdict: VerdictRule::FirstFailure,
        ..Scoring::default()
    };
    if curve == Curve::TimeThreshold {
        draft.warnings.push(
            "Points fall from half the time limit on. SIO2 counts instructions where Podium \
             measures CPU time, so check the limits against the jury's solutions."
                .to_owned(),
        );
    }
    Ok(())
}

/// Each group's points. Without `scores`, 100 points are divided equally, and the last groups each
/// get one point of the remainder.
fn points(config: &SettingsFile, names: &[&str]) -> Result<Vec<Score>, ReadError> {
    let scores = config.get("scores");
    let stated = scores.entries()?;
    if stated.is_empty() {
        let count = names.len() as i64;
        let share = |place| Score::points(100 / count + i64::from(place >= count - 100 % count));
        return Ok((0..count).map(share).collect());
    }
    if let Some((name, _)) = stated.iter().find(|(name, _)| !names.contains(name)) {
        let fault = format!("scores names the group {name}, which has no scored tests; remove it");
        return Err(ReadError::invalid("config.yml", fault));
    }
    let points = names.iter().map(|name| {
        let stated = scores.get(name);
        stated
            .score()?
            .ok_or_else(|| stated.invalid("points for every group, or for none"))
    });
    points.collect()
}

fn dependencies(
    config: &SettingsFile,
    groups: &TestsByGroup<'_>,
) -> Result<BTreeMap<String, Vec<String>>, ReadError> {
    let invalid = |fault| ReadError::invalid("config.yml", format!("subtask_dependencies {fault}"));
    let mut needs = BTreeMap::new();
    for (name, needed) in config.get("subtask_dependencies").entries()? {
        let mut needed = needed.texts()?;
        needed.sort_by(|one, other| natural_order(one, other));
        needed.dedup();
        let named = Vec::from_iter(needed.iter().map(String::as_str).chain([name]));
        if let Some(other) = named.iter().find(|other| !groups.contains_key(*other)) {
            return Err(invalid(format!(
                "names {other}, which is no scored group; remove it"
            )));
        }
        needs.insert(name.to_owned(), needed);
    }
    let mut unresolved = needs.clone();
    while let Some(first) = unresolved.keys().next().cloned() {
        let before = unresolved.clone();
        unresolved.retain(|_, needed| needed.iter().any(|other| before.contains_key(other)));
        if unresolved.len() == before.len() {
            return Err(invalid(format!(
                "leads from {first} into a circle; break it"
            )));
        }
    }
    Ok(needs)
}
