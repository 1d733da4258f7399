//! `podium rejudge`.

use std::pin::pin;

use anyhow::{bail, ensure};
use podium_contest::{NewRejudge, RejudgeState, Selection};
use podium_rules::{ContestId, ProblemId};
use podium_server::stop_signal;
use podium_setup::problems::outdated;
use podium_store::Store;

use crate::event::{AUTHOR, Target, with_event};
use crate::grading::{Slots, judge_waiting};
use crate::say;

/// Judge again what was judged on an earlier version of its problem, and apply the results
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    /// Only these problems
    #[arg(value_name = "PROBLEM")]
    problems: Vec<ProblemId>,
    #[command(flatten)]
    slots: Slots,
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let stop = pin!(stop_signal()?);
    with_event(&arguments.target.folder, async |store| {
        let contest = arguments.target.contest(store)?;
        start(store, contest.clone(), arguments.problems.clone()).await?;
        let numbers = open_rejudges(store, &contest);
        if numbers.is_empty() {
            say("Every verdict is from its problem's current version.");
            return Ok(());
        }
        judge_waiting(store, &contest, &arguments.slots, stop).await?;
        check_are_applied(store, &contest)?;
        for number in numbers {
            let count = store.read().rejudge(number)?.replaced.len();
            say(format!("Applied rejudge {number}. Submissions: {count}."));
        }
        Ok(())
    })
    .await
}

async fn start(store: &Store, contest: ContestId, problems: Vec<ProblemId>) -> anyhow::Result<()> {
    for problem in &problems {
        let is_known = store.read().problem(&contest, problem).is_ok();
        ensure!(is_known, "The contest has no problem \"{problem}\".");
    }
    let starting = store.write(AUTHOR, move |it| {
        let chosen = outdated(it.state, &contest)
            .filter(|it| problems.is_empty() || problems.contains(&it.problem));
        let submissions = Vec::from_iter(chosen.map(|it| it.id.clone()));
        if submissions.is_empty() {
            return Ok(());
        }
        let new = NewRejudge {
            selection: Selection {
                submissions,
                ..Selection::default()
            },
            reason: Some("The problem has changed.".to_owned()),
            applies_itself: true,
            ..NewRejudge::default()
        };
        it.start_rejudge(&contest, new).map(drop)
    });
    Ok(starting.await?)
}

/// The rejudges that are to apply themselves, and have not.
fn open_rejudges(store: &Store, contest: &ContestId) -> Vec<u64> {
    let state = store.read();
    let own = state.rejudges.values().filter(|it| it.contest == *contest);
    let open = own.filter(|it| it.applies_itself && it.state == RejudgeState::Open);
    open.map(|it| it.number).collect()
}

pub fn check_are_applied(store: &Store, contest: &ContestId) -> anyhow::Result<()> {
    match open_rejudges(store, contest).first() {
        Some(number) => bail!(
            "Rejudge {number} has results that a judge must look at, so the earlier verdicts stand. \
             Review it in the console, under Rejudges."
        ),
        None => Ok(()),
    }
}
