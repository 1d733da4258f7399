//! Responses that are files.

use axum::body::Body;
use axum::http::header;
use axum::response::{IntoResponse, Response};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use podium_contest::Refusal;
use podium_problem_core::{BlobId, BlobStore};
use podium_results::Content;
use tokio::runtime::{Handle, RuntimeFlavor};
use tokio_util::io::ReaderStream;

pub const BYTES: &str = "application/octet-stream";

/// Refuses a damaged blob.
pub fn blob_body(blobs: &BlobStore, id: BlobId) -> Result<Body, Refusal> {
    // Opening may hash a large file, for which other requests must not wait.
    let file = match Handle::current().runtime_flavor() {
        RuntimeFlavor::MultiThread => tokio::task::block_in_place(|| blobs.file(id)),
        _ => blobs.file(id),
    };
    Ok(file_body(file?))
}

pub fn content_body(content: Content) -> Body {
    match content {
        Content::Bytes(bytes) => bytes.into(),
        Content::File(file) => file_body(file),
    }
}

pub fn file_body(file: std::fs::File) -> Body {
    Body::from_stream(ReaderStream::with_capacity(
        tokio::fs::File::from_std(file),
        64 * 1024,
    ))
}

/// A file for the browser to save. The name may hold any text.
pub fn attachment(name: &str, kind: &'static str, body: impl Into<Body>) -> Response {
    let headers = [
        (header::CONTENT_TYPE, kind),
        (
            header::CONTENT_DISPOSITION,
            &disposition("attachment", name),
        ),
    ];
    (headers, body.into()).into_response()
}

/// `how` is `attachment`, or `inline` for a file that is shown and may be saved afterwards.
pub fn disposition(how: &str, name: &str) -> String {
    let name = name.rsplit('/').next().unwrap_or(name);
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
    let plain = name.replace(|c| !is_plain(c), "_");
    let exact = utf8_percent_encode(name, NON_ALPHANUMERIC);
    format!("{how}; filename=\"{plain}\"; filename*=UTF-8''{exact}")
}
