//! The host's connection to one runner's account: it answers hellos, and runs the link sessions.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use async_nats::{Client, Message, Subscriber};
use futures_util::StreamExt;
use podium_contest::{Action, RunnerAccount};
use podium_grader_core::MachineInfo;
use podium_runner::LanguageSettings;
use tokio::time::sleep;

use super::Link;
use super::remote::{RemoteMachine, SessionEnd};
use super::status::RunnerLinkState;
use super::supervise::HostLogin;
use crate::channel::{self, Side};
use crate::error::LinkError;
use crate::protocol::{HELLO, Hello, HelloReply, Release, to_json};
use crate::secrets::random_secret;

const MAX_SLOTS: usize = 256;
const MAX_HELLO_BYTES: usize = 64 << 10;
const RETRY_PAUSE: Duration = Duration::from_secs(1);

struct RunnerConnection {
    link: Link,
    account: Arc<RunnerAccount>,
    client: Client,
    hellos: Subscriber,
}

impl Link {
    /// Serves one runner, and connects again after each failure.
    pub(super) async fn serve_runner(self, login: HostLogin, account: Arc<RunnerAccount>) {
        loop {
            let Err(error) = RunnerConnection::serve(self.clone(), &login, account.clone()).await;
            let fault = format!("{} cannot judge. {error}", account.name);
            self.update_runner(&account, |runner| runner.fault = Some(fault));
            sleep(RETRY_PAUSE).await;
        }
    }

    /// Stores the runner's languages, so that they stay offered while it is away. Never returns.
    async fn record_languages(&self, info: &MachineInfo) -> Infallible {
        let store = self.0.grader.store();
        let is_stored = || {
            let state = store.read();
            let record = state.event.machines.get(&info.name);
            record.is_some_and(|it| it.languages == info.languages)
        };
        while !is_stored() {
            let action = Action::SetRunnerLanguages(info.name.clone(), info.languages.clone());
            if store
                .write("grader", |it| it.perform(action))
                .await
                .is_err()
            {
                sleep(RETRY_PAUSE).await;
            }
        }
        std::future::pending().await
    }

    fn update_runner(&self, account: &RunnerAccount, change: impl FnOnce(&mut RunnerLinkState)) {
        self.update(|state| change(state.runners.entry(account.id.clone()).or_default()));
    }
}

impl RunnerConnection {
    async fn serve(
        link: Link,
        login: &HostLogin,
        account: Arc<RunnerAccount>,
    ) -> Result<Infallible, LinkError> {
        let client = login.connect(&account.id).await;
        let client = client.map_err(LinkError::of("connect to the broker"))?;
        let hellos = client.subscribe(HELLO).await;
        let mut connection = Self {
            link,
            account,
            hellos: hellos.map_err(LinkError::of("subscribe"))?,
            client,
        };
        let mut next_hello = None;
        loop {
            if next_hello.is_none() {
                channel::remove(&connection.client).await;
                next_hello = connection.hellos.next().await;
            }
            let hello = next_hello.ok_or_else(|| LinkError("The broker has gone.".to_owned()))?;
            let languages = connection.link.0.grader.settings().languages.clone();
            next_hello = match connection.check_hello(&hello.payload, &languages) {
                Ok(info) => connection.run_session(&hello, info, languages).await?,
                Err(reply) => {
                    connection.reply(&hello, &reply).await;
                    None
                }
            };
        }
    }

    /// Describes the runner if it may start a link session. Otherwise the error is the reply to
    /// send.
    fn check_hello(
        &self,
        hello: &[u8],
        languages: &LanguageSettings,
    ) -> Result<MachineInfo, HelloReply> {
        let name = &self.account.name;
        let refuse = |reason: String| {
            let fault = Some(reason.clone());
            self.link
                .update_runner(&self.account, |runner| runner.fault = fault);
            HelloReply::Refused(reason)
        };
        let malformed = || refuse(format!("{name} sent a registration that is malformed."));
        if hello.len() > MAX_HELLO_BYTES {
            return Err(malformed());
        }
        let runner_release: Release = serde_json::from_slice(hello).map_err(|_| malformed())?;
        let host_release = Release::current();
        if runner_release != host_release {
            return Err(refuse(format!(
                "{name} has Podium {:.20} (protocol {}), and the host has {} (protocol {}). \
                 It judges nothing until both have the same.",
                runner_release.version,
                runner_release.protocol,
                host_release.version,
                host_release.protocol
            )));
        }
        let hello: Hello = serde_json::from_slice(hello).map_err(|_| malformed())?;
        let digest = blake3::hash(&to_json(languages)).to_string();
        match hello.capabilities.filter(|it| it.digest == digest) {
            Some(capabilities) if capabilities.info.slots > MAX_SLOTS => Err(malformed()),
            Some(capabilities) => Ok(MachineInfo {
                name: name.clone(),
                ..capabilities.info
            }),
            None => Err(HelloReply::Languages {
                digest,
                settings: languages.clone(),
            }),
        }
    }

    /// Welcomes the runner, and lets it judge until the link session ends. A new hello also ends
    /// the session, because it shows that the runner has lost the session. Returns that hello, if
    /// any.
    async fn run_session(
        &mut self,
        hello: &Message,
        info: MachineInfo,
        languages: Arc<LanguageSettings>,
    ) -> Result<Option<Message>, LinkError> {
        let (session, name) = (random_secret(), info.name.clone());
        channel::create(&self.client, &session).await?;
        let (sender, receiver) = channel::open(&self.client, &session, Side::Host).await?;
        let welcome = HelloReply::Welcome {
            session,
            name: name.clone(),
        };
        self.reply(hello, &welcome).await;
        let mut bytes_sent = Arc::default();
        self.link.update_runner(&self.account, |runner| {
            (runner.is_online, runner.fault) = (true, None);
            runner.info = Some(info.clone());
            bytes_sent = runner.bytes_sent.clone();
        });
        tracing::info!(name, info.slots, "a machine has joined");
        let reported = info.clone();
        let remote = RemoteMachine::new(sender.clone(), languages, bytes_sent);
        let (end, next) = tokio::select! {
            end = remote.serve(&self.link.0.grader, info, receiver) => (end, None),
            never = self.link.announce_addresses(sender) => match never {},
            never = self.link.record_languages(&reported) => match never {},
            hello = self.hellos.next() => (SessionEnd::Orderly, hello),
        };
        tracing::info!(name, ?end, "a machine has gone");
        self.link.update_runner(&self.account, |runner| {
            runner.is_online = false;
            runner.fault = matches!(end, SessionEnd::Lost)
                .then(|| format!("{name} no longer answers. Its work has gone to the others."));
        });
        Ok(next)
    }

    async fn reply(&self, hello: &Message, reply: &HelloReply) {
        if let Some(inbox) = hello.reply.clone() {
            let _ = self.client.publish(inbox, to_json(reply).into()).await;
        }
    }
}
