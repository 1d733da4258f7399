//! What the start page does to an event that is not open.

use std::path::Path;

use anyhow::{anyhow, ensure};
use gtk::gio::{self, prelude::FileExt};
use podium_setup::event::open_event;
use podium_store::{Store, lock_folder};
use serde::Deserialize;

use crate::library::{self, Origin};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum DocumentAction {
    Rename { name: String },
    Duplicate { name: String },
    Forget,
    Trash,
}

pub async fn act(folder: &Path, action: DocumentAction) -> anyhow::Result<()> {
    match action {
        DocumentAction::Rename { name } => {
            let store = open_event(folder).await?;
            let renamed = store.write("setup", move |it| it.rename_event(&name)).await;
            store.close().await;
            renamed?;
            library::note_name(&store.read().event.name, folder);
        }
        DocumentAction::Duplicate { name } => {
            let store = open_event(folder).await?;
            let copied = duplicate(&store, name.trim()).await;
            store.close().await;
            copied?;
        }
        DocumentAction::Forget => library::forget(folder),
        DocumentAction::Trash => {
            trash(folder).await?;
            library::forget(folder);
        }
    }
    Ok(())
}

/// The copy goes beside the original.
async fn duplicate(store: &Store, name: &str) -> anyhow::Result<()> {
    let place = store.folder().parent().unwrap_or(store.folder());
    let copy = library::new_folder(place, name)?;
    store.duplicate(&copy, name).await?;
    let of = store.read().event.name.clone();
    library::remember(name, &copy, Some(Origin::Duplicate { of }));
    Ok(())
}

async fn trash(folder: &Path) -> anyhow::Result<()> {
    let shown = folder.display();
    ensure!(library::holds_event(folder), "{shown} is not an event.");
    let _lock = lock_folder(folder).await?;
    let trashing = gio::File::for_path(folder).trash(gio::Cancellable::NONE);
    trashing.map_err(|cause| anyhow!("{shown} cannot go to the trash, and stays: {cause}."))
}
