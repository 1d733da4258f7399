//! Picks the next step. Any step can come at any time, but steps that advance a contest are more
//! likely, so that short runs reach final results too.

use std::collections::BTreeMap;

use podium_rules::board::{IcpcRules, IoiCounts, IoiRules, Ranking, Rules, TimeFrom};
use podium_rules::{ClockAction, Phase, Span, Verdict};
use rand::RngExt;
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::assessment;
use super::collecting::Folders;
use super::contest::ModelContest;
use super::model::{Model, ModelSubmission};
use super::played::{Played, PlayedSubmission};
use super::system::{
    EPOCH, MINUTE, ModelOutcome, Package, SUBTASK_POINTS, Settings, Step, TeamEdit, file_points,
    points_of_files,
};

const SUBTASK_NAMES: [[&str; 3]; 2] = [["a", "b", "c"], ["x", "y", "z"]];
const MAX_TEAMS: usize = 5;

struct Chooser<'a> {
    model: &'a Model,
    random: &'a mut StdRng,
    contest: usize,
    contest_model: &'a ModelContest,
}

/// Steps that add two teams to both contests, and one problem to each contest.
pub fn initial_steps() -> Vec<Step> {
    let steps = (0..2).flat_map(|contest| {
        let (id, username) = (format!("t{contest}"), format!("first{contest}"));
        let package = Package {
            family: 0,
            edition: 0,
            subtasks: SUBTASK_NAMES[0],
            takes_files: contest == 1,
        };
        let edit = TeamEdit {
            id: id.clone(),
            username: username.clone(),
            name: username.clone(),
            ranking: Ranking::Ranked,
            extra_time: 0,
            adjustment_minutes: 0,
        };
        [
            Step::AddTeam {
                contest,
                id: Some(id),
                username,
            },
            Step::EditTeam(1 - contest, edit),
            Step::Import(contest, "p".into(), package),
        ]
    });
    steps.collect()
}

pub fn step(model: &Model, random: &mut StdRng) -> Step {
    loop {
        let contest = random.random_range(0..2);
        if random.random_ratio(8, 100)
            && let Some(step) = assessment::choose(model, contest, random)
        {
            return step;
        }
        let mut chooser = Chooser {
            model,
            random,
            contest,
            contest_model: &model.contests[contest],
        };
        let step = match chooser.random.random_range(0..100) {
            0..22 => chooser.progress(),
            22..29 => Some(Step::Wait(chooser.pick(&[
                1,
                999,
                MINUTE,
                4 * MINUTE,
                13 * MINUTE,
                25 * MINUTE,
            ]))),
            29 => chooser.collect(),
            30..43 => chooser.submit(),
            43..55 => chooser.finish(),
            55..64 => chooser.clock(),
            64..73 => chooser.ruling(),
            73..84 => chooser.rejudge(),
            84..91 => chooser.team(),
            91..96 => chooser.problem(),
            96 if chooser.chance(50) => chooser.similarity(),
            _ => chooser.contest_wide(),
        };
        if let Some(step) = step {
            return step;
        }
    }
}

impl<'a> Chooser<'a> {
    fn pick<T: Clone>(&mut self, among: &[T]) -> T {
        among.choose(self.random).unwrap().clone()
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.random_ratio(percent, 100)
    }

    fn any_team(&mut self) -> Option<String> {
        self.contest_model
            .participations
            .keys()
            .choose(self.random)
            .cloned()
    }

    fn any_problem(&mut self) -> Option<String> {
        Some(self.contest_model.problems.choose(self.random)?.id.clone())
    }

