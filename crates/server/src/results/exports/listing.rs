//! The submissions that an export holds.

use std::sync::Arc;

use podium_rules::{ContestId, Moment};
use podium_store::{Contest, Judgement, Refusal, Standing, State, Submission, Team};

pub struct Listing {
    pub contest: Arc<Contest>,
    /// In order of arrival.
    pub items: Vec<Listed>,
}

pub struct Listed {
    pub submission: Arc<Submission>,
    pub team: Option<Arc<Team>>,
    pub standing: Standing,
    pub judgement: Option<Arc<Judgement>>,
}

impl Listing {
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
        let items = submissions.into_iter().map(|it| Listed {
            submission: it.clone(),
            team: results.team(&it.team).cloned(),
            standing: state.standing(&results.contest, it),
            judgement: match is_public {
                true => results.public_judgement(it).cloned(),
                false => results.judgement_of(it).cloned(),
            },
        });
        Ok(Self {
            items: items.collect(),
            contest: results.contest.clone(),
        })
    }
}
