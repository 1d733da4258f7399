//! Keeps the jury's edits when a problem's package is imported again.

use std::collections::HashSet;

use podium_contest::{NewVersion, Refusal};
use podium_problem_core::{BlobStore, Problem};
use podium_rules::board::Rules;

use super::merge::{Merged, merge};
use super::{History, points, warnings};

/// The versions that importing `package` adds: the package as it is, which is the base of the next
/// import, and then the package with the jury's edits if there are any.
pub(super) fn versions_for(
    mut package: NewVersion,
    history: &History,
    blobs: &BlobStore,
    rules: Rules,
) -> Result<Vec<NewVersion>, Refusal> {
    let Some(current) = history.current() else {
        return Ok(vec![package]);
    };
    package.base = Some(current.number);
    let base = history.last_import().map(|it| &*it.content);
    if base == Some(&current.content) {
        return Ok(vec![package]);
    }
    let Some(base) = base.filter(|it| !are_unrelated(it, &package.content)) else {
        package.warnings.push(format!(
            "This package replaces all that was written in the editor, which version {} still has.",
            current.number
        ));
        return Ok(vec![package]);
    };
    // Points that the jury has shared are shared again, so that new tests get theirs.
    let is_shared = base.scoring.is_pass_fail() && points::are_shared(&current.content);
    let mut ours = Problem::clone(&current.content);
    if is_shared {
        ours.scoring = base.scoring.clone();
    }
    let Merged {
        mut problem,
        clashes,
    } = merge(base, &ours, &package.content);
    if is_shared {
        problem.scoring = points::shared(&problem);
    }
    if problem == *package.content {
        return Ok(vec![package]);
    }
    problem.validate().map_err(|faults| {
        Refusal::conflict(format!(
            "The new version of {} does not fit the jury's edits: {faults}. Undo those edits in the \
             problem's Settings tab, or run podium import with --discard-edits.",
            package.problem
        ))
    })?;
    let mut found = Vec::from_iter(clashes.iter().map(|part| warnings::of_clash(part)));
    found.extend(warnings::unsettled(
        &package.content,
        &package.warnings,
        &problem,
    ));
    for statement in &problem.statements {
        let sources = [
            (&*package.content, &package.warnings[..]),
            (&*current.content, &current.warnings[..]),
        ];
        found.extend(warnings::of_statement(statement, sources).unwrap_or_default());
    }
    found.extend(warnings::of_content(&problem, blobs, rules)?);
    let edited = NewVersion {
        content: problem.into(),
        note: "Kept the jury's edits".to_owned(),
        warnings: found,
        base: None,
        ..package.clone()
    };
    Ok(vec![package, edited])
}

/// Whether two packages with one id are different problems.
fn are_unrelated(one: &Problem, other: &Problem) -> bool {
    let inputs: HashSet<_> = one.tests.iter().map(|it| it.input).collect();
    one.name != other.name && !other.tests.iter().any(|it| inputs.contains(&it.input))
}
