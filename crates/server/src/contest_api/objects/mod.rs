//! A projection's objects as JSON.

mod activity;
mod configuration;
mod extensions;
mod messages;
mod scoreboard;

use serde_json::Value;

use super::ObjectKind;
use super::projection::Projection;

/// Each object is built when the iterator reaches it, which can be after the store is unlocked.
pub type Objects = Box<dyn Iterator<Item = Value> + Send>;

impl Projection<'_> {
    /// Returns no runs, since runs are read from the disk. See the module `runs`.
    pub fn objects(&self, kind: ObjectKind) -> Objects {
        let dialect = self.dialect;
        Box::new(
            self.in_every_release(kind)
                .map(move |it| dialect.object(kind, it)),
        )
    }

    fn in_every_release(&self, kind: ObjectKind) -> Objects {
        let few = match kind {
            ObjectKind::Submissions => return self.submission_objects(),
            ObjectKind::Judgements => return self.judgement_objects(),
            ObjectKind::Contest => vec![self.contest_object()],
            ObjectKind::State => vec![self.state_object()],
            ObjectKind::JudgementTypes => self.judgement_type_objects(),
            ObjectKind::Languages => self.language_objects(),
            ObjectKind::Problems => self.problem_objects(),
            ObjectKind::Groups => self.group_objects(),
            ObjectKind::Organizations => self.organization_objects(),
            ObjectKind::Teams => self.team_objects(),
            ObjectKind::Accounts => self.account_objects(),
            ObjectKind::Clarifications => self.clarification_objects(),
            ObjectKind::Awards => self.award_objects(),
            ObjectKind::Runs | ObjectKind::Persons | ObjectKind::Commentary => Vec::new(),
        };
        Box::new(few.into_iter())
    }
}
