//! The submissions that an export holds.

use std::sync::Arc;

use podium_contest::{Contest, Eligibility, Judgement, Refusal, State, Submission, Team};
use podium_rules::{ContestId, Moment, Score, Span};

pub struct ExportedSubmissions {
    pub contest: Arc<Contest>,
    /// In order of arrival.
    pub items: Vec<ExportedSubmission>,
}

pub struct ExportedSubmission {
    pub submission: Arc<Submission>,
    pub team: Option<Arc<Team>>,
    /// On the team's own clock.
    pub contest_time: Span,
    pub standing: Eligibility,
    pub judgement: Option<Arc<Judgement>>,
    pub score: Option<Score>,
}

impl ExportedSubmissions {
    pub fn new(
        state: &State,
        id: &ContestId,
        is_public: bool,
        has_practice: bool,
        now: Moment,
    ) -> Result<Self, Refusal> {
        let results = state.results(id)?;
        let mut submissions: Vec<_> = match has_practice {
            true => state.submissions_in(id).collect(),
            false => results.submissions().collect(),
        };
        if is_public {
            submissions
                .retain(|it| results.contest.has_started(now) && results.counts_publicly(it));
        }
        let items = submissions.into_iter().map(|it| {
            let judgement = match is_public {
                true => results.public_judgement(it),
                false => results.judgement_of(it),
            };
            ExportedSubmission {
                submission: it.clone(),
                team: results.team(&it.team).cloned(),
                contest_time: state.clock(&results.contest, &it.team).elapsed(it.at),
                standing: state.eligibility(&results.contest, it),
                judgement: judgement.cloned(),
                score: judgement.map(|judgement| results.score_of(it, judgement)),
            }
        });
        Ok(Self {
            items: items.collect(),
            contest: results.contest.clone(),
        })
    }
}
