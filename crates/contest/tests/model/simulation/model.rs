//! What the steps that were taken should have led to. Where Podium derives, the model records:
//! each submission has a pile of marks, and remembers that it is hidden.

use std::collections::{BTreeMap, BTreeSet};

use podium_rules::board::Ranking;
use podium_rules::{ClockAction, Phase, Verdict};

use super::rejudges::Rejudge;
use super::round::{Round, Seal, Task};
use super::world::{MINUTE, Mark, SUBTASK, Seen, Step};

#[derive(Clone)]
pub struct Model {
    pub now: i64,
    pub rounds: [Round; 2],
    pub teams: BTreeMap<String, Team>,
    pub used_ids: BTreeSet<String>,
    pub sent: Vec<Sent>,
    pub rejudges: BTreeMap<u64, Rejudge>,
    pub messages: Vec<Message>,
    /// By the serials of the team and the task.
    pub openings: BTreeMap<(u64, u64), i64>,
    /// Grows with each step that is taken.
    pub serial: u64,
}

#[derive(Clone)]
pub struct Team {
    pub serial: u64,
    pub username: String,
    pub ranking: Ranking,
}

#[derive(Clone)]
pub struct Message {
    pub contest: usize,
    pub team: u64,
    pub task: Option<u64>,
    pub text: String,
}

#[derive(Clone, Default)]
pub struct Sent {
    pub id: String,
    pub contest: usize,
    pub team: String,
    pub task: u64,
    pub at: i64,
    pub is_practice: bool,
    pub is_trial: bool,
    pub is_admitted: bool,
    pub is_ignored: bool,
    /// The top one stands.
    pub pile: Vec<Given>,
    /// It has a job, and for which rejudge.
    pub job: Option<Option<u64>>,
    pub is_hidden: bool,
    /// A thaw came after it.
    pub is_thawed: bool,
}

#[derive(Clone)]
pub struct Given {
    pub mark: Mark,
    pub serial: u64,
    pub is_ruling: bool,
    pub rejudge: Option<u64>,
}

impl Sent {
    pub fn mark(&self) -> Option<&Mark> {
        self.pile.last().map(|it| &it.mark)
    }

    pub fn has_verdict(&self) -> bool {
        self.mark().is_some_and(|it| !it.is_fault())
    }
}

impl Default for Model {
    fn default() -> Self {
        Self {
            now: 0,
            rounds: [0, 1].map(Round::new),
            teams: BTreeMap::new(),
            used_ids: BTreeSet::new(),
            sent: Vec::new(),
            rejudges: BTreeMap::new(),
            messages: Vec::new(),
            openings: BTreeMap::new(),
            serial: 0,
        }
    }
}

impl Model {
    pub fn logins(&self) -> Vec<(String, String)> {
        self.teams
            .iter()
            .map(|(id, it)| (id.clone(), it.username.clone()))
            .collect()
    }

    pub fn counts(&self, sent: &Sent) -> bool {
        let round = &self.rounds[sent.contest];
        let is_in_time = !sent.is_practice && round.overtime(&sent.team, sent.at) < 0;
        !sent.is_ignored && (sent.is_admitted || is_in_time) && round.task(sent.task).is_some()
    }

    pub fn is_waiting(&self, sent: &Sent) -> bool {
        sent.job == Some(None) && self.rounds[sent.contest].task(sent.task).is_some()
    }

    /// `made` is the id that the world gave to what the step made.
    pub fn take(&mut self, step: &Step, made: &str) {
        self.serial += 1;
        match step.clone() {
            Step::Wait(time) => self.now += time,
            Step::Restart => {}
            Step::Clock(contest, action) => {
                if action == ClockAction::Thaw && !self.rounds[contest].is_thawed {
                    let now = self.now;
                    self.each_in(contest, |it| {
                        (it.is_hidden, it.is_thawed) = (false, it.at < now)
                    });
                }
                self.rounds[contest].move_clock(action, self.now);
            }
            Step::Set(contest, settings) => self.rounds[contest].settings = settings,
            Step::Reveal(contest) => {
                self.rounds[contest].is_held = false;
                self.each_in(contest, |it| it.is_hidden = false);
            }
            Step::Finalize(contest) => self.rounds[contest].is_final = true,
            Step::Reopen(contest) => {
                (self.rounds[contest].is_final, self.rounds[contest].seal) = (false, None)
            }
            Step::Enrol { .. } | Step::EditTeam(..) | Step::Withdraw(..) | Step::Tell { .. } => {
                self.take_on_team(step, made)
            }
            Step::Import(..)
            | Step::SetPoints(..)
            | Step::RemoveProblem(..)
            | Step::Open { .. } => self.take_on_task(step),
            Step::Rejudge { .. } | Step::Apply(_) | Step::Discard(_) | Step::Undo { .. } => {
                self.take_on_rejudge(step, made)
            }
            _ => self.take_on_submission(step, made),
        }
        self.hide();
    }

