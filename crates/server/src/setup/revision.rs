//! Turns edits into a new version that is known to be judgeable.

use std::sync::Arc;

use podium_problem_core::{BlobStore, Problem, Statement};
use podium_rules::{ContestId, ProblemId};
use podium_runner::build::render_statement;
use podium_runner::{Slot, import};
use podium_store::{NewVersion, Refusal, Role, Store, Version};

use super::Edit;
use crate::auth::User;
use crate::error::{ApiError, blocking};

pub struct Revision {
    pub contest: ContestId,
    pub problem: ProblemId,
    /// Unset for a problem that is made from nothing.
    pub base: Option<Arc<Version>>,
    pub edits: Vec<Edit>,
    pub by: User,
}

impl Revision {
    /// Returns what looks wrong in the statements.
    pub async fn save(self, store: &Store, slot: Slot) -> Result<Vec<String>, ApiError> {
        let (contest, by, reader) = (self.contest.clone(), self.by.name.clone(), store.clone());
        let (version, warnings) = blocking(move || self.make(&reader, &slot)).await?;
        store
            .write(&by, move |it| it.put_versions(&contest, vec![version]))
            .await?;
        Ok(warnings)
    }

    fn make(self, store: &Store, slot: &Slot) -> Result<(NewVersion, Vec<String>), ApiError> {
        let old = self
            .base
            .as_ref()
            .map(|it| it.content.clone())
            .unwrap_or_default();
        let earlier = |number| {
            let state = store.read();
            let mut own = state.versions_of(&self.contest, &self.problem);
            own.find(|it| it.number == number)
                .map(|it| Problem::clone(&it.content))
        };
        let mut new = Problem::clone(&old);
        let notes = self
            .edits
            .into_iter()
            .map(|edit| edit.apply(&mut new, earlier));
        let mut notes = notes.collect::<Result<Vec<_>, _>>()?;
        notes.dedup();
        if new.controller != old.controller && self.by.role != Role::Admin {
            return Err(
                Refusal::forbidden("Only an admin can change a problem's controller.").into(),
            );
        }
        if new == *old {
            return Err(Refusal::conflict("That changes nothing.").into());
        }
        let warnings = complete(&mut new, &old, store.blobs(), slot)?;
        let version = NewVersion {
            problem: self.problem,
            content: new.into(),
            note: match self.base {
                Some(_) => format!("{:.300}", notes.join(". ")),
                None => "Created".to_owned(),
            },
            format: self
                .base
                .as_ref()
                .map_or("Podium", |it| &it.format)
                .to_owned(),
            warnings: self
                .base
                .as_ref()
                .map(|it| it.warnings.clone())
                .unwrap_or_default(),
            base: self.base.map(|it| it.number),
            linked: None,
        };
        Ok((version, warnings))
    }
}

fn complete(
    new: &mut Problem,
    old: &Problem,
    blobs: &BlobStore,
    slot: &Slot,
) -> Result<Vec<String>, ApiError> {
    new.validate()
        .map_err(|faults| Refusal::invalid(format!("The problem cannot be saved: {faults}.")))?;
    blobs.put_bytes(&[])?;
    if let Some(missing) = new.blobs().into_iter().find(|id| !blobs.contains(*id)) {
        return Err(Refusal::not_found("uploaded file", missing).into());
    }
    new.statements
        .retain(|it| it.source.is_some() || it.pdf.is_some());
    let mut warnings = Vec::new();
    for statement in new.statements.iter_mut().filter(|it| it.source.is_some()) {
        let is_same = |it: &Statement| {
            (it.source, it.html, &it.assets)
                == (statement.source, statement.html, &statement.assets)
        };
        if !old.statements.iter().any(is_same) {
            warnings.extend(render_statement(slot, blobs, statement).map_err(Refusal::invalid)?);
        }
    }
    if new.programs() != old.programs() {
        import::compile_programs(slot, blobs, new).map_err(Refusal::invalid)?;
    }
    blobs.make_durable(new.blobs().difference(&old.blobs()).copied())?;
    Ok(warnings)
}
