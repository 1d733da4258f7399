//! Starting and stopping an event.

mod joined;
mod logging;
mod memory;
mod standby;
mod standing_by;

pub use joined::{JoinedRunner, RunnerProgress, read_join_code};
pub use logging::start_logging;
pub use standby::take_over;
pub use standing_by::{Standby, StandbyProgress};

use std::io::ErrorKind;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use podium_grader_core::Grader;
use podium_rules::Phase;
use podium_setup::Config;
use podium_store::{Occasion, Store};
use tokio::net::TcpListener;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::{OnceCell, broadcast};
use tokio_util::task::TaskTracker;

use crate::app::App;
use crate::http;
use crate::http::addresses::Endpoint;
use crate::http::listener::{self, ListenerKind};
use crate::live::Notice;
use crate::maintenance::keep_awake;
use crate::publisher::Publisher;
use crate::services::settings::grader_settings;
use crate::shadow::Shadows;
use crate::view::TaskKind;
use crate::{demo, routes};

const DEFAULT_PORT: u16 = 8080;
const PORTS_TRIED: u16 = 20;
/// How long [`Host::stop`] waits for running requests and jobs, and then again for the last backup.
const GRACE: Duration = Duration::from_secs(4);

/// Settings that replace the event's own, for one start.
#[derive(Clone, Debug, Default)]
pub struct HostOptions {
    pub listen: Option<SocketAddr>,
    pub slots: Option<usize>,
}

/// Why [`Host::start`] has no address to serve at.
#[derive(Debug)]
pub struct CannotListen {
    pub address: SocketAddr,
    pub cause: std::io::Error,
}

impl std::fmt::Display for CannotListen {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let remedy = "choose another with --listen, or with \"listen\" in config.json";
        write!(formatter, "cannot listen on {}; {remedy}", self.address)
    }
}

impl std::error::Error for CannotListen {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.cause)
    }
}

/// A running event.
pub struct Host {
    app: App,
    connections: TaskTracker,
    window_address: OnceCell<SocketAddr>,
}

impl Host {
    /// If this fails, the store is closed.
    pub async fn start(store: Store, options: HostOptions) -> anyhow::Result<Self> {
        let started = Self::serve(store.clone(), options).await;
        if started.is_err() {
            store.close().await;
        }
        started
    }

    async fn serve(store: Store, options: HostOptions) -> anyhow::Result<Self> {
        let config = Config::load(store.folder())?;
        let socket = bind(options.listen.or(config.listen))?;
        let address = socket.local_addr()?;
        let tls = config
            .https
            .then(|| http::tls::acceptor(store.folder()))
            .transpose()?;
        logging::log_to(store.folder());
        memory::tune_allocator();
        listener::raise_descriptor_limit();
        let grader = Grader::start(store, grader_settings(&config, options.slots)).await?;
        let endpoint = Endpoint {
            address,
            is_https: config.https,
        };
        let app = App::new(grader, config, options.slots, endpoint);
        start_background_work(&app).await;
        let connections = TaskTracker::new();
        let router = routes::router(&app);
        for socket in std::iter::once(socket).chain(standby::bind_announced(&app)) {
            let kind = ListenerKind::Lan(tls.clone());
            listener::serve(socket, kind, router.clone(), &app.background, &connections);
        }
        tracing::info!(%address, "the event is open");
        Ok(Self {
            app,
            connections,
            window_address: OnceCell::new(),
        })
    }

    pub fn store(&self) -> &Store {
        &self.app.store
    }

    pub fn shadows(&self) -> &Shadows {
        &self.app.shadows
    }

    /// The URLs at which browsers reach the event. The first is the best for contestants.
    pub fn urls(&self) -> Vec<String> {
        self.app.endpoint.urls()
    }

    /// The loopback origin from which the desktop's windows load their pages.
    pub async fn window_origin(&self) -> anyhow::Result<String> {
        let address = self.window_address.get_or_try_init(async || {
            let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
            let address = socket.local_addr();
            listener::serve(
                socket,
                ListenerKind::Window,
                routes::router(&self.app),
                &self.app.background,
                &self.connections,
            );
            address
        });
        Ok(format!("http://{}", address.await?))
    }

