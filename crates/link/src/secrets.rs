//! Makes secrets, and writes the files that hold them.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use crate::error::LinkError;

/// 128 random bits, as 32 hexadecimal digits.
pub fn random_secret() -> String {
    format!("{:032x}", rand::random::<u128>())
}

/// Whether the text could be a result of [`random_secret`].
pub fn has_secret_format(text: &str) -> bool {
    text.len() == 32 && text.bytes().all(|it| it.is_ascii_hexdigit())
}

/// Atomically replaces a file with one that only its owner may read. A file that already has this
/// content is left alone, so that a restart needs no free disk space.
pub fn write_secret(path: &Path, content: &str) -> Result<(), LinkError> {
    if fs::read(path).is_ok_and(|old| old == content.as_bytes()) {
        return Ok(());
    }
    let partial = path.with_added_extension("part");
    let write = || -> io::Result<()> {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        let mut options = fs::OpenOptions::new();
        options.write(true).create(true).truncate(true).mode(0o600);
        let mut file = options.open(&partial)?;
        file.write_all(content.as_bytes())?;
        file.sync_all()?;
        fs::rename(&partial, path)
    };
    write().map_err(LinkError::of(format!("write {}", path.display())))
}
