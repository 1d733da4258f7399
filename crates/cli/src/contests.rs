//! `podium contests`.

use std::path::PathBuf;

use anyhow::{Context, ensure};
use podium_contest::{Action, Contest, ContestKind, ContestSettings, Disclosure, Refusal, State};
use podium_rules::board::{IcpcRules, IoiRules, Rules};
use podium_rules::{ClockAction, ContestId, Moment, Span};
use podium_setup::contest_edit::ContestEdit;
use podium_setup::event::NewContest;
use podium_store::{Store, Transaction};
use serde_json::{Value, json};

use crate::event::{AUTHOR, RulesName, Target, reading_event, with_event};
use crate::problems::scoring_warnings;
use crate::settings::{Settings, parse_pair};
use crate::{say, say_json, say_row};

/// List or add contests, change their settings, or move their clocks
#[derive(clap::Subcommand)]
pub enum Command {
    /// List the event's contests
    List {
        /// The event's folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Print them as JSON
        #[arg(long)]
        json: bool,
    },
    /// Add a contest to the event
    Add(AddArguments),
    /// Print a contest's settings, with the values that each can have
    Show {
        #[command(flatten)]
        target: Target,
        /// Print them as JSON
        #[arg(long)]
        json: bool,
    },
    /// Change a contest's settings: all of those given, or none
    Set {
        #[command(flatten)]
        target: Target,
        /// Such as rules=ioi duration=3:00:00 medals.gold=4. `podium contests show` lists the keys
        #[arg(required = true, value_name = "KEY=VALUE", value_parser = parse_pair)]
        settings: Vec<(String, String)>,
        /// Go ahead even if that shows verdicts that are hidden now
        #[arg(long)]
        reveal: bool,
    },
    /// Start the contest now
    Start(Target),
    /// End the contest now
    End(Target),
    /// Show the public the true board, after the end
    Unfreeze(Target),
    /// Make the results final
    Finalize(Target),
    /// Let final results change again
    Reopen(Target),
}

#[derive(clap::Args)]
pub struct AddArguments {
    /// The event's folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The new contest's id
    id: ContestId,
    /// What contestants see it called. By default, its id
    #[arg(long)]
    name: Option<String>,
    /// icpc, olympiad, exam or practice. It sets the defaults of the other settings
    #[arg(long)]
    kind: Option<ContestKind>,
    /// By default those of the kind, or ICPC
    #[arg(long, value_enum)]
    rules: Option<RulesName>,
    #[arg(long, value_name = "H:MM:SS", default_value = "5:00:00")]
    duration: Span,
    /// For how long before the end the board is frozen
    #[arg(long, value_name = "H:MM:SS", default_value = "0:00:00")]
    freeze: Span,
    /// Another contest, whose teams take part in this one too
    #[arg(long, value_name = "ID")]
    teams_from: Option<ContestId>,
    /// Further settings, as for `podium contests set`
    #[arg(value_name = "KEY=VALUE", value_parser = parse_pair)]
    settings: Vec<(String, String)>,
}

pub async fn run(command: Command) -> anyhow::Result<()> {
    let clock = |action| move |id| Action::MoveClock(id, action);
    match command {
        Command::List { folder, json } => {
            reading_event(&folder, async |store| list(store, json)).await
        }
        Command::Add(arguments) => add(arguments).await,
        Command::Show { target, json } => {
            let showing = async |store: &Store| show(store, &target.contest(store)?, json);
            reading_event(&target.folder, showing).await
        }
        Command::Set {
            target,
            settings,
            reveal,
        } => {
            let setting =
                async |store: &Store| set(store, target.contest(store)?, &settings, reveal).await;
            with_event(&target.folder, setting).await
        }
        Command::Start(it) => act(it, clock(ClockAction::Start), "has started").await,
        Command::End(it) => act(it, clock(ClockAction::End), "has ended").await,
        Command::Unfreeze(it) => act(it, clock(ClockAction::Thaw), "shows its true board").await,
        Command::Finalize(it) => act(it, Action::Finalize, "has final results").await,
        Command::Reopen(it) => act(it, Action::Reopen, "is no longer final").await,
    }
}

async fn act(
    target: Target,
    action: impl FnOnce(ContestId) -> Action,
    outcome: &str,
) -> anyhow::Result<()> {
    with_event(&target.folder, async |store| {
        let id = target.contest(store)?;
        let action = action(id.clone());
        store.write(AUTHOR, |it| it.perform(action)).await?;
        say(format!("The contest \"{id}\" {outcome}."));
        Ok(())
    })
    .await
}

fn list(store: &Store, as_json: bool) -> anyhow::Result<()> {
    let (state, now) = (store.read(), store.now());
    let mut contests = Vec::from_iter(state.contests.values());
    contests.sort_by_key(|it| it.created);
    let listed = Vec::from_iter(contests.iter().map(|it| summary(&state, it, now)));
    if as_json {
        return say_json(&listed);
    }
    for it in &listed {
        say_row(["id", "phase", "rules", "name"].map(|key| it[key].as_str().unwrap_or_default()));
    }
    Ok(())
}

