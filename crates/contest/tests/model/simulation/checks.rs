//! Checks the eight rules on the state before and after one step.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use podium_rules::board::{Ranking, Rules};
use podium_rules::{ClockAction, Phase, Verdict};

use super::board::worth_alone;
use super::model::{Model, ModelSubmission};
use super::system::{EPOCH, MINUTE, ModelOutcome, Observation, Preview, SUBTASK_POINTS, Step};

pub struct Transition<'a> {
    pub step: &'a Step,
    pub is_taken: bool,
    pub preview: Option<Preview>,
    pub before: (&'a Model, &'a [Observation; 2]),
    pub after: (&'a Model, &'a [Observation; 2]),
}

pub type CheckResult = Result<(), String>;

pub fn expect_equal<T: PartialEq + Debug>(
    rule: u8,
    what: &str,
    seen: T,
    expected: T,
) -> CheckResult {
    match seen == expected {
        true => Ok(()),
        false => Err(format!(
            "rule {rule}: {what}\n    seen: {seen:?}\nexpected: {expected:?}"
        )),
    }
}

impl Transition<'_> {
    pub fn check(&self) -> CheckResult {
        self.refusals()?;
        for contest in 0..2 {
            self.final_results(contest)?;
            self.inheritance(contest)?;
            self.secrets_before_the_start(contest)?;
            self.submissions(contest)?;
            self.clocks(contest)?;
            self.hidden_verdicts(contest)?;
            self.boards(contest)?;
            self.own_standings(contest)?;
        }
        self.assessments()?;
        self.previews()?;
        self.undoing()
    }

    fn submissions_in(&self, contest: usize) -> impl Iterator<Item = &ModelSubmission> {
        self.after
            .0
            .submissions
            .iter()
            .filter(move |it| it.contest == contest)
    }

    /// Checks the steps that the rules say must be taken, or must be refused.
    fn refusals(&self) -> CheckResult {
        let (model, now) = (self.before.0, self.before.0.now);
        match self.step {
            Step::Clock(contest, ClockAction::Pause) => {
                let is_running = model.contests[*contest].has_team_in(Phase::Running, now);
                expect_equal(7, "a pause is taken", self.is_taken, is_running)
            }
            Step::Submit {
                contest,
                team,
                is_from_jury,
                ..
            } => {
                let contest_model = &model.contests[*contest];
                let is_kept =
                    contest_model.overtime(team, now) < 5 * MINUTE && !contest_model.is_final;
                let is_open = match contest_model.phase(team, now) {
                    Phase::Ended => contest_model.settings.allows_practice || is_kept,
                    phase => phase == Phase::Running,
                };
                expect_equal(
                    7,
                    "a submission is taken",
                    self.is_taken,
                    is_open || *is_from_jury,
                )
            }
            Step::Clock(contest, ClockAction::RemoveInterval { from, to }) => {
                let contest_model = &model.contests[*contest];
                let [from, to] = [from, to].map(|it| (*it - EPOCH).0);
                let has_counted = contest_model.contest_time(from) < contest_model.contest_time(to);
                let is_due = has_counted && !contest_model.is_final;
                expect_equal(7, "an interval is removed", self.is_taken || !is_due, true)
            }
            Step::RestorePlay(played) => expect_equal(
                8,
                "only an unplayed contest takes another's submissions",
                self.is_taken,
                model.is_unplayed(played.contest),
            ),
            Step::Collect(folders) => {
                let it = &model.contests[folders.contest];
                let is_due = !it.is_final && it.start.is_none_or(|start| start <= now);
                expect_equal(2, "folders are collected", self.is_taken, is_due)
            }
            Step::Finish(..) => {
                expect_equal(8, "a waiting submission has a job", self.is_taken, true)
            }
            Step::AddTeam { id: None, .. } => {
                let added = self.after.0.used_ids.len() - model.used_ids.len();
                expect_equal(
                    4,
                    "an id that is given out is new",
                    added,
                    usize::from(self.is_taken),
                )
            }
            Step::Undo { number, .. } => {
                let rejudge = &model.rejudges[number];
                let is_current = |&index: &usize| {
                    model.submissions[index]
                        .judgements
                        .last()
                        .is_some_and(|it| it.rejudge == Some(*number))
                };
                let is_free = rejudge.is_applied
                    && !model.contests[rejudge.contest].is_final
                    && rejudge.items.keys().all(is_current);
                expect_equal(
                    3,
                    "an undo with nothing in its way is taken",
                    self.is_taken || !is_free,
                    true,
                )
            }
            _ => Ok(()),
        }
    }

    fn final_results(&self, contest: usize) -> CheckResult {
        let (contest_model, seen) = (&self.after.0.contests[contest], &self.after.1[contest]);
        let Some(seal) = &contest_model.seal else {
            return Ok(());
        };
        let public = if contest_model.is_thawed {
            &seal.revealed
        } else {
            &seal.public
        };
        expect_equal(2, "the final jury board", &seen.jury_board, &seal.jury)?;
        expect_equal(2, "the final public board", &seen.public_board, public)?;
        expect_equal(2, "there are exports", seen.exports.is_empty(), false)?;
        let changed = seen
            .exports
            .iter()
            .zip(&seal.exports)
            .position(|(new, old)| new != old);
        expect_equal(2, "the first export that differs", changed, None)
    }

    fn inheritance(&self, contest: usize) -> CheckResult {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let contest_model = &model.contests[contest];
        let serial_of = |id: &str| contest_model.problem_named(id).map(|it| it.serial);
        let present = |serial: u64| contest_model.problem(serial).map(|it| it.serial);
        for submission in self.submissions_in(contest) {
            let problem = seen
                .submissions
                .get(&submission.id)
                .and_then(|it| serial_of(&it.problem));
            expect_equal(
                4,
                "a submission's problem",
                problem,
                present(submission.problem),
            )?;
        }
        for (id, team) in &seen.teams {
            let own = model
                .messages
                .iter()
                .filter(|it| (it.contest, it.team) == (contest, model.teams[id].serial));
            let about = |problem: Option<u64>| {
                problem
                    .filter(|_| contest_model.has_started(model.now))
                    .and_then(present)
            };
            let expected: BTreeMap<_, _> = own.map(|it| (&it.text, about(it.problem))).collect();
            let read = team
                .messages
                .iter()
                .map(|(text, problem)| (text, problem.as_deref().and_then(serial_of)));
            let rule = if contest_model.has_started(model.now) {
                4
            } else {
                5
            };
            expect_equal(
                rule,
                "a team's messages and their problems",
                read.collect(),
                expected,
            )?;
        }
        Ok(())
    }

    fn secrets_before_the_start(&self, contest: usize) -> CheckResult {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let contest_model = &model.contests[contest];
        let has_started = contest_model.has_started(model.now);
        let known = if has_started {
            contest_model.problems.len()
        } else {
            0
        };
        expect_equal(5, "the public's problems", seen.public_problems, known)?;
        expect_equal(
            5,
            "the public knows of submissions",
            !has_started && !seen.public_verdicts.is_empty(),
            false,
        )?;
        for (id, team) in &seen.teams {
            expect_equal(5, "a team has the problems", team.has_problems, has_started)?;
            let own = self.submissions_in(contest).filter(|it| it.team == *id);
            let own = own.filter(|it| !it.is_trial || (it.is_admitted && has_started));
            let listed: BTreeSet<_> = team.verdicts.keys().collect();
            expect_equal(
                5,
                "a team's submissions",
                listed,
                own.map(|it| &it.id).collect(),
            )?;
        }
        Ok(())
    }

    fn submissions(&self, contest: usize) -> CheckResult {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let applied = model
            .rejudges
            .iter()
            .filter(|it| it.1.contest == contest && it.1.is_applied);
        expect_equal(
            3,
            "the applied rejudges",
            &seen.applied_rejudges,
            &applied.map(|it| *it.0).collect(),
        )?;
        for submission in self.submissions_in(contest) {
            let shown = seen
                .submissions
                .get(&submission.id)
                .ok_or("rule 8: a submission is lost")?;
            let is_ruled =
                matches!(self.step, Step::Override { submission: id, .. } if *id == submission.id);
            expect_equal(
                if is_ruled { 6 } else { 3 },
                "the current outcome",
                shown.outcome.as_ref(),
                submission.outcome(),
            )?;
            let contest_model = &model.contests[contest];
            if let Rules::Ioi(rules) = contest_model.settings.rules {
                let points = contest_model
                    .problem(submission.problem)
                    .and_then(|it| it.points);
                let expected = submission
                    .outcome()
                    .map(|it| worth_alone(rules, points, it));
                expect_equal(6, "a submission's points", shown.points, expected)?;
            }
            let is_waiting = model.is_waiting(submission);
            let is_undecided = !submission.has_verdict() && !is_waiting && !submission.is_ignored;
            expect_equal(
                8,
                "a submission is waiting, or needs a decision",
                (shown.is_waiting, shown.needs_decision),
                (is_waiting, is_undecided),
            )?;
        }
        Ok(())
    }

    fn clocks(&self, contest: usize) -> CheckResult {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let contest_model = &model.contests[contest];
        let lengths = (contest_model.duration, contest_model.freeze);
        expect_equal(7, "the duration and the freeze", seen.lengths, lengths)?;
        let phases = seen.teams.iter().map(|(id, it)| (id, it.phase));
        let expected = contest_model
            .participations
            .keys()
            .map(|id| (id, contest_model.phase(id, model.now)));
        expect_equal(
            7,
            "the teams' phases",
            Vec::from_iter(phases),
            expected.collect(),
        )?;
        match seen
            .replay
            .as_ref()
            .filter(|_| contest_model.start.is_some())
        {
            Some([replayed, served]) => {
                expect_equal(7, "the board that the feed leads to", replayed, served)
            }
            None => Ok(()),
        }
    }

    fn hidden_verdicts(&self, contest: usize) -> CheckResult {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let contest_model = &model.contests[contest];
        for submission in self.submissions_in(contest) {
            let verdict = submission.outcome().map(|it| it.verdict);
            let promised = verdict.filter(|_| !is_withheld(model, submission));
            if let Some(&shown) = seen.teams[&submission.team].verdicts.get(&submission.id) {
                expect_equal(1, "what a team knows of its verdict", shown, promised)?;
            }
            if !contest_model.is_final && contest_model.has_started(model.now) {
                let is_listed = model.counts(submission)
                    && model.teams[&submission.team].ranking != Ranking::Secret;
                let expected =
                    is_listed.then_some(submission.has_verdict() && !submission.is_hidden);
                expect_equal(
                    1,
                    &format!("the public knows the verdict of {}", submission.id),
                    seen.public_verdicts.get(&submission.id).copied(),
                    expected,
                )?;
            }
        }
        Ok(())
    }

    fn boards(&self, contest: usize) -> CheckResult {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        if model.contests[contest].is_final {
            return Ok(());
        }
        expect_equal(
            6,
            "the jury's board",
            &seen.jury_board,
            &model.jury_board(contest),
        )?;
        expect_equal(
            1,
            "the public board",
            &seen.public_board,
            &model.public_board(contest, |it| it.is_hidden),
        )
    }

    fn own_standings(&self, contest: usize) -> CheckResult {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let teams = seen.teams.iter().filter(|it| it.1.has_problems);
        for (id, team) in teams {
            let expected = model.standing(contest, id, |it| is_withheld(model, it));
            expect_equal(1, "a team's own standing", &team.standing, &expected)?;
        }
        Ok(())
    }

    fn previews(&self) -> CheckResult {
        let pairs = || self.before.1.iter().zip(self.after.1);
        match self.preview.as_ref().filter(|_| self.is_taken) {
            Some(Preview::Reveals(on_board, to_teams)) => {
                let public = |seen: &Observation| {
                    seen.public_verdicts
                        .iter()
                        .filter(|it| *it.1)
                        .map(|it| it.0.clone())
                        .collect()
                };
                let own = |seen: &Observation| {
                    let verdicts = seen.teams.values().flat_map(|it| &it.verdicts);
                    verdicts
                        .filter(|it| it.1.is_some())
                        .map(|it| it.0.clone())
                        .collect()
                };
                let newly_known = |known: &dyn Fn(&Observation) -> BTreeSet<String>| {
                    pairs()
                        .map(|(old, new)| known(new).difference(&known(old)).count())
                        .sum()
                };
                expect_equal(
                    1,
                    "the verdicts revealed, against the preview",
                    (newly_known(&public), newly_known(&own)),
                    (*on_board, *to_teams),
                )
            }
            Some(Preview::Changes(outcomes, totals)) => {
                let (mut changed, mut moved) = (BTreeMap::new(), BTreeMap::new());
                for (old, new) in pairs() {
                    for (id, shown) in &new.submissions {
                        if !is_alike(old.submissions[id].outcome.as_ref(), shown.outcome.as_ref()) {
                            changed.insert(id.clone(), shown.outcome.clone().unwrap());
                        }
                    }
                    let lines = new
                        .jury_board
                        .iter()
                        .filter(|(team, line)| old.jury_board[*team].0 != line.0);
                    moved.extend(lines.map(|(team, line)| (team.clone(), line.0)));
                }
                expect_equal(
                    3,
                    "what was applied, against the preview",
                    (&changed, &moved),
                    (outcomes, totals),
                )
            }
            None => Ok(()),
        }
    }

    fn undoing(&self) -> CheckResult {
        let (
            Step::Undo {
                number,
                keeps_later_verdicts: false,
            },
            true,
        ) = (self.step, self.is_taken)
        else {
            return Ok(());
        };
        let (model, seen) = self.after;
        let rejudge = &model.rejudges[number];
        rejudge.changed.iter().try_for_each(|(&index, earlier)| {
            let shown = &seen[rejudge.contest].submissions[&model.submissions[index].id];
            expect_equal(3, "the outcome after an undo", &shown.outcome, earlier)
        })
    }
}

/// Whether hidden feedback keeps the submission's verdict from its own team.
fn is_withheld(model: &Model, submission: &ModelSubmission) -> bool {
    let contest_model = &model.contests[submission.contest];
    contest_model.settings.hides_feedback
        && !contest_model.is_thawed
        && !submission.is_thawed
        && submission
            .outcome()
            .is_none_or(|it| it.verdict != Verdict::CompileError)
}

/// Whether the two outcomes are the same in all that affects a board.
fn is_alike(old: Option<&ModelOutcome>, new: Option<&ModelOutcome>) -> bool {
    let board_fields = |it: &ModelOutcome| {
        let earned = it
            .subtasks
            .iter()
            .filter(|part| part.1 > 0 && it.score < 3 * SUBTASK_POINTS);
        (
            it.verdict,
            it.score,
            earned.cloned().collect::<Vec<_>>(),
            it.files.clone(),
        )
    };
    old.map(board_fields) == new.map(board_fields)
}
