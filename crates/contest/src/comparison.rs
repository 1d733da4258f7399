//! Where a shadow's verdicts and ranks differ from the other system's.

use std::collections::{BTreeMap, HashMap};

use podium_rules::board::{Attempt, Audience, Column, Entrant, Outcome, Ranking, Rules, Standings};
use podium_rules::{ContestId, Moment, ProblemId, Schedule, Score, Span};
use podium_rules::{SubmissionId, TeamId, Verdict};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    Contest, Explanation, Judgement, Refusal, Shadow, ShadowTotals, State, Submission,
    TheirContest, TheirJudgement, TheirSubmission,
};

/// Other systems round a score to two decimals.
const SCORE_TOLERANCE: Score = Score::from_millionths(5000);

#[derive(Debug, Default, Serialize, ToSchema)]
pub struct ShadowComparison {
    pub counts: ShadowCounts,
    /// In order of contest time.
    pub verdicts: Vec<VerdictDifference>,
    /// In order of the other system's ranks.
    pub ranks: Vec<RankDifference>,
    /// The other system's ranks are those of its own scoreboard. Otherwise they are computed from
    /// its verdicts, and both sides count only the submissions that both have judged.
    pub has_their_scoreboard: bool,
    pub held: Vec<HeldSubmissions>,
}

