//! How much memory a run has used, by its cgroup or by sampling.
//!
//! Both ways count what the program itself holds: heap, static data, stack, shared memory and the
//! files that it wrote. Neither counts its code, its libraries or its input.

use std::fs::{self, File};
use std::io::Read;

use bytesize::ByteSize;

use crate::cgroup::RunCgroup;
use crate::protocol::{HelperError, Launch};
use crate::sys::{self, Tracee};
use crate::tracees::Tracees;

/// An exact count divides shared pages between processes. It is slow, so it is done only once in
/// this many samples, or to confirm that the limit has been passed.
const SAMPLES_PER_EXACT_COUNT: u32 = 20;
/// Under the limit, skip the exact count when it could raise the peak by less than 1/N.
const MIN_RISE_DIVISOR: u64 = 8;

pub(crate) struct MemoryMeter<'run> {
    cgroup: Option<&'run RunCgroup<'run>>,
    limit: u64,
    kernel_allowance: u64,
    stack: u64,
    input: u64,
    peak: u64,
    /// The largest amount of files and input that any process has been seen to map.
    max_mapped: u64,
    samples: u32,
    /// The program asked for more than its limit, with one allocation or one stack frame. Such a
    /// request does not show in the peak.
    was_refused: bool,
}

/// One process's memory, in bytes.
#[derive(Clone, Copy, Default)]
struct ProcessMemory {
    private: u64,
    shared: u64,
    files: u64,
    page_tables: u64,
    highest_total: u64,
}

impl<'run> MemoryMeter<'run> {
    pub fn new(cgroup: Option<&'run RunCgroup<'run>>, launch: &Launch, input: ByteSize) -> Self {
        Self {
            cgroup,
            limit: launch.limits.memory.0,
            kernel_allowance: launch.limits.kernel_allowance().0,
            stack: launch.stack.0,
            input: input.0,
            peak: 0,
            max_mapped: 0,
            samples: 0,
            was_refused: false,
        }
    }

    pub fn is_over_limit(&self) -> bool {
        self.peak > self.limit
    }

    /// `written` is the size of the program's files.
    pub fn sample(&mut self, tracees: &Tracees, written: ByteSize) {
        if self.cgroup.is_some() {
            return;
        }
        let page = sys::page_size() as u64;
        let (stored, input) = (written.0 + sys::shared_memory_pages() * page, self.input);
        let usages: Vec<ProcessMemory> = tracees
            .memory_owners()
            .map(|process| self.read(process))
            .collect();
        let page_tables: u64 = usages.iter().map(|usage| usage.page_tables).sum();
        let kernel = page_tables.saturating_sub(self.kernel_allowance);
        // Bytes in files or System V segments also count as shared memory while they are mapped, so
        // take the larger of the two and not their sum.
        let total = |usages: &[ProcessMemory]| {
            let shared: u64 = usages.iter().map(|usage| usage.shared).sum();
            let private: u64 = usages.iter().map(|usage| usage.private).sum();
            private + kernel + stored.max(shared.saturating_sub(input))
        };
        let mut used = total(&usages);
        self.samples += 1;
        if usages.len() > 1 {
            let is_due = self.samples.is_multiple_of(SAMPLES_PER_EXACT_COUNT)
                && used > self.peak + self.peak / MIN_RISE_DIVISOR;
            if used <= self.limit && !is_due {
                return;
            }
            // A shared page is counted more than once if a process releases it during a count, so
            // take the lowest of a few counts.
            for _ in 0..3 {
                used = used.min(total(
                    &tracees
                        .memory_owners()
                        .filter_map(proportional_usage)
                        .collect::<Vec<_>>(),
                ));
                if used <= self.peak {
                    break;
                }
            }
        }
        self.peak = self.peak.max(used);
    }

