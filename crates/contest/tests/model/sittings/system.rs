//! Takes the steps on `podium_contest`, in memory.

use std::fmt::Debug;
use std::net::IpAddr;
use std::str::FromStr;

use podium_contest::{
    Account, Action, BoardCache, BoardKind, BoardView, Change, ContestSettings, NewClarification,
    NewSubmission, Participation, Refusal, Role, RosterMember, SittingAction, State, Team, decide,
};
use podium_rules::board::Outcome;
use podium_rules::{ClockAction, ContestId, Moment, Schedule, Score, Span, SubmissionId, TeamId};

use super::model::{FREEZE_MINUTES, Step, TEAMS, seat_of};
use crate::core_system::{job_result, program_from};
use crate::simulation::system::{EPOCH, Package};

pub struct System {
    pub state: State,
    pub now: Moment,
    log: Vec<Change>,
    /// The jury's board, through a cache that lasts from step to step.
    board: Option<BoardCache>,
}

fn id<Id: FromStr<Err: Debug>>(text: impl ToString) -> Id {
    text.to_string().parse().unwrap()
}

pub fn contest_id() -> ContestId {
    id("main")
}

pub fn team_id(team: usize) -> TeamId {
    id(team)
}

pub fn submission_id(index: usize) -> SubmissionId {
    id(index)
}

pub fn address(machine: u8) -> IpAddr {
    [10, 0, 0, machine].into()
}

impl System {
    pub fn new(settings: ContestSettings, minutes: i64) -> Self {
        let schedule =
            Schedule::new(Span::minutes(minutes), Span::minutes(FREEZE_MINUTES)).unwrap();
        let members = (0..TEAMS).map(|team| RosterMember {
            team: Some(Team::new(team_id(team), team.to_string())),
            account: Account {
                username: team.to_string(),
                role: Role::Team,
                team: Some(team_id(team)),
                password_hash: String::new(),
                seat_address: Some(address(seat_of(team))),
            },
        });
        let package = Package {
            family: 0,
            edition: 0,
            subtasks: ["a", "b", "c"],
            takes_files: false,
        };
        let mut system = Self {
            state: State::default(),
            now: EPOCH,
            log: Vec::new(),
            board: None,
        };
        for action in [
            Action::AddContest(contest_id(), settings, schedule),
            Action::PutMembers(Some(contest_id()), members.collect()),
            Action::PutVersions(contest_id(), vec![package.version("p")]),
        ] {
            system.perform(action).unwrap();
        }
        system
    }

    pub fn jury_board(&mut self) -> BoardView {
        let (state, now) = (&self.state, self.now);
        let contest = &state.contests[&contest_id()];
        let cache = self
            .board
            .get_or_insert_with(|| BoardCache::new(state, contest, BoardKind::Jury, now));
        cache.update(state, contest, now);
        cache.view()
    }

    pub fn take(&mut self, step: Step) -> Result<(), Refusal> {
        let clock = |action| Action::MoveClock(contest_id(), action);
        let arrange = |action| Action::ArrangeSitting(contest_id(), action);
        let schedule = &self.state.contests[&contest_id()].schedule;
        let action = match step {
            Step::Wait(minutes) => {
                self.now = self.now + Span::minutes(minutes);
                return Ok(());
            }
            Step::Restart => {
                self.restart();
                return Ok(());
            }
            Step::Start => clock(ClockAction::Start),
            Step::Pause => clock(ClockAction::Pause),
            Step::Resume => clock(ClockAction::Resume),
            Step::End => clock(ClockAction::End),
            Step::Lengthen => clock(ClockAction::Resize {
                duration: schedule.duration + Span::minutes(30),
                freeze: schedule.freeze,
            }),
            Step::Thaw => clock(ClockAction::Thaw),
            Step::Finalize => Action::Finalize(contest_id()),
            Step::Announce => {
                let new = NewClarification {
                    text: "News".into(),
                    ..NewClarification::default()
                };
                Action::AddClarification(contest_id(), None, new)
            }
            Step::Extra(team, minutes) => Action::PutParticipations(vec![Participation {
                extra_time: Span::minutes(minutes),
                ..Participation::new(contest_id(), team_id(team))
            }]),
            Step::StartOwn(team) => Action::StartOwnClock(contest_id(), team_id(team)),
            Step::StartTeam(team) => arrange(SittingAction::Start {
                team: team_id(team),
            }),
            Step::Reset(team) => arrange(SittingAction::Reset {
                team: team_id(team),
            }),
            Step::SetShift(team, shift) => arrange(SittingAction::SetShift {
                teams: vec![team_id(team)],
                shift: shift.map(id),
            }),
            Step::StartShift(shift, minutes) => arrange(SittingAction::StartShift {
                shift: id(shift),
                at: (minutes > 0).then(|| self.now + Span::minutes(minutes)),
            }),
            Step::ResetShift(shift) => arrange(SittingAction::ResetShift { shift: id(shift) }),
            Step::Submit(team) => Action::Submit(
                submission_id(self.state.submissions.len()),
                self.submission(team),
            ),
            Step::Finish(index, verdict, score) => {
                let result = job_result(
                    Outcome {
                        verdict,
                        score: Score::points(score),
                        max_score: Score::points(30),
                        subtasks: Vec::new(),
                    },
                    self.now,
                );
                let job = self.state.jobs.get(&(index as u64 + 1));
                Action::FinishJob(
                    job.ok_or(Refusal::invalid("It has no job."))?
                        .as_ref()
                        .clone(),
                    result,
                )
            }
            Step::Ignore(index) => Action::Ignore(submission_id(index), Some("Copied".into())),
            Step::Token(index) => Action::UseToken(submission_id(index)),
            Step::Choose(index, is_chosen) => Action::Choose(submission_id(index), is_chosen),
            Step::Visit(team, machine) => Action::NoteMachine {
                username: team.to_string(),
                address: address(machine),
                is_sign_in: false,
            },
            Step::Rule(team, rule) => arrange(SittingAction::SetMachineRule {
                team: team_id(team),
                rule,
            }),
            Step::Release(team) => arrange(SittingAction::Release {
                team: team_id(team),
            }),
            Step::Dismiss(team) => arrange(SittingAction::DismissAlerts {
                team: team_id(team),
            }),
        };
        self.perform(action)
    }

    fn submission(&self, team: usize) -> NewSubmission {
        program_from(contest_id(), team_id(team), id("p"), self.now)
    }

    fn perform(&mut self, action: Action) -> Result<(), Refusal> {
        for change in decide(&self.state, action, "jury", self.now)?.changes {
            self.state.apply(&change);
            self.log.push(change);
        }
        Ok(())
    }

    /// Reloads the records through JSON.
    fn restart(&mut self) {
        fn stored<T: serde::Serialize + serde::de::DeserializeOwned>(record: &T) -> T {
            serde_json::from_value(serde_json::json!(record)).unwrap()
        }
        (self.state, self.board) = Default::default();
        for change in &self.log {
            self.state.apply(&match change {
                Change::Contest(it) => Change::Contest(stored(it)),
                Change::Sitting(it) => Change::Sitting(stored(it)),
                Change::Submission(it) => Change::Submission(stored(it)),
                other => other.clone(),
            });
        }
    }
}
