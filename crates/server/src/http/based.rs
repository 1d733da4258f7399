//! A request that replaces a record, and says which value of the record it was based on.

use axum::Json;
use axum::extract::{FromRequest, Request};
use axum::response::{IntoResponse, Response};
use podium_contest::Refusal;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use utoipa::ToSchema;

use super::error::{ApiError, unreadable_json};

#[derive(Debug, ToSchema)]
pub struct Based<T> {
    #[serde(flatten)]
    pub value: T,
    /// The record as the caller last read it. If it has changed since, the request is refused with
    /// `conflict`.
    pub base: Option<T>,
}

impl<T: PartialEq + Serialize + DeserializeOwned> Based<T> {
    /// Call this inside the write, so that no other write can come between.
    pub fn check(&self, current: &T) -> Result<(), Refusal> {
        let Some(base) = &self.base else {
            return Ok(());
        };
        // The base has been through JSON, which can round a fraction.
        let as_read = serde_json::to_vec(current).and_then(|it| serde_json::from_slice::<T>(&it));
        match as_read.map_err(Refusal::internal)? == *base {
            true => Ok(()),
            false => Err(Refusal::conflict(
                "Someone else has changed this meanwhile. Look at it again, then save.",
            )),
        }
    }
}

/// Takes `base` out before the rest is read. Serde's `flatten` would let unknown fields through,
/// and would not name a field that is wrong.
impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Based<T> {
    type Rejection = Response;

    async fn from_request(request: Request, state: &S) -> Result<Self, Response> {
        let body = Json::<Value>::from_request(request, state).await;
        let Json(value) = body.map_err(IntoResponse::into_response)?;
        Self::read(value).map_err(|refusal| ApiError(refusal).into_response())
    }
}

impl<T: DeserializeOwned> Based<T> {
    fn read(mut json: Value) -> Result<Self, Refusal> {
        let base = json.as_object_mut().and_then(|it| it.remove("base"));
        Ok(Self {
            value: read(json)?,
            base: read(base.unwrap_or_default())?,
        })
    }

    /// Reads a request whose sender may not know of the fields in `newer`. Those that it leaves out
    /// keep their `current` values.
    pub fn read_keeping(mut json: Value, newer: &[&str], current: &Value) -> Result<Self, Refusal> {
        for pointer in ["", "/base"] {
            if let Some(Value::Object(fields)) = json.pointer_mut(pointer) {
                for &name in newer {
                    fields.entry(name).or_insert_with(|| current[name].clone());
                }
            }
        }
        Self::read(json)
    }
}

fn read<T: DeserializeOwned>(json: Value) -> Result<T, Refusal> {
    serde_path_to_error::deserialize(json).map_err(|error| unreadable_json(&error.to_string()))
}
