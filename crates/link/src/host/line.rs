//! The host's connection into one runner's account, and the sessions that are held on it.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use async_nats::{Client, Message, Subscriber};
use futures_util::StreamExt;
use podium_grader_core::MachineInfo;
use podium_runner::LanguageSettings;
use podium_store::RunnerAccount;
use tokio::time::sleep;

use super::remote::{Parting, Remote};
use super::supervise::Access;
use super::{Link, Presence};
use crate::channel::{self, Side};
use crate::protocol::{Answer, Edition, HELLO, Hello, to_json};
use crate::{LinkError, random_secret};

const MAX_SLOTS: usize = 256;
const MAX_HELLO_BYTES: usize = 64 << 10;
const RETRY_PAUSE: Duration = Duration::from_secs(1);

struct Line {
    link: Link,
    account: Arc<RunnerAccount>,
    client: Client,
    hellos: Subscriber,
}

impl Link {
    pub(super) async fn keep_line(self, access: Access, account: Arc<RunnerAccount>) {
        loop {
            let Err(error) = Line::serve(self.clone(), &access, account.clone()).await;
            let fault = format!("{} cannot judge. {error}", account.name);
            self.note(&account, |presence| presence.fault = Some(fault));
            sleep(RETRY_PAUSE).await;
        }
    }

    fn note(&self, account: &RunnerAccount, edit: impl FnOnce(&mut Presence)) {
        self.edit(|view| edit(view.presences.entry(account.id.clone()).or_default()));
    }
}

impl Line {
    async fn serve(
        link: Link,
        access: &Access,
        account: Arc<RunnerAccount>,
    ) -> Result<Infallible, LinkError> {
        let client = access.connect(&account.id).await;
        let client = client.map_err(LinkError::of("connect to the broker"))?;
        let hellos = client.subscribe(HELLO).await;
        let mut line = Self {
            link,
            account,
            hellos: hellos.map_err(LinkError::of("subscribe"))?,
            client,
        };
        let mut waiting = None;
        loop {
            if waiting.is_none() {
                channel::remove(&line.client).await;
                waiting = line.hellos.next().await;
            }
            let hello = waiting.ok_or_else(|| LinkError("The broker has gone.".to_owned()))?;
            let languages = line.link.0.grader.settings().languages.clone();
            waiting = match line.consider(&hello.payload, &languages) {
                Ok(info) => line.hold_session(&hello, info, languages).await?,
                Err(answer) => {
                    line.answer(&hello, &answer).await;
                    None
                }
            };
        }
    }

    /// The error is what to answer in place of a welcome.
    fn consider(&self, hello: &[u8], languages: &LanguageSettings) -> Result<MachineInfo, Answer> {
        let name = &self.account.name;
        let refuse = |reason: String| {
            let fault = Some(reason.clone());
            (self.link).note(&self.account, |presence| presence.fault = fault);
            Answer::Refused(reason)
        };
        let malformed = || refuse(format!("{name} sent a registration that is malformed."));
        if hello.len() > MAX_HELLO_BYTES {
            return Err(malformed());
        }
        let theirs: Edition = serde_json::from_slice(hello).map_err(|_| malformed())?;
        let ours = Edition::here();
        if theirs != ours {
            return Err(refuse(format!(
                "{name} has Podium {:.20} (protocol {}), and the host has {} (protocol {}). \
                 It judges nothing until both have the same.",
                theirs.version, theirs.protocol, ours.version, ours.protocol
            )));
        }
        let hello: Hello = serde_json::from_slice(hello).map_err(|_| malformed())?;
        let digest = blake3::hash(&to_json(languages)).to_string();
        match hello.offer.filter(|offer| offer.digest == digest) {
            Some(offer) if offer.info.slots > MAX_SLOTS => Err(malformed()),
            Some(offer) => Ok(MachineInfo {
                name: name.clone(),
                ..offer.info
            }),
            None => Err(Answer::Languages {
                digest,
                settings: languages.clone(),
            }),
        }
    }

    /// A runner that says hello again has lost this session. That hello is returned.
    async fn hold_session(
        &mut self,
        hello: &Message,
        info: MachineInfo,
        languages: Arc<LanguageSettings>,
    ) -> Result<Option<Message>, LinkError> {
        let (session, name) = (random_secret(), info.name.clone());
        channel::create(&self.client, &session).await?;
        let (sender, receiver) = channel::open(&self.client, &session, Side::Host).await?;
        let welcome = Answer::Welcome {
            session,
            name: name.clone(),
        };
        self.answer(hello, &welcome).await;
        let mut bytes_sent = Arc::default();
        self.link.note(&self.account, |presence| {
            (presence.is_online, presence.fault) = (true, None);
            presence.info = Some(info.clone());
            bytes_sent = presence.bytes_sent.clone();
        });
        tracing::info!(name, info.slots, "a machine has joined");
        let remote = Remote::new(sender, languages, bytes_sent);
        let (parting, next) = tokio::select! {
            parting = remote.serve(&self.link.0.grader, info, receiver) => (parting, None),
            hello = self.hellos.next() => (Parting::Orderly, hello),
        };
        tracing::info!(name, ?parting, "a machine has gone");
        self.link.note(&self.account, |presence| {
            presence.is_online = false;
            presence.fault = matches!(parting, Parting::Lost)
                .then(|| format!("{name} no longer answers. Its work has gone to the others."));
        });
        Ok(next)
    }

    async fn answer(&self, hello: &Message, answer: &Answer) {
        if let Some(reply) = hello.reply.clone() {
            let _ = self.client.publish(reply, to_json(answer).into()).await;
        }
    }
}