/// Each of the other system's submissions is in one of these counts.
#[derive(Debug, Default, PartialEq, Serialize, ToSchema)]
pub struct ShadowCounts {
    pub agreeing: usize,
    pub differing: usize,
    /// Being fetched or judged here.
    pub waiting_here: usize,
    /// Judged here, with no verdict from the other system.
    pub waiting_there: usize,
    pub held: usize,
    pub deleted: usize,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct VerdictDifference {
    /// Names the difference with both results, for explaining it.
    pub key: String,
    pub their_id: String,
    pub submission: SubmissionId,
    pub team_name: String,
    pub problem: ProblemId,
    pub language: String,
    pub contest_time: Span,
    pub theirs: ShadowResult,
    pub ours: ShadowResult,
    /// The two results count differently on a board, as AC and TLE do, and WA and TLE do not.
    pub changes_result: bool,
    /// Timing alone could change the result here.
    pub is_borderline: bool,
    pub explanation: Option<Explanation>,
    /// The number of the judgement here.
    #[serde(skip)]
    pub judgement: u64,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ShadowResult {
    pub verdict: String,
    /// In a scored contest, on the other system's scale.
    pub score: Option<Score>,
    /// The time of the slowest test.
    pub time_ms: Option<u64>,
    /// The first test that failed, by each system's own numbers.
    pub failed_test: Option<i64>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct RankDifference {
    /// Names the difference with both results, for explaining it.
    pub key: String,
    pub their_id: String,
    pub team_name: String,
    pub theirs: ShadowTotals,
    pub ours: ShadowTotals,
    pub explanation: Option<Explanation>,
}

/// Submissions that get no verdict here until someone acts.
#[derive(Debug, Serialize, ToSchema)]
pub struct HeldSubmissions {
    pub reason: String,
    pub their_ids: Vec<String>,
}

/// A submission that both systems have judged.
struct Pair<'a> {
    theirs: &'a TheirSubmission,
    their_judgement: &'a TheirJudgement,
    ours: &'a Submission,
    our_judgement: &'a Judgement,
}

impl ShadowComparison {
    pub fn new(state: &State, id: &ContestId) -> Result<Self, Refusal> {
        let (shadow, contest) = (state.required_shadow(id)?, state.contest(id)?);
        let mut comparison = Self::default();
        let pairs = comparison.pair_up(state, shadow, contest);
        let differences = pairs
            .iter()
            .filter_map(|it| it.difference(state, shadow, contest));
        comparison.verdicts = differences.collect();
        let counts = &mut comparison.counts;
        counts.differing = comparison.verdicts.len();
        counts.agreeing = pairs.len() - counts.differing;
        let is_whole = counts.waiting_here + counts.waiting_there + counts.held == 0;
        let published = shadow.scoreboard.as_ref().filter(|_| is_whole);
        comparison.has_their_scoreboard = published.is_some();
        if let Some(theirs) = &shadow.theirs {
            let boards = Boards {
                state,
                shadow,
                contest,
                theirs,
                pairs: &pairs,
            };
            comparison.ranks = boards.differences(published);
        }
        Ok(comparison)
    }

    /// How many differences nobody has explained.
    pub fn unexplained(&self) -> usize {
        let verdicts = self.verdicts.iter().map(|it| &it.explanation);
        let all = verdicts.chain(self.ranks.iter().map(|it| &it.explanation));
        all.filter(|it| it.is_none()).count()
    }

    /// Counts the submissions that are not compared, and returns the others.
    fn pair_up<'a>(
        &mut self,
        state: &'a State,
        shadow: &Shadow,
        contest: &Contest,
    ) -> Vec<Pair<'a>> {
        let mut all = Vec::from_iter(state.shadowed_in(&contest.id));
        all.sort_by_key(|it| it.theirs.sent.time);
        let (mut pairs, mut held) = (Vec::new(), BTreeMap::<String, Vec<String>>::new());
        for record in all {
            let theirs = &record.theirs;
            let twin = state.twin_of(shadow, theirs);
            let ours = twin.and_then(|it| state.submission(&it.submission).ok());
            let judged = ours.and_then(|it| Some((it, state.judgement_of(it)?)));
            let hold = match ours {
                None => state
                    .place(shadow, theirs)
                    .err()
                    .or(record.obstacle.clone()),
                Some(it) if state.is_being_judged(contest, it) => None,
                Some(_) if judged.is_some_and(|it| it.1.is_verdict()) => theirs.fault.clone(),
                Some(_) => Some("Judging failed or was cancelled here. See Submissions.".into()),
            };
            let their_judgement = theirs.judgement.as_ref();
            let their_judgement = their_judgement.filter(|it| !it.effect.is_host_fault());
            match (hold, judged.filter(|it| it.1.is_verdict()), their_judgement) {
                _ if theirs.is_deleted => self.counts.deleted += 1,
                (Some(reason), ..) => {
                    self.counts.held += 1;
                    held.entry(reason).or_default().push(theirs.id.clone());
                }
                (_, None, _) => self.counts.waiting_here += 1,
                (_, _, None) => self.counts.waiting_there += 1,
                (_, Some((ours, our_judgement)), Some(their_judgement)) => pairs.push(Pair {
                    theirs,
                    their_judgement,
                    ours,
                    our_judgement,
                }),
            }
        }
        let held = held.into_iter();
        self.held =
            Vec::from_iter(held.map(|(reason, their_ids)| HeldSubmissions { reason, their_ids }));
        pairs
    }
}

