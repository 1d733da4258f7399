//! `podium new` and `podium restore`, and how the other commands find their contest.

use std::path::{self, Path, PathBuf};

use anyhow::bail;
use podium_contest::ContestKind;
use podium_rules::board::{IcpcRules, IoiRules, Rules};
use podium_rules::{ContestId, Span};
use podium_setup::event::{NewEvent, open_event};
use podium_setup::template::EventTemplate;
use podium_store::{Store, StoreError, first_few};

use crate::package::printable;
use crate::say;

/// Who the audit log says made a command's changes.
pub const AUTHOR: &str = "command line";

/// Make an event with one contest
#[derive(clap::Args)]
pub struct NewArguments {
    /// A new or empty folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The contest's id
    #[arg(long, default_value = "main")]
    id: ContestId,
    /// What contestants see it called. By default, the folder's name
    #[arg(long)]
    name: Option<String>,
    /// Gives the contest the settings that suit its kind, and the console only what that kind needs
    #[arg(long, value_name = "icpc|olympiad|exam|practice")]
    kind: Option<ContestKind>,
    /// By default the kind's, or else icpc
    #[arg(long, value_enum)]
    rules: Option<RulesName>,
    /// By default the kind's, or else five hours
    #[arg(long, value_name = "H:MM:SS")]
    duration: Option<Span>,
    /// For how long before the end the board is frozen. By default one hour under ICPC rules with
    /// no --duration, and otherwise not at all
    #[arg(long, value_name = "H:MM:SS")]
    freeze: Option<Span>,
    /// The least time between a team's submissions to one problem. By default the kind's, or else 60
    #[arg(long, value_name = "SECONDS")]
    submit_gap: Option<u32>,
    /// An earlier event, whose contests, settings and jury accounts the new one starts with
    #[arg(long, value_name = "EVENT", conflicts_with_all = ["id", "kind", "rules", "duration", "freeze", "submit_gap"])]
    from: Option<PathBuf>,
    /// Also take the earlier event's teams, with their passwords
    #[arg(long, requires = "from")]
    with_teams: bool,
    /// Also take the earlier event's problems
    #[arg(long, requires = "from")]
    with_problems: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum RulesName {
    Icpc,
    Ioi,
}

impl From<RulesName> for Rules {
    fn from(name: RulesName) -> Self {
        match name {
            RulesName::Icpc => Self::Icpc(IcpcRules::default()),
            RulesName::Ioi => Self::Ioi(IoiRules::default()),
        }
    }
}

/// An event, and one of its contests.
#[derive(clap::Args)]
pub struct Target {
    /// The event's folder
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// Needed where the event has several contests
    #[arg(long, value_name = "ID")]
    contest: Option<ContestId>,
}

impl Target {
    pub fn contest(&self, store: &Store) -> anyhow::Result<ContestId> {
        let state = store.read();
        let ids: Vec<&ContestId> = state.contests.keys().collect();
        let choices = ids
            .iter()
            .map(|id| id.as_str())
            .collect::<Vec<_>>()
            .join(", ");
        match (&self.contest, &ids[..]) {
            (Some(id), _) if ids.contains(&id) => Ok(id.clone()),
            (Some(id), _) => {
                bail!("The event has no contest \"{id}\". Give --contest one of: {choices}.")
            }
            (None, [only]) => Ok((*only).clone()),
            (None, _) => bail!("The event has several contests. Give --contest one of: {choices}."),
        }
    }
}

/// Opens an event for `work`, and closes it whether or not `work` succeeds.
pub async fn with_event(
    folder: &Path,
    work: impl AsyncFnOnce(&Store) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    with_event_or_copy(folder, false, work).await
}

/// As [`with_event`], for work that writes nothing. It also runs while the event is served.
pub async fn reading_event(
    folder: &Path,
    work: impl AsyncFnOnce(&Store) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    with_event_or_copy(folder, true, work).await
}

/// Work that `only_reads` gets a copy of the state if another process has the event open.
pub async fn with_event_or_copy(
    folder: &Path,
    only_reads: bool,
    work: impl AsyncFnOnce(&Store) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let store = match open_event(folder).await {
        Err(StoreError::InUse(_)) if only_reads => Store::open_to_read(folder).await?,
        Err(error @ StoreError::InUse(_)) => {
            bail!("{error} This command changes the event, which one process at a time may do.")
        }
        opened => opened?,
    };
    let result = work(&store).await;
    store.close().await;
    // A command has no console, where an alarm would name the files.
    result.map_err(|error| {
        let (names, damaged) = (store.read().stored_files(), store.blobs().damaged());
        let damaged = Vec::from_iter(damaged.iter().filter_map(|it| names.get(it).cloned()));
        match damaged.is_empty() {
            true => error,
            false => error.context(format!("missing or damaged: {}", first_few(&damaged))),
        }
    })
}

pub async fn create(arguments: NewArguments) -> anyhow::Result<()> {
    let folder = &arguments.folder;
    let own_name = path::absolute(folder)?
        .file_name()
        .map(|it| it.to_string_lossy().into_owned());
    let name = arguments
        .name
        .or(own_name)
        .unwrap_or_else(|| "Contest".to_owned());
    if let Some(source) = arguments.from {
        let made = format!(
            "Made the event {}, set up like {}.",
            folder.display(),
            source.display()
        );
        let template = EventTemplate {
            source,
            name,
            keeps_teams: arguments.with_teams,
            keeps_problems: arguments.with_problems,
        };
        template.create(folder).await?.close().await;
        say(made);
        return Ok(());
    }
    let event = NewEvent {
        name,
        contest: Some(arguments.id.clone()),
        rules: arguments.rules.map(Rules::from),
        duration: arguments.duration,
        freeze: arguments.freeze,
        submit_gap: arguments.submit_gap.map(|it| Span::seconds(it.into())),
    };
    event.create_as(arguments.kind, folder).await?.close().await;
    say(format!(
        "Made the event {}, with the contest \"{}\".",
        folder.display(),
        arguments.id
    ));
    Ok(())
}

pub fn restore(backup: &Path, folder: &Path, accepts_loss: bool) -> anyhow::Result<()> {
    if !accepts_loss {
        podium_store::restore(backup, folder)?;
    } else {
        for file in podium_store::restore_what_is_left(backup, folder)? {
            eprintln!("warning: the event lacks {}", printable(&file));
        }
    }
    say(format!("Restored the event to {}.", folder.display()));
    Ok(())
}

/// The commands that lead on from a damaged event or backup.
pub fn remedies(error: &StoreError) -> Vec<String> {
    let restoring = error
        .offered_backup()
        .map(|it| format!("To restore it: podium restore {} NEW_FOLDER", it.display()));
    let command = match error {
        StoreError::IncompleteBackup { .. } => "restore",
        _ => "serve",
    };
    let accepting =
        format!("To go on without what is lost, run `podium {command}` with --accept-loss.");
    restoring
        .into_iter()
        .chain(error.is_acceptable_loss().then_some(accepting))
        .collect()
}
