//! Reads from one origin over HTTP. No link and no redirect leads a request, or its password,
//! anywhere else.

use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, Bytes};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use futures_util::StreamExt;
use hyper::header::{AUTHORIZATION, CONTENT_TYPE, HOST, LOCATION, USER_AGENT};
use hyper::{Request, Response, StatusCode};
use hyper_util::rt::TokioIo;
use rustls::pki_types::ServerName;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio::time::timeout;
use tokio_rustls::TlsConnector;
use url::{Position, Url};

use super::tls::{self, Trust};

const ANSWER_TIMEOUT: Duration = Duration::from_secs(30);
const DOWNLOAD_TIMEOUT: Duration = Duration::from_secs(120);
const MAX_REDIRECTS: usize = 5;

/// Each is shown to the jury as it is.
#[derive(Debug, thiserror::Error)]
pub enum FetchError {
    #[error("The other system cannot be reached: {0}.")]
    Unreachable(String),
    #[error(
        "No authority that this machine knows has signed the other system's certificate. Its SHA-256 fingerprint is {0}."
    )]
    Untrusted(String),
    #[error("The other system answers \"{0}\"{hint}.", hint = hint_for(*.0))]
    Status(StatusCode),
    #[error("{0}")]
    Unfit(String),
}

fn hint_for(status: StatusCode) -> &'static str {
    match status {
        StatusCode::UNAUTHORIZED => ". Check the username and the password",
        StatusCode::FORBIDDEN => ". Use an account that may read all of the contest",
        _ => "",
    }
}

fn unreachable(cause: impl ToString) -> FetchError {
    FetchError::Unreachable(cause.to_string())
}

pub struct Client {
    home: Url,
    authorization: Option<String>,
    tls: Option<(TlsConnector, Arc<Trust>)>,
}

/// The body of a reply.
pub struct Reply(axum::body::BodyDataStream);

impl Client {
    /// Reads the machine's certificate authorities, so it blocks.
    pub fn new(
        home: &Url,
        login: Option<(&str, &str)>,
        certificate: Option<String>,
    ) -> Result<Self, FetchError> {
        let basic = |(name, password)| BASE64_STANDARD.encode(format!("{name}:{password}"));
        let tls = (home.scheme() == "https").then(|| tls::connector(certificate));
        Ok(Self {
            home: home.clone(),
            authorization: login.map(|it| format!("Basic {}", basic(it))),
            tls: tls.transpose().map_err(unreachable)?,
        })
    }

    pub async fn get(&self, url: &Url) -> Result<Reply, FetchError> {
        let mut url = url.clone();
        for _ in 0..=MAX_REDIRECTS {
            if url.origin() != self.home.origin() {
                return Err(FetchError::Unfit(format!(
                    "The other system points to {:.200}, and Podium goes to no address but the one that it was given.",
                    url.origin().ascii_serialization()
                )));
            }
            let response = timeout(ANSWER_TIMEOUT, self.request(&url)).await;
            let response = response.map_err(|_| unreachable("no answer in 30 s"))??;
            let header = |name| response.headers().get(name)?.to_str().ok();
            let is_page = header(CONTENT_TYPE).is_some_and(|it| it.starts_with("text/html"));
            let target = header(LOCATION).and_then(|it| url.join(it).ok());
            match (response.status(), target) {
                (StatusCode::OK, _) if is_page => {
                    let message = "The other system answers with a web page, and not its API.";
                    return Err(FetchError::Unfit(message.to_owned()));
                }
                (StatusCode::OK, _) => return Ok(Reply(response.into_body().into_data_stream())),
                (status, Some(target)) if status.is_redirection() => url = target,
                (status, _) => return Err(FetchError::Status(status)),
            }
        }
        let message = "The other system redirects in a circle.";
        Err(FetchError::Unfit(message.to_owned()))
    }

    pub async fn download(&self, url: &Url, limit: usize) -> Result<Vec<u8>, FetchError> {
        let mut reply = self.get(url).await?;
        let reading = timeout(DOWNLOAD_TIMEOUT, async {
            let mut bytes = Vec::new();
            while let Some(chunk) = reply.next().await? {
                bytes.extend_from_slice(&chunk);
                if bytes.len() > limit {
                    let message = format!("The other system sends more than {} MiB.", limit >> 20);
                    return Err(FetchError::Unfit(message));
                }
            }
            Ok(bytes)
        });
        (reading.await).map_err(|_| unreachable("a download took more than two minutes"))?
    }

    async fn request(&self, url: &Url) -> Result<Response<Body>, FetchError> {
        let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
        let port = url.port_or_known_default().unwrap_or_default();
        let socket = TcpStream::connect((host, port))
            .await
            .map_err(unreachable)?;
        let mut request = Request::get(&url[Position::BeforePath..Position::AfterQuery])
            .header(HOST, &url[Position::BeforeHost..Position::AfterPort])
            .header(USER_AGENT, "Podium");
        if let Some(authorization) = &self.authorization {
            request = request.header(AUTHORIZATION, authorization);
        }
        let request = request.body(Body::empty()).map_err(unreachable)?;
        let Some((connector, trust)) = &self.tls else {
            return exchange(socket, request).await;
        };
        let name = ServerName::try_from(host.to_owned()).map_err(unreachable)?;
        match connector.connect(name, socket).await {
            Ok(socket) => exchange(socket, request).await,
            Err(error) => {
                let refused = trust.refused.lock().take();
                Err(refused.map_or_else(|| unreachable(error), FetchError::Untrusted))
            }
        }
    }
}

/// The connection ends when the response is dropped.
async fn exchange(
    socket: impl AsyncRead + AsyncWrite + Unpin + Send + 'static,
    request: Request<Body>,
) -> Result<Response<Body>, FetchError> {
    let handshake = hyper::client::conn::http1::handshake(TokioIo::new(socket));
    let (mut sender, connection) = handshake.await.map_err(unreachable)?;
    tokio::spawn(connection);
    let response = sender.send_request(request).await.map_err(unreachable)?;
    Ok(response.map(Body::new))
}

impl Reply {
    /// `None` at the end. Dropping the future loses nothing.
    pub async fn next(&mut self) -> Result<Option<Bytes>, FetchError> {
        let chunk = self.0.next().await.transpose();
        chunk.map_err(|_| unreachable("the connection broke off"))
    }
}
