//! A contest's results: from its seal once it is final, and from the live records until then.

use std::sync::Arc;

use podium_rules::board::Ranking;
use podium_rules::{ContestId, Moment, Score, TeamId};

use crate::board::live_board;
use crate::{
    BoardChoice, BoardView, Contest, Eligibility, Judgement, Refusal, Seal, State, Submission, Team,
};

/// What boards, exports and the Contest API report about a contest's outcome.
#[derive(Clone)]
pub struct Results<'a> {
    /// For a final contest, this has the sealed name, feedback level and problems.
    pub contest: Arc<Contest>,
    pub(crate) state: &'a State,
    seal: Option<&'a Seal>,
}

/// Makes a seal of a contest's current results.
pub(crate) fn seal_results(state: &State, contest: &Contest, now: Moment) -> Seal {
    let participations = state.participations(&contest.id);
    let teams =
        participations.filter_map(|it| Some((it.team.clone(), state.teams.get(&it.team)?.clone())));
    let board = |choice| live_board(state, contest, choice, now);
    Seal {
        contest: contest.id.clone(),
        name: contest.settings.name.clone(),
        feedback: contest.settings.feedback,
        problems: contest.problems.clone(),
        teams: teams.collect(),
        last_submission: state.submissions.keys().next_back().copied().unwrap_or(0),
        last_judgement: state.judgements.keys().next_back().copied().unwrap_or(0),
        has_scaled_scores: true,
        has_subtask_columns: true,
        frozen: board(BoardChoice::Frozen),
        revealed: board(BoardChoice::Revealed),
        jury: board(BoardChoice::Jury),
    }
}

impl State {
    pub fn results(&self, id: &ContestId) -> Result<Results<'_>, Refusal> {
        let (mut contest, seal) = (self.contest(id)?.clone(), self.seal(id));
        if let Some(seal) = seal {
            let contest = Arc::make_mut(&mut contest);
            contest.settings.name.clone_from(&seal.name);
            contest.settings.feedback = seal.feedback;
            contest.problems.clone_from(&seal.problems);
        }
        Ok(Results {
            contest,
            state: self,
            seal,
        })
    }
}

impl<'a> Results<'a> {
    pub fn board(&self, choice: BoardChoice, now: Moment) -> BoardView {
        match self.seal {
            Some(seal) => seal.board(choice).clone(),
            None => live_board(self.state, &self.contest, choice, now),
        }
    }

    /// The moment that the results describe.
    pub fn as_of(&self, now: Moment) -> Moment {
        self.contest.finalized.unwrap_or(now)
    }

    /// The team as it was sealed. A team that joined after finalizing comes from the current state,
    /// and [`Self::lists`] is false for it.
    pub fn team(&self, id: &TeamId) -> Option<&'a Arc<Team>> {
        let sealed = self.seal.and_then(|seal| seal.teams.get(id));
        sealed.or_else(|| self.state.teams.get(id))
    }

    /// Whether the jury's board has this team.
    pub fn lists(&self, id: &TeamId) -> bool {
        match self.seal {
            Some(seal) => seal.teams.contains_key(id),
            None => self.state.participation(&self.contest.id, id).is_some(),
        }
    }

    /// Nothing that may still happen to a final contest changes this.
    pub fn is_absent(&self, id: &TeamId) -> bool {
        self.state.is_absent(&self.contest.id, id)
    }

    /// Whether the public board has this team.
    pub fn lists_publicly(&self, id: &TeamId) -> bool {
        self.lists(id)
            && self
                .team(id)
                .is_some_and(|it| it.ranking != Ranking::Secret)
    }

    /// The contest's submissions in order of arrival, without any that came after finalizing.
    pub fn submissions(&self) -> impl Iterator<Item = &'a Arc<Submission>> {
        let last = self.seal.map_or(u64::MAX, |seal| seal.last_submission);
        let all = self.state.submissions.range(..=last).map(|it| it.1);
        all.filter(|it| it.contest == self.contest.id)
    }

    /// Whether the public board counts the submission, with its verdict or as pending.
    pub fn counts_publicly(&self, submission: &Submission) -> bool {
        self.state.eligibility(&self.contest, submission) == Eligibility::Official
            && self.contest.problem(&submission.problem).is_some()
            && self.lists_publicly(&submission.team)
    }

    /// The current judgement or, for a final contest, the judgement at the time of finalizing.
    pub fn judgement_of(&self, submission: &Submission) -> Option<&'a Arc<Judgement>> {
        match self
            .seal
            .filter(|seal| submission.number <= seal.last_submission)
        {
            Some(seal) => {
                let mut judgements = self.state.judgements_in_effect(submission.number);
                judgements.rfind(|it| it.number <= seal.last_judgement)
            }
            None => self.state.judgement_of(submission),
        }
    }

    /// A submission's score, as exports give it.
    pub fn score_of(&self, submission: &Submission, judgement: &Judgement) -> Score {
        let outcome = &judgement.outcome;
        match self.seal.is_none_or(|seal| seal.has_scaled_scores) {
            true => self.contest.scale_for(submission).points(outcome).score,
            false => outcome.score,
        }
    }

    /// False for results that were made final by a Podium whose spreadsheet had no such columns.
    pub fn has_subtask_columns(&self) -> bool {
        self.seal.is_none_or(|seal| seal.has_subtask_columns)
    }

    /// The judgement that the public board uses.
    pub fn public_judgement(&self, submission: &Submission) -> Option<&'a Arc<Judgement>> {
        let is_shown = self.counts_publicly(submission) && !self.contest.hides(submission.at);
        self.judgement_of(submission)
            .filter(|it| is_shown && it.is_verdict())
    }
}
