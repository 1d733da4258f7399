//! Another system's contest, kept up to date event by event, for shadow mode. An event or an object
//! that cannot be read is named in a warning, and costs no other.

use std::collections::{BTreeMap, HashMap};

use podium_contest::{
    Sent, ShadowTotals, TheirContest, TheirJudgement, TheirLanguage, TheirProblem, TheirSubmission,
};
use podium_rules::board::Rules;
use podium_rules::{Lengths, Score, Span};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::feed::{Feed, id_in};
use super::objects::{
    self, FeedContest, FeedGroup, FeedJudgement, FeedProblem, FeedSubmission, FeedTeam,
    JudgementType,
};

const MAX_TEXT_CHARS: usize = 200;
const MAX_WARNINGS: usize = 10;

#[derive(Default)]
pub struct Mirror {
    feed: Feed,
    state: Value,
    state_line: usize,
    /// By judgement.
    runs: HashMap<String, Runs>,
    lines: usize,
    warnings: Vec<String>,
    position: Option<(&'static str, String)>,
}

#[derive(Clone, Copy, Default)]
struct Runs {
    first_failure: Option<i64>,
    slowest_ms: Option<u64>,
}

/// All that the events so far say.
pub struct Snapshot {
    /// With nothing matched, and no teams.
    pub contest: TheirContest,
    pub teams: Vec<ListedTeam>,
    /// In order of contest time, each with the address of its zip if the feed gives one.
    pub submissions: Vec<(TheirSubmission, Option<String>)>,
    pub has_ended: bool,
    /// The other system has finalized its results, or has said that no update will follow.
    pub is_final: bool,
    pub warnings: Vec<String>,
}

pub struct ListedTeam {
    pub id: String,
    /// The name to show comes first. There is at least one.
    pub names: Vec<String>,
    pub is_ranked: bool,
}

fn short(text: &str) -> String {
    let plain = |c: char| if c.is_control() { ' ' } else { c };
    let text: String = text
        .trim()
        .chars()
        .take(MAX_TEXT_CHARS)
        .map(plain)
        .collect();
    text.trim().to_owned()
}

fn text_in(value: &Value) -> Option<String> {
    id_in(value)
        .map(|it| short(&it))
        .filter(|it| !it.is_empty())
}

fn milliseconds(seconds: &Value) -> Option<u64> {
    seconds.as_f64().map(|it| (it * 1000.0).round() as u64)
}

fn warn(warnings: &mut Vec<String>, warning: impl FnOnce() -> String) {
    match warnings.len() {
        ..MAX_WARNINGS => warnings.push(format!("{:.300}", warning())),
        MAX_WARNINGS => warnings.push("More of the feed cannot be read.".to_owned()),
        _ => {}
    }
}

impl Mirror {
    /// Takes one line of an event feed. An empty line only keeps a connection alive.
    pub fn read_line(&mut self, line: &[u8]) {
        let text = String::from_utf8_lossy(line);
        let text = text.trim_start_matches('\u{feff}').trim();
        if text.is_empty() {
            return;
        }
        match serde_json::from_str(text) {
            Ok(event) => self.apply(event),
            Err(error) => {
                self.lines += 1;
                let number = self.lines;
                let warning = || format!("Event {number} is left out, as it is not JSON: {error}.");
                warn(&mut self.warnings, warning);
            }
        }
    }

    pub fn apply(&mut self, event: Value) {
        self.lines += 1;
        let position = match event.get("op") {
            Some(_) => id_in(&event["id"]).map(|it| ("since_id", it)),
            None => id_in(&event["token"]).map(|it| ("since_token", it)),
        };
        self.position = position.or(self.position.take());
        let data = &event["data"];
        match event["type"].as_str() {
            Some("state") => (self.state, self.state_line) = (data.clone(), self.lines),
            Some("runs") if event["op"] != "delete" => {
                let runs = data
                    .as_array()
                    .map_or(std::slice::from_ref(data), Vec::as_slice);
                runs.iter().for_each(|it| self.note_run(it));
            }
            _ => {
                if let Err(error) = self.feed.apply(event, self.lines) {
                    warn(&mut self.warnings, || {
                        format!("An event is left out: {error}.")
                    });
                }
            }
        }
    }