    fn any_submission(
        &mut self,
        fits: impl Fn(&ModelSubmission) -> bool,
    ) -> Option<&'a ModelSubmission> {
        let own = self
            .model
            .submissions
            .iter()
            .filter(|it| it.contest == self.contest && fits(it));
        own.choose(self.random)
    }

    /// The next step on the way from the start to final results.
    fn progress(&mut self) -> Option<Step> {
        let (model, contest_model, contest) = (self.model, self.contest_model, self.contest);
        let mut rejudges = model.rejudges.iter();
        if !contest_model.has_started(model.now) {
            match self.chance(15) {
                true => self.restore_play(),
                false => Some(Step::Clock(contest, ClockAction::Start)),
            }
        } else if contest_model.has_team_in(Phase::Paused, model.now) {
            Some(Step::Clock(contest, ClockAction::Resume))
        } else if let Some(step) = self.finish() {
            Some(step)
        } else if let Some((&number, _)) =
            rejudges.find(|it| it.1.contest == contest && it.1.is_open)
        {
            Some(if self.chance(85) {
                Step::Apply(number)
            } else {
                Step::Discard(number)
            })
        } else if !contest_model.is_over(model.now) {
            self.chance(50).then_some(Step::Wait(9 * MINUTE))
        } else if let Some(submission) =
            self.any_submission(|it| model.counts(it) && !it.has_verdict())
        {
            Some(Step::Enqueue(submission.id.clone()))
        } else {
            let longer = ClockAction::Resize {
                duration: Span(contest_model.contest_time(model.now) + 30 * MINUTE),
                freeze: Span(self.pick(&[10 * MINUTE, 40 * MINUTE, contest_model.freeze])),
            };
            let (thaw, longer) = (
                Step::Clock(contest, ClockAction::Thaw),
                Step::Clock(contest, longer),
            );
            match contest_model.is_final {
                true => self
                    .chance(40)
                    .then(|| self.pick(&[thaw, Step::Reopen(contest)])),
                false => Some(self.pick(&[
                    thaw,
                    longer,
                    Step::Finalize(contest),
                    Step::Finalize(contest),
                ])),
            }
        }
    }

    fn submit(&mut self) -> Option<Step> {
        let (contest, team, problem) = (self.contest, self.any_team()?, self.any_problem()?);
        let is_running = self.contest_model.phase(&team, self.model.now) == Phase::Running;
        Some(match self.chance(15) {
            true => Step::Open {
                contest,
                team,
                problem,
            },
            false => Step::Submit {
                contest,
                team,
                problem,
                is_from_jury: self.chance(if is_running { 5 } else { 40 }),
            },
        })
    }

    fn collect(&mut self) -> Option<Step> {
        let mut files: BTreeMap<String, BTreeMap<String, usize>> = BTreeMap::new();
        for _ in 0..self.random.random_range(0..4) {
            let (folder, text) = (files.entry(self.any_team()?), usize::from(self.chance(25)));
            let file = self.any_problem().filter(|_| self.chance(85));
            folder.or_default().extend(file.map(|it| (it, text)));
        }
        Some(Step::Collect(Folders {
            contest: self.contest,
            serial: self.model.serial,
            files,
        }))
    }

    fn finish(&mut self) -> Option<Step> {
        let contest_model = self.contest_model;
        let submission = self
            .any_submission(|it| it.job.is_some() && contest_model.problem(it.problem).is_some())?;
        let package = contest_model.problem(submission.problem)?.package();
        Some(Step::Finish(submission.id.clone(), self.outcome(package)))
    }

    fn outcome(&mut self, package: Package) -> ModelOutcome {
        let names = package.subtasks;
        if package.takes_files && self.chance(60) {
            return self.some_files(names);
        }
        let (verdict, points) = match self.random.random_range(0..20) {
            0 => (Verdict::JudgeError, None),
            1 | 2 => (Verdict::CompileError, None),
            3..9 => (Verdict::Accepted, Some([SUBTASK_POINTS; 3])),
            9..12 => (Verdict::WrongAnswer, Some([0; 3])),
            _ => {
                let mut points = [0, 1, 2]
                    .map(|_| self.pick(&[0, SUBTASK_POINTS, SUBTASK_POINTS, 3_335_000, 1_498_500]));
                points[self.random.random_range(0..3)] = 0;
                (Verdict::PartiallyAccepted, Some(points))
            }
        };
        let parts = names
            .map(str::to_owned)
            .into_iter()
            .zip(points.into_iter().flatten());
        let mut outcome = ModelOutcome {
            verdict,
            score: points.iter().flatten().sum(),
            subtasks: parts.collect(),
            files: BTreeMap::new(),
        };
        if self.chance(10) {
            outcome.subtasks.clear();
        }
        outcome
    }

    /// A contest that is still open, or frozen, or over.
    fn restore_play(&mut self) -> Option<Step> {
        let start = self.model.now - self.pick(&[10, 40, 70]) * MINUTE;
        let (duration, mut submissions) = (50 * MINUTE, Vec::new());
        for index in 0..self.random.random_range(0..6) {
            let problem = self.contest_model.problems.choose(self.random)?;
            submissions.push(PlayedSubmission {
                id: format!("r{}-{index}", self.model.serial),
                team: self.any_team()?,
                problem: problem.id.clone(),
                at: self.random.random_range(start..self.model.now),
                outcome: self.chance(75).then(|| self.outcome(problem.package())),
                is_ignored: self.chance(15),
            });
        }
        submissions.sort_by_key(|it| it.at);
        Some(Step::RestorePlay(Played {
            contest: self.contest,
            start,
            duration,
            freeze: self.pick(&[0, 20 * MINUTE]),
            submissions,
        }))
    }

    /// The outcome of a submission that leaves out at least one file.
    fn some_files(&mut self, names: [&str; 3]) -> ModelOutcome {
        let mut files = names.map(|name| {
            let full = Some(file_points(name));
            [0, 1]
                .map(|_| self.pick(&[None, None, None, full, full, full, Some(0), Some(1_667_500)]))
        });
        files[self.random.random_range(0..3)][self.random.random_range(0..2)] = None;
        let named = || names.iter().map(|it| it.to_string()).zip(files);
        let subtasks: Vec<_> = named()
            .map(|(name, files)| {
                let points = points_of_files(&name, files);
                (name, points)
            })
            .collect();
        ModelOutcome {
            verdict: Verdict::PartiallyAccepted,
            score: subtasks.iter().map(|it| it.1).sum(),
            subtasks,
            files: named().collect(),
        }
    }

    fn clock(&mut self) -> Option<Step> {
        let (now, contest_time) = (
            self.model.now,
            self.contest_model.contest_time(self.model.now),
        );
        let action = match self.random.random_range(0..12) {
            0 => match self.pick(&[None, Some(EPOCH + Span(now + 3 * MINUTE))]) {
                None if self.model.serial.is_multiple_of(2) => {
                    ClockAction::PauseCountdown { left: Span(MINUTE) }
                }
                start => ClockAction::Plan { start },
            },
            1..4 => ClockAction::Pause,
            4 => ClockAction::Resume,
            5 | 6 => {
                let duration = Span(contest_time + self.pick(&[0, 1, 10, 50]) * MINUTE);
                let same = self.contest_model.freeze;
                let freeze =
                    Span(self.pick(&[0, 5 * MINUTE, 40 * MINUTE, contest_time, same, same]));
                match self.chance(25) {
                    true => ClockAction::SetLengths { duration, freeze },
                    false => ClockAction::Resize { duration, freeze },
                }
            }
            7 => ClockAction::End,
            8 | 9 => {
                let from = self
                    .random
                    .random_range(self.contest_model.start?.min(now)..=now);
                let to = now.min(from + self.pick(&[2, 15, 45]) * MINUTE);
                ClockAction::RemoveInterval {
                    from: EPOCH + Span(from),
                    to: EPOCH + Span(to),
                }
            }
            10 => ClockAction::RestoreInterval {
                from: EPOCH + Span(self.contest_model.breaks.choose(self.random)?.0),
            },
            _ => ClockAction::Thaw,
        };
        Some(Step::Clock(self.contest, action))
    }

    fn ruling(&mut self) -> Option<Step> {
        let submission = self.any_submission(|_| true)?;
        let id = submission.id.clone();
        Some(match self.random.random_range(0..10) {
            0 => Step::Cancel(self.any_submission(|it| it.job.is_some())?.id.clone()),
            1 => Step::Enqueue(self.any_submission(|it| !it.has_verdict())?.id.clone()),
            2 => Step::Ignore(id, !submission.is_ignored),
            3 | 4 => Step::Admit(id, !submission.is_admitted),
            _ => {
                let name = self
                    .pick(&self.contest_model.problem(submission.problem)?.subtasks())
                    .to_owned();
                let had = submission
                    .outcome()
                    .map(|it| it.subtasks.iter().map(|it| it.1));
                let had: Vec<i64> = had.into_iter().flatten().collect();
                let sum: i64 = had.iter().sum();
                let files = submission
                    .outcome()
                    .into_iter()
                    .flat_map(|it| it.files.values());
                let half = if had
                    .iter()
                    .chain(files.flatten().flatten())
                    .all(|it| it % 2 == 0)
                {
                    sum / 2
                } else {
                    0
                };
                let (verdict, score, subtask) = self.pick(&[
                    (Verdict::Accepted, None, None),
                    (Verdict::WrongAnswer, None, None),
                    (Verdict::PartiallyAccepted, None, None),
                    (Verdict::PartiallyAccepted, Some(sum), None),
                    (Verdict::PartiallyAccepted, Some(half), None),
                    (
                        Verdict::PartiallyAccepted,
                        Some(sum + SUBTASK_POINTS / 2),
                        None,
                    ),
                    (
                        Verdict::PartiallyAccepted,
                        None,
                        Some((name, SUBTASK_POINTS)),
                    ),
                ]);
                Step::Override {
                    submission: id,
                    verdict,
                    score,
                    subtask,
                }
            }
        })
    }

    fn similarity(&mut self) -> Option<Step> {
        let first = self.any_submission(|_| true)?;
        let second =
            self.any_submission(|it| it.problem == first.problem && it.team != first.team)?;
        let (pair, is_on) = ([first.id.clone(), second.id.clone()], self.chance(60));
        Some(self.pick(&[Step::Dismiss(pair, is_on), Step::Template(is_on)]))
    }

    fn rejudge(&mut self) -> Option<Step> {
        let contest = self.contest;
        let live = self
            .model
            .rejudges
            .iter()
            .filter(|it| it.1.contest == contest && (it.1.is_open || it.1.is_applied));
        match live.choose(self.random).filter(|_| self.chance(55)) {
            Some((&number, rejudge)) if rejudge.is_applied => Some(Step::Undo {
                number,
                keeps_later_verdicts: self.chance(25),
            }),
            Some((&number, _)) => Some(self.pick(&[
                Step::Apply(number),
                Step::Apply(number),
                Step::Discard(number),
            ])),
            None => {
                // Select among the oldest submissions only, so that rejudges overlap.
                let own = self
                    .model
                    .submissions
                    .iter()
                    .filter(|it| it.contest == contest)
                    .take(5);
                let count = self.pick(&[0, 1, 1, 2, 2, 2, 3, 3]);
                Some(Step::Rejudge {
                    contest,
                    submissions: own.map(|it| it.id.clone()).sample(self.random, count),
                    takes_rulings: self.chance(40),
                    applies_itself: self.chance(50),
                })
            }
        }
    }

    fn team(&mut self) -> Option<Step> {
        let (model, contest) = (self.model, self.contest);
        let (id, team) = model.teams.iter().choose(self.random)?;
        let idle = model
            .teams
            .keys()
            .filter(|id| model.submissions.iter().all(|it| it.team != **id));
        let idle = idle.choose(self.random).unwrap_or(id).clone();
        let text = format!("u{}", model.serial);
        Some(match self.random.random_range(0..12) {
            0..3 if model.teams.len() < MAX_TEAMS => {
                let removed = model
                    .used_ids
                    .iter()
                    .filter(|it| !model.teams.contains_key(*it));
                let id = removed
                    .choose(self.random)
                    .filter(|_| self.chance(60))
                    .cloned();
                Step::AddTeam {
                    contest,
                    id,
                    username: text,
                }
            }
            3..6 => Step::Withdraw(contest, idle),
            6 if self.chance(50) => Step::Print(contest, self.any_team()?),
            6..8 => Step::SendMessage {
                contest,
                team: idle,
                problem: self.any_problem().filter(|_| self.chance(70)),
                text,
            },
            _ => Step::EditTeam(
                contest,
                TeamEdit {
                    id: id.clone(),
                    username: team.username.clone(),
                    name: text,
                    ranking: self.pick(&[
                        Ranking::Ranked,
                        Ranking::Ranked,
                        Ranking::Ranked,
                        Ranking::Unranked,
                        Ranking::Secret,
                    ]),
                    extra_time: self.pick(&[0, 0, 0, 20 * MINUTE, 45 * MINUTE]),
                    adjustment_minutes: self.pick(&[0, 0, 0, 7, -30]),
                },
            ),
        })
    }

    fn problem(&mut self) -> Option<Step> {
        let package = Package {
            family: self.pick(&[0, 0, 1, 2]),
            edition: self.random.random_range(0..3),
            subtasks: SUBTASK_NAMES[usize::from(self.chance(25))],
            takes_files: self.chance(35),
        };
        Some(match self.random.random_range(0..10) {
            0 | 1 => Step::RemoveProblem(self.contest, self.any_problem()?),
            2..5 => Step::SetPoints(
                self.contest,
                self.any_problem()?,
                self.pick(&[None, Some(10 * SUBTASK_POINTS), Some(7_000_000)]),
            ),
            _ => Step::Import(self.contest, self.pick(&["p", "q"]).to_owned(), package),
        })
    }

    fn contest_wide(&mut self) -> Option<Step> {
        let (contest, mut settings): (_, Settings) = (self.contest, self.contest_model.settings);
        match self.random.random_range(0..12) {
            0 if self.chance(25) => return Some(Step::Drain(self.chance(50))),
            0 if self.chance(25) => return self.restore_play(),
            0 | 1 => return Some(Step::Restart),
            2 | 3 => return Some(Step::Reveal(contest)),
            4 => return Some(self.pick(&[Step::Finalize(contest), Step::Reopen(contest)])),
            5..8 => settings.hides_feedback ^= true,
            8 => settings.allows_practice ^= true,
            // The first contest usually gets ICPC rules, and the second IOI rules.
            _ if self.chance(85) == (contest == 0) => {
                settings.rules = Rules::Icpc(IcpcRules {
                    penalty_minutes: self.pick(&[5, 20]),
                    compile_errors_cost: self.chance(30),
                    time_from: self.pick(&[
                        TimeFrom::ContestStart,
                        TimeFrom::FirstOpening,
                        TimeFrom::NotCounted,
                    ]),
                });
            }
            _ => {
                settings.rules = Rules::Ioi(IoiRules {
                    counts: self.pick(&[
                        IoiCounts::BestPerSubtask,
                        IoiCounts::BestPerSubtask,
                        IoiCounts::BestSubmission,
                        IoiCounts::LastSubmission,
                    ]),
                    decimals: self.pick(&[0, 2, 6]),
                });
            }
        }
        Some(Step::Set(contest, settings))
    }
}
