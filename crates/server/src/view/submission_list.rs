//! A contest's submissions, filtered.

use podium_contest::{Eligibility, Refusal, State, Submission, Viewer};
use podium_grader_core::Grader;
use podium_rules::{ContestId, Moment, ProblemId, TeamId, Verdict};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::SubmissionView;

const MAX_LISTED: usize = 5000;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct SubmissionFilter {
    problem: Option<ProblemId>,
    team: Option<TeamId>,
    language: Option<String>,
    /// Only for judges, as are `standing`, `needs_decision`, `borderline` and `before`.
    verdict: Option<Verdict>,
    standing: Option<Eligibility>,
    /// Only the submissions that will have no verdict unless the jury acts, or only the others.
    needs_decision: Option<bool>,
    /// Only the submissions whose verdict or score timing alone could change, or only the others.
    borderline: Option<bool>,
    /// Only submissions with lower numbers.
    before: Option<u64>,
    /// 200 for judges and all for a team, by default. At most 5000.
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
pub struct SubmissionList {
    /// Newest first.
    submissions: Vec<SubmissionView>,
    /// How many submissions match the filter, including those beyond `limit`.
    total: usize,
}

impl SubmissionList {
    pub fn new(
        grader: &Grader,
        state: &State,
        id: &ContestId,
        viewer: Viewer,
        filter: &SubmissionFilter,
        now: Moment,
    ) -> Result<Self, Refusal> {
        viewer.check_takes_part(state, id)?;
        let contest = state.contest(id)?;
        let matches = |it: &Submission| {
            filter
                .problem
                .as_ref()
                .is_none_or(|problem| *problem == it.problem)
                && filter.team.as_ref().is_none_or(|team| *team == it.team)
                && filter
                    .language
                    .as_ref()
                    .is_none_or(|language| *language == it.language)
        };
        let matches_for_jury = |it: &Submission| {
            let verdict = || state.judgement_of(it).map(|it| it.outcome.verdict);
            let is_borderline = || state.judgement_of(it).is_some_and(|it| it.is_borderline);
            filter.before.is_none_or(|before| it.number < before)
                && filter
                    .verdict
                    .is_none_or(|wanted| verdict() == Some(wanted))
                && filter
                    .standing
                    .is_none_or(|wanted| state.eligibility(contest, it) == wanted)
                && filter
                    .needs_decision
                    .is_none_or(|wanted| state.needs_decision(contest, it) == wanted)
                && filter
                    .borderline
                    .is_none_or(|wanted| is_borderline() == wanted)
        };
        let mut found = viewer.submissions(state, id, now);
        found.retain(|it| matches(it) && (!viewer.is_judge() || matches_for_jury(it)));
        let limit = if viewer.is_judge() { 200 } else { MAX_LISTED };
        let shown = found
            .iter()
            .rev()
            .take(filter.limit.unwrap_or(limit).min(MAX_LISTED));
        Ok(Self {
            submissions: shown
                .map(|it| SubmissionView::new(grader, state, it, viewer))
                .collect(),
            total: found.len(),
        })
    }
}
