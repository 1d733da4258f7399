//! Decodes and cleans the file names in an archive, as Windows and macOS write them.

use encoding_rs::{Encoding, WINDOWS_1252};

use super::PackageError;
use crate::text::guess_code_page;

/// The upper half of code page 437, in which Western Windows writes the names in a zip.
const DOS_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

pub(crate) fn without_archive_extension(name: &str) -> &str {
    let lower = name.to_ascii_lowercase();
    let stem_length = match lower.strip_suffix(".tar.gz") {
        Some(stem) => stem.len(),
        None => lower.rfind('.').unwrap_or(0),
    };
    if stem_length == 0 {
        name
    } else {
        &name[..stem_length]
    }
}

/// Whether `path` is in, or is, a file or folder that a desktop or a tool creates for itself.
pub(crate) fn is_system_file(path: &str) -> bool {
    const SYSTEM_FILES: [&str; 6] = [
        "__MACOSX",
        ".DS_Store",
        "Thumbs.db",
        "desktop.ini",
        ".git",
        "__pycache__",
    ];
    path.split('/')
        .any(|name| SYSTEM_FILES.contains(&name) || name.starts_with("._"))
}

pub(super) fn is_absolute(path: &str) -> bool {
    matches!(path.as_bytes(), [b'/', ..] | [_, b':', b'/', ..])
}

/// A name from an archive as a plain relative path.
pub(super) fn clean(name: &str) -> Result<String, PackageError> {
    let path = name.replace('\\', "/");
    let parts: Vec<&str> = path
        .split('/')
        .filter(|part| !matches!(*part, "" | "."))
        .collect();
    if parts.contains(&"..") || (is_absolute(&path) && !parts.is_empty()) {
        return Err(PackageError::PathLeaves(name.to_owned()));
    }
    Ok(parts.join("/"))
}

#[derive(Clone, Copy)]
pub(super) enum CodePage {
    Dos,
    Other(&'static Encoding),
}

impl CodePage {
    /// One guess for all of an archive's names, so that a folder is spelled one way throughout.
    pub fn guess<'a>(names: impl Iterator<Item = &'a [u8]>) -> Self {
        let legacy: Vec<&[u8]> = names
            .filter(|name| str::from_utf8(name).is_err())
            .take(1000)
            .collect();
        let sample = legacy.join(&b'\n');
        let is_dos_letter = |byte: &u8| matches!(byte, 0..=0xa5 | 0xe1);
        if !sample.iter().all(is_dos_letter) {
            return Self::Other(guess_code_page(&sample));
        }
        // In a Western word, fewer than half the bytes are non-ASCII. In other scripts, at least
        // half are.
        let mut words = sample.split(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic());
        let accents = |word: &[u8]| word.iter().filter(|byte| !byte.is_ascii()).count();
        let is_western = words.all(|word| accents(word) <= 1 || accents(word) * 2 < word.len());
        match guess_code_page(&sample) {
            guess if is_western || guess == WINDOWS_1252 => Self::Dos,
            guess => Self::Other(guess),
        }
    }

    pub fn decode(self, name: &[u8]) -> String {
        let dos_letter = |&byte: &u8| match byte.checked_sub(0x80) {
            Some(upper) => DOS_LETTERS.chars().nth(upper.into()),
            None => Some(char::from(byte)),
        };
        match (str::from_utf8(name), self) {
            (Ok(name), _) => name.to_owned(),
            (_, Self::Dos) => name.iter().filter_map(dos_letter).collect(),
            (_, Self::Other(page)) => page.decode_without_bom_handling(name).0.into_owned(),
        }
    }
}

pub(super) fn decode_single(name: &[u8]) -> String {
    match str::from_utf8(name) {
        Ok(name) => name.to_owned(),
        Err(_) => CodePage::guess([name].into_iter()).decode(name),
    }
}
