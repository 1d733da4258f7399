//! The messages between the caller, the helper and its children, and the socket that carries them.

use std::ffi::OsString;
use std::io::{self, IoSlice};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd, RawFd};
use std::path::PathBuf;
use std::time::Duration;

use bytesize::ByteSize;
use nix::errno::Errno;
use nix::sys::socket::{self, AddressFamily, ControlMessage, MsgFlags, SockFlag, SockType};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::Fault;
use crate::{Ending, Limits, Moment, sys};

/// Under the kernel's default buffer size, which bounds one message.
const LARGEST_MESSAGE: usize = 160 * 1024;

/// The first message to a helper. It answers with `Result<(), Fault>`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Setup {
    pub cpu: Option<usize>,
    /// The delegated cgroup under which each run gets its own.
    pub cgroup: Option<PathBuf>,
}

/// One run. Its descriptors are the socket for the reply, then one for each of `streams` that
/// takes one, then one for each of `placed`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    pub launch: Launch,
    pub streams: Vec<(RawFd, Stream)>,
    pub placed: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
    pub shown: Vec<Shown>,
    pub may_probe_network: bool,
}

/// What a launcher needs to become the program.
#[derive(Serialize, Deserialize)]
pub(crate) struct Launch {
    pub arguments: Vec<OsString>,
    pub environment: Vec<(OsString, OsString)>,
    pub limits: Limits,
    pub stack: ByteSize,
    pub ignore_sigpipe: bool,
}

/// What stands behind one of the program's descriptors.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Stream {
    /// The descriptor sent, which holds this many bytes of input.
    Direct(ByteSize),
    /// A pipe, which is counted and copied to the descriptor sent.
    Copied,
    /// A pipe, which is counted, and whose start and end come back in the reply.
    Kept,
    /// The same as descriptor 2.
    Stderr,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Shown {
    pub host: PathBuf,
    pub inside: PathBuf,
}

/// An init's only message. `Ran` comes with a descriptor for the working folder.
#[derive(Serialize, Deserialize)]
pub(crate) enum Reply {
    Ran(Outcome),
    CannotIsolate(Fault),
    Failed(Fault),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub ending: Ending,
    pub ended: Moment,
    pub cpu: Duration,
    pub wall: Duration,
    pub waited: Duration,
    pub memory: ByteSize,
    pub spanned_suspend: bool,
    pub stderr_start: Vec<u8>,
    pub stderr_end: Vec<u8>,
}

/// One end of a socket that carries whole messages, each with descriptors.
#[derive(Debug)]
pub(crate) struct Channel(pub OwnedFd);

impl Channel {
    pub fn pair() -> io::Result<(Self, Self)> {
        let (one, other) = socket::socketpair(
            AddressFamily::Unix,
            SockType::SeqPacket,
            None,
            SockFlag::SOCK_CLOEXEC,
        )?;
        Ok((Self(one), Self(other)))
    }

    pub fn send(&self, message: &impl Serialize, descriptors: &[BorrowedFd]) -> io::Result<()> {
        let bytes = postcard::to_stdvec(message).map_err(io::Error::other)?;
        if bytes.len() > LARGEST_MESSAGE {
            return Err(Errno::E2BIG.into());
        }
        let numbers: Vec<RawFd> = descriptors.iter().map(AsRawFd::as_raw_fd).collect();
        let rights = [ControlMessage::ScmRights(&numbers)];
        let rights = if numbers.is_empty() { &[][..] } else { &rights };
        let parts = [IoSlice::new(&bytes)];
        let socket = self.0.as_raw_fd();
        sys::restart(|| {
            socket::sendmsg::<()>(socket, &parts, rights, MsgFlags::MSG_NOSIGNAL, None)
        })?;
        Ok(())
    }

    /// Waits for a message. `None` means that the other end has closed.
    pub fn receive<T: DeserializeOwned>(&self) -> io::Result<Option<(T, Vec<OwnedFd>)>> {
        // Asking for the length first spares every run the page faults of a large buffer.
        let peek = MsgFlags::MSG_PEEK | MsgFlags::MSG_TRUNC;
        let length = match sys::restart(|| socket::recv(self.0.as_raw_fd(), &mut [], peek)) {
            Ok(0) | Err(Errno::ECONNRESET) => return Ok(None),
            other => other?,
        };
        let mut bytes = vec![0; length];
        let descriptors = sys::receive_with_descriptors(self.as_fd(), &mut bytes)?;
        let message = postcard::from_bytes(&bytes).map_err(io::Error::other)?;
        Ok(Some((message, descriptors)))
    }

    /// Makes the other end see a close, while this one can still receive.
    pub fn hang_up(&self) {
        // It fails only when the other end is already gone.
        let _ = socket::shutdown(self.0.as_raw_fd(), socket::Shutdown::Write);
    }
}

impl AsFd for Channel {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}
