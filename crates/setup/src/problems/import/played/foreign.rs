//! Another system's submissions and judgements, from the files of the Contest API.

use std::collections::HashMap;
use std::fmt::Display;
use std::str::FromStr;

use podium_contest::{Freeze, Judgement, Play, PlayedSubmission, Refusal, Submission};
use podium_formats::package::Package;
use podium_problem_core::languages;
use podium_results::parse_time;
use podium_rules::board::Outcome;
use podium_rules::{Moment, Schedule, Score, Span, Verdict};
use serde_json::Value;

use super::read_json;

/// Older releases write some ids as numbers.
fn text(value: &Value) -> Option<String> {
    value
        .as_str()
        .map(str::to_owned)
        .or_else(|| value.as_number().map(ToString::to_string))
}

fn field<T: FromStr<Err: Display>>(file: &str, object: &Value, key: &str) -> Result<T, Refusal> {
    let invalid = |cause: &dyn Display| {
        Refusal::invalid(format!(
            "{file}: the {key} of {:.40} {cause}",
            object["id"].to_string()
        ))
    };
    let text = text(&object[key]).ok_or_else(|| invalid(&"is missing"))?;
    text.parse()
        .map_err(|error| invalid(&format!("is wrong: {error}")))
}

fn moment(value: &Value) -> Option<Moment> {
    parse_time(value.as_str()?).ok()
}

/// `None` if the package has no submissions.
pub(super) fn read(files: &Package) -> Result<Option<Play>, Refusal> {
    let list = |name: &str| Ok::<Vec<Value>, Refusal>(read_json(files, name)?.unwrap_or_default());
    let mut submissions = list("submissions.json")?;
    // The jury's own submissions have no team.
    submissions.retain(|it| !it["team_id"].is_null());
    if submissions.is_empty() {
        return Ok(None);
    }
    let contest: Value = read_json(files, "contest.json")?.unwrap_or_default();
    let state: Value = read_json(files, "state.json")?.unwrap_or_default();
    let start = moment(&contest["start_time"]).or(moment(&state["started"]));
    let start = start.ok_or_else(|| {
        Refusal::invalid("neither contest.json nor state.json says when the contest started")
    })?;
    let freeze =
        field("contest.json", &contest, "scoreboard_freeze_duration").unwrap_or(Span::ZERO);
    let mut schedule = Schedule::new(field("contest.json", &contest, "duration")?, freeze)
        .map_err(Refusal::invalid)?;
    (schedule.start, schedule.thawed) = (Some(start), moment(&state["thawed"]));

    let by_key = |objects: Vec<Value>, key: &str| -> HashMap<String, Value> {
        objects
            .into_iter()
            .filter_map(|it| Some((text(&it[key])?, it)))
            .collect()
    };
    let mut judgements = list("judgements.json")?;
    judgements.retain(|it| {
        it["judgement_type_id"].is_string() && it["current"] != false && it["valid"] != false
    });
    let judgements = by_key(judgements, "submission_id");
    let types = by_key(list("judgement-types.json")?, "id");
    let (known_languages, problems) = (
        by_key(list("languages.json")?, "id"),
        by_key(list("problems.json")?, "id"),
    );

    let mut played = Vec::new();
    for object in &submissions {
        const FILE: &str = "submissions.json";
        let time: Span = field(FILE, object, "contest_time")?;
        let language: String = field(FILE, object, "language_id")?;
        let submission = Submission {
            number: 0,
            id: field(FILE, object, "id")?,
            contest: "main".parse().map_err(Refusal::internal)?,
            team: field(FILE, object, "team_id")?,
            problem: field(FILE, object, "problem_id")?,
            language: own_language(&language, known_languages.get(&language)),
            files: Vec::new(),
            entry: text(&object["entry_point"]),
            // A contest time leaves out the pauses, which the files do not list.
            at: Moment(start.0.saturating_add(time.0)),
            upload_key: None,
            is_practice: time < Span::ZERO,
            is_trial: time < Span::ZERO,
            is_admitted: false,
            token: None,
            is_chosen: false,
            ignored: None,
            judgement: None,
            handler: None,
            marks: Vec::new(),
            appeals: Vec::new(),
        };
        let problem = problems.get(submission.problem.as_str());
        let judgement = judgements.get(submission.id.as_str());
        let judgement = judgement.map(|it| self::judgement(it, &types, problem, submission.at));
        played.push(PlayedSubmission {
            submission,
            judgement,
        });
    }
    played.sort_by_key(|it| it.submission.at);
    Ok(Some(Play {
        collection: None,
        schedule,
        freeze: Freeze::default(),
        submissions: played,
        sittings: Vec::new(),
        shift_starts: Default::default(),
        openings: Vec::new(),
        clarifications: Vec::new(),
    }))
}

fn own_language(id: &str, object: Option<&Value>) -> String {
    let extensions = object
        .and_then(|it| it["extensions"].as_array())
        .into_iter()
        .flatten();
    let by_extension = || {
        extensions
            .filter_map(Value::as_str)
            .find_map(languages::by_extension)
    };
    // Python 2 has Python 3's extension.
    let known = languages::by_id(id)
        .or_else(by_extension)
        .filter(|_| !id.ends_with('2'));
    known.map_or_else(|| format!("{id:.64}"), |it| it.id.clone())
}

fn judgement(
    object: &Value,
    types: &HashMap<String, Value>,
    problem: Option<&Value>,
    at: Moment,
) -> Judgement {
    let code = object["judgement_type_id"].as_str().unwrap_or_default();
    let flag = |key: &str| types.get(code).and_then(|it| it[key].as_bool());
    let score_in = |value: &Value| Score::from_f64(value.as_f64()?);
    let max_score = problem
        .and_then(|it| score_in(&it["max_score"]))
        .unwrap_or(Score::HUNDRED);
    let score = score_in(&object["score"]);
    let verdict = match (
        code.parse::<Verdict>().ok(),
        flag("solved"),
        flag("penalty"),
    ) {
        (Some(Verdict::Accepted | Verdict::WrongAnswer), ..)
            if score.is_some_and(|it| it > Score::ZERO && it < max_score) =>
        {
            Verdict::PartiallyAccepted
        }
        (_, Some(true), _) => Verdict::Accepted,
        (Some(verdict), ..) => verdict,
        (None, ..) if code == "SV" => Verdict::RestrictedFunction,
        // Of Podium's verdicts, only a compile error costs no penalty.
        (None, _, Some(false)) => Verdict::CompileError,
        (None, ..) => Verdict::WrongAnswer,
    };
    let usual_score = if verdict == Verdict::Accepted {
        max_score
    } else {
        Score::ZERO
    };
    let started = moment(&object["start_time"]).unwrap_or(at).max(at);
    Judgement {
        number: 0,
        submission: 0,
        version: 0,
        rejudge: None,
        outcome: Outcome {
            verdict,
            score: score.unwrap_or(usual_score),
            max_score,
            subtasks: Vec::new(),
        },
        time_ms: (object["max_run_time"].as_f64().unwrap_or_default() * 1000.0) as u64,
        memory_kib: 0,
        runners: Vec::new(),
        started,
        ended: moment(&object["end_time"]).unwrap_or(at).max(started),
        flag: None,
        is_borderline: false,
        overridden: None,
    }
}
