//! The usual way to perform an [`Action`] in a transaction: one method for each. The action's
//! variant documents what the method does.

use std::sync::Arc;

use podium_contest::{
    Account, Action, Change, Clarification, ContestSettings, NewClarification, NewRejudge,
    NewVersion, Override, Participation, Printout, ProblemSettings, Refusal, RosterMember,
    RunnerAccount,
};
use podium_problem_core::BlobId;
use podium_rules::{
    ClockAction, ContestId, ProblemId, Schedule, Score, SubmissionId, TeamId, Verdict,
};

use super::Transaction;

type ActionResult = Result<(), Refusal>;

impl Transaction<'_> {
    pub fn rename_event(&mut self, name: &str) -> ActionResult {
        self.perform(Action::RenameEvent(name.to_owned()))
    }

    pub fn pause_judging(&mut self, is_paused: bool) {
        self.perform_infallible(Action::PauseJudging(is_paused));
    }

    pub fn put_runner(&mut self, runner: RunnerAccount) -> ActionResult {
        self.perform(Action::PutRunner(runner))
    }

    pub fn revoke_runner(&mut self, id: &str) -> ActionResult {
        self.perform(Action::RevokeRunner(id.to_owned()))
    }

    pub fn add_contest(
        &mut self,
        id: ContestId,
        settings: ContestSettings,
        schedule: Schedule,
    ) -> ActionResult {
        self.perform(Action::AddContest(id, settings, schedule))
    }

    pub fn set_contest(&mut self, id: &ContestId, settings: ContestSettings) -> ActionResult {
        self.perform(Action::SetContest(id.clone(), settings))
    }

    pub fn remove_contest(&mut self, id: &ContestId) -> ActionResult {
        self.perform(Action::RemoveContest(id.clone()))
    }

    pub fn move_clock(&mut self, id: &ContestId, action: ClockAction) -> ActionResult {
        self.perform(Action::MoveClock(id.clone(), action))
    }

    pub fn finalize(&mut self, id: &ContestId) -> ActionResult {
        self.perform(Action::Finalize(id.clone()))
    }

    pub fn reopen(&mut self, id: &ContestId) -> ActionResult {
        self.perform(Action::Reopen(id.clone()))
    }

    pub fn put_members(
        &mut self,
        contest: Option<&ContestId>,
        members: Vec<RosterMember>,
    ) -> ActionResult {
        self.perform(Action::PutMembers(contest.cloned(), members))
    }

    pub fn put_participations(&mut self, participations: Vec<Participation>) -> ActionResult {
        self.perform(Action::PutParticipations(participations))
    }

    pub fn withdraw_team(&mut self, contest: &ContestId, id: &TeamId) -> ActionResult {
        self.perform(Action::WithdrawTeam(contest.clone(), id.clone()))
    }

    pub fn remove_jury_account(&mut self, username: &str) -> ActionResult {
        self.perform(Action::RemoveJuryAccount(username.to_owned()))
    }

    pub fn start_session(&mut self, account: &Account, token_hash: String) -> ActionResult {
        let account = account.clone();
        self.perform(Action::StartSession {
            account,
            token_hash,
        })
    }

    pub fn end_session(&mut self, token_hash: String) {
        self.perform_infallible(Action::EndSession { token_hash });
    }

    pub fn note_opening(&mut self, contest: ContestId, team: TeamId, problem: ProblemId) {
        self.perform_infallible(Action::NoteOpening(contest, team, problem));
    }

    pub fn put_versions(&mut self, id: &ContestId, versions: Vec<NewVersion>) -> ActionResult {
        self.perform(Action::PutVersions(id.clone(), versions))
    }

    pub fn set_problem(
        &mut self,
        id: &ContestId,
        problem: &ProblemId,
        settings: ProblemSettings,
    ) -> ActionResult {
        self.perform(Action::SetProblem(id.clone(), problem.clone(), settings))
    }

    pub fn unlink_problem(&mut self, id: &ContestId, problem: &ProblemId) -> ActionResult {
        self.perform(Action::UnlinkProblem(id.clone(), problem.clone()))
    }

    pub fn order_problems(&mut self, id: &ContestId, order: &[ProblemId]) -> ActionResult {
        self.perform(Action::OrderProblems(id.clone(), order.to_vec()))
    }

    pub fn remove_problem(&mut self, id: &ContestId, problem: &ProblemId) -> ActionResult {
        self.perform(Action::RemoveProblem(id.clone(), problem.clone()))
    }

    pub fn ignore(&mut self, id: &SubmissionId, reason: Option<String>) -> ActionResult {
        self.perform(Action::Ignore(id.clone(), reason))
    }

    pub fn admit(&mut self, id: &SubmissionId, is_admitted: bool) -> ActionResult {
        self.perform(Action::Admit(id.clone(), is_admitted))
    }

    pub fn handle_submission(&mut self, id: &SubmissionId, is_claimed: bool) -> ActionResult {
        self.perform(Action::ClaimSubmission(id.clone(), is_claimed))
    }

    pub fn override_verdict(
        &mut self,
        id: &SubmissionId,
        verdict: Verdict,
        score: Option<Score>,
        reason: &str,
    ) -> ActionResult {
        let ruling = Override {
            verdict,
            score,
            subtasks: Vec::new(),
            reason: reason.to_owned(),
        };
        self.perform(Action::Override(id.clone(), ruling))
    }

    pub fn cancel_job(&mut self, id: &SubmissionId) -> ActionResult {
        self.perform(Action::CancelJob(id.clone()))
    }

    pub fn enqueue(&mut self, id: &SubmissionId) -> ActionResult {
        self.perform(Action::Enqueue(id.clone()))
    }

    /// Returns the new rejudge's number.
    pub fn start_rejudge(&mut self, id: &ContestId, new: NewRejudge) -> Result<u64, Refusal> {
        self.record_of(
            Action::StartRejudge(id.clone(), new),
            |change| match change {
                Change::Rejudge(it) => Some(it.number),
                _ => None,
            },
        )
    }

    pub fn apply_rejudge(&mut self, number: u64) -> ActionResult {
        self.perform(Action::ApplyRejudge {
            number,
            fingerprint: None,
        })
    }

    pub fn discard_rejudge(&mut self, number: u64) -> ActionResult {
        self.perform(Action::DiscardRejudge(number))
    }

    pub fn undo_rejudge(&mut self, number: u64) -> ActionResult {
        self.perform(Action::UndoRejudge {
            number,
            keeps_later_verdicts: false,
        })
    }

    pub fn add_clarification(
        &mut self,
        contest: &ContestId,
        team: Option<TeamId>,
        new: NewClarification,
    ) -> Result<Arc<Clarification>, Refusal> {
        self.record_of(
            Action::AddClarification(contest.clone(), team, new),
            clarification_in,
        )
    }

    pub fn edit_clarification(
        &mut self,
        contest: &ContestId,
        number: u64,
        is_claimed: bool,
        is_answered: bool,
    ) -> Result<Arc<Clarification>, Refusal> {
        let action = Action::HandleQuestion {
            contest: contest.clone(),
            number,
            is_claimed,
            is_answered,
        };
        self.record_of(action, clarification_in)
    }

    pub fn handle_balloon(
        &mut self,
        contest: ContestId,
        team: TeamId,
        problem: ProblemId,
        is_claimed: bool,
        is_done: bool,
    ) -> ActionResult {
        self.perform(Action::HandleBalloon {
            contest,
            team,
            problem,
            is_claimed,
            is_done,
        })
    }

    pub fn add_printout(
        &mut self,
        contest: ContestId,
        team: TeamId,
        name: String,
        text: BlobId,
    ) -> Result<Arc<Printout>, Refusal> {
        let action = Action::AddPrintout {
            contest,
            team,
            name,
            text,
        };
        self.record_of(action, |change| match change {
            Change::Printout(it) => Some(it.clone()),
            _ => None,
        })
    }

    pub fn handle_printout(
        &mut self,
        number: u64,
        is_claimed: bool,
        is_done: bool,
    ) -> ActionResult {
        self.perform(Action::HandlePrintout {
            number,
            is_claimed,
            is_done,
        })
    }

    fn perform_infallible(&mut self, action: Action) {
        if let Err(refusal) = self.perform(action) {
            tracing::error!(%refusal, "an action that has no conditions was refused");
        }
    }
}

fn clarification_in(change: &Change) -> Option<Arc<Clarification>> {
    match change {
        Change::Clarification(it) => Some(it.clone()),
        _ => None,
    }
}
