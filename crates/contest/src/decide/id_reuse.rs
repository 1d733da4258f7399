//! What a removed team or problem leaves behind. When its id is taken again, those records move to
//! an id of their own, so that the newcomer inherits none.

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
        self.versions_of(contest, id).next().is_some() || self.has_leftovers(contest, id)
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

    /// Whether `content` is the problem that was removed from under this id: it has the same
    /// tests, or the same name and one test in common.
    pub(super) fn is_back(&self, contest: &ContestId, id: &ProblemId, content: &Problem) -> bool {
        let tests =
            |it: &Problem| HashSet::<_>::from_iter(it.tests.iter().map(|it| (it.input, it.answer)));
        let new = tests(content);
        self.versions_of(contest, id).any(|version| {
            let old = tests(&version.content);
            old == new || (version.content.name == content.name && !old.is_disjoint(&new))
        })
    }

    fn has_leftovers(&self, contest: &ContestId, id: &ProblemId) -> bool {
        let mut messages = self.clarifications.values();
        let mut cells = self.openings.keys().chain(self.deliveries.keys());
        self.submissions_in(contest).any(|it| it.problem == *id)
            || messages.any(|it| it.contest == *contest && it.problem.as_ref() == Some(id))
            || cells.any(|(of, _, problem)| (of, problem) == (contest, id))
    }
}

impl DecisionBuilder<'_> {
    /// For a new team that takes the id of a removed one. `arriving` are all teams of the action.
    pub(super) fn set_team_aside(
        &mut self,
        id: &TeamId,
        arriving: &HashSet<TeamId>,
    ) -> Result<(), Refusal> {
        let state = self.state;
        let aside: TeamId = id_aside(id.as_str(), |it| {
            state.is_team_id_used(it) || arriving.contains(it)
        })?;
        let moved = |team: &Option<TeamId>| {
            team.as_ref()
                .map(|it| if it == id { &aside } else { it })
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
                team: aside.clone(),
                ..Printout::clone(printout)
            })));
        }
        self.move_cells(|(contest, team, problem)| {
            (team == id).then(|| (contest.clone(), aside.clone(), problem.clone()))
        });
        self.put(Change::TeamIdRetired(aside));
        Ok(())
    }

    /// For a new problem that takes the id of a removed one. Returns a warning if anything moved.
    /// `arriving` are all problems of the action.
    pub(super) fn set_problem_aside(
        &mut self,
        contest: &ContestId,
        id: &ProblemId,
        arriving: &[ProblemId],
    ) -> Result<Option<String>, Refusal> {
        let state = self.state;
        // Under an id that no problem has had, they are what was set aside before, and is asked for.
        if state.versions_of(contest, id).next().is_none() || !state.has_leftovers(contest, id) {
            return Ok(None);
        }
        let aside: ProblemId = id_aside(id.as_str(), |it| {
            state.is_problem_id_used(contest, it) || arriving.contains(it)
        })?;
        let submissions: Vec<_> = state
            .submissions_in(contest)
            .filter(|it| it.problem == *id)
            .collect();
        for submission in &submissions {
            self.put(Change::Submission(Arc::new(Submission {
                problem: aside.clone(),
                ..Submission::clone(submission)
            })));
        }
        let messages = state.clarifications.values();
        for message in
            messages.filter(|it| it.contest == *contest && it.problem.as_ref() == Some(id))
        {
            self.put(Change::Clarification(Arc::new(Clarification {
                problem: Some(aside.clone()),
                ..Clarification::clone(message)
            })));
        }
        self.move_cells(|(of, team, problem)| {
            ((of, problem) == (contest, id)).then(|| (of.clone(), team.clone(), aside.clone()))
        });
        Ok((!submissions.is_empty()).then(|| {
            format!(
                "A different problem with the id \"{id}\" was removed. Its submissions ({}) do not \
                 count for this one. To count them again, import that problem as \"{aside}\".",
                submissions.len()
            )
        }))
    }

    /// Moves the openings and balloons for which `target` names a new place.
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

/// `ID-removed`, with a number if that is taken. Long ids are cut, and told apart by a digest.
fn id_aside<Id: FromStr<Err = InvalidId>>(
    id: &str,
    is_taken: impl Fn(&Id) -> bool,
) -> Result<Id, Refusal> {
    let stem = match id.chars().count() <= 48 {
        true => id.to_owned(),
        false => format!("{id:.39}-{:.8}", BlobId::of(id.as_bytes()).to_string()),
    };
    let mut aside = format!("{stem}-removed")
        .parse()
        .map_err(Refusal::invalid)?;
    for number in 2.. {
        if !is_taken(&aside) {
            break;
        }
        aside = format!("{stem}-removed-{number}")
            .parse()
            .map_err(Refusal::invalid)?;
    }
    Ok(aside)
}
