//! The objects that a contest produces as it runs.

use podium_contest::{Clarification, Contest, Judgement, Submission};
use podium_results::awards::medal_places;
use podium_results::scoreboard::{self, without_nulls};
use podium_rules::board::Rules;
use podium_rules::{Moment, Phase, Span, TeamId, Verdict};
use serde_json::{Value, json};

use super::Objects;
use super::extensions::{extend, judgement_extensions};
use crate::contest_api::names::{self, contest_time, id};
use crate::contest_api::projection::Projection;
use crate::services::languages::LanguageTable;

/// What a spectator gets in place of the language, and of the reason for a rejection. The board
/// shows neither.
pub const HIDDEN_LANGUAGE: &str = "undisclosed";
pub const REJECTED: &str = "RE";

impl Projection<'_> {
    pub fn state_object(&self) -> Value {
        let schedule = self.schedule();
        let reached = |time: Span| schedule.moment_of(time).filter(|&at| at <= self.now);
        let frozen = schedule.freeze_time().and_then(reached);
        let thawed = frozen.and(schedule.thawed);
        let clock = self.viewer.clock(self.state, &self.contest);
        let has_ended = clock.phase(self.now) == Phase::Ended;
        let is_settled =
            frozen.is_some() == thawed.is_some() && !self.contest.settings.allows_practice;
        let finalized = self.contest.finalized;
        let last = finalized.filter(|_| is_settled).and(finalized.max(thawed));
        let text = |at: Option<Moment>| at.map(|it| it.to_string());
        json!({
            "started": text(reached(Span::ZERO)),
            "frozen": text(frozen),
            "ended": text(clock.ends().filter(|_| has_ended)),
            "thawed": text(thawed),
            "finalized": text(finalized),
            "end_of_updates": text(last.map(|at| at + Span(1))),
        })
    }

    pub(super) fn submission_objects(&self) -> Objects {
        let (contest, is_spectator) = (self.contest.clone(), self.is_spectator());
        let submissions = self.submissions().into_iter();
        let languages = self.languages.clone();
        let extended: Vec<_> = submissions
            .map(|(it, _)| (self.submission_extensions(&it), self.offset_of(&it), it))
            .collect();
        Box::new(extended.into_iter().map(move |(extensions, offset, it)| {
            let mut object = extend(submission(&*languages, &contest, &it, offset), extensions);
            if is_spectator {
                object["language_id"] = HIDDEN_LANGUAGE.into();
                object["entry_point"] = Value::Null;
                object["files"] = json!([]);
            }
            object
        }))
    }

    pub(super) fn judgement_objects(&self) -> Objects {
        let (contest, is_judge) = (self.contest.clone(), self.is_judge());
        let is_spectator = self.is_spectator();
        let submissions = self.submissions().into_iter();
        let timed = Vec::from_iter(submissions.map(|it| (self.offset_of(&it.0), it)));
        Box::new(
            timed
                .into_iter()
                .filter_map(move |(offset, (submission, it))| {
                    Some(match is_spectator {
                        true => judgement_on_the_board(&contest, &submission, &*it?, offset),
                        false => judgement(&contest, &submission, &*it?, offset, is_judge),
                    })
                }),
        )
    }

    /// This release of the specification has no messages to a team group. A message that named no
    /// team would look public, so each team in the group gets a copy.
    pub(super) fn clarification_objects(&self) -> Vec<Value> {
        let (mut teams, mut objects) = (self.teams(), Vec::new());
        teams.retain(|team| self.is_judge() || self.caller.team() == Some(&team.id));
        for it in self.clarifications() {
            let object = clarification(&self.contest, &it);
            if it.to_group.is_none() || it.to_team.is_some() {
                objects.push(object);
                continue;
            }
            for team in teams.iter().filter(|team| it.reaches(Some(team))) {
                let mut copy = object.clone();
                copy["id"] = id(&format!("{}-{}", it.number, team.id)).into();
                copy["to_team_id"] = id(team.id.as_str()).into();
                objects.push(copy);
            }
        }
        objects
    }

    pub(super) fn award_objects(&self) -> Vec<Value> {
        let Ok(board) = self.board() else {
            return Vec::new();
        };
        let places = medal_places(&self.contest, &board.view);
        let mut awards = scoreboard::awards(&board.view, places, names::id);
        if !self.contest.settings.awarding.categories.is_empty() {
            let choice = self.contest.board_for(self.board_kind());
            let table = self.results.table(&board.view, choice, self.now);
            awards.extend(scoreboard::category_awards(&table, names::id));
        }
        awards
    }
}

