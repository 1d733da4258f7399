//! `podium export`.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use podium_contest::Code;
use podium_results::Content;
use podium_results::exports::{self, Export, ExportOptions};
use podium_rules::{ContestId, RankingId};
use podium_runner::Runner;
use podium_setup::Config;
use podium_store::{Store, blocking};

use crate::event::{Target, reading_event};
use crate::export_flags::ExportFlags;
use crate::say;

const PACKAGE: &str = "package.zip";
const EVENT: &str = "event.zip";
const SITE: &str = "site.zip";

/// Write a contest package, the standings, or any other export. The event may be served meanwhile
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    /// The file to write. A zip is the ICPC contest package, and a csv, xlsx or html the standings
    out: PathBuf,
    #[arg(long = "as", value_name = "EXPORT", help = format!("Which export OUT is: {}", names()))]
    export: Option<String>,
    /// Export this ranking over several contests, in place of one contest
    #[arg(long, value_name = "ID", conflicts_with = "contest")]
    ranking: Option<RankingId>,
    /// Keep the teams' passwords working after an import. The package then holds their hashes
    #[arg(long, conflicts_with = "site")]
    passwords: bool,
    /// The same as --as site.zip: statements, the final board and statistics
    #[arg(long, conflicts_with = "export")]
    site: bool,
    #[command(flatten)]
    options: ExportFlags,
    /// Replace OUT if it exists
    #[arg(long)]
    replace: bool,
}

fn all() -> impl Iterator<Item = &'static str> {
    let own = [PACKAGE, EVENT].into_iter();
    own.chain(exports::FILES.iter().copied())
}

fn names() -> String {
    Vec::from_iter(all()).join(", ")
}

impl Arguments {
    /// The export's full name. One that is given without its extension takes that of OUT.
    fn export(&self) -> String {
        let name = self.out.file_name().unwrap_or_default().to_string_lossy();
        let name = name.to_lowercase();
        let extension = name.rsplit_once('.').map_or("", |it| it.1);
        let has_extension = |it: &&str| it.rsplit('.').next() == Some(extension);
        let found = match self.export.as_deref() {
            _ if self.site => SITE,
            Some(given) => {
                let named = || all().filter(|it| it.split('.').next() == Some(given));
                let found = named().find(has_extension).or_else(|| named().next());
                found.unwrap_or(given)
            }
            // Released scripts get the package under any name that ends in .zip.
            None if extension == "zip" => PACKAGE,
            None => (all().find(|it| name.ends_with(it)))
                .or_else(|| all().find(has_extension))
                .unwrap_or(PACKAGE),
        };
        found.to_owned()
    }
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let name = arguments.export();
    let (target, out, options) = (arguments.target, arguments.out, arguments.options.0);
    ensure!(
        !out.is_dir(),
        "{} is a folder. Name the file to write.",
        out.display()
    );
    // An empty file, such as mktemp makes, holds nothing to lose.
    let is_taken = fs::metadata(&out).is_ok_and(|it| it.len() > 0);
    ensure!(
        arguments.replace || !is_taken,
        "{} exists. Name another file, or give --replace.",
        out.display()
    );
    ensure!(
        name == PACKAGE || !arguments.passwords,
        "--passwords is for the contest package, not for {name}."
    );
    ensure!(
        name == SITE || options.solutions.is_none(),
        "--solutions is for the site. Add --site."
    );
    reading_event(&target.folder, async |store| {
        let (export, notes) = match &*name {
            _ if let Some(id) = &arguments.ranking => of_ranking(store, id, &name, &options)?,
            EVENT => {
                let note = "warning: it holds every test, and the hashes of all passwords.";
                (exports::of_event(store).await?, vec![note.to_owned()])
            }
            PACKAGE => package(store, target.contest(store)?, arguments.passwords).await?,
            _ => of_contest(store, target.contest(store)?, name.clone(), options).await?,
        };
        save(export.content, &out).with_context(|| format!("cannot write {}", out.display()))?;
        say(format!("Wrote {}.", out.display()));
        let is_misleading = |it: &&str| name == PACKAGE && *it != PACKAGE && out.ends_with(it);
        if let Some(other) = all().find(is_misleading) {
            say(format!(
                "warning: it is the contest package. For the export of that name, add --as {other}."
            ));
        }
        notes.iter().for_each(say);
        Ok(())
    })
    .await
}

async fn package(
    store: &Store,
    contest: ContestId,
    has_passwords: bool,
) -> anyhow::Result<(Export, Vec<String>)> {
    let runner = Runner::new(&Config::load(store.folder())?.languages)?;
    let store = store.clone();
    let writing =
        blocking(move || podium_server::export_package(&store, &runner, &contest, has_passwords));
    let (export, gaps) = writing.await?;
    let heading = "Podium reads all of it back. For other systems:";
    let heading = (!gaps.is_empty()).then(|| heading.to_owned());
    let gaps = gaps.iter().map(|it| format!("  {it}"));
    Ok((export, heading.into_iter().chain(gaps).collect()))
}

fn of_ranking(
    store: &Store,
    id: &RankingId,
    name: &str,
    options: &ExportOptions,
) -> anyhow::Result<(Export, Vec<String>)> {
    let export = exports::of_ranking(store, id, name, options)?;
    let is_incomplete = ["frozen", "partial"].map(|it| format!("{id}-{it}-"));
    let is_incomplete = is_incomplete.iter().any(|it| export.name.starts_with(it));
    let warning = "warning: it lacks what the public cannot see. --view revealed gives all.";
    Ok((
        export,
        Vec::from_iter(is_incomplete.then(|| warning.to_owned())),
    ))
}

async fn of_contest(
    store: &Store,
    contest: ContestId,
    name: String,
    options: ExportOptions,
) -> anyhow::Result<(Export, Vec<String>)> {
    let is_frozen = store.read().contest(&contest)?.is_frozen(store.now());
    let (store, file, prefix) = (store.clone(), name.clone(), format!("{contest}-frozen-"));
    let writing = blocking(move || exports::of_contest(&store, &contest, &file, &options));
    let export = match writing.await {
        Err(refusal) if refusal.code == Code::NotFound && !all().any(|it| it == name) => {
            bail!("{refusal} Give --as one of: {}.", names())
        }
        export => export?,
    };
    let warning = match export.name.starts_with(&prefix) {
        true => {
            "warning: the public board is frozen, and so is this. --view revealed gives the true results."
        }
        false if name == SITE => {
            "warning: the public board is still frozen, and the site shows the true results."
        }
        false => "warning: the public board is still frozen, and this shows the true results.",
    };
    Ok((
        export,
        Vec::from_iter(is_frozen.then(|| warning.to_owned())),
    ))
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
