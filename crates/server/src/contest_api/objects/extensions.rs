//! Podium's own properties, for data that the jury's board depends on and the specification cannot
//! express. Only a judge's objects have these properties, and only where the contest differs from
//! the specification's rules.

use podium_contest::{Contest, ContestProblem, Eligibility, Judgement, Submission};
use podium_results::scoreboard::without_nulls;
use podium_rules::board::{Rules, TimeFrom};
use podium_rules::{Span, TeamId};
use serde_json::{Value, json};

use crate::contest_api::projection::Projection;

/// Adds to `object` the properties of `extensions` that are not null.
pub fn extend(mut object: Value, extensions: Value) -> Value {
    if let (Value::Object(object), Value::Object(more)) = (&mut object, without_nulls(extensions)) {
        object.extend(more);
    }
    object
}

impl Projection<'_> {
    pub(super) fn contest_extensions(&self) -> Value {
        let (rules, breaks) = (self.contest.settings.rules, &self.contest.schedule.breaks);
        let is_usual = matches!(rules, Rules::Icpc(it) if it.time_from == TimeFrom::ContestStart);
        let intervals = breaks.iter().map(|it| {
            json!({"start_time": it.from.to_string(), "end_time": it.to.map(|it| it.to_string())})
        });
        self.for_judge(|| {
            json!({
                "podium_rules": (!is_usual).then_some(rules),
                "podium_breaks": (!breaks.is_empty()).then(|| intervals.collect::<Value>()),
            })
        })
    }

    pub(super) fn problem_extensions(&self, problem: &ContestProblem) -> Value {
        self.for_judge(|| json!({"podium_points": problem.settings.points}))
    }

    pub(super) fn team_extensions(&self, team: &TeamId) -> Value {
        let entry = self.state.participation(&self.contest.id, team);
        let extra_time = entry.map(|it| it.extra_time).filter(|&it| it != Span::ZERO);
        self.for_judge(|| {
            json!({
                "podium_extra_time": extra_time.map(|it| format!("{it:#}")),
                "podium_adjustment_minutes": entry.map(|it| it.adjustment_minutes).filter(|&it| it != 0),
            })
        })
    }

    pub(super) fn submission_extensions(&self, submission: &Submission) -> Value {
        if !self.is_judge() {
            return Value::Null;
        }
        let (state, contest) = (self.state, &self.contest);
        let counts = state.eligibility(contest, submission) == Eligibility::Official;
        let counts = Some(counts).filter(|&it| it != self.seems_to_count(submission));
        let counts_openings = matches!(contest.settings.rules, Rules::Icpc(it) if it.time_from == TimeFrom::FirstOpening);
        let opened = counts_openings
            .then(|| state.opening_for(submission))
            .flatten();
        let clock = state.clock(contest, &submission.team);
        let aligned = Some(clock.aligned(submission.at)).filter(|&it| it != submission.at);
        let marks = state.marked_points(contest, submission);
        let is_passed_over = state.is_passed_over(contest, submission);
        if counts.is_none() && opened.or(aligned).is_none() && marks.is_none() && !is_passed_over {
            return Value::Null;
        }
        json!({
            "podium_counts": counts,
            "podium_opened": opened.map(|it| clock.aligned(it).to_string()),
            "podium_marks": marks.map(|it| json!({"points": it.points, "max_score": it.full})),
            "podium_time": aligned.map(|it| it.to_string()),
            "podium_passed_over": is_passed_over.then_some(true),
        })
    }

    fn for_judge(&self, extensions: impl FnOnce() -> Value) -> Value {
        if self.is_judge() {
            extensions()
        } else {
            Value::Null
        }
    }
}

/// Only for a judge. The scores are on the package's own scale, and not rounded.
pub(super) fn judgement_extensions(contest: &Contest, judgement: &Judgement) -> Value {
    let outcome = &judgement.outcome;
    match contest.settings.rules {
        Rules::Icpc(_) => Value::Null,
        Rules::Ioi(_) => json!({"podium_outcome": {
            "score": outcome.score,
            "max_score": outcome.max_score,
            "subtasks": outcome.subtasks,
        }}),
    }
}
