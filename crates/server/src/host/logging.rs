//! Logging. Warnings go to standard error, and more detail to a daily file in the event's `logs/`.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use parking_lot::Mutex;
use tracing_appender::rolling::{RollingFileAppender, Rotation};
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;
use tracing_subscriber::{EnvFilter, Layer, fmt};

const DAYS_KEPT: usize = 14;

static FILE: Mutex<Option<RollingFileAppender>> = Mutex::new(None);

struct EventLog;

impl Write for EventLog {
    /// Write errors are ignored, so that a full disk does not make logging fail.
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        FILE.lock().as_mut().map(|file| file.write_all(line));
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// `PODIUM_LOG` sets the log level for both the terminal and the file, as in `debug` or
/// `podium_link=debug`.
pub fn start_logging() {
    let level =
        |default| EnvFilter::try_from_env("PODIUM_LOG").unwrap_or_else(|_| EnvFilter::new(default));
    let terminal = fmt::layer()
        .with_writer(io::stderr)
        .with_ansi(io::stderr().is_terminal());
    let file = fmt::layer().with_writer(|| EventLog).with_ansi(false);
    let _ = tracing_subscriber::registry()
        .with(
            terminal
                .without_time()
                .with_target(false)
                .with_filter(level("warn,sqlx=error")),
        )
        .with(file.with_filter(level("info")))
        .try_init();
}

pub fn log_to(event: &Path) {
    let folder = event.join("logs");
    let _ = std::fs::create_dir_all(&folder);
    let file = RollingFileAppender::builder()
        .rotation(Rotation::DAILY)
        .filename_suffix("log")
        .max_log_files(DAYS_KEPT);
    *FILE.lock() = file.build(folder).ok();
}
