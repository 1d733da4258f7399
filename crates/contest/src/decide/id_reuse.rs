//! Reusing the id of a removed team or problem. The records that still refer to the id move to
//! `ID-removed`, so that the new team or problem inherits none of them.

use std::collections::HashSet;
use std::str::FromStr;
use std::sync::Arc;

use podium_problem_core::{BlobId, Problem};
use podium_rules::{ContestId, InvalidId, ProblemId, TeamId};

use super::DecisionBuilder;
use crate::records::CellKey;
use crate::{
    Change, Clarification, Delivery, Opening, Printout, Refusal, State, Submission, Version,
};

impl State {
    /// Whether a team has this id, or had it.
    pub fn is_team_id_used(&self, id: &TeamId) -> bool {
        self.teams.contains_key(id) || self.retired_team_ids.contains(id)
    }

    /// Whether a problem of this contest has this id, or had it.
    pub fn is_problem_id_used(&self, contest: &ContestId, id: &ProblemId) -> bool {
        self.versions_of(contest, id).next().is_some() || self.has_records_for_problem(contest, id)
    }

    /// The versions of the problem that has this id or had it last, newest first.
    pub fn versions_of(
        &self,
        contest: &ContestId,
        id: &ProblemId,
    ) -> impl Iterator<Item = &Arc<Version>> {
        let all = self.versions.values().rev();
        let own = all.filter(move |it| it.contest == *contest && it.problem == *id);
        own.scan(false, |has_ended, version| {
            (!std::mem::replace(has_ended, version.is_first)).then_some(version)
        })
    }

    /// Whether `content` is the removed problem that had this id: it has the same tests, or the
    /// same name and at least one test in common.
    pub(super) fn is_same_as_removed(
        &self,
        contest: &ContestId,
        id: &ProblemId,
        content: &Problem,
    ) -> bool {
        let tests =
            |it: &Problem| HashSet::<_>::from_iter(it.tests.iter().map(|it| (it.input, it.answer)));
        let new = tests(content);
        self.versions_of(contest, id).any(|version| {
            let old = tests(&version.content);
            old == new || (version.content.name == content.name && !old.is_disjoint(&new))
        })
    }

    fn has_records_for_problem(&self, contest: &ContestId, id: &ProblemId) -> bool {
        let mut messages = self.clarifications.values();
        let mut cells = self.openings.keys().chain(self.deliveries.keys());
        self.submissions_in(contest).any(|it| it.problem == *id)
            || messages.any(|it| it.contest == *contest && it.problem.as_ref() == Some(id))
            || cells.any(|(of, _, problem)| (of, problem) == (contest, id))
    }
}

impl DecisionBuilder<'_> {
    /// Moves a removed team's records to another id, because a new team takes `id`. `incoming`
    /// holds all teams that the action adds.
    pub(super) fn move_removed_team_records(
        &mut self,
        id: &TeamId,
        incoming: &HashSet<TeamId>,
    ) -> Result<(), Refusal> {
        let state = self.state;
        let removed_id: TeamId = id_for_removed(id.as_str(), |it| {
            state.is_team_id_used(it) || incoming.contains(it)
        })?;
        let moved = |team: &Option<TeamId>| {
            team.as_ref()
                .map(|it| if it == id { &removed_id } else { it })
                .cloned()
        };
        for message in state.clarifications.values() {
            if [&message.from_team, &message.to_team]
                .into_iter()
                .flatten()
                .any(|it| it == id)
            {
                self.put(Change::Clarification(Arc::new(Clarification {
                    from_team: moved(&message.from_team),
                    to_team: moved(&message.to_team),
                    ..Clarification::clone(message)
                })));
            }
        }
        for printout in state.printouts.values().filter(|it| it.team == *id) {
            self.put(Change::Printout(Arc::new(Printout {
                team: removed_id.clone(),
                ..Printout::clone(printout)
            })));
        }
        self.move_cells(|(contest, team, problem)| {
            (team == id).then(|| (contest.clone(), removed_id.clone(), problem.clone()))
        });
        self.put(Change::TeamIdRetired(removed_id));
        Ok(())
    }

    /// Moves a removed problem's records to another id, because a new problem takes `id`.
    /// `incoming` holds all problems of the action. Returns a warning if submissions moved.
    pub(super) fn move_removed_problem_records(
        &mut self,
        contest: &ContestId,
        id: &ProblemId,
        incoming: &[ProblemId],
    ) -> Result<Option<String>, Refusal> {
        let state = self.state;
        // If no problem ever had this id, its records were moved here earlier (`ID-removed`).
        // Importing a problem under that id is how the jury counts them again, so they stay.
        if state.versions_of(contest, id).next().is_none()
            || !state.has_records_for_problem(contest, id)
        {
            return Ok(None);
        }
        let removed_id: ProblemId = id_for_removed(id.as_str(), |it| {
            state.is_problem_id_used(contest, it) || incoming.contains(it)
        })?;
        let submissions: Vec<_> = state
            .submissions_in(contest)
            .filter(|it| it.problem == *id)
            .collect();
        for submission in &submissions {
            self.put(Change::Submission(Arc::new(Submission {
                problem: removed_id.clone(),
                ..Submission::clone(submission)
            })));
        }
        let messages = state.clarifications.values();
        for message in
            messages.filter(|it| it.contest == *contest && it.problem.as_ref() == Some(id))
        {
            self.put(Change::Clarification(Arc::new(Clarification {
                problem: Some(removed_id.clone()),
                ..Clarification::clone(message)
            })));
        }
        self.move_cells(|(of, team, problem)| {
            ((of, problem) == (contest, id)).then(|| (of.clone(), team.clone(), removed_id.clone()))
        });
        Ok((!submissions.is_empty()).then(|| {
            format!(
                "A different problem with the id \"{id}\" was removed. Its submissions ({}) do not \
                 count for this one. To count them again, import that problem as \"{removed_id}\".",
                submissions.len()
            )
        }))
    }

    /// Moves each opening and balloon delivery for which `target` returns a new key.
    fn move_cells(&mut self, target: impl Fn(&CellKey) -> Option<CellKey>) {
        let state = self.state;
        for (cell, &at) in &state.openings {
            if let Some((contest, team, problem)) = target(cell) {
                self.put(Change::OpeningRemoved(cell.clone()));
                self.put(Change::Opening(Arc::new(Opening {
                    contest,
                    team,
                    problem,
                    at,
                })));
            }
        }
        for (cell, delivery) in &state.deliveries {
            if let Some((contest, team, problem)) = target(cell) {
                self.put(Change::DeliveryRemoved(cell.clone()));
                self.put(Change::Delivery(Arc::new(Delivery {
                    contest,
                    team,
                    problem,
                    ..Delivery::clone(delivery)
                })));
            }
        }
    }
}

/// Returns `ID-removed`, with a number appended if that is taken. A long id is shortened, and a
/// hash keeps it unique.
fn id_for_removed<Id: FromStr<Err = InvalidId>>(
    id: &str,
    is_taken: impl Fn(&Id) -> bool,
) -> Result<Id, Refusal> {
    let stem = match id.chars().count() <= 48 {
        true => id.to_owned(),
        false => format!("{id:.39}-{:.8}", BlobId::of(id.as_bytes()).to_string()),
    };
    let mut removed_id = format!("{stem}-removed")
        .parse()
        .map_err(Refusal::invalid)?;
    for number in 2.. {
        if !is_taken(&removed_id) {
            break;
        }
        removed_id = format!("{stem}-removed-{number}")
            .parse()
            .map_err(Refusal::invalid)?;
    }
    Ok(removed_id)
}
