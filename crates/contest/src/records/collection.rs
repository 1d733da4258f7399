//! The folders that were gathered from a contest's contestants.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use podium_problem_core::BlobId;
use podium_rules::{ContestId, Moment, ProblemId, SubmissionId, TeamId};
use serde::{Deserialize, Serialize};

/// What the folders hold, and what the jury has decided about them. It is complete enough to match
/// the files to problems again without the folders.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Collection {
    pub contest: ContestId,
    /// The name of the folder or archive that was collected last.
    pub source: String,
    /// Where that lies on the host, unless it was uploaded.
    pub path: Option<PathBuf>,
    pub at: Moment,
    pub folders: Vec<CollectedFolder>,
    /// The files of the last source that are in no contestant's folder.
    pub loose: Vec<CollectedFile>,
    /// The teams that were not on the roster.
    pub added: Vec<TeamId>,
    /// The submissions that the folders stand for now. The contest core keeps this.
    pub submissions: Vec<SubmissionId>,
}

/// One contestant's folder or archive.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CollectedFolder {
    /// The name of the source that held it.
    pub source: String,
    /// Relative to the source.
    pub path: String,
    pub name: String,
    /// The name of the class's folder around it.
    pub class: Option<String>,
    pub owner: Owner,
    /// The last source did not have it, and it stays as it was.
    pub is_kept: bool,
    pub files: Vec<CollectedFile>,
    /// By a file's path: the problem that the jury has given it to, or `None` to leave it out.
    pub assigned: BTreeMap<String, Option<ProblemId>>,
}

/// Whose work a folder is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Owner {
    Team(TeamId),
    /// It could be any of these teams, or a new one. The jury decides.
    Undecided(Vec<TeamId>),
    /// The jury has left the folder out.
    Nobody,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CollectedFile {
    /// Relative to the contestant's folder.
    pub path: String,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Content {
    /// A source, a header or an output file.
    Stored {
        blob: BlobId,
        bytes: u64,
        /// Set for a source.
        language: Option<String>,
        /// The paths of the files beside it that it needs, such as its headers.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        needs: Vec<String>,
    },
    /// What a compiler, an editor or a test run leaves behind.
    ByProduct,
    /// Anything else that cannot be judged.
    Other,
    /// Holds the cause.
    Unreadable(String),
}

impl Collection {
    /// The teams that have a folder.
    pub fn present(&self) -> impl Iterator<Item = &TeamId> {
        self.folders.iter().filter_map(CollectedFolder::team)
    }

    /// For a contest package, which holds no file but those of the submissions.
    pub fn with_only(&self, blobs: &HashSet<BlobId>) -> Self {
        let mut copy = self.clone();
        (copy.path, copy.loose) = (None, Vec::new());
        for folder in &mut copy.folders {
            (folder.files).retain(|it| it.blob().is_some_and(|blob| blobs.contains(&blob)));
        }
        copy
    }
}

impl CollectedFolder {
    pub fn team(&self) -> Option<&TeamId> {
        match &self.owner {
            Owner::Team(team) => Some(team),
            _ => None,
        }
    }

    /// A file's path, relative to the source.
    pub fn path_of(&self, file: &CollectedFile) -> String {
        match &*file.path {
            "" => self.path.clone(),
            path => format!("{}/{path}", self.path),
        }
    }
}

impl CollectedFile {
    pub fn blob(&self) -> Option<BlobId> {
        match self.content {
            Content::Stored { blob, .. } => Some(blob),
            _ => None,
        }
    }
}
