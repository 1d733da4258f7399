//! Hosts an event: the pages, the API and the live updates.
//!
//! [`Host`] is a running event. [`setup`] and [`roster`] prepare one, for the command line and
//! for the routes alike. A handler in `api` checks access by the type of its first argument (see
//! `auth`), calls one function, and shapes the reply with `view`.

mod api;
mod app;
mod auth;
mod config;
mod contest_api;
pub mod demo;
mod error;
mod host;
mod http;
mod intake;
mod live;
mod openapi;
mod results;
pub mod roster;
pub mod setup;
mod tasks;
mod upkeep;
mod view;

pub use config::Config;
pub use host::{Host, HostOptions, parse_listen, stop_signal};
pub use http::addresses::lan_addresses;
pub use http::site::{PAGE_POLICY, page};
pub use live::Notice;
pub use openapi::openapi;
pub use results::{Replay, TsvStyle};
pub use upkeep::logging::start_logging;
