//! From a package on disk to a problem that is ready to be judged.

mod checker_points;
mod review;
mod time_limit;

use std::path::Path;

use podium_formats::contests::Listing;
use podium_formats::package::{Package, PackageError};
use podium_formats::readers::ReadError;
use podium_problem_core::{BlobError, BlobStore, Faults, Problem};

use crate::build::{self, BuildError, Statements};
use crate::judging::compile_program;
use crate::{Compiled, Slot, SlotError, Watch};

pub use review::review;
pub use time_limit::Timings;

#[derive(Clone, Debug)]
pub struct Imported {
    /// The package's name without its extension.
    pub id: String,
    pub problem: Problem,
    /// The format's name for display, such as `ICPC legacy`.
    pub format: String,
    /// What looks wrong, each as a sentence.
    pub warnings: Vec<String>,
    pub timings: Timings,
}

/// Why a package is refused.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ImportError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Package(#[from] PackageError),
    #[error(transparent)]
    Blob(#[from] BlobError),
    #[error(transparent)]
    Faults(#[from] Faults),
    #[error(transparent)]
    Slot(#[from] SlotError),
    #[error("the {role} {name} does not compile; mend it:\n{log}")]
    Uncompiled {
        role: String,
        name: String,
        log: String,
    },
}

impl From<BuildError> for ImportError {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::Read(error) => Self::Read(error),
            BuildError::Slot(error) => Self::Slot(error),
        }
    }
}

/// Imports a package. On success the problem's blobs are durable. On failure nothing is added to
/// `blobs`.
pub fn import(
    path: &Path,
    blobs: &BlobStore,
    slots: &[Slot],
    watch: &Watch,
) -> Result<Imported, ImportError> {
    read(path, blobs, slots, Statements::Rendered, watch)
}

/// As [`import`], for a problem that will be judged and never shown.
pub fn import_without_statements(
    path: &Path,
    blobs: &BlobStore,
    slots: &[Slot],
    watch: &Watch,
) -> Result<Imported, ImportError> {
    read(path, blobs, slots, Statements::Dropped, watch)
}

/// As [`import`], for a package that is open, with what a contest's list of problems says of it.
pub fn import_listed(
    package: &Package,
    listing: &Listing,
    blobs: &BlobStore,
    slots: &[Slot],
    watch: &Watch,
) -> Result<Imported, ImportError> {
    read_package(package, listing, blobs, slots, Statements::Rendered, watch)
}

fn read(
    path: &Path,
    blobs: &BlobStore,
    slots: &[Slot],
    statements: Statements,
    watch: &Watch,
) -> Result<Imported, ImportError> {
    watch.report("Opening the package", 0, 0);
    let (package, listing) = (Package::open(path)?, Listing::default());
    read_package(&package, &listing, blobs, slots, statements, watch)
}

fn read_package(
    package: &Package,
    listing: &Listing,
    blobs: &BlobStore,
    slots: &[Slot],
    statements: Statements,
    watch: &Watch,
) -> Result<Imported, ImportError> {
    let _attached = watch.attach(slots);
    let staging = blobs.staging()?;
    // A test with no answer names the empty blob.
    staging.put_bytes(&[])?;
    let mut draft = build::read(
        package,
        &staging,
        slots,
        statements,
        &|doing, done, total| {
            watch.report(doing, done as usize, total as usize);
            !watch.is_cancelled()
        },
    )?;
    listing.apply(package, &mut draft)?;
    let (problem, warnings) = (&mut draft.problem, &mut draft.warnings);
    problem.validate()?;
    if !problem.programs().is_empty() {
        watch.report("Compiling the jury's programs", 0, 0);
        match compile_programs(first_slot(slots)?, &staging, problem) {
            // A contest can be set up, and take submissions, on a machine that cannot judge.
            Err(ImportError::Slot(SlotError::Sandbox(
                error @ podium_sandbox::Error::Isolation { .. },
            ))) => {
                warnings.push(format!("The jury's programs were not compiled: {error}"));
            }
            compiled => compiled?,
        }
    }
    if let Some(stated) = draft.stated_scoring.take() {
        warnings.extend(checker_points::measure(
            problem, stated, &staging, slots, watch,
        )?);
        problem.validate()?;
    }
    let mut timings = Timings::default();
    if let Some(inference) = draft.inference {
        let remarks;
        (remarks, timings) = time_limit::infer(problem, inference, &staging, slots, watch)?;
        warnings.extend(remarks);
        problem.validate()?;
    }
    warnings.extend(review(problem, &staging, statements)?);
    watch.check()?;
    watch.report("Saving", 0, 0);
    blobs.adopt(&staging, problem.blobs())?;
    Ok(Imported {
        id: package.name().to_owned(),
        problem: draft.problem,
        format: draft.format,
        warnings: draft.warnings,
        timings,
    })
}

/// Checks that the programs which take part in judging compile.
pub fn compile_programs(
    slot: &Slot,
    blobs: &BlobStore,
    problem: &Problem,
) -> Result<(), ImportError> {
    for (role, program) in problem.programs() {
        if let Compiled::Rejected { log } = compile_program(slot, blobs, program)? {
            let names: Vec<&str> = program
                .files
                .iter()
                .take(5)
                .map(|file| &*file.name)
                .collect();
            return Err(ImportError::Uncompiled {
                role: role.to_owned(),
                name: names.join(", "),
                log,
            });
        }
    }
    Ok(())
}

fn first_slot(slots: &[Slot]) -> Result<&Slot, SlotError> {
    slots
        .first()
        .ok_or_else(|| SlotError::io("import", std::io::Error::other("there is no slot")))
}
