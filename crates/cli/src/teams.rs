//! `podium teams`.

use std::path::PathBuf;

use podium_contest::Team;
use podium_formats::text::natural_order;
use podium_rules::ContestId;
use podium_setup::roster::{Plan, Roster};
use podium_store::Store;
use serde::Serialize;

use crate::event::{Target, with_event};
use crate::package::printable;
use crate::{say, say_json};

/// Import or list a contest's teams
#[derive(clap::Subcommand)]
pub enum Command {
    /// Import a roster, and print the passwords that were made for it
    Import {
        #[command(flatten)]
        target: Target,
        /// CSV, xlsx, teams.tsv, accounts.tsv or accounts.yaml
        file: PathBuf,
        /// Print the accounts as JSON
        #[arg(long)]
        json: bool,
    },
    /// List the teams, in the order of their ids
    List {
        #[command(flatten)]
        target: Target,
        /// Print them as JSON
        #[arg(long)]
        json: bool,
    },
}

#[derive(Serialize)]
struct ListedTeam {
    #[serde(flatten)]
    team: Team,
    username: String,
}

pub async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Import { target, file, json } => {
            let roster = Roster::open(&file)?;
            let importing = with_event(&target.folder, async |store| {
                let contest = target.contest(store)?;
                let plan = roster.plan(&store.read(), &contest)?;
                report(
                    &plan.carry_out(store, "command line", &contest).await?,
                    json,
                )
            });
            importing.await
        }
        Command::List { target, json } => {
            with_event(&target.folder, async |store| {
                list(store, &target.contest(store)?, json)
            })
            .await
        }
    }
}

fn report(plan: &Plan, json: bool) -> anyhow::Result<()> {
    for warning in &plan.warnings {
        eprintln!("warning: {}", printable(warning));
    }
    if json {
        return say_json(&plan.accounts);
    }
    let added = plan.accounts.iter().filter(|it| it.is_new).count();
    say(format!(
        "Added {added} and updated {}.",
        plan.accounts.len() - added
    ));
    let made: Vec<_> = plan
        .accounts
        .iter()
        .filter(|it| it.is_password_made)
        .collect();
    if !made.is_empty() {
        say("These passwords were made, and are shown only now:");
    }
    for account in made {
        let name = account.team.as_ref().map_or("", |team| &team.name);
        say(columns([
            &account.username,
            account.password.as_deref().unwrap_or_default(),
            name,
        ]));
    }
    Ok(())
}

fn list(store: &Store, contest: &ContestId, json: bool) -> anyhow::Result<()> {
    let state = store.read();
    let accounts = state.team_accounts();
    let teams = state.participations(contest).filter_map(|entry| {
        Some(ListedTeam {
            team: Team::clone(state.teams.get(&entry.team)?),
            username: accounts.get(&entry.team)?.username.clone(),
        })
    });
    let mut teams: Vec<ListedTeam> = teams.collect();
    teams.sort_by(|a, b| natural_order(a.team.id.as_str(), b.team.id.as_str()));
    if json {
        return say_json(&teams);
    }
    for it in teams {
        say(columns([it.team.id.as_str(), &it.username, &it.team.name]));
    }
    Ok(())
}

fn columns(cells: [&str; 3]) -> String {
    cells.map(|cell| cell.replace(['\t', '\n'], " ")).join("\t")
}
