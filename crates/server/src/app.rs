use std::net::SocketAddr;
use std::ops::Deref;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use podium_grader_core::Grader;
use podium_link::Link;
use podium_runner::Slot;
use podium_store::Store;
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;

use crate::Config;
use crate::api::trials::Trials;
use crate::auth::Gate;
use crate::contest_api::Feeds;
use crate::live::{Boards, Hub};
use crate::results::Comparisons;
use crate::tasks::Tasks;
use crate::upkeep::Upkeep;
use crate::upkeep::linked::Linked;

/// Everything that a running event consists of. It is cheap to clone.
#[derive(Clone)]
pub struct App(Arc<Parts>);

pub struct Parts {
    pub store: Store,
    pub grader: Grader,
    pub link: Link,
    pub config: watch::Sender<Arc<Config>>,
    /// The number of slots that was given at the start, in place of the configured one.
    pub slots: Option<usize>,
    pub address: SocketAddr,
    pub is_https: bool,
    pub gate: Gate,
    pub hub: Hub,
    pub boards: Boards,
    pub feeds: Feeds,
    pub comparisons: Comparisons,
    pub tasks: Tasks,
    pub trials: Trials,
    pub linked: Linked,
    pub upkeep: Upkeep,
    pub stopping: CancellationToken,
}

impl Deref for App {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl App {
    pub fn new(grader: Grader, config: Config, slots: Option<usize>, address: SocketAddr) -> Self {
        Self(Arc::new(Parts {
            store: grader.store().clone(),
            link: Link::new(grader.clone(), address.ip()),
            grader,
            is_https: config.https,
            config: watch::Sender::new(Arc::new(config)),
            slots,
            address,
            gate: Gate::default(),
            hub: Hub::default(),
            boards: Boards::default(),
            feeds: Feeds::default(),
            comparisons: Comparisons::default(),
            tasks: Tasks::default(),
            trials: Trials::default(),
            linked: Linked::default(),
            upkeep: Upkeep::default(),
            stopping: CancellationToken::new(),
        }))
    }

    pub fn config(&self) -> Arc<Config> {
        self.config.borrow().clone()
    }

    /// The task ends when the event closes.
    pub fn spawn(&self, task: impl Future<Output = ()> + Send + 'static) {
        tokio::spawn(self.stopping.clone().run_until_cancelled_owned(task));
    }

    /// Slots for the jury's own work, beside those that judge: only one during a contest, so that
    /// teams' runs are not slowed.
    pub fn spare_slots(&self) -> Vec<Slot> {
        let is_under_way = self.store.read().is_under_way(self.store.now());
        self.grader.runner().slots(is_under_way.then_some(1))
    }
}

/// None of these locks guards an invariant that a panic could break.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
