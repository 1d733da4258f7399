//! The ICPC Contest API, in the releases that `release` lists.
//!
//! A [`Projection`] is what one caller may know of a contest, and `objects` writes it in the
//! specification's terms. The endpoints in `read` and the `feed` are both built from these objects,
//! so they agree. `write` turns the specification's requests into Podium's own.

mod access;
mod entry_points;
mod feed;
mod kind;
pub mod names;
mod objects;
mod package;
mod projection;
mod read;
mod release;
mod runs;
mod write;

pub use feed::FeedOptions;
pub use kind::ObjectKind;
pub use package::{export_package, package_gaps};
pub use read::{Parameters, TextStream};
pub use release::{Dialect, Release};
pub use write::{ClarificationBody, Created, SubmissionBody};

use std::sync::Arc;

use podium_contest::Refusal;
use podium_store::Store;

use self::entry_points::EntryPoints;
use self::feed::Feeds;
use self::projection::Projection;
use crate::auth::Caller;
use crate::background::Background;
use crate::live::Boards;
use crate::services::intake::Intake;

/// Clones share the feeds.
#[derive(Clone)]
pub struct ContestApi {
    store: Store,
    boards: Arc<Boards>,
    intake: Intake,
    background: Background,
    feeds: Arc<Feeds>,
    entry_points: Arc<EntryPoints>,
    dialect: Dialect,
}

impl ContestApi {
    pub fn new(store: Store, boards: Arc<Boards>, intake: Intake, background: Background) -> Self {
        Self {
            entry_points: Arc::new(EntryPoints::new(store.blobs())),
            dialect: Dialect::default(),
            store,
            boards,
            intake,
            background,
            feeds: Arc::default(),
        }
    }

    /// The same API, for a client of this dialect.
    pub fn speaking(&self, dialect: Dialect) -> Self {
        Self {
            dialect,
            ..self.clone()
        }
    }

    pub fn release(&self) -> Release {
        self.dialect.release
    }

    pub fn collection_named(&self, name: &str) -> Option<ObjectKind> {
        ObjectKind::of_collection(name).filter(|&kind| self.dialect.offers(kind))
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
