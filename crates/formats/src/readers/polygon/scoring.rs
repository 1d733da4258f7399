//! Points on tests and on groups, and the groups' dependencies.

use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, Scorer, Scoring};

use super::xml::{self, TestSet};
use super::{MANIFEST, number};
use crate::error::ReadError;

/// The name of the group for tests that name no group.
const UNGROUPED: &str = "tests";

/// With no points anywhere, the problem is pass-fail.
pub(super) fn read(set: &TestSet, tests: &[xml::TestElement]) -> Result<Scoring, ReadError> {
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
    if groups.iter().all(|group| group.points == Score::ZERO) {
        return Ok(Scoring::default());
    }
    Ok(Scoring {
        groups: in_running_order(groups)?,
        ..Scoring::default()
    })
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
