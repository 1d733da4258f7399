//! The files and folders that are not judged, and the reasons.

use podium_contest::Content;
use podium_rules::{ProblemId, TeamId};
use serde::Serialize;
use utoipa::ToSchema;

/// A file or folder that is not judged.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct LeftOut {
    /// Relative to the collected folder.
    pub path: String,
    /// The name of that folder or archive.
    pub source: String,
    /// It lies in a folder that was kept from an earlier source.
    pub is_kept: bool,
    pub team: Option<TeamId>,
    pub reason: LeftOutReason,
    pub message: String,
    pub likely_problem: Option<ProblemId>,
    /// The file is a source, which the jury can give to a problem.
    pub is_assignable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum LeftOutReason {
    /// A folder that may belong to several teams.
    UnknownOwner,
    /// One of several files that fit a problem equally well. None counts.
    Rival,
    NoProblem,
    /// A better named file counts for its problem.
    Outranked,
    /// It is empty, too large, or in a language that is not allowed.
    Refused,
    Unreadable,
    /// It is in no contestant's folder.
    Loose,
    NotASource,
    /// The jury has left it out.
    Dismissed,
    /// An executable, a project file, or a copy of a file that counts.
    Harmless,
}

pub(super) fn not_judgeable(content: &Content) -> Option<(LeftOutReason, String)> {
    Some(match content {
        Content::Stored {
            language: Some(_), ..
        } => return None,
        Content::ByProduct => (
            LeftOutReason::Harmless,
            "A compiler, an editor or a test run left it.".to_owned(),
        ),
        Content::Unreadable(cause) => (
            LeftOutReason::Unreadable,
            format!("It cannot be read: {cause}."),
        ),
        _ => (
            LeftOutReason::NotASource,
            "It is not a program in a language that Podium knows.".to_owned(),
        ),
    })
}
