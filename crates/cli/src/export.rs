//! `podium export`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use podium_results::Content;
use podium_results::exports::{self, ExportOptions};
use podium_runner::Runner;
use podium_setup::Config;
use podium_store::blocking;

use crate::event::{Target, with_event};
use crate::say;

/// Write a contest as an ICPC contest package, or as a site to publish
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    /// The zip to write
    #[arg(value_name = "OUT.zip")]
    out: PathBuf,
    /// Keep the teams' passwords working after an import. The package then holds their hashes
    #[arg(long, conflicts_with = "site")]
    passwords: bool,
    /// Write a static site instead: statements, the final board and statistics
    #[arg(long)]
    site: bool,
    /// Put the jury's accepted solutions on the site
    #[arg(long, requires = "site")]
    solutions: bool,
    /// Replace OUT.zip if it exists
    #[arg(long)]
    replace: bool,
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let out = &arguments.out;
    ensure!(
        !out.is_dir(),
        "{} is a folder. Name the zip to write.",
        out.display()
    );
    // An empty file, such as mktemp makes, holds nothing to lose.
    let is_taken = fs::metadata(out).is_ok_and(|it| it.len() > 0);
    ensure!(
        arguments.replace || !is_taken,
        "{} exists. Name another file, or give --replace.",
        out.display()
    );
    with_event(&arguments.target.folder, async |store| {
        let (contest, reader) = (arguments.target.contest(store)?, store.clone());
        let (export, notes) = if arguments.site {
            let is_frozen = store.read().contest(&contest)?.is_frozen(store.now());
            let warning =
                "warning: the public board is still frozen, and the site shows the true results.";
            let options = ExportOptions {
                solutions: Some(arguments.solutions),
                ..ExportOptions::default()
            };
            let export =
                blocking(move || exports::of_contest(&reader, &contest, "site.zip", &options));
            (
                export.await?,
                Vec::from_iter(is_frozen.then(|| warning.to_owned())),
            )
        } else {
            let (runner, has_passwords) = (
                Runner::new(&Config::load(store.folder())?.languages)?,
                arguments.passwords,
            );
            let writing = blocking(move || {
                podium_server::export_package(&reader, &runner, &contest, has_passwords)
            });
            let (export, gaps) = writing.await?;
            let heading = (!gaps.is_empty())
                .then(|| "Podium reads all of it back. For other systems:".to_owned());
            (
                export,
                heading
                    .into_iter()
                    .chain(gaps.iter().map(|it| format!("  {it}")))
                    .collect(),
            )
        };
        save(export.content, out).with_context(|| format!("cannot write {}", out.display()))?;
        say(format!("Wrote {}.", out.display()));
        notes.iter().for_each(say);
        Ok(())
    })
    .await
}

/// Writes the whole file, or leaves `out` as it was.
fn save(content: Content, out: &Path) -> io::Result<()> {
    let part = out.with_added_extension("part");
    let written = File::create(&part).and_then(|mut file| {
        match content {
            Content::Bytes(bytes) => file.write_all(&bytes)?,
            Content::File(mut source) => drop(io::copy(&mut source, &mut file)?),
        }
        file.sync_all()?;
        fs::rename(&part, out)
    });
    written.inspect_err(|_| drop(fs::remove_file(&part)))
}
