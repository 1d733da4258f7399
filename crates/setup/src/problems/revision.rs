//! Turns edits into a new version that is known to be judgeable.

use std::sync::Arc;

use podium_contest::{Code, NewVersion, Refusal, State, Version};
use podium_problem_core::{BlobStore, Problem};
use podium_rules::{ContestId, ProblemId};
use podium_runner::build::render_statement;
use podium_runner::{Slot, import};
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::merge::{Merged, merge};
use super::{Edit, History, warnings};
use crate::ids::unused_id;

/// How often edits are merged again because another version was saved while they were checked.
const MAX_RETRIES: usize = 3;

/// Edits to one problem, not yet checked or saved.
#[derive(Clone)]
pub struct Revision {
    contest: ContestId,
    problem: ProblemId,
    /// Unset for a new problem.
    base: Option<Arc<Version>>,
    edits: Vec<Edit>,
    merges: bool,
}

/// The new version that the edits produced.
#[derive(Serialize, ToSchema)]
pub struct Edited {
    pub problem: ProblemId,
    pub version: u64,
    /// What looks wrong in the edited statements, and what else did not in the version before.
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
            merges: false,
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
            merges: false,
        })
    }

    /// With `merges`, a newer version than the base refuses the edits only if it changed the same
    /// parts. Otherwise any newer version does.
    pub fn merging(self, merges: bool) -> Self {
        Self { merges, ..self }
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
        let slot = Arc::new(slot);
        let mut retries = if self.merges { MAX_RETRIES } else { 0 };
        loop {
            let (revision, reader, slot) = (self.clone(), store.clone(), slot.clone());
            let (version, rendered) =
                blocking(move || revision.build(&reader, &slot, is_admin)).await?;
            match self.write(store, by, version, rendered).await {
                Err(refusal) if refusal.code == Code::Conflict && retries > 0 => retries -= 1,
                written => return written,
            }
        }
    }

    async fn write(
        &self,
        store: &Store,
        by: &str,
        version: NewVersion,
        rendered: Vec<String>,
    ) -> Result<Edited, Refusal> {
        let (contest, problem) = (self.contest.clone(), self.problem.clone());
        let writing = store.write(by, move |it| {
            let mut warnings = version.warnings.clone();
            if version.base.is_some() {
                let before = it.state.problem(&contest, &problem)?.1;
                warnings.retain(|it| rendered.contains(it) || !before.warnings.contains(it));
            } else if it.state.is_problem_id_used(&contest, &problem) {
                return Err(Refusal::conflict(
                    "Someone else has just created a problem of this name.",
                ));
            }
            it.put_versions(&contest, vec![version])?;
            let version = it.current().problem(&contest, &problem)?.1.number;
            Ok(Edited {
                problem,
                version,
                warnings,
            })
        });
        Ok(writing.await?)
    }

    /// The new version, and the warnings from rendering its statements.
    fn build(
        self,
        store: &Store,
        slot: &Slot,
        is_admin: bool,
    ) -> Result<(NewVersion, Vec<String>), Refusal> {
        let (history, rules) = {
            let state = store.read();
            let history = History::of(&state, &self.contest, &self.problem);
            (history, state.contest(&self.contest)?.settings.rules)
        };
        let old = self
            .base
            .as_ref()
            .map(|it| it.content.clone())
            .unwrap_or_default();
        let mut new = Problem::clone(&old);
        let edits = self.edits.into_iter();
        let notes = edits.map(|edit| edit.apply(&mut new, &history));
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
        let rendered = complete(&mut new, &old, &history, store.blobs(), slot)?;
        let edited = new.clone();
        let mut base = self.base.as_deref();
        if let (Some(own), Some(current)) = (base, history.current())
            && self.merges
            && own.number != current.number
        {
            (new, base) = (rebase(&new, own, &history)?, Some(current));
        }

        let mut found = base.map_or(Vec::new(), |it| warnings::unsettled_clashes(it, &new));
        if let Some(package) = history.last_import() {
            found.extend(warnings::unsettled(
                &package.content,
                &package.warnings,
                &new,
            ));
        }
        for statement in &new.statements {
            let sources = history.with_warnings().chain([(&edited, &rendered[..])]);
            found.extend(warnings::of_statement(statement, sources).unwrap_or_default());
        }
        found.extend(warnings::of_content(&new, store.blobs(), rules)?);
        let version = NewVersion {
            problem: self.problem,
            content: new.into(),
            note: match base {
                Some(_) => format!("{:.300}", notes.join(". ")),
                None => "Created".to_owned(),
            },
            format: base.map_or("Podium", |it| &it.format).to_owned(),
            warnings: found,
            base: base.map(|it| it.number),
            linked: None,
        };
        Ok((version, rendered))
    }
}

/// The current version, with the changes that lead from `base` to `edited`.
fn rebase(edited: &Problem, base: &Version, history: &History) -> Result<Problem, Refusal> {
    // A base that is not in the history belongs to a removed problem that had this id.
    let is_own = history.versions().iter().any(|it| it.number == base.number);
    let current = history.current().filter(|_| is_own);
    let current = current.ok_or_else(|| Refusal::not_found("version", base.number))?;
    let Merged { problem, clashes } = merge(&base.content, edited, &current.content);
    if !clashes.is_empty() {
        return Err(Refusal::conflict(format!(
            "Someone else has changed {:.300} meanwhile. Look at it again, then save.",
            clashes.join(", ")
        )));
    }
    validate(&problem)?;
    Ok(problem)
}

fn validate(problem: &Problem) -> Result<(), Refusal> {
    let refuse = |faults| Refusal::invalid(format!("The problem cannot be saved: {faults}."));
    problem.validate().map_err(refuse)
}

/// Validates `new`, renders its changed statements and compiles its changed programs. Returns the
/// warnings of the rendering.
fn complete(
    new: &mut Problem,
    old: &Problem,
    history: &History,
    blobs: &BlobStore,
    slot: &Slot,
) -> Result<Vec<String>, Refusal> {
    validate(new)?;
    blobs.put_bytes(&[])?;
    if let Some(missing) = new.blobs().into_iter().find(|id| !blobs.contains(*id)) {
        return Err(Refusal::not_found("uploaded file", missing));
    }
    new.statements
        .retain(|it| it.source.is_some() || it.pdf.is_some());
    let mut warnings = Vec::new();
    for statement in new.statements.iter_mut().filter(|it| it.source.is_some()) {
        if warnings::of_statement(statement, history.with_warnings()).is_none() {
            warnings.extend(render_statement(slot, blobs, statement).map_err(Refusal::invalid)?);
        }
    }
    if new.programs() != old.programs() {
        import::compile_programs(slot, blobs, new).map_err(Refusal::invalid)?;
    }
    blobs.make_durable(new.blobs().difference(&old.blobs()).copied())?;
    Ok(warnings)
}
