//! What a team has left of its submissions and tokens, and which of its submissions make its score.

use std::collections::HashMap;

use podium_rules::board::Rules;
use podium_rules::tokens::TokenStock;
use podium_rules::{Moment, ProblemId, TeamId, Verdict};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{Contest, Counted, Eligibility, Judgement, State, Submission};

/// What a team may still do on one problem.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Ration {
    pub problem: ProblemId,
    /// Unset if there is no cap.
    pub submissions_left: Option<u32>,
    /// Its times are on the team's own clock. Unset if the contest has no tokens.
    pub tokens: Option<TokenStock>,
    pub counted: Counted,
}

impl State {
    /// The caller must have checked that the team may see the contest's problems.
    pub fn rations(&self, contest: &Contest, team: &TeamId, now: Moment) -> Vec<Ration> {
        let rations = contest.problems.iter().map(|problem| Ration {
            problem: problem.id.clone(),
            submissions_left: self
                .caps(contest, team, &problem.id)
                .into_iter()
                .flatten()
                .map(|it| it.left)
                .min(),
            tokens: self.token_stock(contest, team, &problem.id, now),
            counted: self.counted_in(contest, &problem.id),
        });
        rations.collect()
    }

    /// The problem's cap and the contest's. Practice and ignored submissions use up neither.
    pub(crate) fn caps(
        &self,
        contest: &Contest,
        team: &TeamId,
        problem: &ProblemId,
    ) -> [Option<Cap>; 2] {
        let cap = |limit: Option<u32>, problem: Option<&ProblemId>| {
            let (limit, own) = (limit?, self.submissions_of(team));
            let used = own.filter(|it| {
                it.contest == contest.id
                    && problem.map_or(contest.problem(&it.problem).is_some(), |id| {
                        it.problem == *id
                    })
                    && matches!(
                        self.eligibility(contest, it),
                        Eligibility::Official | Eligibility::Late
                    )
            });
            let left = limit.saturating_sub(used.count() as u32);
            Some(Cap { limit, left })
        };
        let settings = &contest.settings;
        [
            cap(settings.max_submissions_per_problem, Some(problem)),
            cap(settings.max_submissions, None),
        ]
    }

    pub(crate) fn token_stock(
        &self,
        contest: &Contest,
        team: &TeamId,
        problem: &ProblemId,
        now: Moment,
    ) -> Option<TokenStock> {
        let (rules, clock) = (contest.settings.tokens?, self.clock(contest, team));
        let own = self.submissions_of(team).filter(|it| {
            it.contest == contest.id && (!rules.is_per_problem || it.problem == *problem)
        });
        // A team whose start was taken back begins with a full stock.
        let start = clock.window.and_then(|it| it.start);
        let used = own.filter_map(|it| it.token.filter(|&at| Some(at) >= start));
        let mut uses = Vec::from_iter(used.map(|at| clock.elapsed(at)));
        uses.sort();
        Some(rules.stock(&uses, clock.elapsed(now)))
    }

    pub(crate) fn counted_in(&self, contest: &Contest, problem: &ProblemId) -> Counted {
        let version = contest
            .problem(problem)
            .and_then(|it| self.versions.get(&it.version));
        match (contest.settings.rules, version) {
            (Rules::Ioi(_), Some(it)) if !it.content.takes_outputs() => contest.settings.counted,
            _ => Counted::All,
        }
    }

    /// Drops the official submissions that others of their cell displace. It goes only by the
    /// judgements that it is given, so a board tells nothing by what it leaves out.
    pub(super) fn keep_counted(
        &self,
        contest: &Contest,
        official: &mut Vec<(&Submission, Option<&Judgement>)>,
    ) {
        if contest.settings.counted == Counted::All {
            return;
        }
        let verdict = |it: Option<&Judgement>| it.map(|it| it.outcome.verdict);
        let has_run =
            |it| verdict(it).is_some_and(|it| it != Verdict::CompileError && !it.is_host_fault());
        let mut favoured = HashMap::new();
        for &(it, judgement) in official.iter() {
            let is_candidate = match self.counted_in(contest, &it.problem) {
                Counted::All => false,
                Counted::Chosen => {
                    it.is_chosen && verdict(judgement) != Some(Verdict::CompileError)
                }
                Counted::TokenedAndLast => has_run(judgement),
            };
            if is_candidate {
                let latest = favoured
                    .entry((&it.team, &it.problem))
                    .or_insert((it.at, it.number));
                *latest = (it.at, it.number).max(*latest);
            }
        }
        let keeps_others = contest.settings.counted == Counted::TokenedAndLast;
        official.retain(|&(it, judgement)| {
            favoured
                .get(&(&it.team, &it.problem))
                .is_none_or(|latest| latest.1 == it.number)
                || (keeps_others && (it.token.is_some() || !has_run(judgement)))
        });
    }

    /// Whether the jury's board leaves out an official submission in favour of another.
    pub fn is_passed_over(&self, contest: &Contest, submission: &Submission) -> bool {
        let is_official = |it| self.eligibility(contest, it) == Eligibility::Official;
        if contest.settings.counted == Counted::All || !is_official(submission) {
            return false;
        }
        let own = self.submissions_of(&submission.team).map(AsRef::as_ref);
        let cell = own.filter(|it: &&Submission| {
            it.contest == contest.id && it.problem == submission.problem && is_official(it)
        });
        let mut counted =
            Vec::from_iter(cell.map(|it| (it, self.judgement_of(it).map(AsRef::as_ref))));
        self.keep_counted(contest, &mut counted);
        counted.iter().all(|it| it.0.number != submission.number)
    }
}

/// A limit on a team's submissions.
pub(crate) struct Cap {
    pub limit: u32,
    pub left: u32,
}
