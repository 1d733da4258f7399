//! `podium accounts`.

use std::io::{self, BufRead, Read};
use std::path::PathBuf;

use anyhow::Context;
use podium_contest::Role;
use podium_setup::accounts::put_account;

use crate::event::with_event;
use crate::say;

const MAX_LINE_BYTES: u64 = 4096;

/// Manage the jury's accounts
#[derive(clap::Subcommand)]
pub enum Command {
    /// Add an account for the jury
    Add {
        /// The event's folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        username: String,
        #[arg(long, value_enum)]
        role: JuryRole,
        /// Read the password from the first line of standard input
        #[arg(long, required = true)]
        password_stdin: bool,
        /// Give an account that exists this role and password
        #[arg(long)]
        replace: bool,
    },
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum JuryRole {
    Admin,
    Judge,
    Staff,
}

pub async fn run(command: Command) -> anyhow::Result<()> {
    let Command::Add {
        folder,
        username,
        role,
        replace,
        ..
    } = command;
    let role = match role {
        JuryRole::Admin => Role::Admin,
        JuryRole::Judge => Role::Judge,
        JuryRole::Staff => Role::Staff,
    };
    let password = read_password()?;
    with_event(&folder, async |store| {
        Ok(put_account(store, "command line", &username, role, &password, replace).await?)
    })
    .await?;
    say(format!("Saved the account \"{username}\"."));
    Ok(())
}

/// The first line of standard input.
pub fn read_password() -> anyhow::Result<String> {
    let mut line = String::new();
    let read = io::stdin().lock().take(MAX_LINE_BYTES).read_line(&mut line);
    read.context("cannot read the password from standard input")?;
    let password = line.trim_start_matches('\u{feff}');
    Ok(password.trim_end_matches(['\r', '\n']).to_owned())
}
