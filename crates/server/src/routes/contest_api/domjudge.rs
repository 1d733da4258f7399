//! What DOMjudge's `submit` client needs beyond the specification.

use std::convert::Infallible;

use axum::body::{Body, Bytes};
use axum::extract::{Path, State};
use axum::http::{HeaderMap, header};
use axum::response::Redirect;
use axum::{Form, Json};
use bytesize::ByteSize;
use futures_util::stream;
use multer::Multipart;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use podium_contest::Refusal;
use podium_rules::SubmissionId;
use podium_runner::SourceFile;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::app::App;
use crate::auth::Caller;
use crate::contest_api::SubmissionBody;
use crate::http::body::{Upload, bytes_with_files};
use crate::http::error::{Reply, unreadable_json};
use crate::routes::access::Contestant;

pub const PRINTING_PATH: &str = "/api/printing/team";

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(print))
        .route("/team/submission/{submission}", axum::routing::get(show))
}

#[derive(Deserialize, ToSchema)]
struct PrintForm {
    original_name: String,
    /// The text, in base64.
    file_contents: String,
}

#[derive(Serialize, ToSchema)]
struct PrintReceipt {
    success: bool,
    output: String,
}

/// Asks for a printout, in the contest that the team can print in now.
#[utoipa::path(post, path = "/api/printing/team", tag = "Contest API", request_body(content = PrintForm, content_type = "application/x-www-form-urlencoded"), responses((status = 200, body = PrintReceipt)))]
async fn print(
    Contestant(team): Contestant,
    State(app): State<App>,
    Form(form): Form<PrintForm>,
) -> Reply<PrintReceipt> {
    // The client sends the path that it was given.
    let name = form.original_name.rsplit(['/', '\\']).next();
    let upload = Upload {
        name: name.unwrap_or_default().to_owned(),
        data: form.file_contents,
    };
    let content = upload.bytes()?;
    let contest = app.contest_api.print(team, upload.name, &content).await?;
    Ok(Json(PrintReceipt {
        success: true,
        output: format!("The printout is waiting in the contest {contest}."),
    }))
}

/// The client tells its user to look for the verdict at this address.
async fn show(caller: Caller, State(app): State<App>, Path(id): Path<SubmissionId>) -> Redirect {
    let encoded = |text: &str| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
    let state = app.store.read();
    let seen = caller.viewer().submission(&state, &id, app.store.now());
    let query = seen.map(|it| format!("?contest={}", encoded(it.contest.as_str())));
    let (id, query) = (encoded(id.as_str()), query.unwrap_or_default());
    Redirect::to(&format!("/#/submissions/{id}{query}"))
}

/// What separates the parts of a request's body, if that is a form.
pub fn form_boundary(headers: &HeaderMap) -> Option<String> {
    multer::parse_boundary(headers.get(header::CONTENT_TYPE)?.to_str().ok()?).ok()
}

/// Reads a submission from a form, whose files together may have up to `limit`. A part with a file
/// name is a file, and any other is one of the properties that the JSON has.
pub async fn read_form(
    body: Body,
    boundary: &str,
    limit: ByteSize,
) -> Result<SubmissionBody, Refusal> {
    let bytes = Bytes::from(bytes_with_files(body, limit, "A submission").await?);
    let mut form = Multipart::new(stream::iter([Ok::<_, Infallible>(bytes)]), boundary);
    let unreadable = |error: multer::Error| {
        Refusal::invalid(format!(
            "The form cannot be read: {:.300}.",
            error.to_string()
        ))
    };
    let (mut properties, mut files) = (Map::new(), Vec::new());
    while let Some(part) = form.next_field().await.map_err(unreadable)? {
        let name = part.name().unwrap_or_default().to_owned();
        match part.file_name().map(str::to_owned) {
            Some(name) => files.push(SourceFile::new(
                name,
                part.bytes().await.map_err(unreadable)?,
            )),
            None => drop(properties.insert(name, part.text().await.map_err(unreadable)?.into())),
        }
    }
    properties.insert("files".to_owned(), json!([]));
    let read = serde_json::from_value(properties.into());
    let mut new: SubmissionBody = read.map_err(|error| unreadable_json(&error.to_string()))?;
    new.form_files = files;
    Ok(new)
}

/// The client reads a submission's time with Python, which knows the zone `Z` only from 3.11 on.
pub fn spell_out_zone(submission: &mut Value) {
    let time = submission["time"].as_str();
    submission["time"] = time.map(|it| it.replace('Z', "+00:00")).into();
}
