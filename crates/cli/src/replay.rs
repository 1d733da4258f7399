//! `podium replay`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use podium_results::Replay;
use podium_results::exports::TsvStyle;
use podium_rules::awards::MedalPlaces;

const MAX_FEED_BYTES: u64 = 1 << 30;

/// Show the scoreboard that a Contest API event feed leads to
#[derive(clap::Args)]
pub struct Arguments {
    /// A file of events, of any release of the API, or - for standard input
    feed: PathBuf,
    /// Print the scoreboard and the awards as JSON
    #[arg(long)]
    json: bool,
    /// Print the ICPC's results.tsv
    #[arg(long, conflicts_with = "json")]
    tsv: bool,
    /// How many places earn each medal
    #[arg(long, value_name = "GOLD,SILVER,BRONZE", default_value = "4,4,4", value_parser = medal_places)]
    medals: MedalPlaces,
    /// In results.tsv, let time also separate the teams below the medals
    #[arg(long, requires = "tsv")]
    full_ranks: bool,
    /// In results.tsv, give Highest Honors, High Honors and Honors in place of Ranked
    #[arg(long, requires = "tsv")]
    honors: bool,
}

fn medal_places(text: &str) -> Result<MedalPlaces, &'static str> {
    let counts: Option<Vec<u32>> = text.split(',').map(|it| it.trim().parse().ok()).collect();
    counts
        .and_then(|it| it.try_into().ok())
        .ok_or("write three numbers, such as 4,4,4")
}

fn read(path: &Path) -> anyhow::Result<Replay> {
    let source: Box<dyn Read> = match path == Path::new("-") {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path)?),
    };
    let mut feed = Vec::new();
    source.take(MAX_FEED_BYTES + 1).read_to_end(&mut feed)?;
    ensure!(
        feed.len() as u64 <= MAX_FEED_BYTES,
        "a feed can have at most 1 GiB; leave out its runs"
    );
    Replay::read(&feed)
}

pub fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let path = &arguments.feed;
    let replay = read(path).with_context(|| format!("cannot replay {}", path.display()))?;
    for warning in &replay.warnings {
        eprintln!("warning: {warning}");
    }
    if arguments.json {
        return crate::say_json(&replay.json(arguments.medals));
    }
    if arguments.tsv {
        let text = replay.results_tsv(TsvStyle {
            medals: arguments.medals,
            ranks_fully: arguments.full_ranks,
            has_honors: arguments.honors,
        });
        return Ok(io::stdout().write_all(text.as_bytes())?);
    }
    crate::say(replay.table());
    Ok(())
}
