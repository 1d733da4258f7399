//! The ICPC Contest API, release 2023-06.
//!
//! A [`Projection`] is what one caller may know of a contest, and `objects` writes it in the
//! specification's terms. The endpoints in `read` and the `feed` are both built from these objects,
//! so they agree. `write` turns the specification's requests into Podium's own.

mod access;
mod feed;
mod kind;
pub mod names;
mod objects;
mod package;
mod projection;
mod read;
mod runs;
mod write;

pub use feed::FeedOptions;
pub use kind::ObjectKind;
pub use package::{export_package, package_gaps};
pub use read::{Parameters, TextStream};
pub use write::{ClarificationBody, Created, SubmissionBody};

use std::sync::Arc;

use podium_contest::Refusal;
use podium_store::Store;
use serde_json::{Value, json};

use self::feed::Feeds;
use self::projection::Projection;
use crate::auth::Caller;
use crate::background::Background;
use crate::live::Boards;
use crate::services::intake::Intake;

/// What the API says of itself.
pub fn information() -> Value {
    json!({
        "version": "2023-06",
        "version_url": "https://ccs-specs.icpc.io/2023-06/contest_api",
        "provider": {"name": "Podium", "version": env!("CARGO_PKG_VERSION")},
    })
}

/// Clones share the feeds.
#[derive(Clone)]
pub struct ContestApi {
    store: Store,
    boards: Arc<Boards>,
    intake: Intake,
    background: Background,
    feeds: Arc<Feeds>,
}

impl ContestApi {
    pub fn new(store: Store, boards: Arc<Boards>, intake: Intake, background: Background) -> Self {
        Self {
            store,
            boards,
            intake,
            background,
            feeds: Arc::default(),
        }
    }

    /// Runs `work` while the store's state is locked for reading.
    fn with_projection<T>(
        &self,
        caller: &Caller,
        contest: &str,
        work: impl FnOnce(&Projection) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        work(&Projection::new(self, &self.store.read(), caller, contest)?)
    }
}
