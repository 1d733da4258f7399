//! Turns an action into changes. Each action checks its own input, and `invariants` then enforces
//! the rules that must hold after every action.

mod appeals;
mod backlog;
mod clarifications;
mod collecting;
mod contests;
mod deliveries;
mod event;
mod id_reuse;
mod invariants;
mod jobs;
mod machines;
mod marks;
mod problems;
mod rankings;
mod rations;
mod rejudges;
mod restoring;
mod roster;
mod rulings;
mod shadowing;
mod similarity;
mod sittings;
mod submissions;

use std::collections::BTreeMap;

use podium_rules::{ClockAction, Moment};

pub use self::problems::usual_labels;
pub use self::sittings::check_shift;
use crate::{Action, AuditEntry, Change, Refusal, State, check_text};

const MAX_NAME_CHARS: usize = 200;
const MAX_REASON_CHARS: usize = 1000;

/// The changes and audit entries that an action leads to. Store all of them or none.
#[derive(Clone, Debug, Default)]
pub struct Decision {
    pub changes: Vec<Change>,
    pub audit: Vec<AuditEntry>,
}

/// Collects a [`Decision`]. `state` is the state before the action, without the collected changes.
struct DecisionBuilder<'a> {
    state: &'a State,
    by: &'a str,
    now: Moment,
    last_job: u64,
    decision: Decision,
}

/// Checks an action and returns its changes, without applying them. `by` names the author in the
/// audit log.
pub fn decide(state: &State, action: Action, by: &str, now: Moment) -> Result<Decision, Refusal> {
    let mut builder = DecisionBuilder {
        state,
        by,
        now,
        last_job: state.last_job,
        decision: Decision::default(),
    };
    let may_reveal = matches!(
        action,
        Action::Reveal(_) | Action::MoveClock(_, ClockAction::SetLengths { .. })
    );
    builder.act(action)?;
    builder.enforce_invariants(may_reveal)?;
    Ok(builder.decision)
}

impl State {
    /// A copy of the state as it would be after `actions`, for a preview.
    pub fn after(
        &self,
        actions: impl IntoIterator<Item = Action>,
        now: Moment,
    ) -> Result<Self, Refusal> {
        let mut state = self.clone();
        for action in actions {
            for change in decide(&state, action, "", now)?.changes {
                state.apply(&change);
            }
        }
        Ok(state)
    }
}

