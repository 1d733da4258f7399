//! Deprecated names of released items.

use podium_runner::Slot;

use crate::grader::Grader;

impl Grader {
    #[deprecated(note = "use Grader::run_on_idle_slot")]
    pub async fn errand<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Slot) -> T + Send + 'static,
    ) -> Option<T> {
        self.run_on_idle_slot(work).await
    }
}
