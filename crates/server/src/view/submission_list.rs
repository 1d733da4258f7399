//! A contest's submissions, filtered.

use podium_contest::{Eligibility, Refusal, Selection, State, Viewer};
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

impl SubmissionFilter {
    /// The conditions that the viewer may set. The others could give away a withheld verdict.
    fn selection(&self, viewer: Viewer) -> Selection {
        let for_teams = Selection {
            problems: Vec::from_iter(self.problem.clone()),
            teams: Vec::from_iter(self.team.clone()),
            languages: Vec::from_iter(self.language.clone()),
            ..Selection::default()
        };
        if !viewer.is_judge() {
            return for_teams;
        }
        Selection {
            verdicts: Vec::from_iter(self.verdict),
            standings: Vec::from_iter(self.standing),
            needs_decision: self.needs_decision,
            borderline: self.borderline,
            ..for_teams
        }
    }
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
        let selection = filter.selection(viewer);
        let before = filter.before.filter(|_| viewer.is_judge());
        let mut found = viewer.submissions(state, id, now);
        found.retain(|it| {
            before.is_none_or(|before| it.number < before)
                && state.is_selected(contest, it, &selection)
        });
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
