//! Gives a contest's problems the order, labels, colours and points of an imported list.

use podium_contest::{Action, Contest, ContestProblem, ProblemSettings, Refusal};
use podium_formats::contests::Listing;
use podium_rules::{ContestId, ProblemId};

use super::rehearsal::Rehearsal;

/// The listed problems come first, with the list's labels. Another problem keeps its label unless
/// the list has taken it.
pub(super) fn as_listed(
    rehearsal: &mut Rehearsal,
    contest: &ContestId,
    listed: &[(&ProblemId, &Listing)],
) -> Result<(), Refusal> {
    let mut problems = rehearsal.state.contest(contest)?.problems.clone();
    let place = |id: &ProblemId| listed.iter().position(|(other, _)| *other == id);
    let stated = |id: &ProblemId| listed[place(id)?].1.label.clone();
    // A list with no labels, as CMS has, gives the labels in use to the problems in its order.
    let has_labels = listed.iter().any(|(_, it)| it.label.is_some());
    if has_labels {
        problems.sort_by_key(|it| place(&it.id).unwrap_or(usize::MAX));
    } else {
        let in_use = Vec::from_iter(problems.iter().map(|it| it.settings.label.clone()));
        let mut own = Vec::from_iter(
            problems
                .iter()
                .filter(|it| place(&it.id).is_some())
                .cloned(),
        );
        own.sort_by_key(|it| place(&it.id));
        let places = problems.iter_mut().filter(|it| place(&it.id).is_some());
        places.zip(own).for_each(|(old, new)| *old = new);
        for (problem, label) in problems.iter_mut().zip(in_use) {
            problem.settings.label = label;
        }
    }
    let given = Vec::from_iter(problems.iter().filter_map(|it| stated(&it.id)));
    let unlisted = problems.iter().filter(|it| stated(&it.id).is_none());
    let kept = unlisted.map(|it| it.settings.label.clone());
    let mut free = free_labels(
        kept.chain(given.clone()).collect(),
        given.iter().max_by_key(|it| (it.len(), *it)),
    );
    for problem in &mut problems {
        let settings = &mut problem.settings;
        match stated(&problem.id) {
            Some(label) => settings.label = label,
            None if given.contains(&settings.label) => {
                settings.label = free.next().unwrap_or_default()
            }
            None => {}
        }
        if let Some(index) = place(&problem.id) {
            decorate(settings, listed[index].1);
        }
    }
    reach(rehearsal, contest, &problems)
}

/// Leaves the problems that `before` has as they are. A new one takes its listed label if that is
/// free.
pub(super) fn only_new(
    rehearsal: &mut Rehearsal,
    before: &Contest,
    listed: &[(&ProblemId, &Listing)],
) -> Result<(), Refusal> {
    let mut problems = rehearsal.state.contest(&before.id)?.problems.clone();
    for (id, listing) in listed.iter().filter(|(id, _)| before.problem(id).is_none()) {
        let Some(own) = problems.iter().position(|it| it.id == **id) else {
            continue;
        };
        decorate(&mut problems[own].settings, listing);
        let Some(label) = listing.label.clone() else {
            continue;
        };
        let holder = problems.iter().position(|it| it.settings.label == label);
        if holder.is_none_or(|it| before.problem(&problems[it].id).is_none()) {
            let given_up = std::mem::replace(&mut problems[own].settings.label, label);
            if let Some(holder) = holder.filter(|it| *it != own) {
                problems[holder].settings.label = given_up;
            }
        }
    }
    reach(rehearsal, &before.id, &problems)
}

fn decorate(settings: &mut ProblemSettings, listing: &Listing) {
    settings.points = listing.points.or(settings.points);
    if let Some(color) = &listing.color {
        settings.color.clone_from(color);
    }
}

/// The letters that are not `taken`, from after `last` on if that is a letter.
fn free_labels(taken: Vec<String>, last: Option<&String>) -> impl Iterator<Item = String> + use<> {
    let all = Vec::from_iter(podium_contest::usual_labels());
    let start = all.iter().position(|it| Some(it) == last).unwrap_or(0);
    let ordered = [&all[start..], &all[..start]].concat();
    ordered.into_iter().filter(move |it| !taken.contains(it))
}

/// Performs the actions that lead to `wanted`. No two problems may share a label on the way.
fn reach(
    rehearsal: &mut Rehearsal,
    contest: &ContestId,
    wanted: &[ContestProblem],
) -> Result<(), Refusal> {
    let ids = |problems: &[ContestProblem]| Vec::from_iter(problems.iter().map(|it| it.id.clone()));
    if ids(&rehearsal.state.contest(contest)?.problems) != ids(wanted) {
        rehearsal.perform(Action::OrderProblems(contest.clone(), ids(wanted)))?;
    }
    for problem in wanted {
        let current = rehearsal.state.contest(contest)?.problems.clone();
        let mut set = |id: &ProblemId, settings| {
            rehearsal.perform(Action::SetProblem(contest.clone(), id.clone(), settings))
        };
        let holder = current
            .iter()
            .find(|it| it.settings.label == problem.settings.label);
        match holder {
            Some(same) if same == problem => continue,
            Some(other) if other.id != problem.id => {
                let taken = current
                    .iter()
                    .chain(wanted)
                    .map(|it| it.settings.label.clone());
                let settings = ProblemSettings {
                    label: free_labels(taken.collect(), None)
                        .next()
                        .unwrap_or_default(),
                    ..other.settings.clone()
                };
                set(&other.id, settings)?;
            }
            _ => {}
        }
        set(&problem.id, problem.settings.clone())?;
    }
    Ok(())
}
