//! Giving and withdrawing marks.

use podium_rules::board::Rules;
use podium_rules::{Score, SubmissionId};

use super::{DecisionBuilder, require};
use crate::{
    Contest, ContestSettings, Mark, NewMark, Refusal, SourceLines, Submission, check_text,
};

pub(super) const MAX_MARKS: usize = 200;
pub(super) const MAX_TEXT_CHARS: usize = 4000;

impl DecisionBuilder<'_> {
    pub(super) fn add_mark(&mut self, id: &SubmissionId, new: NewMark) -> Result<(), Refusal> {
        let state = self.state;
        let submission = state.submission(id)?;
        let contest = state.contest(&submission.contest)?;
        check_text("A mark's text", &new.text, MAX_TEXT_CHARS)?;
        require(
            submission.marks.len() < MAX_MARKS,
            &format!("A submission can be given at most {MAX_MARKS} marks."),
        )?;
        if let Some(lines) = new.lines {
            check_lines(submission, lines)?;
        }
        let full = state.full_points(contest, &submission.problem);
        let out_of = full.ok_or_else(|| Refusal::not_found("problem", &submission.problem))?;
        if new.points != Score::ZERO {
            check_points(contest, new.points, out_of)?;
        }
        let mark = Mark {
            points: new.points,
            out_of,
            text: new.text.trim().to_owned(),
            lines: new.lines,
            by: self.by.to_owned(),
            at: self.now,
            is_withdrawn: false,
        };
        self.audit(
            "mark.add",
            format!("{}: {}", self.describe(submission), describe(&mark)),
        );
        self.edit_submission(submission, |it| it.marks.push(mark));
        Ok(())
    }

    pub(super) fn withdraw_mark(
        &mut self,
        id: &SubmissionId,
        number: usize,
    ) -> Result<(), Refusal> {
        let submission = self.state.submission(id)?;
        let found = submission.standing_marks().find(|it| it.0 == number);
        let (_, mark) = found.ok_or_else(|| Refusal::not_found("mark", number))?;
        self.audit(
            "mark.withdraw",
            format!("{}: {}", self.describe(submission), describe(mark)),
        );
        self.edit_submission(submission, |it| it.marks[number - 1].is_withdrawn = true);
        Ok(())
    }

    /// Refuses rules under which the contest's marks would stop counting.
    pub(super) fn check_keeps_marks(
        &self,
        contest: &Contest,
        new: &ContestSettings,
    ) -> Result<(), Refusal> {
        let mut submissions = self.state.submissions_in(&contest.id);
        match (new.rules, submissions.find(|it| it.has_marked_points())) {
            (Rules::Icpc(_), Some(marked)) => Err(Refusal::conflict(format!(
                "Submission {} has points given by hand, which ICPC rules cannot count. Withdraw \
                 all such marks first.",
                marked.number
            ))),
            _ => Ok(()),
        }
    }
}

pub(super) fn check_lines(submission: &Submission, lines: SourceLines) -> Result<(), Refusal> {
    if lines.file >= submission.files.len() {
        return Err(Refusal::invalid(Refusal::not_found("file", lines.file)));
    }
    require(
        (1..=lines.to).contains(&lines.from),
        "Lines count from 1, and the last cannot come before the first.",
    )
}

fn check_points(contest: &Contest, points: Score, full: Score) -> Result<(), Refusal> {
    let Rules::Ioi(rules) = contest.settings.rules else {
        return Err(Refusal::invalid(
            "Under ICPC rules a problem is solved or not, so a mark can only be a comment.",
        ));
    };
    require(
        (Score::ZERO - full..=full).contains(&points),
        &format!("A mark's points must be from -{full} to {full}."),
    )?;
    require(
        points.round(rules.decimals) == points,
        &format!(
            "Points in this contest have at most {} decimals.",
            rules.decimals
        ),
    )
}

fn describe(mark: &Mark) -> String {
    let points = (mark.points != Score::ZERO).then(|| format!("{} points", mark.points.signed()));
    let lines = mark.lines.map(|it| it.to_string());
    let parts = [points, lines, Some(mark.text.clone())];
    Vec::from_iter(parts.into_iter().flatten()).join(", ")
}
