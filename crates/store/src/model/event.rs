use podium_rules::Moment;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::clock::Anchor;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Event {
    /// Random. Copies and backups of an event share it.
    pub id: String,
    pub name: String,
    pub is_judging_paused: bool,
    pub(crate) anchor: Anchor,
}

/// Something that the jury did.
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

/// The right of another machine to judge.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunnerAccount {
    pub id: String,
    pub name: String,
    pub secret: String,
    pub created: Moment,
}
