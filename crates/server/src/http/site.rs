//! The pages, which are built into the program.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::LazyLock;

use axum::body::Bytes;
use axum::http::{HeaderMap, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use flate2::Compression;
use flate2::write::GzEncoder;
use parking_lot::Mutex;
use rust_embed::Embed;

use super::listener::Peer;

/// The pages' content security policy. Desktop windows get `ipc:` added, to call Tauri commands.
pub const PAGE_POLICY: &str = "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; \
    base-uri 'none'; form-action 'self'; frame-ancestors 'none'; connect-src 'self'";

#[derive(Embed)]
#[folder = "$PODIUM_PAGES"]
struct Pages;

static COMPRESSED: LazyLock<Mutex<HashMap<String, Bytes>>> = LazyLock::new(Mutex::default);

/// The content and the media type of the file at `path`. For work on the pages,
/// `PODIUM_UI_DIR` names a folder to serve instead.
pub fn page(path: &str) -> Option<(Cow<'static, [u8]>, &'static str)> {
    let name = Some(path.trim_start_matches('/')).filter(|it| !it.is_empty());
    let name = name.unwrap_or("index.html");
    let content = match std::env::var_os("PODIUM_UI_DIR") {
        Some(folder) if !name.contains("..") => {
            std::fs::read(Path::new(&folder).join(name)).ok()?.into()
        }
        _ => Pages::get(name)?.data,
    };
    Some((content, media_type(name)))
}

pub fn media_type(name: &str) -> &'static str {
    match name
        .rsplit('.')
        .next()
        .unwrap_or_default()
        .to_ascii_lowercase()
        .as_str()
    {
        "html" => "text/html; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "woff2" => "font/woff2",
        _ => super::download::BYTES,
    }
}

pub async fn serve(peer: Peer, method: Method, uri: Uri, headers: HeaderMap) -> Response {
    let found = page(uri.path()).filter(|_| matches!(method, Method::GET | Method::HEAD));
    let Some((content, kind)) = found else {
        return StatusCode::NOT_FOUND.into_response();
    };
    // The build puts a hash in the name of everything under assets/.
    let is_immutable = uri.path().starts_with("/assets/");
    let shell = if peer.is_window { " ipc:" } else { "" };
    let head = [
        (header::CONTENT_TYPE, kind),
        (
            header::CACHE_CONTROL,
            if is_immutable {
                "max-age=31536000, immutable"
            } else {
                "no-cache"
            },
        ),
        (
            header::CONTENT_SECURITY_POLICY,
            &format!("{PAGE_POLICY}{shell}"),
        ),
        (header::VARY, "accept-encoding"),
    ];
    if is_immutable && kind.starts_with("text/") && accepts_gzip(&headers) {
        let mut compressed = COMPRESSED.lock();
        let body = compressed
            .entry(uri.path().to_owned())
            .or_insert_with(|| gzip(Compression::best(), |to| to.write_all(&content)));
        return (head, [(header::CONTENT_ENCODING, "gzip")], body.clone()).into_response();
    }
    (head, content).into_response()
}

pub fn accepts_gzip(headers: &HeaderMap) -> bool {
    let accepted = headers
        .get(header::ACCEPT_ENCODING)
        .and_then(|it| it.to_str().ok());
    accepted.is_some_and(|it| it.split(',').any(|coding| coding.trim() == "gzip"))
}

/// Compresses what `write` writes, without holding the uncompressed bytes.
pub fn gzip(
    level: Compression,
    write: impl FnOnce(&mut BufWriter<GzEncoder<Vec<u8>>>) -> io::Result<()>,
) -> Bytes {
    let mut encoder = BufWriter::new(GzEncoder::new(Vec::new(), level));
    // Writing to memory cannot fail.
    let compressed = write(&mut encoder).and_then(|()| encoder.into_inner()?.finish());
    compressed.unwrap_or_default().into()
}