    fn take_on_team(&mut self, step: &Step, made: &str) {
        match step.clone() {
            Step::Enrol {
                contest, username, ..
            } => {
                let team = Team {
                    serial: self.serial,
                    username,
                    ranking: Ranking::Ranked,
                };
                self.teams.insert(made.to_owned(), team);
                self.used_ids.insert(made.to_owned());
                self.rounds[contest].entries.insert(made.to_owned(), (0, 0));
            }
            Step::EditTeam(contest, edit) => {
                self.teams.get_mut(&edit.id).unwrap().ranking = edit.ranking;
                self.rounds[contest]
                    .entries
                    .insert(edit.id, (edit.extra_time, edit.adjustment_minutes));
            }
            Step::Withdraw(contest, team) => {
                self.rounds[contest].entries.remove(&team);
                if !self.rounds[1 - contest].entries.contains_key(&team) {
                    self.teams.remove(&team);
                }
            }
            Step::Tell {
                contest,
                team,
                problem,
                text,
            } => self.messages.push(Message {
                contest,
                team: self.teams[&team].serial,
                task: problem.map(|id| self.rounds[contest].task_named(&id).unwrap().serial),
                text,
            }),
            _ => unreachable!(),
        }
    }

    fn take_on_task(&mut self, step: &Step) {
        match step.clone() {
            Step::Import(contest, id, package) => {
                let round = &mut self.rounds[contest];
                if round.task_named(&id).is_none() {
                    let removed = round.removed.remove(&id);
                    let back =
                        removed.filter(|it| it.versions.iter().any(|it| it.task == package.task));
                    let (serial, versions) =
                        back.map_or((self.serial, Vec::new()), |it| (it.serial, it.versions));
                    round.tasks.push(Task {
                        serial,
                        id: id.clone(),
                        versions,
                        points: None,
                    });
                }
                round
                    .tasks
                    .iter_mut()
                    .find(|it| it.id == id)
                    .unwrap()
                    .versions
                    .push(package);
            }
            Step::SetPoints(contest, id, points) => {
                self.rounds[contest]
                    .tasks
                    .iter_mut()
                    .find(|it| it.id == id)
                    .unwrap()
                    .points = points;
            }
            Step::RemoveProblem(contest, id) => {
                let round = &mut self.rounds[contest];
                let task = round.tasks.extract_if(.., |it| it.id == id).next().unwrap();
                let serial = task.serial;
                round.removed.insert(id, task);
                self.each_in(contest, |it| {
                    it.job.take_if(|job| job.is_some() && it.task == serial);
                });
            }
            Step::Open {
                contest,
                team,
                problem,
            } => {
                let round = &self.rounds[contest];
                let task = round.task_named(&problem).unwrap().serial;
                let has_sent = self
                    .sent
                    .iter()
                    .any(|it| it.team == team && it.task == task && !it.is_trial);
                if !has_sent && !round.is_final {
                    self.openings
                        .entry((self.teams[&team].serial, task))
                        .or_insert(self.now);
                }
            }
            _ => unreachable!(),
        }
    }

    fn take_on_submission(&mut self, step: &Step, made: &str) {
        let position = |id: &str| self.sent.iter().position(|it| it.id == id).unwrap();
        match step.clone() {
            Step::Submit {
                contest,
                team,
                problem,
                ..
            } => {
                let (round, now) = (&self.rounds[contest], self.now);
                let is_late = round.phase(&team, now) == Phase::Ended
                    && round.overtime(&team, now) < 5 * MINUTE
                    && !round.settings.allows_practice
                    && !round.is_final;
                self.sent.push(Sent {
                    id: made.to_owned(),
                    contest,
                    task: round.task_named(&problem).unwrap().serial,
                    at: now,
                    is_practice: round.phase(&team, now) != Phase::Running && !is_late,
                    is_trial: !round.has_started(now),
                    job: Some(None),
                    team,
                    ..Sent::default()
                });
            }
            Step::Finish(id, mark) => {
                let at = position(&id);
                match self.sent[at].job.unwrap() {
                    Some(number) => {
                        let versions = self.versions_for(at).unwrap();
                        self.rejudges
                            .get_mut(&number)
                            .unwrap()
                            .results
                            .insert(at, (mark, versions));
                    }
                    None => self.give(at, mark, false, None),
                }
                self.end_job(at);
            }
            Step::Override {
                submission,
                verdict,
                score,
                subtask,
            } => {
                let at = position(&submission);
                self.give(
                    at,
                    self.ruled(&self.sent[at], verdict, score, subtask),
                    true,
                    None,
                );
                self.end_job(at);
            }
            Step::Cancel(id) => self.end_job(position(&id)),
            Step::Enqueue(id) => self.sent_mut(&id).job = Some(None),
            Step::Ignore(id, is_ignored) => self.sent_mut(&id).is_ignored = is_ignored,
            Step::Admit(id, is_admitted) => self.sent_mut(&id).is_admitted = is_admitted,
            _ => unreachable!(),
        }
    }

