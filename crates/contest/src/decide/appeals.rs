//! A team's appeal against a submission's result, and the jury's answer.

use podium_rules::{Score, SubmissionId};

use super::DecisionBuilder;
use super::backlog::check_backlog;
use super::marks::{MAX_MARKS, MAX_TEXT_CHARS, check_lines};
use crate::{
    Appeal, AppealAnswer, Code, NewAnswer, Reason, Refusal, Submission, Viewer, check_text,
};

const MAX_APPEALS: usize = 3;

impl DecisionBuilder<'_> {
    pub(super) fn appeal(&mut self, id: &SubmissionId, text: &str) -> Result<(), Refusal> {
        let (state, now) = (self.state, self.now);
        let submission = state.submission(id)?;
        Viewer::Team(&submission.team).submission(state, id, now)?;
        let contest = state.contest(&submission.contest)?;
        if !state.after_end(contest, now).takes_appeals {
            let refusal = Refusal::new(Code::NotOpen, "The jury does not take appeals now.");
            return Err(refusal.because(Reason::AppealsClosed));
        }
        check_text("An appeal", text, MAX_TEXT_CHARS)?;
        if submission.open_appeal().is_some() {
            let refusal =
                Refusal::conflict("The jury has yet to answer the appeal on this submission.");
            return Err(refusal.because(Reason::AppealWaiting));
        }
        if submission.appeals.len() >= MAX_APPEALS {
            let message = format!("A submission can be appealed at most {MAX_APPEALS} times.");
            return Err(
                Refusal::forbidden(message).because(Reason::QuotaUsed { limit: MAX_APPEALS })
            );
        }
        let own = state
            .submissions_of(&submission.team)
            .filter(|it| it.contest == contest.id);
        check_backlog(
            "appeals",
            own.flat_map(|it| &it.appeals).map(|it| it.answer.is_some()),
        )?;
        let appeal = Appeal {
            text: text.trim().to_owned(),
            at: now,
            score: state.problem_score(contest, submission),
            answer: None,
        };
        self.audit(
            "appeal.file",
            format!("{}: {}", self.describe(submission), appeal.text),
        );
        self.edit_submission(submission, |it| it.appeals.push(appeal));
        Ok(())
    }

    pub(super) fn answer_appeal(
        &mut self,
        id: &SubmissionId,
        number: usize,
        new: NewAnswer,
    ) -> Result<(), Refusal> {
        let state = self.state;
        let submission = state.submission(id)?;
        let appeal = submission.appeals.get(number.wrapping_sub(1));
        let appeal = appeal.ok_or_else(|| Refusal::not_found("appeal", number))?;
        if let Some(AppealAnswer { by, text, .. }) = &appeal.answer {
            return Err(Refusal::conflict(format!(
                "{by} has already answered this appeal: {text}"
            )));
        }
        check_text("An answer", &new.text, MAX_TEXT_CHARS)?;
        let answer = AppealAnswer {
            is_upheld: new.is_upheld,
            text: new.text.trim().to_owned(),
            by: self.by.to_owned(),
            at: self.now,
            score: state.problem_score(state.contest(&submission.contest)?, submission),
        };
        let action = if new.is_upheld {
            "appeal.uphold"
        } else {
            "appeal.reject"
        };
        let (subject, change) = (
            self.describe(submission),
            change(appeal.score, answer.score),
        );
        self.audit(action, format!("{subject}, {change}: {}", answer.text));
        self.edit_submission(submission, |it| {
            it.appeals[number - 1].answer = Some(answer)
        });
        Ok(())
    }
}

fn change(before: Score, after: Score) -> String {
    match before == after {
        true => format!("score unchanged at {after}"),
        false => format!("score changed from {before} to {after}"),
    }
}

/// Refuses marks and appeals from another event that no actions could have led to.
pub(super) fn check_assessment(submission: &Submission) -> Result<(), Refusal> {
    let (marks, appeals) = (&submission.marks, &submission.appeals);
    let bounds = Score::points(-1_000_000_000)..=Score::points(1_000_000_000);
    let is_sound = marks.len() <= MAX_MARKS
        && marks
            .iter()
            .all(|it| bounds.contains(&it.points) && bounds.contains(&it.out_of))
        && appeals.len() <= MAX_APPEALS
        && appeals.iter().rev().skip(1).all(|it| it.answer.is_some());
    if !is_sound {
        let id = &submission.id;
        return Err(Refusal::invalid(format!(
            "The marks or appeals of submission {id} are damaged."
        )));
    }
    marks
        .iter()
        .filter_map(|it| it.lines)
        .try_for_each(|it| check_lines(submission, it))?;
    let answers = appeals.iter().flat_map(|it| &it.answer).map(|it| &it.text);
    let texts = marks
        .iter()
        .map(|it| &it.text)
        .chain(appeals.iter().map(|it| &it.text));
    texts
        .chain(answers)
        .try_for_each(|it| check_text("A mark or an appeal", it, MAX_TEXT_CHARS))
}
