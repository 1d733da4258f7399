//! The objects that a contest produces as it runs.

use podium_contest::{Contest, Judgement, Submission};
use podium_results::awards::medal_places;
use podium_results::scoreboard::{self, without_nulls};
use podium_rules::board::Rules;
use podium_rules::{Moment, Phase, Span, Verdict};
use serde_json::{Value, json};

use super::Objects;
use super::extensions::{extend, judgement_extensions};
use crate::contest_api::Release;
use crate::contest_api::names::{self, id};
use crate::contest_api::projection::Projection;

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
        // For anyone but a team, the contest goes on while a team has extra time left.
        let clock = match self.team() {
            Some(team) => self.state.clock(&self.contest, team),
            None => self.state.last_clock(&self.contest),
        };
        let has_ended = clock.phase(self.now) == Phase::Ended;
        let is_settled =
            frozen.is_some() == thawed.is_some() && !self.contest.settings.allows_practice;
        let finalized = self.contest.finalized;
        let last = finalized.filter(|_| is_settled).and(finalized.max(thawed));
        let last = last.map(|at| self.last_message_after(at).unwrap_or(at));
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
        let submissions = self.submissions().into_iter();
        let extended =
            submissions.map(|(it, _)| (self.submission_extensions(&it), self.offset_of(&it), it));
        let (extended, write) = (Vec::from_iter(extended), self.submission_writer());
        let objects = extended.into_iter();
        Box::new(
            objects.map(move |(extensions, offset, it)| extend(write(&it, offset), extensions)),
        )
    }

    /// Writes a submission whose team started at the given contest time. That can read the
    /// submission's files, so it is for after the store is unlocked.
    pub fn submission_writer(&self) -> impl Fn(&Submission, Span) -> Value + Send + use<> {
        let (contest, is_spectator) = (self.contest.clone(), self.is_spectator());
        let (languages, entry_points) = (self.languages.clone(), self.entry_points.clone());
        move |it: &Submission, offset: Span| {
            let mut object = json!({
                "id": it.id,
                "language_id": HIDDEN_LANGUAGE,
                "problem_id": id(it.problem.as_str()),
                "team_id": id(it.team.as_str()),
                "time": it.at.to_string(),
                "contest_time": own_time(&contest, it.at, offset),
                "entry_point": null,
            });
            if !is_spectator {
                let language = languages.definition(&it.language);
                let href = format!(
                    "contests/{}/submissions/{}/files",
                    id(contest.id.as_str()),
                    it.id
                );
                object["language_id"] = id(&it.language).into();
                object["entry_point"] = entry_points.of(it, language.as_deref()).into();
                object["files"] =
                    json!([{"href": href, "filename": "files.zip", "mime": "application/zip"}]);
            }
            object
        }
    }

    pub(super) fn judgement_objects(&self) -> Objects {
        let (contest, is_judge) = (self.contest.clone(), self.is_judge());
        let (is_spectator, release) = (self.is_spectator(), self.dialect.release);
        let submissions = self.submissions().into_iter();
        let timed = Vec::from_iter(submissions.map(|it| (self.offset_of(&it.0), it)));
        Box::new(
            timed
                .into_iter()
                .filter_map(move |(offset, (submission, it))| {
                    Some(match is_spectator {
                        true => judgement_on_the_board(&contest, &submission, &*it?, offset),
                        false => judgement(release, &contest, &submission, &*it?, offset, is_judge),
                    })
                }),
        )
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
        let is_final = self.contest.finalized.is_some();
        if is_final && self.is_pass_fail() && self.dialect.release == Release::January2026 {
            awards.extend(scoreboard::finals_awards(&board.view, places, names::id));
        }
        for award in &mut awards {
            award["id"] = award["id"].as_str().map(names::shortened).into();
        }
        awards
    }
}

/// The time since a team's start, which lies `offset` into the contest.
fn own_time(contest: &Contest, at: Moment, offset: Span) -> String {
    format!("{:#}", contest.schedule.contest_time(at) - offset)
}

fn judgement(
    release: Release,
    contest: &Contest,
    submission: &Submission,
    it: &Judgement,
    offset: Span,
    is_judge: bool,
) -> Value {
    let outcome = &it.outcome;
    let score = contest.scale_for(submission).points(outcome).score;
    let score = matches!(contest.settings.rules, Rules::Ioi(_)).then_some(score);
    let object = without_nulls(json!({
        "id": names::judgement_id(submission, it),
        "submission_id": submission.id,
        "judgement_type_id": release.judgement_type(outcome.verdict, score),
        "score": score,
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
