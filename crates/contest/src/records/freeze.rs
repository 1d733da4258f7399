//! Which verdicts the public board hides. The schedule and the feedback level plan the freeze. Both
//! can be edited, so a contest also remembers what it has already hidden and shown.

use podium_rules::{Moment, Phase, Schedule, Span, Verdict};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Contest, Feedback, Submission};

/// Limits on a contest's freeze that take priority over its schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Freeze {
    /// An edit would have revealed results, so the board stays frozen from this moment on.
    pub hidden_since: Option<Moment>,
    /// The contest was thawed at this moment, and then ran again. Earlier results stay visible.
    pub shown_until: Option<Moment>,
}

impl Contest {
    /// The moment from which verdicts are hidden, until a thaw.
    pub fn freezes_at(&self) -> Option<Moment> {
        let schedule = &self.schedule;
        let planned = match self.settings.feedback {
            Feedback::Hidden => schedule.start,
            _ => self.freeze_time().and_then(|it| schedule.moment_of(it)),
        };
        let earliest = planned.into_iter().chain(self.freeze.hidden_since).min();
        earliest.map(|from| from.max(self.freeze.shown_until.unwrap_or(from)))
    }

    /// Where teams have their own time, the freeze begins when the earliest team can reach the last
    /// part of its time. So it covers the last part of every team's.
    fn freeze_time(&self) -> Option<Span> {
        let (schedule, own) = (&self.schedule, self.settings.own_time);
        let earliest = own.map(|it| (it.length - schedule.freeze).max(Span::ZERO));
        let planned = schedule.freeze_time()?;
        Some(earliest.map_or(planned, |it| it.min(planned)))
    }

    /// Whether a submission made at `at` lies in the freeze, even if the contest has been thawed. A
    /// submission from before the start counts as made at the start.
    pub(crate) fn is_in_freeze(&self, at: Moment) -> bool {
        let at = at.max(self.schedule.start.unwrap_or(at));
        self.freezes_at().is_some_and(|from| from <= at)
    }

    /// Whether the public board hides the verdict of a submission made at `at`.
    pub fn hides(&self, at: Moment) -> bool {
        self.schedule.thawed.is_none() && self.is_in_freeze(at)
    }

    pub fn is_frozen(&self, now: Moment) -> bool {
        self.has_started(now) && self.hides(now)
    }

    /// Whether the verdicts of new submissions are withheld from their own teams.
    pub fn withholds_verdicts(&self) -> bool {
        self.settings.feedback == Feedback::Hidden && self.schedule.thawed.is_none()
    }

    /// Whether this submission's verdict is withheld from its own team.
    pub(crate) fn withholds(&self, submission: &Submission) -> bool {
        self.withholds_verdicts() && self.hides(submission.at) && submission.token.is_none()
    }

    /// How much of a verdict that it is told the submission's own team sees.
    pub fn feedback_on(&self, submission: &Submission) -> Feedback {
        match submission.token {
            Some(_) => Feedback::Tests,
            None => self.settings.feedback,
        }
    }

    /// Whether this verdict is shown to the submission's own team. A compile error always is.
    pub(crate) fn tells_team(&self, submission: &Submission, verdict: Verdict) -> bool {
        !self.withholds(submission) || verdict == Verdict::CompileError
    }

    /// The schedule with the freeze that the public board really has.
    pub fn public_schedule(&self) -> Schedule {
        let mut schedule = self.schedule.clone();
        if let Some(from) = self.freezes_at() {
            let left = schedule.duration - schedule.contest_time(from);
            schedule.freeze = left.clamp(Span::ZERO, schedule.duration);
        } else if self.settings.feedback == Feedback::Hidden {
            schedule.freeze = schedule.duration;
        }
        schedule
    }

    /// Cancels a thaw if a team with this much extra time is playing again.
    pub(crate) fn freeze_if_running(&mut self, longest_extra_time: Span, now: Moment) {
        let is_over = self.clock(longest_extra_time).phase(now) == Phase::Ended;
        if let Some(thawed) = self.schedule.thawed.take_if(|_| !is_over) {
            self.freeze = Freeze {
                hidden_since: None,
                shown_until: Some(thawed),
            };
        }
    }
}
