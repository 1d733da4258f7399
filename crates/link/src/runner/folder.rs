//! The folder in which a runner keeps its credentials and its cache between starts.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io::ErrorKind;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use crate::code::JoinCode;
use crate::error::LinkError;
use crate::protocol::{MAX_ADDRESSES, RunnerCredentials};
use crate::secrets::{random_secret, write_secret};

const MAX_RUNNERS_PER_MACHINE: usize = 64;

/// A folder that is locked, so that one runner has it to itself.
pub struct RunnerFolder {
    folder: PathBuf,
    /// The addresses that the host has announced since this start. The folder may not be writable.
    announced: Mutex<Option<Vec<String>>>,
    _lock: File,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct SavedCredentials {
    pub credentials: RunnerCredentials,
    /// The secret of the join code that the credentials were made for.
    pub join_secret: String,
}

impl RunnerFolder {
    /// Locks the first of this machine's folders that no other runner is using. The folders are
    /// named after the machine, since several machines may be copies of one disk, or share a home
    /// folder.
    pub fn claim(parent: &Path, name: &str) -> Result<Self, LinkError> {
        let machine = &blake3::hash(name.as_bytes()).to_hex()[..8];
        for number in 1..=MAX_RUNNERS_PER_MACHINE {
            let folder = parent.join(format!("{machine}-{number}"));
            let doing = format!("use {}", folder.display());
            let created = DirBuilder::new()
                .recursive(true)
                .mode(0o700)
                .create(&folder);
            let lock = created.and_then(|()| File::create(folder.join("lock")));
            let lock = lock.map_err(LinkError::of(&doing))?;
            match lock.try_lock() {
                Ok(()) => {
                    return Ok(Self {
                        folder,
                        announced: Mutex::default(),
                        _lock: lock,
                    });
                }
                Err(TryLockError::WouldBlock) => {}
                Err(TryLockError::Error(cause)) => return Err(LinkError::of(doing)(cause)),
            }
        }
        let message = format!("{MAX_RUNNERS_PER_MACHINE} runners are running here already.");
        Err(LinkError(message))
    }

    pub fn cache_folder(&self) -> PathBuf {
        self.folder.join("data")
    }

    /// Deletes the tests and sources that hosts have sent.
    pub fn wipe_cache(&self) -> Result<(), LinkError> {
        let folder = self.cache_folder();
        match fs::remove_dir_all(&folder) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                let doing = format!(
                    "delete this revoked machine's tests in {}",
                    folder.display()
                );
                Err(LinkError::of(doing)(error))
            }
            _ => Ok(()),
        }
    }

    /// Where else the host that made this code has said that it may be found.
    pub fn addresses(&self, code: &JoinCode) -> Vec<String> {
        let saved = || {
            let text = fs::read_to_string(self.addresses_path(code)).unwrap_or_default();
            text.lines().map(str::to_owned).collect()
        };
        let mut addresses: Vec<String> = self.announced.lock().clone().unwrap_or_else(saved);
        addresses.truncate(MAX_ADDRESSES);
        addresses
    }

    pub fn save_addresses(&self, code: &JoinCode, addresses: &[String]) {
        *self.announced.lock() = Some(addresses.to_vec());
        if let Err(error) = write_secret(&self.addresses_path(code), &addresses.join("\n")) {
            tracing::warn!(%error, "the host's addresses will be forgotten at a restart");
        }
    }

    /// The saved credentials for the host that made this code.
    pub fn credentials(&self, code: &JoinCode) -> Option<SavedCredentials> {
        serde_json::from_slice(&fs::read(self.credentials_path(code)).ok()?).ok()
    }

    /// Generates and saves credentials. They are saved before the host gets them, so that a crash
    /// cannot leave the host with an account that no runner can use.
    pub fn new_credentials(&self, code: &JoinCode) -> Result<SavedCredentials, LinkError> {
        let saved = SavedCredentials {
            credentials: RunnerCredentials {
                id: random_secret(),
                secret: random_secret(),
            },
            join_secret: code.secret.clone(),
        };
        let json = serde_json::to_string(&saved).map_err(LinkError::of("save credentials"))?;
        write_secret(&self.credentials_path(code), &json)?;
        Ok(saved)
    }

    fn addresses_path(&self, code: &JoinCode) -> PathBuf {
        self.folder.join(format!("{}.addresses", code.pin))
    }

    fn credentials_path(&self, code: &JoinCode) -> PathBuf {
        self.folder.join(format!("{}.json", code.pin))
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::RunnerFolder;
    use crate::code::JoinCode;

    #[test]
    fn runners_that_run_at_once_or_have_other_names_never_share_a_folder() {
        let parent = tempfile::tempdir().unwrap();
        let claim = |name| RunnerFolder::claim(parent.path(), name).unwrap();
        let first = claim("spare");
        let path = first.cache_folder();
        assert_ne!(claim("spare").cache_folder(), path);
        drop(first);
        assert_ne!(claim("other").cache_folder(), path);
        assert_eq!(claim("spare").cache_folder(), path);
    }

    #[test]
    fn credentials_that_a_released_runner_saved_are_found() {
        let parent = tempfile::tempdir().unwrap();
        let code = JoinCode {
            address: "127.0.0.1:24000".parse().unwrap(),
            pin: "pin".into(),
            secret: "new".into(),
        };
        let folder = RunnerFolder::claim(parent.path(), "spare").unwrap();
        let json = r#"{"credentials": {"id": "1f", "secret": "2e"}, "join_secret": "old"}"#;
        fs::write(parent.path().join("db4ab5d3-1/pin.json"), json).unwrap();
        let saved = folder.credentials(&code).unwrap();
        let found = [
            saved.credentials.id,
            saved.credentials.secret,
            saved.join_secret,
        ];
        assert_eq!(found, ["1f", "2e", "old"]);
    }
}
