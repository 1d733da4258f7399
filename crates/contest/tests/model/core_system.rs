//! Runs the model test's steps on `podium_contest` alone, in memory.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::str::FromStr;

use podium_contest::{
    Account, Action, AfterEnd, BoardCache, BoardChange, BoardChoice, BoardKind, BoardView, Change,
    ContestSettings, Disclosure, Feedback, JobResult, Judgement, NewClarification, NewRejudge,
    NewSubmission, Override, Participation, ProblemSettings, Refusal, RejudgeState, Role,
    RosterMember, Selection, State, SubmittedFile, Team, Viewer, decide,
};
use podium_problem_core::BlobId;
use podium_rules::board::Outcome;
use podium_rules::{ContestId, Moment, ProblemId, Schedule, Score, Span, TeamId};

use crate::simulation::system::{
    CONTESTS, EPOCH, JuryObservation, LENGTHS, ModelOutcome, Observation, Preview, RANKING,
    Settings, Step, System, TEMPLATE, TeamObservation, board_of, subtask,
};

pub struct CoreSystem {
    state: State,
    now: Moment,
    log: Vec<Change>,
    boards: BTreeMap<(usize, bool), (BoardCache, BoardView)>,
}

fn id<Id: FromStr<Err: Debug>>(text: &str) -> Id {
    text.parse().unwrap()
}

fn contest(index: usize) -> ContestId {
    id(CONTESTS[index])
}

fn settings(it: Settings) -> ContestSettings {
    ContestSettings {
        submit_gap: Span::ZERO,
        feedback: if it.hides_feedback {
            Feedback::Hidden
        } else {
            Feedback::Verdict
        },
        allows_practice: it.allows_practice,
        allows_printing: true,
        after_end: AfterEnd {
            takes_appeals: true,
            ..AfterEnd::default()
        },
        ..ContestSettings::new("Round", Some(it.rules))
    }
}

fn member(index: usize, team: Team, username: String) -> Action {
    let account = Account {
        username,
        role: Role::Team,
        team: Some(team.id.clone()),
        password_hash: String::new(),
        seat_address: None,
    };
    Action::PutMembers(
        Some(contest(index)),
        vec![RosterMember {
            team: Some(team),
            account,
        }],
    )
}

pub fn job_result(outcome: Outcome, started: Moment) -> JobResult {
    JobResult {
        outcome,
        time_ms: 1,
        memory_kib: 1,
        runners: Vec::new(),
        started,
        flag: None,
        is_borderline: false,
    }
}

/// A team's submission of one small file.
pub fn program_from(
    contest: ContestId,
    team: TeamId,
    problem: ProblemId,
    at: Moment,
) -> NewSubmission {
    NewSubmission {
        contest,
        team,
        problem,
        language: "c".into(),
        files: vec![SubmittedFile {
            name: "a.c".into(),
            blob: BlobId::default(),
            bytes: 1,
        }],
        entry: None,
        at,
        upload_key: None,
        is_from_jury: false,
    }
}

fn outcome_of(it: &Judgement) -> ModelOutcome {
    ModelOutcome::of(it.outcome.verdict, it.outcome.score, &it.outcome.subtasks)
}

impl CoreSystem {
    pub fn new() -> Self {
        let mut system = Self {
            state: State::default(),
            now: EPOCH,
            log: Vec::new(),
            boards: BTreeMap::new(),
        };
        let schedule = Schedule::new(LENGTHS.0, LENGTHS.1).unwrap();
        let adding = [0, 1].map(|it| {
            Action::AddContest(
                contest(it),
                settings(Settings::initial(it)),
                schedule.clone(),
            )
        });
        system.perform(adding.into()).unwrap();
        system
    }

    fn perform(&mut self, actions: Vec<Action>) -> Result<(), Refusal> {
        if actions.len() > 1 {
            self.state.after(actions.clone(), self.now)?;
        }
        for action in actions {
            for change in decide(&self.state, action, "jury", self.now)?.changes {
                self.state.apply(&change);
                self.log.push(change);
            }
        }
        Ok(())
    }

