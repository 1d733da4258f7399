//! The score types of `task.yaml`, and the subtasks of `gen/GEN`.

use podium_problem_core::Test;
use podium_rules::Score;
use podium_rules::scoring::{Group, Scorer};
use regex::Regex;

use super::equal_shares;
use super::generation::GenFile;
use crate::error::ReadError;
use crate::settings::{Setting, SettingsFile};

pub(super) fn groups(
    task: &SettingsFile,
    gen_file: &GenFile,
    tests: &[Test],
) -> Result<Vec<Group>, ReadError> {
    let (kind, parameters) = (task.get("score_type"), task.get("score_type_parameters"));
    if kind.is_set() && parameters.is_set() && task.get("n_input").is_set() {
        return stated(&kind, &parameters, tests);
    }
    let Some(first) = gen_file.subtasks.first() else {
        let total = task.get("total_value").score()?.unwrap_or(Score::HUNDRED);
        return Ok(vec![equal_shares(total, tests.len())]);
    };
    let unscored = Group::new("0", Score::ZERO, Scorer::Min, 0..first.start);
    let mut groups = Vec::from_iter((first.start > 0).then_some(unscored));
    for (index, subtask) in gen_file.subtasks.iter().enumerate() {
        let next = gen_file.subtasks.get(index + 1);
        let members = subtask.start..next.map_or(tests.len(), |next| next.start);
        let name = subtask
            .name
            .clone()
            .unwrap_or_else(|| (index + 1).to_string());
        groups.push(Group::new(name, subtask.points, Scorer::Min, members));
    }
    Ok(groups)
}

fn stated(
    kind: &Setting<'_>,
    parameters: &Setting<'_>,
    tests: &[Test],
) -> Result<Vec<Group>, ReadError> {
    let kind = kind.text()?.unwrap_or_default();
    if kind == "Sum" {
        let each = parameters.number()?.unwrap_or_default();
        let total = Score::from_f64(each * tests.len() as f64).unwrap_or_default();
        return Ok(vec![equal_shares(total, tests.len())]);
    }
    let mut groups = Vec::new();
    let mut counted = 0;
    for (subtask, number) in parameters.items().iter().zip(1..) {
        let items = subtask.items();
        let invalid = || subtask.invalid("points, and a count or a pattern of tests: [20, 5]");
        let [points, selection, rest @ ..] = &items[..] else {
            return Err(invalid());
        };
        let scorer = match (kind.as_str(), rest.first()) {
            ("GroupMin", _) => Scorer::Min,
            ("GroupMul", _) => Scorer::Product,
            ("GroupThreshold", Some(threshold)) => {
                Scorer::AtMost(threshold.number()?.ok_or_else(invalid)?)
            }
            ("GroupThreshold", None) => return Err(subtask.invalid("a threshold as a third item")),
            _ => return Err(ReadError::Unsupported(format!("the score type {kind}"))),
        };
        let members = selected(selection, tests, &mut counted)?;
        let points = points.score()?.ok_or_else(invalid)?;
        groups.push(Group::new(number.to_string(), points, scorer, members));
    }
    Ok(groups)
}

/// A subtask's tests. `selection` is a list of names, a pattern for the start of the names, or a
/// number of tests to take after the first `counted`.
fn selected(
    selection: &Setting<'_>,
    tests: &[Test],
    counted: &mut usize,
) -> Result<Vec<usize>, ReadError> {
    if selection.is_list() {
        let find = |name: &Setting<'_>| {
            let place = |name: &str| tests.iter().position(|it| it.name == format!("{name:0>3}"));
            let wanted = "the name of a test, such as \"007\"";
            name.parsed(wanted, place)?
                .ok_or_else(|| name.invalid(wanted))
        };
        return selection.items().iter().map(find).collect();
    }
    if selection.is_string() {
        let parse = |text: &str| Regex::new(&format!("^(?:{text})")).ok();
        let pattern = selection.parsed("a regular expression", parse)?;
        let matches = |index: &usize| pattern.iter().any(|it| it.is_match(&tests[*index].name));
        return Ok((0..tests.len()).filter(matches).collect());
    }
    let start = *counted;
    *counted += selection.count()?.unwrap_or(0) as usize;
    if *counted > tests.len() {
        return Err(selection.invalid(&format!("counts that add up to {}", tests.len())));
    }
    Ok((start..*counted).collect())
}
