//! `podium serve` and `podium demo`.

use std::net::SocketAddr;
use std::path::PathBuf;

use podium_contest::Role;
use podium_rules::{ClockAction, Phase};
use podium_server::demo::{ADMIN, Demo, TEAM_LOGINS};
use podium_server::{Host, HostOptions, stop_signal};
use podium_setup::event::{open_event, open_event_despite_loss};

use crate::event::Target;
use crate::say;

/// Host an event, until Ctrl-C or SIGTERM. With a standby's folder, take over from its host
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    #[command(flatten)]
    hosting: HostArguments,
    /// Start the contest, unless it has started
    #[arg(long)]
    start: bool,
    /// Open the event even if its database has lost its newest records
    #[arg(long)]
    accept_loss: bool,
}

/// Serve a running sample contest
#[derive(clap::Args)]
pub struct DemoArguments {
    /// Where to keep it. By default it is gone when this command ends
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    #[command(flatten)]
    hosting: HostArguments,
    /// Let simulated teams play a short contest, with real submissions
    #[arg(long)]
    simulate: bool,
}

#[derive(clap::Args)]
pub struct HostArguments {
    /// Such as 0.0.0.0:8080, which is the default. Port 0 picks a free one
    #[arg(long, value_name = "ADDR", value_parser = podium_server::parse_listen)]
    listen: Option<SocketAddr>,
    /// How many programs this machine judges at once. With 0, only other machines judge
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=256))]
    slots: Option<u16>,
}

impl From<HostArguments> for HostOptions {
    fn from(hosting: HostArguments) -> Self {
        Self {
            listen: hosting.listen,
            slots: hosting.slots.map(usize::from),
        }
    }
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let stop = stop_signal()?;
    if podium_server::take_over(&arguments.target.folder).await? {
        eprintln!("This machine takes over as the host.");
    }
    let store = match arguments.accept_loss {
        true => open_event_despite_loss(&arguments.target.folder).await?,
        false => open_event(&arguments.target.folder).await?,
    };
    let starting = arguments
        .start
        .then(|| arguments.target.contest(&store))
        .transpose()?;
    let host = Host::start(store, arguments.hosting.into()).await?;
    if let Some(id) = starting {
        let starting = host.store().write("command line", move |it| {
            match it.state.contest(&id)?.phase(it.now) {
                Phase::Waiting => it.move_clock(&id, ClockAction::Start),
                _ => Ok(()),
            }
        });
        starting.await?;
    }
    announce(&host);
    if !host
        .store()
        .read()
        .accounts
        .values()
        .any(|it| it.role == Role::Admin)
    {
        eprintln!(
            "The event has no admin. To use the console, stop it and run `podium accounts add`."
        );
    }
    stop.await;
    host.stop().await;
    Ok(())
}

pub async fn demo(arguments: DemoArguments) -> anyhow::Result<()> {
    let stop = stop_signal()?;
    let temporary = tempfile::tempdir()?;
    let folder = arguments
        .folder
        .unwrap_or_else(|| temporary.path().join("demo"));
    eprintln!("Preparing the demo...");
    let Demo {
        store,
        admin_password,
    } = Demo::open(&folder, arguments.simulate).await?;
    let host = Host::start(store, arguments.hosting.into()).await?;
    if arguments.simulate {
        host.simulate();
    }
    announce(&host);
    say(format!("Teams: {TEAM_LOGINS}"));
    say(format!("Jury: {ADMIN}, with the password {admin_password}"));
    stop.await;
    host.stop().await;
    Ok(())
}

fn announce(host: &Host) {
    for (index, url) in host.urls().iter().enumerate() {
        say(format!(
            "{} at {url}",
            if index == 0 {
                "Podium is ready"
            } else {
                "and also"
            }
        ));
    }
}
