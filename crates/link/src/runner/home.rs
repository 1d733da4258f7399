//! What a runner keeps between starts: its credentials, and its cache.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::protocol::Credentials;
use crate::{JoinCode, LinkError, random_secret, write_secret};

const MOST_AT_ONCE: usize = 64;

/// A folder that one runner has to itself.
pub struct Home {
    folder: PathBuf,
    _lock: File,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Membership {
    pub credentials: Credentials,
    /// Of the code that they were made for.
    pub join_secret: String,
}

impl Home {
    /// The folders are named after the machine, since a room's machines may be copies of one disk
    /// or share their home folder.
    pub fn claim(parent: &Path, name: &str) -> Result<Self, LinkError> {
        let machine = &blake3::hash(name.as_bytes()).to_hex()[..8];
        for number in 1..=MOST_AT_ONCE {
            let folder = parent.join(format!("{machine}-{number}"));
            let doing = format!("use {}", folder.display());
            let made = DirBuilder::new()
                .recursive(true)
                .mode(0o700)
                .create(&folder);
            let lock = made.and_then(|()| File::create(folder.join("lock")));
            let lock = lock.map_err(LinkError::of(&doing))?;
            match lock.try_lock() {
                Ok(()) => {
                    return Ok(Self {
                        folder,
                        _lock: lock,
                    });
                }
                Err(TryLockError::WouldBlock) => {}
                Err(TryLockError::Error(cause)) => return Err(LinkError::of(doing)(cause)),
            }
        }
        let message = format!("{MOST_AT_ONCE} runners are running here already.");
        Err(LinkError(message))
    }

    pub fn cache_folder(&self) -> PathBuf {
        self.folder.join("data")
    }

    pub fn membership(&self, code: &JoinCode) -> Option<Membership> {
        serde_json::from_slice(&fs::read(self.path(code)).ok()?).ok()
    }

    /// They are saved before the host hears of them, so a crash leaves no account without an owner.
    pub fn new_membership(&self, code: &JoinCode) -> Result<Membership, LinkError> {
        let membership = Membership {
            credentials: Credentials {
                id: random_secret(),
                secret: random_secret(),
            },
            join_secret: code.secret.clone(),
        };
        let json = serde_json::to_string(&membership).map_err(LinkError::of("save credentials"))?;
        write_secret(&self.path(code), &json)?;
        Ok(membership)
    }

    fn path(&self, code: &JoinCode) -> PathBuf {
        self.folder.join(format!("{}.json", code.pin))
    }
}
