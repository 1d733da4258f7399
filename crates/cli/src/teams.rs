//! `podium teams`.

use std::path::PathBuf;

use anyhow::Context;
use podium_contest::{Refusal, Team};
use podium_formats::text::natural_order;
use podium_rules::ContestId;
use podium_setup::roster::{Column, GivenLayout, Mapping, Plan, Roster, RosterFile};
use podium_store::Store;
use serde::Serialize;

use crate::event::{Target, reading_event, with_event_or_copy};
use crate::package::printable;
use crate::{say, say_json, say_row};

/// Import or list a contest's teams
#[derive(clap::Subcommand)]
pub enum Command {
    /// Import a roster, and print the passwords that were made for it
    Import {
        #[command(flatten)]
        target: Target,
        /// CSV, xlsx, xls or ods; or the ICPC's teams, groups, organizations and accounts as TSV,
        /// JSON or YAML
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        mapping: MappingFlags,
        /// Say what would be imported, and change nothing
        #[arg(long)]
        dry_run: bool,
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

#[derive(clap::Args)]
pub struct MappingFlags {
    /// What a column holds, by its letter or heading: B=password, Naam=name, C=unused
    #[arg(long = "column", value_name = "COLUMN=MEANING", value_parser = parse_column)]
    columns: Vec<(String, Column)>,
    /// The row that holds the headings, or 0 if there is none
    #[arg(long, value_name = "N")]
    header_row: Option<usize>,
    /// Read only this sheet of a workbook. Can be repeated
    #[arg(long = "sheet", value_name = "NAME")]
    sheets: Vec<String>,
}

fn parse_column(text: &str) -> anyhow::Result<(String, Column)> {
    let (column, meaning) = text.rsplit_once('=').context("write it as B=password")?;
    Ok((column.to_owned(), meaning.parse()?))
}

impl From<MappingFlags> for Mapping {
    fn from(flags: MappingFlags) -> Self {
        let layout = GivenLayout {
            sheet: None,
            header_row: flags.header_row,
            columns: flags.columns.into_iter().collect(),
        };
        Self {
            sheets: flags.sheets,
            layouts: vec![layout],
        }
    }
}

/// A refusal, followed by how the columns were read and how to say otherwise.
fn with_columns(refusal: Refusal, files: &[RosterFile], mapping: &Mapping) -> anyhow::Error {
    let mut lines = vec![refusal.message];
    for sheet in files.iter().flat_map(|it| it.sheets(mapping)) {
        let columns = sheet.columns.iter().map(|it| match &it.heading {
            Some(heading) => format!("{}={} ({heading})", it.letter, it.holds),
            None => format!("{}={}", it.letter, it.holds),
        });
        let name = sheet
            .sheet
            .map(|it| format!(" of {it}"))
            .unwrap_or_default();
        lines.push(format!(
            "Columns{name}: {}",
            Vec::from_iter(columns).join(", ")
        ));
    }
    if lines.len() > 1 {
        lines.push("To read them otherwise, use flags such as --column A=name --column B=password, --header-row and --sheet.".to_owned());
    }
    anyhow::anyhow!(Vec::from_iter(lines.iter().map(|it| printable(it))).join("\n"))
}

#[derive(Serialize)]
struct ListedTeam {
    #[serde(flatten)]
    team: Team,
    username: String,
}

pub async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Import {
            target,
            files,
            mapping,
            dry_run,
            json,
        } => {
            let (files, mapping) = (RosterFile::open_all(&files)?, Mapping::from(mapping));
            let explain = |refusal| with_columns(refusal, &files, &mapping);
            let roster = Roster::of(&files, &mapping).map_err(explain)?;
            let importing = with_event_or_copy(&target.folder, dry_run, async |store| {
                let contest = target.contest(store)?;
                let mut plan = roster.plan(&store.read(), &contest).map_err(explain)?;
                if !dry_run {
                    plan = plan.carry_out(store, "command line", &contest).await?;
                }
                report(&plan, !dry_run, json)
            });
            importing.await
        }
        Command::List { target, json } => {
            reading_event(&target.folder, async |store| {
                list(store, &target.contest(store)?, json)
            })
            .await
        }
    }
}

fn report(plan: &Plan, is_saved: bool, json: bool) -> anyhow::Result<()> {
    for warning in &plan.warnings {
        eprintln!("warning: {}", printable(warning));
    }
    if json {
        return say_json(&plan.accounts);
    }
    let added = plan.accounts.iter().filter(|it| it.is_new).count();
    let updated = plan.accounts.len() - added;
    if !is_saved {
        say(format!("Would add {added} and update {updated}:"));
        for account in &plan.accounts {
            let name = account.team.as_ref().map_or("", |team| &team.name);
            say_row([
                if account.is_new { "add" } else { "update" },
                &account.username,
                name,
            ]);
        }
        return Ok(());
    }
    say(format!("Added {added} and updated {updated}."));
    say_made_passwords(plan);
    Ok(())
}

pub fn say_made_passwords(plan: &Plan) {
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
        say_row([
            account.username.as_str(),
            account.password.as_deref().unwrap_or_default(),
            name,
        ]);
    }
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
        say_row([it.team.id.as_str(), &it.username, &it.team.name]);
    }
    Ok(())
}
