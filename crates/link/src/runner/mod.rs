//! The runner's side: it joins a host, and judges for the host until it is stopped or revoked.

mod cache;
mod fetch;
mod folder;
mod handshake;
mod join;
mod search;
mod session;
mod setup;

use std::collections::BTreeMap;
use std::fmt;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use bytesize::ByteSize;
use podium_runner::probe_isolation;
use serde::Serialize;
use tokio::task::spawn_blocking;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

use self::cache::FileCache;
use self::folder::RunnerFolder;
use self::handshake::Welcome;
use self::setup::RunnerSetup;
use crate::code::JoinCode;
use crate::error::LinkError;

const RETRY_PAUSE: Duration = Duration::from_millis(300);

pub struct RunnerOptions {
    pub code: JoinCode,
    /// The name that the jury sees. The host adds a number to a name that is already taken.
    pub name: String,
    /// By default, as many slots as this machine has cores for.
    pub slots: Option<usize>,
    /// Where credentials and test data are kept.
    pub folder: PathBuf,
    pub cache_size: ByteSize,
}

/// How a runner's link stands. As text, it is a sentence for the user.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "phase", rename_all = "snake_case")]
pub enum RunnerNews {
    Judging {
        host: SocketAddr,
        /// The host's name for this runner.
        name: String,
        slots: usize,
        /// The version of each installed language, by its name.
        languages: BTreeMap<String, String>,
    },
    Waiting {
        cause: String,
    },
}

impl fmt::Display for RunnerNews {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Judging {
                host, name, slots, ..
            } => write!(formatter, "Judging for {host} as {name}. Slots: {slots}."),
            Self::Waiting { cause } => write!(formatter, "Waiting for the host: {cause}."),
        }
    }
}

/// What a runner keeps from one link session to the next.
struct RunnerClient {
    options: RunnerOptions,
    folder: RunnerFolder,
    cache: Arc<FileCache>,
    /// `None` until the host has sent its language settings.
    setup: Option<Arc<RunnerSetup>>,
}

/// Why a runner could not start a link session.
enum HandshakeError {
    /// Trying again may help. The text completes "Waiting for the host: ...".
    Temporary(String),
    Fatal(LinkError),
}

impl HandshakeError {
    fn temporary(cause: impl ToString) -> Self {
        Self::Temporary(cause.to_string())
    }
}

/// Judges for the host of the join code, and reconnects whenever the link is lost. Returns when
/// `stop` resolves, or with an error that trying again cannot fix. `notify` gets a sentence for the
/// user whenever the state of the link changes.
pub async fn judge_for_host(
    options: RunnerOptions,
    stop: impl Future<Output = ()> + Send + 'static,
    notify: impl Fn(&str),
) -> Result<(), LinkError> {
    judge_with_news(options, stop, |news| notify(&news.to_string())).await
}

/// Like [`judge_for_host`], for a caller that shows the news in its own way.
pub async fn judge_with_news(
    options: RunnerOptions,
    stop: impl Future<Output = ()> + Send + 'static,
    notify: impl Fn(RunnerNews),
) -> Result<(), LinkError> {
    let stopping = CancellationToken::new();
    let guard = stopping.clone().drop_guard();
    tokio::spawn(async move {
        stop.await;
        drop(guard);
    });
    if let Ok(Err(fault)) = spawn_blocking(probe_isolation).await {
        let message = format!("This machine cannot judge, because {fault}");
        return Err(LinkError(message));
    }
    let folder = RunnerFolder::claim(&options.folder, &options.name)?;
    let mut runner = RunnerClient {
        cache: Arc::new(FileCache::open(folder.cache_folder(), options.cache_size)?),
        options,
        folder,
        setup: None,
    };
    let mut last_cause = String::new();
    while let Some(result) = stopping.run_until_cancelled(runner.handshake()).await {
        match result {
            Ok(Welcome {
                address,
                name,
                setup,
                channel,
            }) => {
                notify(RunnerNews::Judging {
                    host: address,
                    name,
                    slots: setup.slot_count(),
                    languages: setup.versions_by_name.clone(),
                });
                let save = |it: &[String]| runner.folder.save_addresses(&runner.options.code, it);
                session::serve(setup, runner.cache.clone(), channel, save, &stopping).await;
                last_cause.clear();
            }
            Err(HandshakeError::Temporary(cause)) => {
                if cause != last_cause {
                    last_cause.clone_from(&cause);
                    notify(RunnerNews::Waiting { cause });
                }
                sleep(RETRY_PAUSE).await;
            }
            Err(HandshakeError::Fatal(error)) => return Err(error),
        }
    }
    Ok(())
}
