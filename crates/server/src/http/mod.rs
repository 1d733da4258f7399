//! HTTP on a network that cannot be trusted: connections, limits, headers and static files.
//! Nothing here knows the routes.

pub mod addresses;
pub mod based;
pub mod body;
pub mod download;
pub mod error;
pub mod guard;
pub mod idempotency;
pub mod listener;
pub mod site;
pub mod tls;
