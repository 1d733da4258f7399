//! The standby's side: it keeps a live copy of a host's event, and can take over from the host.

mod folder;
mod handshake;
mod receive;
mod take_over;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use podium_grader_core::LocalSlots;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

use self::folder::StandbyFolder;
use self::handshake::Wait;
use crate::code::JoinCode;
use crate::error::LinkError;
use crate::replication::Ending;
use crate::runner::{RunnerNews, RunnerOptions, judge_with_news};

pub use self::take_over::TakeOver;

const RETRY_PAUSE: Duration = Duration::from_millis(500);
/// Each new link session costs the host a snapshot.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(10);
/// How long the runner gets to take its leave of a host that may be dead.
const STOP_GRACE: Duration = Duration::from_secs(2);

pub struct StandbyOptions {
    /// A new or empty folder, or this standby's from an earlier start.
    pub folder: PathBuf,
    /// Where the event is served after a take-over. By default, port 8080 or the next free one.
    pub listen: Option<SocketAddr>,
}

/// How a standby's copy stands.
#[derive(Clone, Debug, PartialEq)]
pub enum StandbyNews {
    /// An admin must approve the machine that has this check code.
    Unapproved {
        check: String,
    },
    Copying,
    InStep,
    Lagging,
    /// `has_copy` tells whether the standby could take over.
    Waiting {
        cause: String,
        has_copy: bool,
    },
    TakingOver,
}

/// Judges as [`crate::judge_for_host`] does, and keeps a live copy of the event. Returns when `stop`
/// resolves, when a [`TakeOver`] begins in the same folder, or with an error that trying again
/// cannot fix.
pub async fn stand_by(
    runner: RunnerOptions,
    options: StandbyOptions,
    stop: impl Future<Output = ()>,
    notify_runner: impl Fn(&str),
    notify: impl Fn(StandbyNews),
) -> Result<(), LinkError> {
    let notify_runner = |news: RunnerNews| notify_runner(&news.to_string());
    stand_by_with_news(runner, options, stop, notify_runner, notify).await
}

/// Like [`stand_by`], for a caller that shows the runner's news in its own way.
pub async fn stand_by_with_news(
    runner: RunnerOptions,
    options: StandbyOptions,
    stop: impl Future<Output = ()>,
    notify_runner: impl Fn(RunnerNews),
    notify: impl Fn(StandbyNews),
) -> Result<(), LinkError> {
    let (code, name) = (runner.code.clone(), runner.name.clone());
    let mut folder = StandbyFolder::claim(&options, &code, runner.slots).await?;
    let stopping = CancellationToken::new();
    let judging = async {
        let _stop_all = stopping.clone().drop_guard();
        let stopped = stopping.clone().cancelled_owned();
        tokio::select! {
            result = judge_with_news(runner, stopped, notify_runner) => result,
            () = async { stopping.cancelled().await; sleep(STOP_GRACE).await } => Ok(()),
        }
    };
    let copying = async {
        let _stop_all = stopping.clone().drop_guard();
        let ending = async {
            tokio::select! {
                () = stop => Ending::Stopped,
                () = stopping.cancelled() => Ending::Stopped,
                () = take_over::requested(&options.folder) => Ending::TakingOver,
            }
        };
        keep_copy(&mut folder, &code, &name, ending, notify).await
    };
    let (judged, copied) = tokio::join!(judging, copying);
    // The folder is released last, so that a new host finds this machine's cores free.
    LocalSlots::wait_for_core_release().await;
    folder.replica.close().await;
    judged.and(copied)
}

async fn keep_copy(
    folder: &mut StandbyFolder,
    code: &JoinCode,
    name: &str,
    ending: impl Future<Output = Ending>,
    notify: impl Fn(StandbyNews),
) -> Result<(), LinkError> {
    let last = parking_lot::Mutex::new(None);
    let notify = |news: StandbyNews| {
        if last.lock().replace(news.clone()).as_ref() != Some(&news) {
            notify(news);
        }
    };
    let mut session = None;
    let following = async {
        loop {
            let (cause, pause) = match handshake::start_session(folder, code, name).await {
                Ok(incoming) => {
                    notify(StandbyNews::Copying);
                    match receive::store_all(session.insert(incoming), folder, &notify).await {
                        Ending::Failed(cause) => {
                            if let Some(session) = session.take() {
                                session.end(Ending::Failed(cause.clone())).await;
                            }
                            (cause, PAUSE_AFTER_FAILURE)
                        }
                        _ => (handshake::SILENT.to_owned(), Duration::ZERO),
                    }
                }
                Err(Wait::ForApproval { check }) => {
                    notify(StandbyNews::Unapproved { check });
                    sleep(RETRY_PAUSE).await;
                    continue;
                }
                Err(Wait::Because(cause)) => (cause, RETRY_PAUSE),
                Err(Wait::Never(error)) => return error,
            };
            session = None;
            let has_copy = folder.replica.has_database();
            notify(StandbyNews::Waiting { cause, has_copy });
            sleep(pause).await;
        }
    };
    let ending = tokio::select! {
        error = following => return Err(error),
        ending = ending => ending,
    };
    if ending == Ending::TakingOver {
        notify(StandbyNews::TakingOver);
    }
    if let Some(session) = session {
        session.end(ending).await;
    }
    Ok(())
}
