//! Stores what the host sends during one link session.

use std::convert::Infallible;
use std::fs;

use podium_problem_core::Scrutiny;
use podium_rules::Span;
use podium_store::ClockReading;
use tokio::task::spawn_blocking;

use super::StandbyNews;
use super::folder::StandbyFolder;
use crate::replication::{Ending, Incoming, Item, SETTINGS_FILES};
use crate::secrets::write_secret;

const IN_STEP_NOTE_INTERVAL: Span = Span::seconds(10);

pub async fn store_all(
    incoming: &mut Incoming,
    folder: &mut StandbyFolder,
    notify: &impl Fn(StandbyNews),
) -> Ending {
    let Err(ending) = store_each(incoming, folder, notify).await;
    ending
}

async fn store_each(
    incoming: &mut Incoming,
    folder: &mut StandbyFolder,
    notify: &impl Fn(StandbyNews),
) -> Result<Infallible, Ending> {
    let mut clock: Option<ClockReading> = None;
    let mut has_been_in_step = false;
    loop {
        let (item, content) = incoming.next().await?;
        let mut wanted = Vec::new();
        match item {
            Item::Clock { now, is_in_step } => {
                // A message can only arrive late, so the reading that is furthest ahead is best.
                let reading = ClockReading::of(now);
                if clock.as_ref().is_none_or(|it| reading.improves_on(it)) {
                    folder.saved.clock = Some(clock.insert(reading).clone());
                    folder.saved.save(&folder.path).map_err(Ending::failed)?;
                }
                let is_due = |noted| now - noted >= IN_STEP_NOTE_INTERVAL;
                if is_in_step && folder.saved.in_step.is_none_or(is_due) {
                    folder.saved.in_step = Some(now);
                    folder.saved.save(&folder.path).map_err(Ending::failed)?;
                }
                has_been_in_step |= is_in_step;
                match is_in_step {
                    true => notify(StandbyNews::InStep),
                    false if has_been_in_step => notify(StandbyNews::Lagging),
                    false => {}
                }
            }
            Item::Offer(mut ids) => {
                let blobs = folder.replica.blobs().clone();
                let checking = spawn_blocking(move || {
                    ids.retain(|id| blobs.check(*id, Scrutiny::Routine).is_err());
                    ids
                });
                wanted = checking.await.map_err(Ending::failed)?;
            }
            Item::Blob => content.store_in(folder.replica.blobs()).await?,
            Item::Settings => {
                let texts: Vec<Option<String>> = content.json()?;
                for (name, text) in SETTINGS_FILES.iter().zip(texts) {
                    let path = folder.path.join(name);
                    match text {
                        Some(text) => write_secret(&path, &text).map_err(Ending::failed)?,
                        None => drop(fs::remove_file(path)),
                    }
                }
            }
            Item::Snapshot => {
                let replaced = folder.replica.replace(content.0).await;
                replaced.map_err(Ending::failed)?;
            }
            Item::Commits => {
                let applied = folder.replica.apply(content.json()?).await;
                applied.map_err(Ending::failed)?;
            }
            Item::Leftovers { .. } => return Err(Ending::failed("an unexpected message")),
        }
        incoming.answer(wanted).await;
    }
}
