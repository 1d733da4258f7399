//! The eight rules, checked on one step.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use podium_rules::board::Ranking;
use podium_rules::{ClockAction, Phase, Verdict};

use super::model::{Model, Sent};
use super::world::{Foretold, MINUTE, Mark, SUBTASK, Seen, Step};

pub struct Turn<'a> {
    pub step: &'a Step,
    pub is_taken: bool,
    pub foretold: Option<Foretold>,
    pub before: (&'a Model, &'a [Seen; 2]),
    pub after: (&'a Model, &'a [Seen; 2]),
}

type Checked = Result<(), String>;

fn same<T: PartialEq + Debug>(rule: u8, what: &str, seen: T, expected: T) -> Checked {
    match seen == expected {
        true => Ok(()),
        false => Err(format!(
            "rule {rule}: {what}\n    seen: {seen:?}\nexpected: {expected:?}"
        )),
    }
}

impl Turn<'_> {
    pub fn check(&self) -> Checked {
        self.answer()?;
        for contest in 0..2 {
            self.final_results(contest)?;
            self.inheritance(contest)?;
            self.secrets_before_the_start(contest)?;
            self.submissions(contest)?;
            self.clocks(contest)?;
            self.hidden_verdicts(contest)?;
            self.boards(contest)?;
        }
        self.previews()?;
        self.undoing()
    }

    fn sent_in(&self, contest: usize) -> impl Iterator<Item = &Sent> {
        self.after
            .0
            .sent
            .iter()
            .filter(move |it| it.contest == contest)
    }

    /// Steps that the rules say must be taken, or must be refused.
    fn answer(&self) -> Checked {
        let (model, now) = (self.before.0, self.before.0.now);
        match self.step {
            Step::Clock(contest, ClockAction::Pause) => {
                let is_running = model.rounds[*contest].has_anyone(Phase::Running, now);
                same(7, "a pause is taken", self.is_taken, is_running)
            }
            Step::Submit {
                contest,
                team,
                is_from_jury,
                ..
            } => {
                let round = &model.rounds[*contest];
                let is_kept = round.overtime(team, now) < 5 * MINUTE && !round.is_final;
                let is_open = match round.phase(team, now) {
                    Phase::Ended => round.settings.allows_practice || is_kept,
                    phase => phase == Phase::Running,
                };
                same(
                    7,
                    "a submission is taken",
                    self.is_taken,
                    is_open || *is_from_jury,
                )
            }
            Step::Finish(..) => same(8, "a waiting submission has a job", self.is_taken, true),
            Step::Enrol { id: None, .. } => {
                let added = self.after.0.used_ids.len() - model.used_ids.len();
                same(
                    4,
                    "an id that is given out is new",
                    added,
                    usize::from(self.is_taken),
                )
            }
            Step::Undo { number, .. } => {
                let rejudge = &model.rejudges[number];
                let stands = |&at: &usize| {
                    model.sent[at]
                        .pile
                        .last()
                        .is_some_and(|it| it.rejudge == Some(*number))
                };
                let is_free = rejudge.is_applied
                    && !model.rounds[rejudge.contest].is_final
                    && rejudge.items.keys().all(stands);
                same(
                    3,
                    "an undo with nothing in its way is taken",
                    self.is_taken || !is_free,
                    true,
                )
            }
            _ => Ok(()),
        }
    }

    fn final_results(&self, contest: usize) -> Checked {
        let (round, seen) = (&self.after.0.rounds[contest], &self.after.1[contest]);
        let Some(seal) = &round.seal else {
            return Ok(());
        };
        let public = if round.is_thawed {
            &seal.revealed
        } else {
            &seal.public
        };
        same(2, "the final jury board", &seen.jury_board, &seal.jury)?;
        same(2, "the final public board", &seen.public_board, public)?;
        same(2, "there are exports", seen.exports.is_empty(), false)?;
        let changed = seen
            .exports
            .iter()
            .zip(&seal.exports)
            .position(|(new, old)| new != old);
        same(2, "the first export that differs", changed, None)
    }

    fn inheritance(&self, contest: usize) -> Checked {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let round = &model.rounds[contest];
        let serial_of = |id: &str| round.task_named(id).map(|it| it.serial);
        let present = |serial: u64| round.task(serial).map(|it| it.serial);
        for sent in self.sent_in(contest) {
            let problem = seen
                .submissions
                .get(&sent.id)
                .and_then(|it| serial_of(&it.problem));
            same(4, "a submission's problem", problem, present(sent.task))?;
        }
        for (id, team) in &seen.teams {
            let own = model
                .messages
                .iter()
                .filter(|it| (it.contest, it.team) == (contest, model.teams[id].serial));
            let about = |task: Option<u64>| {
                task.filter(|_| round.has_started(model.now))
                    .and_then(present)
            };
            let expected: BTreeMap<_, _> = own.map(|it| (&it.text, about(it.task))).collect();
            let read = team
                .messages
                .iter()
                .map(|(text, problem)| (text, problem.as_deref().and_then(serial_of)));
            let rule = if round.has_started(model.now) { 4 } else { 5 };
            same(
                rule,
                "a team's messages and their problems",
                read.collect(),
                expected,
            )?;
        }
        Ok(())
    }

    fn secrets_before_the_start(&self, contest: usize) -> Checked {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let round = &model.rounds[contest];
        let has_started = round.has_started(model.now);
        let known = if has_started { round.tasks.len() } else { 0 };
        same(5, "the public's problems", seen.public_problems, known)?;
        same(
            5,
            "the public knows of submissions",
            !has_started && !seen.public_verdicts.is_empty(),
            false,
        )?;
        for (id, team) in &seen.teams {
            same(5, "a team has the problems", team.has_problems, has_started)?;
            let own = self.sent_in(contest).filter(|it| it.team == *id);
            let own = own.filter(|it| !it.is_trial || (it.is_admitted && has_started));
            let listed: BTreeSet<_> = team.verdicts.keys().collect();
            same(
                5,
                "a team's submissions",
                listed,
                own.map(|it| &it.id).collect(),
            )?;
        }
        Ok(())
    }

    fn submissions(&self, contest: usize) -> Checked {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let applied = model
            .rejudges
            .iter()
            .filter(|it| it.1.contest == contest && it.1.is_applied);
        same(
            3,
            "the applied rejudges",
            &seen.applied_rejudges,
            &applied.map(|it| *it.0).collect(),
        )?;
        for sent in self.sent_in(contest) {
            let shown = seen
                .submissions
                .get(&sent.id)
                .ok_or("rule 8: a submission is lost")?;
            let is_ruled =
                matches!(self.step, Step::Override { submission, .. } if *submission == sent.id);
            same(
                if is_ruled { 6 } else { 3 },
                "the standing mark",
                shown.mark.as_ref(),
                sent.mark(),
            )?;
            let is_waiting = model.is_waiting(sent);
            let is_undecided = !sent.has_verdict() && !is_waiting && !sent.is_ignored;
            same(
                8,
                "it waits, or needs a decision",
                (shown.is_waiting, shown.needs_decision),
                (is_waiting, is_undecided),
            )?;
        }
        Ok(())
    }

    fn clocks(&self, contest: usize) -> Checked {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let round = &model.rounds[contest];
        let phases = seen.teams.iter().map(|(id, it)| (id, it.phase));
        let expected = round
            .entries
            .keys()
            .map(|id| (id, round.phase(id, model.now)));
        same(
            7,
            "the teams' phases",
            Vec::from_iter(phases),
            expected.collect(),
        )?;
        match seen.replay.as_ref().filter(|_| round.start.is_some()) {
            Some([replayed, served]) => {
                same(7, "the board that the feed leads to", replayed, served)
            }
            None => Ok(()),
        }
    }

    fn hidden_verdicts(&self, contest: usize) -> Checked {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        let round = &model.rounds[contest];
        for sent in self.sent_in(contest) {
            let is_withheld = round.settings.hides_feedback && !round.is_thawed && !sent.is_thawed;
            let promised = sent
                .mark()
                .map(|it| it.verdict)
                .filter(|&it| !is_withheld || it == Verdict::CompileError);
            if let Some(&told) = seen.teams[&sent.team].verdicts.get(&sent.id) {
                same(1, "what a team knows of its verdict", told, promised)?;
            }
            if !round.is_final && round.has_started(model.now) {
                let is_listed =
                    model.counts(sent) && model.teams[&sent.team].ranking != Ranking::Secret;
                let expected = is_listed.then_some(sent.has_verdict() && !sent.is_hidden);
                same(
                    1,
                    &format!("the public knows the verdict of {}", sent.id),
                    seen.public_verdicts.get(&sent.id).copied(),
                    expected,
                )?;
            }
        }
        Ok(())
    }

    fn boards(&self, contest: usize) -> Checked {
        let (model, seen) = (self.after.0, &self.after.1[contest]);
        if model.rounds[contest].is_final {
            return Ok(());
        }
        same(
            6,
            "the jury's board",
            &seen.jury_board,
            &model.jury_board(contest),
        )?;
        same(
            1,
            "the public board",
            &seen.public_board,
            &model.public_board(contest, |it| it.is_hidden),
        )
    }

    fn previews(&self) -> Checked {
        let pairs = || self.before.1.iter().zip(self.after.1);
        match self.foretold.as_ref().filter(|_| self.is_taken) {
            Some(Foretold::Reveals(on_board, to_teams)) => {
                let public = |seen: &Seen| {
                    seen.public_verdicts
                        .iter()
                        .filter(|it| *it.1)
                        .map(|it| it.0.clone())
                        .collect()
                };
                let own = |seen: &Seen| {
                    let verdicts = seen.teams.values().flat_map(|it| &it.verdicts);
                    verdicts
                        .filter(|it| it.1.is_some())
                        .map(|it| it.0.clone())
                        .collect()
                };
                let news = |known: &dyn Fn(&Seen) -> BTreeSet<String>| {
                    pairs()
                        .map(|(old, new)| known(new).difference(&known(old)).count())
                        .sum()
                };
                same(
                    1,
                    "the verdicts revealed, against the preview",
                    (news(&public), news(&own)),
                    (*on_board, *to_teams),
                )
            }
            Some(Foretold::Changes(marks, totals)) => {
                let (mut changed, mut moved) = (BTreeMap::new(), BTreeMap::new());
                for (old, new) in pairs() {
                    for (id, shown) in &new.submissions {
                        if !is_alike(old.submissions[id].mark.as_ref(), shown.mark.as_ref()) {
                            changed.insert(id.clone(), shown.mark.clone().unwrap());
                        }
                    }
                    let lines = new
                        .jury_board
                        .iter()
                        .filter(|(team, line)| old.jury_board[*team].0 != line.0);
                    moved.extend(lines.map(|(team, line)| (team.clone(), line.0)));
                }
                same(
                    3,
                    "what was applied, against the preview",
                    (&changed, &moved),
                    (marks, totals),
                )
            }
            None => Ok(()),
        }
    }

    fn undoing(&self) -> Checked {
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
        rejudge.changed.iter().try_for_each(|(&at, earlier)| {
            let shown = &seen[rejudge.contest].submissions[&model.sent[at].id];
            same(3, "the mark after an undo", &shown.mark, earlier)
        })
    }

    /// What this turn has put to the test.
    pub fn situations(&self) -> Vec<String> {
        let kind: String = match self.step {
            Step::Clock(_, action) => format!("{action:?}"),
            step => format!("{step:?}"),
        };
        let kind = kind.split(['(', ' ']).next().unwrap();
        let mut met = vec![format!(
            "{kind} {}",
            if self.is_taken { "taken" } else { "refused" }
        )];
        for (old, new) in self.before.0.rounds.iter().zip(&self.after.0.rounds) {
            let is_past = new.phase("", self.after.0.now) == Phase::Ended;
            let rare = [
                ("a freeze is held", !old.is_held && new.is_held),
                ("a thaw is taken back", old.is_thawed && !new.is_thawed),
                (
                    "a final contest is thawed",
                    new.is_final && !old.is_thawed && new.is_thawed,
                ),
                (
                    "a team is edited under final results",
                    new.is_final && kind == "EditTeam" && self.is_taken,
                ),
                (
                    "extra time is paused",
                    kind == "Pause" && is_past && new.breaks.len() > old.breaks.len(),
                ),
                (
                    "a problem's id is taken over",
                    new.tasks.iter().any(|it| {
                        old.removed
                            .get(&it.id)
                            .is_some_and(|old| old.serial != it.serial)
                    }),
                ),
            ];
            met.extend(rare.iter().filter(|it| it.1).map(|it| it.0.to_owned()));
        }
        met
    }
}

/// Whether no board could tell them apart.
fn is_alike(old: Option<&Mark>, new: Option<&Mark>) -> bool {
    let telling = |it: &Mark| {
        let earned = it
            .subtasks
            .iter()
            .filter(|part| part.1 > 0 && it.score < 3 * SUBTASK);
        (it.verdict, it.score, earned.cloned().collect::<Vec<_>>())
    };
    old.map(telling) == new.map(telling)
}
