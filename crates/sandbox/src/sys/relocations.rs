//! Keeps a helper's forks from copying its executable's tables of addresses.
//!
//! The loader fills over a megabyte of these in, and then makes them read-only. A fork copies the
//! page table of such memory, and an exit takes it apart. For a mapped file, neither does.

use std::num::NonZeroUsize;

use nix::sys::mman::{MapFlags, ProtFlags, mmap};

use super::loaded::Object;
use crate::sealed::memory_file;

/// Puts a file with the same content in the tables' place. If there can be none, forks are slower.
pub(super) fn move_to_file(objects: &[Object]) -> Option<()> {
    let tables = objects.first()?.segments(libc::PT_GNU_RELRO).next()?;
    let page = super::page_size();
    let pages = tables.start.next_multiple_of(page)..tables.end / page * page;
    let length = NonZeroUsize::new(pages.len())?;
    // SAFETY: these whole pages are mapped, and nothing writes to them once the loader is done.
    let content = unsafe { std::slice::from_raw_parts(pages.start as *const u8, length.get()) };
    let file = memory_file(content).ok()?;
    let (start, flags) = (pages.start, MapFlags::MAP_PRIVATE | MapFlags::MAP_FIXED);
    let start = NonZeroUsize::new(start);
    // SAFETY: every byte stays as it was, and the file is sealed against change.
    unsafe { mmap(start, length, ProtFlags::PROT_READ, flags, file, 0) }
        .ok()
        .map(drop)
}
