//! From a socket to a handler and back, on a network that cannot be trusted.

pub mod addresses;
pub mod body;
pub mod download;
mod guard;
pub mod listener;
pub mod site;
pub mod tls;

use axum::extract::DefaultBodyLimit;
use axum::{Router, middleware};
use tower_http::CompressionLevel;
use tower_http::compression::CompressionLayer;
use tower_http::compression::predicate::{NotForContentType, Predicate, SizeAbove};

use crate::app::App;

/// For routes that state no limit of their own.
const MAX_BODY_BYTES: usize = 1 << 20;

fn router(app: &App) -> Router {
    let is_worth_compressing = SizeAbove::new(2048)
        .and(NotForContentType::IMAGES)
        .and(NotForContentType::const_new("font/"))
        .and(NotForContentType::const_new("application/pdf"))
        .and(NotForContentType::const_new("application/zip"))
        // A stream of events must not wait in a compressor's buffer.
        .and(NotForContentType::const_new("application/x-ndjson"));
    let compression = CompressionLayer::new().quality(CompressionLevel::Fastest);
    Router::from(crate::openapi::routes())
        .fallback(site::serve)
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(middleware::from_fn(guard::guard))
        .layer(middleware::from_fn(crate::contest_api::conform))
        .layer(compression.compress_when(is_worth_compressing))
        .with_state(app.clone())
}
