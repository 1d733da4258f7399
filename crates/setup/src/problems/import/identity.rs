//! Notices a package whose id may not be the one that the organizer means.

use std::collections::HashSet;

use podium_contest::{Contest, NewVersion, Refusal, State};
use podium_formats::contests::revision_stem;
use podium_problem_core::Problem;
use podium_rules::ProblemId;
use serde::Serialize;
use utoipa::ToSchema;

use crate::ids::unused_id;
use crate::problems::History;

/// A package may be a new version of one of the contest's problems, or a problem of its own.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = ImportDoubt)]
pub struct Doubt {
    pub kind: DoubtKind,
    /// The problem that is there, whose id makes the package its new version.
    pub existing: ProblemId,
    pub existing_name: String,
    pub existing_label: String,
    /// An id that makes the package a problem of its own.
    pub separate: ProblemId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ImportDoubtKind)]
pub enum DoubtKind {
    /// The package has the id of what seems to be another problem.
    Unrelated,
    /// The package has a new id, and seems to be a revision.
    Revision,
}

impl Doubt {
    /// `incoming` holds the ids of all the import's problems.
    pub(super) fn about(
        new: &NewVersion,
        state: &State,
        contest: &Contest,
        incoming: &[&ProblemId],
    ) -> Result<Option<Self>, Refusal> {
        let mut others = contest
            .problems
            .iter()
            .filter(|it| !incoming.contains(&&it.id));
        let history = |id| History::of(state, &contest.id, id);
        let (kind, existing) = match contest.problem(&new.problem) {
            Some(same) if is_unrelated(new, &history(&same.id)) => (DoubtKind::Unrelated, same),
            Some(_) => return Ok(None),
            None => match others.rfind(|it| is_revision(new, &it.id, &history(&it.id))) {
                Some(earlier) => (DoubtKind::Revision, earlier),
                None => return Ok(None),
            },
        };
        let is_taken =
            |id: &ProblemId| state.is_problem_id_used(&contest.id, id) || incoming.contains(&id);
        Ok(Some(Self {
            kind,
            existing: existing.id.clone(),
            existing_name: state
                .problem(&contest.id, &existing.id)?
                .1
                .content
                .name
                .clone(),
            existing_label: existing.settings.label.clone(),
            separate: match kind {
                DoubtKind::Unrelated => unused_id(&new.content.name, is_taken)?,
                DoubtKind::Revision => new.problem.clone(),
            },
        }))
    }

    /// For an import that goes ahead with the package's own id.
    pub(super) fn warning(&self, source: &str) -> String {
        let Self {
            existing,
            existing_name,
            separate,
            ..
        } = self;
        match self.kind {
            DoubtKind::Unrelated => format!(
                "{source} replaces \"{existing_name}\", which looks like another problem and stays \
                 among its earlier versions. To have both, import it with --id {separate}."
            ),
            DoubtKind::Revision => format!(
                "{source} looks like a new revision of \"{existing_name}\", and is a problem of its \
                 own. To make it that problem's new version, import it with --id {existing}."
            ),
        }
    }
}

/// Whether at least half of the inputs of one are the other's too. Any two problems can share a few.
fn share_tests(one: &Problem, other: &Problem) -> bool {
    let [one, other] =
        [one, other].map(|it| HashSet::<_>::from_iter(it.tests.iter().map(|it| it.input)));
    one.intersection(&other).count() * 2 >= one.len().min(other.len())
}

fn share_a_statement(one: &Problem, other: &Problem) -> bool {
    one.statements
        .iter()
        .any(|it| other.statements.contains(it))
}

/// The problem as it is, and as it was last imported, since the jury may have renamed it.
fn known_contents(history: &History) -> impl Iterator<Item = &Problem> {
    let versions = history.current().into_iter().chain(history.last_import());
    versions.map(|it| &*it.content)
}

/// A package with no title is named after its file, so then only its content can tell.
fn is_unrelated(new: &NewVersion, history: &History) -> bool {
    let has_title = new.content.name != new.problem.as_str();
    !known_contents(history).any(|old| {
        old.name.to_lowercase() == new.content.name.to_lowercase()
            && (has_title || share_tests(old, &new.content) || share_a_statement(old, &new.content))
    })
}

fn is_revision(new: &NewVersion, old_id: &ProblemId, history: &History) -> bool {
    let stems = [&new.problem, old_id].map(|it| revision_stem(it.as_str()).to_lowercase());
    let unnumbered = |stem: &'_ str| {
        stem.trim_end_matches(|it: char| !it.is_alphabetic())
            .to_owned()
    };
    let is_alike = unnumbered(&stems[0]) == unnumbered(&stems[1]);
    stems[0] == stems[1]
        || known_contents(history)
            .any(|old| old.name == new.content.name && (is_alike || share_tests(old, &new.content)))
}
