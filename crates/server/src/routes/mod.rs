//! Every route. A handler checks access by the type of its first argument (see `access`), parses
//! the request, makes one call to a service, a view or the store, and renders the reply.

mod access;
mod accounts;
mod assessment;
mod balloons;
mod board;
mod clarifications;
mod clock;
mod collections;
mod contest_api;
mod contests;
mod credentials;
mod editing;
mod failures;
mod grader;
mod handling;
mod host;
mod imports;
mod logos;
mod machines;
pub mod metrics;
mod moving;
mod openapi;
mod packages;
mod previews;
mod printouts;
mod problems;
mod rankings;
mod rations;
mod rejudges;
mod reports;
mod results;
mod roster;
mod rulings;
mod session;
mod shadow;
mod sittings;
mod socket;
mod standby;
mod statements;
mod submissions;
mod submit_script;
mod tasks;
mod teams;
mod trials;

pub use openapi::openapi;
pub use submit_script::SUBMIT_SCRIPT;

use axum::extract::DefaultBodyLimit;
use axum::{Router, middleware};
use tower_http::CompressionLevel;
use tower_http::compression::CompressionLayer;
use tower_http::compression::predicate::{NotForContentType, Predicate, SizeAbove};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::app::App;
use crate::http::idempotency::{self, KeyedWrites};
use crate::http::{guard, site};

/// For routes that state no limit of their own.
const MAX_BODY_BYTES: usize = 1 << 20;

type Routes = OpenApiRouter<App>;

fn routes() -> Routes {
    let parts = [
        accounts::routes(),
        assessment::routes(),
        balloons::routes(),
        board::routes(),
        clarifications::routes(),
        clock::routes(),
        contest_api::routes(),
        contests::routes(),
        editing::routes(),
        grader::routes(),
        host::routes(),
        imports::routes(),
        collections::routes(),
        logos::routes(),
        machines::routes(),
        moving::routes(),
        previews::routes(),
        printouts::routes(),
        problems::routes(),
        rankings::routes(),
        rations::routes(),
        rejudges::routes(),
        reports::routes(),
        results::routes(),
        packages::routes(),
        roster::routes(),
        rulings::routes(),
        session::routes(),
        shadow::routes(),
        sittings::routes(),
        standby::routes(),
        statements::routes(),
        submissions::routes(),
        submit_script::routes(),
        tasks::routes(),
        teams::routes(),
        trials::routes(),
    ];
    parts
        .into_iter()
        .fold(Routes::with_openapi(openapi::skeleton()), Routes::merge)
        .routes(routes!(socket::connect))
}

/// The routes and the pages, behind the middleware that every request passes.
pub fn router(app: &App) -> Router {
    let is_worth_compressing = SizeAbove::new(2048)
        .and(NotForContentType::IMAGES)
        .and(NotForContentType::const_new("font/"))
        .and(NotForContentType::const_new("application/pdf"))
        .and(NotForContentType::const_new("application/zip"))
        // A stream of events must not wait in a compressor's buffer.
        .and(NotForContentType::const_new("application/x-ndjson"));
    let compression = CompressionLayer::new().quality(CompressionLevel::Fastest);
    Router::from(routes())
        .fallback(site::serve)
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(middleware::from_fn_with_state(
            app.health.clone(),
            failures::report,
        ))
        .layer(middleware::from_fn_with_state(
            KeyedWrites::new(app.background.clone()),
            idempotency::once,
        ))
        .layer(middleware::from_fn_with_state(app.clone(), standby::fence))
        .layer(middleware::from_fn_with_state(
            app.background.clone(),
            guard::guard,
        ))
        .layer(middleware::from_fn(contest_api::adapt_response))
        .layer(compression.compress_when(is_worth_compressing))
        .with_state(app.clone())
}