fn summary(state: &State, contest: &Contest, now: Moment) -> Value {
    json!({
        "id": contest.id,
        "name": contest.settings.name,
        "rules": json!(contest.settings.rules)["kind"],
        "phase": contest.phase(now),
        "is_final": contest.finalized.is_some(),
        "problems": contest.problems.len(),
        "teams": state.participations(&contest.id).count(),
    })
}

fn show(store: &Store, id: &ContestId, as_json: bool) -> anyhow::Result<()> {
    let document = json!(ContestEdit::of(store.read().contest(id)?, true));
    if as_json {
        return say_json(&document);
    }
    for (setting, value) in Settings::of_schema("ContestEdit")?.values(&document) {
        let line = format!("{}={value}", setting.key);
        let help = format!("{line:36} # {}. {}", setting.form(), setting.help);
        say(help.trim_end());
    }
    Ok(())
}

fn edited(current: &ContestEdit, pairs: &[(String, String)]) -> anyhow::Result<ContestEdit> {
    let rules = [
        Rules::Icpc(IcpcRules::default()),
        Rules::Ioi(IoiRules::default()),
    ];
    let defaults = rules.map(|rules| ContestEdit {
        settings: ContestSettings::new("", Some(rules)),
        lengths: None,
    });
    Settings::of_schema("ContestEdit")?.apply(current, &defaults, pairs)
}

async fn set(
    store: &Store,
    id: ContestId,
    pairs: &[(String, String)],
    may_reveal: bool,
) -> anyhow::Result<()> {
    let before = ContestEdit::of(store.read().contest(&id)?, true);
    let (edit, contest) = (edited(&before, pairs)?, id.clone());
    let saving = store.write(AUTHOR, move |it| save(it, &contest, edit, may_reveal));
    saving.await?;
    let state = store.read();
    let [before, after] = [before, ContestEdit::of(state.contest(&id)?, true)].map(|it| json!(it));
    let settings = Settings::of_schema("ContestEdit")?;
    let values = settings.values(&before).zip(settings.values(&after));
    let changed = Vec::from_iter(values.filter(|((_, old), (_, new))| old != new));
    for ((setting, old), (_, new)) in &changed {
        say(format!("{}: {old} -> {new}", setting.key));
    }
    if changed.is_empty() {
        say("The settings were like that already.");
    }
    scoring_warnings(&state, &id).iter().for_each(say);
    Ok(())
}

fn save(
    it: &mut Transaction,
    id: &ContestId,
    mut edit: ContestEdit,
    may_reveal: bool,
) -> Result<(), Refusal> {
    let (before, now) = (it.state, it.now);
    let schedule = &before.contest(id)?.schedule;
    let lengths = edit.lengths.take();
    let is_new = |duration, freeze| (duration, freeze) != (schedule.duration, schedule.freeze);
    if let Some(new) = lengths.filter(|it| is_new(it.duration, it.freeze)) {
        let (duration, freeze) = (new.duration, new.freeze);
        it.move_clock(id, ClockAction::Resize { duration, freeze })?;
    }
    edit.save(it, id)?;
    let disclosure = Disclosure::between(before, it.current(), now);
    match disclosure
        .revealed_on_board
        .max(disclosure.revealed_to_teams)
    {
        count @ 1.. if !may_reveal => Err(Refusal::conflict(format!(
            "That would show verdicts that are hidden now: {count}. To go ahead, add --reveal."
        ))),
        _ => Ok(()),
    }
}

async fn add(arguments: AddArguments) -> anyhow::Result<()> {
    let AddArguments { id, settings, .. } = &arguments;
    let mut new = json!({
        "id": id,
        "name": arguments.name.as_deref().unwrap_or(id.as_str()),
        "kind": arguments.kind,
        "rules": arguments.rules.map(Rules::from),
        "duration": arguments.duration,
        "freeze": arguments.freeze,
        "teams_from": arguments.teams_from,
    });
    // What a contest is made with, such as its kind, decides the defaults of its other settings.
    let (made_with, mut later) = (Settings::of_schema("NewContest")?, Vec::new());
    for (key, text) in settings {
        match made_with.find(key) {
            Ok(it) if !it.key.starts_with("rules") => *it.place_in(&mut new) = it.parse(text)?,
            _ => later.push((key.clone(), text.clone())),
        }
    }
    let new: NewContest = serde_json::from_value(new).context("The contest cannot be made so")?;
    with_event(&arguments.folder, async |store| {
        let is_taken = store.read().contests.contains_key(id);
        ensure!(
            !is_taken,
            "There is already a contest \"{id}\". Give another id."
        );
        let adding = store.write(AUTHOR, move |it| {
            let id = new.add_in(it)?;
            if !later.is_empty() {
                let current = ContestEdit::of(it.current().contest(&id)?, false);
                let edit = edited(&current, &later);
                let edit = edit.map_err(|error| Refusal::invalid(format!("{error:#}")))?;
                it.set_contest(&id, edit.settings)?;
            }
            Ok(())
        });
        adding.await?;
        say(format!(
            "Added the contest \"{id}\". Other commands now need --contest, to say which is meant."
        ));
        Ok(())
    })
    .await
}
