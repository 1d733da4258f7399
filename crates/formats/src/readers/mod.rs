//! One reader for each package format, and the detection of a package's format.
//!
//! To add a format, write a module with `recognizes` and `read`, and list the two in `READERS`.

mod cms;
mod icpc;
pub(crate) mod lemon;
mod omegaup;
mod plain;
mod podium;
pub(crate) mod polygon;
mod sio2;

pub use crate::draft::{Inference, ProblemDraft, StatementFile};
pub use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::Package;

struct FormatReader {
    recognizes: fn(&Package) -> bool,
    read: fn(&PackageLoader<'_>) -> Result<ProblemDraft, ReadError>,
}

/// A package is read by the first reader in this list that recognizes it.
const READERS: &[FormatReader] = &[
    FormatReader {
        recognizes: podium::recognizes,
        read: podium::read,
    },
    FormatReader {
        recognizes: icpc::recognizes,
        read: icpc::read,
    },
    FormatReader {
        recognizes: polygon::recognizes,
        read: polygon::read,
    },
    FormatReader {
        recognizes: cms::italy::recognizes,
        read: cms::italy::read,
    },
    FormatReader {
        recognizes: cms::tps::recognizes,
        read: cms::tps::read,
    },
    FormatReader {
        recognizes: lemon::recognizes,
        read: lemon::read,
    },
    FormatReader {
        recognizes: sio2::recognizes,
        read: sio2::read,
    },
    FormatReader {
        recognizes: omegaup::recognizes,
        read: omegaup::read,
    },
    FormatReader {
        recognizes: plain::recognizes,
        read: plain::read,
    },
];

/// Whether the package has the files of a format other than a plain folder's, which is the last.
pub(crate) fn has_own_format(package: &Package) -> bool {
    let mut others = READERS.iter().rev().skip(1);
    others.any(|reader| (reader.recognizes)(package))
}

pub(crate) fn is_recognized(package: &Package) -> bool {
    READERS.iter().any(|reader| (reader.recognizes)(package))
}

/// Detects the package's format from its files and reads it.
pub fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let mut readers = READERS.iter();
    let reader = readers.find(|reader| (reader.recognizes)(loader.package));
    (reader.ok_or(ReadError::UnknownFormat)?.read)(loader).map(ProblemDraft::with_plain_name)
}
