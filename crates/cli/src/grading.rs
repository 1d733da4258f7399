//! Judges a contest's waiting jobs with no server, for `podium collect` and `podium rejudge`.

use std::fmt;
use std::io::{self, IsTerminal};
use std::pin::Pin;
use std::time::{Duration, Instant};

use anyhow::bail;
use podium_grader_core::{Grader, JobState};
use podium_rules::ContestId;
use podium_setup::Config;
use podium_store::Store;

use crate::event::AUTHOR;
use crate::package::ProgressLine;

const POLL: Duration = Duration::from_millis(100);
/// Where standard error is no terminal, progress is a line this often.
const LOG_INTERVAL: Duration = Duration::from_secs(5);
/// With every slot idle for this long, the jobs that are left cannot be judged here.
const IDLE_WITH_CAUSE: Duration = Duration::from_secs(3);
const IDLE_WITHOUT_CAUSE: Duration = Duration::from_secs(120);

#[derive(clap::Args)]
pub struct Slots {
    /// How many programs are judged at once. By default, as many as there are cores for
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    slots: Option<u16>,
}

/// The error after Ctrl-C, with its message.
#[derive(Debug)]
pub struct Stopped(String);

impl fmt::Display for Stopped {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

fn waiting(store: &Store, contest: &ContestId) -> usize {
    let state = store.read();
    let submissions = state.jobs.keys().filter_map(|it| state.submissions.get(it));
    let judgeable = submissions.filter(|it| state.problem(contest, &it.problem).is_ok());
    judgeable.filter(|it| it.contest == *contest).count()
}

/// Every verdict is stored as it comes, so after `stop` or a failure the next call goes on.
pub async fn judge_waiting(
    store: &Store,
    contest: &ContestId,
    slots: &Slots,
    stop: Pin<&mut impl Future<Output = ()>>,
) -> anyhow::Result<()> {
    let total = waiting(store, contest);
    if total == 0 {
        return Ok(());
    }
    if store.read().event.is_judging_paused {
        eprintln!("Judging was paused, and now resumes.");
        let resuming = store.write(AUTHOR, |it| {
            it.pause_judging(false);
            Ok(())
        });
        resuming.await?;
    }
    let config = Config::load(store.folder())?;
    let mut settings = podium_server::grader_settings(&config, slots.slots.map(usize::from));
    // With no server, no other machine can judge in this one's place.
    settings.slots.take_if(|it| *it == 0);
    let grader = Grader::start(store.clone(), settings).await?;
    let outcome = tokio::select! {
        outcome = follow(&grader, contest, total) => Some(outcome),
        () = stop => None,
    };
    grader.stop(Duration::ZERO).await;
    let left = waiting(store, contest);
    let rest = format!(
        "Submissions still to judge: {left} of {total}. The verdicts so far are saved; run the \
         same command again to go on."
    );
    match outcome {
        Some(Err(cause)) if left > 0 => bail!("{cause} {rest}"),
        None if left > 0 => bail!(Stopped(format!("Stopped. {rest}"))),
        _ => Ok(()),
    }
}

async fn follow(grader: &Grader, contest: &ContestId, total: usize) -> anyhow::Result<()> {
    let line = ProgressLine::new(contest.as_str().as_ref())?;
    let (mut last_work, mut last_log, mut last_left) = (Instant::now(), None::<Instant>, total);
    loop {
        let left = waiting(grader.store(), contest);
        if left == 0 {
            return Ok(());
        }
        let done = total.saturating_sub(left);
        line.watch.report("Judging", done, total);
        if !io::stderr().is_terminal() && last_log.is_none_or(|at| at.elapsed() >= LOG_INTERVAL) {
            eprintln!("Judged {done} of {total}");
            last_log = Some(Instant::now());
        }
        let status = grader.status();
        if status.available_slots < status.slots || left != last_left {
            (last_work, last_left) = (Instant::now(), left);
        } else if last_work.elapsed() >= IDLE_WITH_CAUSE {
            let mut causes = Vec::from_iter(status.alarms.into_iter().map(|it| it.message));
            let paused = status.jobs.iter().find(|it| it.state == JobState::Paused);
            causes.extend(paused.map(|it| format!("Judging of {} is paused.", it.problem)));
            if !causes.is_empty() || last_work.elapsed() >= IDLE_WITHOUT_CAUSE {
                causes.insert(0, "This machine cannot judge the rest.".to_owned());
                bail!(causes.join(" "));
            }
        }
        tokio::time::sleep(POLL).await;
    }
}
