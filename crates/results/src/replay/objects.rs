//! The fields of a feed's objects that a board needs, in any release of the Contest API, with
//! Podium's own extensions.

use std::collections::HashMap;
use std::fmt::Display;
use std::str::FromStr;

use anyhow::Context;
use podium_rules::board::{IcpcRules, IoiCounts, IoiRules, Rules, Subtask};
use podium_rules::{Break, Moment, ProblemId, Schedule, Score, Span, TeamId, Verdict};
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::feed::id_in;
use crate::time::parse_time;

/// A value that is written as a string, or as a number.
#[derive(Clone, Copy)]
pub struct Lenient<T>(pub T);

#[derive(Clone, Copy)]
pub struct Time(pub Moment);

/// Whole minutes in older releases, and `h:mm:ss` in newer ones.
#[derive(Clone, Copy)]
pub struct Minutes(u32);

#[derive(Deserialize)]
pub struct FeedContest {
    #[serde(default)]
    pub id: Value,
    #[serde(default)]
    pub scoreboard_freeze_duration: Value,
    pub name: Option<String>,
    pub start_time: Option<Lenient<Time>>,
    pub duration: Lenient<Span>,
    scoreboard_type: Option<String>,
    penalty_time: Option<Lenient<Minutes>>,
    pub main_scoreboard_group_id: Option<Lenient<String>>,
    podium_rules: Option<Rules>,
    podium_breaks: Option<Vec<Interval>>,
}

#[derive(Deserialize)]
struct Interval {
    start_time: Lenient<Time>,
    end_time: Option<Lenient<Time>>,
}

#[derive(Deserialize)]
pub struct JudgementType {
    pub id: String,
    solved: Option<bool>,
    penalty: Option<bool>,
}

#[derive(Deserialize)]
pub struct FeedProblem {
    pub id: ProblemId,
    #[serde(default)]
    pub name: Value,
    pub label: Option<Lenient<String>>,
    pub ordinal: Option<Lenient<i64>>,
    pub max_score: Option<Lenient<Score>>,
    pub podium_points: Option<Score>,
}

#[derive(Deserialize)]
pub struct FeedGroup {
    pub id: String,
    pub name: Option<String>,
    pub hidden: Option<bool>,
}

#[derive(Deserialize)]
pub struct FeedTeam {
    pub id: TeamId,
    pub name: Option<Lenient<String>>,
    pub display_name: Option<Lenient<String>>,
    pub icpc_id: Option<Lenient<String>>,
    pub group_ids: Option<Vec<Lenient<String>>>,
    pub hidden: Option<bool>,
    pub podium_adjustment_minutes: Option<i32>,
}

#[derive(Deserialize)]
pub struct FeedSubmission {
    pub id: String,
    pub team_id: Option<Lenient<TeamId>>,
    pub problem_id: Lenient<ProblemId>,
    #[serde(default)]
    pub language_id: Value,
    #[serde(default)]
    pub entry_point: Value,
    #[serde(default)]
    pub files: Value,
    pub contest_time: Option<Lenient<Span>>,
    pub time: Option<String>,
    /// When the submission would have come, had its team started with the contest.
    pub podium_time: Option<String>,
    #[serde(default)]
    pub podium_passed_over: bool,
    pub podium_counts: Option<bool>,
    pub podium_opened: Option<Lenient<Time>>,
    pub podium_marks: Option<FeedMarks>,
}

#[derive(Clone, Copy, Deserialize)]
pub struct FeedMarks {
    pub points: Score,
    pub max_score: Score,
}

#[derive(Deserialize)]
pub struct FeedJudgement {
    #[serde(default)]
    pub id: Value,
    pub submission_id: Lenient<String>,
    judgement_type_id: Option<String>,
    /// All that release 2026-01 tells some accounts.
    simplified_judgement_type_id: Option<String>,
    #[serde(default)]
    pub max_run_time: Value,
    pub score: Option<Lenient<Score>>,
    pub start_contest_time: Option<Lenient<Span>>,
    /// Newer releases, and DOMjudge's `valid`, mark a judgement that was replaced.
    pub current: Option<bool>,
    pub valid: Option<bool>,
    pub podium_outcome: Option<Points>,
}

#[derive(Deserialize)]
pub struct Points {
    pub score: Score,
    pub max_score: Score,
    pub subtasks: Vec<Subtask>,
}

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(deserializer)?;
        let unfit = || D::Error::custom(format!("{:.60} is no string", value.to_string()));
        let parsed = id_in(&value).ok_or_else(unfit)?.parse();
        parsed.map(Self).map_err(D::Error::custom)
    }
}

