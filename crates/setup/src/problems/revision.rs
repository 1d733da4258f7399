//! Turns edits into a new version that is known to be judgeable.

use std::sync::Arc;

use podium_contest::{NewVersion, Refusal, State, Version};
use podium_problem_core::{BlobStore, Problem, Statement};
use podium_rules::{ContestId, ProblemId};
use podium_runner::build::render_statement;
use podium_runner::{Slot, import};
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::Edit;
use crate::ids::unused_id;

/// Edits to one problem, not yet checked or saved.
pub struct Revision {
    contest: ContestId,
    problem: ProblemId,
    /// Unset for a new problem.
    base: Option<Arc<Version>>,
    edits: Vec<Edit>,
}

/// The new version that the edits produced.
#[derive(Serialize, ToSchema)]
pub struct Edited {
    pub problem: ProblemId,
    pub version: u64,
    /// What looks wrong in the statements.
    pub warnings: Vec<String>,
}

impl Revision {
    /// Edits that are based on the version with the number `base`.
    pub fn of_version(
        state: &State,
        contest: ContestId,
        problem: ProblemId,
        base: u64,
        edits: Vec<Edit>,
    ) -> Result<Self, Refusal> {
        let version = state.versions.get(&base);
        let version = version.filter(|it| it.contest == contest && it.problem == problem);
        let base = Some(
            version
                .ok_or_else(|| Refusal::not_found("version", base))?
                .clone(),
        );
        Ok(Self {
            contest,
            problem,
            base,
            edits,
        })
    }

    /// Edits that fill an empty problem. Its id is made from its name.
    pub fn of_new_problem(
        state: &State,
        contest: ContestId,
        name: String,
        mut edits: Vec<Edit>,
    ) -> Result<Self, Refusal> {
        state.contest(&contest)?;
        let problem = unused_id(&name, |id| state.is_problem_id_used(&contest, id))?;
        edits.insert(0, Edit::Rename { name });
        Ok(Self {
            contest,
            problem,
            base: None,
            edits,
        })
    }

    /// Checks the edited problem, renders and compiles what changed, and stores the version.
    /// Only an admin may change the controller.
    pub async fn save(
        self,
        store: &Store,
        slot: Slot,
        by: &str,
        is_admin: bool,
    ) -> Result<Edited, Refusal> {
        let (contest, problem) = (self.contest.clone(), self.problem.clone());
        let reader = store.clone();
        let (version, warnings) = blocking(move || self.build(&reader, &slot, is_admin)).await?;
        let id = contest.clone();
        store
            .write(by, move |it| it.put_versions(&id, vec![version]))
            .await?;
        let version = store.read().problem(&contest, &problem)?.1.number;
        Ok(Edited {
            problem,
            version,
            warnings,
        })
    }

    fn build(
        self,
        store: &Store,
        slot: &Slot,
        is_admin: bool,
    ) -> Result<(NewVersion, Vec<String>), Refusal> {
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
        if new.controller != old.controller && !is_admin {
            return Err(Refusal::forbidden(
                "Only an admin can change a problem's controller.",
            ));
        }
        if new == *old {
            return Err(Refusal::conflict("That changes nothing."));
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

/// Validates `new`, renders its changed statements and compiles its changed programs. Returns
/// warnings.
fn complete(
    new: &mut Problem,
    old: &Problem,
    blobs: &BlobStore,
    slot: &Slot,
) -> Result<Vec<String>, Refusal> {
    new.validate()
        .map_err(|faults| Refusal::invalid(format!("The problem cannot be saved: {faults}.")))?;
    blobs.put_bytes(&[])?;
    if let Some(missing) = new.blobs().into_iter().find(|id| !blobs.contains(*id)) {
        return Err(Refusal::not_found("uploaded file", missing));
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
