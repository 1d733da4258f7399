//! Tasks that run for as long as the event is open.

use tokio_util::sync::CancellationToken;

/// Clones share one stop signal.
#[derive(Clone, Default)]
pub struct Background(CancellationToken);

impl Background {
    /// The task is dropped when the event closes.
    pub fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        tokio::spawn(self.0.clone().run_until_cancelled_owned(task));
    }

    /// Returns `None` if the event closes before `work` ends.
    pub async fn run_until_stopped<T>(&self, work: impl Future<Output = T>) -> Option<T> {
        self.0.run_until_cancelled(work).await
    }

    pub fn stop(&self) {
        self.0.cancel();
    }
}
