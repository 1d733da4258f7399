//! Middleware that alarms the jury when the host fails to carry out a write.

use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::Response;

use crate::http::error::HostFailure;
use crate::maintenance::Health;

pub async fn report(State(health): State<Health>, request: Request, next: Next) -> Response {
    // A failed backup has an alarm of its own.
    let is_write = !request.method().is_safe() && request.uri().path() != "/api/v1/backups";
    let response = next.run(request).await;
    if let Some(HostFailure(cause)) = response.extensions().get().filter(|_| is_write) {
        health.note_failed_write(cause.clone());
    }
    response
}
