//! One reader for each package format, and the detection of a package's format.
//!
//! To add a format, write a module with `recognizes`, `read` and `LAYOUT`, and list them in
//! `READERS`.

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
use crate::unused::{self, Layout};

struct FormatReader {
    recognizes: fn(&Package) -> bool,
    read: fn(&PackageLoader<'_>) -> Result<ProblemDraft, ReadError>,
    layout: Layout,
}

/// A package is read by the first reader in this list that recognizes it.
const READERS: &[FormatReader] = &[
    FormatReader {
        recognizes: podium::recognizes,
        read: podium::read,
        layout: Layout::NONE,
    },
    FormatReader {
        recognizes: icpc::recognizes,
        read: icpc::read,
        layout: icpc::LAYOUT,
    },
    FormatReader {
        recognizes: polygon::recognizes,
        read: polygon::read,
        layout: polygon::LAYOUT,
    },
    FormatReader {
        recognizes: cms::italy::recognizes,
        read: cms::italy::read,
        layout: cms::italy::LAYOUT,
    },
    FormatReader {
        recognizes: cms::tps::recognizes,
        read: cms::tps::read,
        layout: cms::tps::LAYOUT,
    },
    FormatReader {
        recognizes: lemon::recognizes,
        read: lemon::read,
        layout: Layout::NONE,
    },
    FormatReader {
        recognizes: sio2::recognizes,
        read: sio2::read,
        layout: sio2::LAYOUT,
    },
    FormatReader {
        recognizes: omegaup::recognizes,
        read: omegaup::read,
        layout: omegaup::LAYOUT,
    },
    FormatReader {
        recognizes: plain::recognizes,
        read: plain::read,
        layout: Layout::NONE,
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
    let reader = reader.ok_or(ReadError::UnknownFormat)?;
    let mut draft = (reader.read)(loader)?;
    unused::list(loader, &reader.layout, &mut draft)?;
    draft.drop_unreachable_pdfs(loader.package);
    Ok(draft.with_plain_name())
}
