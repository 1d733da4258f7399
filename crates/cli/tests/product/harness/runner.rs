//! A `podium runner` process that judges for a test's host.

use std::io::Read;
use std::process::{Child, Command, Stdio};

use super::{Event, eventually};

/// A running `podium runner` with one slot. Dropping it is a `kill -9`.
pub struct Runner(pub Child);

impl Runner {
    /// `podium` is the command without arguments. The runner's cache is in the event's temporary
    /// folder.
    pub fn start(mut podium: Command, event: &Event, name: &str, code: &str) -> Self {
        podium.args(["runner", "--slots", "1", "--name", name, "--join", code]);
        podium.env("XDG_CACHE_HOME", event.path(&format!("cache-{name}")));
        podium.env("PODIUM_LOG", "error").stderr(Stdio::piped());
        Self(podium.stdin(Stdio::null()).spawn().unwrap())
    }

    /// Waits for the runner to exit with an error, and returns its standard error.
    pub async fn refusal(mut self) -> String {
        let status = eventually("the runner to end", async || self.0.try_wait().unwrap()).await;
        let mut text = String::new();
        let mut errors = self.0.stderr.take().unwrap();
        errors.read_to_string(&mut text).unwrap();
        assert_eq!(status.code(), Some(1), "{text}");
        text
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
