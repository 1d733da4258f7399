//! The error of opening a package or reading one of its files.

use std::io;

use bytesize::ByteSize;

/// Why a package, or one of its files, could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PackageError {
    #[error("cannot read {path}: {cause}")]
    Unreadable { path: String, cause: io::Error },
    #[error("cannot unpack into {folder}: {cause}; free some space there and try again")]
    NoRoom { folder: String, cause: io::Error },
    #[error("{0} is not a folder, a zip, a tar or a tar.gz; unpack it and import its folder")]
    NotAnArchive(String),
    #[error("the archive is damaged ({0}); make or download it again")]
    Damaged(String),
    #[error("{0} is locked with a password; unpack the archive and import its folder")]
    Encrypted(String),
    #[error("{0} uses a compression other than deflate; unpack the archive and import its folder")]
    Compression(String),
    #[error("the path {0} leaves the package; pack it again from inside its folder")]
    PathLeaves(String),
    #[error("the link {path} leads to {target}, outside the package; replace it with a copy")]
    LinkLeaves { path: String, target: String },
    #[error("the link {0} leads back to itself; remove it")]
    LinkLoops(String),
    #[error("the link {path} leads to {target}, which is missing; add that file")]
    LinkBroken { path: String, target: String },
    #[error("the package passes the limit of {limit}, unpacked, at {path}; use smaller tests")]
    TooLarge { path: String, limit: ByteSize },
    #[error("the package holds more than {0} files and folders; remove those it does not need")]
    TooManyEntries(usize),
    #[error("{path} lies more than {limit} folders deep; move it up")]
    TooDeep { path: String, limit: usize },
    #[error("the name {start}… is longer than {limit} bytes; shorten it")]
    NameTooLong { start: String, limit: usize },
    #[error("{path} is larger than {limit}, the limit for files other than tests; shorten it")]
    FileTooLarge { path: String, limit: ByteSize },
    #[error("{0} is missing from the package; add it")]
    Missing(String),
}

impl PackageError {
    pub(crate) fn unreadable(path: impl ToString) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Unreadable {
            path: path.to_string(),
            cause,
        }
    }

    pub(super) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }
}
