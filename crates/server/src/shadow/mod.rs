//! Shadow mode: follows another system's contest, and has each of its submissions judged here.
//!
//! `client` and `api` read a live system, and `package` a saved one. `reading` keeps a mirror of the
//! feed, `follower` brings the records in line with the mirror by `matching`, and `report` says what
//! differs.

mod api;
mod client;
mod follower;
mod login;
mod matching;
mod package;
mod reading;
mod report;
mod status;
mod tls;

pub use report::{DecidingTest, ShadowMatch, ShadowReport};
pub use status::{ShadowPhase, ShadowStatus};

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use percent_encoding::percent_decode_str;
use podium_contest::{Action, Refusal, Role, ShadowAction, ShadowSource, check_text};
use podium_results::Mirror;
use podium_rules::{ContestId, ProblemId};
use podium_store::blocking;
use serde::Deserialize;
use tokio::sync::watch;
use tokio_util::sync::{CancellationToken, DropGuard};
use url::Url;
use utoipa::ToSchema;

use self::api::Api;
use self::client::{Client, FetchError};
use self::follower::{Follower, Source};
use self::package::Saved;
use self::reading::SharedReading;
use self::report::DecidingTests;
use crate::background::Background;
use crate::live::{Hub, Topic};
use crate::services::intake::Intake;

/// What to shadow. It has no `Debug`, which keeps the password out of logs.
#[derive(Default, Deserialize, ToSchema)]
pub struct ShadowRequest {
    /// The URL of a contest in a Contest API, or the path of a contest package on the host.
    pub address: String,
    pub username: Option<String>,
    /// Without it, the password that was last given for this origin and username is used.
    pub password: Option<String>,
    /// The SHA-256 fingerprint of a certificate to trust, though no authority has signed it.
    pub certificate: Option<String>,
    #[serde(flatten)]
    pub choices: ShadowChoices,
}

/// The ids here, by the other system's ids.
#[derive(Default, Deserialize, ToSchema)]
#[serde(default)]
pub struct ShadowChoices {
    #[schema(value_type = HashMap<String, String>)]
    pub problems: BTreeMap<String, ProblemId>,
    #[schema(value_type = HashMap<String, String>)]
    pub languages: BTreeMap<String, String>,
}

/// Why shadowing has not started.
#[derive(Debug, thiserror::Error)]
pub enum CannotShadow {
    /// With the fingerprint. No password has been sent.
    #[error("{}", FetchError::Untrusted(.0.clone()))]
    Untrusted(String),
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl From<FetchError> for CannotShadow {
    fn from(error: FetchError) -> Self {
        match error {
            FetchError::Untrusted(fingerprint) => Self::Untrusted(fingerprint),
            other => Refusal::invalid(other).into(),
        }
    }
}

impl ShadowRequest {
    pub fn is_url(&self) -> bool {
        self.address.contains("://")
    }
}

pub struct Shadows {
    intake: Intake,
    hub: Arc<Hub>,
    background: Background,
    /// Dropping an entry ends its follower.
    followers: parking_lot::Mutex<HashMap<ContestId, (watch::Receiver<ShadowStatus>, DropGuard)>>,
    /// Keeps a contest's record, its password and its follower in step.
    changing: tokio::sync::Mutex<()>,
    deciding_tests: DecidingTests,
}

/// A source that has been opened, with all of it if it is a package.
type Opened = (Source, Option<Mirror>);

impl Shadows {
    pub fn new(intake: Intake, hub: Arc<Hub>, background: Background) -> Self {
        Self {
            intake,
            hub,
            background,
            followers: Default::default(),
            changing: Default::default(),
            deciding_tests: Default::default(),
        }
    }

    /// Follows again what was followed when the event was last open.
    pub fn resume(&self) {
        let state = self.intake.store.read();
        let shadows = state.contests.keys().filter_map(|it| state.shadow(it));
        for shadow in shadows.filter(|it| it.is_following) {
            let (folder, it) = (self.intake.store.folder().to_owned(), shadow.clone());
            let opening = blocking(move || reopen(&folder, &it.contest, &it.source));
            self.spawn(&shadow.contest, opening);
        }
    }