    /// Reads a process's memory. Also raises the peak to the kernel's high-water mark, which covers
    /// the time between samples.
    fn read(&mut self, process: Tracee) -> ProcessMemory {
        let Some(status) = read_table(process, "status", "VmHWM:") else {
            return ProcessMemory::default();
        };
        let usage = ProcessMemory {
            private: bytes(&status, "RssAnon:") + bytes(&status, "VmSwap:"),
            shared: bytes(&status, "RssShmem:"),
            files: bytes(&status, "RssFile:"),
            page_tables: bytes(&status, "VmPTE:"),
            highest_total: bytes(&status, "VmHWM:"),
        };
        self.max_mapped = self
            .max_mapped
            .max(usage.files + usage.shared.min(self.input));
        self.peak = self
            .peak
            .max(usage.highest_total.saturating_sub(self.max_mapped));
        usage
    }

    pub fn note_allocation(&mut self, bytes: u64) {
        self.was_refused |= bytes > self.limit;
    }

    /// Notes a memory fault if it is a stack overflow. One large frame can overflow the stack while
    /// touching few of its pages.
    pub fn note_fault(&mut self, tracee: Tracee) {
        const RED_ZONE: u64 = 64 * 1024;
        const MAX_FRAME: u64 = 1 << 40;
        if let (Some((address, pointer)), Some(top)) = (tracee.fault(), stack_top(tracee)) {
            let depth = top.saturating_sub(address);
            self.was_refused |= address.saturating_add(RED_ZONE) >= pointer
                && top.saturating_sub(pointer) > self.limit.max(self.stack / 2)
                && (self.limit..MAX_FRAME).contains(&depth);
        }
    }

    /// Returns the peak, and whether the run is out of memory. `crashed` is whether the program
    /// failed by itself.
    pub fn finish(&self, crashed: bool) -> Result<(ByteSize, bool), HelperError> {
        let (peak, is_over) = match self.cgroup {
            None => (self.peak, self.is_over_limit()),
            Some(cgroup) if cgroup.reached_limit()? => (self.limit, true),
            Some(cgroup) => (cgroup.peak()?.0.min(self.limit), false),
        };
        Ok((ByteSize(peak), is_over || (crashed && self.was_refused)))
    }
}

/// A process's usage, with each shared page divided between the processes that share it.
fn proportional_usage(process: Tracee) -> Option<ProcessMemory> {
    let table = read_table(process, "smaps_rollup", "Pss_Anon:")?;
    Some(ProcessMemory {
        private: bytes(&table, "Pss_Anon:") + bytes(&table, "SwapPss:"),
        shared: bytes(&table, "Pss_Shmem:"),
        ..ProcessMemory::default()
    })
}

/// Reads a process's file in `/proc`. Once the first thread has exited, only the files of the other
/// threads contain `key`.
fn read_table(process: Tracee, name: &str, key: &str) -> Option<String> {
    let read = |folder: String| {
        let mut buffer = [0; 4096];
        let length = File::open(format!("{folder}/{name}"))
            .ok()?
            .read(&mut buffer)
            .ok()?;
        Some(String::from_utf8_lossy(&buffer[..length]).into_owned())
            .filter(|text| line(text, key).is_some())
    };
    read(format!("/proc/{}", process.0)).or_else(|| {
        let threads = fs::read_dir(format!("/proc/{}/task", process.0)).ok()?;
        threads
            .flatten()
            .find_map(|thread| read(thread.path().display().to_string()))
    })
}

/// A key must start its line, since the first line holds a name that the program chooses.
fn line<'table>(table: &'table str, key: &str) -> Option<&'table str> {
    table.lines().find_map(|line| line.strip_prefix(key))
}

fn bytes(table: &str, key: &str) -> u64 {
    let kibibytes = line(table, key).and_then(|rest| rest.split_whitespace().next()?.parse().ok());
    kibibytes.unwrap_or(0u64) * 1024
}

fn stack_top(tracee: Tracee) -> Option<u64> {
    let status = fs::read(format!("/proc/{}/stat", tracee.0)).ok()?;
    // The stack's start is the 28th field. Count from the end of the second field, the name, which
    // may contain spaces.
    let fields = String::from_utf8_lossy(&status)
        .rsplit_once(") ")?
        .1
        .to_owned();
    fields.split(' ').nth(25)?.parse().ok()
}
