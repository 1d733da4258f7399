//! Prepares an event. The commands and the routes share these steps.

mod edit;
mod import;
mod revision;

use std::path::Path;
use std::str::FromStr;

use podium_rules::board::Rules;
use podium_rules::{ContestId, InvalidId, Schedule, Span};
use podium_store::{Account, ContestSettings, Member, Refusal, Role, Store, StoreError, is_backup};

pub(crate) use edit::Edit;
pub use import::{Import, ImportSummary, packages_in};
pub(crate) use revision::Revision;

use crate::Config;
use crate::auth::passwords;
pub use crate::error::ApiError;
use crate::error::blocking;

/// An event with one contest.
#[derive(Clone, Debug)]
pub struct NewEvent {
    pub name: String,
    pub contest: Option<ContestId>,
    pub rules: Option<Rules>,
    /// Five hours by default.
    pub duration: Option<Span>,
    /// By default the last hour of a five-hour ICPC contest, and otherwise none.
    pub freeze: Option<Span>,
    pub submit_gap: Option<Span>,
}

impl NewEvent {
    pub fn named(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            contest: None,
            rules: None,
            duration: None,
            freeze: None,
            submit_gap: None,
        }
    }

    /// Nothing is written until all of it has been checked.
    pub async fn create(self, folder: &Path) -> Result<Store, StoreError> {
        let mut settings = ContestSettings::new(self.name.trim(), self.rules);
        settings.submit_gap = self.submit_gap.unwrap_or(settings.submit_gap);
        settings.check()?;
        let is_classic = self.duration.is_none() && matches!(settings.rules, Rules::Icpc(_));
        let freeze = self.freeze.unwrap_or(if is_classic {
            Span::hours(1)
        } else {
            Span::ZERO
        });
        let schedule = Schedule::new(self.duration.unwrap_or(Span::hours(5)), freeze)
            .map_err(Refusal::invalid)?;
        let id = self
            .contest
            .map_or_else(|| "main".parse(), Ok)
            .map_err(Refusal::invalid)?;
        let store = Store::create(folder, &self.name).await?;
        Config::default().save(store.folder())?;
        store
            .write("setup", move |it| it.add_contest(id, settings, schedule))
            .await?;
        Ok(store)
    }
}

/// A backup is refused, since the next backup would overwrite what was done in it.
pub async fn open_event(folder: &Path) -> Result<Store, StoreError> {
    if is_backup(folder) {
        let folder = folder.display();
        let message =
            format!("{folder} is a backup. Restore it first: podium restore {folder} NEW_FOLDER");
        return Err(Refusal::conflict(message).into());
    }
    Store::open(folder).await
}

/// Adds an account of the jury's. With `replaces`, one that exists gets this role and password.
pub async fn put_account(
    store: &Store,
    by: &str,
    username: &str,
    role: Role,
    password: &str,
    replaces: bool,
) -> Result<(), ApiError> {
    let password = password.to_owned();
    let account = Account {
        username: username.to_owned(),
        role,
        team: None,
        password_hash: blocking(move || passwords::hash(&password)).await?,
        seat_address: None,
    };
    let putting = store.write(by, move |it| {
        if !replaces && it.state.account(&account.username).is_some() {
            return Err(Refusal::conflict(format!(
                "The username \"{}\" is taken. Choose another.",
                account.username
            )));
        }
        it.put_members(
            None,
            vec![Member {
                team: None,
                account,
            }],
        )
    });
    Ok(putting.await?)
}

/// An id made from the letters and digits of a name, with a number if that is taken.
pub fn unused_id<Id: FromStr<Err = InvalidId>>(
    name: &str,
    is_taken: impl Fn(&Id) -> bool,
) -> Result<Id, Refusal> {
    let name = name.to_lowercase();
    let words = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|it| !it.is_empty());
    let stem: String = words
        .collect::<Vec<_>>()
        .join("-")
        .chars()
        .take(40)
        .collect();
    let stem = if stem.is_empty() { "untitled" } else { &stem };
    let mut id = stem.parse().map_err(Refusal::invalid)?;
    for number in 2.. {
        if !is_taken(&id) {
            break;
        }
        id = format!("{stem}-{number}")
            .parse()
            .map_err(Refusal::invalid)?;
    }
    Ok(id)
}