    /// The only lower scores that are chosen are none and half.
    fn ruled(
        &self,
        sent: &Sent,
        verdict: Verdict,
        score: Option<i64>,
        named: Option<(String, i64)>,
    ) -> Mark {
        let names = self.rounds[sent.contest]
            .task(sent.task)
            .unwrap()
            .subtasks();
        let had = sent.mark().filter(|it| !it.is_fault());
        let mut subtasks = had.map(|it| it.subtasks.clone()).unwrap_or_default();
        let sum = |subtasks: &[(String, i64)]| subtasks.iter().map(|it| it.1).sum::<i64>();
        let score = match (named, verdict) {
            (Some(named), _) => {
                let points: BTreeMap<String, i64> = subtasks.into_iter().chain([named]).collect();
                subtasks = names
                    .map(|it| (it.to_owned(), points.get(it).copied().unwrap_or(0)))
                    .to_vec();
                sum(&subtasks)
            }
            (None, Verdict::Accepted) => score.unwrap_or(3 * SUBTASK),
            (None, Verdict::PartiallyAccepted) => score.unwrap_or(had.map_or(0, |it| it.score)),
            (None, _) => score.unwrap_or(0),
        };
        if score == 3 * SUBTASK {
            subtasks = names.map(|it| (it.to_owned(), SUBTASK)).to_vec();
        } else if score < sum(&subtasks) {
            subtasks
                .iter_mut()
                .for_each(|it| it.1 = if score == 0 { 0 } else { it.1 / 2 });
        }
        Mark {
            verdict,
            score,
            subtasks,
        }
    }

    pub(super) fn give(&mut self, at: usize, mark: Mark, is_ruling: bool, rejudge: Option<u64>) {
        let serial = self.serial;
        self.sent[at].pile.push(Given {
            mark,
            serial,
            is_ruling,
            rejudge,
        });
    }

    fn sent_mut(&mut self, id: &str) -> &mut Sent {
        self.sent.iter_mut().find(|it| it.id == id).unwrap()
    }

    fn each_in(&mut self, contest: usize, edit: impl FnMut(&mut Sent)) {
        self.sent
            .iter_mut()
            .filter(|it| it.contest == contest)
            .for_each(edit);
    }

    /// What the settings hide stays hidden, whatever they become.
    fn hide(&mut self) {
        for round in &mut self.rounds {
            round.is_thawed &= round.is_over(self.now);
        }
        for sent in &mut self.sent {
            let round = &mut self.rounds[sent.contest];
            if !round.is_final && !round.is_thawed && round.has_started(self.now) {
                let is_planned = round.plans_to_hide(sent.at) && !sent.is_thawed;
                sent.is_hidden =
                    (sent.is_hidden || is_planned) && (sent.is_admitted || !sent.is_trial);
                round.is_held |= sent.is_hidden && !is_planned;
            }
        }
    }

    /// Takes over what the rules leave to Podium: which further verdicts a held freeze hides, and
    /// the bytes of the exports. From then on they must stay as they are.
    pub fn learn(&mut self, seen: &[Seen; 2]) {
        for sent in &mut self.sent {
            let round = &self.rounds[sent.contest];
            let is_untold = seen[sent.contest].public_verdicts.get(&sent.id) == Some(&false);
            if round.is_held
                && !round.is_final
                && sent.has_verdict()
                && is_untold
                && !sent.is_thawed
            {
                sent.is_hidden = true;
            }
        }
        for (contest, seen) in seen.iter().enumerate() {
            if self.rounds[contest].is_final && self.rounds[contest].seal.is_none() {
                self.rounds[contest].seal = Some(Seal {
                    jury: self.jury_board(contest),
                    public: self.public_board(contest, |it| it.is_hidden),
                    revealed: self.public_board(contest, |_| false),
                    exports: seen.exports.clone(),
                });
            }
        }
    }
}
