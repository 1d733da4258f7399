//! Takes over what happened in a contest that was played elsewhere.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use podium_rules::{ContestId, Moment, Score};

use super::appeals::check_assessment;
use super::sittings::check_shift;
use super::{DecisionBuilder, MAX_REASON_CHARS, next_number, require};
use crate::{
    Change, Clarification, Contest, Judgement, Opening, Play, PlayedSubmission, Refusal, State,
    Submission, check_text,
};

const MAX_SUBMISSIONS: usize = 500_000;
const MAX_MESSAGE_CHARS: usize = 100_000;
/// From 1970 to 2200, so that no sum of times overflows.
pub(super) const MOMENTS: std::ops::Range<Moment> = Moment(0)..Moment(7_258_118_400_000);

impl State {
    /// Whether the contest can take over another's [`Play`].
    pub fn is_unplayed(&self, contest: &Contest, now: Moment) -> bool {
        let has_play = self.submissions_in(&contest.id).next().is_some();
        !contest.has_started(now) && !has_play && self.shadow(&contest.id).is_none()
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn restore_play(&mut self, id: &ContestId, play: Play) -> Result<(), Refusal> {
        let mut contest = Contest::clone(self.state.contest(id)?);
        if !self.state.is_unplayed(&contest, self.now) {
            return Err(Refusal::conflict(
                "This contest has started or has submissions, so it cannot take another's.",
            ));
        }
        self.check_play(id, &play)?;
        let detail = format!(
            "{}: {} submissions",
            contest.settings.name,
            play.submissions.len()
        );
        self.audit("contest.restore", detail);
        (contest.schedule, contest.freeze) = (play.schedule, play.freeze);
        contest.shift_starts = play.shift_starts;
        self.put_contest(contest);
        for played in play.sittings {
            self.edit_sitting(id, &played.team, |it| {
                (it.shift, it.started) = (played.shift, played.started);
            })?;
        }
        for opening in play.openings {
            let contest = id.clone();
            self.put(Change::Opening(Opening { contest, ..opening }.into()));
        }
        if let Some(collection) = &play.collection {
            let submissions = Vec::from_iter(play.submissions.iter().map(|it| &it.submission));
            self.restore_collection(id, collection, &submissions);
        }
        self.restore_submissions(id, play.submissions)?;
        let first = next_number(&self.state.clarifications);
        let numbers = play.clarifications.iter().map(|it| it.number);
        let numbers: HashMap<u64, u64> = numbers.zip(first..).collect();
        for (old, number) in play.clarifications.into_iter().zip(first..) {
            self.put(Change::Clarification(Arc::new(Clarification {
                number,
                contest: id.clone(),
                reply_to: old.reply_to.and_then(|it| numbers.get(&it).copied()),
                handler: None,
                ..old
            })));
        }
        Ok(())
    }

    fn check_play(&self, id: &ContestId, play: &Play) -> Result<(), Refusal> {
        let (state, schedule) = (self.state, &play.schedule);
        require(
            play.submissions.len() <= MAX_SUBMISSIONS,
            "A contest can take over at most 500000 submissions.",
        )?;
        require(
            schedule.start.is_some(),
            "A contest that was played needs its start time.",
        )?;
        let judgements = play.submissions.iter().flat_map(|it| &it.judgement);
        let mut moments = (play.submissions.iter().map(|it| it.submission.at))
            .chain(judgements.clone().flat_map(|it| [it.started, it.ended]))
            .chain(play.openings.iter().map(|it| it.at))
            .chain(play.submissions.iter().flat_map(|it| it.submission.token))
            .chain(play.sittings.iter().flat_map(|it| it.started))
            .chain(play.shift_starts.values().copied())
            .chain(play.clarifications.iter().map(|it| it.at))
            .chain(
                schedule
                    .breaks
                    .iter()
                    .flat_map(|it| [it.from, it.to.unwrap_or(it.from)]),
            )
            .chain(
                [schedule.start, schedule.thawed, play.freeze.hidden_since]
                    .into_iter()
                    .flatten(),
            );
        require(
            moments.all(|it| MOMENTS.contains(&it)),
            "A time is not between 1970 and 2200.",
        )?;
        schedule.check().map_err(Refusal::invalid)?;
        // The event's clock never goes back before its latest record.
        if let Some(latest) = play.latest_moment().filter(|it| *it > self.now) {
            return Err(Refusal::invalid(format!(
                "The contest was played until {latest}, and this computer's clock says {}. Set the clock.",
                self.now
            )));
        }
        for team in play.teams() {
            let participation = state.participation(id, team);
            participation.ok_or_else(|| Refusal::not_found("team in this contest", team))?;
        }
        let shifts = play.sittings.iter().flat_map(|it| &it.shift);
        (shifts.chain(play.shift_starts.keys())).try_for_each(|it| check_shift(it))?;
        let scores = Score::points(-1_000_000_000)..=Score::points(1_000_000_000);
        for Judgement { outcome, .. } in judgements {
            let subtasks = outcome.subtasks.iter().map(|it| it.score);
            let mut all = subtasks.chain([outcome.score, outcome.max_score]);
            require(
                all.all(|it| scores.contains(&it)),
                "A score must be at most 1000000000.",
            )?;
        }
        for played in &play.submissions {
            check_assessment(&played.submission)?;
        }
        let reasons = play
            .submissions
            .iter()
            .flat_map(|it| &it.submission.ignored);
        reasons
            .into_iter()
            .try_for_each(|it| check_text("A reason", it, MAX_REASON_CHARS))?;
        let mut messages = play.clarifications.iter();
        messages.try_for_each(|it| check_text("A message", &it.text, MAX_MESSAGE_CHARS))
    }

    fn restore_submissions(
        &mut self,
        id: &ContestId,
        played: Vec<PlayedSubmission>,
    ) -> Result<(), Refusal> {
        let state = self.state;
        let mut judgement_numbers = next_number(&state.judgements)..;
        let mut ids = HashSet::new();
        for (old, number) in played.into_iter().zip(next_number(&state.submissions)..) {
            let submission = Arc::new(Submission {
                number,
                contest: id.clone(),
                upload_key: None,
                judgement: None,
                handler: None,
                ..old.submission
            });
            let is_new =
                state.submission(&submission.id).is_err() && ids.insert(submission.id.clone());
            require(is_new, "Two submissions have the same id.")?;
            let job = self.new_job(&submission)?;
            let is_ignored = submission.ignored.is_some();
            self.put(Change::Submission(submission));
            match old.judgement {
                Some(judgement) => self.put(Change::Judgement(Arc::new(Judgement {
                    number: judgement_numbers.next().unwrap_or_default(),
                    submission: number,
                    version: job.version,
                    rejudge: None,
                    ..judgement
                }))),
                None if is_ignored => {}
                None => self.put_job(job),
            }
        }
        Ok(())
    }
}
