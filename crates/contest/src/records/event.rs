//! Records that belong to the whole event.

use std::collections::{BTreeMap, BTreeSet};

use podium_problem_core::BlobId;
use podium_rules::{Moment, RankingId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{CombinedRanking, Exclusions};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Event {
    /// A random id. Copies and backups of an event share it.
    pub id: String,
    pub name: String,
    pub is_judging_paused: bool,
    pub anchor: ClockAnchor,
    #[serde(default)]
    pub exclusions: Exclusions,
    /// By the machine's name.
    #[serde(default)]
    pub machines: BTreeMap<String, MachineRecord>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub rankings: BTreeMap<RankingId, CombinedRanking>,
    /// The accounts that may not sign in, each by [`super::Account::lasting_key`].
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub disabled_accounts: BTreeSet<String>,
    /// By the organization's name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub logos: BTreeMap<String, BlobId>,
}

/// What the event remembers of a judging machine, also while that machine is away.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct MachineRecord {
    /// The jury has taken the machine out of use.
    pub is_drained: bool,
    /// For a runner: the version of each language that it last reported, by the language's id.
    pub languages: BTreeMap<String, String>,
}

/// Ties the event's clock to one boot of one machine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ClockAnchor {
    pub boot_id: String,
    /// The event's time at the moment when the machine booted.
    pub booted: Moment,
}

/// One line of the audit log: something that the jury did.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct AuditEntry {
    #[serde(default)]
    pub number: u64,
    pub at: Moment,
    pub by: String,
    /// Such as `rejudge.apply`.
    pub action: String,
    pub detail: String,
}

/// The credentials with which another machine may judge.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunnerAccount {
    pub id: String,
    pub name: String,
    pub secret: String,
    pub created: Moment,
}

impl AuditEntry {
    /// The store assigns the number.
    pub fn new(at: Moment, by: &str, action: &str, detail: impl Into<String>) -> Self {
        Self {
            number: 0,
            at,
            by: by.to_owned(),
            action: action.to_owned(),
            detail: detail.into(),
        }
    }
}
