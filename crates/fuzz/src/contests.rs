//! The targets for whole contests. Each rehearses an import as `podium import --dry-run` does.

use std::io::Write;
use std::path::Path;

use anyhow::Result;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use podium_runner::Watch;
use podium_setup::event::NewEvent;
use podium_setup::problems::{Choices, Import};
use podium_store::Store;
use tempfile::TempDir;
use tokio::runtime::Runtime;

use crate::bundle::Bundle;

/// A rehearsal changes nothing, so one empty event serves every input.
struct EmptyEvent {
    store: Store,
    runtime: Runtime,
    _folder: TempDir,
}

thread_local!(static EVENT: EmptyEvent = EmptyEvent::new().expect("an event can be made"));

impl EmptyEvent {
    fn new() -> Result<Self> {
        let (folder, runtime) = (tempfile::tempdir()?, Runtime::new()?);
        let store = runtime.block_on(NewEvent::named("Fuzz").create(folder.path()))?;
        Ok(Self {
            store,
            runtime,
            _folder: folder,
        })
    }

    /// With no slots, a problem that needs a program run is refused.
    async fn rehearse(&self, path: &Path) -> Result<()> {
        let import = Import {
            contest: "main".parse()?,
            packages: vec![path.to_owned()],
            by: "fuzzer".to_owned(),
            is_admin: true,
            links: false,
            discards_edits: false,
        };
        let (store, opened) = (&self.store, import.open(None).await?);
        let prepared = opened.read(store, Vec::new(), Watch::default()).await?;
        prepared.plan(&store.read(), store.now(), &Choices::default())?;
        Ok(prepared.check_is_whole()?)
    }
}

fn rehearse(files: &Bundle<'_>) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let root = folder.path().join("contest");
    files.write_to(&root)?;
    EVENT.with(|event| event.runtime.block_on(event.rehearse(&root)))
}

/// A contest of any format: its settings, lists of problems, teams, and what was played.
pub fn folder(input: &[u8]) -> Result<()> {
    rehearse(&Bundle::read(input))
}

/// What Lemon's binary `.cdf` file holds before it is compressed.
pub fn lemon_stream(input: &[u8]) -> Result<()> {
    let mut header = vec![0x20, 0x11, 0x11, 0x27];
    header.extend([0; 10]);
    let mut encoder = ZlibEncoder::new(header, Compression::none());
    encoder.write_all(input)?;
    let mut files = Bundle::read(b"--> data/1.in\n1\n--> data/1.out\n2\n");
    files.0.insert("contest.cdf", encoder.finish()?);
    rehearse(&files)
}
