//! The parts of a running event, wired together. Only `routes` and `host` use all of them.

use std::ops::Deref;
use std::sync::Arc;

use podium_grader_core::Grader;
use podium_link::Link;
use podium_setup::Config;
use podium_store::Store;
use tokio::sync::watch;

use crate::auth::{Arrivals, Authenticator};
use crate::background::Background;
use crate::contest_api::ContestApi;
use crate::http::addresses::Endpoint;
use crate::live::{Boards, Hub};
use crate::maintenance::{Alarms, Backups, Health, LinkedFolders, Mending};
use crate::services::intake::Intake;
use crate::services::languages::Languages;
use crate::services::settings::Settings;
use crate::services::similarity::Similarity;
use crate::services::tasks::Tasks;
use crate::services::trials::Trials;
use crate::shadow::Shadows;

/// The routes' state. It is cheap to clone.
#[derive(Clone)]
pub struct App(Arc<AppParts>);

pub struct AppParts {
    pub store: Store,
    pub grader: Grader,
    pub link: Link,
    pub endpoint: Endpoint,
    pub background: Background,
    pub auth: Arc<Authenticator>,
    pub arrivals: Arrivals,
    pub hub: Arc<Hub>,
    pub boards: Arc<Boards>,
    pub health: Health,
    pub alarms: Alarms,
    pub backups: Arc<Backups>,
    pub linked_folders: Arc<LinkedFolders>,
    pub settings: Settings,
    pub languages: Languages,
    pub intake: Intake,
    pub trials: Arc<Trials>,
    pub tasks: Arc<Tasks>,
    pub similarity: Similarity,
    pub shadows: Shadows,
    pub contest_api: ContestApi,
}

impl Deref for App {
    type Target = AppParts;

    fn deref(&self) -> &AppParts {
        &self.0
    }
}

impl App {
    /// `slots` replaces the configured number of judging slots.
    pub fn new(grader: Grader, config: Config, slots: Option<usize>, endpoint: Endpoint) -> Self {
        let store = grader.store().clone();
        let link = Link::new(grader.clone(), endpoint.address.ip());
        let config = watch::Sender::new(Arc::new(config));
        let (background, health) = (Background::default(), Health::default());
        let hub = Arc::new(Hub::default());
        let boards = Boards::new(store.clone(), hub.clone());
        let languages = Languages {
            grader: grader.clone(),
            link: link.clone(),
            health: health.clone(),
        };
        let intake = Intake {
            link: link.clone(),
            store: store.clone(),
            languages: languages.clone(),
        };
        let backups = Backups::new(
            store.clone(),
            config.subscribe(),
            health.clone(),
            hub.clone(),
        );
        Self(Arc::new(AppParts {
            auth: Authenticator::new(store.clone(), config.subscribe()),
            arrivals: Arrivals::new(store.clone(), link.clone()),
            alarms: Alarms {
                store: store.clone(),
                grader: grader.clone(),
                link: link.clone(),
                health: health.clone(),
                mending: Mending::new(grader.clone(), backups.clone()),
            },
            backups,
            linked_folders: Arc::default(),
            settings: Settings {
                config,
                slots,
                store: store.clone(),
                grader: grader.clone(),
                link: link.clone(),
                hub: hub.clone(),
                changing: Default::default(),
            },
            shadows: Shadows::new(intake.clone(), hub.clone(), background.clone()),
            trials: Trials::new(store.clone(), grader.clone(), intake.clone()),
            tasks: Tasks::new(
                store.clone(),
                grader.clone(),
                hub.clone(),
                background.clone(),
            ),
            similarity: Similarity::new(store.clone(), grader.clone(), languages.clone()),
            contest_api: ContestApi::new(
                store.clone(),
                boards.clone(),
                intake.clone(),
                background.clone(),
            ),
            store,
            grader,
            link,
            endpoint,
            background,
            hub,
            boards,
            health,
            languages,
            intake,
        }))
    }
}
