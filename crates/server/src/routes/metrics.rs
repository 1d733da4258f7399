//! `/metrics` for Prometheus, on a port of its own.

use axum::Router;
use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use axum::routing::get;
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::ConstCounter;

use crate::app::App;
use crate::http::error::ApiError;
use crate::http::listener;

const MEDIA_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

/// If the port is taken, logs a warning and goes on without metrics.
pub fn serve(app: &App) {
    let Some(address) = app.settings.current().metrics else {
        return;
    };
    match listener::bind(address) {
        Ok(socket) => {
            let router = Router::new()
                .route("/metrics", get(metrics))
                .with_state(app.clone());
            app.background
                .spawn(async move { drop(axum::serve(socket, router).await) });
        }
        Err(error) => tracing::warn!(%error, %address, "metrics are not served"),
    }
}

async fn metrics(State(app): State<App>) -> Result<impl IntoResponse, ApiError> {
    let mut registry = app.grader.registry_with(app.alarms.current());
    let submissions = ConstCounter::new(app.store.read().submissions.len() as u64);
    registry.register("submissions", "Submissions in the event", submissions);
    let mut text = String::new();
    encode(&mut text, &registry).map_err(ApiError::internal)?;
    Ok(([(header::CONTENT_TYPE, MEDIA_TYPE)], text))
}