    /// Reloads the records as the store does: one kind after another, and through JSON.
    fn restart(&mut self) {
        self.log.sort_by_key(|change| match change {
            Change::Judgement(_) => 1,
            Change::Rejudge(_) => 2,
            _ => 0,
        });
        fn stored<T: serde::Serialize + serde::de::DeserializeOwned>(record: &T) -> T {
            serde_json::from_slice(&serde_json::to_vec(record).unwrap()).unwrap()
        }
        (self.state, self.boards) = Default::default();
        for change in &self.log {
            self.state.apply(&match change {
                Change::Contest(it) => Change::Contest(stored(it)),
                Change::Event(it) => Change::Event(stored(it)),
                Change::Collection(it) => Change::Collection(stored(it)),
                Change::Seal(it) => Change::Seal(stored(it)),
                Change::Submission(it) => Change::Submission(stored(it)),
                Change::Rejudge(it) => Change::Rejudge(stored(it)),
                other => other.clone(),
            });
        }
    }

    /// The actions of a step, and the id of what they create.
    fn actions(&self, step: Step) -> Result<(Vec<Action>, String), Refusal> {
        let (state, mut created_id) = (&self.state, String::new());
        let action = match step {
            Step::Wait(_) | Step::Restart => return Ok(Default::default()),
            Step::Clock(index, action) => Action::MoveClock(contest(index), action),
            Step::Set(index, it) => Action::SetContest(contest(index), settings(it)),
            Step::Collect(folders) => folders.action(),
            Step::Reveal(index) => Action::Reveal(contest(index)),
            Step::Finalize(index) => Action::Finalize(contest(index)),
            Step::Reopen(index) => Action::Reopen(contest(index)),
            Step::RestorePlay(played) => played.action(BlobId::default()),
            Step::AddTeam {
                contest,
                id: given,
                username,
            } => {
                let unused = (1..100)
                    .map(|it| it.to_string())
                    .find(|it| !state.is_team_id_used(&id(it)));
                created_id = given.or(unused).unwrap();
                member(contest, Team::new(id(&created_id), &username), username)
            }
            Step::EditTeam(index, edit) => {
                let team = Team {
                    ranking: edit.ranking,
                    ..Team::new(id(&edit.id), edit.name)
                };
                let participation = Participation {
                    extra_time: Span(edit.extra_time),
                    adjustment_minutes: edit.adjustment_minutes,
                    ..Participation::new(contest(index), team.id.clone())
                };
                return Ok((
                    vec![
                        member(index, team, edit.username),
                        Action::PutParticipations(vec![participation]),
                    ],
                    created_id,
                ));
            }
            Step::Withdraw(index, team) => Action::WithdrawTeam(contest(index), id(&team)),
            Step::SendMessage {
                contest: index,
                team,
                problem,
                text,
            } => {
                let new = NewClarification {
                    text,
                    problem: problem.as_deref().map(id),
                    to_team: Some(id(&team)),
                    ..NewClarification::default()
                };
                Action::AddClarification(contest(index), None, new)
            }
            Step::Print(index, team) => {
                let adding = Action::AddPrintout {
                    contest: contest(index),
                    team: id(&team),
                    name: "a.c".into(),
                    text: BlobId::default(),
                };
                let printing = Action::NotePrinted(state.printouts.len() as u64 + 1);
                return Ok((vec![adding, printing], created_id));
            }
            Step::Import(index, problem, package) => {
                Action::PutVersions(contest(index), vec![package.version(&problem)])
            }
            Step::SetPoints(index, problem, points) => {
                let old = state
                    .problem(&contest(index), &id(&problem))?
                    .0
                    .settings
                    .clone();
                let new = ProblemSettings {
                    points: points.map(Score::from_millionths),
                    ..old
                };
                Action::SetProblem(contest(index), id(&problem), new)
            }
            Step::RemoveProblem(index, problem) => {
                Action::RemoveProblem(contest(index), id(&problem))
            }
            Step::Open {
                contest: index,
                team,
                problem,
            } => {
                Viewer::Team(&id(&team)).check_sees_problems(state, &contest(index), self.now)?;
                Action::NoteOpening(contest(index), id(&team), id(&problem))
            }
            Step::Submit {
                contest: index,
                team,
                problem,
                is_from_jury,
            } => {
                created_id = format!("s{}", state.submissions.len() + 1);
                Action::Submit(
                    id(&created_id),
                    NewSubmission {
                        is_from_jury,
                        ..program_from(contest(index), id(&team), id(&problem), self.now)
                    },
                )
            }
            Step::Finish(submission, outcome) => {
                let job = state.jobs.get(&state.submission(&id(&submission))?.number);
                let job = job.ok_or(Refusal::invalid("It has no job."))?;
                let result = job_result(outcome.to_outcome(), self.now);
                Action::FinishJob(job.as_ref().clone(), result)
            }
            Step::Cancel(submission) => Action::CancelJob(id(&submission)),
            Step::Enqueue(submission) => Action::Enqueue(id(&submission)),
            Step::Ignore(submission, is_ignored) => {
                Action::Ignore(id(&submission), is_ignored.then(|| "Copied".into()))
            }
            Step::Admit(submission, is_admitted) => Action::Admit(id(&submission), is_admitted),
            Step::Override {
                submission,
                verdict,
                score,
                subtask: named,
            } => Action::Override(
                id(&submission),
                Override {
                    verdict,
                    score: score.map(Score::from_millionths),
                    subtasks: named.iter().map(subtask).collect(),
                    reason: "Seen".into(),
                },
            ),
            Step::Dismiss(pair, is_on) => {
                Action::DismissPair(pair.map(|it| id(&it)), is_on.then(|| "Taught".into()))
            }
            Step::Assess(step) => step.action(),
            Step::Drain(is_drained) => Action::DrainMachine("host".into(), is_drained),
            Step::Template(true) => Action::AddTemplate {
                name: "a.c".into(),
                text: BlobId::of(TEMPLATE.as_bytes()),
            },
            Step::Template(false) => Action::RemoveTemplate(BlobId::of(TEMPLATE.as_bytes())),
            Step::Rejudge {
                contest: index,
                submissions,
                takes_rulings,
                applies_itself,
            } => {
                created_id = (state.rejudges.len() + 1).to_string();
                let submissions = submissions.iter().map(|it| id(it)).collect();
                let selection = Selection {
                    submissions,
                    includes_overridden: takes_rulings,
                    ..Selection::default()
                };
                Action::StartRejudge(
                    contest(index),
                    NewRejudge {
                        selection,
                        applies_itself,
                        ..NewRejudge::default()
                    },
                )
            }
            Step::Apply(number) => Action::ApplyRejudge {
                number,
                fingerprint: None,
            },
            Step::Discard(number) => Action::DiscardRejudge(number),
            Step::Undo {
                number,
                keeps_later_verdicts,
            } => Action::UndoRejudge {
                number,
                keeps_later_verdicts,
            },
        };
        Ok((vec![action], created_id))
    }

