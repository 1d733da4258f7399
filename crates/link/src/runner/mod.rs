//! The other machine's side: it joins a host, and judges for it until it is stopped or revoked.

mod cache;
mod home;
mod join;
mod session;
mod supply;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use async_nats::Client;
use bytesize::ByteSize;
use podium_grader_core::{LocalSlots, MachineInfo, RELEASE_CORES, speed};
use podium_runner::{LanguageSettings, Runner, probe_isolation};
use tokio::task::spawn_blocking;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

use self::cache::Cache;
use self::home::Home;
use super::channel::{self, Receiver, Sender, Side};
use super::protocol::{Answer, Edition, HELLO, Hello, Offer, to_json};
use super::{JoinCode, LinkError};

const RETRY_PAUSE: Duration = Duration::from_millis(300);
/// The host begins to listen to an account a moment after the broker knows it.
const HELLO_TRIES: u32 = 10;

pub struct RunnerOptions {
    pub code: JoinCode,
    /// What the jury sees. The host numbers machines that have the same one.
    pub name: String,
    /// By default, as many as this machine has cores for.
    pub slots: Option<usize>,
    /// Credentials and test data are kept under it.
    pub folder: PathBuf,
    pub cache_size: ByteSize,
}

/// This machine, set up with the host's languages.
struct Bench {
    languages: Arc<LanguageSettings>,
    slots: LocalSlots,
    offer: Offer,
}

/// Why there is no session.
enum Setback {
    /// It may mend by itself.
    Passing(String),
    Final(LinkError),
}

struct Member {
    options: RunnerOptions,
    home: Home,
    cache: Arc<Cache>,
    bench: Option<Arc<Bench>>,
}

/// Ends when `stop` does, or with what trying again cannot mend. `tell` gets a sentence whenever
/// the state of the link changes.
pub async fn judge_for_host(
    options: RunnerOptions,
    stop: impl Future<Output = ()> + Send + 'static,
    tell: impl Fn(&str),
) -> Result<(), LinkError> {
    let stopping = CancellationToken::new();
    let guard = stopping.clone().drop_guard();
    tokio::spawn(async move { (stop.await, drop(guard)) });
    if let Ok(Err(fault)) = spawn_blocking(probe_isolation).await {
        let message = format!("This machine cannot judge, because {fault}");
        return Err(LinkError(message));
    }
    let home = Home::claim(&options.folder, &options.name)?;
    let mut member = Member {
        cache: Arc::new(Cache::open(home.cache_folder(), options.cache_size)?),
        options,
        home,
        bench: None,
    };
    let mut last_cause = String::new();
    while let Some(begun) = stopping.run_until_cancelled(member.begin()).await {
        match begun {
            Ok((name, bench, channel)) => {
                let (address, slots) = (member.options.code.address, bench.offer.info.slots);
                tell(&format!("Judging for {address} as {name}. Slots: {slots}."));
                session::serve(bench, member.cache.clone(), channel, &stopping).await;
                last_cause.clear();
            }
            Err(Setback::Passing(cause)) => {
                if cause != last_cause {
                    tell(&format!("Waiting for the host: {cause}."));
                    last_cause = cause;
                }
                sleep(RETRY_PAUSE).await;
            }
            Err(Setback::Final(error)) => return Err(error),
        }
    }
    Ok(())
}

impl Member {
    /// Gives the name that the host knows this machine by.
    async fn begin(&mut self) -> Result<(String, Arc<Bench>, (Sender, Receiver)), Setback> {
        let client = self.sign_in().await?;
        loop {
            match (self.say_hello(&client).await?, self.bench.clone()) {
                (Answer::Welcome { session, name }, Some(bench)) => {
                    let channel = channel::open(&client, &session, Side::Runner).await;
                    return Ok((name, bench, channel.map_err(Setback::passing)?));
                }
                (Answer::Welcome { .. }, None) => {
                    return Err(Setback::passing("it spoke too soon"));
                }
                (Answer::Refused(reason), _) => return Err(Setback::Final(LinkError(reason))),
                (Answer::Languages { digest, settings }, old) => {
                    drop(old);
                    self.set_up(digest, settings).await?;
                }
            }
        }
    }

    async fn say_hello(&self, client: &Client) -> Result<Answer, Setback> {
        let hello = to_json(&Hello {
            edition: Edition::here(),
            offer: self.bench.as_ref().map(|bench| bench.offer.clone()),
        });
        for _ in 0..HELLO_TRIES {
            match client.request(HELLO, hello.clone().into()).await {
                Ok(reply) => {
                    return serde_json::from_slice(&reply.payload).map_err(Setback::passing);
                }
                Err(error) if error.kind() == async_nats::RequestErrorKind::NoResponders => {
                    sleep(RETRY_PAUSE / 2).await;
                }
                Err(_) => break,
            }
        }
        Err(Setback::passing("it does not answer"))
    }

    async fn set_up(&mut self, digest: String, languages: LanguageSettings) -> Result<(), Setback> {
        if self.bench.take().is_some() {
            sleep(RELEASE_CORES).await;
        }
        let (name, count) = (self.options.name.clone(), self.options.slots);
        let blobs = self.cache.blobs.clone();
        let made = spawn_blocking(move || {
            let runner = Runner::new(&languages).map_err(LinkError::of("set up the languages"))?;
            let slots = runner.slots(count);
            speed::measure();
            let info = MachineInfo::here(name, &runner, slots.len());
            runner.warm_up(info.languages.keys().cloned().collect());
            Ok(Arc::new(Bench {
                languages: Arc::new(languages),
                slots: LocalSlots::new(slots, blobs),
                offer: Offer { digest, info },
            }))
        });
        let bench = made.await.map_err(Setback::passing)?;
        self.bench = Some(bench.map_err(Setback::Final)?);
        Ok(())
    }
}

impl Setback {
    fn passing(cause: impl ToString) -> Self {
        Self::Passing(cause.to_string())
    }
}