    /// Tries the source first, and changes nothing unless it can be read.
    pub async fn follow(
        &self,
        by: &str,
        contest: &ContestId,
        request: ShadowRequest,
    ) -> Result<(), CannotShadow> {
        let store = &self.intake.store;
        store.read().check_can_shadow(contest, store.now())?;
        check_text("The address", &request.address, 2000)?;
        let (source, opened, password) = match request.is_url() {
            true => self.connect(contest, &request).await?,
            false => {
                let path = std::path::absolute(request.address.trim()).map_err(Refusal::invalid)?;
                let source = ShadowSource {
                    address: path.to_string_lossy().into_owned(),
                    username: None,
                    certificate: None,
                };
                (source, blocking(move || open_saved(&path)).await?, None)
            }
        };
        let mut actions = vec![ShadowAction::Follow(source.clone())];
        actions.extend(self.actions_of(request.choices)?);
        let _changing = self.changing.lock().await;
        self.perform(by, contest, actions).await?;
        match (
            &opened.0,
            source.username.as_deref().zip(password.as_deref()),
        ) {
            (Source::Api(api), Some(login)) => {
                let saved = login::save(store.folder(), contest, &api.contest, login);
                saved.unwrap_or_else(|error| tracing::warn!(%error, "cannot keep a password"));
            }
            _ => login::forget(store.folder(), contest),
        }
        self.spawn(contest, async { Ok(opened) });
        Ok(())
    }

    /// What the request leaves out is as it was, while the origin stays the same.
    async fn connect(
        &self,
        contest: &ContestId,
        request: &ShadowRequest,
    ) -> Result<(ShadowSource, Opened, Option<String>), CannotShadow> {
        let store = &self.intake.store;
        let mut url = read_url(&request.address)?;
        let decoded = |it: &str| percent_decode_str(it).decode_utf8_lossy().into_owned();
        let given = |it: &Option<String>| it.clone().filter(|it| !it.is_empty());
        let username = given(&request.username).or(given(&Some(decoded(url.username()))));
        let password = given(&request.password).or(url.password().map(decoded));
        let _ = (url.set_username(""), url.set_password(None));
        let earlier = store.read().shadow(contest).map(|it| it.source.clone());
        let earlier =
            earlier.filter(|it| read_url(&it.address).is_ok_and(|it| it.origin() == url.origin()));
        let (known_name, known_certificate) =
            earlier.map(|it| (it.username, it.certificate)).unzip();
        let username = username.or(known_name.flatten());
        let certificate = match given(&request.certificate) {
            Some(text) => Some(tls::read_fingerprint(&text).ok_or_else(|| {
                Refusal::invalid("A certificate's fingerprint is 64 hexadecimal digits of SHA-256.")
            })?),
            None => known_certificate.flatten(),
        };
        let password = match (&username, password) {
            (None, Some(_)) => return Err(Refusal::invalid("A password needs a username.").into()),
            (Some(name), None) => Some(saved_password(store.folder(), contest, &url, name)?),
            (_, password) => password,
        };
        let mut login = username.iter().chain(&password);
        login.try_for_each(|it| check_text("A username or a password", it, 200))?;
        let login = username.as_deref().zip(password.as_deref());
        let api = Api::find(Client::new(&url, login, certificate.clone())?, url).await?;
        let source = ShadowSource {
            address: api.contest.to_string(),
            username,
            certificate,
        };
        Ok((source, (Source::Api(api.into()), None), password))
    }

    /// Also forgets the password.
    pub async fn stop(&self, by: &str, contest: &ContestId) -> Result<(), Refusal> {
        let _changing = self.changing.lock().await;
        self.perform(by, contest, vec![ShadowAction::Stop]).await?;
        self.followers.lock().remove(contest);
        login::forget(self.intake.store.folder(), contest);
        self.hub.changed(Role::Judge, Topic::Shadow);
        Ok(())
    }

    pub async fn choose(
        &self,
        by: &str,
        contest: &ContestId,
        it: ShadowChoices,
    ) -> Result<(), Refusal> {
        self.perform(by, contest, self.actions_of(it)?).await
    }

    fn actions_of(&self, choices: ShadowChoices) -> Result<Vec<ShadowAction>, Refusal> {
        let is_unknown = |id: &&String| self.intake.languages.definition(id).is_none();
        if let Some(unknown) = choices.languages.values().find(is_unknown) {
            return Err(Refusal::not_found("language", unknown));
        }
        let (problems, languages) = (choices.problems.into_iter(), choices.languages.into_iter());
        let problems = problems.map(|(theirs, ours)| ShadowAction::ChooseProblem(theirs, ours));
        let languages = languages.map(|(theirs, ours)| ShadowAction::ChooseLanguage(theirs, ours));
        Ok(problems.chain(languages).collect())
    }

