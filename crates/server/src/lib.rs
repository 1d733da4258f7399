//! Hosts an event: the pages, the API and the live updates.
//!
//! [`Host`] starts and stops an event. The modules, from the lowest layer up:
//!
//! - `http` has connections, limits and static files, and `auth` knows who is calling.
//! - `view` builds the JSON that a caller may see, and `live` holds the sockets and the boards.
//! - `maintenance` watches the machine and makes backups. `services` do what routes ask for.
//! - `contest_api` speaks the ICPC's API, and `publisher` sends changes to the sockets.
//! - `shadow` follows another system's contest.
//! - `app` wires those parts together for `routes`.

mod app;
mod auth;
mod background;
mod contest_api;
pub mod demo;
mod deprecated;
mod host;
mod http;
mod live;
mod maintenance;
mod publisher;
mod routes;
mod services;
pub mod shadow;
mod view;

pub use contest_api::export_package;
#[allow(deprecated)]
pub use deprecated::*;
pub use host::{
    CannotListen, Host, HostOptions, JoinedRunner, RunnerProgress, Standby, StandbyProgress,
    parse_listen, read_join_code, start_logging, stop_signal, take_over,
};
pub use http::addresses::lan_addresses;
pub use http::error::ApiError;
pub use http::site::{PAGE_POLICY, page};
pub use live::Notice;
pub use routes::{SUBMIT_SCRIPT, openapi};
pub use services::settings::grader_settings;
