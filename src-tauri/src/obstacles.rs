//! Requests to open an event, and what the start page must ask the user before one can be met.

use std::io::ErrorKind;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail};
use parking_lot::Mutex;
use podium_contest::ContestKind;
use podium_server::CannotListen;
use podium_store::{BackupSummary, StoreError, backups_at, is_backup, is_standby_copy};
use serde::{Deserialize, Serialize};

use crate::library;

/// How many ports after a taken one are tried for a suggestion.
const PORTS_TRIED: usize = 100;

#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum EventToOpen {
    /// Any path that the user has named.
    Folder {
        folder: PathBuf,
    },
    /// An event or a backup, for a user who has accepted that it lacks some records or files.
    WhatIsLeft {
        folder: PathBuf,
    },
    /// It is restored into a new event folder.
    Backup {
        folder: PathBuf,
    },
    /// Opening it takes over from its host.
    StandbyCopy {
        folder: PathBuf,
    },
    New {
        name: String,
        place: PathBuf,
        template: Option<Template>,
        /// A template brings its own.
        contest_kind: Option<ContestKind>,
    },
    Demo {
        simulate: bool,
    },
}

/// An earlier event that a new one is set up like.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Template {
    pub folder: PathBuf,
    pub keeps_teams: bool,
    pub keeps_problems: bool,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Obstacle {
    Damage {
        folder: PathBuf,
        message: String,
        backup: Option<PathBuf>,
        is_acceptable: bool,
    },
    Backups {
        backups: Vec<BackupSummary>,
    },
    StandbyCopy {
        folder: PathBuf,
    },
    Port {
        /// What to open with the new address. An event that has been made is not made again.
        event: EventToOpen,
        address: SocketAddr,
        cause: PortFault,
        suggested: SocketAddr,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub enum PortFault {
    Taken,
    Forbidden,
    /// The IP address is not one of this machine's.
    Elsewhere,
}

/// The obstacle of a request that did not come from the start page, until that page takes it.
#[derive(Default)]
pub struct Waiting(pub Mutex<Option<Obstacle>>);

/// The folder that a path stands for. A file of an event or a backup stands for its folder. So
/// does its first subfolder, which the system's dialog selects once the user has gone inside.
pub fn folder_of(path: &Path) -> anyhow::Result<PathBuf> {
    let path = library::typed_path(path)?;
    let found = path.canonicalize().map_err(|cause| match cause.kind() {
        ErrorKind::NotFound => anyhow!("There is no folder {}.", path.display()),
        _ => anyhow!("Cannot open {}: {cause}", path.display()),
    })?;
    let holder = found
        .parent()
        .filter(|_| found.is_file() || found.ends_with("blobs"));
    let holder = holder.filter(|it| library::holds_event(it));
    Ok(holder.map_or_else(|| found.clone(), Path::to_owned))
}

impl Obstacle {
    /// What must be asked about a folder that is not an ordinary event. Fails if there is nothing
    /// in it to open.
    pub fn in_folder(folder: &Path) -> anyhow::Result<Option<Self>> {
        if is_standby_copy(folder) {
            let folder = folder.to_owned();
            return Ok(Some(Self::StandbyCopy { folder }));
        }
        if library::holds_event(folder) && !is_backup(folder) {
            return Ok(None);
        }
        let backups = backups_at(folder);
        if backups.is_empty() {
            bail!(
                "{} is not a Podium event, and holds no backup. An event's folder has a file podium.db.",
                folder.display()
            );
        }
        Ok(Some(Self::Backups { backups }))
    }

    /// The obstacle that an error stands for, or else the error in the window's words.
    pub fn of(error: anyhow::Error, event: EventToOpen) -> anyhow::Result<Self> {
        if let Some(CannotListen { address, cause }) = error.downcast_ref() {
            return Ok(Self::port(event, *address, cause.kind()));
        }
        let (EventToOpen::Folder { folder } | EventToOpen::Backup { folder }) = event else {
            return Err(error);
        };
        match error.downcast_ref::<StoreError>() {
            Some(it) if it.offered_backup().is_some() || it.is_acceptable_loss() => {
                Ok(Self::Damage {
                    folder,
                    message: it.to_string(),
                    backup: it.offered_backup().map(PathBuf::from),
                    is_acceptable: it.is_acceptable_loss(),
                })
            }
            Some(StoreError::Unfinished(_)) => bail!(
                "{} was being made or restored when Podium was interrupted. Make or restore it again.",
                folder.display()
            ),
            _ => Err(error),
        }
    }

    fn port(event: EventToOpen, address: SocketAddr, cause: ErrorKind) -> Self {
        let (cause, ip, first) = match cause {
            ErrorKind::AddrInUse => (PortFault::Taken, address.ip(), address.port()),
            ErrorKind::PermissionDenied => (PortFault::Forbidden, address.ip(), 8080),
            _ => (
                PortFault::Elsewhere,
                Ipv4Addr::UNSPECIFIED.into(),
                address.port(),
            ),
        };
        let ports = (first..=u16::MAX).take(PORTS_TRIED);
        let mut addresses = ports.map(|port| SocketAddr::new(ip, port));
        let free = addresses.find(|it| TcpListener::bind(it).is_ok());
        Self::Port {
            event,
            address,
            cause,
            suggested: free.unwrap_or(SocketAddr::new(ip, first)),
        }
    }
}