impl FromStr for Time {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        parse_time(text).map(Self)
    }
}

impl FromStr for Minutes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let of_span = || u32::try_from(text.parse::<Span>().ok()?.whole_minutes()).ok();
        let minutes = text.parse().ok().or_else(of_span).map(Self);
        minutes.ok_or_else(|| format!("\"{text:.60}\" is neither whole minutes nor H:MM:SS"))
    }
}

impl FeedContest {
    /// Whether the feed has Podium's extensions. If so, submissions are timed by `time`, since all
    /// submissions during one break have the same `contest_time`. Other feeds use `contest_time`.
    pub fn is_extended(&self) -> bool {
        self.podium_rules.is_some() || self.podium_breaks.is_some()
    }

    pub fn schedule(&self) -> Schedule {
        let breaks = self.podium_breaks.iter().flatten().map(|it| Break {
            from: it.start_time.0.0,
            to: it.end_time.map(|it| it.0.0),
        });
        Schedule {
            start: match self.is_extended() {
                true => self.start_time.map(|it| it.0.0),
                false => Some(Moment(0)),
            },
            duration: self.duration.0,
            freeze: Span::ZERO,
            breaks: breaks.collect(),
            thawed: None,
        }
    }

    /// Other systems' feeds have no subtasks, so in a scored contest the best submission counts.
    pub fn rules(&self) -> Rules {
        if let Some(rules) = self.podium_rules {
            return rules;
        }
        let usual = IcpcRules::default();
        match self.scoreboard_type.as_deref() {
            Some("score") => Rules::Ioi(IoiRules {
                counts: IoiCounts::BestSubmission,
                decimals: 6,
            }),
            _ => Rules::Icpc(IcpcRules {
                penalty_minutes: self.penalty_time.map_or(usual.penalty_minutes, |it| it.0.0),
                ..usual
            }),
        }
    }
}

impl FeedTeam {
    /// Whether the system keeps the team off its scoreboard.
    pub fn is_secret(&self, contest: &FeedContest, groups: &HashMap<String, FeedGroup>) -> bool {
        let ids = Vec::from_iter(self.group_ids.iter().flatten().map(|it| &it.0));
        let is_hidden = |id: &&String| groups.get(*id).is_some_and(|it| it.hidden == Some(true));
        let main = contest.main_scoreboard_group_id.as_ref();
        self.hidden == Some(true)
            || (!ids.is_empty() && ids.iter().all(is_hidden))
            || main.is_some_and(|main| !ids.contains(&&main.0))
    }
}

impl FeedSubmission {
    pub fn time_in(&self, contest: &FeedContest) -> anyhow::Result<Span> {
        let by_the_clock = || {
            let time = parse_time(self.time.as_deref()?).ok()?;
            Some(time - contest.start_time?.0.0)
        };
        let time = self.contest_time.map(|it| it.0).or_else(by_the_clock);
        time.with_context(|| format!("submission {:.64} has no contest_time", self.id))
    }
}

impl FeedJudgement {
    /// The id of its judgement type, once it is finished.
    pub fn code(&self) -> Option<&str> {
        (self.judgement_type_id.as_deref()).or(self.simplified_judgement_type_id.as_deref())
    }
}

/// The judgement that counts, by submission: of those that are finished, the one that began last.
pub fn in_effect(mut judgements: Vec<FeedJudgement>) -> HashMap<String, FeedJudgement> {
    judgements
        .retain(|it| it.current != Some(false) && it.valid != Some(false) && it.code().is_some());
    judgements.sort_by_key(|it| it.start_contest_time.map(|it| it.0));
    let keyed = judgements
        .into_iter()
        .map(|it| (it.submission_id.0.clone(), it));
    keyed.collect()
}

/// Podium's verdict that has the same effect on a board as this judgement type. If the feed does
/// not say whether the type solves a problem or costs a penalty, the type's id decides.
pub fn verdict(id: &str, described: Option<&JudgementType>, is_scored: bool) -> Verdict {
    let solves = described.and_then(|it| it.solved);
    // A scored contest marks every type as free of penalty, but a rejection there can still score.
    let costs = described.and_then(|it| it.penalty).filter(|_| !is_scored);
    if solves.unwrap_or(matches!(id, "AC" | "APE")) {
        Verdict::Accepted
    } else if id == "JE" {
        Verdict::JudgeError
    } else if costs.unwrap_or(!matches!(id, "CE" | "CTL" | "SE" | "CS")) {
        Verdict::WrongAnswer
    } else {
        Verdict::CompileError
    }
}
