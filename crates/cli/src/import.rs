//! `podium import`.

use std::path::PathBuf;

use podium_runner::Runner;
use podium_setup::Config;
use podium_setup::problems::{Import, packages_in};

use crate::event::{Target, with_event};
use crate::package::ProgressLine;
use crate::say;

/// Add problems to a contest: all of them, or none
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    /// Folders or archives. One whose name is a problem's id becomes its new version
    #[arg(required = true, value_name = "PACKAGE")]
    packages: Vec<PathBuf>,
    /// Watch the folders, and offer a new version in the console when one changes
    #[arg(long)]
    link: bool,
    /// Take a new version as it is. By default it keeps what was edited in the console
    #[arg(long)]
    discard_edits: bool,
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    with_event(&arguments.target.folder, async |store| {
        let import = Import {
            contest: arguments.target.contest(store)?,
            packages: arguments
                .packages
                .iter()
                .flat_map(|it| packages_in(it))
                .collect(),
            by: "command line".to_owned(),
            is_admin: true,
            links: arguments.link,
            discards_edits: arguments.discard_edits,
        };
        let slots = Runner::new(&Config::load(store.folder())?.languages)?.slots(None);
        let meter = ProgressLine::new("Importing".as_ref())?;
        let summaries = import.run(store, slots, meter.watch.clone()).await?;
        drop(meter);
        for it in summaries {
            let done = if it.is_update { "Updated" } else { "Added" };
            let seconds = it.time_limit_ms as f64 / 1000.0;
            say(format!(
                "{done} {}: {} ({}, {} tests, {seconds} s)",
                it.problem, it.name, it.format, it.tests
            ));
            if !it.kept_edits.is_empty() {
                say(format!("  kept as edited: {}", it.kept_edits.join(", ")));
            }
            it.warnings
                .iter()
                .for_each(|warning| say(format!("  warning: {warning}")));
        }
        Ok(())
    })
    .await
}
