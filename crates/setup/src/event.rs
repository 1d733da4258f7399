//! Creates and opens events, and adds contests to them.

use std::path::Path;

use podium_contest::{ContestKind, ContestSettings, Participation, Refusal};
use podium_rules::board::Rules;
use podium_rules::{ContestId, Schedule, Span};
use podium_store::{Store, StoreError, Transaction, is_backup, needs_migration};
use serde::Deserialize;
use utoipa::ToSchema;

use crate::config::Config;
use crate::ids::unused_id;
use crate::recovery::{back_up_before_migration, with_newest_backup};

/// An event with one contest.
#[derive(Clone, Debug)]
pub struct NewEvent {
    pub name: String,
    pub contest: Option<ContestId>,
    pub rules: Option<Rules>,
    /// Five hours by default.
    pub duration: Option<Span>,
    /// By default one hour under ICPC rules if `duration` is unset, and otherwise no freeze.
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

    /// Checks all settings before it writes anything.
    pub async fn create(self, folder: &Path) -> Result<Store, StoreError> {
        self.create_as(None, folder).await
    }

    /// Like [`Self::create`]. What is not set comes from the contest's kind, if it has one.
    pub async fn create_as(
        self,
        kind: Option<ContestKind>,
        folder: &Path,
    ) -> Result<Store, StoreError> {
        let mut settings = initial_settings(kind, self.name.trim(), self.rules);
        settings.submit_gap = self.submit_gap.unwrap_or(settings.submit_gap);
        settings.check()?;
        let is_classic = self.duration.is_none() && matches!(settings.rules, Rules::Icpc(_));
        let usual = kind.unwrap_or(ContestKind::Icpc).lengths();
        let freeze = self
            .freeze
            .unwrap_or(if is_classic { usual.freeze } else { Span::ZERO });
        let schedule = Schedule::new(self.duration.unwrap_or(usual.duration), freeze)
            .map_err(Refusal::invalid)?;
        let id = self
            .contest
            .map_or_else(|| "main".parse(), Ok)
            .map_err(Refusal::invalid)?;
        let fill = |store: Store| async move {
            Config::default().save(store.folder())?;
            store
                .write("setup", move |it| it.add_contest(id, settings, schedule))
                .await
        };
        Store::create_with(folder, &self.name, fill).await
    }
}

fn initial_settings(
    kind: Option<ContestKind>,
    name: &str,
    rules: Option<Rules>,
) -> ContestSettings {
    match kind {
        Some(kind) => kind.settings(name, rules),
        None => ContestSettings::new(name, rules),
    }
}

/// Refuses to open a backup, since the next backup would overwrite any work done in it. An event in
/// an older format is backed up before it is migrated.
pub async fn open_event(folder: &Path) -> Result<Store, StoreError> {
    if is_backup(folder) {
        let folder = folder.display();
        let message =
            format!("{folder} is a backup. Restore it first: podium restore {folder} NEW_FOLDER");
        return Err(Refusal::conflict(message).into());
    }
    if podium_store::is_standby_copy(folder) {
        let folder = folder.display();
        let message = format!(
            "{folder} is a standby's copy, which only its host may change. To take over from that \
             host: podium serve {folder}"
        );
        return Err(Refusal::conflict(message).into());
    }
    if needs_migration(folder) {
        back_up_before_migration(folder).await?;
    }
    let opening = Store::open(folder).await;
    opening.map_err(|error| with_newest_backup(folder, error))
}

/// Like [`open_event`], but also opens an event that has lost its newest records. The audit log
/// then says what was lost.
pub async fn open_event_despite_loss(folder: &Path) -> Result<Store, StoreError> {
    let loss = match open_event(folder).await {
        Err(error) if error.is_acceptable_loss() => error.to_string(),
        other => return other,
    };
    Store::accept_loss(folder)?;
    let store = open_event(folder).await?;
    let auditing = store.write("setup", |it| {
        it.audit("event.loss", loss);
        Ok(())
    });
    auditing.await?;
    Ok(store)
}

#[derive(Deserialize, ToSchema)]
pub struct NewContest {
    /// If this is not given, the id is made from the name.
    pub id: Option<ContestId>,
    pub name: String,
    /// Gives the contest that kind's settings.
    pub kind: Option<ContestKind>,
    /// By default the kind's, or else ICPC.
    pub rules: Option<Rules>,
    pub duration: Span,
    pub freeze: Span,
    /// Another contest, whose teams are entered in the new contest.
    pub teams_from: Option<ContestId>,
}

impl NewContest {
    /// Adds the contest, and returns its id.
    pub async fn add(self, store: &Store, by: &str) -> Result<ContestId, Refusal> {
        Ok(store.write(by, move |it| self.add_in(it)).await?)
    }

    /// As [`Self::add`], within a larger write.
    pub fn add_in(self, it: &mut Transaction) -> Result<ContestId, Refusal> {
        let schedule = Schedule::new(self.duration, self.freeze).map_err(Refusal::invalid)?;
        let state = it.state;
        let id = match self.id {
            Some(id) => id,
            None => unused_id(&self.name, |id| state.contests.contains_key(id))?,
        };
        let settings = initial_settings(self.kind, &self.name, self.rules);
        it.add_contest(id.clone(), settings, schedule)?;
        if let Some(other) = self.teams_from {
            let teams = state.participations(&state.contest(&other)?.id);
            it.put_participations(
                teams
                    .map(|it| Participation::new(id.clone(), it.team.clone()))
                    .collect(),
            )?;
        }
        Ok(id)
    }
}
