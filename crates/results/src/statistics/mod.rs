//! A contest's statistics, from the submissions that count, without those of secret teams.

mod page;

use std::collections::BTreeMap;

use podium_contest::{BoardChoice, BoardProblem, BoardView, Judgement, Refusal, State, Submission};
use podium_rules::{ContestId, Moment, Score, Span, Verdict};
use serde::Serialize;
use utoipa::ToSchema;

const MAX_INTERVALS: i64 = 30;
const ROUND_MINUTES: [i64; 11] = [1, 2, 5, 10, 15, 30, 60, 120, 360, 720, 1440];

#[derive(Serialize, ToSchema)]
pub struct Statistics {
    teams: usize,
    /// The length of each interval of a timeline. The last interval also includes any extra time.
    interval: Span,
    overall: Activity,
    problems: Vec<ProblemStatistics>,
    /// The most used first.
    languages: Vec<LanguageStatistics>,
    /// How many teams solved no problem, one, two, and so on.
    teams_by_solved: Vec<u32>,
    /// The time from a submission to its first verdict. Unset until some submission has a verdict.
    median_wait: Option<Span>,
    longest_wait: Option<Span>,
}

#[derive(Serialize, ToSchema)]
struct Activity {
    total: Counts,
    /// Only the verdicts that occur.
    verdicts: Vec<VerdictCount>,
    timeline: Vec<Counts>,
}

/// Numbers of submissions.
#[derive(Clone, Copy, Default, Serialize, ToSchema)]
#[schema(as = SubmissionCounts)]
struct Counts {
    accepted: u32,
    rejected: u32,
    pending: u32,
}

#[derive(Serialize, ToSchema)]
struct VerdictCount {
    verdict: Verdict,
    count: usize,
}

#[derive(Serialize, ToSchema)]
struct ProblemStatistics {
    problem: BoardProblem,
    activity: Activity,
    teams_tried: usize,
    teams_solved: usize,
    /// Among the teams that tried.
    mean_score: Score,
    first_solve_minute: Option<i64>,
    /// The teams' names.
    first_solvers: Vec<String>,
}

#[derive(Serialize, ToSchema)]
struct LanguageStatistics {
    id: String,
    name: String,
    total: Counts,
}

struct CountedSubmission<'a> {
    submission: &'a Submission,
    verdict: Option<Verdict>,
    interval: usize,
}

impl Counts {
    fn add(&mut self, verdict: Option<Verdict>) {
        match verdict.filter(|it| !it.is_host_fault()) {
            Some(Verdict::Accepted) => self.accepted += 1,
            Some(_) => self.rejected += 1,
            None => self.pending += 1,
        }
    }
}

impl Activity {
    fn of<'a>(
        submissions: impl Iterator<Item = &'a CountedSubmission<'a>> + Clone,
        intervals: usize,
    ) -> Self {
        let (mut total, mut timeline) = (Counts::default(), vec![Counts::default(); intervals]);
        for counted in submissions.clone() {
            total.add(counted.verdict);
            timeline[counted.interval.min(intervals - 1)].add(counted.verdict);
        }
        let verdicts = Verdict::ALL.into_iter().map(|verdict| VerdictCount {
            verdict,
            count: submissions
                .clone()
                .filter(|it| it.verdict == Some(verdict))
                .count(),
        });
        Self {
            total,
            verdicts: verdicts.filter(|it| it.count > 0).collect(),
            timeline,
        }
    }
}