    fn note_run(&mut self, run: &Value) {
        let code = run["judgement_type_id"].as_str();
        let Some((judgement, code)) = id_in(&run["judgement_id"]).zip(code) else {
            return;
        };
        let runs = self.runs.entry(judgement).or_default();
        runs.slowest_ms = runs.slowest_ms.max(milliseconds(&run["run_time"]));
        let failure = run["ordinal"]
            .as_i64()
            .filter(|_| !matches!(code, "AC" | "APE"));
        runs.first_failure = runs.first_failure.into_iter().chain(failure).min();
    }

    /// The query parameter, and its value, that asks for the events after the last one read.
    pub fn position(&self) -> Option<(&'static str, String)> {
        self.position.clone()
    }

    pub fn is_empty(&self) -> bool {
        self.lines == 0
    }

    /// Whether the last event read says that none will follow.
    pub fn has_last_update(&self) -> bool {
        self.state_line == self.lines && self.state["end_of_updates"].is_string()
    }

    fn readable<T: DeserializeOwned>(&self, kind: &str, warnings: &mut Vec<String>) -> Vec<T> {
        let objects = self.feed.each(kind).filter_map(|(id, read)| {
            let unread = |error| warn(warnings, || format!("{id:.64} is left out: {error:#}."));
            read.map_err(unread).ok()
        });
        objects.collect()
    }

    /// The error is a sentence for the jury.
    pub fn snapshot(&self) -> Result<Snapshot, String> {
        let unfit = |error| format!("The feed cannot be used: {error:#}.");
        let contest: FeedContest = self.feed.contest().map_err(unfit)?;
        let mut warnings = self.warnings.clone();
        let problems: Vec<FeedProblem> = self.readable("problems", &mut warnings);
        let groups = self
            .readable::<FeedGroup>("groups", &mut warnings)
            .into_iter();
        let groups: HashMap<_, _> = groups.map(|it| (it.id.clone(), it)).collect();
        let teams = self
            .readable::<FeedTeam>("teams", &mut warnings)
            .into_iter();
        let teams = teams.map(|team| {
            let names = team
                .display_name
                .iter()
                .chain(&team.name)
                .map(|it| short(&it.0));
            let mut names = Vec::from_iter(names.filter(|it| !it.is_empty()));
            if names.is_empty() {
                names.push(team.id.to_string());
            }
            ListedTeam {
                id: team.id.to_string(),
                is_ranked: !team.is_secret(&contest, &groups),
                names,
            }
        });
        let teams = teams.collect();
        let languages = self
            .readable::<Value>("languages", &mut warnings)
            .into_iter();
        let languages = languages.filter_map(|it| {
            let id = text_in(&it["id"])?;
            let name = text_in(&it["name"]).unwrap_or_else(|| id.clone());
            Some((
                id,
                TheirLanguage {
                    name,
                    matched: None,
                },
            ))
        });
        let mut languages: BTreeMap<_, _> = languages.collect();
        let submissions = self.submissions(&contest, &problems, &mut warnings);
        // A feed need not list its languages, whose ids can be matched all the same.
        for (TheirSubmission { sent, .. }, _) in &submissions {
            if !sent.language.is_empty() && !languages.contains_key(&sent.language) {
                let name = sent.language.clone();
                languages.insert(
                    name.clone(),
                    TheirLanguage {
                        name,
                        matched: None,
                    },
                );
            }
        }
        let problems = problems.iter().map(|it| {
            let problem = TheirProblem {
                label: it
                    .label
                    .as_ref()
                    .map_or_else(String::new, |it| short(&it.0)),
                name: text_in(&it.name).unwrap_or_else(|| it.id.to_string()),
                points: it.podium_points,
                matched: None,
            };
            (it.id.to_string(), problem)
        });
        let started = self.state["started"]
            .as_str()
            .and_then(|it| crate::parse_time(it).ok());
        let freeze = contest.scoreboard_freeze_duration.as_str();
        let freeze = freeze.and_then(|it| it.parse().ok()).unwrap_or(Span::ZERO);
        let duration = contest.duration.0;
        let id = text_in(&contest.id).unwrap_or_default();
        Ok(Snapshot {
            contest: TheirContest {
                name: contest.name.as_deref().map_or_else(|| id.clone(), short),
                id,
                start: contest.start_time.map(|it| it.0.0).or(started),
                lengths: Lengths {
                    duration,
                    freeze: freeze.min(duration),
                },
                rules: contest.rules(),
                problems: problems.collect(),
                languages,
                teams: BTreeMap::new(),
            },
            teams,
            submissions,
            has_ended: self.state["ended"].is_string(),
            is_final: ["finalized", "end_of_updates"]
                .iter()
                .any(|it| self.state[it].is_string()),
            warnings,
        })
    }

