//! Tells from `/proc` what a program's threads are doing: computing, sleeping, or waiting on a pipe.

use std::fs;
use std::os::unix::fs::{FileTypeExt, MetadataExt};

use libc::c_long;

use crate::sys::Tracee;
use crate::tracees::Tracees;

/// What a program is blocked on, when none of its threads can run.
#[derive(Default)]
pub(crate) struct Blocked {
    /// The inodes of the pipes that it is reading, writing or watching.
    pipes: Vec<u64>,
    /// Whether it is in `poll` or `select`, whose descriptors `/proc` does not show.
    is_polling: bool,
    /// Whether a timer will wake it, even if nothing happens on the pipes.
    pub has_timer: bool,
}

impl Blocked {
    /// `None` if any thread is running, or is waiting for a processor.
    pub fn of(tracees: &Tracees) -> Option<Self> {
        let mut blocked = Self::default();
        for thread in tracees.threads() {
            let call = fs::read_to_string(format!("/proc/{}/syscall", thread.0));
            let call = call.unwrap_or_default();
            if call.starts_with("running") {
                return None;
            }
            if let Some((number, arguments)) = parse_call(&call) {
                blocked.add(thread, number, arguments);
            }
        }
        Some(blocked)
    }

    pub fn is_on(&self, pipe: u64) -> bool {
        self.pipes.contains(&pipe)
    }

    pub fn may_be_on(&self, pipe: u64) -> bool {
        self.is_polling || self.is_on(pipe)
    }

    fn add(&mut self, thread: Tracee, number: c_long, arguments: [u64; 6]) {
        let [first, second, third, fourth, fifth, _] = arguments;
        // A timeout is in milliseconds and negative for none, or else a pointer and null for none.
        let is_set = |milliseconds: u64| milliseconds as i32 >= 0;
        match number {
            libc::SYS_read | libc::SYS_readv | libc::SYS_write | libc::SYS_writev => {
                self.pipes.extend(pipe_at(thread, first));
            }
            libc::SYS_splice => {
                self.pipes.extend(pipe_at(thread, first));
                self.pipes.extend(pipe_at(thread, third));
            }
            libc::SYS_nanosleep | libc::SYS_clock_nanosleep => self.has_timer = true,
            libc::SYS_ppoll => self.add_poll(second, third != 0),
            libc::SYS_pselect6 => self.add_poll(first, fifth != 0),
            libc::SYS_epoll_pwait => self.add_epoll(thread, first, is_set(fourth)),
            libc::SYS_epoll_pwait2 => self.add_epoll(thread, first, fourth != 0),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_poll => self.add_poll(second, is_set(third)),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_select => self.add_poll(first, fifth != 0),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_epoll_wait => self.add_epoll(thread, first, is_set(fourth)),
            _ => {}
        }
    }

    fn add_poll(&mut self, descriptors: u64, has_timeout: bool) {
        self.is_polling |= descriptors as u32 > 0;
        self.has_timer |= has_timeout;
    }

    fn add_epoll(&mut self, thread: Tracee, epoll: u64, has_timeout: bool) {
        let details = fs::read_to_string(format!("/proc/{}/fdinfo/{epoll}", thread.0));
        let details = details.unwrap_or_default();
        let watched = details.lines().filter_map(|line| {
            let descriptor = line.strip_prefix("tfd:")?.split_whitespace().next()?;
            pipe_at(thread, descriptor.parse().ok()?)
        });
        self.pipes.extend(watched);
        self.has_timer |= has_timeout;
    }
}

/// How many bytes the program has written, to any descriptor.
pub(crate) fn bytes_written(tracees: &Tracees) -> u64 {
    let of_process = |process: Tracee| {
        let counters = fs::read_to_string(format!("/proc/{}/io", process.0)).ok()?;
        let written = counters.lines().find_map(|it| it.strip_prefix("wchar: "))?;
        written.parse::<u64>().ok()
    };
    tracees.memory_owners().filter_map(of_process).sum()
}

/// Parses `/proc/PID/syscall`. `None` for a thread that is blocked outside a system call.
fn parse_call(text: &str) -> Option<(c_long, [u64; 6])> {
    let mut words = text.split_whitespace();
    let number = words.next()?.parse().ok()?;
    let mut arguments = [0; 6];
    for argument in &mut arguments {
        *argument = u64::from_str_radix(words.next()?.strip_prefix("0x")?, 16).ok()?;
    }
    Some((number, arguments))
}

fn pipe_at(thread: Tracee, descriptor: u64) -> Option<u64> {
    let file = fs::metadata(format!("/proc/{}/fd/{}", thread.0, descriptor as u32)).ok()?;
    file.file_type().is_fifo().then(|| file.ino())
}
