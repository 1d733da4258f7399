//! A contest's checklist.

use std::collections::HashSet;

use podium_contest::{Eligibility, Refusal, State};
use podium_rules::{ContestId, Moment};
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Serialize, ToSchema)]
pub struct Overview {
    problems: usize,
    teams: usize,
    /// The event's teams that are not in this contest.
    teams_elsewhere: usize,
    /// Teams that are signed in somewhere.
    teams_signed_in: usize,
    submissions: usize,
    /// Submissions that came after the end, and wait to be admitted.
    late_submissions: usize,
    /// Submissions that will have no verdict unless the jury acts.
    undecided_submissions: usize,
    /// Submissions that are queued or being judged.
    waiting_submissions: usize,
    /// The labels of the problems whose judging is paused.
    paused_problems: Vec<String>,
    /// The labels of the problems with an unused file that may be needed for right verdicts.
    problems_with_unused_files: Vec<String>,
    open_questions: usize,
    /// The reasons why the contest cannot be finalized yet, each as a sentence.
    obstacles: Vec<String>,
}

impl Overview {
    pub fn new(state: &State, id: &ContestId, now: Moment) -> Result<Self, Refusal> {
        let contest = state.contest(id)?;
        let accounts = state
            .sessions
            .values()
            .filter_map(|it| state.account(&it.username));
        let teams = accounts
            .filter_map(|it| it.team.as_ref())
            .filter(|it| state.participation(id, it).is_some());
        let late = state
            .submissions_in(id)
            .filter(|it| state.eligibility(contest, it) == Eligibility::Late);
        let undecided = state
            .submissions_in(id)
            .filter(|it| state.needs_decision(contest, it));
        let waiting = state
            .submissions_in(id)
            .filter(|it| state.is_being_judged(contest, it));
        let paused = contest.problems.iter().filter(|it| it.settings.is_paused);
        let doubtful = contest.problems.iter().filter(|problem| {
            let version = state.versions.get(&problem.version);
            let mut files = version.into_iter().flat_map(|it| &it.content.unused_files);
            files.any(|it| it.may_change_verdicts())
        });
        let questions = state
            .clarifications
            .values()
            .filter(|it| it.contest == *id && it.awaits_answer());
        let entered = state.participations(id).count();
        Ok(Self {
            problems: contest.problems.len(),
            teams: entered,
            teams_elsewhere: state.teams.len().saturating_sub(entered),
            teams_signed_in: teams.collect::<HashSet<_>>().len(),
            submissions: state.submissions_in(id).count(),
            late_submissions: late.count(),
            undecided_submissions: undecided.count(),
            waiting_submissions: waiting.count(),
            paused_problems: paused.map(|it| it.settings.label.clone()).collect(),
            problems_with_unused_files: doubtful.map(|it| it.settings.label.clone()).collect(),
            open_questions: questions.count(),
            obstacles: state.obstacles_to_finalizing(contest, now),
        })
    }
}
