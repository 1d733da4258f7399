//! A contest's results: from its seal once it is final, and from the live records until then.

use std::collections::BTreeMap;
use std::sync::Arc;

use podium_rules::board::Ranking;
use podium_rules::{ContestId, Moment, TeamId};
use serde::{Deserialize, Serialize};

use crate::{
    BoardChoice, BoardView, Contest, ContestProblem, Feedback, Judgement, Refusal, Standing, State,
    Submission, Team,
};

/// Final results: the boards, and a copy of all that they rest on and that may still be edited.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Seal {
    pub contest: ContestId,
    name: String,
    feedback: Feedback,
    problems: Vec<ContestProblem>,
    teams: BTreeMap<TeamId, Arc<Team>>,
    /// The numbers of the last submission and judgement that belong to it.
    last_submission: u64,
    last_judgement: u64,
    frozen: BoardView,
    revealed: BoardView,
    jury: BoardView,
}

/// All that boards, exports and the Contest API tell of a contest's outcome.
#[derive(Clone)]
pub struct Results<'a> {
    /// Once it is final, with the name, the feedback level and the problems that it had then.
    pub contest: Arc<Contest>,
    pub(crate) state: &'a State,
    seal: Option<&'a Seal>,
}

impl Seal {
    pub(crate) fn new(state: &State, contest: &Contest, now: Moment) -> Self {
        let entries = state.entries(&contest.id);
        let teams =
            entries.filter_map(|it| Some((it.team.clone(), state.teams.get(&it.team)?.clone())));
        let board = |choice| BoardView::live(state, contest, choice, now);
        Self {
            contest: contest.id.clone(),
            name: contest.settings.name.clone(),
            feedback: contest.settings.feedback,
            problems: contest.problems.clone(),
            teams: teams.collect(),
            last_submission: state.submissions.keys().next_back().copied().unwrap_or(0),
            last_judgement: state.judgements.keys().next_back().copied().unwrap_or(0),
            frozen: board(BoardChoice::Frozen),
            revealed: board(BoardChoice::Revealed),
            jury: board(BoardChoice::Jury),
        }
    }

    pub(crate) fn board(&self, choice: BoardChoice) -> &BoardView {
        match choice {
            BoardChoice::Frozen => &self.frozen,
            BoardChoice::Revealed => &self.revealed,
            BoardChoice::Jury => &self.jury,
        }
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
            None => BoardView::live(self.state, &self.contest, choice, now),
        }
    }

    /// The moment that they describe.
    pub fn as_of(&self, now: Moment) -> Moment {
        self.contest.finalized.unwrap_or(now)
    }

    /// A team that joined after they were made final is as it is now, and [`Self::lists`] it not.
    pub fn team(&self, id: &TeamId) -> Option<&'a Arc<Team>> {
        let sealed = self.seal.and_then(|seal| seal.teams.get(id));
        sealed.or_else(|| self.state.teams.get(id))
    }

    /// Whether the jury's board has this team.
    pub fn lists(&self, id: &TeamId) -> bool {
        match self.seal {
            Some(seal) => seal.teams.contains_key(id),
            None => self.state.entry(&self.contest.id, id).is_some(),
        }
    }

    /// Whether the public board has this team.
    pub fn lists_publicly(&self, id: &TeamId) -> bool {
        self.lists(id)
            && self
                .team(id)
                .is_some_and(|it| it.ranking != Ranking::Secret)
    }

    /// In order of arrival, up to the last before they were made final.
    pub fn submissions(&self) -> impl Iterator<Item = &'a Arc<Submission>> {
        let last = self.seal.map_or(u64::MAX, |seal| seal.last_submission);
        let all = self.state.submissions.range(..=last).map(|it| it.1);
        all.filter(|it| it.contest == self.contest.id)
    }

    /// Whether the public board counts it, with its verdict or as pending.
    pub fn counts_publicly(&self, submission: &Submission) -> bool {
        self.state.standing(&self.contest, submission) == Standing::Official
            && self.contest.problem(&submission.problem).is_some()
            && self.lists_publicly(&submission.team)
    }

    /// The judgement that stands, or that stood when they were made final.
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

    /// The judgement that the public board goes by now.
    pub fn public_judgement(&self, submission: &Submission) -> Option<&'a Arc<Judgement>> {
        let is_shown = self.counts_publicly(submission) && !self.contest.hides(submission.at);
        self.judgement_of(submission)
            .filter(|it| is_shown && it.is_verdict())
    }
}