impl ProblemStatistics {
    fn new(problem: BoardProblem, activity: Activity, board: &BoardView, column: usize) -> Self {
        let cells = || board.rows.iter().map(|row| &row.cells[column]);
        let tried = cells()
            .filter(|cell| cell.judged + cell.pending > 0)
            .count();
        let score: Score = cells().map(|cell| cell.score).sum();
        let first = board
            .rows
            .iter()
            .filter(|row| row.cells[column].first_to_solve);
        Self {
            problem,
            activity,
            teams_tried: tried,
            teams_solved: cells().filter(|cell| cell.solved).count(),
            mean_score: score
                .share(Score::ONE, Score::points(tried as i64))
                .round(2),
            first_solve_minute: cells()
                .find(|it| it.first_to_solve)
                .and_then(|it| it.minute),
            first_solvers: first
                .map(|row| board.teams[row.ordinal as usize].name.clone())
                .collect(),
        }
    }
}

fn interval_for(duration: Span) -> Span {
    let least = duration.whole_minutes() / MAX_INTERVALS;
    let round = ROUND_MINUTES.into_iter().find(|&it| it >= least);
    Span::minutes(round.unwrap_or((least / 1440 + 1) * 1440))
}

fn languages(
    submissions: &[CountedSubmission],
    name: impl Fn(&str) -> Option<String>,
) -> Vec<LanguageStatistics> {
    let mut totals: BTreeMap<&str, Counts> = BTreeMap::new();
    for counted in submissions {
        let total = totals.entry(&counted.submission.language).or_default();
        total.add(counted.verdict);
    }
    let languages = totals.into_iter().map(|(id, total)| LanguageStatistics {
        id: id.to_owned(),
        name: name(id).unwrap_or_else(|| id.to_owned()),
        total,
    });
    let mut languages: Vec<LanguageStatistics> = languages.collect();
    languages.sort_by_key(|it| u32::MAX - it.total.accepted - it.total.rejected - it.total.pending);
    languages
}

impl Statistics {
    /// Counts hidden verdicts too. `language_name` gives the name for a language id, if the
    /// language is known.
    pub fn new(
        state: &State,
        contest: &ContestId,
        now: Moment,
        language_name: impl Fn(&str) -> Option<String>,
    ) -> Result<Self, Refusal> {
        let results = state.results(contest)?;
        let mut board = results.board(BoardChoice::Revealed, now);
        let schedule = &results.contest.schedule;
        let own_time = results.contest.settings.own_time;
        let duration = own_time.map_or(schedule.duration, |it| it.length.min(schedule.duration));
        let time_of = |it: &Submission| state.clock(&results.contest, &it.team).elapsed(it.at);
        let interval = interval_for(duration);
        let intervals = ((duration.0 - 1) / interval.0 + 1) as usize;
        let counted = results
            .submissions()
            .filter(|it| results.counts_publicly(it));
        let submissions = counted.map(|submission| CountedSubmission {
            submission,
            verdict: results
                .judgement_of(submission)
                .map(|it| it.outcome.verdict),
            interval: (time_of(submission).0.max(0) / interval.0) as usize,
        });
        let submissions: Vec<CountedSubmission> = submissions.collect();
        let waits = submissions.iter().filter_map(|it| {
            let first: &Judgement = state.judgements_of(it.submission.number).next()?;
            Some(first.ended - it.submission.at)
        });
        let mut waits: Vec<Span> = waits.collect();
        waits.sort();
        let mut teams_by_solved = vec![0; board.problems.len() + 1];
        board
            .rows
            .iter()
            .for_each(|row| teams_by_solved[row.solved as usize] += 1);
        let problems = std::mem::take(&mut board.problems).into_iter().enumerate();
        let problems = problems.map(|(column, problem)| {
            let own = submissions
                .iter()
                .filter(|it| it.submission.problem == problem.id);
            let activity = Activity::of(own, intervals);
            ProblemStatistics::new(problem, activity, &board, column)
        });
        Ok(Self {
            teams: board.teams.len(),
            interval,
            overall: Activity::of(submissions.iter(), intervals),
            problems: problems.collect(),
            languages: languages(&submissions, language_name),
            teams_by_solved,
            median_wait: waits.get(waits.len() / 2).copied(),
            longest_wait: waits.last().copied(),
        })
    }
}
