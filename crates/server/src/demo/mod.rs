//! The sample contest, made from the problems that are built into the program.

mod players;

use std::fs;
use std::path::Path;

use podium_contest::{NewClarification, Refusal, Role};
use podium_rules::{ClockAction, ContestId, Span};
use podium_runner::{LanguageSettings, Runner, Watch};
use podium_setup::Config;
use podium_setup::accounts::put_account;
use podium_setup::event::{NewEvent, open_event};
use podium_setup::passwords;
use podium_setup::problems::Import;
use podium_setup::roster::Roster;
use podium_store::{Store, StoreError, blocking, is_event};
use rust_embed::Embed;

use crate::http::error::ApiError;

pub(crate) use players::play;

pub const TEAM_LOGINS: &str = "team1 to team12, each with the password demo";
pub const ADMIN: &str = "admin";
const NAME: &str = "Podium demo contest";
/// The demo's problems, from easy to hard.
const PROBLEMS: [&str; 9] = [
    "hello",
    "pizza",
    "printers",
    "firedrill",
    "locker",
    "timetable",
    "corridor",
    "backpack",
    "queens",
];

#[derive(Embed)]
#[folder = "../../problems"]
struct Packages;

/// A demo that is running, and its admin's password.
pub struct Demo {
    pub store: Store,
    pub admin_password: String,
}

impl Demo {
    /// Makes the demo in a new folder, or reopens the one that is there. A short demo reaches
    /// its freeze and its end within minutes, for watching simulated teams.
    pub async fn open(folder: &Path, is_short: bool) -> Result<Self, ApiError> {
        let store = match is_event(folder) {
            true => open_event(folder).await?,
            false => create(folder, is_short).await?,
        };
        if store.read().event.name != NAME {
            store.close().await;
            let message = format!(
                "{} holds another event. Give the demo a new folder.",
                folder.display()
            );
            return Err(Refusal::conflict(message).into());
        }
        let admin_password = passwords::generate();
        put_account(&store, "demo", ADMIN, Role::Admin, &admin_password, true).await?;
        Ok(Self {
            store,
            admin_password,
        })
    }
}

async fn create(folder: &Path, is_short: bool) -> Result<Store, Refusal> {
    let contest: ContestId = "demo".parse().map_err(Refusal::internal)?;
    let (duration, freeze) = if is_short { (15, 5) } else { (180, 30) };
    let event = NewEvent {
        contest: Some(contest.clone()),
        duration: Some(Span::minutes(duration)),
        freeze: Some(Span::minutes(freeze)),
        submit_gap: Some(Span::ZERO),
        ..NewEvent::named(NAME)
    };
    let store = event.create(folder).await?;
    // The demo's backups go with its folder, so that it leaves nothing behind.
    let backups = store.folder().join("backups");
    fs::create_dir(&backups).map_err(StoreError::io("make", &backups))?;
    let config = Config {
        backup_folder: Some(backups),
        ..Config::default()
    };
    config.save(store.folder())?;
    let plan =
        Roster::read("roster.csv", include_bytes!("roster.csv"))?.plan(&store.read(), &contest)?;
    plan.carry_out(&store, "demo", &contest).await?;
    import_problems(&store, &contest).await?;
    let welcome = NewClarification {
        text: format!("Welcome to the demo. Teams sign in as {TEAM_LOGINS}."),
        ..NewClarification::default()
    };
    let starting = store.write("demo", move |it| {
        it.add_clarification(&contest, None, welcome)?;
        it.move_clock(&contest, ClockAction::Start)
    });
    starting.await?;
    Ok(store)
}

/// A problem whose checker cannot be compiled on this machine is left out.
async fn import_problems(store: &Store, contest: &ContestId) -> Result<(), Refusal> {
    let scratch = store.scratch()?;
    let folder = scratch.path().to_owned();
    let runner = blocking(move || {
        for (name, file) in
            Packages::iter().filter_map(|it| Some((folder.join(&*it), Packages::get(&it)?)))
        {
            let written = fs::create_dir_all(name.parent().unwrap_or(&folder))
                .and_then(|()| fs::write(&name, file.data));
            written.map_err(StoreError::io("write", &name))?;
        }
        Runner::new(&LanguageSettings::default()).map_err(Refusal::internal)
    });
    let runner = runner.await?;
    for name in PROBLEMS {
        let import = Import {
            contest: contest.clone(),
            packages: vec![scratch.path().join(name)],
            by: "demo".to_owned(),
            is_admin: true,
            links: false,
            discards_edits: false,
        };
        if let Err(error) = import
            .run(store, runner.slots(None), Watch::default())
            .await
        {
            tracing::warn!("the demo goes without a problem: {error}");
        }
    }
    Ok(())
}
