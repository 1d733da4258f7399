//! The event that the app hosts. Only one event is open at a time.

use std::sync::Arc;

use parking_lot::Mutex;
use podium_server::{Host, HostOptions};

pub struct Hosting {
    pub options: HostOptions,
    /// The host, and the origin of its pages.
    open: Mutex<Option<(Arc<Host>, String)>>,
    /// Held while an event opens or closes.
    pub open_close_lock: tokio::sync::Mutex<()>,
}

impl Hosting {
    pub fn new(options: HostOptions) -> Self {
        Self {
            options,
            open: Mutex::default(),
            open_close_lock: tokio::sync::Mutex::default(),
        }
    }

    pub fn set(&self, host: Arc<Host>, origin: String) {
        *self.open.lock() = Some((host, origin));
    }

    pub fn origin(&self) -> Option<String> {
        self.open.lock().as_ref().map(|(_, origin)| origin.clone())
    }

    pub fn is_under_way(&self) -> bool {
        self.open
            .lock()
            .as_ref()
            .is_some_and(|(host, _)| host.is_under_way())
    }

    pub async fn stop(&self) {
        let open = self.open.lock().take();
        if let Some((host, _)) = open {
            host.stop().await;
        }
    }
}
