//! The password for the other system. It is in a file of its own that only its owner may read, so
//! it is in no backup, export or standby's copy.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use podium_rules::ContestId;
use serde::{Deserialize, Serialize};
use url::Url;

#[derive(Serialize, Deserialize)]
struct Login {
    origin: String,
    username: String,
    password: String,
}

fn path(folder: &Path, contest: &ContestId) -> PathBuf {
    let hash = blake3::hash(contest.as_str().as_bytes()).to_hex();
    folder.join(format!("shadow-{:.16}.secret", hash.as_str()))
}

/// The password that was given for this origin and this username, and for no other.
pub fn password(folder: &Path, contest: &ContestId, url: &Url, username: &str) -> Option<String> {
    let login: Login = serde_json::from_slice(&fs::read(path(folder, contest)).ok()?).ok()?;
    let fits = login.origin == url.origin().ascii_serialization() && login.username == username;
    fits.then_some(login.password)
}

pub fn save(
    folder: &Path,
    contest: &ContestId,
    url: &Url,
    (username, password): (&str, &str),
) -> io::Result<()> {
    let login = Login {
        origin: url.origin().ascii_serialization(),
        username: username.to_owned(),
        password: password.to_owned(),
    };
    // A temporary file is readable only by its owner.
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&serde_json::to_vec(&login)?)?;
    file.as_file().sync_all()?;
    Ok(file.persist(path(folder, contest)).map(drop)?)
}

pub fn forget(folder: &Path, contest: &ContestId) {
    let _ = fs::remove_file(path(folder, contest));
}
