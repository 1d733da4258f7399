//! Turns a refusal into an HTTP response.

use axum::Json;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use podium_contest::{Code, Refusal};
use podium_problem_core::BlobError;
use podium_store::StoreError;

pub type Reply<T> = Result<Json<T>, ApiError>;
/// A reply with no body.
pub type Done = Result<StatusCode, ApiError>;
pub const DONE: Done = Ok(StatusCode::NO_CONTENT);

/// A refusal as a route returns it. Failures of the host are logged when they are sent.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct ApiError(#[from] pub Refusal);

/// On a response that reports a failure of the host, its cause.
#[derive(Clone)]
pub struct HostFailure(pub String);

impl ApiError {
    /// A failure of the host.
    pub fn internal(cause: impl std::fmt::Display) -> Self {
        Self(Refusal::internal(cause))
    }

    pub fn status(&self) -> StatusCode {
        match self.0.code {
            Code::Invalid | Code::LanguageNotAllowed => StatusCode::BAD_REQUEST,
            Code::Unauthenticated => StatusCode::UNAUTHORIZED,
            Code::Forbidden | Code::NotOpen => StatusCode::FORBIDDEN,
            Code::NotFound => StatusCode::NOT_FOUND,
            Code::Conflict => StatusCode::CONFLICT,
            Code::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Code::TooSoon => StatusCode::TOO_MANY_REQUESTS,
            Code::DiskFull => StatusCode::INSUFFICIENT_STORAGE,
            Code::Internal => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }
}

impl From<StoreError> for ApiError {
    fn from(error: StoreError) -> Self {
        Self(error.into())
    }
}

impl From<BlobError> for ApiError {
    fn from(error: BlobError) -> Self {
        Self(error.into())
    }
}

/// The refusal for JSON that does not fit a request. `cause` is the parser's message, which begins
/// with the field's path. A field with a message of its own, a whole sentence, gets just that.
pub fn unreadable_json(cause: &str) -> Refusal {
    let cause = cause.rsplit_once(" at line ").map_or(cause, |it| it.0);
    let own = cause.split_once(": ").map_or(cause, |it| it.1);
    match [cause, own].into_iter().find(|it| it.starts_with("The ")) {
        Some(sentence) => Refusal::invalid(sentence),
        None => Refusal::invalid(format!("The request is not valid: {cause:.300}.")),
    }
}

/// Logs a failure of the host. Other refusals are the caller's business.
pub fn log_if_internal(refusal: &Refusal) {
    if refusal.code == Code::Internal {
        tracing::error!(cause = %refusal, "a request failed");
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        log_if_internal(&self.0);
        let mut response = (self.status(), Json(&self.0)).into_response();
        if self.status().is_server_error() {
            response
                .extensions_mut()
                .insert(HostFailure(self.0.message.clone()));
        }
        if let Some(seconds) = self.0.retry_after_seconds {
            response
                .headers_mut()
                .insert(header::RETRY_AFTER, HeaderValue::from(seconds));
        }
        response
    }
}

#[cfg(test)]
mod tests {
    use podium_contest::{Code, Refusal};
    use serde_json::Value;
    use utoipa::PartialSchema;

    use super::ApiError;

    /// The tests of the contestant site's outbox use the same table.
    #[test]
    fn every_code_has_the_status_in_the_shared_table() {
        let table = include_str!("../../../../tests/cases/refusals.json");
        let table: Vec<Value> = serde_json::from_str(table).unwrap();
        let schema = serde_json::to_value(Code::schema()).unwrap();
        for code in schema["enum"].as_array().unwrap() {
            assert!(table.iter().any(|case| case["code"] == *code), "{code}");
        }
        for case in table {
            let code = serde_json::from_value(case["code"].clone()).unwrap();
            let status = ApiError(Refusal::new(code, "")).status();
            assert_eq!(status.as_u16(), case["status"], "{case}");
        }
    }
}
