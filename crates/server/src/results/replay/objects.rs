//! What a board needs of a feed's objects, in any release of the Contest API, with Podium's own
//! extensions.

use std::fmt::Display;
use std::str::FromStr;

use podium_rules::board::{IcpcRules, IoiCounts, IoiRules, Rules, Subtask};
use podium_rules::{Break, Moment, ProblemId, Schedule, Score, Span, TeamId, Verdict};
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::feed::id_in;
use crate::results::parse_time;

/// A value that is written as a string, or as a number.
#[derive(Clone, Copy)]
pub struct Text<T>(pub T);

#[derive(Clone, Copy)]
pub struct Time(pub Moment);

/// Whole minutes in older releases, and `h:mm:ss` in newer ones.
#[derive(Clone, Copy)]
pub struct Minutes(u32);

#[derive(Deserialize)]
pub struct Contest {
    pub name: Option<String>,
    pub start_time: Option<Text<Time>>,
    pub duration: Text<Span>,
    scoreboard_type: Option<String>,
    penalty_time: Option<Text<Minutes>>,
    pub main_scoreboard_group_id: Option<Text<String>>,
    podium_rules: Option<Rules>,
    podium_breaks: Option<Vec<Interval>>,
}

#[derive(Deserialize)]
struct Interval {
    start_time: Text<Time>,
    end_time: Option<Text<Time>>,
}

#[derive(Deserialize)]
pub struct JudgementType {
    pub id: String,
    solved: Option<bool>,
    penalty: Option<bool>,
}

#[derive(Deserialize)]
pub struct Problem {
    pub id: ProblemId,
    pub label: Option<Text<String>>,
    pub ordinal: Option<Text<i64>>,
    pub max_score: Option<Text<Score>>,
    pub podium_points: Option<Score>,
}

#[derive(Deserialize)]
pub struct Group {
    pub id: String,
    pub name: Option<String>,
    pub hidden: Option<bool>,
}

#[derive(Deserialize)]
pub struct Team {
    pub id: TeamId,
    pub name: Option<Text<String>>,
    pub display_name: Option<Text<String>>,
    pub icpc_id: Option<Text<String>>,
    pub group_ids: Option<Vec<Text<String>>>,
    pub hidden: Option<bool>,
    pub podium_adjustment_minutes: Option<i32>,
}

#[derive(Deserialize)]
pub struct Submission {
    pub id: String,
    pub team_id: Option<Text<TeamId>>,
    pub problem_id: Text<ProblemId>,
    pub contest_time: Option<Text<Span>>,
    pub time: Option<String>,
    pub podium_counts: Option<bool>,
    pub podium_opened: Option<Text<Time>>,
}

#[derive(Deserialize)]
pub struct Judgement {
    pub submission_id: Text<String>,
    pub judgement_type_id: Option<String>,
    pub score: Option<Text<Score>>,
    pub start_contest_time: Option<Text<Span>>,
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

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Text<T> {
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

impl Contest {
    /// Whether its submissions are placed by their `time`, which also orders those that a removed
    /// interval gives the same contest time. Other systems' feeds go by `contest_time`.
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

    /// Other systems' feeds tell no subtasks, so in a scored contest the best submission counts.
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
                penalty_minutes: (self.penalty_time).map_or(usual.penalty_minutes, |it| it.0.0),
                ..usual
            }),
        }
    }
}

/// The verdict that has the same effect on a board. What the feed leaves unsaid follows from the id.
pub fn verdict(id: &str, described: Option<&JudgementType>, is_scored: bool) -> Verdict {
    let solves = described.and_then(|it| it.solved);
    // In a scored contest nothing costs time, and yet a rejection is a try that can score.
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