    /// A one-time URL that signs a window in as the organizer.
    pub async fn window_url(&self) -> anyhow::Result<String> {
        let (origin, ticket) = (self.window_origin().await?, self.app.auth.issue_ticket());
        Ok(format!("{origin}/api/v1/session/window?ticket={ticket}"))
    }

    pub fn is_under_way(&self) -> bool {
        self.store().read().is_under_way(self.store().now())
    }

    /// Whether a contest is set to start by itself.
    pub fn has_scheduled_start(&self) -> bool {
        let (state, now) = (self.store().read(), self.store().now());
        let mut contests = state.contests.values();
        contests
            .any(|it| it.schedule.start.is_some() && state.last_phase(it, now) == Phase::Waiting)
    }

    pub fn is_importing(&self) -> bool {
        let tasks = self.app.tasks.list();
        tasks
            .iter()
            .any(|it| it.kind == TaskKind::Import && !it.has_ended())
    }

    /// Notices that the organizer should see even when the window is hidden.
    pub fn notices(&self) -> broadcast::Receiver<Notice> {
        self.app.hub.notices()
    }

    /// Starts the demo's simulated teams.
    pub fn simulate(&self) {
        let (intake, boards) = (self.app.intake.clone(), self.app.boards.clone());
        self.app.background.spawn(demo::play(intake, boards));
    }

    /// Takes no more work, finishes what it can within a few seconds, and closes the event.
    pub async fn stop(&self) {
        self.app.background.stop();
        self.app.tasks.cancel_all();
        self.connections.close();
        let requests = tokio::time::timeout(GRACE, self.connections.wait());
        let _ = tokio::join!(requests, self.app.grader.stop(GRACE));
        self.app.link.stop().await;
        let _ = tokio::time::timeout(GRACE, self.app.backups.back_up(Occasion::Routine)).await;
        self.app.store.close().await;
        tracing::info!("the event is closed");
    }
}

async fn start_background_work(app: &App) {
    let (background, store) = (&app.background, &app.store);
    let publisher = Publisher {
        store: store.clone(),
        grader: app.grader.clone(),
        link: app.link.clone(),
        hub: app.hub.clone(),
        boards: app.boards.clone(),
        alarms: app.alarms.clone(),
    };
    publisher.start(background);
    background.spawn(app.backups.clone().keep_current());
    background.spawn(app.health.clone().follow_failures(store.watch_failures()));
    background.spawn(app.alarms.mending.clone().patrol());
    background.spawn(app.alarms.mending.clone().keep_mending());
    background.spawn(keep_awake(store.clone(), app.health.clone()));
    background.spawn(
        app.linked_folders
            .clone()
            .follow(store.clone(), app.hub.clone()),
    );
    app.health.probe(store.folder().to_owned()).await;
    background.spawn(app.health.clone().keep_probing(store.folder().to_owned()));
    routes::metrics::serve(app);
    app.languages.warm_up(&store.read());
    background.spawn(standby::watch(app.link.clone(), app.hub.clone()));
    app.link.configure(&app.settings.current().link).await;
    app.link.wait_for_standby().await;
    app.shadows.resume();
}

fn bind(address: Option<SocketAddr>) -> anyhow::Result<TcpListener> {
    let bind = |address| listener::bind(address).map_err(|cause| CannotListen { address, cause });
    if let Some(address) = address {
        return Ok(bind(address)?);
    }
    let mut port = DEFAULT_PORT;
    loop {
        match bind((Ipv4Addr::UNSPECIFIED, port).into()) {
            Err(error) if error.cause.kind() == ErrorKind::AddrInUse => {
                port += 1;
                if port == DEFAULT_PORT + PORTS_TRIED {
                    return Err(anyhow::Error::new(error).context("the usual ports are taken"));
                }
            }
            bound => return Ok(bound?),
        }
    }
}

/// Resolves at SIGTERM or SIGINT. The signals are caught from the moment of this call.
pub fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

/// Reads `HOST:PORT`, or a port alone for all addresses.
pub fn parse_listen(text: &str) -> Result<SocketAddr, String> {
    let (host, port) = text.rsplit_once(':').unwrap_or(("", text));
    let host = match host {
        "" => "0.0.0.0",
        "localhost" => "127.0.0.1",
        other => other,
    };
    let address = format!("{host}:{port}").parse();
    address.map_err(|_| "write an IP address and a port, such as 0.0.0.0:8080".to_owned())
}
