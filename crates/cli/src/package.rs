//! What `podium judge` and `podium verify` share: a package, imported with no event.

use std::path::Path;

use anyhow::Context;
use indicatif::{ProgressBar, ProgressStyle};
use podium_problem_core::BlobStore;
use podium_runner::import::{Imported, import_without_statements};
use podium_runner::{Slot, Watch};

/// A progress line on standard error, if that is a terminal. It is cleared when this is dropped.
pub struct ProgressLine {
    bar: ProgressBar,
    pub watch: Watch,
}

impl ProgressLine {
    pub fn new(subject: &Path) -> anyhow::Result<Self> {
        let style = ProgressStyle::with_template("{prefix}: {wide_msg}")?;
        let bar = ProgressBar::no_length()
            .with_style(style)
            .with_prefix(subject.display().to_string());
        let shown = bar.clone();
        let watch = Watch::new(move |progress| {
            shown.set_message(match progress.total {
                0 => progress.doing,
                total => format!("{} ({} of {total})", progress.doing, progress.done),
            });
        });
        Ok(Self { bar, watch })
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// The package's temporary blob store is removed when the result is dropped.
pub fn open(path: &Path, slots: &[Slot], watch: &Watch) -> anyhow::Result<(Imported, BlobStore)> {
    let blobs = BlobStore::temporary()?;
    let imported = import_without_statements(path, &blobs, slots, watch)
        .with_context(|| format!("cannot import {}", path.display()))?;
    Ok((imported, blobs))
}

/// Replaces control characters, so that a program's output cannot act as terminal commands.
pub fn printable(text: &str) -> String {
    text.replace(
        |character: char| character.is_control() && !matches!(character, '\n' | '\t'),
        "\u{fffd}",
    )
}
