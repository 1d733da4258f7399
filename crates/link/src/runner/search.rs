//! Finds the host among the addresses that the runner knows. The pin tells it from any other machine.

use std::error::Error;
use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use async_nats::{Client, ConnectError, ConnectErrorKind};
use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;
use tokio::net::lookup_host;
use tokio::time::{Instant, timeout, timeout_at};

use crate::code::JoinCode;
use crate::connect::connect;

/// A contest room's name server, if it has one, is in the room.
const LOOKUP_TIMEOUT: Duration = Duration::from_secs(2);
const MAX_ADDRESSES_PER_NAME: usize = 4;
/// How long other addresses get once one has refused the credentials. The one that refused may be
/// an old copy of the host.
const SECOND_OPINION_TIME: Duration = Duration::from_millis(500);

/// Why no address gave a connection.
pub enum SearchFailure {
    /// A broker that has the host's certificate does not know the credentials.
    Refused,
    /// Another machine has the join code's address.
    WrongHost,
    /// The error at the join code's address.
    Unreachable(String),
}

/// Tries the code's address and all of `others` at once, and takes the first that accepts the user.
pub async fn search(
    code: &JoinCode,
    others: &[String],
    user: &str,
    password: &str,
) -> Result<(SocketAddr, Client), SearchFailure> {
    let own = code.address.to_string();
    let mut attempts = FuturesUnordered::new();
    attempts.push(attempt(code, &own, user, password));
    for other in others.iter().filter(|it| **it != own) {
        attempts.push(attempt(code, other, user, password));
    }
    let mut failure = SearchFailure::Unreachable(own.clone());
    while let Some((is_own, result)) = attempts.next().await {
        match result {
            Ok(found) => return Ok(found),
            Err(SearchFailure::Refused) => {
                let deadline = Instant::now() + SECOND_OPINION_TIME;
                while let Ok(Some((_, result))) = timeout_at(deadline, attempts.next()).await {
                    if result.is_ok() {
                        return result;
                    }
                }
                return Err(SearchFailure::Refused);
            }
            Err(other) if is_own => failure = other,
            Err(_) => {}
        }
    }
    Err(failure)
}

/// The first value says whether `target` is the code's own address.
async fn attempt(
    code: &JoinCode,
    target: &str,
    user: &str,
    password: &str,
) -> (bool, Result<(SocketAddr, Client), SearchFailure>) {
    let is_own = target.parse() == Ok(code.address);
    let addresses: Vec<SocketAddr> = match timeout(LOOKUP_TIMEOUT, lookup_host(target)).await {
        Ok(Ok(found)) => found.take(MAX_ADDRESSES_PER_NAME).collect(),
        _ => Vec::new(),
    };
    let mut failure = SearchFailure::Unreachable(target.to_owned());
    for address in addresses {
        failure = match connect(address, &code.pin, user, password).await {
            Ok(client) => return (is_own, Ok((address, client))),
            Err(error) if error.kind() == ConnectErrorKind::AuthorizationViolation => {
                return (is_own, Err(SearchFailure::Refused));
            }
            Err(error) if has_wrong_certificate(&error) => SearchFailure::WrongHost,
            Err(error) => SearchFailure::Unreachable(format!("{address}: {error}")),
        };
    }
    (is_own, Err(failure))
}

fn has_wrong_certificate(error: &ConnectError) -> bool {
    let cause = error.source().and_then(|it| it.downcast_ref::<io::Error>());
    let cause = cause.and_then(|it| it.get_ref()?.downcast_ref::<rustls::Error>());
    matches!(cause, Some(rustls::Error::InvalidCertificate(_)))
}
