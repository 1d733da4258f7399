//! The files of a package that import did not use, kept until the jury says what they are.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{NamedFile, Test};
use crate::BlobId;

/// A file that no reader took, and that is not known to be harmless. Contestants never see it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct UnusedFile {
    /// The path in the package. Loose tests are listed under their folder, which ends in `/`.
    pub path: String,
    pub looks_like: FileKind,
    /// The file itself, and then the files that it includes or imports. Empty if the file is too
    /// large to keep, is a link that cannot be followed, or stands for `tests`.
    pub files: Vec<NamedFile>,
    /// The tests in an archive or a folder.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tests: Vec<Test>,
}

/// What a file's name or content suggests that it is. The kinds that matter most come first.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum FileKind {
    Checker,
    Interactor,
    /// A source that is compiled with each submission.
    Grader,
    Tests,
    /// The limits or the comparison, for another judging system.
    Settings,
    /// A statement or an editorial.
    Document,
    Solution,
    #[default]
    Other,
}

impl UnusedFile {
    /// Whether verdicts may be wrong for as long as the file is unused.
    pub fn may_change_verdicts(&self) -> bool {
        self.looks_like <= FileKind::Settings
    }

    pub(super) fn blobs(&self) -> impl Iterator<Item = BlobId> {
        let data = self.tests.iter().flat_map(|it| [it.input, it.answer]);
        self.files.iter().map(|it| it.blob).chain(data)
    }
}