impl Pair<'_> {
    /// The other system's judgement as a board takes it. A scale that it does not state is ours.
    fn their_outcome(&self, contest: &Contest) -> Outcome {
        let it = self.their_judgement;
        let points = contest
            .problem(&self.ours.problem)
            .and_then(|it| it.settings.points);
        let max_score = it.max_score.or(points);
        let max_score = max_score.unwrap_or(self.our_judgement.outcome.max_score);
        let unstated = match it.effect {
            Verdict::Accepted => max_score,
            _ => Score::ZERO,
        };
        Outcome {
            verdict: it.effect,
            score: it.score.unwrap_or(unstated),
            max_score,
            subtasks: it.subtasks.clone(),
        }
    }

    fn difference(
        &self,
        state: &State,
        shadow: &Shadow,
        contest: &Contest,
    ) -> Option<VerdictDifference> {
        let (theirs, ours) = (self.their_outcome(contest), &self.our_judgement.outcome);
        let code = &self.their_judgement.code;
        let is_scored = matches!(contest.settings.rules, Rules::Ioi(_));
        let our_score = theirs.max_score.share(ours.score, ours.max_score);
        let changes_result = match is_scored {
            true => {
                our_score.millionths().abs_diff(theirs.score.millionths())
                    > SCORE_TOLERANCE.millionths().unsigned_abs()
            }
            false => effect_of(ours.verdict) != theirs.verdict,
        };
        // Systems give a part of the points all sorts of verdicts.
        let is_partial = is_scored && ours.score > Score::ZERO && ours.score < ours.max_score;
        if !changes_result && (is_partial || names(code, ours.verdict)) {
            return None;
        }
        let [there, here] = [
            (code.as_str(), theirs.score),
            (ours.verdict.code(), our_score),
        ]
        .map(|(code, score)| match is_scored {
            true => format!("{code} {score}"),
            false => code.to_owned(),
        });
        let key = format!(
            "Submission {}, {there} there and {here} here",
            self.theirs.id
        );
        let is_run = !self.our_judgement.is_override() && ours.verdict != Verdict::CompileError;
        Some(VerdictDifference {
            explanation: shadow.explanations.get(&key).cloned(),
            key,
            their_id: self.theirs.id.clone(),
            submission: self.ours.id.clone(),
            team_name: name_of(state, &self.ours.team),
            problem: self.ours.problem.clone(),
            language: self.ours.language.clone(),
            contest_time: self.theirs.sent.time,
            theirs: ShadowResult {
                verdict: code.clone(),
                score: is_scored.then_some(theirs.score),
                time_ms: self.their_judgement.time_ms,
                failed_test: self.their_judgement.failed_test,
            },
            ours: ShadowResult {
                verdict: ours.verdict.code().to_owned(),
                score: is_scored.then_some(our_score),
                time_ms: is_run.then_some(self.our_judgement.time_ms),
                failed_test: None,
            },
            changes_result,
            is_borderline: self.our_judgement.is_borderline,
            judgement: self.our_judgement.number,
        })
    }
}

fn effect_of(verdict: Verdict) -> Verdict {
    match verdict {
        Verdict::Accepted | Verdict::CompileError => verdict,
        _ => Verdict::WrongAnswer,
    }
}

/// Whether a judgement type of the Contest API is this verdict, or a kind of it.
fn names(code: &str, verdict: Verdict) -> bool {
    use Verdict as V;
    match code {
        "APE" => verdict == V::Accepted,
        "RE" => effect_of(verdict) == V::WrongAnswer,
        "WA" | "NO" | "EO" | "IO" | "IOF" => {
            matches!(verdict, V::WrongAnswer | V::PartiallyAccepted)
        }
        "WTL" | "ILE" | "TCO" | "TWA" | "TPE" | "TEO" | "TIO" | "TNO" => verdict == V::TimeLimit,
        "RCO" | "RWA" | "RPE" | "REO" | "RIO" | "RNO" => verdict == V::RuntimeError,
        "SV" | "IF" => verdict == V::RestrictedFunction,
        "CTL" => verdict == V::CompileError,
        _ => code == verdict.code(),
    }
}

fn name_of(state: &State, team: &TeamId) -> String {
    let known = state.teams.get(team);
    known.map_or_else(|| team.to_string(), |it| it.name.clone())
}

/// Ranks the teams that the other system ranks, by each side's verdicts and rules.
struct Boards<'a> {
    state: &'a State,
    shadow: &'a Shadow,
    contest: &'a Contest,
    theirs: &'a TheirContest,
    pairs: &'a [Pair<'a>],
}

