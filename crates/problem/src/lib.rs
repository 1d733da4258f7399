//! Deprecated: the paths of the problem model and the package readers as one crate.
//!
//! The code is in `podium_problem_core` and `podium_formats`. The readers import the model, so
//! only a crate above both can offer the two under one name.

pub use podium_problem_core::*;

#[deprecated(note = "use podium_formats::export")]
pub mod export {
    pub use podium_formats::export::{ExportError, write};
}

#[deprecated(note = "use podium_formats::readers, loader and executor")]
pub mod formats {
    pub use podium_formats::executor::{
        ExecutionError as Setback, Invocation as Order, InvocationOutput as Made,
        ProgramBatch as Batch, ProgramExecutor as Workshop,
    };
    pub use podium_formats::loader::PackageLoader as Shelf;
    pub use podium_formats::readers::{
        Inference, ProblemDraft as Draft, ReadError, StatementFile, read,
    };
}

#[deprecated(note = "use podium_formats::package")]
pub mod package {
    pub use podium_formats::package::{
        DirEntry as Entry, FileId, Package, PackageError, PackageLimits, resolve,
    };
}

#[deprecated(note = "use podium_formats::statement")]
pub mod statement {
    pub use podium_formats::statement::{
        Converted, Drawing, Files, MAX_PICTURE_BYTES, RenderInput as Manuscript, Rendered, TooLong,
        Tools, render, title,
    };
    pub use podium_problem_core::Markup;
}

#[deprecated(note = "use podium_formats::text")]
pub mod text {
    pub use podium_formats::text::{Normalizer, decode, natural_order};
}
