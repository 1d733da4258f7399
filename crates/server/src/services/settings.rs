//! Changes `config.json` while the event runs.

use std::sync::Arc;
use std::time::Duration;

use podium_contest::{Refusal, Role};
use podium_grader_core::{Grader, GraderSettings};
use podium_link::Link;
use podium_setup::Config;
use podium_store::Store;
use tokio::sync::watch;

use crate::auth::User;
use crate::http::based::Based;
use crate::http::listener::Peer;
use crate::live::{Hub, Topic};

pub struct Settings {
    pub config: watch::Sender<Arc<Config>>,
    /// The number of slots that was given at the start, in place of the configured one.
    pub slots: Option<usize>,
    pub store: Store,
    pub grader: Grader,
    pub link: Link,
    pub hub: Arc<Hub>,
    /// Held from reading the old settings until the new ones are in effect.
    pub changing: tokio::sync::Mutex<()>,
}

/// `slots` replaces the configured number.
pub fn grader_settings(config: &Config, slots: Option<usize>) -> GraderSettings {
    GraderSettings {
        slots: slots.or(config.slots),
        deadline: Duration::from_secs(config.job_deadline_seconds),
        keeps_files: config.keep_job_files,
        languages: Arc::new(config.languages.clone()),
    }
}

impl Settings {
    pub fn current(&self) -> Arc<Config> {
        self.config.borrow().clone()
    }

    pub async fn replace(
        &self,
        admin: &User,
        peer: Peer,
        edit: Based<Config>,
    ) -> Result<(), Refusal> {
        edit.value.check()?;
        let _changing = self.changing.lock().await;
        let old = self.current();
        edit.check(&old)?;
        let new = edit.value;
        if new.differs_in_host_access(&old) {
            admin.check_is_at_host(peer)?;
        }
        if let Some(folder) = &new.backup_folder
            && new.backup_folder != old.backup_folder
            && !folder
                .canonicalize()
                .is_ok_and(|it| it.is_dir() && !it.starts_with(self.store.folder()))
        {
            let folder = folder.display();
            let message =
                format!("{folder} must be a folder that exists, outside the event's own.");
            return Err(Refusal::invalid(message));
        }
        self.apply(new, &admin.name, "config.edit", "config.json")
            .await
    }

    /// Lets other machines join, or stops the broker.
    pub async fn switch_link(&self, by: &str, is_enabled: bool) -> Result<(), Refusal> {
        let _changing = self.changing.lock().await;
        let mut config = Config::clone(&self.current());
        config.link.enabled = is_enabled;
        let action = if is_enabled { "link.on" } else { "link.off" };
        self.apply(config, by, action, "Other machines").await
    }

    /// Saves the settings, puts them into effect, and adds a line to the audit log.
    async fn apply(
        &self,
        config: Config,
        by: &str,
        action: &'static str,
        subject: &'static str,
    ) -> Result<(), Refusal> {
        config.save(self.store.folder())?;
        let settings = grader_settings(&config, self.slots);
        self.config.send_replace(Arc::new(config));
        self.grader
            .configure(settings)
            .await
            .map_err(Refusal::internal)?;
        self.link.configure(&self.current().link).await;
        self.hub.changed(Role::Judge, Topic::Host);
        self.hub.changed(Role::Team, Topic::Problems);
        let auditing = self.store.write(by, move |it| {
            it.audit(action, subject);
            Ok(())
        });
        Ok(auditing.await?)
    }
}
