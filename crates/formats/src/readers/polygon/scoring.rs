//! Points on tests and on groups, and the groups' dependencies.

use std::sync::LazyLock;

use podium_problem_core::{Convention, Problem};
use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, Scorer, Scoring};
use regex::bytes::Regex;

use super::xml::{self, TestSet};
use super::{MANIFEST, number};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::pattern::byte_pattern;

/// The name of the group for tests that name no group.
const UNGROUPED: &str = "tests";

/// With no points anywhere, the problem is pass-fail, unless its checker or interactor gives points.
pub(super) fn read(
    loader: &PackageLoader<'_>,
    set: &TestSet,
    tests: &[xml::TestElement],
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let groups = groups(set, tests)?;
    let has_points = groups.iter().any(|group| group.points > Score::ZERO);
    let may_give_points = may_give_points(loader, &draft.problem)?;
    if !has_points && !may_give_points {
        return Ok(());
    }
    let stated = Scoring {
        groups: in_running_order(groups)?,
        ..Scoring::default()
    };
    draft.stated_scoring = may_give_points.then(|| stated.clone());
    if has_points {
        draft.problem.scoring = stated;
    } else if tests.iter().any(|test| !test.points.trim().is_empty()) {
        draft.problem.scoring = without_maximum(stated);
    }
    Ok(())
}

/// Whether the checker or the interactor speaks of points that are not a percentage. Only running
/// them can tell more.
fn may_give_points(loader: &PackageLoader<'_>, problem: &Problem) -> Result<bool, ReadError> {
    static POINTS: LazyLock<Regex> =
        LazyLock::new(|| byte_pattern(r"(?-u)\b(quitp|_?points|_pc)\b"));
    let mut checkers = problem.evaluate.checkers.iter();
    if checkers.any(|checker| checker.convention == Convention::TestlibPercent) {
        return Ok(false);
    }
    let files = problem.programs().into_iter().flat_map(|(_, it)| &it.files);
    for file in files.filter(|file| file.name != "testlib.h") {
        if POINTS.is_match(&loader.blobs.read(file.blob)?) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Makes groups that have no points add up the checker's.
fn without_maximum(mut scoring: Scoring) -> Scoring {
    for group in &mut scoring.groups {
        let weight = Score::ZERO;
        let tests = group.tests().into_iter();
        group.members = tests
            .map(|test| GroupMember::Test { test, weight })
            .collect();
        if group.scorer == Scorer::AllOrNothing {
            group.scorer = Scorer::SumIfNotZero;
        }
    }
    Scoring {
        is_open_ended: true,
        ..scoring
    }
}

fn groups(set: &TestSet, tests: &[xml::TestElement]) -> Result<Vec<Group>, ReadError> {
    let mut groups: Vec<Group> = Vec::new();
    for (test, listed) in tests.iter().enumerate() {
        let name = Some(&*listed.group).filter(|name| !name.is_empty());
        let name = name.unwrap_or(UNGROUPED);
        let place = groups.iter().rposition(|group| group.name == name);
        let place = place.unwrap_or_else(|| {
            groups.push(Group::new(name, Score::ZERO, Scorer::Sum, []));
            groups.len() - 1
        });
        let weight = points(&listed.points)?;
        groups[place].points = groups[place].points + weight;
        groups[place]
            .members
            .push(GroupMember::Test { test, weight });
    }
    let names = Vec::from_iter(groups.iter().map(|group| group.name.clone()));
    for stated in &set.groups.items {
        let Some(group) = groups.iter_mut().find(|group| group.name == stated.name) else {
            continue;
        };
        match stated.policy.as_str() {
            "" | "each-test" => {}
            "complete-group" => {
                let own = Some(points(&stated.points)?).filter(|own| *own > Score::ZERO);
                let points = own.unwrap_or(group.points);
                *group = Group::new(&stated.name, points, Scorer::AllOrNothing, group.tests());
            }
            other => return Err(ReadError::Unsupported(format!("the points policy {other}"))),
        }
        let needed = stated.dependencies.items.iter().map(|it| &it.group);
        group.requires = needed.filter(|it| names.contains(it)).cloned().collect();
    }
    Ok(groups)
}

fn points(text: &str) -> Result<Score, ReadError> {
    Ok(number("points", text)?
        .and_then(Score::from_f64)
        .unwrap_or_default())
}

/// Orders the groups so that each comes after the groups that it depends on.
fn in_running_order(mut waiting: Vec<Group>) -> Result<Vec<Group>, ReadError> {
    let mut ordered: Vec<Group> = Vec::new();
    while let Some(first) = waiting.first() {
        let is_placed = |name: &String| ordered.iter().any(|group| group.name == *name);
        let Some(next) = waiting
            .iter()
            .position(|group| group.requires.iter().all(is_placed))
        else {
            let fault = format!("the dependencies of group {} run in a circle", first.name);
            return Err(ReadError::invalid(MANIFEST, fault));
        };
        ordered.push(waiting.remove(next));
    }
    Ok(ordered)
}
