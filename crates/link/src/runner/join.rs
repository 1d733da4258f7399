//! Signing in to the broker, with credentials that the join code gets for this machine once.

use std::error::Error;
use std::io;

use async_nats::{Client, ConnectError, ConnectErrorKind};
use tokio::time::sleep;

use super::{Member, RETRY_PAUSE, Setback};
use crate::LinkError;
use crate::connect::connect;
use crate::protocol::{Enrolment, JOIN, to_json};

/// The broker learns of new credentials, or a new code, a moment after the host.
const TRIES: u32 = 8;

impl Member {
    pub(super) async fn sign_in(&self) -> Result<Client, Setback> {
        let code = &self.options.code;
        let mut is_enrolled = false;
        for _ in 0..TRIES {
            if let Some(membership) = self.home.membership(code) {
                let credentials = membership.credentials;
                if let Some(client) = self.try_as(&credentials.id, &credentials.secret).await? {
                    return Ok(client);
                }
            }
            if !is_enrolled && let Some(door) = self.try_as(JOIN, &code.secret).await? {
                self.enrol(&door).await?;
                is_enrolled = true;
            }
            sleep(RETRY_PAUSE).await;
        }
        if is_enrolled {
            return Err(Setback::passing("its broker has not admitted this machine"));
        }
        let reason = match self.home.membership(code) {
            Some(_) => "The jury has revoked this machine.",
            None => "This join code is no longer valid.",
        };
        let message = format!("{reason} Get the current code from the jury's console.");
        Err(Setback::Final(LinkError(message)))
    }

    /// `None` if the broker does not know these credentials.
    async fn try_as(&self, user: &str, password: &str) -> Result<Option<Client>, Setback> {
        let code = &self.options.code;
        match connect(code.address, &code.pin, user, password).await {
            Ok(client) => Ok(Some(client)),
            Err(error) if error.kind() == ConnectErrorKind::AuthorizationViolation => Ok(None),
            Err(error) if is_impostor(&error) => {
                let cause = format!("{} is not the host that made this code", code.address);
                // Whoever takes the host's address for a while must not end a runner for good.
                Err(match self.home.membership(code) {
                    Some(_) => Setback::Passing(cause),
                    None => Setback::Final(LinkError(cause + ".")),
                })
            }
            Err(error) => Err(Setback::Passing(format!("{}: {error}", code.address))),
        }
    }

    async fn enrol(&self, door: &Client) -> Result<(), Setback> {
        let code = &self.options.code;
        let saved = self.home.membership(code);
        let membership = match saved.filter(|it| it.join_secret == code.secret) {
            Some(membership) => membership,
            None => self.home.new_membership(code).map_err(Setback::Final)?,
        };
        let enrolment = Enrolment {
            join_secret: membership.join_secret,
            name: self.options.name.clone(),
            credentials: membership.credentials,
        };
        let reply = door.request(JOIN, to_json(&enrolment).into()).await;
        let reply = reply.map_err(|_| Setback::passing("it does not answer"))?;
        let answer: Result<(), String> =
            serde_json::from_slice(&reply.payload).map_err(Setback::passing)?;
        answer.map_err(|reason| Setback::Final(LinkError(reason)))
    }
}

fn is_impostor(error: &ConnectError) -> bool {
    let cause = error.source().and_then(|it| it.downcast_ref::<io::Error>());
    let cause = cause.and_then(|it| it.get_ref()?.downcast_ref::<rustls::Error>());
    matches!(cause, Some(rustls::Error::InvalidCertificate(_)))
}
