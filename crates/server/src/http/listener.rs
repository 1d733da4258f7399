//! Accepts connections, and limits how many each address can keep open.

use std::collections::HashMap;
use std::io;
use std::net::{IpAddr, SocketAddr};
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use parking_lot::Mutex;
use rustix::process::{Resource, getrlimit, setrlimit};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpSocket};
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;
use tokio_util::task::TaskTracker;

use crate::background::Background;

const MAX_CONNECTIONS: usize = 16_000;
/// Does not apply to loopback addresses.
const MAX_PER_ADDRESS: usize = 256;
const BACKLOG: u32 = 4096;
/// The time allowed for a request's headers, for a TLS handshake, and between requests.
const READ_TIMEOUT: Duration = Duration::from_secs(20);
/// A connection is closed when the client acknowledges no data for this long.
const WRITE_TIMEOUT_MS: u32 = 60_000;
const MAX_HEADER_BYTES: usize = 64 * 1024;

#[derive(Clone)]
pub enum ListenerKind {
    Lan(Option<TlsAcceptor>),
    /// On loopback, for the desktop's own windows.
    Window,
}

#[derive(Clone, Copy, Debug)]
pub struct Peer {
    pub address: IpAddr,
    pub is_window: bool,
}

#[derive(Default)]
struct ConnectionCounts {
    total: usize,
    by_address: HashMap<IpAddr, usize>,
}

/// Counts as one open connection until it is dropped. A WebSocket keeps its permit after the
/// upgrade request has ended.
pub struct ConnectionPermit {
    all: Arc<Mutex<ConnectionCounts>>,
    address: IpAddr,
}

impl ConnectionPermit {
    fn acquire(all: &Arc<Mutex<ConnectionCounts>>, address: IpAddr) -> Option<Arc<Self>> {
        let mut counts = all.lock();
        let own = counts.by_address.get(&address).copied().unwrap_or(0);
        if counts.total >= MAX_CONNECTIONS || (own >= MAX_PER_ADDRESS && !address.is_loopback()) {
            return None;
        }
        counts.total += 1;
        counts.by_address.insert(address, own + 1);
        let all = all.clone();
        Some(Arc::new(Self { all, address }))
    }
}

impl Drop for ConnectionPermit {
    fn drop(&mut self) {
        let mut counts = self.all.lock();
        counts.total -= 1;
        if let Some(own) = counts
            .by_address
            .remove(&self.address)
            .filter(|&own| own > 1)
        {
            counts.by_address.insert(self.address, own - 1);
        }
    }
}

/// Desktops start programs with a limit of about a thousand open files, too few for a contest.
pub fn raise_descriptor_limit() {
    let mut limit = getrlimit(Resource::Nofile);
    limit.current = limit
        .maximum
        .map(|maximum| maximum.min(65_536))
        .max(limit.current);
    if let Err(error) = setrlimit(Resource::Nofile, limit) {
        tracing::warn!(%error, "could not raise the limit on open files");
    }
}

pub fn bind(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = if address.is_ipv4() {
        TcpSocket::new_v4()?
    } else {
        TcpSocket::new_v6()?
    };
    socket.set_reuseaddr(true)?;
    socket.bind(address)?;
    socket.listen(BACKLOG)
}

/// Serves `router` until the event closes. `connections` tracks the open connections, so that
/// stopping can wait for them.
pub fn serve(
    listener: TcpListener,
    kind: ListenerKind,
    router: Router,
    background: &Background,
    connections: &TaskTracker,
) {
    let stopping = background.clone();
    let (connections, all) = (connections.clone(), Arc::default());
    background.spawn(async move {
        loop {
            let Ok((stream, from)) = listener.accept().await else {
                tokio::time::sleep(Duration::from_millis(50)).await;
                continue;
            };
            let address = from.ip().to_canonical();
            let Some(permit) = ConnectionPermit::acquire(&all, address) else {
                continue;
            };
            let _ = stream.set_nodelay(true);
            let _ = rustix::net::sockopt::set_tcp_user_timeout(&stream, WRITE_TIMEOUT_MS);
            let connection = Connection {
                router: router.clone(),
                peer: Peer {
                    address,
                    is_window: matches!(kind, ListenerKind::Window),
                },
                permit,
                stopping: stopping.clone(),
            };
            match &kind {
                ListenerKind::Lan(Some(tls)) => {
                    let handshake = timeout(READ_TIMEOUT, tls.accept(stream));
                    connections.spawn(async move {
                        if let Ok(Ok(stream)) = handshake.await {
                            connection.serve(stream).await;
                        }
                    })
                }
                _ => connections.spawn(connection.serve(stream)),
            };
        }
    });
}

struct Connection {
    router: Router,
    peer: Peer,
    permit: Arc<ConnectionPermit>,
    stopping: Background,
}

impl Connection {
    async fn serve(self, stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static) {
        let routes = TowerToHyperService::new(self.router);
        let service = service_fn(move |mut request: hyper::Request<_>| {
            request.extensions_mut().insert(self.peer);
            request.extensions_mut().insert(self.permit.clone());
            routes.call(request)
        });
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(READ_TIMEOUT)
            .max_buf_size(MAX_HEADER_BYTES)
            .serve_connection(TokioIo::new(stream), service);
        let mut connection = pin!(connection.with_upgrades());
        if self
            .stopping
            .run_until_stopped(connection.as_mut())
            .await
            .is_none()
        {
            connection.as_mut().graceful_shutdown();
            let _ = connection.await;
        }
    }
}
