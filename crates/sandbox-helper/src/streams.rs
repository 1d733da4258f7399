//! The program's descriptors, and the counting and copying of what it writes.

use std::fs::{self, File};
use std::io::{self, ErrorKind, PipeReader, Read, Write};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd, RawFd};
use std::path::PathBuf;

use bytesize::ByteSize;
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::sys::stat::fstat;
use nix::unistd::Pid;

use crate::protocol::{HelperContext, HelperError, RunRequest, StreamKind};

const EXCERPT_START_BYTES: usize = 64 * 1024;
/// Enough for the longest result that testlib writes, and for a runtime's error with its stack trace.
const EXCERPT_END_BYTES: usize = 32 * 1024;
/// The largest pipe that an unprivileged process may ask for, by default.
const MAX_PIPE_BYTES: usize = 1024 * 1024;

pub(crate) struct Streams {
    /// The program's descriptors, by number. The init keeps them open too, so that no other program
    /// sees a pipe close before this program's end has been recorded.
    pub program_ends: Vec<(RawFd, OwnedFd)>,
    /// The descriptors that are pipes to another program, each with its name under `/proc`.
    peer_pipes: Vec<(RawFd, PathBuf)>,
    /// The total size of the files that the program was given as descriptors.
    pub input_size: ByteSize,
    pub excerpt_start: Vec<u8>,
    pub excerpt_end: Vec<u8>,
    outputs: Vec<OutputPipe>,
    buffer: Vec<u8>,
    written: u64,
    limit: u64,
}

struct OutputPipe {
    pipe: PipeReader,
    /// Where the output is copied. If `None`, only an excerpt is kept.
    target: Option<File>,
}

impl Streams {
    pub fn connect(
        request: &RunRequest,
        descriptors: &mut impl Iterator<Item = OwnedFd>,
    ) -> Result<Self, HelperError> {
        let mut streams = Self {
            program_ends: Vec::new(),
            peer_pipes: Vec::new(),
            input_size: ByteSize(0),
            excerpt_start: Vec::new(),
            excerpt_end: Vec::new(),
            outputs: Vec::new(),
            buffer: vec![0; 4096],
            written: 0,
            limit: request.launch.limits.output.0,
        };
        let missing = || HelperError::new("a run's descriptor did not arrive");
        for &(number, stream) in &request.streams {
            let end = match stream {
                StreamKind::Direct(size) => {
                    streams.input_size += size;
                    let end = descriptors.next().ok_or_else(missing)?;
                    let status = fstat(&end).step("inspect a descriptor")?;
                    if status.st_mode & libc::S_IFMT == libc::S_IFIFO {
                        let name = format!("pipe:[{}]", status.st_ino);
                        streams.peer_pipes.push((number, name.into()));
                    }
                    end
                }
                StreamKind::Copied => {
                    streams.open_output(Some(descriptors.next().ok_or_else(missing)?.into()))?
                }
                StreamKind::Excerpt => streams.open_output(None)?,
                StreamKind::Stderr => {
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

    fn open_output(&mut self, target: Option<File>) -> Result<OwnedFd, HelperError> {
        let (pipe, end) = io::pipe().step("make a pipe")?;
        fcntl(&pipe, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).step("unblock a pipe")?;
        self.outputs.push(OutputPipe { pipe, target });
        Ok(end.into())
    }

    /// Closes the init's copy of each pipe that the running program has closed, so that the program
    /// at the other end sees the pipe close.
    pub fn release_closed_pipes(&mut self, program: Pid) {
        if self.peer_pipes.is_empty() {
            return;
        }
        let Ok(entries) = fs::read_dir(format!("/proc/{program}/fd")) else {
            return;
        };
        let open = entries.filter_map(|entry| fs::read_link(entry.ok()?.path()).ok());
        let open: Vec<PathBuf> = open.collect();
        for (closed, _) in self
            .peer_pipes
            .extract_if(.., |(_, name)| !open.contains(name))
        {
            self.program_ends.retain(|(number, _)| *number != closed);
        }
    }

    pub fn pipes(&self) -> impl Iterator<Item = BorrowedFd<'_>> {
        self.outputs.iter().map(|output| output.pipe.as_fd())
    }

    pub fn is_over_limit(&self) -> bool {
        self.written > self.limit
    }

    /// Copies the waiting output, up to `MAX_PIPE_BYTES` from each pipe, and returns the number of
    /// bytes.
    pub fn copy(&mut self) -> Result<usize, HelperError> {
        let mut total = 0;
        for index in 0..self.outputs.len() {
            let mut copied = 0;
            while copied < MAX_PIPE_BYTES {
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

    /// Enlarges the buffer and the pipes. They start small because most programs write little.
    fn enlarge(&mut self) {
        if self.buffer.len() < EXCERPT_START_BYTES {
            self.buffer.resize(EXCERPT_START_BYTES, 0);
            for pipe in self.pipes() {
                // If the kernel refuses, copying still works, but more slowly.
                let _ = fcntl(pipe, FcntlArg::F_SETPIPE_SZ(MAX_PIPE_BYTES as i32));
            }
        }
    }

    fn copy_once(&mut self, index: usize) -> io::Result<usize> {
        let output = &mut self.outputs[index];
        let count = match output.pipe.read(&mut self.buffer) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(0),
            other => other?,
        };
        let room = self.limit.saturating_sub(self.written);
        self.written += count as u64;
        let bytes = &self.buffer[..room.min(count as u64) as usize];
        if let Some(target) = &mut output.target {
            target.write_all(bytes)?;
        } else {
            let fitting = bytes
                .len()
                .min(EXCERPT_START_BYTES - self.excerpt_start.len());
            self.excerpt_start.extend_from_slice(&bytes[..fitting]);
            self.excerpt_end.extend_from_slice(bytes);
            self.excerpt_end
                .drain(..self.excerpt_end.len().saturating_sub(EXCERPT_END_BYTES));
        }
        Ok(count)
    }
}
