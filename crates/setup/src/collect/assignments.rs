//! What the jury says a collected file or folder is. It holds when the folders are collected again.

use podium_contest::{CollectedFolder, Content, Owner, Refusal};
use podium_rules::{ContestId, ProblemId, TeamId};
use podium_store::{Store, blocking};
use serde::Deserialize;
use utoipa::ToSchema;

use super::owners::identity;
use super::saving::{Draft, collection_of};

/// Paths are relative to their source. With no `source`, the last one is meant.
#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(as = CollectionAssignment)]
pub enum Assignment {
    /// The file is its contestant's solution to `problem`. With none, it is left out.
    File {
        source: Option<String>,
        path: String,
        problem: Option<ProblemId>,
    },
    /// The file is matched by its name again.
    Unassign {
        source: Option<String>,
        path: String,
    },
    Folder {
        source: Option<String>,
        path: String,
        owner: FolderOwner,
    },
    /// Drops a folder that was kept from an earlier source, so that its contestant is absent.
    Forget { source: String, path: String },
}

#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum FolderOwner {
    Team {
        team: TeamId,
    },
    /// A contestant who is not on the roster.
    New,
    Nobody,
}

/// Makes all of the assignments or none, and queues the solutions that they change.
pub async fn assign(
    store: &Store,
    by: &str,
    contest: ContestId,
    assignments: Vec<Assignment>,
) -> Result<(), Refusal> {
    let adds_team = |it: &Assignment| {
        matches!(
            it,
            Assignment::Folder {
                owner: FolderOwner::New,
                ..
            }
        )
    };
    let password_hash = match assignments.iter().any(adds_team) {
        true => blocking(crate::passwords::unknown).await?,
        false => String::new(),
    };
    let writing = store.write(by, move |it| {
        let collection = collection_of(it.state, &contest)?.clone();
        let mut draft = Draft::new(it.state, collection, &password_hash);
        for assignment in &assignments {
            assignment.apply(&mut draft)?;
            it.audit("contest.assign", format!("{:.300}", assignment.describe()));
        }
        let mut actions = draft.into_actions()?.into_iter();
        actions.try_for_each(|action| it.perform(action))
    });
    Ok(writing.await?)
}

impl Assignment {
    fn describe(&self) -> String {
        match self {
            Self::File {
                path,
                problem: Some(problem),
                ..
            } => format!("{path} is for {problem}"),
            Self::Unassign { path, .. } => format!("{path} is matched by its name"),
            Self::Folder {
                path,
                owner: FolderOwner::Team { team },
                ..
            } => format!("{path} belongs to {team}"),
            Self::Folder {
                path,
                owner: FolderOwner::New,
                ..
            } => format!("{path} belongs to a new team"),
            Self::File { path, .. } | Self::Folder { path, .. } | Self::Forget { path, .. } => {
                format!("{path} is left out")
            }
        }
    }

    pub(super) fn apply(&self, draft: &mut Draft<'_>) -> Result<(), Refusal> {
        match self {
            Self::File {
                source,
                path,
                problem,
            } => assign_file(draft, source, path, Some(problem.clone())),
            Self::Unassign { source, path } => assign_file(draft, source, path, None),
            Self::Folder {
                source,
                path,
                owner,
            } => assign_folder(draft, source, path, owner),
            Self::Forget { source, path } => {
                let folders = &mut draft.collection.folders;
                let is_it =
                    |it: &CollectedFolder| it.is_kept && (&it.source, &it.path) == (source, path);
                let index = folders.iter().position(is_it);
                folders.remove(index.ok_or_else(|| Refusal::not_found("kept folder", path))?);
                Ok(())
            }
        }
    }
}

fn is_from(folder: &CollectedFolder, source: &Option<String>) -> bool {
    source
        .as_ref()
        .map_or(!folder.is_kept, |it| *it == folder.source)
}

fn assign_file(
    draft: &mut Draft<'_>,
    source: &Option<String>,
    path: &str,
    choice: Option<Option<ProblemId>>,
) -> Result<(), Refusal> {
    let collection = &mut draft.collection;
    let folders = collection
        .folders
        .iter()
        .enumerate()
        .filter(|it| is_from(it.1, source));
    let mut folders = folders.filter(|it| path.starts_with(&it.1.path));
    let found = folders.find_map(|(index, folder)| {
        Some((
            index,
            folder
                .files
                .iter()
                .find(|it| folder.path_of(it) == path)?
                .clone(),
        ))
    });
    let (index, file) = found.ok_or_else(|| {
        Refusal::invalid(format!(
            "No contestant's folder has the file {path:.200}. Give its path as it is listed."
        ))
    })?;
    if let Some(Some(problem)) = &choice {
        draft.state.problem(&collection.contest, problem)?;
        if !matches!(
            file.content,
            Content::Stored {
                language: Some(_),
                ..
            }
        ) {
            return Err(Refusal::invalid(format!(
                "{path} is not a program, so it cannot be judged."
            )));
        }
        // The newer choice replaces an earlier one for the same problem.
        let owner = collection.folders[index].owner.clone();
        for folder in collection.folders.iter_mut().filter(|it| it.owner == owner) {
            folder.assigned.retain(|_, it| it.as_ref() != Some(problem));
        }
    }
    let assigned = &mut collection.folders[index].assigned;
    match choice {
        Some(problem) => assigned.insert(file.path, problem),
        None => assigned.remove(&file.path),
    };
    Ok(())
}

fn assign_folder(
    draft: &mut Draft<'_>,
    source: &Option<String>,
    path: &str,
    owner: &FolderOwner,
) -> Result<(), Refusal> {
    let folders = &mut draft.collection.folders;
    let index = (folders.iter())
        .position(|it| is_from(it, source) && it.path == path.trim_end_matches('/'));
    let index = index.ok_or_else(|| Refusal::not_found("contestant's folder", path))?;
    let before = folders[index].team().cloned();
    // `Ana` and `Ana.zip` beside it go together.
    let is_twin = |it: &CollectedFolder| {
        it.source == folders[index].source && identity(it) == identity(&folders[index])
    };
    let twins = Vec::from_iter((0..folders.len()).filter(|it| is_twin(&folders[*it])));
    draft.reassigned.extend(before.clone());
    let new_owner = match owner {
        // A script may say so at every run.
        FolderOwner::New
            if before
                .as_ref()
                .is_some_and(|it| draft.collection.added.contains(it)) =>
        {
            return Ok(());
        }
        FolderOwner::New => return draft.add_teams(&twins),
        FolderOwner::Nobody => Owner::Nobody,
        FolderOwner::Team { team } => {
            draft.reassigned.insert(draft.state.team(team)?.id.clone());
            Owner::Team(team.clone())
        }
    };
    let source = folders[index].source.clone();
    twins
        .into_iter()
        .for_each(|it| folders[it].owner = new_owner.clone());
    // The folder replaces what its team had from an earlier source.
    folders.retain(|it| {
        !(it.is_kept && it.source != source && it.team().is_some() && it.owner == new_owner)
    });
    Ok(())
}
