//! The event that the app hosts. Only one event is open at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use podium_server::{Host, HostOptions};

#[derive(Default)]
pub struct Hosting {
    pub options: Mutex<HostOptions>,
    /// The host, and the origin of its pages.
    open: Mutex<Option<(Arc<Host>, String)>>,
    /// Held while an event opens or closes.
    pub open_close_lock: tokio::sync::Mutex<()>,
    /// The console holds new passwords that nobody has printed or saved.
    pub has_unsaved_passwords: AtomicBool,
}

impl Hosting {
    pub fn set(&self, host: Arc<Host>, origin: String) {
        *self.open.lock() = Some((host, origin));
    }

    pub fn host(&self) -> Option<Arc<Host>> {
        self.open.lock().as_ref().map(|(host, _)| host.clone())
    }

    pub fn origin(&self) -> Option<String> {
        self.open.lock().as_ref().map(|(_, origin)| origin.clone())
    }

    pub async fn stop(&self) {
        let open = self.open.lock().take();
        self.has_unsaved_passwords.store(false, Ordering::Relaxed);
        if let Some((host, _)) = open {
            host.stop().await;
        }
    }
}