    /// A board, read through a cache that lasts from step to step, as the server's does.
    fn board(&mut self, index: usize, kind: BoardKind) -> &BoardView {
        let (state, now) = (&self.state, self.now);
        let contest = &state.contests[&contest(index)];
        let entry = self.boards.entry((index, kind == BoardKind::Jury));
        let (cache, view) = entry.or_insert_with(|| {
            let cache = BoardCache::new(state, contest, kind, now);
            let view = cache.view();
            (cache, view)
        });
        let (change, new) = (cache.update(state, contest, now), cache.view());
        assert_eq!(change, BoardChange::between(view, &new));
        if change.is_some() {
            *view = new;
        }
        view
    }

    fn observe_team(&self, id: &ContestId, team: &TeamId) -> TeamObservation {
        let (state, now, viewer) = (&self.state, self.now, Viewer::Team(team));
        let own = viewer.submissions(state, id, now).into_iter();
        let messages = state.clarifications.values().filter(|it| it.contest == *id);
        let messages = messages.filter_map(|it| viewer.clarification(state, it, now));
        let standing = state
            .team_standing(&state.contests[id], team)
            .unwrap()
            .problems;
        TeamObservation {
            standing: standing
                .iter()
                .map(|it| (it.judged, it.pending, it.score.millionths()))
                .collect(),
            phase: viewer.clock(state, &state.contests[id]).phase(now),
            has_problems: viewer.knows_problems(state, &state.contests[id], now),
            verdicts: own
                .map(|it| {
                    (
                        it.id.to_string(),
                        viewer.judgement(state, it).map(|it| it.outcome.verdict),
                    )
                })
                .collect(),
            messages: messages
                .map(|it| (it.text, it.problem.map(|it| it.to_string())))
                .collect(),
        }
    }

    fn rankings(&self) -> [Option<BTreeMap<String, i64>>; 2] {
        let Ok(ranking) = self.state.ranking(&id(RANKING)) else {
            return [None, None];
        };
        let jury = self
            .state
            .combine(ranking, |_| Some(BoardChoice::Jury), self.now);
        [
            jury,
            Viewer::Public.public_ranking(&self.state, ranking, self.now),
        ]
        .map(|table| {
            let rows = table.unwrap().rows.into_iter();
            Some(
                rows.map(|it| (it.team.id.to_string(), it.score.millionths()))
                    .collect(),
            )
        })
    }

