//! Preparing an event, on a real store.
#![cfg(test)]

mod config;
mod events;
mod merging;
mod problems;
mod roster_columns;
mod roster_files;
mod roster_identity;
mod rosters;
mod teams;
mod warnings;

use podium_rules::ContestId;
use podium_setup::event::NewEvent;
use podium_store::Store;
use tempfile::TempDir;

fn main_contest() -> ContestId {
    "main".parse().unwrap()
}

/// An event with one empty contest.
async fn event() -> (Store, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let store = NewEvent::named("Cup").create(folder.path()).await.unwrap();
    (store, folder)
}