    fn submissions(
        &self,
        contest: &FeedContest,
        problems: &[FeedProblem],
        warnings: &mut Vec<String>,
    ) -> Vec<(TheirSubmission, Option<String>)> {
        let types: Vec<JudgementType> = self.readable("judgement-types", warnings);
        let judgements = objects::in_effect(self.readable("judgements", warnings));
        let is_scored = matches!(contest.rules(), Rules::Ioi(_));
        let (mut submissions, mut teamless) = (Vec::new(), 0);
        for (id, read) in self.feed.each::<FeedSubmission>("submissions") {
            if id.chars().count() > MAX_TEXT_CHARS {
                warn(warnings, || {
                    format!("The submission {id:.64} is left out: its id is too long.")
                });
                continue;
            }
            let mut theirs = TheirSubmission {
                id: id.to_owned(),
                ..TheirSubmission::default()
            };
            let (it, time) = match read.and_then(|it| it.time_in(contest).map(|time| (it, time))) {
                Ok(read) => read,
                Err(error) => {
                    let cause = error.root_cause().to_string();
                    theirs.fault = Some(format!("The feed's event cannot be read: {cause:.200}."));
                    submissions.push((theirs, None));
                    continue;
                }
            };
            let Some(team) = it.team_id else {
                teamless += 1;
                continue;
            };
            let problem = problems
                .iter()
                .find(|problem| problem.id == it.problem_id.0);
            let judgement = judgements.get(id);
            theirs.judgement =
                judgement.and_then(|it| self.judgement(it, &types, problem, is_scored));
            theirs.counts = it.podium_counts;
            theirs.sent = Sent {
                team: team.0.to_string(),
                problem: it.problem_id.0.to_string(),
                language: text_in(&it.language_id).unwrap_or_default(),
                time,
                entry: text_in(&it.entry_point),
            };
            submissions.push((theirs, it.files[0]["href"].as_str().map(str::to_owned)));
        }
        if teamless > 0 {
            warnings.push(format!("Submissions of no team are left out: {teamless}."));
        }
        submissions.sort_by_key(|it| it.0.sent.time);
        submissions
    }

    fn judgement(
        &self,
        it: &FeedJudgement,
        types: &[JudgementType],
        problem: Option<&FeedProblem>,
        is_scored: bool,
    ) -> Option<TheirJudgement> {
        let code = it.code()?;
        let runs = id_in(&it.id).and_then(|id| self.runs.get(&id).copied());
        let runs = runs.unwrap_or_default();
        let exact = it.podium_outcome.as_ref();
        let max_score = problem.and_then(|it| it.max_score).map(|it| it.0);
        Some(TheirJudgement {
            code: format!("{code:.20}"),
            effect: objects::verdict(code, types.iter().find(|it| it.id == code), is_scored),
            score: exact.map(|it| it.score).or(it.score.map(|it| it.0)),
            max_score: exact.map(|it| it.max_score).or(max_score),
            subtasks: exact.map(|it| it.subtasks.clone()).unwrap_or_default(),
            time_ms: milliseconds(&it.max_run_time).or(runs.slowest_ms),
            failed_test: runs.first_failure,
        })
    }
}

/// The teams' totals in a Contest API scoreboard. `None` if it is none, or hides some verdict.
pub fn scoreboard_totals(
    scoreboard: &Value,
    rules: Rules,
) -> Option<BTreeMap<String, ShadowTotals>> {
    let rows = scoreboard["rows"].as_array().filter(|it| !it.is_empty())?;
    let totals = rows.iter().map(|row| {
        let mut cells = row["problems"].as_array().into_iter().flatten();
        if cells.any(|it| it["num_pending"].as_u64() > Some(0)) {
            return None;
        }
        let (score, time) = (&row["score"], &row["score"]["total_time"]);
        let minutes = || Some(time.as_str()?.parse::<Span>().ok()?.whole_minutes());
        let (points, penalty) = match rules {
            Rules::Ioi(_) => (score["score"].as_f64()?, 0),
            Rules::Icpc(_) => (
                score["num_solved"].as_f64()?,
                time.as_i64().or_else(minutes)?,
            ),
        };
        let totals = ShadowTotals {
            rank: row["rank"].as_u64()?.try_into().ok()?,
            score: Score::from_f64(points)?,
            penalty,
        };
        Some((text_in(&row["team_id"])?, totals))
    });
    totals.collect()
}
