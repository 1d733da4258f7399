//! The problem model, the blob store and the package readers.

pub mod package;
mod pattern;
pub mod statement;
pub mod text;
