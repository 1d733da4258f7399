//! `podium sittings`.

use anyhow::Context;
use podium_contest::{Action, MachineRule, SittingAction, State};
use podium_results::parse_time;
use podium_rules::{Moment, TeamId};
use podium_setup::sittings::Sittings;

use crate::event::{AUTHOR, Target, reading_event, with_event};
use crate::{say, say_json, say_row};

/// List or change when and where each team sits: own starts, shifts and machines
#[derive(clap::Subcommand)]
pub enum Command {
    /// List each team's shift, start, end, machine and alerts
    List {
        #[command(flatten)]
        target: Target,
        /// Print them as JSON, with the shifts
        #[arg(long)]
        json: bool,
    },
    /// Put teams in a shift. An empty SHIFT takes them out of theirs
    Shift {
        #[command(flatten)]
        target: Target,
        shift: String,
        /// Ids or usernames
        #[arg(required = true, value_name = "TEAM")]
        teams: Vec<String>,
    },
    /// Start the clock of a team or of a shift
    Start {
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        who: Who,
        /// Plan the shift's start, such as 2030-01-31T09:00:00+01:00
        #[arg(long, value_name = "TIME", conflicts_with = "team", value_parser = parse_time)]
        at: Option<Moment>,
    },
    /// Take back a start that was made by mistake
    Reset {
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        who: Who,
    },
    /// Give one team another rule for its machines than the contest has
    Restrict {
        #[command(flatten)]
        target: Target,
        /// An id or a username
        team: String,
        #[arg(value_enum)]
        rule: RuleName,
    },
    /// Sign a team out, and let it go on at another machine
    Release {
        #[command(flatten)]
        target: Target,
        /// An id or a username
        team: String,
    },
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Who {
    /// An id or a username
    #[arg(long)]
    team: Option<String>,
    #[arg(long)]
    shift: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum RuleName {
    /// As the contest says
    Contest,
    /// Any machine
    Any,
    /// Any machine, and a second one alerts the jury
    Watched,
    /// Only the first machine
    First,
    /// Only the account's seat address
    Seat,
}

impl From<RuleName> for Option<MachineRule> {
    fn from(name: RuleName) -> Self {
        match name {
            RuleName::Contest => None,
            RuleName::Any => Some(MachineRule::Any),
            RuleName::Watched => Some(MachineRule::Watched),
            RuleName::First => Some(MachineRule::First),
            RuleName::Seat => Some(MachineRule::Seat),
        }
    }
}

pub async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::List { target, json } => list(&target, json).await,
        Command::Shift {
            target,
            shift,
            teams,
        } => {
            let action = |state: &State| {
                let teams = teams.iter().map(|it| team_named(state, it));
                Ok(SittingAction::SetShift {
                    teams: teams.collect::<anyhow::Result<_>>()?,
                    shift: Some(shift).filter(|it| !it.trim().is_empty()),
                })
            };
            arrange(&target, action).await
        }
        Command::Start { target, who, at } => {
            let action = |state: &State| {
                Ok(match who.shift {
                    Some(shift) => SittingAction::StartShift { shift, at },
                    None => SittingAction::Start {
                        team: team_named(state, &who.team.unwrap_or_default())?,
                    },
                })
            };
            arrange(&target, action).await
        }
        Command::Reset { target, who } => {
            let action = |state: &State| {
                Ok(match who.shift {
                    Some(shift) => SittingAction::ResetShift { shift },
                    None => SittingAction::Reset {
                        team: team_named(state, &who.team.unwrap_or_default())?,
                    },
                })
            };
            arrange(&target, action).await
        }
        Command::Restrict { target, team, rule } => {
            let action = |state: &State| {
                let (team, rule) = (team_named(state, &team)?, rule.into());
                Ok(SittingAction::SetMachineRule { team, rule })
            };
            arrange(&target, action).await
        }
        Command::Release { target, team } => {
            let action = |state: &State| {
                team_named(state, &team).map(|team| SittingAction::Release { team })
            };
            arrange(&target, action).await
        }
    }
}

fn team_named(state: &State, name: &str) -> anyhow::Result<TeamId> {
    let by_id = name.parse().ok().filter(|id| state.teams.contains_key(id));
    let found = by_id.or_else(|| state.account(name)?.team.clone());
    found.with_context(|| {
        format!(
            "No team has the id or the username \"{name:.64}\". `podium teams list` shows them."
        )
    })
}

async fn arrange(
    target: &Target,
    action: impl FnOnce(&State) -> anyhow::Result<SittingAction>,
) -> anyhow::Result<()> {
    with_event(&target.folder, async |store| {
        let contest = target.contest(store)?;
        let action = Action::ArrangeSitting(contest, action(&store.read())?);
        store.write(AUTHOR, |it| it.perform(action)).await?;
        say("Done.");
        Ok(())
    })
    .await
}

async fn list(target: &Target, json: bool) -> anyhow::Result<()> {
    reading_event(&target.folder, async |store| {
        let contest = target.contest(store)?;
        let sittings = Sittings::of(&store.read(), &contest, store.now())?;
        if json {
            return say_json(&sittings);
        }
        say("Id\tName\tShift\tState\tStart\tEnd\tMachine\tAlerts");
        for it in sittings.teams {
            let open = it.alerts.iter().filter(|it| !it.is_seen);
            let cells = [
                it.team.to_string(),
                it.name,
                it.shift.unwrap_or_default(),
                format!("{:?}", it.phase).to_lowercase(),
                text_of(it.starts),
                text_of(it.ends),
                text_of(it.machine),
                Vec::from_iter(open.map(|it| it.address.to_string())).join(","),
            ];
            say_row(cells.iter().map(String::as_str));
        }
        Ok(())
    })
    .await
}

fn text_of(value: Option<impl ToString>) -> String {
    value.map(|it| it.to_string()).unwrap_or_default()
}
