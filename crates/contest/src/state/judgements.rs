//! Which judgement stands, and which submissions wait for the jury.
//!
//! Nothing records the standing judgement. It is the latest that is in effect: a verdict or a
//! ruling always is, and a rejudge's result is for as long as that rejudge stays applied.

use std::sync::Arc;

use crate::{Contest, Judgement, RejudgeState, State, Submission};

impl State {
    /// The judgement that stands.
    pub fn judgement_of(&self, submission: &Submission) -> Option<&Arc<Judgement>> {
        self.judgements.get(&submission.judgement?)
    }

    /// Oldest first.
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
        judgements.rfind(|it| !it.is_ruling())
    }

    /// Whether it waits for a verdict that will come by itself. The job of a submission whose
    /// problem has been removed waits for the problem to come back.
    pub fn is_being_judged(&self, contest: &Contest, submission: &Submission) -> bool {
        let job = self.jobs.get(&submission.number);
        job.is_some_and(|job| job.rejudge.is_none())
            && contest.problem(&submission.problem).is_some()
    }

    /// Whether it will have no verdict unless the jury acts: its job was cancelled, it met a fault
    /// of the host's, or its problem was removed. Ignoring it is a decision too.
    pub fn needs_decision(&self, contest: &Contest, submission: &Submission) -> bool {
        let judgement = self.judgement_of(submission);
        submission.ignored.is_none()
            && !judgement.is_some_and(|it| it.is_verdict())
            && !self.is_being_judged(contest, submission)
    }
}
