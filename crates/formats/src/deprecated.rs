//! Deprecated names of public items.

use crate::executor::{self, ProgramExecutor};
use crate::loader::PackageLoader;

#[deprecated(note = "use executor::ExecutionError")]
pub use executor::ExecutionError as Setback;
#[deprecated(note = "use executor::ProgramExecutor")]
pub use executor::ProgramExecutor as Workshop;

#[deprecated(note = "use executor::ProgramBatch")]
pub type Batch = executor::ProgramBatch;
#[deprecated(note = "use readers::ProblemDraft")]
pub type Draft = crate::draft::ProblemDraft;
#[deprecated(note = "use executor::InvocationOutput")]
pub type Made = executor::InvocationOutput;
#[deprecated(note = "use statement::RenderInput")]
pub type Manuscript<'a> = crate::statement::RenderInput<'a>;
#[deprecated(note = "use executor::Invocation")]
pub type Order = executor::Invocation;
#[deprecated(note = "use loader::PackageLoader")]
pub type Shelf<'a> = PackageLoader<'a>;

impl<'a> PackageLoader<'a> {
    #[deprecated(note = "use with_executor")]
    pub fn with_workshop(self, executor: &'a dyn ProgramExecutor) -> Self {
        self.with_executor(executor)
    }
}
