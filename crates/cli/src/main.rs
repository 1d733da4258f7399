//! Podium without a window. Each command has a file of its own.

mod accounts;
mod appeals;
mod collect;
mod contests;
mod doctor;
mod event;
mod export;
mod export_flags;
mod files;
mod grading;
mod import;
mod judge;
mod manual;
mod marks;
mod package;
mod problems;
mod rankings;
mod rejudge;
mod replay;
mod runner;
mod serve;
mod settings;
mod shadow;
mod sittings;
mod standings;
mod submit;
mod teams;
mod verify;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use podium_runner::Runner;
use podium_server::lan_addresses;
use podium_setup::Config;

/// Host a programming contest from a laptop, with no internet
#[derive(Parser)]
#[command(name = "podium", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Demo(serve::DemoArguments),
    /// Check this machine with real runs
    Doctor {
        /// An event, whose database, files, disk and languages are then checked too
        #[arg(value_name = "DIR")]
        folder: Option<PathBuf>,
        /// Print the checks as JSON
        #[arg(long)]
        json: bool,
    },
    Judge(judge::Arguments),
    Verify(verify::Arguments),
    New(event::NewArguments),
    Import(import::Arguments),
    Files(files::Arguments),
    #[command(subcommand)]
    Contests(contests::Command),
    #[command(subcommand)]
    Problems(problems::Command),
    Collect(collect::Arguments),
    Rejudge(rejudge::Arguments),
    Standings(standings::Arguments),
    #[command(subcommand)]
    Marks(marks::Command),
    #[command(subcommand)]
    Appeals(appeals::Command),
    #[command(subcommand)]
    Rankings(rankings::Command),
    Export(export::Arguments),
    #[command(subcommand)]
    Teams(teams::Command),
    #[command(subcommand)]
    Accounts(accounts::Command),
    #[command(subcommand)]
    Sittings(sittings::Command),
    Serve(serve::Arguments),
    Submit(submit::Arguments),
    Replay(replay::Arguments),
    Shadow(shadow::Arguments),
    Runner(runner::Arguments),
    /// Make an event from a backup
    Restore {
        backup: PathBuf,
        /// A new or empty folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Restore the backup even if it lacks some files
        #[arg(long)]
        accept_loss: bool,
    },
    /// Print the OpenAPI document of Podium's own routes
    Openapi,
    /// Write the man pages and shell completions
    #[command(hide = true)]
    Manual {
        folder: PathBuf,
    },
}

fn main() -> ExitCode {
    podium_server::start_logging();
    run(Arguments::parse().command).unwrap_or_else(|error| {
        eprintln!("error: {}", package::printable(&format!("{error:#}")));
        for remedy in error
            .downcast_ref()
            .map(event::remedies)
            .unwrap_or_default()
        {
            eprintln!("{}", package::printable(&remedy));
        }
        ExitCode::FAILURE
    })
}

fn run(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Doctor { folder, json } => {
            let config = folder.as_deref().map(Config::load).transpose()?;
            let runner = Runner::new(&config.unwrap_or_default().languages)?;
            return doctor::run(&runner, folder.as_deref(), &lan_addresses(), json);
        }
        Command::Judge(arguments) => return judge::run(arguments),
        Command::Verify(arguments) => return verify::run(arguments),
        Command::Demo(arguments) => block_on(serve::demo(arguments))?,
        Command::New(arguments) => block_on(event::create(arguments))?,
        Command::Import(arguments) => block_on(import::run(arguments))?,
        Command::Files(arguments) => block_on(files::run(arguments))?,
        Command::Contests(command) => block_on(contests::run(command))?,
        Command::Problems(command) => block_on(problems::run(command))?,
        Command::Collect(arguments) => block_on(collect::run(arguments))?,
        Command::Rejudge(arguments) => block_on(rejudge::run(arguments))?,
        Command::Marks(command) => block_on(marks::run(command))?,
        Command::Appeals(command) => block_on(appeals::run(command))?,
        Command::Rankings(command) => block_on(rankings::run(command))?,
        Command::Standings(arguments) => block_on(standings::run(arguments))?,
        Command::Export(arguments) => block_on(export::run(arguments))?,
        Command::Teams(command) => block_on(teams::run(command))?,
        Command::Accounts(command) => block_on(accounts::run(command))?,
        Command::Sittings(command) => block_on(sittings::run(command))?,
        Command::Serve(arguments) => block_on(serve::run(arguments))?,
        Command::Submit(arguments) => return Err(submit::run(&arguments)),
        Command::Replay(arguments) => replay::run(&arguments)?,
        Command::Shadow(arguments) => block_on(shadow::run(arguments))?,
        Command::Runner(arguments) => block_on(runner::run(arguments))?,
        Command::Restore {
            backup,
            folder,
            accept_loss,
        } => event::restore(&backup, &folder, accept_loss)?,
        Command::Openapi => say_json(&podium_server::openapi())?,
        Command::Manual { folder } => manual::write(Arguments::command(), &folder)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn block_on(command: impl Future<Output = anyhow::Result<()>>) -> anyhow::Result<()> {
    let runtime = tokio::runtime::Runtime::new()?;
    let result = runtime.block_on(command);
    runtime.shutdown_background();
    result
}

/// Prints a line, and ignores errors: a closed pipe, as after `| head`, must not stop a contest.
fn say(line: impl AsRef<str>) {
    let _ = writeln!(io::stdout(), "{}", package::printable(line.as_ref()));
}

/// Prints cells with tabs between them.
fn say_row<'a>(cells: impl IntoIterator<Item = &'a str>) {
    let cells = cells.into_iter().map(|it| it.replace(['\t', '\n'], " "));
    say(Vec::from_iter(cells).join("\t"));
}

fn say_json(document: &impl serde::Serialize) -> anyhow::Result<()> {
    Ok(writeln!(
        io::stdout(),
        "{}",
        serde_json::to_string_pretty(document)?
    )?)
}
