//! Which judgement of a submission is current, and which submissions wait for the jury.
//!
//! The current judgement is not stored. It is the latest judgement that is in effect. An ordinary
//! verdict or a ruling is always in effect, and a rejudge's result is in effect while that rejudge
//! is applied.

use std::sync::Arc;

use crate::{Contest, Judgement, RejudgeState, State, Submission};

impl State {
    /// The submission's current judgement.
    pub fn judgement_of(&self, submission: &Submission) -> Option<&Arc<Judgement>> {
        self.judgements.get(&submission.judgement?)
    }

    /// A submission's judgements, oldest first, without the results of rejudges that are not
    /// applied to it.
    pub(crate) fn judgements_in_effect(
        &self,
        submission: u64,
    ) -> impl DoubleEndedIterator<Item = &Arc<Judgement>> {
        self.judgements_of(submission).filter(move |judgement| {
            judgement.rejudge.is_none_or(|number| {
                self.rejudges.get(&number).is_some_and(|rejudge| {
                    rejudge.state == RejudgeState::Applied && rejudge.has_replaced(submission)
                })
            })
        })
    }

    /// The latest judgement in effect that came from running the program.
    pub fn last_run_judgement(&self, submission: &Submission) -> Option<&Arc<Judgement>> {
        let mut judgements = self.judgements_in_effect(submission.number);
        judgements.rfind(|it| !it.is_override())
    }

    /// Whether the submission will get a verdict without any action by the jury. False if its
    /// problem was removed, since its job then waits until the problem is imported again.
    pub fn is_being_judged(&self, contest: &Contest, submission: &Submission) -> bool {
        let job = self.jobs.get(&submission.number);
        job.is_some_and(|job| job.rejudge.is_none())
            && contest.problem(&submission.problem).is_some()
    }

    /// Whether the submission stays without a verdict unless the jury acts: its job was cancelled,
    /// it met a host fault, or its problem was removed. An ignored submission needs no decision.
    pub fn needs_decision(&self, contest: &Contest, submission: &Submission) -> bool {
        let judgement = self.judgement_of(submission);
        submission.ignored.is_none()
            && !judgement.is_some_and(|it| it.is_verdict())
            && !self.is_being_judged(contest, submission)
    }
}
