use axum::Json;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use podium_problem_core::BlobError;
use podium_store::{Code, Refusal, StoreError};

pub type Reply<T> = Result<Json<T>, ApiError>;
/// A reply with no body.
pub type Done = Result<StatusCode, ApiError>;
pub const DONE: Done = Ok(StatusCode::NO_CONTENT);

/// What any failure becomes on its way to the caller.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct ApiError(#[from] pub Refusal);

impl ApiError {
    /// A failure of the host's. It is logged.
    pub fn internal(cause: impl std::fmt::Display) -> Self {
        tracing::error!(%cause, "a request failed");
        Self(Refusal::new(Code::Internal, cause.to_string()))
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
        match error {
            StoreError::Refused(refusal) => Self(refusal),
            StoreError::DiskFull => Self(Refusal::new(Code::DiskFull, error.to_string())),
            other => Self::internal(other),
        }
    }
}

impl From<BlobError> for ApiError {
    fn from(error: BlobError) -> Self {
        StoreError::from(error).into()
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let mut response = (self.status(), Json(&self.0)).into_response();
        if let Some(seconds) = self.0.retry_after_seconds {
            (response.headers_mut()).insert(header::RETRY_AFTER, HeaderValue::from(seconds));
        }
        response
    }
}

/// Runs work that blocks, off the async threads.
pub async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, ApiError> + Send + 'static,
) -> Result<T, ApiError> {
    (tokio::task::spawn_blocking(work).await).map_err(ApiError::internal)?
}
