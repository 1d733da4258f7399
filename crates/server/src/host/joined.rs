//! A runner in the background of a window.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, anyhow, ensure};
use bytesize::ByteSize;
use parking_lot::Mutex;
use podium_link::{JoinCode, LinkError, RunnerNews, RunnerOptions, judge_with_news};
use podium_runner::SleepInhibitor;
use serde::Serialize;
use tokio::runtime::Handle;
use tokio_util::sync::CancellationToken;

use super::HostOptions;

const MAX_CODE_FILE: ByteSize = ByteSize::kib(64);

/// Judges for another host. Clones are one runner.
#[derive(Clone, Default)]
pub struct JoinedRunner {
    progress: Arc<Mutex<RunnerProgress>>,
    may_sleep: Arc<Mutex<bool>>,
    stopping: CancellationToken,
    ended: CancellationToken,
}

#[derive(Clone, Debug, Default, Serialize)]
#[serde(tag = "phase", rename_all = "snake_case")]
pub enum RunnerProgress {
    #[default]
    Starting,
    Stopped {
        fault: Option<String>,
    },
    #[serde(untagged)]
    Running(RunnerNews),
}

impl JoinedRunner {
    /// `code` is any text with a join code. `cache` is where runners keep their tests.
    pub fn start(code: &str, cache: PathBuf, options: &HostOptions) -> anyhow::Result<Self> {
        let options = runner_options(code, cache, options)?;
        Ok(Self::spawn(async move |runner| {
            judge_with_news(options, runner.stop_requested(), |it| runner.note(it)).await
        }))
    }

    /// Runs `work` on a thread of its own, and keeps the machine awake meanwhile.
    pub(super) fn spawn(
        work: impl AsyncFnOnce(&Self) -> Result<(), LinkError> + Send + 'static,
    ) -> Self {
        let (handle, runtime) = (Self::default(), Handle::current());
        let runner = handle.clone();
        std::thread::spawn(move || {
            let _ended = runner.ended.clone().drop_guard();
            let awake = SleepInhibitor::acquire("Judging a contest");
            *runner.may_sleep.lock() = awake.is_err();
            let fault = runtime.block_on(work(&runner)).err();
            let fault = fault.map(|it| it.to_string());
            *runner.progress.lock() = RunnerProgress::Stopped { fault };
        });
        handle
    }

    pub(super) fn stop_requested(&self) -> impl Future<Output = ()> + use<> {
        self.stopping.clone().cancelled_owned()
    }

    pub(super) fn note(&self, news: RunnerNews) {
        tracing::info!("{news}");
        *self.progress.lock() = RunnerProgress::Running(news);
    }

    pub fn progress(&self) -> RunnerProgress {
        self.progress.lock().clone()
    }

    /// Whether the system has refused to keep the machine awake.
    pub fn may_sleep(&self) -> bool {
        *self.may_sleep.lock()
    }

    pub fn is_running(&self) -> bool {
        !self.ended.is_cancelled()
    }

    pub async fn stop(&self) {
        self.stopping.cancel();
        self.ended.cancelled().await;
    }
}

pub(super) fn runner_options(
    code: &str,
    cache: PathBuf,
    options: &HostOptions,
) -> anyhow::Result<RunnerOptions> {
    let name = fs::read_to_string("/proc/sys/kernel/hostname");
    Ok(RunnerOptions {
        code: JoinCode::find_in(code).map_err(|it| anyhow!("That is not a join code: {it}."))?,
        name: name.as_deref().map_or("runner", str::trim).to_owned(),
        slots: options.slots.filter(|it| *it > 0),
        folder: cache,
        cache_size: ByteSize::gib(4),
    })
}

/// The join code in a text file.
pub fn read_join_code(file: &Path) -> anyhow::Result<String> {
    let (shown, mut bytes) = (file.display(), Vec::new());
    ensure!(file.is_file(), "{shown} is not a file.");
    File::open(file)
        .and_then(|it| it.take(MAX_CODE_FILE.0 + 1).read_to_end(&mut bytes))
        .with_context(|| format!("Cannot read {shown}"))?;
    ensure!(
        bytes.len() as u64 <= MAX_CODE_FILE.0,
        "{shown} is not a join code's file, which has at most {MAX_CODE_FILE}."
    );
    let code = JoinCode::find_in(&podium_formats::text::decode(&bytes));
    let code = code.map_err(|it| anyhow!("{shown} has no join code: {it}."))?;
    Ok(code.to_string())
}

#[cfg(test)]
mod tests {
    use super::{RunnerNews, RunnerProgress, read_join_code};

    const CODE: &str = "1w4d8-zs5zp-c578e-4sm1d-m0001-12233-44556-6776f@[fd00::5]:24000";

    #[test]
    fn the_window_reads_a_runners_news_as_a_phase() {
        let cause = "no answer".to_owned();
        let progress = RunnerProgress::Running(RunnerNews::Waiting { cause });
        let expected = serde_json::json!({"phase": "waiting", "cause": "no answer"});
        assert_eq!(serde_json::to_value(progress).unwrap(), expected);
    }

    #[test]
    fn a_code_file_is_read_as_editors_save_it_and_other_files_are_named() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let read = |bytes: &[u8]| {
            std::fs::write(&file, bytes).unwrap();
            read_join_code(file.path()).map_err(|it| it.to_string())
        };
        let marked = format!("\u{feff}{CODE}\r\n");
        let wide = Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes));
        assert_eq!(read(marked.as_bytes()).as_deref(), Ok(CODE));
        assert_eq!(read(&wide).as_deref(), Ok(CODE));
        assert!(read(b"name\nOwls\n").unwrap_err().contains("no join code"));
        assert!(read(&[b'a'; 70_000]).unwrap_err().contains("at most 64"));
    }
}
