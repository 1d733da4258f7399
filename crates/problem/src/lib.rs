//! The problem model, the blob store and the package readers.

pub mod package;
pub mod text;
