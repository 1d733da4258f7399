//! `podium runner`.

use std::fs;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use anyhow::Context;
use bytesize::ByteSize;
use directories::BaseDirs;
use podium_link::{JoinCode, RunnerOptions, StandbyNews, StandbyOptions, judge_for_host, stand_by};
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
    /// Also keep a live copy of the event here, once an admin approves. If the host dies, `podium
    /// serve DIR` takes over
    #[arg(long, value_name = "DIR")]
    standby: Option<PathBuf>,
    /// Where the standby serves the event once it has taken over. By default 0.0.0.0:8080
    #[arg(long, value_name = "ADDR", requires = "standby", value_parser = podium_server::parse_listen)]
    listen: Option<SocketAddr>,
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
    let Some(folder) = arguments.standby else {
        return Ok(judge_for_host(options, stop, |news| say(news)).await?);
    };
    let standby = StandbyOptions {
        folder: folder.clone(),
        listen: arguments.listen,
    };
    let tell = |news| say(describe(news, &folder));
    Ok(stand_by(options, standby, stop, |news| say(news), tell).await?)
}

fn describe(news: StandbyNews, folder: &Path) -> String {
    let action = format!("podium serve {}", folder.display());
    match news {
        StandbyNews::Unapproved { check } => format!(
            "Standby: an admin must approve this machine under More machines. Its check code is {check}."
        ),
        StandbyNews::Copying => "Standby: copying the event.".to_owned(),
        StandbyNews::InStep => format!("Standby: in step. If the host dies, run: {action}"),
        StandbyNews::Lagging => "Standby: behind the host, and catching up.".to_owned(),
        StandbyNews::Waiting { cause, has_copy } => {
            let cause = cause.trim_end_matches('.');
            match has_copy {
                true => format!("Standby: {cause}. To take over, run: {action}"),
                false => format!("Standby: {cause}. There is no copy yet."),
            }
        }
        StandbyNews::TakingOver => "Standby: this machine takes over as the host.".to_owned(),
    }
}
