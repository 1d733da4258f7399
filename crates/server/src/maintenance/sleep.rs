//! Keeps the host from sleeping while a contest is planned or under way.

use std::time::Duration;

use podium_contest::Change;
use podium_rules::Phase;
use podium_runner::SleepInhibitor;
use podium_store::Store;

use super::Health;

const RECHECK_INTERVAL: Duration = Duration::from_secs(60);

pub async fn keep_awake(store: Store, health: Health) {
    let mut commits = store.subscribe();
    let mut inhibitor = None;
    let mut has_warned = false;
    loop {
        let is_needed = is_needed(&store);
        if !is_needed {
            inhibitor = None;
        } else if inhibitor.is_none() {
            let asking =
                tokio::task::spawn_blocking(|| SleepInhibitor::acquire("A contest is running"));
            match asking.await {
                Ok(Ok(granted)) => inhibitor = Some(granted),
                Ok(Err(error)) if !has_warned => {
                    has_warned = true;
                    tracing::warn!(%error, "this machine may fall asleep during the contest");
                }
                _ => {}
            }
        }
        health.set_may_sleep(is_needed && inhibitor.is_none());
        let is_contest_change = |it: &Change| matches!(it, Change::Contest(_) | Change::Entry(_));
        let edited = async {
            while commits
                .recv()
                .await
                .is_some_and(|it| !it.iter().any(is_contest_change))
            {}
        };
        let _ = tokio::time::timeout(
            if is_needed {
                RECHECK_INTERVAL
            } else {
                Duration::MAX
            },
            edited,
        )
        .await;
    }
}

fn is_needed(store: &Store) -> bool {
    let (state, now) = (store.read(), store.now());
    let mut planned = state
        .contests
        .values()
        .filter(|it| it.schedule.start.is_some());
    planned.any(|contest| state.last_phase(contest, now) != Phase::Ended)
}