    /// All the data from which exports are made.
    fn exports(&self, id: &ContestId) -> Vec<Vec<u8>> {
        let results = self.state.results(id).unwrap();
        let choices = [
            BoardChoice::Frozen,
            BoardChoice::Revealed,
            BoardChoice::Jury,
        ];
        let boards = choices.map(|it| serde_json::to_vec(&results.board(it, self.now)));
        let lines = results.submissions().map(|it| {
            let eligibility = self.state.eligibility(&results.contest, it);
            (
                it,
                results.team(&it.team),
                eligibility,
                results.judgement_of(it),
            )
        });
        let listing = serde_json::to_vec(&lines.collect::<Vec<_>>());
        boards
            .into_iter()
            .chain([listing])
            .map(Result::unwrap)
            .collect()
    }
}

impl System for CoreSystem {
    fn take(&mut self, step: &Step) -> Result<String, String> {
        match step {
            Step::Wait(time) => self.now = self.now + Span(*time),
            Step::Restart => self.restart(),
            _ => {}
        }
        let (actions, created_id) = self.actions(step.clone()).map_err(|it| it.message)?;
        self.perform(actions).map_err(|it| it.message)?;
        Ok(match step {
            Step::Collect(folders) => folders.time_in(&self.state),
            _ => created_id,
        })
    }

    fn preview(&mut self, step: &Step) -> Option<Preview> {
        let state = &self.state;
        match step {
            Step::Clock(..)
            | Step::Set(..)
            | Step::Reveal(_)
            | Step::Reopen(_)
            | Step::EditTeam(..) => {
                let after = state
                    .after(self.actions(step.clone()).ok()?.0, self.now)
                    .ok()?;
                let disclosure = Disclosure::between(state, &after, self.now);
                Some(Preview::Reveals(
                    disclosure.revealed_on_board,
                    disclosure.revealed_to_teams,
                ))
            }
            Step::Apply(number) => {
                let rejudge = &state.rejudges[number];
                let review = state.review(rejudge);
                let outcomes = review.changes().map(|it| {
                    (
                        state.submissions[&it.after.submission].id.to_string(),
                        outcome_of(it.after),
                    )
                });
                let [before, after] = state
                    .boards_before_and_after(&state.contests[&rejudge.contest], rejudge, &review)
                    .map(|it| board_of(&it));
                let moved = after
                    .into_iter()
                    .filter(|(team, line)| before[team].0 != line.0);
                Some(Preview::Changes(
                    outcomes.collect(),
                    moved.map(|(team, line)| (team, line.0)).collect(),
                ))
            }
            _ => None,
        }
    }

    fn observe(&mut self, teams: &[(String, String)]) -> [Observation; 2] {
        [0, 1].map(|index| {
            let jury_board = board_of(&self.board(index, BoardKind::Jury).rows);
            let public = self.board(index, BoardKind::Public);
            let (public_board, public_problems) = (board_of(&public.rows), public.problems.len());
            let (state, own) = (&self.state, contest(index));
            let (contest, results) = (&state.contests[&own], state.results(&own).unwrap());
            let counted = results
                .submissions()
                .filter(|it| contest.has_started(self.now) && results.counts_publicly(it));
            let submissions = state.submissions_in(&own).map(|it| {
                (
                    it.id.to_string(),
                    JuryObservation {
                        outcome: state.judgement_of(it).map(|it| outcome_of(it)),
                        points: state
                            .judgement_of(it)
                            .map(|it| state.points_of(it).score.millionths()),
                        problem: it.problem.to_string(),
                        is_waiting: state.is_being_judged(contest, it),
                        needs_decision: state.needs_decision(contest, it),
                    },
                )
            });
            let applied = state
                .rejudges
                .values()
                .filter(|it| it.contest == own && it.state == RejudgeState::Applied);
            let entered = teams
                .iter()
                .filter(|it| Viewer::Team(&id(&it.0)).takes_part(state, &own));
            Observation {
                lengths: (contest.schedule.duration.0, contest.schedule.freeze.0),
                jury_board,
                public_board,
                public_problems,
                public_verdicts: counted
                    .map(|it| (it.id.to_string(), results.public_judgement(it).is_some()))
                    .collect(),
                submissions: submissions.collect(),
                applied_rejudges: applied.map(|it| it.number).collect(),
                teams: entered
                    .map(|it| (it.0.clone(), self.observe_team(&own, &id(&it.0))))
                    .collect(),
                exports: contest
                    .finalized
                    .map(|_| self.exports(&own))
                    .unwrap_or_default(),
                rankings: self.rankings(),
                replay: None,
            }
        })
    }
}
