//! Groups, their points and their dependencies.

use std::collections::BTreeMap;

use podium_problem_core::Test;
use podium_rules::Score;
use podium_rules::scoring::{Curve, Group, Scorer, Scoring, VerdictRule};

use super::names::TestName;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::settings::Settings;
use crate::text::natural_order;

/// The group that holds the examples.
const EXAMPLES: &str = "0";

type Groups<'a> = BTreeMap<&'a str, Vec<usize>>;

/// Each group's own tests.
pub(super) fn groups_of(tests: &[Test]) -> Groups<'_> {
    let mut groups = Groups::new();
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

pub(super) fn read(config: &Settings, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    let kind = config.get("sinol_contest_type");
    let curve = match kind.text()?.unwrap_or_default().to_lowercase().as_str() {
        "" | "default" | "oij" => Curve::WholePoints,
        "oi" => Curve::TimeThreshold,
        "icpc" => return Ok(()),
        _ => return Err(kind.refusal("default, oi, oij or icpc")),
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

/// Without `scores`, the last groups each get one of the points that 100 leaves over.
fn points(config: &Settings, names: &[&str]) -> Result<Vec<Score>, ReadError> {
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
        (stated.score()?).ok_or_else(|| stated.refusal("points for every group, or for none"))
    });
    points.collect()
}

fn dependencies(
    config: &Settings,
    groups: &Groups<'_>,
) -> Result<BTreeMap<String, Vec<String>>, ReadError> {
    let refusal = |fault| ReadError::invalid("config.yml", format!("subtask_dependencies {fault}"));
    let mut needs = BTreeMap::new();
    for (name, needed) in config.get("subtask_dependencies").entries()? {
        let mut needed = needed.texts()?;
        needed.sort_by(|one, other| natural_order(one, other));
        needed.dedup();
        let named = Vec::from_iter(needed.iter().map(String::as_str).chain([name]));
        if let Some(other) = named.iter().find(|other| !groups.contains_key(*other)) {
            return Err(refusal(format!(
                "names {other}, which is no scored group; remove it"
            )));
        }
        needs.insert(name.to_owned(), needed);
    }
    let mut unsettled = needs.clone();
    while let Some(first) = unsettled.keys().next().cloned() {
        let before = unsettled.clone();
        unsettled.retain(|_, needed| needed.iter().any(|other| before.contains_key(other)));
        if unsettled.len() == before.len() {
            return Err(refusal(format!(
                "leads from {first} into a circle; break it"
            )));
        }
    }
    Ok(needs)
}
