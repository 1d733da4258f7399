//! `podium runner`.

use std::fs;

use anyhow::Context;
use bytesize::ByteSize;
use directories::BaseDirs;
use podium_link::{JoinCode, RunnerOptions, judge_for_host};
use podium_runner::SleepInhibitor;
use podium_server::stop_signal;

use crate::say;

/// Judge for a host on this network, until Ctrl-C or SIGTERM
#[derive(clap::Args)]
pub struct Arguments {
    /// What "Add judging machines" shows on the host
    #[arg(long, value_name = "CODE")]
    join: JoinCode,
    /// How many programs this machine judges at once. By default, one for each core it can spare
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    slots: Option<u16>,
    /// What the jury sees this machine called. By default, its host name
    #[arg(long)]
    name: Option<String>,
    /// How much test data to keep
    #[arg(long, value_name = "SIZE", default_value = "4GiB")]
    cache_size: ByteSize,
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let stop = stop_signal()?;
    let folders = BaseDirs::new().context("cannot find a cache folder; set HOME")?;
    let host_name = || fs::read_to_string("/proc/sys/kernel/hostname").ok();
    let name = arguments.name.or_else(host_name);
    let options = RunnerOptions {
        code: arguments.join,
        name: name.as_deref().map_or("runner", str::trim).to_owned(),
        slots: arguments.slots.map(usize::from),
        folder: folders.cache_dir().join("podium/runner"),
        cache_size: arguments.cache_size,
    };
    let _awake = tokio::task::spawn_blocking(|| SleepInhibitor::acquire("Judging a contest")).await;
    Ok(judge_for_host(options, stop, |news| say(news)).await?)
}
