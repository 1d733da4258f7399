//! How the reading of another system goes.

use serde::Serialize;
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ShadowPhase {
    Stopped,
    /// Catching up with what has happened so far.
    Reading,
    Following,
    /// The other system's results are final, or the source is a package, and all has been read.
    Complete,
    /// `failure` says why. What may pass by itself is tried again.
    Failing,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct ShadowStatus {
    pub phase: ShadowPhase,
    pub failure: Option<String>,
    /// What is left out, each as a sentence.
    pub warnings: Vec<String>,
}

impl ShadowStatus {
    pub(super) fn at(phase: ShadowPhase) -> Self {
        Self {
            phase,
            failure: None,
            warnings: Vec::new(),
        }
    }

    pub(super) fn fail(&mut self, why: String) {
        (self.phase, self.failure) = (ShadowPhase::Failing, Some(why));
    }
}
