//! Keeps slow reads, hashing and file work off the async threads.

use podium_contest::Refusal;

/// Runs `work` on a thread that may block. A panic in it becomes an internal refusal.
pub async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    tokio::task::spawn_blocking(work)
        .await
        .map_err(Refusal::internal)?
}
