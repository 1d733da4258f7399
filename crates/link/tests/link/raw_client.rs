//! A runner that uses none of the crate's code. It spells out the users, subjects, framing and JSON
//! of protocol 2, so a change to any of them fails a test.

use std::sync::Arc;
use std::time::Duration;

use async_nats::{Client, ConnectOptions, Subscriber};
use futures_util::StreamExt;
use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::{ClientConfig, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};
use serde_json::{Value, json};
use tokio::time::sleep;
use tokio_util::task::AbortOnDropHandle;

use crate::event::within_timeout;
use crate::harness::TestHost;

pub const ID: &str = "0123456789abcdef0123456789abcdef";
pub const SECRET: &str = "fedcba9876543210fedcba9876543210";
const RETRY_PAUSE: Duration = Duration::from_millis(50);

/// A connection to the host's broker.
pub struct RawClient(Client);

/// The runner's side of a link session.
pub struct RawSession {
    client: Client,
    subject: String,
    incoming: Subscriber,
    _heartbeats: AbortOnDropHandle<()>,
}

/// The 16 characters of a join code that follow the 22 of the pin.
pub fn join_secret(code: &str) -> String {
    code.replace('-', "")[22..38].to_owned()
}

impl RawClient {
    /// Waits until the broker accepts the user, since the broker loads changes in the background.
    pub async fn connect(host: &TestHost, user: &str, password: &str) -> Self {
        let code = host.code();
        let url = format!("tls://{}", code.split_once('@').unwrap().1);
        let connecting = async {
            loop {
                let options = ConnectOptions::with_user_and_password(user.into(), password.into());
                match options.tls_client_config(tls(host)).connect(&url).await {
                    Ok(client) => return Self(client),
                    Err(_) => sleep(RETRY_PAUSE).await,
                }
            }
        };
        within_timeout(&format!("the broker to accept {user}"), connecting).await
    }

    /// Connects with the host's current join code.
    pub async fn connect_to_join(host: &TestHost) -> Self {
        Self::connect(host, "join", &join_secret(&host.code())).await
    }

    /// Joins under this name, and connects to the new account.
    pub async fn join(host: &TestHost, name: &str) -> Self {
        let request = json!({
            "join_secret": join_secret(&host.code()),
            "name": name,
            "credentials": {"id": ID, "secret": SECRET},
        });
        let joining = Self::connect_to_join(host).await;
        assert_eq!(joining.request("join", request).await, json!({"Ok": null}));
        Self::connect(host, ID, SECRET).await
    }

    /// Repeats the request until the host, which may not have subscribed yet, replies.
    pub async fn request(&self, subject: &'static str, body: Value) -> Value {
        let asking = async {
            loop {
                match self.0.request(subject, body.to_string().into()).await {
                    Ok(reply) => return serde_json::from_slice(&reply.payload).unwrap(),
                    Err(_) => sleep(RETRY_PAUSE).await,
                }
            }
        };
        within_timeout(&format!("a reply to {subject}"), asking).await
    }

    /// Offers one slot that has C.
    pub async fn start_session(&self) -> RawSession {
        let version = env!("CARGO_PKG_VERSION");
        let hello = |offer: Value| json!({"protocol": 2, "version": version, "offer": offer});
        let reply = self.request("hello", hello(Value::Null)).await;
        let info = json!({
            "name": "ignored", "slots": 1, "cores": 1, "memory_bytes": 1024,
            "languages": {"c": "gcc 12"}, "speed": null,
        });
        let offer = json!({"digest": reply["languages"]["digest"], "info": info});
        let reply = self.request("hello", hello(offer)).await;
        let session = reply["welcome"]["session"].as_str().unwrap();
        let incoming = self.0.subscribe(format!("deliver.down.{session}")).await;
        let subject = format!("up.{session}");
        let (client, heartbeat_subject) = (self.0.clone(), subject.clone());
        let heartbeats = tokio::spawn(async move {
            loop {
                let _ = client.publish(heartbeat_subject.clone(), "".into()).await;
                sleep(Duration::from_secs(1)).await;
            }
        });
        RawSession {
            client: self.0.clone(),
            subject,
            incoming: incoming.unwrap(),
            _heartbeats: AbortOnDropHandle::new(heartbeats),
        }
    }
}

impl RawSession {
    pub async fn send(&self, message: Value) {
        let payload = format!("{message}\n").into();
        let sending = self.client.publish(self.subject.clone(), payload);
        sending.await.unwrap();
    }

    /// The body of the `perform` message for this lease.
    pub async fn assignment(&mut self, lease: u64) -> Value {
        let (mut message, _) = self.receive(|it| it["perform"]["lease"] == lease).await;
        message["perform"].take()
    }

    /// Asks for part of a file. Returns the `size` of the reply, and the attached bytes.
    pub async fn fetch(&mut self, request: u64, blob: &Value, offset: u64) -> (Value, Vec<u8>) {
        let want = json!({"want": {"request": request, "blob": blob, "offset": offset}});
        self.send(want).await;
        let (mut message, bytes) = self.receive(|it| it["piece"]["request"] == request).await;
        (message["piece"]["size"].take(), bytes)
    }

    /// Skips heartbeats and other messages, since any message may arrive twice.
    async fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> (Value, Vec<u8>) {
        let receiving = async {
            loop {
                let received = self.incoming.next().await.unwrap();
                let acknowledging = self.client.publish(received.reply.unwrap(), "".into());
                acknowledging.await.unwrap();
                let payload = received.payload;
                if let Some(end) = payload.iter().position(|&byte| byte == b'\n') {
                    let message = serde_json::from_slice(&payload[..end]).unwrap();
                    if is_wanted(&message) {
                        return (message, payload[end + 1..].to_vec());
                    }
                }
            }
        };
        within_timeout("a message from the host", receiving).await
    }
}

/// Trusts only the certificate in the host's event folder.
fn tls(host: &TestHost) -> ClientConfig {
    let path = host.event.store.folder().join("link/certificate.pem");
    let certificate = CertificateDer::from_pem_file(path).unwrap();
    let mut roots = RootCertStore::empty();
    roots.add(certificate).unwrap();
    #[expect(deprecated, reason = "the crate uses this provider")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let verifier = WebPkiServerVerifier::builder_with_provider(roots.into(), provider.clone());
    ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .unwrap()
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(NamedPodium(verifier.build().unwrap())))
        .with_no_client_auth()
}

/// Checks the certificate for the name `podium`, since the certificate names no address.
#[derive(Debug)]
struct NamedPodium(Arc<WebPkiServerVerifier>);

impl ServerCertVerifier for NamedPodium {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        _: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let name = ServerName::try_from("podium").unwrap();
        self.0
            .verify_server_cert(certificate, chain, &name, ocsp, now)
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.0
            .verify_tls12_signature(message, certificate, signature)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        self.0
            .verify_tls13_signature(message, certificate, signature)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.0.supported_verify_schemes()
    }
}
