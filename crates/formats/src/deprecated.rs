//! Deprecated methods. The deprecated names of types and modules are in `podium_problem`.

use crate::executor::ProgramExecutor;
use crate::loader::PackageLoader;

impl<'a> PackageLoader<'a> {
    #[deprecated(note = "use with_executor")]
    pub fn with_workshop(self, executor: &'a dyn ProgramExecutor) -> Self {
        self.with_executor(executor)
    }
}
