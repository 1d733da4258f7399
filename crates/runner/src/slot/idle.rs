//! Finds the moments when no slot runs anything, for work that must not disturb a measured run.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use parking_lot::Mutex;
use podium_sandbox::Canceller;

/// Longer than the gap between two tests of one submission.
const QUIET_TIME: Duration = Duration::from_millis(250);

#[derive(Debug, Default)]
pub(crate) struct IdleTime {
    is_allowed: AtomicBool,
    /// Each run in progress holds a clone.
    running: Arc<()>,
    /// The idle work that is waiting or running, by name.
    work: Mutex<HashMap<String, Canceller>>,
}

impl IdleTime {
    /// A command that ends with its last run has no idle time, and never calls this.
    pub fn allow(&self) {
        self.is_allowed.store(true, Ordering::Relaxed);
    }

    /// Cancels all idle work, and keeps it waiting while the result lives.
    pub(super) fn interrupt(&self) -> Arc<()> {
        let running = Arc::clone(&self.running);
        self.work.lock().values().for_each(Canceller::cancel);
        running
    }

    /// Calls `step` whenever the slots are idle, until it returns false. A slot that starts a run
    /// cancels `canceller`. Returns at once if work of this `name` is already in hand.
    pub fn work(&self, name: &str, canceller: Canceller, mut step: impl FnMut() -> bool) {
        {
            let mut work = self.work.lock();
            if work.contains_key(name) {
                return;
            }
            work.insert(name.to_owned(), canceller.clone());
        }
        loop {
            canceller.reset();
            let was_idle = Arc::strong_count(&self.running) == 1;
            std::thread::sleep(QUIET_TIME);
            if was_idle && !canceller.is_cancelled() && !step() {
                break;
            }
        }
        self.work.lock().remove(name);
    }

    pub fn is_allowed(&self) -> bool {
        self.is_allowed.load(Ordering::Relaxed)
    }
}

#[cfg(test)]
mod tests {
    use podium_sandbox::Sandbox;

    use super::IdleTime;

    #[test]
    fn a_run_cancels_idle_work_which_then_waits_for_its_end() {
        let (idle_time, canceller) = (IdleTime::default(), Sandbox::new().canceller());
        let (sender, runs) = std::sync::mpsc::channel();
        let mut has_started = false;
        let step = || {
            if std::mem::replace(&mut has_started, true) {
                assert_eq!(std::sync::Arc::strong_count(&idle_time.running), 1);
                return false;
            }
            assert!(!canceller.is_cancelled());
            sender.send(idle_time.interrupt()).is_ok() && canceller.is_cancelled()
        };
        std::thread::scope(|scope| {
            let work = scope.spawn(|| idle_time.work("a", canceller.clone(), step));
            let run = runs.recv();
            std::thread::sleep(super::QUIET_TIME * 3);
            assert!(!work.is_finished());
            drop(run);
        });
    }
}
