//! Keeps a mirror of another system's event feed, across lost connections.
//!
//! A connection that is back at once continues after the last event. After any longer gap the feed
//! is read from its start, since a system that has restarted may number its events anew.

use std::time::{Duration, Instant};

use parking_lot::Mutex;
use podium_results::Mirror;
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};

use super::api::Api;
use super::client::{FetchError, Reply};

/// A feed that pauses for this long has probably told all that has happened so far.
const PAUSE: Duration = Duration::from_millis(500);
/// How long after such a pause that is taken to be so, in case the network had only stalled.
const SETTLING: Duration = Duration::from_secs(2);
/// The specification asks for a newline at least every 120 seconds.
const SILENCE: Duration = Duration::from_secs(150);
const FIRST_RETRY: Duration = Duration::from_millis(200);
const LAST_RETRY: Duration = Duration::from_secs(10);
const MAX_LINE_BYTES: usize = 256 << 20;

#[derive(Default)]
pub struct Reading {
    pub mirror: Mirror,
    /// From when the mirror holds all of the feed's history.
    pub whole_from: Option<Instant>,
    /// Grows with each edit.
    pub revision: u64,
    pub failure: Option<FetchError>,
}

impl Reading {
    /// Whether the mirror is past the feed's history, so that what it lacks has been deleted.
    pub fn is_whole(&self) -> bool {
        self.whole_from.is_some_and(|it| it <= Instant::now())
    }
}

#[derive(Default)]
pub struct SharedReading {
    pub reading: Mutex<Reading>,
    pub changed: Notify,
}

impl SharedReading {
    pub fn edit(&self, edit: impl FnOnce(&mut Reading)) {
        let mut reading = self.reading.lock();
        edit(&mut reading);
        reading.revision += 1;
        self.changed.notify_one();
    }

    /// Returns once the feed has ended for good.
    pub async fn follow(&self, api: &Api) {
        let (mut position, mut delay) = (None, FIRST_RETRY);
        loop {
            let before = self.reading.lock().mirror.position();
            match api.feed(position.as_ref()).await {
                Ok(reply) => {
                    self.edit(|it| {
                        it.failure = None;
                        if position.is_none() {
                            (it.mirror, it.whole_from) = (Mirror::default(), None);
                        } else if !it.is_whole() {
                            it.whole_from = None;
                        }
                    });
                    let ending = self.read(reply).await;
                    if self.reading.lock().mirror.has_last_update() {
                        return self.edit(|it| it.whole_from = Some(Instant::now()));
                    }
                    let after = self.reading.lock().mirror.position();
                    if after != before {
                        delay = FIRST_RETRY;
                    }
                    position = after.filter(|_| delay == FIRST_RETRY && ending != Ending::Silence);
                    if let Ending::Unfit(why) = ending {
                        self.edit(|it| it.failure = Some(FetchError::Unfit(why.to_owned())));
                    }
                }
                Err(FetchError::Status(_)) if position.is_some() => {
                    position = None;
                    continue;
                }
                Err(failure) => {
                    position = None;
                    self.edit(|it| {
                        it.whole_from = it.whole_from.filter(|_| it.is_whole());
                        it.failure = Some(failure);
                    });
                }
            }
            sleep(delay).await;
            delay = LAST_RETRY.min(delay * 2);
        }
    }

    async fn read(&self, mut reply: Reply) -> Ending {
        let (mut rest, mut silence) = (Vec::new(), Duration::ZERO);
        loop {
            let chunk = match timeout(PAUSE, reply.next()).await {
                Ok(Ok(Some(chunk))) => chunk,
                Ok(Ok(None)) => break,
                Ok(Err(_)) => return Ending::Closed,
                Err(_) if silence >= SILENCE => return Ending::Silence,
                Err(_) => {
                    silence += PAUSE;
                    self.note_pause(&rest);
                    continue;
                }
            };
            silence = Duration::ZERO;
            let is_keep_alive = rest.is_empty() && chunk.trim_ascii().is_empty();
            let end = chunk
                .iter()
                .rposition(|&it| it == b'\n')
                .map(|it| rest.len() + it);
            rest.extend_from_slice(&chunk);
            match end {
                _ if is_keep_alive => {
                    rest.clear();
                    self.note_pause(&rest);
                }
                Some(end) => {
                    let lines = rest[..end].split(|&it| it == b'\n');
                    self.edit(|it| lines.for_each(|line| it.mirror.read_line(line)));
                    rest.drain(..=end);
                    if self.reading.lock().mirror.has_last_update() {
                        return Ending::Closed;
                    }
                }
                None if rest.len() > MAX_LINE_BYTES => {
                    return Ending::Unfit("An event of the feed has more than 256 MiB.");
                }
                None => {}
            }
        }
        // A last event needs no newline. Half an event comes again with the next connection.
        if let Ok(event) = serde_json::from_slice(&rest) {
            self.edit(|it| it.mirror.apply(event));
            rest.clear();
        }
        self.note_pause(&rest);
        Ending::Closed
    }

    fn note_pause(&self, unfinished_line: &[u8]) {
        let mut reading = self.reading.lock();
        if unfinished_line.is_empty() && !reading.mirror.is_empty() {
            reading.whole_from.get_or_insert(Instant::now() + SETTLING);
        }
    }
}

#[derive(PartialEq)]
enum Ending {
    Closed,
    Silence,
    Unfit(&'static str),
}