impl DecisionBuilder<'_> {
    fn act(&mut self, action: Action) -> Result<(), Refusal> {
        match action {
            Action::RenameEvent(name) => self.rename_event(&name)?,
            Action::PauseJudging(is_paused) => self.pause_judging(is_paused),
            Action::PutRunner(runner) => self.put_runner(runner)?,
            Action::RevokeRunner(id) => self.revoke_runner(&id)?,
            Action::DrainMachine(name, is_drained) => self.drain_machine(name, is_drained)?,
            Action::SetRunnerLanguages(name, languages) => {
                self.set_runner_languages(name, languages)?
            }
            Action::AddContest(id, settings, schedule) => {
                self.add_contest(id, settings, schedule)?
            }
            Action::SetContest(id, settings) => self.set_contest(&id, settings)?,
            Action::RemoveContest(id) => self.remove_contest(&id)?,
            Action::MoveClock(id, action) => self.move_clock(&id, action)?,
            Action::Reveal(id) => self.reveal(&id)?,
            Action::Finalize(id) => self.finalize(&id)?,
            Action::Reopen(id) => self.reopen(&id)?,
            Action::RestorePlay(id, play) => self.restore_play(&id, *play)?,
            Action::Shadow(id, action) => self.shadow(&id, action)?,
            Action::PutMembers(contest, members) => self.put_members(contest.as_ref(), members)?,
            Action::PutParticipations(participations) => self.put_participations(participations)?,
            Action::WithdrawTeam(contest, team) => self.withdraw_team(&contest, &team)?,
            Action::RemoveJuryAccount(username) => self.remove_jury_account(&username)?,
            Action::DisableAccount(username, is_disabled) => {
                self.disable_account(&username, is_disabled)?
            }
            Action::PutLogos(logos) => self.put_logos(logos)?,
            Action::StartSession {
                account,
                token_hash,
            } => self.start_session(&account, token_hash)?,
            Action::EndSession { token_hash } => self.put(Change::SessionEnded(token_hash)),
            Action::NoteOpening(contest, team, problem) => {
                self.note_opening(contest, team, problem)
            }
            Action::StartOwnClock(id, team) => self.start_own_clock(&id, &team)?,
            Action::ArrangeSitting(id, action) => self.arrange_sitting(&id, action)?,
            Action::NoteMachine {
                username,
                address,
                is_sign_in,
            } => self.note_machine(&username, address, is_sign_in)?,
            Action::UseToken(id) => self.use_token(&id)?,
            Action::Choose(id, is_chosen) => self.choose(&id, is_chosen)?,
            Action::PutVersions(id, versions) => self.put_versions(&id, versions)?,
            Action::SetProblem(id, problem, settings) => {
                self.set_problem(&id, &problem, settings)?
            }
            Action::UnlinkProblem(id, problem) => self.unlink_problem(&id, &problem)?,
            Action::OrderProblems(id, order) => self.order_problems(&id, &order)?,
            Action::RemoveProblem(id, problem) => self.remove_problem(&id, &problem)?,
            Action::Submit(id, new) => self.submit(id, new)?,
            Action::Collect(collection, handed_in) => self.collect(*collection, handed_in)?,
            Action::Ignore(id, reason) => self.ignore(&id, reason)?,
            Action::Admit(id, is_admitted) => self.admit(&id, is_admitted)?,
            Action::ClaimSubmission(id, is_claimed) => self.claim_submission(&id, is_claimed)?,
            Action::Override(id, ruling) => self.override_verdict(&id, ruling)?,
            Action::AddMark(id, new) => self.add_mark(&id, new)?,
            Action::WithdrawMark(id, number) => self.withdraw_mark(&id, number)?,
            Action::Appeal(id, text) => self.appeal(&id, &text)?,
            Action::AnswerAppeal(id, number, new) => self.answer_appeal(&id, number, new)?,
            Action::PutRanking(id, ranking) => self.put_ranking(id, ranking)?,
            Action::RemoveRanking(id) => self.remove_ranking(&id)?,
            Action::FinishJob(job, result) => self.finish_job(&job, result)?,
            Action::CancelJob(id) => self.cancel_job(&id)?,
            Action::Enqueue(id) => self.enqueue(&id)?,
            Action::StartRejudge(id, new) => self.start_rejudge(&id, new)?,
            Action::ApplyRejudge {
                number,
                fingerprint,
            } => self.apply_rejudge(number, fingerprint)?,
            Action::DiscardRejudge(number) => self.discard_rejudge(number)?,
            Action::UndoRejudge {
                number,
                keeps_later_verdicts,
            } => self.undo_rejudge(number, keeps_later_verdicts)?,
            Action::AddTemplate { name, text } => self.add_template(&name, text)?,
            Action::RemoveTemplate(text) => self.remove_template(text)?,
            Action::DismissPair(submissions, reason) => self.dismiss_pair(submissions, reason)?,
            Action::AddClarification(id, team, new) => self.add_clarification(&id, team, new)?,
            Action::HandleQuestion {
                contest,
                number,
                is_claimed,
                is_answered,
            } => {
                self.handle_question(&contest, number, is_claimed, is_answered)?;
            }
            Action::RefileQuestion(id, number, subject) => {
                self.refile_question(&id, number, subject)?
            }
            Action::HandleBalloon {
                contest,
                team,
                problem,
                is_claimed,
                is_done,
            } => {
                self.handle_balloon(contest, team, problem, is_claimed, is_done)?;
            }
            Action::AddPrintout {
                contest,
                team,
                name,
                text,
            } => self.add_printout(contest, team, name, text)?,
            Action::HandlePrintout {
                number,
                is_claimed,
                is_done,
            } => self.handle_printout(number, is_claimed, is_done)?,
            Action::NotePrinted(number) => self.note_printed(number)?,
        }
        Ok(())
    }

    fn put(&mut self, change: Change) {
        self.decision.changes.push(change);
    }

    fn audit(&mut self, action: &str, detail: impl Into<String>) {
        let entry = AuditEntry::new(self.now, self.by, action, detail);
        self.decision.audit.push(entry);
    }
}

pub fn check_name(name: &str) -> Result<(), Refusal> {
    check_text("A name", name, MAX_NAME_CHARS)
}

/// Refuses with `message` unless the rule `holds`.
fn require(holds: bool, message: &str) -> Result<(), Refusal> {
    holds.then_some(()).ok_or_else(|| Refusal::invalid(message))
}

fn next_number<T>(records: &BTreeMap<u64, T>) -> u64 {
    records.last_key_value().map_or(1, |(last, _)| last + 1)
}
