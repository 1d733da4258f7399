//! A scene's objects as JSON.

mod activity;
mod extensions;
mod setting;

use serde_json::Value;

pub use activity::{clarification, submission};
pub use extensions::PREFIX as EXTENSION_PREFIX;

use super::kind::Kind;
use super::scene::Scene;

/// They are written as they are taken, which can be after the store's lock has been let go.
pub type Objects = Box<dyn Iterator<Item = Value> + Send>;

impl Scene<'_> {
    /// Runs are not among them, since they are read from the disk.
    pub fn objects(&self, kind: Kind) -> Objects {
        let few = match kind {
            Kind::Submissions => return self.submission_objects(),
            Kind::Judgements => return self.judgement_objects(),
            Kind::Contest => vec![self.contest_object()],
            Kind::State => vec![self.state_object()],
            Kind::JudgementTypes => self.judgement_type_objects(),
            Kind::Languages => self.language_objects(),
            Kind::Problems => self.problem_objects(),
            Kind::Groups => self.group_objects(),
            Kind::Organizations => self.organization_objects(),
            Kind::Teams => self.team_objects(),
            Kind::Accounts => self.account_objects(),
            Kind::Clarifications => self.clarification_objects(),
            Kind::Awards => self.award_objects(),
            Kind::Runs | Kind::Persons | Kind::Commentary => Vec::new(),
        };
        Box::new(few.into_iter())
    }
}

/// The schemas allow many properties to be absent, but not to be null.
pub fn without_nulls(mut object: Value) -> Value {
    if let Value::Object(properties) = &mut object {
        properties.retain(|_, value| !value.is_null());
    }
    object
}
