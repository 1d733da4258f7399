//! Sends items of any size over a link session, in order and once each. The sender waits for the
//! answer to each frame, and the receiver answers an item only when it has stored it.

use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::time::Duration;

use podium_problem_core::{BlobId, BlobStore};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tempfile::SpooledTempFile;
use tokio::io::{AsyncRead, AsyncReadExt};
use tokio::sync::mpsc;
use tokio::task::spawn_blocking;
use tokio::time::timeout;
use tokio_util::task::AbortOnDropHandle;

use super::Item;
use crate::channel::{Receiver, Sender};
use crate::protocol::to_json;

/// Heartbeats wait behind a frame, so it must cross a slow link before that looks like silence.
const FRAME_BYTES: usize = 256 << 10;
const FAREWELL_TIMEOUT: Duration = Duration::from_secs(1);

/// Part of an item's content follows the JSON. The last frame names the item.
#[derive(Serialize, Deserialize)]
struct Frame {
    number: u64,
    item: Option<Item>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Answer {
    Stored { number: u64, wanted: Vec<BlobId> },
    Ended(Ending),
}

/// Why a transfer has ended.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    Lost,
    Stopped,
    TakingOver,
    Failed(String),
}

impl Ending {
    pub fn failed(cause: impl ToString) -> Self {
        Self::Failed(cause.to_string())
    }
}

pub struct Outgoing {
    sender: Sender,
    answers: mpsc::UnboundedReceiver<Answer>,
    number: u64,
    _reading: AbortOnDropHandle<()>,
}

pub struct Incoming {
    sender: Sender,
    receiver: Receiver,
    number: u64,
    /// Where content that is too large for memory is collected.
    folder: PathBuf,
}

/// What came with an item.
pub struct Content(pub SpooledTempFile);

impl Outgoing {
    pub fn new((sender, mut receiver): (Sender, Receiver)) -> Self {
        let (forward, answers) = mpsc::unbounded_channel();
        let reading = tokio::spawn(async move {
            while let Some((answer, _)) = receiver.next::<Answer>().await {
                let _ = forward.send(answer);
            }
        });
        Self {
            sender,
            answers,
            number: 0,
            _reading: AbortOnDropHandle::new(reading),
        }
    }

    /// Returns once the receiver has stored the item, with the blobs that the receiver asks for.
    pub async fn send(
        &mut self,
        item: Item,
        mut content: impl AsyncRead + Unpin,
    ) -> Result<Vec<BlobId>, Ending> {
        loop {
            let mut part = Vec::new();
            let mut limited = (&mut content).take(FRAME_BYTES as u64);
            let read = limited.read_to_end(&mut part).await;
            if read.map_err(Ending::failed)? < FRAME_BYTES {
                return self.send_frame(Some(item), &part).await;
            }
            self.send_frame(None, &part).await?;
        }
    }

    pub async fn send_empty(&mut self, item: Item) -> Result<Vec<BlobId>, Ending> {
        self.send_frame(Some(item), &[]).await
    }

    pub async fn send_json(
        &mut self,
        item: Item,
        content: &(impl Serialize + Sync),
    ) -> Result<Vec<BlobId>, Ending> {
        self.send(item, to_json(content).as_slice()).await
    }

    /// Returns false if this machine has no such blob.
    pub async fn send_blob(&mut self, blobs: &BlobStore, id: BlobId) -> Result<bool, Ending> {
        match tokio::fs::File::open(blobs.path(id)).await {
            Ok(file) => self.send(Item::Blob, file).await.map(|_| true),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
            Err(error) => Err(Ending::failed(error)),
        }
    }

    /// Waits for the end, while nothing is being sent. This is safe to cancel.
    pub async fn ended(&mut self) -> Ending {
        loop {
            if let Err(ending) = self.next_answer().await {
                return ending;
            }
        }
    }

    async fn send_frame(&mut self, item: Option<Item>, part: &[u8]) -> Result<Vec<BlobId>, Ending> {
        self.number += 1;
        let number = self.number;
        let sent = self.sender.send(&Frame { number, item }, part).await;
        sent.map_err(|_| Ending::failed("a message is too large"))?;
        loop {
            let (answered, wanted) = self.next_answer().await?;
            if answered == number {
                return Ok(wanted);
            }
        }
    }

    async fn next_answer(&mut self) -> Result<(u64, Vec<BlobId>), Ending> {
        match self.answers.recv().await.ok_or(Ending::Lost)? {
            Answer::Stored { number, wanted } => Ok((number, wanted)),
            Answer::Ended(ending) => Err(ending),
        }
    }
}

impl Incoming {
    pub fn new((sender, receiver): (Sender, Receiver), folder: PathBuf) -> Self {
        Self {
            sender,
            receiver,
            number: 0,
            folder,
        }
    }

    /// The next item, which the caller must store and then [`Self::answer`].
    pub async fn next(&mut self) -> Result<(Item, Content), Ending> {
        let mut content = tempfile::spooled_tempfile_in(FRAME_BYTES, &self.folder);
        loop {
            let (frame, part) = self.receiver.next::<Frame>().await.ok_or(Ending::Lost)?;
            if frame.number <= self.number {
                continue;
            }
            self.number = frame.number;
            content.write_all(&part).map_err(Ending::failed)?;
            if let Some(item) = frame.item {
                content.rewind().map_err(Ending::failed)?;
                return Ok((item, Content(content)));
            }
            self.answer(Vec::new()).await;
        }
    }

    pub async fn answer(&self, wanted: Vec<BlobId>) {
        let number = self.number;
        let answer = Answer::Stored { number, wanted };
        let _ = self.sender.send(&answer, &[]).await;
    }

    /// Tells the sender why the transfer ends, if the sender can still be reached.
    pub async fn end(self, ending: Ending) {
        let answer = Answer::Ended(ending);
        let _ = timeout(FAREWELL_TIMEOUT, self.sender.send(&answer, &[])).await;
    }
}

impl Content {
    pub fn json<T: DeserializeOwned>(mut self) -> Result<T, Ending> {
        let text = io::read_to_string(&mut self.0).map_err(Ending::failed)?;
        serde_json::from_str(&text).map_err(Ending::failed)
    }

    /// Returns once the blob is on the disk. Its name comes from its content, so a file that is
    /// damaged on the sender's disk never takes a sound one's place.
    pub async fn store_in(self, blobs: &BlobStore) -> Result<(), Ending> {
        let blobs = blobs.clone();
        let storing = spawn_blocking(move || blobs.make_durable([blobs.put(self.0)?]));
        let stored = storing.await.map_err(Ending::failed)?;
        stored.map_err(Ending::failed)
    }
}