impl Boards<'_> {
    fn differences(
        &self,
        published: Option<&BTreeMap<String, ShadowTotals>>,
    ) -> Vec<RankDifference> {
        let teams = self.theirs.teams.iter();
        let teams =
            teams.filter(|(id, it)| published.map_or(it.is_ranked, |it| it.contains_key(*id)));
        let teams: BTreeMap<&TeamId, &String> = teams.map(|(id, it)| (&it.ours, id)).collect();
        let (computed, ours) = (self.their_board(&teams), self.our_board(&teams));
        let differences = teams.iter().filter_map(|(&team, &id)| {
            let mut theirs = *published.map_or(computed.get(team), |it| it.get(id))?;
            if let Rules::Ioi(rules) = self.contest.settings.rules {
                theirs.score = theirs.score.round(rules.decimals);
            }
            let ours = *ours.get(team).filter(|it| **it != theirs)?;
            let [there, here] = [theirs, ours].map(|it| {
                format!(
                    "rank {} with {} in {} minutes",
                    it.rank, it.score, it.penalty
                )
            });
            let key = format!("Team {id}, {there} there and {here} here");
            Some(RankDifference {
                explanation: self.shadow.explanations.get(&key).cloned(),
                key,
                their_id: id.clone(),
                team_name: name_of(self.state, team),
                theirs,
                ours,
            })
        });
        let mut differences = Vec::from_iter(differences);
        differences.sort_by_key(|it| (it.theirs.rank, it.ours.rank));
        differences
    }

    fn our_board(&self, teams: &BTreeMap<&TeamId, &String>) -> HashMap<TeamId, ShadowTotals> {
        let judged = self
            .pairs
            .iter()
            .map(|it| (it.ours.number, it.our_judgement));
        let judged: HashMap<u64, &Judgement> = judged.collect();
        let mut standings =
            (self.state).standings_with(self.contest, |it| judged.get(&it.number).copied());
        standings.attempts.retain(|it| it.outcome.is_some());
        standings.teams.retain(|it| teams.contains_key(it.id));
        for team in &mut standings.teams {
            team.ranking = Ranking::Ranked;
        }
        totals(&standings)
    }

    fn their_board(&self, teams: &BTreeMap<&TeamId, &String>) -> HashMap<TeamId, ShadowTotals> {
        let duration = self.theirs.lengths.duration;
        let counted = self.pairs.iter().filter(|it| {
            let is_in_time = (Span::ZERO..duration).contains(&it.theirs.sent.time);
            it.theirs.counts.unwrap_or(is_in_time)
                && self.theirs.problems.contains_key(&it.theirs.sent.problem)
        });
        let outcomes = Vec::from_iter(counted.map(|it| (it, it.their_outcome(self.contest))));
        let attempts = outcomes.iter().map(|(it, outcome)| Attempt {
            team: &it.ours.team,
            problem: &it.ours.problem,
            at: Moment(it.theirs.sent.time.0),
            opened: None,
            outcome: Some(outcome),
        });
        let entrants = teams.keys().map(|&id| Entrant {
            id,
            ranking: Ranking::Ranked,
            adjustment_minutes: 0,
        });
        let problems = self.theirs.problems.iter();
        let points =
            problems.filter_map(|(id, it)| Some((self.shadow.problem_for(id)?, it.points?)));
        let points: HashMap<&ProblemId, Score> = points.collect();
        let columns = self.contest.problems.iter().map(|it| Column {
            id: &it.id,
            points: points.get(&it.id).copied(),
        });
        let mut rules = self.theirs.rules;
        if let (Rules::Ioi(theirs), Rules::Ioi(ours)) = (&mut rules, self.contest.settings.rules) {
            theirs.decimals = ours.decimals;
        }
        totals(&Standings {
            rules,
            schedule: &Schedule {
                start: Some(Moment(0)),
                ..self.contest.schedule.clone()
            },
            teams: entrants.collect(),
            problems: columns.collect(),
            attempts: attempts.collect(),
        })
    }
}

fn totals(standings: &Standings) -> HashMap<TeamId, ShadowTotals> {
    let rows = standings.board(Audience::Jury).into_iter().map(|row| {
        let (score, penalty) = match standings.rules {
            Rules::Icpc(_) => (Score::points(row.solved.into()), row.penalty),
            Rules::Ioi(_) => (row.score, 0),
        };
        let rank = row.rank.unwrap_or_default();
        (
            row.team,
            ShadowTotals {
                rank,
                score,
                penalty,
            },
        )
    });
    rows.collect()
}
