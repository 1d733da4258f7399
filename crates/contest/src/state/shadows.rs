//! Where another system's submissions belong here.

use std::collections::BTreeMap;
use std::sync::Arc;

use podium_rules::{ContestId, Span};

use super::State;
use crate::{Placing, Refusal, Shadow, Shadowed, TheirSubmission, Twin};

impl State {
    pub fn shadow(&self, contest: &ContestId) -> Option<&Arc<Shadow>> {
        self.shadows.get(contest)
    }

    pub fn required_shadow(&self, contest: &ContestId) -> Result<&Arc<Shadow>, Refusal> {
        let shadow = self.shadow(&self.contest(contest)?.id);
        shadow.ok_or_else(|| Refusal::conflict("This contest shadows no other system."))
    }

    /// A submission of the other system, by its id there.
    pub fn shadowed(&self, contest: &ContestId, id: &str) -> Option<&Arc<Shadowed>> {
        self.shadowed.get(contest)?.get(id)
    }

    pub fn shadowed_in(&self, contest: &ContestId) -> impl Iterator<Item = &Shadowed> + use<'_> {
        let of_contest = self.shadowed.get(contest).into_iter();
        of_contest.flat_map(BTreeMap::values).map(AsRef::as_ref)
    }

    /// Where a submission belongs here. The error tells the jury why it is held.
    pub fn place(&self, shadow: &Shadow, it: &TheirSubmission) -> Result<Placing, String> {
        it.fault.clone().map_or(Ok(()), Err)?;
        let theirs = shadow.theirs.as_ref();
        let theirs = theirs.ok_or("The other system has not described its contest.")?;
        let (sent, contest) = (&it.sent, &shadow.contest);
        let unlisted = |what, id| format!("The other system does not list the {what} \"{id}\".");
        let unmatched = |what, name| format!("The {what} \"{name}\" has no match here.");

        let problem = theirs.problems.get(&sent.problem);
        let name = &problem
            .ok_or_else(|| unlisted("problem", &sent.problem))?
            .name;
        let problem = shadow.problem_for(&sent.problem);
        let problem = problem.filter(|it| self.problem(contest, it).is_ok());
        let problem = problem.ok_or_else(|| unmatched("problem", name))?;
        if sent.language.is_empty() {
            return Err(
                "The feed leaves out its language. Use an account that may read all.".into(),
            );
        }
        let language = theirs.languages.get(&sent.language);
        let name = &language
            .ok_or_else(|| unlisted("language", &sent.language))?
            .name;
        let language = shadow.language_for(&sent.language);
        let language = language.ok_or_else(|| unmatched("language", name))?;
        let team = theirs.teams.get(&sent.team);
        let team = &team.ok_or_else(|| unlisted("team", &sent.team))?.ours;
        if self.participation(contest, team).is_none() {
            return Err(format!("The team \"{team}\" is not in this contest."));
        }
        if theirs.start.is_none() {
            return Err("The other system has not said when its contest started.".to_owned());
        }
        if !(Span::hours(-24 * 3660)..Span::hours(24 * 3660)).contains(&sent.time) {
            return Err("Its time is more than ten years from the start.".to_owned());
        }
        Ok(Placing {
            team: team.clone(),
            problem: problem.clone(),
            language: language.clone(),
        })
    }

    /// The twin that still stands for a submission, now that the other system describes it as `it`.
    /// A match that is lost costs no twin, and another match does.
    pub fn twin_of(&self, shadow: &Shadow, it: &TheirSubmission) -> Option<&Twin> {
        let known = self.shadowed(&shadow.contest, &it.id)?;
        let twin = known
            .twin
            .as_ref()
            .filter(|_| known.theirs.sent == it.sent)?;
        let placing = self.place(shadow, it).ok();
        placing.is_none_or(|it| it == twin.placing).then_some(twin)
    }
}
