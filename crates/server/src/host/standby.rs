//! Starting as the host that a standby has become, and as a host that has a standby.

use std::path::Path;
use std::sync::Arc;

use podium_link::{Link, LinkSettings, TakeOver};
use podium_setup::Config;
use podium_setup::event::open_event;
use tokio::net::TcpListener;

use crate::app::App;
use crate::http::listener;
use crate::live::{Hub, ServerMessage, Topic};

/// If the folder is a standby's copy, makes it an event that takes its host's place when it is
/// hosted, and returns true.
pub async fn take_over(folder: &Path) -> anyhow::Result<bool> {
    let Some(take_over) = TakeOver::begin(folder).await? else {
        return Ok(false);
    };
    // Settings that describe the old host's machine give way to this machine's.
    let mut config = Config::load(folder)?;
    config.listen = Some(take_over.listen());
    config.slots = take_over.slots();
    config.backup_folder.take_if(|it| !it.is_dir());
    config.link = LinkSettings {
        enabled: true,
        ..LinkSettings::default()
    };
    config.save(folder)?;
    let detail = format!("This machine is now the host. {}", take_over.currency());
    take_over.finish().await?;
    tracing::warn!("{detail}");

    let store = open_event(folder).await?;
    let auditing = store.write("standby", move |it| {
        it.audit("standby.take_over", detail);
        Ok(())
    });
    if let Err(error) = auditing.await {
        tracing::warn!(%error, "the take-over is not in the audit log");
    }
    store.close().await;
    Ok(true)
}

/// Browsers look for a new host at the address that it announced as a standby, so it listens there
/// even if it has been given another.
pub fn bind_announced(app: &App) -> Option<TcpListener> {
    let address = app.link.inherited_site()?.address;
    if address.port() == app.endpoint.address.port() {
        return None;
    }
    let bound = listener::bind(address).inspect_err(|error| {
        tracing::warn!(%address, %error, "the old host's browsers will not find this one");
    });
    bound.ok()
}

/// Watches for a take-over, and tells every page when the standby's address changes.
pub async fn watch(link: Link, hub: Arc<Hub>) {
    let changed = ServerMessage::Changed { topic: Topic::Host };
    link.watch_standby(|| hub.send(&changed, |_| true)).await;
}
