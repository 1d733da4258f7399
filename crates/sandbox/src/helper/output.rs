//! The program's descriptors, and the counting and copying of what it writes.

use std::fs::{self, File};
use std::io::{self, ErrorKind, PipeReader, Read, Write};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd, RawFd};
use std::path::PathBuf;

use bytesize::ByteSize;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::sys::stat::fstat;
use nix::unistd::Pid;

use crate::error::{Fault, Step};
use crate::wire::{Request, Stream};

const KEPT_START: usize = 64 * 1024;
const KEPT_END: usize = 8 * 1024;
/// The most that an unprivileged process may ask for, by default.
const LARGE_PIPE: usize = 1024 * 1024;

pub(super) struct Streams {
    /// The init holds these too, so no peer sees a pipe close before the program's end is noted.
    pub program_ends: Vec<(RawFd, OwnedFd)>,
    /// Those of them that lead to another program, each with its name under `/proc`.
    peers: Vec<(RawFd, PathBuf)>,
    /// The total size of the files that the program was given as descriptors.
    pub input_size: ByteSize,
    pub kept_start: Vec<u8>,
    pub kept_end: Vec<u8>,
    outlets: Vec<Outlet>,
    buffer: Vec<u8>,
    written: u64,
    limit: u64,
}

struct Outlet {
    pipe: PipeReader,
    /// With none, the start and the end are kept.
    target: Option<File>,
}

impl Streams {
    pub fn connect(
        request: &Request,
        descriptors: &mut impl Iterator<Item = OwnedFd>,
    ) -> Result<Self, Fault> {
        let mut streams = Self {
            program_ends: Vec::new(),
            peers: Vec::new(),
            input_size: ByteSize(0),
            kept_start: Vec::new(),
            kept_end: Vec::new(),
            outlets: Vec::new(),
            buffer: vec![0; 4096],
            written: 0,
            limit: request.launch.limits.output.0,
        };
        let missing = || Fault::new("a run's descriptor did not arrive");
        for &(number, stream) in &request.streams {
            let end = match stream {
                Stream::Direct(size) => {
                    streams.input_size += size;
                    let end = descriptors.next().ok_or_else(missing)?;
                    let status = fstat(&end).step("inspect a descriptor")?;
                    if status.st_mode & libc::S_IFMT == libc::S_IFIFO {
                        let name = format!("pipe:[{}]", status.st_ino);
                        streams.peers.push((number, name.into()));
                    }
                    end
                }
                Stream::Copied => {
                    streams.open_outlet(Some(descriptors.next().ok_or_else(missing)?.into()))?
                }
                Stream::Kept => streams.open_outlet(None)?,
                Stream::Stderr => {
                    let stderr = streams.program_ends.iter().find(|(number, _)| *number == 2);
                    stderr
                        .ok_or_else(missing)?
                        .1
                        .try_clone()
                        .step("share standard error")?
                }
            };
            streams.program_ends.push((number, end));
        }
        Ok(streams)
    }

    fn open_outlet(&mut self, target: Option<File>) -> Result<OwnedFd, Fault> {
        let (pipe, end) = io::pipe().step("make a pipe")?;
        fcntl(&pipe, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).step("unblock a pipe")?;
        self.outlets.push(Outlet { pipe, target });
        Ok(end.into())
    }

    /// Lets go of the ends that a running program has closed, so that its peer sees that too.
    pub fn follow_closing(&mut self, program: Pid) {
        if self.peers.is_empty() {
            return;
        }
        let Ok(entries) = fs::read_dir(format!("/proc/{program}/fd")) else {
            return;
        };
        let open = entries.filter_map(|entry| fs::read_link(entry.ok()?.path()).ok());
        let open: Vec<PathBuf> = open.collect();
        for (closed, _) in self.peers.extract_if(.., |(_, name)| !open.contains(name)) {
            self.program_ends.retain(|(number, _)| *number != closed);
        }
    }

    pub fn pipes(&self) -> impl Iterator<Item = BorrowedFd<'_>> {
        self.outlets.iter().map(|outlet| outlet.pipe.as_fd())
    }

    pub fn is_over_limit(&self) -> bool {
        self.written > self.limit
    }

    /// Copies what is waiting, up to a large pipe's worth from each, and says how much that was.
    pub fn copy(&mut self) -> Result<usize, Fault> {
        let mut total = 0;
        for index in 0..self.outlets.len() {
            let mut copied = 0;
            while copied < LARGE_PIPE {
                let count = self.copy_once(index).step("store a program's output")?;
                copied += count;
                if count < self.buffer.len() {
                    break;
                }
                self.enlarge();
            }
            total += copied;
        }
        Ok(total)
    }

    /// Most programs write little, so buffers start small.
    fn enlarge(&mut self) {
        if self.buffer.len() < KEPT_START {
            self.buffer.resize(KEPT_START, 0);
            for pipe in self.pipes() {
                // A small pipe is only slower.
                let _ = fcntl(pipe, FcntlArg::F_SETPIPE_SZ(LARGE_PIPE as i32));
            }
        }
    }

    fn copy_once(&mut self, index: usize) -> io::Result<usize> {
        let outlet = &mut self.outlets[index];
        let count = match outlet.pipe.read(&mut self.buffer) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(0),
            other => other?,
        };
        let room = self.limit.saturating_sub(self.written);
        self.written += count as u64;
        let bytes = &self.buffer[..room.min(count as u64) as usize];
        if let Some(target) = &mut outlet.target {
            target.write_all(bytes)?;
        } else {
            let fitting = bytes.len().min(KEPT_START - self.kept_start.len());
            self.kept_start.extend_from_slice(&bytes[..fitting]);
            self.kept_end.extend_from_slice(bytes);
            self.kept_end
                .drain(..self.kept_end.len().saturating_sub(KEPT_END));
        }
        Ok(count)
    }
}
