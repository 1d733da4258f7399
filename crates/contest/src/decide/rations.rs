//! Tokens, caps on submissions, and a team's choice of the submission that counts.

use std::sync::Arc;

use podium_rules::board::Rules;
use podium_rules::{Phase, Span, SubmissionId, Verdict};

use super::{DecisionBuilder, require};
use crate::{
    Change, Code, Contest, ContestSettings, Counted, Eligibility, NewSubmission, Reason, Refusal,
    State, Submission,
};

const MAX_CAP: u32 = 5000;
const MAX_TOKENS: u32 = 100_000;

impl ContestSettings {
    pub(super) fn check_rations(&self) -> Result<(), Refusal> {
        let caps = [self.max_submissions_per_problem, self.max_submissions];
        require(
            caps.iter().flatten().all(|it| (1..=MAX_CAP).contains(it)),
            "A cap on submissions must be from 1 to 5000.",
        )?;
        require(
            self.counted == Counted::All || matches!(self.rules, Rules::Ioi(_)),
            "Under ICPC rules all submissions count. Only IOI rules can count chosen or tokened ones.",
        )?;
        let Some(tokens) = self.tokens else {
            return Ok(());
        };
        let limits = [tokens.max_held, tokens.max_used].into_iter().flatten();
        require(
            limits
                .clone()
                .chain([tokens.initial, tokens.gain])
                .all(|it| it <= MAX_TOKENS),
            "A number of tokens can be at most 100000.",
        )?;
        require(
            tokens.initial + tokens.gain > 0 && limits.clone().all(|it| it > 0),
            "With these rules no team could ever use a token. Give some, or switch tokens off.",
        )?;
        require(
            tokens.max_held.is_none_or(|it| tokens.initial <= it),
            "A team cannot start with more tokens than it may hold.",
        )?;
        require(
            (Span::seconds(1)..=Span::hours(24 * 366)).contains(&tokens.interval),
            "The time between new tokens must be from a second to a year.",
        )?;
        require(
            (Span::ZERO..=Span::hours(24)).contains(&tokens.gap),
            "The gap between tokens must be from nothing to a day.",
        )
    }
}

impl State {
    pub(super) fn check_caps(&self, contest: &Contest, new: &NewSubmission) -> Result<(), Refusal> {
        let caps = self.caps(contest, &new.team, &new.problem);
        for (cap, scope) in caps.into_iter().zip(["to this problem", "in this contest"]) {
            if let Some(limit) = cap.filter(|it| it.left == 0).map(|it| it.limit) {
                let message =
                    format!("You have no submissions left {scope}. The limit is {limit}.");
                return Err(Refusal::forbidden(message).because(Reason::SubmissionsUsed { limit }));
            }
        }
        Ok(())
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn use_token(&mut self, id: &SubmissionId) -> Result<(), Refusal> {
        let state = self.state;
        let submission = state.submission(id)?;
        let contest = state.contest(&submission.contest)?;
        if submission.token.is_some() {
            return Ok(());
        }
        let stock = state.token_stock(contest, &submission.team, &submission.problem, self.now);
        let stock = stock.ok_or_else(|| Refusal::conflict("This contest has no tokens."))?;
        self.check_is_running(contest, submission)?;
        self.check_is_fit(contest, submission)?;
        if !state
            .judgement_of(submission)
            .is_some_and(|it| it.is_verdict())
        {
            return Err(unfit("Use a token once the submission has been judged."));
        }
        if stock.left == 0 {
            return Err(Refusal::forbidden("You have no token left.").because(Reason::NoTokenLeft));
        }
        if let Some(from) = stock.usable_from {
            let wait = from - state.clock(contest, &submission.team).elapsed(self.now);
            let seconds = wait.0.unsigned_abs().div_ceil(1000);
            let message = format!("Wait {seconds} s before using another token.");
            return Err(Refusal::too_soon(message, seconds));
        }
        self.put(Change::Submission(Arc::new(Submission {
            token: Some(self.now),
            ..Submission::clone(submission)
        })));
        Ok(())
    }

    pub(super) fn choose(&mut self, id: &SubmissionId, is_chosen: bool) -> Result<(), Refusal> {
        let state = self.state;
        let submission = state.submission(id)?;
        let contest = state.contest(&submission.contest)?;
        if state.counted_in(contest, &submission.problem) != Counted::Chosen {
            return Err(Refusal::conflict(
                "This problem is not scored by a chosen submission.",
            ));
        }
        self.check_is_running(contest, submission)?;
        if is_chosen {
            self.check_is_fit(contest, submission)?;
        } else if !submission.is_chosen {
            return Ok(());
        }
        let own = state.submissions_of(&submission.team);
        for it in own.filter(|it| it.contest == contest.id && it.problem == submission.problem) {
            if it.is_chosen != (is_chosen && it.id == *id) {
                self.put(Change::Submission(Arc::new(Submission {
                    is_chosen: !it.is_chosen,
                    ..Submission::clone(it)
                })));
            }
        }
        Ok(())
    }

    fn check_is_running(&self, contest: &Contest, submission: &Submission) -> Result<(), Refusal> {
        let closed = |message| Refusal::new(Code::NotOpen, message);
        match self.state.clock(contest, &submission.team).phase(self.now) {
            Phase::Running => Ok(()),
            Phase::Waiting => Err(closed("Your time has not begun.")),
            Phase::Paused => Err(closed("The contest is paused.").because(Reason::Paused)),
            Phase::Ended => Err(closed("Your time is over.").because(Reason::Ended)),
        }
    }

    /// Refuses only for what the team is always told, so that a refusal gives no verdict away.
    fn check_is_fit(&self, contest: &Contest, submission: &Submission) -> Result<(), Refusal> {
        let judgement = self.state.judgement_of(submission);
        if self.state.eligibility(contest, submission) != Eligibility::Official
            || contest.problem(&submission.problem).is_none()
        {
            Err(unfit("This submission does not count."))
        } else if judgement.is_some_and(|it| it.outcome.verdict == Verdict::CompileError) {
            Err(unfit("This submission does not compile."))
        } else {
            Ok(())
        }
    }
}

fn unfit(message: &str) -> Refusal {
    Refusal::conflict(message).because(Reason::UnfitSubmission)
}
