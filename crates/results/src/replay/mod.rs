//! The board that a Contest API event feed leads to, by Podium's rules and with no freeze.

mod feed;
mod mirror;
mod objects;
mod report;

use std::collections::{HashMap, HashSet};

use podium_contest::{BoardProblem, BoardTeam, BoardView, sort_by_name};
use podium_rules::board::{
    Attempt, Audience, Column, Entrant, MarkedPoints, Outcome, Ranking, Rules, Standings,
};
use podium_rules::{Moment, ProblemId, Score, Span, TeamId, Verdict};

use self::feed::Feed;
pub use self::mirror::{ListedTeam, Mirror, Snapshot, scoreboard_totals};
use self::objects::{
    FeedContest, FeedGroup, FeedJudgement, FeedMarks, FeedProblem, FeedSubmission, FeedTeam,
    JudgementType, Lenient,
};
use crate::time::parse_time;

pub struct Replay {
    contest: FeedContest,
    problems: Vec<FeedProblem>,
    groups: HashMap<String, FeedGroup>,
    teams: Vec<FeedTeam>,
    attempts: Vec<ReplayedSubmission>,
    /// What was left out, and why, each as a sentence.
    pub warnings: Vec<String>,
}

struct ReplayedSubmission {
    team: TeamId,
    problem: ProblemId,
    time: Span,
    /// On the clock of the contest's `schedule`, as is `opened`.
    at: Moment,
    is_passed_over: bool,
    opened: Option<Moment>,
    outcome: Option<Outcome>,
    marks: Option<FeedMarks>,
}

/// Which names are shown for teams and groups. The names also order tied teams.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    /// Teams by `name` and groups by id, as the specification's scoreboard has them.
    Api,
    /// Teams by `display_name` and groups by name, as published results have them.
    Display,
}

impl Replay {
    /// `feed` may be in any usual encoding.
    pub fn read(feed: &[u8]) -> anyhow::Result<Self> {
        let feed = Feed::read(&podium_formats::text::decode(feed))?;
        let groups = feed.all::<FeedGroup>("groups")?.into_iter();
        let mut replay = Self {
            contest: feed.contest()?,
            problems: feed.all("problems")?,
            groups: groups.map(|it| (it.id.clone(), it)).collect(),
            teams: feed.all("teams")?,
            attempts: Vec::new(),
            warnings: Vec::new(),
        };
        replay.problems.sort_by_key(|it| it.ordinal.map(|it| it.0));
        replay.count(&feed)?;
        Ok(replay)
    }

    fn count(&mut self, feed: &Feed) -> anyhow::Result<()> {
        let types: Vec<JudgementType> = feed.all("judgement-types")?;
        let judgements = objects::in_effect(feed.all("judgements")?);
        let is_scored = matches!(self.contest.rules(), Rules::Ioi(_));
        let finished = judgements.values().filter_map(|it| {
            let id = it.code()?;
            let described = types.iter().find(|it| it.id == id);
            let verdict = objects::verdict(id, described, is_scored);
            Some((&it.submission_id.0, (verdict, it)))
        });
        let verdicts: HashMap<_, _> = finished.collect();
        let teams: HashSet<&TeamId> = self.teams.iter().map(|it| &it.id).collect();
        let problems: HashMap<_, _> = self.problems.iter().map(|it| (&it.id, it)).collect();
        let (mut late, mut stray, mut uncounted) = (0, 0, 0);
        let schedule = self.contest.schedule();
        for submission in feed.all::<FeedSubmission>("submissions")? {
            let time = submission.time_in(&self.contest)?;
            let at = (submission.podium_time.as_deref())
                .or(submission.time.as_deref())
                .filter(|_| self.contest.is_extended());
            let at = at.and_then(|it| parse_time(it).ok());
            let team = submission.team_id.filter(|it| teams.contains(&it.0));
            match (
                team.zip(problems.get(&submission.problem_id.0)),
                submission.podium_counts,
            ) {
                (None, _) => stray += 1,
                (_, Some(false)) => uncounted += 1,
                (_, None) if time >= self.contest.duration.0 => late += 1,
                (Some((Lenient(team), problem)), _) => self.attempts.push(ReplayedSubmission {
                    team,
                    problem: problem.id.clone(),
                    time,
                    at: at.or(schedule.moment_of(time)).unwrap_or_default(),
                    is_passed_over: submission.podium_passed_over,
                    opened: submission.podium_opened.map(|it| it.0.0),
                    marks: submission.podium_marks,
                    outcome: verdicts.get(&submission.id).map(|&it| outcome(problem, it)),
                }),
            }
        }
        let left_out = [
            ("made after the end", late),
            ("that the jury does not count", uncounted),
            ("whose team or problem is not in the feed", stray),
        ];
        let left_out = left_out.into_iter().filter(|&(_, count)| count > 0);
        let sentence = |(why, count)| format!("Submissions {why} are left out: {count}.");
        self.warnings = left_out.map(sentence).collect();
        Ok(())
    }

