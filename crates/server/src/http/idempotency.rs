//! Middleware that carries out a write once, however often it is sent with one `Idempotency-Key`.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::{Bytes, HttpBody, to_bytes};
use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use parking_lot::Mutex;
use podium_contest::{Code, Refusal};

use super::error::ApiError;
use crate::background::Background;

const HEADER: &str = "idempotency-key";
const MAX_KEY_BYTES: usize = 200;
const KEPT_FOR: Duration = Duration::from_secs(600);
/// Past either limit, the oldest responses are forgotten early.
const MAX_KEPT: usize = 20_000;
const MAX_KEPT_BYTES: usize = 32 << 20;

type KeptResponse = (StatusCode, HeaderMap, Bytes);
/// A request holds the lock while it is carried out, so a repeat waits for its response.
type Outcome = Arc<tokio::sync::Mutex<Option<KeptResponse>>>;

/// The recent writes that had keys. Clones share them.
#[derive(Clone)]
pub struct KeyedWrites {
    recent: Arc<Mutex<Recent>>,
    background: Background,
}

#[derive(Default)]
struct Recent {
    /// Each with the size of its response.
    outcomes: HashMap<blake3::Hash, (Outcome, usize)>,
    oldest_first: VecDeque<(Instant, blake3::Hash)>,
    bytes: usize,
}

impl Recent {
    fn outcome(&mut self, id: blake3::Hash, now: Instant) -> Outcome {
        while let Some(&(began, oldest)) = self.oldest_first.front()
            && (now - began > KEPT_FOR
                || self.outcomes.len() >= MAX_KEPT
                || self.bytes > MAX_KEPT_BYTES)
        {
            self.oldest_first.pop_front();
            self.bytes -= self.outcomes.remove(&oldest).map_or(0, |(_, size)| size);
        }
        let (outcome, _) = self.outcomes.entry(id).or_insert_with(|| {
            self.oldest_first.push_back((now, id));
            Default::default()
        });
        outcome.clone()
    }

    fn note_size(&mut self, id: blake3::Hash, bytes: usize) {
        if let Some((_, size)) = self.outcomes.get_mut(&id) {
            *size += bytes;
            self.bytes += bytes;
        }
    }
}

impl KeyedWrites {
    pub fn new(background: Background) -> Self {
        Self {
            recent: Arc::default(),
            background,
        }
    }

    async fn carry_out(&self, id: blake3::Hash, request: Request, next: Next) -> Response {
        let outcome = self.recent.lock().outcome(id, Instant::now());
        let mut outcome = outcome.lock().await;
        if let Some(kept) = &*outcome {
            return kept.clone().into_response();
        }
        let response = next.run(request).await;
        if !is_worth_keeping(&response) {
            return response;
        }
        let (parts, body) = response.into_parts();
        match to_bytes(body, MAX_KEPT_BYTES).await {
            Ok(bytes) => {
                self.recent.lock().note_size(id, bytes.len());
                let kept = outcome.insert((parts.status, parts.headers, bytes));
                kept.clone().into_response()
            }
            Err(error) => ApiError::internal(error).into_response(),
        }
    }
}

pub async fn once(State(writes): State<KeyedWrites>, request: Request, next: Next) -> Response {
    let key = request.headers().get(HEADER);
    let Some(key) = key.filter(|_| is_covered(&request)) else {
        return next.run(request).await;
    };
    if key.len() > MAX_KEY_BYTES {
        let message = "An Idempotency-Key can have at most 200 characters.";
        return ApiError(Refusal::new(Code::TooLarge, message)).into_response();
    }
    let id = identity(&request);
    // A task of its own goes on when the connection breaks, so the response is there for the repeat.
    let task = tokio::spawn(async move {
        let work = writes.carry_out(id, request, next);
        writes.background.run_until_stopped(work).await
    });
    match task.await {
        Ok(Some(response)) => response,
        Ok(None) => ApiError::internal("The event is closing.").into_response(),
        Err(error) => ApiError::internal(error).into_response(),
    }
}

/// The Contest API stores a submission's key with the submission, and answers a repeat itself.
fn is_covered(request: &Request) -> bool {
    let path = request.uri().path();
    let keeps_its_key = !path.starts_with("/api/v1/") && path.ends_with("/submissions");
    !request.method().is_safe() && !keeps_its_key
}

/// The credentials are part of it, so nobody gets another caller's response.
fn identity(request: &Request) -> blake3::Hash {
    let mut hasher = blake3::Hasher::new();
    hasher.update(format!("{} {}", request.method(), request.uri()).as_bytes());
    for name in [HEADER, "authorization", "cookie", "content-length"] {
        for value in request.headers().get_all(name) {
            hasher.update(format!("\n{name}:").as_bytes());
            hasher.update(value.as_bytes());
        }
    }
    hasher.finalize()
}

/// A refusal changed nothing, so its request can run again. A response that signs someone in answers
/// a request with no credentials, and must reach nobody else. A stream is a download.
fn is_worth_keeping(response: &Response) -> bool {
    let size = response.body().size_hint().exact();
    response.status().is_success()
        && !response.headers().contains_key(header::SET_COOKIE)
        && size.is_some_and(|it| it <= MAX_KEPT_BYTES as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outcomes_are_forgotten_by_age_and_by_size() {
        let (mut recent, start) = (Recent::default(), Instant::now());
        let (a, b) = (blake3::hash(b"a"), blake3::hash(b"b"));
        let first = recent.outcome(a, start);
        assert!(Arc::ptr_eq(&first, &recent.outcome(a, start + KEPT_FOR)));
        let later = start + KEPT_FOR * 2;
        assert!(!Arc::ptr_eq(&first, &recent.outcome(a, later)));
        recent.note_size(a, MAX_KEPT_BYTES + 1);
        recent.outcome(b, later);
        assert_eq!((recent.outcomes.len(), recent.bytes), (1, 0));
    }
}
