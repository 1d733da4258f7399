//! A record that a replaced host holds, and that its successor may lack.

use std::sync::Arc;

use podium_contest::{
    Action, AuditEntry, Clarification, NewClarification, NewSubmission, Printout, Refusal, State,
    Submission,
};
use podium_problem_core::BlobId;
use podium_rules::{Moment, TeamId};
use podium_store::Transaction;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Leftover {
    Submission(Arc<Submission>),
    /// An answer comes with its question, because the two hosts number their messages differently.
    Message {
        message: Arc<Clarification>,
        question: Option<Arc<Clarification>>,
    },
    Printout(Arc<Printout>),
    /// Something that the jury did. It is only listed, for the jury to do again.
    Action(AuditEntry),
}

impl Leftover {
    /// Every submission, message and printout of an event.
    pub fn all_of(state: &State) -> Vec<Self> {
        let messages = state.clarifications.values().map(|it| Self::Message {
            message: it.clone(),
            question: it
                .reply_to
                .and_then(|it| state.clarifications.get(&it).cloned()),
        });
        let submissions = state.submissions.values().cloned().map(Self::Submission);
        let printouts = state.printouts.values().cloned().map(Self::Printout);
        submissions.chain(messages).chain(printouts).collect()
    }

    /// Tells this leftover from the others of the same host.
    pub fn key(&self) -> String {
        match self {
            Self::Submission(it) => format!("submission {}", it.id),
            Self::Message { message, .. } => format!("message {}", message.number),
            Self::Printout(it) => format!("printout {}", it.number),
            Self::Action(it) => format!("action {}", it.number),
        }
    }

    pub fn at(&self) -> Moment {
        match self {
            Self::Submission(it) => it.at,
            Self::Message { message, .. } => message.at,
            Self::Printout(it) => it.at,
            Self::Action(it) => it.at,
        }
    }

    pub fn blobs(&self) -> Vec<BlobId> {
        match self {
            Self::Submission(it) => it.files.iter().map(|file| file.blob).collect(),
            Self::Printout(it) => vec![it.text],
            Self::Message { .. } | Self::Action(_) => Vec::new(),
        }
    }

    /// Whether the event has this record. A submission that the team's browser has sent to both
    /// hosts counts as one.
    pub fn is_in(&self, state: &State) -> bool {
        match self {
            Self::Submission(it) => {
                state.submission(&it.id).is_ok() || state.repeat_of(&resubmission(it)).is_some()
            }
            Self::Message { message, .. } => number_of(message, state).is_some(),
            Self::Printout(it) => {
                let mut own = state.printouts.values();
                own.any(|own| (own.at, &own.team, own.text) == (it.at, &it.team, it.text))
            }
            Self::Action(_) => false,
        }
    }

    pub fn describe(&self, state: &State) -> String {
        let name = |id: &TeamId| match state.teams.get(id) {
            Some(team) => team.name.clone(),
            None => id.to_string(),
        };
        match self {
            Self::Submission(it) => format!("Submission by {} to {}", name(&it.team), it.problem),
            Self::Message { message, .. } => match &message.from_team {
                Some(team) => format!("Question from {}: {:.200}", name(team), message.text),
                None => format!("Message from the jury: {:.200}", message.text),
            },
            Self::Printout(it) => format!("Printout for {}: {}", name(&it.team), it.name),
            Self::Action(it) => format!("{:.200} ({})", it.detail, it.by),
        }
    }

    /// Adds the record to the event, with the time at which the old host took it.
    pub fn bring_over(&self, transaction: &mut Transaction) -> Result<(), Refusal> {
        match self {
            Self::Submission(it) => {
                let new = resubmission(it);
                if transaction.state.check_submission(&new)? && !it.is_practice {
                    let message = "It would count only as practice, because here the contest is \
                                   final, or was not running then.";
                    return Err(Refusal::conflict(message));
                }
                transaction.perform(Action::Submit(it.id.clone(), new))
            }
            Self::Message { message, question } => {
                let reply_to = question.as_ref().map(|question| {
                    let lost = || Refusal::conflict("Its question is not on this host.");
                    number_of(question, transaction.state).ok_or_else(lost)
                });
                let new = NewClarification {
                    text: message.text.clone(),
                    problem: message.problem.clone(),
                    category: message.category.clone(),
                    reply_to: reply_to.transpose()?,
                    question: message.question.clone(),
                    to_team: message.to_team.clone(),
                    to_group: message.to_group.clone(),
                    given_id: message.given_id.clone(),
                    ..NewClarification::default()
                };
                transaction.now = message.at;
                let team = message.from_team.clone();
                let added = transaction.add_clarification(&message.contest, team, new);
                added.map(drop)
            }
            Self::Printout(it) => {
                let (contest, team) = (it.contest.clone(), it.team.clone());
                transaction.now = it.at;
                let added = transaction.add_printout(contest, team, it.name.clone(), it.text);
                added.map(drop)
            }
            Self::Action(_) => Err(Refusal::conflict("Do it again by hand.")),
        }
    }
}

/// The old host has already applied the gap between submissions, so this goes in as the jury's.
fn resubmission(old: &Submission) -> NewSubmission {
    NewSubmission {
        contest: old.contest.clone(),
        team: old.team.clone(),
        problem: old.problem.clone(),
        language: old.language.clone(),
        files: old.files.clone(),
        entry: old.entry.clone(),
        at: old.at,
        upload_key: old.upload_key.clone(),
        is_from_jury: true,
    }
}

/// The number that this event has for another host's message.
fn number_of(message: &Clarification, state: &State) -> Option<u64> {
    let mut own = state.clarifications.values();
    let same = own.find(|it| {
        (it.at, &it.contest, &it.from_team, &it.to_team, &it.text)
            == (
                message.at,
                &message.contest,
                &message.from_team,
                &message.to_team,
                &message.text,
            )
    });
    same.map(|it| it.number)
}
