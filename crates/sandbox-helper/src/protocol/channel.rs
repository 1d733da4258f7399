//! The socket that carries messages and descriptors between two processes.

use std::io::{self, IoSlice};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd, RawFd};

use nix::errno::Errno;
use nix::sys::socket::{self, AddressFamily, ControlMessage, MsgFlags, SockFlag, SockType};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::sys;

/// A message must fit in the socket's buffer, whose default size is a little larger than this.
const MAX_MESSAGE_BYTES: usize = 160 * 1024;

/// One end of a socket that carries whole messages, each with descriptors.
#[derive(Debug)]
pub struct Channel(pub OwnedFd);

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
        if bytes.len() > MAX_MESSAGE_BYTES {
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
        // Peek at the length first, because a buffer of the maximum size would cost page faults in
        // every run.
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

    /// Closes the sending direction. The other end sees a closed socket, and this end can still
    /// receive.
    pub fn hang_up(&self) {
        // `shutdown` fails only when the other end is already closed.
        let _ = socket::shutdown(self.0.as_raw_fd(), socket::Shutdown::Write);
    }
}

impl AsFd for Channel {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}
