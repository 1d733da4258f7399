//! Gathers the pictures that a statement shows.

use std::collections::{BTreeMap, HashMap};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::{Drawing, Files, MAX_PICTURE_BYTES, Tools};

const MAX_PICTURES: usize = 200;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');
/// LaTeX lets an author leave the extension out. A converted drawing is kept as `NAME.pdf.png`.
const ENDINGS: [&str; 10] = [
    "", ".png", ".jpg", ".jpeg", ".svg", ".gif", ".pdf", ".eps", ".ps", ".webp",
];

pub(super) struct Pictures<'a> {
    files: &'a dyn Files,
    tools: &'a dyn Tools,
    seen: HashMap<String, Option<String>>,
    pub assets: BTreeMap<String, Vec<u8>>,
    pub warnings: Vec<String>,
}

impl<'a> Pictures<'a> {
    pub fn new(files: &'a dyn Files, tools: &'a dyn Tools) -> Self {
        Self {
            files,
            tools,
            seen: HashMap::new(),
            assets: BTreeMap::new(),
            warnings: Vec::new(),
        }
    }

    /// The URL at which the site serves the picture that the author's HTML calls `source`. `None`,
    /// with a warning, if the picture cannot be used.
    pub fn address(&mut self, source: &str) -> Option<String> {
        if let Some(known) = self.seen.get(source) {
            return known.clone();
        }
        let address = match self.gather(source) {
            Ok(key) => Some(format!("assets/{}", utf8_percent_encode(&key, ESCAPED))),
            Err(reason) => {
                let name: String = source.chars().take(100).collect();
                self.warnings
                    .push(format!("the picture {name} is left out: {reason}"));
                None
            }
        };
        self.seen.insert(source.to_owned(), address.clone());
        address
    }

    fn gather(&mut self, source: &str) -> Result<String, String> {
        if self.seen.len() >= MAX_PICTURES {
            return Err(format!("a statement may show {MAX_PICTURES} at most"));
        }
        let (name, mut bytes) = self.find(source)?;
        if let Some(drawing) = drawing_in(&bytes) {
            bytes = self.tools.drawing_to_png(drawing, &bytes)?;
        }
        let extensions = extensions_for(&bytes).ok_or("save it as PNG, JPEG or SVG")?;
        if self.assets.values().map(Vec::len).sum::<usize>() + bytes.len() > MAX_PICTURE_BYTES {
            return Err("a statement's pictures may take 64 MiB in all".to_owned());
        }
        let lower = name.to_lowercase();
        let mut key = name;
        if !extensions.iter().any(|ending| lower.ends_with(ending)) {
            key += extensions[0];
        }
        while self.assets.get(&key).is_some_and(|taken| *taken != bytes) {
            key.insert(0, '_');
        }
        self.assets.insert(key.clone(), bytes);
        Ok(key)
    }

    fn find(&self, source: &str) -> Result<(String, Vec<u8>), &'static str> {
        if let Some(data) = source.strip_prefix("data:") {
            let bytes = match data.split_once(',').ok_or("its data is damaged")? {
                (kind, data) if kind.ends_with(";base64") => STANDARD
                    .decode(data.split_whitespace().collect::<String>())
                    .map_err(|_| "its data is damaged")?,
                (_, data) => percent_decode_str(data).collect(),
            };
            return Ok((format!("embedded-{}", self.assets.len() + 1), bytes));
        }
        if source.starts_with("//") || source.starts_with("http:") || source.starts_with("https:") {
            return Err("it is on the internet; save it beside the statement");
        }
        let path = source.replace('\\', "/");
        let decoded = percent_decode_str(path.split(['?', '#']).next().unwrap_or_default());
        let decoded = decoded.decode_utf8_lossy().replace('\\', "/");
        // The asset's key is tried too, since an edited statement has only its assets beside it.
        let names = [&*path, &*decoded, &key_for(&path), &key_for(&decoded)];
        let endings = ENDINGS.iter().chain(&[".pdf.png", ".eps.png", ".ps.png"]);
        let mut candidates = endings.flat_map(|ending| names.map(|name| format!("{name}{ending}")));
        candidates
            .find_map(|name| Some((key_for(&name), self.files.read(&name)?)))
            .ok_or("no such file lies beside the statement")
    }
}

fn key_for(path: &str) -> String {
    let parts = path
        .split('/')
        .filter(|part| !matches!(*part, "" | "." | ".."));
    parts.collect::<Vec<_>>().join("-")
}

fn drawing_in(bytes: &[u8]) -> Option<Drawing> {
    match bytes {
        [b'%', b'P', b'D', b'F', ..] => Some(Drawing::Pdf),
        [b'%', b'!', ..] | [0xc5, 0xd0, 0xd3, 0xc6, ..] => Some(Drawing::PostScript),
        _ => None,
    }
}

/// The extensions that fit a picture's content. Only the content counts, so that no other file,
/// such as an answer, reaches contestants as a picture.
pub(crate) fn extensions_for(bytes: &[u8]) -> Option<&'static [&'static str]> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    Some(match bytes {
        [0x89, b'P', b'N', b'G', ..] => &[".png"],
        [0xff, 0xd8, 0xff, ..] => &[".jpg", ".jpeg"],
        [b'G', b'I', b'F', b'8', ..] => &[".gif"],
        [
            b'R',
            b'I',
            b'F',
            b'F',
            _,
            _,
            _,
            _,
            b'W',
            b'E',
            b'B',
            b'P',
            ..,
        ] => &[".webp"],
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => &[".bmp"],
        _ if start.contains("<svg") => &[".svg"],
        _ => return None,
    })
}
