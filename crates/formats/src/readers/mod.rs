//! A reader per package format, and the choice between them.

mod cms;
mod drafting;
mod error;
mod icpc;
mod omegaup;
mod plain;
mod polygon;
mod programs;
mod setting;
mod shelf;
mod sio2;
mod workshop;
mod yaml;

use std::collections::BTreeMap;
use std::time::Duration;

use podium_problem_core::Problem;

use crate::package::Package;

pub use error::ReadError;
pub use shelf::Shelf;
pub use workshop::{Batch, Made, Order, Setback, Workshop};

/// What a reader makes of a package, before anything is compiled or rendered.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Draft {
    pub problem: Problem,
    /// For people, such as `ICPC legacy`.
    pub format: String,
    /// What looks wrong, each as a sentence.
    pub warnings: Vec<String>,
    /// Sources and PDFs that are yet to become the problem's statements.
    pub statement_files: Vec<StatementFile>,
    /// By path, the text to render in place of a statement file's own.
    pub statement_sources: BTreeMap<String, String>,
    /// Set when the package states no time limit.
    pub inference: Option<Inference>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatementFile {
    /// A code such as `en`.
    pub language: String,
    pub path: String,
}

/// The time limit is the slowest run of the jury's solutions times `multiplier`, rounded up to a
/// multiple of `resolution`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inference {
    pub multiplier: f64,
    pub resolution: Duration,
}

struct Reader {
    recognizes: fn(&Package) -> bool,
    read: fn(&Shelf<'_>) -> Result<Draft, ReadError>,
}

/// The first that recognizes a package reads it.
const READERS: &[Reader] = &[
    Reader {
        recognizes: crate::export::reader::recognizes,
        read: crate::export::reader::read,
    },
    Reader {
        recognizes: icpc::recognizes,
        read: icpc::read,
    },
    Reader {
        recognizes: polygon::recognizes,
        read: polygon::read,
    },
    Reader {
        recognizes: cms::italy::recognizes,
        read: cms::italy::read,
    },
    Reader {
        recognizes: cms::tps::recognizes,
        read: cms::tps::read,
    },
    Reader {
        recognizes: sio2::recognizes,
        read: sio2::read,
    },
    Reader {
        recognizes: omegaup::recognizes,
        read: omegaup::read,
    },
    Reader {
        recognizes: plain::recognizes,
        read: plain::read,
    },
];

/// Detects the package's format from its files and reads it.
pub fn read(shelf: &Shelf<'_>) -> Result<Draft, ReadError> {
    let mut readers = READERS.iter();
    let reader = readers.find(|reader| (reader.recognizes)(shelf.package));
    (reader.ok_or(ReadError::UnknownFormat)?.read)(shelf).map(Draft::with_plain_name)
}