    fn team(&self, team: &FeedTeam, naming: Naming) -> BoardTeam {
        let ids: Vec<&String> = team.group_ids.iter().flatten().map(|it| &it.0).collect();
        let is_hidden = |id: &&String| {
            self.groups
                .get(*id)
                .is_some_and(|it| it.hidden == Some(true))
        };
        let displayed = team
            .display_name
            .as_ref()
            .filter(|_| naming == Naming::Display);
        let name = displayed.or(team.name.as_ref()).map(|it| it.0.clone());
        let groups = ids
            .iter()
            .filter(|id| !is_hidden(id))
            .map(|id| match naming {
                Naming::Api => (*id).clone(),
                Naming::Display => self.group_name(id).to_owned(),
            });
        BoardTeam {
            is_absent: false,
            id: team.id.clone(),
            name: name.unwrap_or_else(|| team.id.to_string()),
            organization: None,
            logo: None,
            groups: groups.collect(),
            ranking: if team.is_secret(&self.contest, &self.groups) {
                Ranking::Secret
            } else {
                Ranking::Ranked
            },
        }
    }

    fn group_name<'a>(&'a self, id: &'a str) -> &'a str {
        self.groups
            .get(id)
            .and_then(|it| it.name.as_deref())
            .unwrap_or(id)
    }

    fn board(&self, naming: Naming) -> BoardView {
        let teams = self.teams.iter().map(|it| self.team(it, naming));
        let mut teams: Vec<BoardTeam> = teams.filter(|it| it.ranking == Ranking::Ranked).collect();
        sort_by_name(&mut teams, |team| &team.name);
        let rules = self.contest.rules();
        let adjustments = self
            .teams
            .iter()
            .filter_map(|it| Some((&it.id, it.podium_adjustment_minutes?)));
        let adjustments: HashMap<&TeamId, i32> = adjustments.collect();
        let entrants = teams.iter().map(|team| Entrant {
            id: &team.id,
            ranking: team.ranking,
            adjustment_minutes: adjustments.get(&team.id).copied().unwrap_or(0).into(),
        });
        let counted = self.attempts.iter().filter(|it| !it.is_passed_over);
        let attempts = counted.map(|it| Attempt {
            team: &it.team,
            problem: &it.problem,
            at: it.at,
            opened: it.opened,
            outcome: it.outcome.as_ref(),
        });
        let marks = self.attempts.iter().filter_map(|it| {
            it.marks.map(|marks| MarkedPoints {
                team: &it.team,
                problem: &it.problem,
                at: it.at,
                points: marks.points,
                full: marks.max_score,
            })
        });
        let columns = self.problems.iter().map(|it| Column {
            id: &it.id,
            points: it.podium_points,
        });
        let standings = Standings {
            rules,
            schedule: &self.contest.schedule(),
            teams: entrants.collect(),
            problems: columns.collect(),
            attempts: attempts.collect(),
        };
        let problems = self.problems.iter().map(|it| BoardProblem {
            id: it.id.clone(),
            label: it
                .label
                .as_ref()
                .map_or_else(|| it.id.to_string(), |it| it.0.clone()),
            name: String::new(),
            color: String::new(),
            points: match rules {
                Rules::Icpc(_) => it.podium_points.unwrap_or(Score::ONE),
                Rules::Ioi(_) => max_score(it),
            },
        });
        BoardView {
            revision: 0,
            rules,
            problems: problems.collect(),
            rows: standings.marked_board(Audience::Jury, &Vec::from_iter(marks)),
            teams,
        }
    }
}

fn max_score(problem: &FeedProblem) -> Score {
    problem.max_score.map_or(Score::HUNDRED, |it| it.0)
}

fn outcome(problem: &FeedProblem, (verdict, judgement): (Verdict, &FeedJudgement)) -> Outcome {
    if let Some(points) = &judgement.podium_outcome {
        return Outcome {
            verdict,
            score: points.score,
            max_score: points.max_score,
            subtasks: points.subtasks.clone(),
        };
    }
    let (max_score, score) = (max_score(problem), judgement.score.map(|it| it.0));
    let unstated = if verdict == Verdict::Accepted {
        max_score
    } else {
        Score::ZERO
    };
    Outcome {
        verdict,
        score: score.unwrap_or(unstated),
        max_score,
        subtasks: Vec::new(),
    }
}