/// The time since a team's start, which lies `offset` into the contest.
fn own_time(contest: &Contest, at: Moment, offset: Span) -> String {
    format!("{:#}", contest.schedule.contest_time(at) - offset)
}

pub fn submission(
    languages: &dyn LanguageTable,
    contest: &Contest,
    it: &Submission,
    offset: Span,
) -> Value {
    let href = format!(
        "contests/{}/submissions/{}/files",
        id(contest.id.as_str()),
        it.id
    );
    let language = languages.definition(&it.language);
    let takes_entry = language.is_none_or(|it| it.has_entry_point);
    json!({
        "id": it.id,
        "language_id": id(&it.language),
        "problem_id": id(it.problem.as_str()),
        "team_id": id(it.team.as_str()),
        "time": it.at.to_string(),
        "contest_time": own_time(contest, it.at, offset),
        "entry_point": it.entry.as_ref().filter(|_| takes_entry),
        "files": [{"href": href, "filename": "files.zip", "mime": "application/zip"}],
    })
}

fn judgement(
    contest: &Contest,
    submission: &Submission,
    it: &Judgement,
    offset: Span,
    is_judge: bool,
) -> Value {
    let outcome = &it.outcome;
    let score = contest.scale_for(submission).points(outcome).score;
    let object = without_nulls(json!({
        "id": names::judgement_id(submission, it),
        "submission_id": submission.id,
        "judgement_type_id": names::judgement_type(outcome.verdict),
        "score": matches!(contest.settings.rules, Rules::Ioi(_)).then_some(score),
        "start_time": it.started.to_string(),
        "start_contest_time": own_time(contest, it.started, offset),
        "end_time": it.ended.to_string(),
        "end_contest_time": own_time(contest, it.ended, offset),
        "max_run_time": is_judge.then(|| names::seconds(it.time_ms)),
    }));
    match is_judge {
        true => extend(object, judgement_extensions(contest, it)),
        false => object,
    }
}

/// A judgement as a spectator sees it. It hides how long judging took, and any rejudge that did not
/// change the board.
fn judgement_on_the_board(
    contest: &Contest,
    submission: &Submission,
    it: &Judgement,
    offset: Span,
) -> Value {
    let is_free = matches!(contest.settings.rules, Rules::Icpc(it) if !it.compile_errors_cost);
    let kind = match it.outcome.verdict {
        Verdict::Accepted => "AC",
        Verdict::CompileError if is_free => "CE",
        _ => REJECTED,
    };
    let time = submission.at.to_string();
    let elapsed = own_time(contest, submission.at, offset);
    json!({
        "id": submission.id,
        "submission_id": submission.id,
        "judgement_type_id": kind,
        "start_time": time,
        "start_contest_time": elapsed,
        "end_time": time,
        "end_contest_time": elapsed,
    })
}

pub fn clarification(contest: &Contest, it: &Clarification) -> Value {
    let team = |team: &Option<TeamId>| team.as_ref().map(|it| id(it.as_str()));
    json!({
        "id": it.number.to_string(),
        "from_team_id": team(&it.from_team),
        "to_team_id": team(&it.to_team),
        "reply_to_id": it.reply_to.map(|number| number.to_string()),
        "problem_id": it.problem.as_ref().map(|it| id(it.as_str())),
        "text": it.text_with_question(),
        "time": it.at.to_string(),
        "contest_time": contest_time(&contest.schedule, it.at),
    })
}