    async fn perform(
        &self,
        by: &str,
        id: &ContestId,
        actions: Vec<ShadowAction>,
    ) -> Result<(), Refusal> {
        let id = id.clone();
        let writing = self.intake.store.write(by, move |it| {
            (actions.into_iter())
                .try_for_each(|action| it.perform(Action::Shadow(id.clone(), action)))
        });
        Ok(writing.await?)
    }

    pub async fn report(&self, contest: &ContestId) -> Result<ShadowReport, Refusal> {
        let status = self
            .followers
            .lock()
            .get(contest)
            .map(|it| it.0.borrow().clone());
        let status = status.unwrap_or(ShadowStatus::at(ShadowPhase::Stopped));
        ShadowReport::new(&self.intake.store, contest, status, &self.deciding_tests).await
    }

    /// Replaces any follower that the contest has.
    fn spawn(
        &self,
        contest: &ContestId,
        opening: impl Future<Output = Result<Opened, Refusal>> + Send + 'static,
    ) {
        let (status, mut seen) = watch::channel(ShadowStatus::at(ShadowPhase::Reading));
        let stop = CancellationToken::new();
        let entry = (seen.clone(), stop.clone().drop_guard());
        self.followers.lock().insert(contest.clone(), entry);
        let hub = self.hub.clone();
        self.background.spawn(async move {
            hub.changed(Role::Judge, Topic::Shadow);
            while seen.changed().await.is_ok() {
                if let Some(failure) = &seen.borrow().failure {
                    tracing::info!(failure, "shadow mode is held up");
                }
                hub.changed(Role::Judge, Topic::Shadow);
            }
        });
        let (contest, intake) = (contest.clone(), self.intake.clone());
        let following = stop.run_until_cancelled_owned(async move {
            let (source, mirror) = match opening.await {
                Ok(opened) => opened,
                Err(refusal) => return status.send_modify(|it| it.fail(refusal.message)),
            };
            let shared = Arc::new(SharedReading::default());
            if let Some(mirror) = mirror {
                shared.edit(|it| (it.mirror, it.whole_from) = (mirror, Some(Instant::now())));
            }
            let follower = Follower {
                contest,
                intake,
                source,
                shared,
                status,
            };
            let reading = async {
                if let Source::Api(api) = &follower.source {
                    follower.shared.follow(api).await;
                }
            };
            tokio::join!(reading, follower.run());
        });
        self.background
            .spawn(async { following.await.unwrap_or_default() });
    }
}

/// The refusal does not repeat the text, which may hold a password.
fn read_url(text: &str) -> Result<Url, Refusal> {
    let url = Url::parse(text.trim()).ok();
    let url = url.filter(|it| matches!(it.scheme(), "http" | "https"));
    url.ok_or_else(|| Refusal::invalid("Write the address as https://HOST/api/contests/ID."))
}

fn saved_password(
    folder: &Path,
    contest: &ContestId,
    url: &Url,
    name: &str,
) -> Result<String, Refusal> {
    let missing = || {
        Refusal::invalid(format!(
            "Give the password of \"{name:.64}\" at the other system."
        ))
    };
    login::password(folder, contest, url, name).ok_or_else(missing)
}

fn open_saved(path: &Path) -> Result<Opened, Refusal> {
    let (saved, mirror) = Saved::open(path).map_err(Refusal::invalid)?;
    mirror.snapshot().map_err(Refusal::invalid)?;
    Ok((Source::Saved(saved), Some(mirror)))
}

fn reopen(folder: &Path, contest: &ContestId, source: &ShadowSource) -> Result<Opened, Refusal> {
    let Ok(url) = read_url(&source.address) else {
        return open_saved(&PathBuf::from(&source.address));
    };
    let name = source.username.as_deref();
    let password = name
        .map(|it| saved_password(folder, contest, &url, it))
        .transpose()?;
    let client = Client::new(
        &url,
        name.zip(password.as_deref()),
        source.certificate.clone(),
    );
    Ok((
        Source::Api(Api::new(client.map_err(Refusal::invalid)?, url).into()),
        None,
    ))
}
