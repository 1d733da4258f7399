//! What marks are worth, and what teams get after the end.

use std::sync::Arc;

use podium_rules::board::{Audience, MarkedPoints, Row, Scale};
use podium_rules::{Moment, Phase, ProblemId, Score};

use crate::{AfterEnd, Contest, Eligibility, Feedback, Mark, State, Submission};

impl State {
    /// The most that a problem is worth under IOI rules. `None` if it has been removed.
    pub fn full_points(&self, contest: &Contest, problem: &ProblemId) -> Option<Score> {
        let problem = contest.problem(problem)?;
        let max_score = self.versions.get(&problem.version)?.content.max_score();
        Some(Scale::new(contest.settings.rules, problem.settings.points).full(max_score))
    }

    /// A mark's points on the contest's current scale.
    pub fn mark_points(&self, contest: &Contest, submission: &Submission, mark: &Mark) -> Score {
        match self.full_points(contest, &submission.problem) {
            Some(full) => {
                Scale::new(contest.settings.rules, Some(full)).apply(mark.points, mark.out_of)
            }
            None => mark.points,
        }
    }

    /// What a submission's marks give the board. `None` if they give no points, or if the
    /// submission does not count.
    pub fn marked_points<'a>(
        &self,
        contest: &Contest,
        submission: &'a Submission,
    ) -> Option<MarkedPoints<'a>> {
        if !submission.has_marked_points()
            || self.eligibility(contest, submission) != Eligibility::Official
        {
            return None;
        }
        let marks = submission.standing_marks();
        Some(MarkedPoints {
            team: &submission.team,
            problem: &submission.problem,
            at: self.clock(contest, &submission.team).aligned(submission.at),
            points: marks
                .map(|it| self.mark_points(contest, submission, it.1))
                .sum(),
            full: self.full_points(contest, &submission.problem)?,
        })
    }

    pub(crate) fn marks_among<'a>(
        &self,
        contest: &Contest,
        submissions: impl Iterator<Item = &'a Arc<Submission>>,
    ) -> Vec<MarkedPoints<'a>> {
        let own = submissions.filter(|it| it.contest == contest.id);
        own.filter_map(|it| self.marked_points(contest, it))
            .collect()
    }

    /// The rows of the jury's board, from the current records.
    pub fn jury_rows(&self, contest: &Contest) -> Vec<Row> {
        let marks = self.marks_among(contest, self.submissions.values());
        self.standings(contest).marked_board(Audience::Jury, &marks)
    }

    /// The score of a submission's team on its problem, as the jury's board has it.
    pub(crate) fn problem_score(&self, contest: &Contest, submission: &Submission) -> Score {
        let marks = self.marks_among(contest, self.submissions_of(&submission.team));
        let standings = self.standings_of(contest, &submission.team);
        let rows = standings.marked_board(Audience::Jury, &marks);
        let mut cells = contest
            .problems
            .iter()
            .zip(rows.iter().flat_map(|it| &it.cells));
        let cell = cells.find(|it| it.0.id == submission.problem);
        cell.map_or(Score::ZERO, |it| it.1.score)
    }

    /// The contest with the feedback level that its teams have at this moment.
    pub fn as_shown_to_teams(&self, contest: &Arc<Contest>, now: Moment) -> Arc<Contest> {
        let mut shown = contest.clone();
        if self.after_end(contest, now).shows_results {
            Arc::make_mut(&mut shown).settings.feedback = Feedback::Tests;
        }
        shown
    }

    /// What the contest's `after_end` setting gives its teams at this moment.
    pub fn after_end(&self, contest: &Contest, now: Moment) -> AfterEnd {
        let planned = contest.settings.after_end;
        if planned == AfterEnd::default()
            || contest.withholds_verdicts()
            || self.last_phase(contest, now) != Phase::Ended
        {
            return AfterEnd::default();
        }
        AfterEnd {
            shows_results: true,
            shows_tests: planned.shows_tests,
            takes_appeals: planned.takes_appeals && contest.finalized.is_none(),
        }
    }
}
