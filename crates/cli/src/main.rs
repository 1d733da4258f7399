//! Podium without a window. Each command has a file of its own.

mod doctor;
mod judge;
mod package;
mod verify;

use std::net::IpAddr;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use podium_runner::{LanguageSettings, Runner};

/// Host a programming contest from a laptop, with no internet
#[derive(Parser)]
#[command(name = "podium", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check this machine with real runs
    Doctor {
        /// Print the checks as JSON
        #[arg(long)]
        json: bool,
    },
    Judge(judge::Arguments),
    Verify(verify::Arguments),
}

fn main() -> ExitCode {
    run(Arguments::parse().command).unwrap_or_else(|error| {
        eprintln!("error: {}", package::printable(&format!("{error:#}")));
        ExitCode::FAILURE
    })
}

fn run(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Doctor { json } => {
            let interfaces = if_addrs::get_if_addrs()?;
            let addresses: Vec<IpAddr> = interfaces.iter().map(if_addrs::Interface::ip).collect();
            let runner = Runner::new(&LanguageSettings::default())?;
            doctor::run(&runner, None, &addresses, json)
        }
        Command::Judge(arguments) => judge::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
    }
}
