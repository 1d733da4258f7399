//! The messages that wait to be written to one socket.

use axum::extract::ws::Utf8Bytes;
use parking_lot::Mutex;
use tokio::sync::Notify;

/// A socket that falls this far behind is dropped. It reconnects, and fetches what it missed.
const MAX_BACKLOG: usize = 2048;

#[derive(Default)]
pub struct Outbox {
    content: Mutex<Content>,
    woken: Notify,
}

#[derive(Default)]
struct Content {
    texts: Vec<Utf8Bytes>,
    is_closed: bool,
}

impl Outbox {
    /// Adds a message, which waits for the next [`Self::wake`]. Closes an outbox that is full.
    pub(super) fn add(&self, text: &Utf8Bytes) {
        let mut content = self.content.lock();
        if content.texts.len() == MAX_BACKLOG {
            drop(content);
            self.close();
        } else if !content.is_closed {
            content.texts.push(text.clone());
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.content.lock().texts.is_empty()
    }

    pub(super) fn wake(&self) {
        self.woken.notify_one();
    }

    /// The messages that are in the outbox can still be taken.
    pub(super) fn close(&self) {
        self.content.lock().is_closed = true;
        self.wake();
    }

    /// Takes all messages without waiting for their round.
    pub fn take_now(&self) -> Vec<Utf8Bytes> {
        std::mem::take(&mut self.content.lock().texts)
    }

    /// Waits to be woken, and takes all messages. `None` once the outbox is closed and empty.
    pub async fn take(&self) -> Option<Vec<Utf8Bytes>> {
        self.woken.notified().await;
        let mut content = self.content.lock();
        if content.is_closed {
            self.wake();
        }
        let texts = std::mem::take(&mut content.texts);
        (!content.is_closed || !texts.is_empty()).then_some(texts)
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::{MAX_BACKLOG, Outbox};

    #[test]
    fn a_full_outbox_gives_what_came_before_the_gap_and_then_ends() {
        let outbox = Outbox::default();
        let take = || outbox.take().now_or_never().map(|it| it.map(|it| it.len()));
        (0..MAX_BACKLOG).for_each(|_| outbox.add(&"early".into()));
        assert_eq!(take(), None);
        outbox.add(&"lost".into());
        assert_eq!(take(), Some(Some(MAX_BACKLOG)));
        outbox.add(&"late".into());
        assert_eq!(take(), Some(None));
    }
}
