//! What goes into a compiler, what comes out, and where the results are kept. `compile` runs the
//! compiler.

mod build;
mod caches;
mod compiled;
mod memory_error;

pub(crate) use build::StoredBuild;
pub use build::{Build, CompileLimits, SCRIPTS};
pub(crate) use caches::Caches;
pub use compiled::{Compiled, CompiledProgram};
