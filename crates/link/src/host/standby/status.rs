//! What the jury sees of the standby.

use podium_grader_core::{Alarm, AlarmKind};
use podium_rules::Moment;
use serde::Serialize;
use utoipa::ToSchema;

use super::{FeedState, Link, StandbyState};
use crate::replication::{Candidate, Leftover, check_code};

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct StandbyStatus {
    /// The approved standby.
    pub standby: Option<StandbyMachine>,
    /// The machines that await an admin's approval.
    pub requests: Vec<StandbyMachine>,
    /// Why this host takes no changes.
    pub refusal: Option<String>,
    /// When this host took over from another.
    pub took_over: Option<Moment>,
    /// What the old host alone holds, oldest first.
    pub leftovers: Vec<LeftoverStatus>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct StandbyMachine {
    pub id: String,
    pub name: String,
    /// Where it serves the event once it has taken over.
    pub address: String,
    /// The machine shows the same code while it awaits approval.
    pub check: String,
    pub phase: StandbyPhase,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum StandbyPhase {
    Unapproved,
    Copying,
    /// Every change is on the standby's disk before it is acknowledged.
    InStep,
    Lagging,
    Away,
    TookOver,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct LeftoverStatus {
    pub key: String,
    pub at: Moment,
    pub description: String,
    /// As in the audit log, for something that the jury did on the old host. That cannot be brought
    /// over, only done again.
    pub action: Option<String>,
}

fn machine(candidate: &Candidate, phase: StandbyPhase) -> StandbyMachine {
    StandbyMachine {
        id: candidate.credentials.id.clone(),
        name: candidate.name.clone(),
        address: candidate.place.site.to_string(),
        check: check_code(&candidate.credentials),
        phase,
    }
}

impl StandbyState {
    fn phase(&self, is_in_step: bool, has_broker: bool) -> StandbyPhase {
        match self.feed {
            _ if self.record.is_replaced => StandbyPhase::TookOver,
            FeedState::Following if is_in_step => StandbyPhase::InStep,
            FeedState::Copying if has_broker => StandbyPhase::Copying,
            FeedState::Following if has_broker => StandbyPhase::Lagging,
            _ => StandbyPhase::Away,
        }
    }

    fn alarm(&self, phase: StandbyPhase) -> Option<String> {
        if let Some(refusal) = self.refusal() {
            let leftovers = match self.has_handed_over {
                true => " What it alone holds is listed there, under More machines.",
                false => "",
            };
            return Some(refusal + leftovers);
        }
        let name = &self.record.approved.as_ref()?.name;
        let fault = match (phase, &self.feed) {
            (StandbyPhase::InStep, _) => return None,
            (StandbyPhase::Copying, _) => "is still copying the event.",
            (StandbyPhase::Lagging, _) => "is behind.",
            (_, FeedState::Ended(reason)) => reason.as_str(),
            _ => "is not connected.",
        };
        Some(format!(
            "The standby {name} {fault} The contest goes on, but new submissions are on this host \
             alone."
        ))
    }
}

impl Link {
    pub fn standby_status(&self) -> StandbyStatus {
        let leftovers = self.leftovers();
        let event = self.store().read();
        let leftovers = leftovers.iter().map(|it| LeftoverStatus {
            key: it.key(),
            at: it.at(),
            description: it.describe(&event),
            action: match it {
                Leftover::Action(entry) => Some(entry.action.clone()),
                _ => None,
            },
        });
        let phase = self.standby_phase();
        let state = self.0.standby.state.borrow();
        let requests = state.requests.iter();
        StandbyStatus {
            standby: state.record.approved.as_ref().map(|it| machine(it, phase)),
            requests: Vec::from_iter(requests.map(|it| machine(&it.0, StandbyPhase::Unapproved))),
            refusal: state.refusal(),
            took_over: state.record.succession.as_ref().map(|it| it.at),
            leftovers: leftovers.collect(),
        }
    }

    pub(in crate::host) fn standby_alarms(&self) -> Vec<Alarm> {
        let leftovers = match self.leftovers().len() {
            0 => None,
            count => Some(format!(
                "The old host holds records that this one lacks: {count}. Bring them over under \
                 More machines."
            )),
        };
        let phase = self.standby_phase();
        let state = self.0.standby.state.borrow();
        let request = state.requests.first();
        let request = request
            .filter(|_| state.record.approved.is_none())
            .map(|it| {
                let name = &it.0.name;
                format!(
                    "{name} asks to be the standby. An admin can approve it under More machines."
                )
            });
        let messages = [state.alarm(phase), request, leftovers]
            .into_iter()
            .flatten();
        messages.map(|it| Alarm::new(AlarmKind::Link, it)).collect()
    }

    fn standby_phase(&self) -> StandbyPhase {
        let has_broker = self.0.state.borrow().address.is_some();
        let is_in_step = self.is_in_step();
        self.0.standby.state.borrow().phase(is_in_step, has_broker)
    }
}
